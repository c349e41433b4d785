//! Whether the chip can follow its source, and where the picture lands on the TV.

use super::{Case, hundredths, megahertz};
use crate::blocks::field_structure::Lines;
use crate::chips::vt162x::filters::{Taps, gain};
use crate::chips::vt162x::plan::Geometry;
use crate::chips::vt162x::registers::*;
use crate::chips::vt162x::settings::NO_FORMAT;
use crate::chips::vt162x::structure::picture_window;
use crate::description::{Amount, Field, Review, Standard};

/// Datasheets, table 4.
const FORMATS: [&str; NO_FORMAT as usize] = [
    "RGB 5-6-5 in one word",
    "YCbCr in one word",
    "RGB 8-8-8 in two words of 16 bits",
    "RGB 5-5-5 in one word",
    "RGB 8-8-8 in two words of 12 bits, scheme C",
    "RGB 8-8-8 in two words of 12 bits, scheme I",
    "RGB 8-8-8 in three bytes",
    "RGB 5-6-5 in two bytes",
    "RGB 5-5-5 in two bytes",
    "YCbCr in two bytes",
];
/// Chosen: the thousandths of a picture that may be lost on one side without a warning.
const LOSS: i32 = 5;

/// A stretch of the source's columns or rows.
type Span = [Amount; 2];

impl Case {
    /// `given` says whether the source has a mode line.
    pub(super) fn picture(&self, given: bool, review: &mut Review) {
        let (source, chip) = (&self.source, &self.source.chip);
        let Some(format) = FORMATS.get(usize::from(chip.format)) else {
            return review.warn("input_format", &[IDF], "no input format is selected, so the picture is black");
        };
        let timing = match (chip.embedded(), chip.dsen) {
            (true, _) => "embedded codes",
            (_, true) => "DE",
            _ => "SAV",
        };
        review
            .fact("input", format!("{format}, with XCLK at {} times the pixel rate; lines start by {timing}", chip.m));
        let (size, scan) = (format!("{}x{}", source.width, source.height), if chip.interlaced { "i" } else { "" });
        let (rate, origin) = (megahertz(Amount::from(self.xclk) / chip.m), if given { "given" } else { "assumed" });
        review.fact("source", format!("{size}{scan} in {}x{} at {rate}, as {origin}", source.htotal, source.vtotal));
        if chip.format == 6 && chip.m != 3 {
            review.warn("input_clock", &[XCM, IDF], "this format has three words to a pixel, so XCM must be 2");
        }
        if chip.des && !chip.is_ycbcr() {
            review.warn(
                "embedded_sync",
                &[DES, IDF],
                "DES is set, but only YCbCr carries codes, so the sync pins count",
            );
        }
        if source.line_clocks() < (chip.m * chip.words() + 9) as usize {
            let text = "the source's line is too short to store the pixels that are taken, so the picture is black";
            review.warn("line_too_short", self.causes.width, text);
        }
        self.lock(review);
        self.place(review);
    }

    fn lock(&self, review: &mut Review) {
        let (source, settings) = (&self.source, &self.settings);
        let halves = settings.frame_halves() << i32::from(settings.progressive() || settings.interlaced);
        let frame = Amount::from((source.line_clocks() * source.vtotal) as u64) * self.clock / self.xclk;
        let slip = frame - halves * settings.half;
        if slip.abs() > hundredths(1) {
            let (clocks, way) = (slip.abs(), if slip > 0.into() { "longer" } else { "shorter" });
            let text = format!(
                "the source's frame is {clocks:.2} TV clocks {way} than the TV's raster needs. There is no frame store, \
                 so the raster jumps to catch up; mend the totals, or the ratio of P to P2"
            );
            review.warn("raster_mismatch", &[self.causes.line, self.causes.pll].concat(), text);
        }
        let due = 1024 * source.vtotal as i32 / settings.frame_halves();
        if (settings.vscale - due).abs() > 1 {
            let text = format!(
                "the vertical scale is {}/1024, and the source's {} lines need {due}, so the picture runs out of the line \
                 memories on the way down",
                settings.vscale, source.vtotal
            );
            review.warn("vertical_scale", self.causes.vertical_scale, text);
        }
    }

    fn place(&self, review: &mut Review) {
        let (source, chip, settings) = (&self.source, &self.source.chip, &self.settings);
        let (width, height) = (source.width as i32, source.height as i32);
        let standard = match (settings.lines, settings.progressive()) {
            (Lines::L525, true) => Standard::P480,
            (Lines::L525, false) => Standard::NtscM,
            (Lines::L625, _) => Standard::Pal,
        };
        let screen = Geometry::new(standard, [0; 4]);

        // Columns of the source, and clocks from 0H.
        let skipped = if chip.dsen || chip.embedded() { 0 } else { chip.sav - source.left as i32 };
        let time = |column: Amount| (column - skipped) * 2048 / settings.hstep.max(1) + 2 * settings.left;
        let column = |time: i32| Amount::from(time - 2 * settings.left) * settings.hstep / 2048 + skipped;
        let window = picture_window(settings);
        let end = column(window.end.min(2 * (settings.left + settings.width))).min((skipped + chip.pixels).into());
        let columns = [column(window.start).max(skipped.into()), end];
        let shown = [columns[0].max(0.into()), columns[1].min(width.into())].map(time);

        // Rows of the source, and scaled lines from the top of the screen.
        let (halves, visible) = (settings.frame_halves(), screen.visible_lines() as i32);
        let scale = Amount::ratio(1024, settings.vscale);
        let tall = scale * height;
        let top = scale * ((source.top as i32) << i32::from(chip.interlaced)) + settings.vertical_offset();
        let low = top + tall / 2 - screen.first_visible() - visible / 2;
        let low = low - i64::from(halves) * (low / halves).round();
        let rows = [-1, 1].map(|side| (Amount::ratio(side * visible, 2) - low) / scale + Amount::ratio(height, 2));

        let wide = time(width.into()) - time(0.into());
        let right = time(Amount::ratio(width, 2)) - 2 * screen.centred(settings.half as u32, 0);
        let share = wide * 50 / screen.screen_pixels(settings.half as u32);
        let text = format!(
            "{:.2} us by {tall:.0} lines, which is {share:.1}% by {:.1}% of the screen; {:.2} us right of the centre and \
             {low:.1} lines below it",
            self.micros(wide),
            tall * 100 / visible,
            self.micros(right)
        );
        review.fact("picture", text);
        let across = [&[SAV, HP][usize::from(skipped.abs() <= 4)..], self.causes.width].concat();
        crop(columns, width, ["columns", "left", "right"], &across, review);
        crop(rows, height, ["rows", "top", "bottom"], &[VP], review);
        if !settings.progressive() {
            self.blanking([window.start, window.end], shown, review);
        }
    }

    /// `measure` finds blanking's edges at setup, or else at the picture.
    fn blanking(&self, window: [i32; 2], shown: Span, review: &mut Review) {
        let (settings, [start, end]) = (&self.settings, self.causes.video);
        let [open, close] = if settings.levels.black > 0 { window.map(Amount::from) } else { shown };
        review.predict("blanking_end", self.micros(open), hundredths(8), start);
        if settings.levels.black > 0 {
            review.predict("front_porch", self.micros(-close + 2 * settings.half), hundredths(5), end);
        }
        // `measure` does not take an edge that comes later than this for blanking's.
        let is_625 = settings.lines == Lines::L625;
        if self.micros(open) > hundredths(if is_625 { 1080 } else { 940 }) {
            return;
        }
        if open > (window[0] + 2).into() {
            let nanoseconds = self.micros(rise(&settings.luma_taps) * 2000);
            review.predict("blanking_edge", nanoseconds, nanoseconds / 3, &[&[HP], start].concat());
        } else {
            self.edge("blanking_edge", settings.timing.sync_rate >> i32::from(is_625), &[SYNC_STEP], review);
        }
    }
}

/// About how many pixels a filter's step takes from 10 to 90%: its steepest slope, held all the way.
fn rise(taps: &Taps) -> Amount {
    Amount::ratio(gain(taps), taps[8]) * 9 / 10
}

/// Warns if what is `kept` leaves out some of `count` columns or rows.
fn crop(kept: Span, count: i32, [what, first, last]: [&str; 3], fields: &[Field], review: &mut Review) {
    let lost = [kept[0], -kept[1] + count].map(|lost| lost.round().clamp(0, count.into()));
    if lost.iter().any(|&lost| 1000 * lost > (LOSS * count).into()) {
        let text = format!("of {count} {what}, {} are cut off at the {first} and {} at the {last}", lost[0], lost[1]);
        review.warn("cropped", fields, text);
    }
}
