//! However the steps are divided among calls, and on every instruction set, the model gives the same bits.

use proptest::prelude::*;
use proptest::test_runner::TestRng;

use super::probe::{VT1621, VT1622, board, noise};
use crate::chips::testing::assert_cuts_change_nothing;
use crate::chips::vt162x::pins::{DE, FALLING, HSYNC, RESET, TESTMODE, TVCLK, VSYNC, XCLK};
use crate::description::Chip;

/// Steps that lead into the picture of any mode; then random writes, bursts of noise and a reset.
fn stimulus(chip: &'static Chip, rng: &mut TestRng) -> Vec<u64> {
    let mut below = |limit: usize| rng.next_u32() as usize % limit;
    // The last modes have the other outputs and sources.
    let modes = (chip.modes)();
    let reach = [12, modes.len()][below(2)];
    let mut rig = board(chip, &[], noise).mode(&modes[modes.len() - 1 - below(reach)].name);
    rig.board.start();
    rig.run(300_000);
    let calm = rig.inputs.len();
    for _ in 0..10 {
        rig.transfer(&[chip.registers[below(chip.registers.len())].address, below(256) as u8], 0);
        rig.run(below(8000));
    }
    let (mut inputs, syncs) = (rig.inputs, HSYNC.mask() | VSYNC.mask() | DE.mask());
    for _ in 0..8 {
        let pins = [syncs, syncs << FALLING, TVCLK.mask() | XCLK.mask(), TESTMODE.mask() | 0xFF][below(4)];
        let (start, len) = (calm + below(inputs.len() - calm), below(300));
        inputs[start..].iter_mut().take(len).for_each(|word| *word ^= (below(1 << 31) as u64 * 0x1_0000_0001) & pins);
    }
    let late = inputs.len() - 1 - below(5000);
    inputs[late] &= !RESET.mask();
    inputs
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 8, failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn blocks_watches_and_instruction_sets_change_nothing(mut rng in Just(()).prop_perturb(|(), rng| rng)) {
        for chip in [VT1621, VT1622] {
            let inputs = stimulus(chip, &mut rng);
            assert_cuts_change_nothing(chip, &inputs, &mut rng);
        }
    }
}
