//! What the chips' tests share.

mod rig;

use proptest::prelude::Rng;
use proptest::test_runner::TestRng;
pub use rig::Rig;

use crate::description::{Chip, Role};
use crate::simd::Isa;

/// Runs `inputs` singly, and on each instruction set in random blocks with random watches. Outputs and taps must agree.
pub fn assert_cuts_change_nothing(description: &Chip, inputs: &[u64], rng: &mut TestRng) {
    let mut single = (description.model)(Isa::portable());
    let mut expected = vec![0; inputs.len()];
    let mut others: Vec<_> = Isa::available().into_iter().map(|isa| (description.model)(isa)).collect();
    let mut done = 0;
    while done < inputs.len() {
        let end = inputs.len().min(done + 1 + rng.next_u32() as usize % [4, 100, 5000][done % 3]);
        let watch =
            [0, 0, rng.next_u64() & !description.output_mask(Role::Dac), rng.next_u64()][rng.next_u32() as usize % 4];
        let mut stop = done;
        while stop < end {
            single.run(&inputs[stop..=stop], &mut expected[stop..=stop], 0);
            stop += 1;
            if stop > 1 && (expected[stop - 1] ^ expected[stop - 2]) & watch != 0 {
                break;
            }
        }
        for chip in &mut others {
            let mut outputs = vec![0; end - done];
            let ran = chip.run(&inputs[done..end], &mut outputs, watch);
            assert_eq!(done + ran, stop);
            assert!(outputs[..ran] == expected[done..stop], "outputs of steps {done}..{stop}");
            assert_eq!(chip.position(), single.position());
            for (index, tap) in description.taps.iter().enumerate() {
                assert_eq!(chip.tap(index), single.tap(index), "{} after step {}", tap.name, stop - 1);
            }
        }
        done = stop;
    }
}
