//! Which input line makes each TV line, and when it passes through the FIFO. This sums up `docs/arithmetic/bt868.md`.

use crate::chips::bt868::settings::{Blanking, InputSettings, Settings};
use crate::chips::bt868::source::Timing;

/// Pixels.
pub(super) const FIFO_SIZE: i64 = 1024;
/// Clocks from the place of a line's first pixel to its arrival in the FIFO; a master adds three.
const WRITE_LATENCY: i64 = 12;
/// Clocks from the input raster to the TV's, and on to the read of a line's first pixel, less `picture_start`.
const READ_LATENCY: i64 = 96 - 14;

/// A TV line that goes through the FIFO.
#[derive(Clone, Copy, Debug)]
pub(super) struct Row {
    pub(super) second_field: bool,
    /// Half lines from its field's vertical sync.
    pub(super) half: i32,
    /// The row of the source's picture at the middle of its filter, which may be outside the picture.
    pub(super) source_row: i32,
    /// Clocks from the field's start until its first pixel is written, and read.
    written: i64,
    read: i64,
}

/// The timing by which the chip takes pixels.
fn taken<'a>(settings: &'a Settings, source: &'a Timing) -> &'a InputSettings {
    if settings.input.blanking == Blanking::Pin { &source.input } else { &settings.input }
}

/// The rows of each field, from the top.
pub(super) fn rows(settings: &Settings, source: &Timing) -> [Vec<Row>; 2] {
    let (input, step) = (taken(settings, source), 4096 + settings.v_scale);
    let latency = WRITE_LATENCY + if input.slave { 0 } else { 3 };
    [false, true].map(|second_field| {
        let late = i32::from(second_field && settings.interlaced);
        let woven = i32::from(input.woven);
        let row = |row: i32| {
            let line = (row * step + late * (step >> 1)) >> 12;
            let middle = line + woven * late - if settings.dis_ffilt && settings.v_scale == 0 { 0 } else { 2 };
            let source_row = ((middle - source.input.lit_lines(second_field).start) << woven) + woven * late;
            let written = ((i64::from(line) * source.fine_length()) >> 8) + i64::from(input.h_blank) + latency;
            // Interlaced input locks its second field at the next whole line.
            let start = i64::from(2 * row + late - woven * late) * i64::from(settings.h_clko) / 2;
            let read = start + i64::from(settings.picture_start) + READ_LATENCY;
            Row { second_field, half: 2 * row + late, source_row, written, read }
        };
        (0..settings.shape.halves / 2).filter(|&row| settings.is_shown(row)).map(row).collect()
    })
}

/// How hard the FIFO is pressed.
#[derive(Clone, Copy, Debug)]
pub(super) struct Load {
    /// The most pixels that wait in it.
    pub(super) peak: i64,
    /// The fewest clocks by which a line is written before it is read.
    pub(super) lead: i64,
}

/// `None` if no pixel goes through it.
pub(super) fn load(settings: &Settings, fields: &[Vec<Row>; 2]) -> Option<Load> {
    let (width, pixel) = (i64::from(settings.h_active), i64::from(settings.input.pixel));
    // It is fullest as the last pixel of a line goes in.
    let waiting = |rows: &[Row], index: usize| {
        let now = rows[index].written - 1 + pixel * (width - 1);
        let begun = rows.partition_point(|row| row.read < now);
        let last = begun.checked_sub(1).map(|last| last as i64 * width + ((now - rows[last].read + 1) / 2).min(width));
        (index as i64 + 1) * width - last.unwrap_or(0)
    };
    let peak = fields.iter().flat_map(|rows| (0..rows.len()).map(move |index| waiting(rows, index))).max()?;
    let lead = fields.iter().flatten().map(|row| row.read - row.written).min()?;
    (width > 0).then_some(Load { peak, lead })
}
