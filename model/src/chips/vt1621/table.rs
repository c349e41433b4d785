//! The display modes (datasheet, tables 6 and 7), from which the chip takes its timing.

use super::registers::{RES, SCALE};
use crate::chips::vt162x::plan::Geometry;
use crate::chips::vt162x::pll::Pll;
use crate::chips::vt162x::registers::{LINE_SEL, RegisterFile};
use crate::description::Standard::{self, NtscM, Pal};

#[derive(Clone, Copy)]
pub(super) struct Row {
    pub res: u32,
    pub scale: u32,
    pub geometry: Geometry,
    pub pll: Pll,
}

const fn row(standard: Standard, [res, scale]: [u32; 2], raster: [u32; 4], [d, n, p, p2]: [u32; 4]) -> Row {
    let geometry = Geometry { interlaced: res >= 5, ..Geometry::new(standard, raster) };
    Row { res, scale, geometry, pll: Pll::new(d, n, p, p2) }
}

/// By mode number: RES and SCALE, the picture and the totals, then the fields D, N, P and P2. The datasheet has no P2:
/// it is what drivers write for modes 14, 22 and 23, half of P for interlaced input, and otherwise P. Nor has it a PLL
/// for two modes: 5 has that of the VT1622's mode 43, and 26 the nearest with an even P.
#[rustfmt::skip]
pub(super) static ROWS: [Row; 28] = [
    row(Pal,   [0, 2], [512, 384,  840, 500], [ 5,  44, 12, 12]), // 0
    row(Pal,   [0, 0], [512, 384,  840, 625], [ 4,  44, 12, 12]), // 1
    row(NtscM, [0, 2], [512, 384,  800, 420], [ 7,  64, 13, 13]), // 2
    row(NtscM, [0, 0], [512, 384,  784, 525], [ 5,  56, 13, 13]), // 3
    row(Pal,   [1, 2], [720, 400, 1125, 500], [ 8,  55,  7,  7]), // 4
    row(Pal,   [1, 0], [720, 400, 1116, 625], [28, 341, 10, 10]), // 5
    row(NtscM, [1, 2], [720, 400,  945, 420], [ 5,  54, 13, 13]), // 6
    row(NtscM, [1, 0], [720, 400,  936, 525], [ 5,  36,  7,  7]), // 7
    row(Pal,   [2, 2], [640, 400, 1000, 500], [ 7,  55,  9,  9]), // 8
    row(Pal,   [2, 0], [640, 400, 1008, 625], [ 4,  44, 10, 10]), // 9
    row(NtscM, [2, 2], [640, 400,  840, 420], [ 5,  48, 13, 13]), // 10
    row(NtscM, [2, 0], [640, 400,  840, 525], [13,  96,  8,  8]), // 11
    row(NtscM, [2, 4], [640, 400,  840, 600], [13,  96,  7,  7]), // 12
    row(Pal,   [3, 2], [640, 480,  960, 500], [ 7,  88, 15, 15]), // 13
    row(Pal,   [3, 0], [640, 480,  840, 625], [ 6,  44,  8,  7]), // 14
    row(Pal,   [3, 3], [640, 480,  840, 750], [ 4,  44, 10, 10]), // 15
    row(NtscM, [3, 0], [640, 480,  784, 525], [ 5,  56, 13, 13]), // 16
    row(NtscM, [3, 4], [640, 480,  784, 600], [13, 128, 10, 10]), // 17
    row(NtscM, [3, 3], [640, 480,  800, 630], [13,  96,  7,  7]), // 18
    row(Pal,   [4, 0], [800, 600,  944, 625], [29, 239,  8,  8]), // 19
    row(Pal,   [4, 3], [800, 600,  960, 750], [ 5,  44,  7,  7]), // 20
    row(NtscM, [4, 3], [800, 600, 1040, 630], [ 7,  48,  5,  5]), // 21
    row(NtscM, [4, 1], [800, 600, 1040, 700], [ 7,  32,  3,  4]), // 22
    row(NtscM, [4, 5], [800, 600, 1064, 750], [13, 152,  7, 10]), // 23
    row(Pal,   [5, 0], [720, 576,  864, 625], [ 5,  33, 14,  7]), // 24
    row(NtscM, [5, 0], [720, 480,  858, 525], [ 5,  33, 14,  7]), // 25
    row(Pal,   [6, 0], [800, 500, 1135, 625], [22, 109,  8,  4]), // 26
    row(NtscM, [6, 0], [640, 400,  910, 525], [ 4,  28, 14,  7]), // 27
];

impl Row {
    /// The row that the registers pick, and whether there is one. Chosen: if not, the raster is BT.601's.
    pub(super) fn picked(file: &RegisterFile) -> (&'static Self, bool) {
        let key = (file.get(&RES) as u32, file.get(&SCALE) as u32, file.is_set(&LINE_SEL));
        let row = ROWS.iter().find(|row| (row.res, row.scale, row.geometry.is_525()) == key);
        (row.unwrap_or(&ROWS[24 + usize::from(key.2)]), row.is_some())
    }

    /// The datasheet's.
    pub(super) fn number(&self) -> usize {
        ROWS.iter().take_while(|row| row.geometry != self.geometry).count()
    }

    /// TV clocks in half a line.
    pub(super) fn half(&self) -> u32 {
        self.geometry.half(self.pll)
    }
}
