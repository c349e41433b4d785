//! An analog VGA source, as ADCs on a clock that is locked to its lines see it.

use crate::blocks::words;
use crate::description::{Feed, Hertz, Modeline, PictureFormat, Pixels};
use crate::simd::Isa;

/// A sample holds red, green and blue from the lowest byte up, and then these.
pub const HSYNC: u64 = 1 << 24;
pub const VSYNC: u64 = 1 << 25;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Source {
    modeline: Modeline,
    /// The syncs' levels between pulses.
    idle: u64,
    /// Samples in a line, which need not be the mode line's pixels.
    samples: u32,
    /// The next sample, from HSYNC's leading edge, and its line, from the top of the picture.
    sample: u32,
    line: u32,
    vsyncs: u64,
    /// Frames since the capture began, once it has. The one that is ending then counts as -1.
    frame: Option<i64>,
}

impl Source {
    pub fn new(modeline: Modeline) -> Self {
        let samples = modeline.horizontal[3];
        Self { modeline, idle: HSYNC | VSYNC, samples, sample: 0, line: 0, vsyncs: 0, frame: None }
    }

    /// Changes the timing at once, as a graphics card does. `high` says whether HSYNC and VSYNC are active high.
    pub fn retime(&mut self, modeline: Modeline, high: [bool; 2]) {
        self.modeline = modeline;
        self.idle = if high[0] { 0 } else { HSYNC } | if high[1] { 0 } else { VSYNC };
        self.line %= modeline.vertical[3];
    }

    pub fn line_rate(&self) -> Hertz {
        let Modeline { clock, horizontal, .. } = self.modeline;
        Hertz::new(clock.numerator, clock.denominator * u64::from(horizontal[3]))
    }

    /// Gives the ADCs a new clock. A line takes the nearest whole number of its cycles.
    pub fn sample_at(&mut self, clock: Hertz) {
        let line = self.line_rate();
        let cycles = u128::from(clock.numerator) * u128::from(line.denominator);
        let lines = u128::from(clock.denominator) * u128::from(line.numerator);
        self.samples = (((cycles + lines / 2) / lines) as u32).max(1);
        self.sample = self.sample.min(self.samples - 1);
    }

    pub fn jump_before_sync(&mut self, lines: u32) {
        let [_, sync, _, total] = self.modeline.vertical;
        (self.line, self.sample) = ((sync + total - lines % total) % total, 0);
    }

    /// The VSYNC pulses that have begun.
    pub fn vsyncs(&self) -> u64 {
        self.vsyncs
    }

    /// From here on, each picture of the feed lasts two frames: one for each TV field.
    pub fn begin_capture(&mut self) {
        self.frame = Some(if 2 * self.line < self.modeline.vertical[0] { 0 } else { -1 });
    }

    pub fn advance(&mut self, samples: usize) {
        let ([_, sync, _, total], reached) = (self.modeline.vertical, u64::from(self.sample) + samples as u64);
        self.sample = (reached % u64::from(self.samples)) as u32;
        for _ in 0..reached / u64::from(self.samples) {
            self.line = (self.line + 1) % total;
            self.vsyncs += u64::from(self.line == sync % total);
            self.frame = self.frame.map(|frame| frame + i64::from(self.line == 0));
        }
    }

    /// The samples from the next one to the end of its line, each ORed with `others`, which must not change.
    #[inline(always)]
    pub fn coming<'a>(&self, isa: Isa, feed: &mut dyn Feed, others: u64, drawn: &'a mut Drawn) -> &'a [u64] {
        let start = Some(Self { sample: 0, ..*self });
        if std::mem::replace(&mut drawn.start, start) != start {
            drawn.samples.resize(self.samples as usize, 0);
            self.draw(isa, feed, others, &mut drawn.samples);
        }
        &drawn.samples[self.sample as usize..]
    }

    #[inline(always)]
    fn draw(&self, isa: Isa, feed: &mut dyn Feed, others: u64, samples: &mut [u64]) {
        let Modeline { horizontal: [width, sync, sync_end, total], vertical: [height, from, to, _], .. } =
            self.modeline;
        // The first sample of a pixel, with pixels counted from HSYNC.
        let len = samples.len();
        let place = |pixel: u32| ((u64::from(pixel) * len as u64).div_ceil(total.into()) as usize).min(len);
        let blank = others | self.idle ^ if (from..to).contains(&self.line) { VSYNC } else { 0 };
        let (pulse, left) = (place(sync_end - sync), total - sync);
        let picture = if self.line < height { place(left)..place(left + width) } else { len..len };
        samples[..pulse].fill(blank ^ HSYNC);
        samples[pulse..picture.start].fill(blank);
        samples[picture.end..].fill(blank);
        if picture.is_empty() {
            return;
        }

        let index = self.frame.unwrap_or(0).max(0) as u64 / 2;
        let pixels = feed.picture(index, PictureFormat { width, height, pixels: Pixels::Rgb }).as_chunks().0;
        let row = &pixels[(self.line * width) as usize..][..width as usize];
        if self.samples == total {
            words::widen_rgb(isa, row, blank, &mut samples[picture]);
        } else {
            for at in picture {
                let [red, green, blue] = row[(at as u64 * u64::from(total) / len as u64) as usize - left as usize];
                samples[at] = blank | u64::from(u32::from_le_bytes([red, green, blue, 0]));
            }
        }
    }
}

/// The line that was last drawn.
#[derive(Clone, Debug, Default)]
pub struct Drawn {
    /// The source at its first sample.
    start: Option<Source>,
    samples: Vec<u64>,
}
