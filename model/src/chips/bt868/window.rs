//! The pixels of an input line: which clocks carry them, and where they go. RTL: `u_input`.

use std::ops::Range;

use super::scaler::Job;
use super::settings::InputSettings;
use crate::blocks::settling::hull;
use crate::blocks::trace::{SPAN, Trace, cycling, edges_in, select};

/// Bits of the flags: the clock carries a pixel of the picture; the pixel's index is odd.
pub(super) const SHOW: i16 = 2;
pub(super) const ODD: i16 = 1;
/// The pixel counter stops here.
const MAX: i32 = 2047;
/// The latest stage that asks about a pixel is this many clocks behind.
pub(super) const DEEPEST: isize = 10;

/// Pixels that follow one another.
#[derive(Clone, Copy, Debug)]
pub(super) struct Run {
    /// The edge of the span that sees the first one.
    pub(super) edge: isize,
    /// Edges from one to the next.
    pub(super) stride: isize,
    pub(super) pixels: isize,
    /// The first one's place in the line.
    pub(super) index: usize,
    pub(super) job: Job,
}

impl Run {
    /// The part that a stage `delay` clocks behind sees at `edges`.
    #[inline(always)]
    pub(super) fn seen(self, delay: isize, edges: Range<usize>) -> Option<Self> {
        let edge = self.edge + delay;
        let before =
            |limit: usize| ((limit as isize - edge + self.stride - 1) >> (self.stride - 1)).clamp(0, self.pixels);
        let (first, end) = (before(edges.start), before(edges.end));
        let part =
            Self { edge: edge + first * self.stride, pixels: end - first, index: self.index + first as usize, ..self };
        (first < end).then_some(part)
    }
}

#[derive(Clone, Debug)]
pub(super) struct Window {
    pub(super) count: i32,
    lit: bool,
    job: Job,
    /// Those of this span, after those of the last few edges before it.
    pub(super) runs: Vec<Run>,
    /// The edges of this span outside which no flag has `SHOW`.
    pub(super) shown: Range<usize>,
    /// The edges of this span that have been dealt with.
    done: usize,
}

impl Default for Window {
    fn default() -> Self {
        let runs = Vec::with_capacity(SPAN + DEEPEST as usize + 1);
        Self { count: MAX, lit: false, job: Job::default(), runs, shown: 0..0, done: 0 }
    }
}

impl Window {
    #[inline(always)]
    pub(super) fn begin_span(&mut self) {
        let passed = std::mem::take(&mut self.done) as isize;
        self.shown = 0..0;
        self.runs.retain_mut(|run| {
            run.edge -= passed;
            run.edge + (run.pixels - 1) * run.stride + DEEPEST >= 0
        });
    }

    /// Counts on up to edge `end`, and sets the flags that each edge sees.
    #[inline(always)]
    pub(super) fn count_to(&mut self, end: usize, settings: &InputSettings, flags: &mut Trace) {
        let (clocks, halved) = (end - self.done, settings.pixel - 1);
        let edges = |counts: Range<i32>| {
            let edges = edges_in(counts, self.count, clocks);
            self.done + edges.start..self.done + edges.end
        };
        let (shown, stopped) = (edges(0..if self.lit { settings.h_active } else { 0 }), edges(MAX..2 * MAX));
        for (edges, show) in [(shown.clone(), SHOW), (shown.end..stopped.start, 0)] {
            let (count, odd) = (cycling((self.count + (edges.start - self.done) as i32) as i16), settings.pixel as i16);
            flags.set(edges, |i| show | select(count(i) & odd != 0, ODD, 0));
        }
        flags.set(stopped, |_| ODD);
        self.shown = hull(self.shown.clone(), shown);
        let [first, last] =
            [self.count, settings.h_active.min(self.count + clocks as i32)].map(|n| (n + halved) >> halved);
        if first < last {
            self.runs.push(Run {
                edge: self.done as isize + ((first << halved) - self.count) as isize,
                stride: settings.pixel as isize,
                pixels: (last - first) as isize,
                index: first as usize,
                job: self.job,
            });
        }
        (self.count, self.done) = ((self.count + clocks as i32).min(MAX), end);
    }

    /// The edge just counted starts a line.
    pub(super) fn start(&mut self, lit: bool, job: Job) {
        (self.count, self.lit, self.job) = (0, lit, job);
    }
}
