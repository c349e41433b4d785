//! However the steps are divided among calls, and on every instruction set, the model gives the same bits.

use proptest::prelude::*;
use proptest::test_runner::TestRng;

use super::rig::{MODES, Rig};
use crate::chips::ait1168::CHIP;
use crate::chips::ait1168::pins::{PXCK, RESET, VGAHS, VGAVS, XTAL};
use crate::description::Model;
use crate::simd::Isa;

fn below(rng: &mut TestRng, limit: usize) -> usize {
    rng.next_u32() as usize % limit
}

/// Steps that lead into the picture; then ones with random writes, held pins, bursts of noise and a reset.
fn stimulus(rng: &mut TestRng) -> (Vec<u64>, Vec<u64>) {
    let noise = |row: u32, column: u32| {
        [1, 2, 3].map(|part| {
            ((row * 800 + column + 1).wrapping_mul(0x9E37_79B9).rotate_left(5 * part).wrapping_mul(0x85EB_CA6B) >> 24)
                as u8
        })
    };
    let mut rig = Rig::new(MODES[below(rng, 7)], Box::new(noise));
    rig.inputs = Some(Vec::new());
    rig.reset();
    rig.run([130_000, 530_000, 800_000][below(rng, 3)] + below(rng, 100_000));
    let lead_in = rig.inputs.replace(Vec::new()).unwrap();
    for _ in 0..12 {
        let (register, pin) = (CHIP.registers[below(rng, 10)].address, CHIP.inputs[6 + below(rng, 16)]);
        // Not often powered down, which would hide the picture.
        rig.transfer(&[0x88, register, rng.next_u32() as u8 & if below(rng, 4) == 0 { 0xFF } else { 0x39 }]);
        rig.hold(pin, rng.next_u64()).run(below(rng, 5000));
        rig.free(pin).run(8);
    }
    let mut inputs = rig.inputs.unwrap();
    for _ in 0..8 {
        let pins = [VGAHS.mask() | VGAVS.mask(), PXCK.mask() | XTAL.mask(), RESET.mask() - 1][below(rng, 3)];
        let (start, len) = (below(rng, inputs.len()), below(rng, 300));
        inputs[start..].iter_mut().take(len).for_each(|word| *word ^= rng.next_u64() & pins);
    }
    let late = inputs.len() - 1 - below(rng, 5000);
    inputs[late] &= !RESET.mask();
    (lead_in, inputs)
}

fn state(chip: &dyn Model) -> Vec<u64> {
    (0..CHIP.taps.len()).map(|index| chip.tap(index)).chain([chip.position().clock.into()]).collect()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 16, failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn blocks_watches_and_instruction_sets_change_nothing(mut rng in Just(()).prop_perturb(|(), rng| rng)) {
        let (lead_in, inputs) = stimulus(&mut rng);
        let prepared = |isa| {
            let (mut chip, mut outputs) = ((CHIP.model)(isa), vec![0; lead_in.len()]);
            chip.run(&lead_in, &mut outputs, 0);
            (chip, outputs)
        };
        let (mut single, led) = prepared(Isa::portable());
        let mut expected = vec![(led[led.len() - 1], Vec::new())];
        for word in &inputs {
            let mut output = [0];
            single.run(&[*word], &mut output, 0);
            expected.push((output[0], state(&*single)));
        }
        for isa in Isa::available() {
            let ((mut chip, mut outputs), mut done) = (prepared(isa), 0);
            prop_assert!(outputs == led);
            while done < inputs.len() {
                let most = [4, 100, 5000][below(&mut rng, 3)];
                let end = inputs.len().min(done + 1 + below(&mut rng, most));
                let watch = [0, 0, rng.next_u64() << 30, rng.next_u64()][below(&mut rng, 4)];
                let stop = (done + 1..end).find(|&step| (expected[step].0 ^ expected[step - 1].0) & watch != 0).unwrap_or(end);
                prop_assert_eq!(done + chip.run(&inputs[done..end], &mut outputs, watch), stop);
                prop_assert!(expected[done + 1..=stop].iter().zip(&outputs).all(|(due, word)| due.0 == *word), "{}..{}", done, stop);
                prop_assert_eq!(&state(&*chip), &expected[stop].1, "after step {}", stop - 1);
                done = stop;
            }
        }
    }
}
