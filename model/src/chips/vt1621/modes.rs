//! The named modes: the datasheet's tables 5 and 6, and one for each other standard, output and kind of source.

use super::plan::plan;
use super::registers::{D, N};
use super::table::ROWS;
use crate::chips::vt162x::plan::{BT656, FEEDS};
use crate::chips::vt162x::registers::M_S;
use crate::description::Mode;
use crate::description::Standard::{NtscJ, NtscM, Pal, PalM, PalN, PalNc};

/// The datasheet's modes for 640x480, on which the other modes are based.
const NTSC_ROW: usize = 17;
const PAL_ROW: usize = 13;
/// The one 525-line mode that table 5 leaves out.
const NOT_PAL_M: usize = 27;

pub(super) fn modes() -> Vec<Mode> {
    let mut modes = Vec::new();
    let mut add = |number: usize, standard, suffix: &str, what: &str, fields: &[_]| {
        let feed = if ROWS[number].geometry.interlaced { BT656 } else { &[] };
        let plan = plan(&ROWS[number], standard, suffix == "-rgb").with(feed).with(fields);
        modes.push(plan.mode(suffix, &format!("the datasheet's mode {number}; {what}")));
    };
    let rows = || [NTSC_ROW].into_iter().chain((0..ROWS.len()).filter(|&number| number != NTSC_ROW));
    let listed = rows().map(|number| (number, ROWS[number].geometry.standard));
    let pal_m =
        rows().filter(|&number| ROWS[number].geometry.is_525() && number != NOT_PAL_M).map(|number| (number, PalM));
    for (number, standard) in listed.chain(pal_m).chain([(NTSC_ROW, NtscJ), (PAL_ROW, PalN), (PAL_ROW, PalNc)]) {
        add(number, standard, "", "composite and S-video", &[]);
    }
    for (number, standard) in [(NTSC_ROW, NtscM), (PAL_ROW, Pal)] {
        add(number, standard, "-rgb", "RGB with sync on green, and CSYNC", &[]);
    }
    for (suffix, what, fields) in FEEDS {
        add(NTSC_ROW, NtscM, suffix, what, fields);
    }
    // With the pixel clock as its reference, the VCO runs at P times that.
    add(NTSC_ROW, NtscM, "-slave", "the source makes the clock", &[(M_S, 1), (D, 2), (N, ROWS[NTSC_ROW].pll.p)]);
    modes
}
