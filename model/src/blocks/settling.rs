//! Finds the edges on which a group of stages is at rest, so that they can be skipped. This is no hardware.
//!
//! A group without feedback comes to rest some clocks after its inputs do. Its resting values must not depend on any
//! register field.

use std::ops::Range;

use super::trace::Busy;

/// `DEPTH` is at least the clocks from a change of an input until no stage of the group reads a value from before it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Settling<const DEPTH: usize> {
    /// The edges of the next span that are still disturbed.
    left: usize,
}

impl<const DEPTH: usize> Settling<DEPTH> {
    /// Runs a span of `len` edges, in which the inputs are at rest outside `moving`.
    #[inline(always)]
    pub fn run(&mut self, len: usize, moving: Range<usize>) -> Busy {
        let moving = if moving.is_empty() { 0..0 } else { moving.start..moving.end + DEPTH };
        let disturbed = hull(0..self.left, moving);
        self.left = disturbed.end.saturating_sub(len);
        Busy::covering(disturbed.start..disturbed.end.min(len))
    }
}

/// The least range that holds both.
#[inline(always)]
pub fn hull(a: Range<usize>, b: Range<usize>) -> Range<usize> {
    match (a.is_empty(), b.is_empty()) {
        (true, _) => b,
        (_, true) => a,
        _ => a.start.min(b.start)..a.end.max(b.end),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::blocks::filter::boxcar;
    use crate::blocks::trace::{SPAN, Trace};

    #[test]
    fn an_empty_range_adds_nothing_to_a_hull() {
        assert_eq!([hull(9..9, 2..4), hull(2..4, 0..0), hull(7..8, 2..4)], [2..4, 2..4, 2..8]);
    }

    #[test]
    fn skipping_the_edges_at_rest_gives_what_working_out_every_edge_gives() {
        let (mut input, mut settling) = (Trace::default(), Settling::<24>::default());
        let [mut plain, mut skipping] = <[[Trace; 2]; 2]>::default();
        for span in 0..2000 {
            let len = 1 + span * 97 % [5, 60, SPAN][span % 3];
            let moving = span * 31 % len..(span * 53 % (len + 9)).min(len);
            input.drive(len, |i| if moving.contains(&i) { 1 + (i % 50) as i16 } else { 0 });
            for ([sum, output], busy) in [(&mut plain, Busy::all(len)), (&mut skipping, settling.run(len, moving))] {
                sum.drive_busy(busy, |i| boxcar::<8>(&input, 0, i));
                output.drive_busy(busy, |i| boxcar::<4>(sum, 9, i));
                output.pad(busy, len);
            }
            assert_eq!(skipping[0].last(), plain[0].last());
            assert_eq!(skipping[1].ago(2)[..len], plain[1].ago(2)[..len]);
            assert_eq!(skipping[1].after()[..len], plain[1].after()[..len]);
        }
    }
}
