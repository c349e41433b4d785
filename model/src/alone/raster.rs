//! The blocks that know lines and fields.

use super::parts::*;
use crate::blocks::bt656::eav;
use crate::blocks::field_structure::{FieldShape, Lines, Pulse};
use crate::blocks::trace::Trace;
use crate::description::Block;

fn standard(lines_525: i64) -> Lines {
    if lines_525 != 0 { Lines::L525 } else { Lines::L625 }
}

/// As `tv_pkg` has it.
fn code(pulse: Pulse) -> i32 {
    match pulse {
        Pulse::None => 0,
        Pulse::LineSync => 1,
        Pulse::Equalising => 2,
        Pulse::Broad => 3,
    }
}

pub(super) const BT656_CODES: Block = Block {
    name: "tv_bt656_codes",
    title: "Finds the end-of-active-video code in a BT.656 stream",
    parameters: &[],
    sets: &[&[]],
    new: |_| {
        let cycle = registers(Trace::default(), |bytes, x| {
            present(bytes, x[0]);
            outputs(match eav(bytes, 0) {
                Some(code) => [true, code.second_field, code.vertical_blanking],
                // The RTL shows those two bits of every byte.
                None => [false, x[0] & 0x40 != 0, x[0] & 0x20 != 0],
            })
        });
        Ok(clocked(&[unsigned("byte_i", 8)], &["eav_o", "f_o", "v_o"].map(bit), cycle))
    },
};

pub(super) const FIELD_PULSES: Block = Block {
    name: "tv_field_pulses",
    title: "Sync pulses and burst blanking, by the half lines of a field",
    parameters: &[],
    sets: &[&[]],
    new: |_| {
        let cycle = stateless(|x| {
            let &[lines_525, pal, halves, group, line, second_half, invert] = x else { unreachable!("the inputs") };
            let shape = FieldShape { lines: standard(lines_525), halves: halves as i32, group: group as i32 };
            let place = |half: i64| (half >= halves, (if half >= halves { half - halves } else { half }) as i32);
            let ((second_field, half), (lower, after)) = (place(2 * line + second_half), place(2 * line));
            let pulse = code(shape.pulse(half, second_half == 0));
            let burst = shape.has_burst(after, (pal != 0).then_some(invert != 0));
            outputs([pulse, second_field.into(), lower.into(), after, shape.halves - after, burst.into()])
        });
        let inputs = [
            bit("lines_525_i"),
            bit("pal_i"),
            within(unsigned("lines_i", 10), 524..=625),
            within(unsigned("group_i", 3), 5..=6),
            within(unsigned("line_i", 10), 0..=624),
            bit("second_half_i"),
            bit("invert_i"),
        ];
        let [second_field, lower, burst] = ["second_field_o", "lower_o", "burst_o"].map(bit);
        let outputs =
            [unsigned("pulse_o", 2), second_field, lower, unsigned("after_o", 11), signed("before_o", 12), burst];
        Ok(combinational(&inputs, &outputs, cycle))
    },
};

pub(super) const FIELD_STRUCTURE: Block = Block {
    name: "tv_field_structure",
    title: "Sync pulses and burst blanking, by the standard's line numbers",
    parameters: &[],
    sets: &[&[]],
    new: |_| {
        let cycle = stateless(|x| {
            let (lines, line) = (standard(x[0]), x[2] as i32);
            let half = 2 * (line - 1) + x[3] as i32;
            let burst = lines.has_burst(line, (x[1] != 0).then_some(x[4] != 0));
            outputs([code(lines.pulse(half)), (half >= lines.count()).into(), burst.into()])
        });
        let line = within(unsigned("line_i", 10), 1..=625);
        let inputs = [bit("lines_525_i"), bit("pal_i"), line, bit("second_half_i"), bit("invert_i")];
        Ok(combinational(&inputs, &[unsigned("pulse_o", 2), bit("second_field_o"), bit("burst_o")], cycle))
    },
};
