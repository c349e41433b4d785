//! A register's values over a span of clocks: what stages hand to each other.
//!
//! A chip cuts its steps into spans in which no register field changes and the raster just counts. Each stage then
//! works out its registers for the whole span in a plain loop, which the compiler vectorises.

use std::ops::Range;

use super::words;
use crate::simd::Isa;

/// The most clocks in a span. Chosen: longer spans are no faster, as they outgrow the first-level cache.
pub const SPAN: usize = 1024;
/// The clocks that a trace keeps from earlier spans.
const PAST: usize = 32;
/// Loops run to a multiple of this, so that they have no scalar tail. The surplus values are never used.
const LANES: usize = 32;
/// The values that `hold_four` and `set` take at a time. A trace has room for them after its span.
const PIECE: usize = 16;

/// A value for each edge of a span.
pub type Lanes = [i16; SPAN];

/// The edges of a span that have to be worked out.
#[derive(Clone, Copy, Debug)]
pub struct Busy {
    first_chunk: usize,
    end: usize,
}

impl Busy {
    /// At least these edges.
    #[inline(always)]
    pub fn covering(edges: Range<usize>) -> Self {
        Self { first_chunk: edges.start / LANES, end: edges.end }
    }

    #[inline(always)]
    pub fn all(len: usize) -> Self {
        Self::covering(0..len)
    }

    #[inline(always)]
    fn chunks(self) -> impl Iterator<Item = usize> {
        // The remainder changes nothing, but shows the compiler that no index is out of bounds.
        (self.first_chunk..self.end.div_ceil(LANES)).map(|chunk| chunk % (SPAN / LANES))
    }

    #[inline(always)]
    fn edges(self) -> Range<usize> {
        self.first_chunk * LANES..self.end
    }
}

/// A register of up to 16 bits. In each span, drive it once and only then read it.
#[derive(Clone, Debug)]
#[repr(C, align(64))]
pub struct Trace {
    values: [i16; PAST + SPAN + PIECE],
    len: usize,
    /// The edges at which `hold` has left its value, so that it need not set them again.
    held: usize,
}

impl Default for Trace {
    fn default() -> Self {
        Self::reset_to(0)
    }
}

impl Trace {
    pub fn reset_to(value: i16) -> Self {
        Self { values: [value; _], len: 0, held: 0 }
    }

    /// Starts a span of `len` edges, and lends the values after each for the caller to set.
    #[inline(always)]
    pub fn begin(&mut self, len: usize) -> &mut [i16] {
        self.begin_with(0..len);
        &mut self.values[PAST..PAST + len]
    }

    /// Starts a span of which only `edges` happen: what the register held last comes just before them.
    #[inline(always)]
    fn begin_with(&mut self, edges: Range<usize>) {
        let past: [i16; PAST] = *self.values[self.len..].first_chunk().expect("a trace holds its past");
        self.values[edges.start..][..PAST].copy_from_slice(&past);
        (self.len, self.held) = (edges.end, 0);
    }

    /// Starts a span in which the register takes `next(i)` at edge `i`. `next` may also be asked about later edges.
    /// If it is more than a few operations, mark it `#[inline(always)]`: inlined late, it is not vectorised.
    #[inline(always)]
    pub fn drive(&mut self, len: usize, next: impl Fn(usize) -> i16) {
        self.begin(len);
        for chunk in 0..len.div_ceil(LANES).min(SPAN / LANES) {
            self.drive_chunk(chunk, &next);
        }
    }

    /// The same for a register that takes `value` on every edge.
    #[inline(always)]
    pub fn hold(&mut self, len: usize, value: i16) {
        let (held, wanted) = (if self.values[PAST] == value { self.held } else { 0 }, len.next_multiple_of(LANES));
        self.begin(len);
        self.set(held.min(wanted)..wanted, |_| value);
        self.held = held.max(wanted);
    }

    /// As `drive`, for a register that only moves on the `busy` edges. The others have no values until `pad` is called.
    #[inline(always)]
    pub fn drive_busy(&mut self, busy: Busy, next: impl Fn(usize) -> i16) {
        self.begin_with(busy.edges());
        for chunk in busy.chunks() {
            self.drive_chunk(chunk, &next);
        }
    }

    #[inline(always)]
    fn drive_chunk(&mut self, chunk: usize, next: &impl Fn(usize) -> i16) {
        let mut values = [0; LANES];
        for (lane, value) in values.iter_mut().enumerate() {
            *value = next(chunk * LANES + lane);
        }
        self.values[PAST + chunk * LANES..][..LANES].copy_from_slice(&values);
    }

    /// Completes a span of `len` edges, for a register that rests at 0 outside the `busy` ones.
    #[inline(always)]
    pub fn pad(&mut self, busy: Busy, len: usize) {
        if busy.first_chunk > 0 {
            self.values[..PAST + busy.edges().start].fill(0);
        }
        self.set(busy.end..len, |_| 0);
        self.len = len;
    }

    /// Sets a piece of a span that has begun to `value(0)`, `value(1)` and so on. This spoils the values that follow the
    /// piece, so set the pieces in order.
    #[inline(always)]
    pub fn set(&mut self, edges: Range<usize>, value: impl Fn(usize) -> i16) {
        let pieces = &mut self.values[PAST + edges.start..].as_chunks_mut::<PIECE>().0[..edges.len().div_ceil(PIECE)];
        for (index, piece) in pieces.iter_mut().enumerate() {
            let (index, mut values) = (index % (SPAN / PIECE), [0; PIECE]);
            for (lane, lane_value) in values.iter_mut().enumerate() {
                *lane_value = value(index * PIECE + lane);
            }
            *piece = values;
        }
    }

    /// Starts a span in which the register takes `source[i]` on every fourth edge from `first` (0 to 3), and holds between.
    #[inline(always)]
    pub fn hold_four(&mut self, isa: Isa, len: usize, first: usize, source: &Self, delay: usize) {
        let held = self.last();
        self.begin(len);
        let sources = source.values[PAST - 1 - delay + first..].as_chunks::<PIECE>().0;
        let pieces = self.values[PAST + first..].as_chunks_mut::<PIECE>().0;
        for (values, source) in pieces.iter_mut().zip(&sources[..len.div_ceil(PIECE)]) {
            *values = words::quadruple(isa, source);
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

/// As `Trace::drive_busy`, for registers that are worked out from the same values. They then share the loads.
#[inline(always)]
pub fn drive_together<const N: usize>(mut traces: [&mut Trace; N], busy: Busy, next: impl Fn(usize) -> [i16; N]) {
    for trace in &mut traces {
        trace.begin_with(busy.edges());
    }
    for chunk in busy.chunks() {
        let mut values = [[0; LANES]; N];
        for lane in 0..LANES {
            for (values, value) in values.iter_mut().zip(next(chunk * LANES + lane)) {
                values[lane] = value;
            }
        }
        for (trace, values) in traces.iter_mut().zip(&values) {
            trace.values[PAST + chunk * LANES..][..LANES].copy_from_slice(values);
        }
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

/// The low four bits of a counter at each edge of a span, from `first`. Unlike `counting`, they take no load from memory.
#[inline(always)]
pub fn cycling(first: i16) -> impl Fn(usize) -> i16 + Copy {
    #[inline(always)]
    move |i| (first + (i % PIECE) as i16) & (PIECE as i16 - 1)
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

/// The first of `len` edges for which both tests hold. `quick` is asked about all of them and about some later edges,
/// and `exact` only where that holds.
#[inline(always)]
pub fn find(len: usize, quick: impl Fn(usize) -> bool, exact: impl Fn(usize) -> bool) -> Option<usize> {
    for chunk in 0..len.div_ceil(LANES).min(SPAN / LANES) {
        let mut any = false;
        for lane in 0..LANES {
            any |= quick(chunk * LANES + lane);
        }
        if any && let Some(edge) = (chunk * LANES..len).take(LANES).find(|&i| quick(i) && exact(i)) {
            return Some(edge);
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn holding_a_value_gives_what_driving_it_gives() {
        let [mut held, mut driven] = <[Trace; 2]>::default();
        for span in 0..1000 {
            let (len, value) = (1 + span * 389 % [3, SPAN][span % 2], (span / 7 % 3) as i16);
            let next = |i: usize| if span % 11 == 0 { value + i as i16 } else { value };
            driven.drive(len, next);
            if span % 11 == 0 {
                held.drive(len, next)
            } else {
                held.hold(len, value)
            }
            assert_eq!((&held.ago(9)[..len], &held.after()[..len]), (&driven.ago(9)[..len], &driven.after()[..len]));
        }
    }

    #[test]
    fn setting_pieces_and_driving_together_give_what_driving_each_gives() {
        let [mut driven, mut pieces, mut first, mut second] = <[Trace; 4]>::default();
        for span in 0..200 {
            let (len, next) = (SPAN - span * 389 % SPAN, |i: usize| (span + 3 * i) as i16);
            let cut = span * 53 % len;
            driven.drive(len, next);
            pieces.begin(len);
            pieces.set(0..cut, next);
            pieces.set(cut..len, |i| next(cut + i));
            drive_together([&mut first, &mut second], Busy::all(len), |i| [next(i); 2]);
            for trace in [&pieces, &first, &second] {
                assert_eq!((&trace.ago(9)[..len], trace.last()), (&driven.ago(9)[..len], driven.last()));
            }
        }
    }

    #[test]
    fn cycling_gives_the_low_four_bits_of_counting() {
        for first in [0, 7, 4095] {
            assert!((0..SPAN).all(|i| cycling(first)(i) == counting(first)[i] & 15));
        }
    }

    #[test]
    fn the_first_edge_that_passes_both_tests_is_found() {
        let found = |len| find(len, |i| i % 50 == 20, |i| i > 100);
        assert_eq!([120, 121, SPAN].map(found), [None, Some(120), Some(120)]);
    }
}
