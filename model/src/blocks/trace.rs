//! A register's values over a span of clocks: what stages hand to each other.
//!
//! A chip cuts its steps into spans in which no register field changes and the raster just counts. Each stage then
//! works out its registers for the whole span in a plain loop, which the compiler vectorises.

use std::ops::Range;

/// The most clocks in a span. Chosen: half a line at 27 MHz. Longer spans outgrow the first-level cache.
pub const SPAN: usize = 864;
/// The clocks that a trace keeps from earlier spans.
const PAST: usize = 32;
/// Loops run to a multiple of this, so that they have no scalar tail. The surplus values are never used.
const LANES: usize = 32;
/// The values that `hold_four` sets at a time. A trace has room for them after its span.
const FOURS: usize = 16;

/// A value for each edge of a span.
pub type Lanes = [i16; SPAN];

/// A register of up to 16 bits. In each span, drive it once and only then read it.
#[derive(Clone, Debug)]
#[repr(C, align(64))]
pub struct Trace {
    values: [i16; PAST + SPAN + FOURS],
    len: usize,
}

impl Default for Trace {
    fn default() -> Self {
        Self::reset_to(0)
    }
}

impl Trace {
    pub fn reset_to(value: i16) -> Self {
        Self { values: [value; _], len: 0 }
    }

    /// Starts a span of `len` edges, and lends the values after each for the caller to set.
    #[inline(always)]
    pub fn begin(&mut self, len: usize) -> &mut [i16] {
        self.values.copy_within(self.len..self.len + PAST, 0);
        self.len = len;
        &mut self.values[PAST..PAST + len]
    }

    /// Starts a span in which the register takes `next(i)` at edge `i`. `next` may also be asked about later edges.
    /// If it is more than a few operations, mark it `#[inline(always)]`: inlined late, it is not vectorised.
    #[inline(always)]
    pub fn drive(&mut self, len: usize, next: impl Fn(usize) -> i16) {
        self.begin(len);
        for chunk in 0..len.div_ceil(LANES).min(SPAN / LANES) {
            let mut values = [0; LANES];
            for (lane, value) in values.iter_mut().enumerate() {
                *value = next(chunk * LANES + lane);
            }
            self.values[PAST + chunk * LANES..][..LANES].copy_from_slice(&values);
        }
    }

    /// Starts a span in which the register takes `source[i]` on every fourth edge from `first` (0 to 3), and holds between.
    #[inline(always)]
    pub fn hold_four(&mut self, len: usize, first: usize, source: &Self, delay: usize) {
        let held = self.last();
        self.begin(len);
        let sources = source.values[PAST - 1 - delay + first..].as_chunks::<FOURS>().0;
        for (values, source) in
            self.values[PAST + first..].as_chunks_mut::<FOURS>().0.iter_mut().zip(&sources[..len.div_ceil(FOURS)])
        {
            let (source, mut fours) = (*source, [0; FOURS]);
            for (lane, value) in fours.iter_mut().enumerate() {
                *value = source[lane & !3];
            }
            *values = fours;
        }
        for (i, value) in self.values[PAST..PAST + 3].iter_mut().enumerate() {
            *value = select(i < first, held, *value);
        }
    }

    /// Forgets the edges of this span from `len` on.
    #[inline(always)]
    pub fn truncate(&mut self, len: usize) {
        self.len = len;
    }

    /// What each edge sees on `register@clocks`. With 0, that is the register itself just before the edge.
    #[inline(always)]
    pub fn ago(&self, clocks: usize) -> &Lanes {
        self.values[PAST - 1 - clocks..].first_chunk().expect("a trace holds its past and a span")
    }

    /// The value just after each edge.
    #[inline(always)]
    pub fn after(&self) -> &Lanes {
        self.values[PAST..].first_chunk().expect("a trace holds a span")
    }

    /// The same, for a stage that sets them in pieces.
    #[inline(always)]
    pub fn after_mut(&mut self) -> &mut Lanes {
        self.values[PAST..].first_chunk_mut().expect("a trace holds a span")
    }

    /// The value after the latest edge.
    #[inline(always)]
    pub fn last(&self) -> i16 {
        self.values[PAST - 1 + self.len]
    }

    /// The value before the latest edge.
    pub fn before_last(&self) -> i16 {
        self.values[PAST - 2 + self.len]
    }
}

/// A counter's value at each edge of a span, from `first`, which is below 4096.
#[inline(always)]
pub fn counting(first: i16) -> &'static Lanes {
    static COUNT: [i16; 4096 + SPAN] = {
        let mut count = [0; 4096 + SPAN];
        let mut i = 0;
        while i < count.len() {
            count[i] = i as i16;
            i += 1;
        }
        count
    };
    COUNT[first as usize..].first_chunk().expect("the counter has at most 12 bits")
}

/// A multiplexer. Both inputs are worked out first, which keeps a loop free of branches.
#[inline(always)]
pub fn select(condition: bool, yes: i16, no: i16) -> i16 {
    let mask = -i16::from(condition);
    yes & mask | no & !mask
}

/// The edges of a span of `len` at which a counter that starts at `first` is inside `window`.
#[inline(always)]
pub fn edges_in(window: Range<i32>, first: i32, len: usize) -> Range<usize> {
    let edge = |count: i32| ((count - first).max(0) as usize).min(len);
    edge(window.start)..edge(window.end.max(window.start))
}

/// The first of `len` edges for which `test` holds. It may also be asked about later edges.
#[inline(always)]
pub fn find(len: usize, test: impl Fn(usize) -> bool) -> Option<usize> {
    let edges = counting(0);
    let mut firsts = [i16::MAX; LANES];
    for chunk in 0..len.div_ceil(LANES).min(SPAN / LANES) {
        for (lane, first) in firsts.iter_mut().enumerate() {
            let i = chunk * LANES + lane;
            *first = select(test(i), edges[i], i16::MAX).min(*first);
        }
    }
    Some(firsts.into_iter().fold(i16::MAX, i16::min) as usize).filter(|&first| first < len)
}
