//! Sorts the words on XCLK's two edges into leading and trailing ones, and keeps them until their line is stored.

use pulp::bytemuck::cast_slice_mut;

use super::pins::{FALLING, HSYNC};
use super::ring::WORDS;
use crate::blocks::picking::{SLACK, pixel};
use crate::blocks::words::split_halves;
use crate::description::Pin;
use crate::simd::Isa;

/// The words of `lead_q` that line timing looks back on, and then some.
const PAST: usize = 16;
/// The most words that arrive at once.
pub(super) const BATCH: usize = 1024;
/// More than any line needs to be complete.
const KEPT: usize = PAST + 3 * WORDS + 16;

pub(super) struct Capture {
    /// The pins of PD that the chip has.
    bonded: u16,
    /// The latest two input words, older first.
    words: [u64; 2],
    /// PD on the latest edge, and on the batch that follows it: at the rising edge, and above that at the falling one.
    pixels: Vec<u32>,
    /// HSYNC, VSYNC and DE in `lead_q` on the last edges: three bits for each, newest lowest.
    syncs: u16,
    /// Successive values of PD in `lead_q` and `trail_q`.
    leads: Vec<u16>,
    trails: Vec<u16>,
    len: usize,
}

impl Capture {
    pub(super) fn new(bonded: u16) -> Self {
        let (pixels, kept) = (vec![0; 1 + BATCH + SLACK], vec![0; KEPT + BATCH + 1]);
        Self { bonded, pixels, words: [0; 2], syncs: 0, leads: kept.clone(), trails: kept, len: PAST }
    }

    pub(super) fn reset(&mut self) {
        self.leads[..PAST].fill(0);
        self.trails[..PAST].fill(0);
        (self.words, self.syncs, self.len) = ([0; 2], 0, PAST);
    }

    /// Room for the pixels of the coming edges, and some to spare.
    #[inline(always)]
    pub(super) fn batch(&mut self) -> &mut [u32] {
        &mut self.pixels[1..]
    }

    /// Any one edge.
    #[inline(always)]
    pub(super) fn step(&mut self, word: u64, latch_on_falling: bool) {
        let [older, newer] = self.words;
        let (lead, trail) = if latch_on_falling { (newer >> FALLING, newer) } else { (older, newer >> FALLING) };
        (self.leads[self.len], self.trails[self.len]) = (lead as u16 & self.bonded, trail as u16 & self.bonded);
        self.syncs = self.syncs << 3 | (lead >> HSYNC.lsb & 7) as u16;
        (self.words, self.len) = ([newer, word], self.len + 1);
    }

    /// The same for the first `edges` of the batch. The syncs must have been still for six edges, and stay so.
    #[inline(always)]
    pub(super) fn run(&mut self, isa: Isa, edges: usize, latch_on_falling: bool) {
        if edges == 0 {
            return;
        }
        let (leads, trails) =
            (cast_slice_mut(&mut self.leads[self.len..]), cast_slice_mut(&mut self.trails[self.len..]));
        (leads[0], self.pixels[0]) = ((self.words[0] as u16 & self.bonded) as i16, pixel::<FALLING>(self.words[1]));
        let halves = if latch_on_falling { [trails, leads] } else { [&mut leads[1..], trails] };
        split_halves(isa, &self.pixels[..edges], self.bonded, halves);
        for (word, &pixel) in self.words.iter_mut().zip(&self.pixels[edges - 1..]) {
            *word =
                *word & !(0xFFFF << FALLING | 0xFFFF) | u64::from(pixel >> 16) << FALLING | u64::from(pixel & 0xFFFF);
        }
        self.len += edges;
    }

    /// A sync pin in `lead_q@clocks`.
    pub(super) fn sync(&self, pin: Pin, clocks: u8) -> bool {
        self.syncs >> (3 * clocks + pin.lsb - HSYNC.lsb) & 1 != 0
    }

    /// `lead_q`
    pub(super) fn lead(&self) -> i32 {
        i32::from(self.syncs & 7) << HSYNC.lsb | i32::from(self.leads[self.len - 1])
    }

    /// The first two words of a pixel of `m` clocks that began `clocks` ago.
    pub(super) fn pixel(&self, clocks: usize, m: i32) -> (u16, u16) {
        let first = self.len - 3 - clocks;
        (self.leads[first], if m == 1 { self.trails[first] } else { self.leads[first + 1] })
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

    pub(super) fn kept(&self) -> (&[u16], &[u16]) {
        (&self.leads[PAST - 3..], &self.trails[PAST - 3..])
    }
}
