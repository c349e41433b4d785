//! Sorts the words on XCLK's two edges into leading and trailing ones, and keeps them until their line is stored.

use super::pins::FALLING;
use super::ring::WORDS;
use crate::blocks::two_clocks::SLACK;

/// The words of `lead_q` that line timing looks back on, and then some.
const PAST: usize = 16;
/// The most words that arrive at once.
pub(super) const BATCH: usize = 1024;
/// More than any line needs to be complete.
const KEPT: usize = PAST + 3 * WORDS + 16;
/// PD, HSYNC, VSYNC and DE.
const PORT: u64 = (1 << 19) - 1;

pub(super) struct Capture {
    /// The latest two input words, then the batch that follows them.
    words: Vec<u64>,
    /// Successive values of `lead_q` and `trail_q`.
    leads: Vec<u32>,
    trails: Vec<u16>,
    len: usize,
}

impl Default for Capture {
    fn default() -> Self {
        Self {
            words: vec![0; 2 + BATCH + SLACK],
            leads: vec![0; KEPT + BATCH],
            trails: vec![0; KEPT + BATCH],
            len: PAST,
        }
    }
}

impl Capture {
    pub(super) fn reset(&mut self) {
        self.words[..2].fill(0);
        self.leads[..PAST].fill(0);
        self.trails[..PAST].fill(0);
        self.len = PAST;
    }

    /// Room for the input words of the coming edges, and some to spare.
    #[inline(always)]
    pub(super) fn batch(&mut self) -> &mut [u64] {
        &mut self.words[2..]
    }

    /// Runs the first `edges` of the batch.
    #[inline(always)]
    pub(super) fn run(&mut self, edges: usize, latch_on_falling: bool) {
        let outputs = self.leads[self.len..][..edges].iter_mut().zip(&mut self.trails[self.len..][..edges]);
        let (older, newer) = (&self.words[..edges], &self.words[1..=edges]);
        if latch_on_falling {
            for ((lead, trail), word) in outputs.zip(newer) {
                (*lead, *trail) = ((word >> FALLING & PORT) as u32, *word as u16);
            }
        } else {
            for ((lead, trail), (older, newer)) in outputs.zip(older.iter().zip(newer)) {
                (*lead, *trail) = ((older & PORT) as u32, (newer >> FALLING) as u16);
            }
        }
        (self.words[0], self.words[1]) = (self.words[edges], self.words[edges + 1]);
        self.len += edges;
    }

    /// `lead_q@clocks`
    pub(super) fn lead(&self, clocks: usize) -> u32 {
        self.leads[self.len - 1 - clocks]
    }

    /// The first two words of a pixel of `m` clocks that began `clocks` ago.
    pub(super) fn pixel(&self, clocks: usize, m: i32) -> (u16, u16) {
        let second = if m == 1 { self.trails[self.len - 3 - clocks] } else { self.lead(clocks + 1) as u16 };
        (self.lead(clocks + 2) as u16, second)
    }

    /// Whether the words kept are a whole line, and leave no room for another batch.
    pub(super) fn is_full(&self) -> bool {
        self.len > KEPT
    }

    /// Forgets the words kept, and keeps those from the pixel that begins now.
    pub(super) fn rewind(&mut self) {
        self.leads.copy_within(self.len - PAST..self.len, 0);
        self.trails.copy_within(self.len - PAST..self.len, 0);
        self.len = PAST;
    }

    pub(super) fn kept(&self) -> (&[u32], &[u16]) {
        (&self.leads[PAST - 3..], &self.trails[PAST - 3..])
    }
}
