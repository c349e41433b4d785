//! The XCLK domain: its copy of the registers, and the way from the pixel pins into the ring.

use super::Top;
use super::capture::{BATCH, Capture};
use super::crossing::{Arrival, FromTv};
use super::lines::{Lines, leading_edge};
use super::pins::{ADDR, DE, FALLING, HSYNC, HSYNC_OE, HSYNC_OUT, RESET, SBC, SBD, VSYNC, VSYNC_OE, VSYNC_OUT};
use super::registers::RegisterFile;
use super::ring::Ring;
use super::settings::InputSettings;
use super::store::Store;
use super::syncs::Syncs;
use crate::simd::Isa;

/// Edges after which a change of sync, and the first byte of a timing code, have left the capture registers.
const SYNC_DEPTH: u8 = 6;
const CODE_DEPTH: u8 = 12;

const fn both_edges(bits: u64) -> u64 {
    bits | bits << FALLING
}

/// The pins that must hold still for a step to be quiet, whichever clock rises.
const BUS_PINS: u64 = RESET.mask() | SBC.mask() | SBD.mask() | ADDR.mask();

/// What must not happen on a run of steps that only count and capture.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stillness {
    /// The sync pins that come from outside and the pins of the bus, and their levels.
    pub pins: u64,
    pub levels: u64,
    codes: bool,
}

#[inline(always)]
fn may_start_code(word: u64) -> bool {
    (word & 0xFF == 0xFF) | (word >> FALLING & 0xFF == 0xFF)
}

impl Stillness {
    /// Whether a word changes one of the pins, or may start a timing code.
    #[inline(always)]
    fn is_broken_by(self, word: u64) -> bool {
        ((word ^ self.levels) & self.pins != 0) | (self.codes & may_start_code(word))
    }

    /// The `words` before the first that may start a timing code.
    #[inline(always)]
    pub(super) fn before_code(self, words: &[u64]) -> &[u64] {
        if !self.codes {
            return words;
        }
        let is_plain = |group: &&[u64; 32]| !group.iter().fold(false, |found, &word| found | may_start_code(word));
        let whole = 32 * words.as_chunks().0.iter().take_while(is_plain).count();
        &words[..whole + words[whole..].iter().take_while(|&&word| !may_start_code(word)).count()]
    }
}

pub(super) struct Input {
    top: &'static Top,
    isa: Isa,
    /// The pixel pins that the chip has.
    bonded: u64,
    file: RegisterFile,
    /// They follow `file` by one clock.
    settings: InputSettings,
    stale: bool,
    posted: Arrival,
    shown: Arrival,
    pub capture: Capture,
    pub lines: Lines,
    pub syncs: Syncs,
    store: Box<Store>,
    /// The settings of the line being captured, until it has been stored.
    unstored: Option<InputSettings>,
    words: usize,
    /// For a tap: the slot of the line before.
    pub stored: Option<u8>,
    /// The latest word, and the edges since one disturbed the timing.
    latest: u64,
    calm: u8,
}

impl Input {
    pub(super) fn new(top: &'static Top, isa: Isa) -> Self {
        let file = RegisterFile::new(top.chip.fields);
        let bonded = top.chip.inputs.iter().fold(0, |bits, pin| bits | pin.mask());
        Self {
            top,
            isa,
            bonded,
            settings: (top.input)(&file),
            stale: false,
            file,
            posted: Arrival::default(),
            shown: Arrival::default(),
            capture: Capture::new(bonded as u16),
            lines: Lines::default(),
            syncs: Syncs::default(),
            store: Box::default(),
            unstored: None,
            words: 0,
            stored: None,
            latest: 0,
            calm: 0,
        }
    }

    pub(super) fn reset(&mut self) {
        self.file = RegisterFile::new(self.top.chip.fields);
        self.settings = (self.top.input)(&self.file);
        self.capture.reset();
        (self.stale, self.posted, self.shown, self.lines, self.syncs) = Default::default();
        (self.unstored, self.words, self.stored, self.latest, self.calm) = (None, 0, None, 0, 0);
    }

    /// The bits of a word that come from outside, and the levels of the sync pins that the chip drives itself.
    #[inline(always)]
    fn pads(&self) -> (u64, u64) {
        let pins = self.syncs.pins;
        let driven = both_edges(HSYNC.put(HSYNC_OE.get(pins)) | VSYNC.put(VSYNC_OE.get(pins)));
        (self.bonded & !driven, driven & both_edges(HSYNC.put(HSYNC_OUT.get(pins)) | VSYNC.put(VSYNC_OUT.get(pins))))
    }

    /// `bus` is a word with the levels that the bus must keep.
    pub(super) fn stillness(&self, bus: u64) -> Stillness {
        let pins = both_edges(HSYNC.mask() | VSYNC.mask() | DE.mask()) & self.pads().0;
        Stillness {
            pins: pins | BUS_PINS,
            levels: self.latest & pins | bus & BUS_PINS,
            codes: self.settings.embedded(),
        }
    }

    /// Any one edge.
    pub(super) fn step(&mut self, word: u64, tv: FromTv, ring: &mut Ring) {
        let (outside, driven) = self.pads();
        let (word, pins) = (word & outside | driven, self.syncs.pins);
        let mut disturbed = self.stillness(word).is_broken_by(word);

        self.syncs.step(leading_edge(&self.capture, HSYNC, self.settings.hsp), &self.settings);
        if let Some(tick) = self.lines.step(&self.capture, &self.settings) {
            if let Some(slot) = tick.kept {
                if tick.complete {
                    self.store_line(slot, ring);
                }
                ring.lengths[usize::from(slot)] = if tick.complete { self.words } else { 0 };
            }
            self.stored = tick.kept;
            self.capture.rewind();
            self.unstored = tick.take.then_some(self.settings);
            self.words = if tick.take { self.settings.words() as usize } else { 0 };
        }
        self.capture.step(word, self.settings.mcp);
        self.store_if_full(ring);

        if self.shown.step(tv.shown) {
            self.lines.freed = tv.seen;
        }
        if self.stale {
            self.settings = (self.top.input)(&self.file);
            disturbed = true;
        }
        self.stale = self.posted.step(tv.posted);
        if self.stale {
            self.file.write(tv.post.0, tv.post.1);
            disturbed = true;
        }
        disturbed |= self.syncs.pins != pins && self.pads() != (outside, driven);
        (self.latest, self.calm) = (word, if disturbed { 0 } else { self.calm.saturating_add(1) });
    }

    /// The coming edges on which it only counts and captures, unless they break `stillness`.
    pub(super) fn quiet_edges(&self, tv: FromTv) -> usize {
        let depth = if self.settings.embedded() { CODE_DEPTH } else { SYNC_DEPTH };
        if self.calm < depth || !self.posted.rests(tv.posted) || !self.shown.rests(tv.shown) {
            return 0;
        }
        (self.lines.quiet_edges(&self.settings).min(self.syncs.quiet_edges(&self.settings)) as usize).min(BATCH)
    }

    /// Quiet edges, whose pixels are in the capture's batch.
    #[inline(always)]
    pub(super) fn run_quietly(&mut self, edges: usize, ring: &mut Ring) {
        self.capture.run(self.isa, edges, self.settings.mcp);
        self.store_if_full(ring);
        self.lines.count_on(edges as i32);
        self.syncs.count_on(edges as i32);
    }

    #[inline(always)]
    fn store_if_full(&mut self, ring: &mut Ring) {
        if self.capture.is_full() {
            self.store_line(self.lines.shared.count, ring);
            self.capture.rewind();
        }
    }

    /// Nothing reads a slot until the next tick, so the whole line can be written at once.
    fn store_line(&mut self, slot: u8, ring: &mut Ring) {
        if let Some(settings) = self.unstored.take() {
            let slot = &mut ring.slots[usize::from(slot)];
            self.isa.vectorise(
                #[inline(always)]
                || self.store.run(self.capture.kept(), &settings, slot),
            );
        }
    }
}
