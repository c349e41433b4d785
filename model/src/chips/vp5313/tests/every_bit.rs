//! No register bit is without an effect on the pins. The other tests say what each effect is.

use super::rig::Rig;
use crate::chips::vp5313::CHIP;
use crate::description::{Access, Field};
use crate::simd::Isa;

/// A little over a frame.
const STEPS: usize = 1728 * 640;

/// Every code but the reserved ones.
fn noise(_: u64, row: usize, column: usize) -> [u8; 3] {
    let hash = ((720 * row + column) as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    [40, 48, 56].map(|shift| ((hash >> shift) as u8).clamp(1, 254))
}

/// A mode and settings in which a field matters.
fn set_up(field: &Field) -> Rig {
    let (mode, fields): (_, &[_]) = match field.name {
        "VFS" | "PEDEN" | "NCORSTD" => ("ntsc", &[]),
        "F1W1D" | "F1W2D" | "F2W1D" | "F2W2D" | "F1EN" | "F2EN" => ("ntsc", &[("F1EN", 1), ("F2EN", 1)]),
        "FSC4SEL" | "GENDITH" | "GENLKEN" => ("pal-genlock", &[]),
        "VSMODE" | "F_SWAP" | "SL_HS" | "HCNT" => ("pal-hv", &[]),
        "HSOFF" | "SYNCM" => ("pal-master", &[]),
        "TTXPAT" | "TTXLO" | "TTXLE" | "TTXDD" | "TTXEN" => ("pal", &[("TTXEN", 1), ("TTXLE", 1)]),
        "WR" => ("pal", &[("CTL", 0)]),
        _ => ("pal", &[]),
    };
    Rig::new(noise).mode(mode).with(fields)
}

/// Whether a chip's outputs part from `expected`.
fn parts(inputs: &[u64], expected: &[u64]) -> bool {
    let (mut chip, mut outputs) = ((CHIP.model)(Isa::best()), [0; 4096]);
    inputs.chunks(outputs.len()).zip(expected.chunks(outputs.len())).any(|(inputs, expected)| {
        chip.run(inputs, &mut outputs[..inputs.len()], 0);
        outputs[..inputs.len()] != *expected
    })
}

#[test]
fn every_bit_that_can_be_written_changes_an_output() {
    for field in CHIP.fields.iter().filter(|field| field.access != Access::ReadOnly) {
        let mut rig = set_up(field);
        let value = field.get(|address| rig.chip.register(address));
        rig.set(field.name, value);
        let set_up_steps = rig.inputs.len();
        rig.run(STEPS);
        let (mut inputs, mut expected) = (rig.inputs, rig.outputs);
        if field.name == "VBITDIS" {
            // It matters only with a source that sets V on lines of the picture.
            for step in set_up_steps..inputs.len() {
                let is_code = inputs[step - 3..step].iter().map(|&word| word as u8).eq([0xFF, 0, 0]);
                inputs[step] |= u64::from(is_code) << 5;
            }
            (CHIP.model)(Isa::best()).run(&inputs, &mut expected, 0);
        }

        // The source stays as it was, since the board would follow the registers and so hide some of the effects.
        for flipped in (0..field.width()).map(|bit| 1 << bit).chain([0]) {
            let mut rig = set_up(field);
            rig.set(field.name, value ^ flipped);
            inputs[..set_up_steps].copy_from_slice(&rig.inputs);
            assert_eq!(parts(&inputs, &expected), flipped != 0, "{} ^ {flipped:#x}", field.name);
        }
    }
}
