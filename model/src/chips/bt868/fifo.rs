//! The FIFO between the two rasters, its reader, and the colour bars. RTL: `u_fifo`.
//!
//! `step` is one edge in full. Between steps, `stream` moves many pixels at once while no flag can be set.

use std::ops::Range;

use super::control::WORDS;
use super::raster::Span;
use super::scaler::POINTER_MASK;
use super::settings::Settings;
use super::window::{DEEPEST, Run};
use crate::blocks::matrix::rgb_to_luma;
use crate::blocks::settling::hull;
use crate::blocks::trace::{Lanes, Trace, cycling};
use crate::blocks::words;
use crate::simd::Isa;

/// Clocks for which the first pixel is held before its time, to fill the blanking edge.
const PRIME: i32 = 16;
/// The reader's counter stops here.
const MAX: i32 = 4095;
const SIZE: i32 = WORDS as i32;

/// Y, Cb and Cr of 100/0/75/0 bars (datasheet 1.3.30).
const BARS: [[i16; 3]; 8] = {
    let (mut bars, mut bar) = ([[0; 3]; 8], 0);
    while bar < 8 {
        let level = if bar == 0 { 255 } else { 191 };
        let [red, green, blue] = [level * (!bar >> 1 & 1), level * (!bar >> 2 & 1), level * (!bar & 1)];
        let luma = rgb_to_luma(red, green, blue);
        bars[bar as usize] = [luma, (4 * blue - luma) >> 1, (4 * red - luma) >> 1];
        bar += 1;
    }
    bars
};

/// Pointers, flags and the reader's pipeline.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct State {
    pub(super) write: i32,
    pub(super) read: i32,
    next: i32,
    pub(super) over: bool,
    pub(super) under: bool,
    /// Clocks until the reader's counter stops.
    left: i32,
    /// Luma and chroma.
    data: [i16; 2],
    out: [i16; 2],
    fetched: bool,
    /// Whether each of the last two edges took a pixel; newest lowest.
    took: u8,
    /// The bar, and what it was on the last four edges: three bits each, newest lowest.
    bars: u16,
    into_bar: i32,
}

#[derive(Clone, Debug)]
pub(super) struct Fifo {
    /// Luma and chroma.
    memory: [[i16; WORDS]; 2],
    pub(super) state: State,
    /// In its low four bits: what the reader's counter is just before each edge.
    pub(super) tick: Trace,
    /// Luma, and Cb and Cr in turn. Each pixel lasts two clocks.
    pub(super) out: [Trace; 2],
    /// The edges of the span outside which `out` does not change.
    pub(super) moving: Range<usize>,
}

impl Default for Fifo {
    fn default() -> Self {
        Self {
            memory: [[0; WORDS]; 2],
            state: State::default(),
            tick: Trace::default(),
            out: Default::default(),
            moving: 0..0,
        }
    }
}

impl State {
    #[inline(always)]
    fn tick(&self) -> i32 {
        MAX - self.left
    }

    /// The reader's part of an edge. `word` is the one at the read pointer.
    #[inline(always)]
    fn read_step(&mut self, settings: &Settings, begin: bool, word: [i16; 2]) {
        let tick = self.tick();
        let take = (0..2 * settings.h_active).contains(&(tick - PRIME)) && tick & 1 == 0;
        let (bar, part) = (usize::from(self.bars & 7), 1 + (tick >> 1 & 1) as usize);
        // Blended as the decimation filter would blend it, so that chroma changes when luma does.
        let bar_chroma = (3 * BARS[bar][part] + BARS[usize::from(self.bars >> 12 & 7)][part] + 2) >> 2;
        let [luma, chroma] = if settings.ecbar { [BARS[bar][0], bar_chroma] } else { self.data };
        let chroma = [0, chroma, self.out[1], chroma][usize::from(self.took)];
        self.out = if settings.en_out { [if self.fetched { luma } else { self.out[0] }, chroma] } else { [0; 2] };

        let (bar, into_bar) = match take {
            _ if begin || !settings.ecbar => (0, 0),
            true if self.into_bar >= settings.h_active >> 3 => ((bar + 1).min(7), 1),
            _ => (bar, self.into_bar + i32::from(take)),
        };
        (self.bars, self.into_bar) = ((self.bars << 3 | bar as u16) & 0x7FFF, into_bar);
        (self.data, self.fetched, self.took) = (word, take || tick == 0, (self.took << 1 | u8::from(take)) & 3);

        self.under |= take && (self.write - self.read - 1) & POINTER_MASK >= 2 * SIZE;
        if begin {
            (self.read, self.next, self.left) = (self.next, (self.next + settings.h_active) & POINTER_MASK, MAX);
        } else {
            (self.read, self.left) = ((self.read + i32::from(take)) & POINTER_MASK, (self.left - 1).max(0));
        }
    }

    /// How many of the coming edges the reader can spend as it is, and whether that is reading rather than resting.
    #[inline(always)]
    fn read_steady(&self, settings: &Settings) -> (i32, bool) {
        let (tick, end) = (self.tick(), PRIME + 2 * settings.h_active);
        if self.took == 1 && tick > PRIME && self.bars == 0 && !settings.ecbar {
            (end - 1 - tick, true)
        } else if self.took != 0 || self.fetched || self.out[1] != 0 || self.bars != 0 || self.into_bar != 0 {
            (0, false)
        } else if tick >= end {
            (i32::MAX, false)
        } else {
            (if tick == 0 { 0 } else { PRIME - tick }, false)
        }
    }
}

impl Fifo {
    /// `results` are the vertical filter's. `begin` is the edge on which the reader starts a line.
    #[inline(always)]
    pub(super) fn run(
        &mut self,
        isa: Isa,
        span: &Span,
        settings: &Settings,
        results: [&Trace; 2],
        runs: &[Run],
        begin: Option<usize>,
    ) {
        let (len, results) = (span.len, [results[0].ago(0), results[1].ago(0)]);
        let (first, restart) = (self.state.tick(), begin.map_or(len, |edge| edge + 1));
        let stop = ((MAX - first) as usize).min(restart);
        self.tick.begin(len);
        self.tick.set(0..stop, cycling(first as i16));
        self.tick.set(stop..restart, |_| MAX as i16);
        self.tick.set(restart..len, cycling(0));
        self.moving = 0..0;
        self.out[0].begin(len);
        self.out[1].begin(len);

        let (mut edge, mut runs) = (0, runs);
        while edge < len {
            let writer = next_writer(&mut runs, edge, len);
            let slot = writer.filter(|run| run.edge == edge as isize).map(|run| run.job.base + run.index as i32);
            self.step(edge, settings, slot, results, begin == Some(edge));
            if span.row == 0 {
                (self.state.write, self.state.read, self.state.next) = (0, 0, 0);
            }
            edge += 1;
            let end = begin.filter(|&begin| begin >= edge).unwrap_or(len);
            edge += self.stream(isa, edge..end, settings, next_writer(&mut runs, edge, len), results, span.row == 0);
        }
    }

    /// One edge, which writes if there is a `slot`.
    #[inline(always)]
    fn step(&mut self, edge: usize, settings: &Settings, slot: Option<i32>, results: [&Lanes; 2], begin: bool) {
        let (read, before, state) = (self.state.read, self.state.out, &mut self.state);
        state.read_step(settings, begin, [0, 1].map(|part| self.memory[part][read as usize % WORDS]));
        if state.out != before {
            self.moving = hull(self.moving.clone(), edge..edge + 1);
        }
        for (part, results) in results.iter().enumerate() {
            self.out[part].after_mut()[edge] = state.out[part];
            if let Some(slot) = slot {
                self.memory[part][slot as usize % WORDS] = results[edge];
            }
        }
        if let Some(slot) = slot {
            state.over |= (SIZE..2 * SIZE).contains(&((slot - read) & POINTER_MASK));
            state.write = (slot + 1) & POINTER_MASK;
        }
    }

    /// Runs as many of `edges` as are plain, and returns how many. In those the writer can go first.
    #[inline(always)]
    fn stream(
        &mut self,
        isa: Isa,
        edges: Range<usize>,
        settings: &Settings,
        writer: Option<Run>,
        results: [&Lanes; 2],
        flushed: bool,
    ) -> usize {
        let (state, first) = (&mut self.state, edges.start);
        let (steady, reading) = state.read_steady(settings);
        let level = (state.write - state.read) & POINTER_MASK;
        let mut most = steady.min(edges.len() as i32);
        let writing = writer.filter(|run| {
            run.edge < first as isize + run.stride
                && (run.job.base + run.index as i32) & POINTER_MASK == state.write
                && (level >= 2 || !reading)
        });
        most = most.min(match (writing, writer) {
            (Some(run), _) => ((run.pixels - 1) * run.stride + 1).min((SIZE - level) as isize) as i32,
            (None, Some(run)) => (run.edge - first as isize) as i32,
            (None, None) => most,
        });
        if reading {
            // Neither pointer wraps the memory, and the reader finds each word written.
            let words = if writing.is_some() { SIZE } else { level * i32::from(level <= SIZE) };
            most = most.min(2 * words.min(SIZE - state.read % SIZE)) & !1;
        }
        if writing.is_some() {
            most = most.min(SIZE - state.write % SIZE) & !i32::from(reading);
        }
        if most <= 0 || flushed && (reading || writing.is_some()) {
            return 0;
        }

        let len = most as usize;
        if let Some(run) = writing.and_then(|run| run.seen(0, first..first + len)) {
            for (memory, results) in self.memory.iter_mut().zip(results) {
                let words = &mut memory[state.write as usize % WORDS..][..run.pixels as usize];
                let results = &results[run.edge as usize..];
                if run.stride == 1 {
                    words.copy_from_slice(&results[..words.len()]);
                } else {
                    words.iter_mut().enumerate().for_each(|(i, word)| *word = results[2 * i]);
                }
            }
            state.write = (state.write + run.pixels as i32) & POINTER_MASK;
        }
        for part in 0..2 {
            let words = &self.memory[part][state.read as usize % WORDS..];
            if reading && settings.en_out {
                let pairs = self.out[part].after_mut()[first..first + len].as_chunks_mut::<2>().0;
                pairs[0] = [state.data[part]; 2];
                words::double(isa, words, &mut pairs[1..]);
                self.moving = hull(self.moving.clone(), first..first + len);
            } else {
                let held = state.out[part];
                self.out[part].set(first..first + len, |_| held);
            }
            if reading {
                (state.data[part], state.out[part]) = (words[len / 2 - 1], self.out[part].after()[first + len - 1]);
            }
        }
        state.read = (state.read + if reading { most / 2 } else { 0 }) & POINTER_MASK;
        state.left = (state.left - most).max(0);
        len
    }
}

/// The pixels to be written from `edge` on, up to the next break. Drops the runs that are over.
#[inline(always)]
fn next_writer(runs: &mut &[Run], edge: usize, len: usize) -> Option<Run> {
    loop {
        let (run, later) = runs.split_first()?;
        if let Some(part) = run.seen(DEEPEST, edge..len).filter(|run| run.job.keep) {
            return Some(part);
        }
        *runs = later;
    }
}
