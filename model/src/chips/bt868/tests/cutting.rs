//! However the steps are divided among calls, and on every instruction set, the model gives the same bits.

use proptest::prelude::*;
use proptest::test_runner::TestRng;

use super::probe::{noise, rig};
use crate::chips::bt868::CHIP;
use crate::chips::bt868::control::STRAPS;
use crate::chips::bt868::pins::{BLANK, HSYNC, P, RESET, VSYNC};
use crate::chips::testing::assert_cuts_change_nothing;

/// Steps with a small raster, so that they reach picture and captions; then random writes, and noise on the pins.
fn stimulus(rng: &mut TestRng) -> Vec<u64> {
    let mut below = |limit: usize| rng.next_u32() as usize % limit;
    let mut rig = rig(noise);
    rig.half_period = 15;
    // A field, its least value, and how many values it may have.
    #[rustfmt::skip]
    let ranges = [
        ("H_CLKO", 300, 1200), ("H_CLKI", 150, 600), ("H_ACTIVE", 1, 700), ("H_BLANKO", 0, 400), ("H_BLANKI", 0, 60),
        ("V_BLANKO", 1, 5), ("V_BLANKI", 0, 6), ("V_ACTIVEI", 20, 40), ("V_LINESI", 40, 60), ("V_SCALE", 0, 9000),
        ("EN_OUT", 1, 1), ("ECCF1", 0, 2), ("CC_ADD", 0, 4096), ("IN_MODE", 0, 8), ("SLAVER", 0, 2), ("DIV2", 0, 2),
        ("EN_BLANKO", 0, 2), ("OUT_MUXB", 0, 4), ("TIMING_RESET", 1, 1),
    ];
    for (name, least, count) in ranges {
        rig.set(name, least + below(count) as u32);
    }
    for round in 0..30 {
        let address = CHIP.registers[below(CHIP.registers.len())].address;
        // Auto-configuration and reset would soon undo the small raster.
        if round > 24 || !matches!(address, 0xB8 | 0xBA) {
            rig.transfer(&[address, below(256) as u8], below(2));
        }
        rig.run(below(2000));
    }
    let (syncs, len) = (HSYNC.mask() | VSYNC.mask(), rig.inputs.len());
    for _ in 0..12 {
        let pins = [BLANK.mask(), BLANK.mask(), syncs, P.mask(), STRAPS, !RESET.mask()][below(6)];
        // Earlier noise would spoil the set-up.
        let start = len / 2 + below(len / 2);
        for word in rig.inputs[start..].iter_mut().take(below(400)) {
            *word ^= ((below(1 << 26) as u64) << 26 | below(1 << 26) as u64) & pins;
        }
    }
    rig.inputs[len - 1 - below(3000)] &= !RESET.mask();
    rig.inputs
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 32, failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn blocks_watches_and_instruction_sets_change_nothing(mut rng in Just(()).prop_perturb(|(), rng| rng)) {
        assert_cuts_change_nothing(&CHIP, &stimulus(&mut rng), &mut rng);
    }
}
