//! The graphics controller's timing: it makes its own raster, or follows the chip's sync and BLANK* pins.

use std::ops::Range;

use super::pins::{BLANK, BLANK_OE, BLANK_OUT, HSYNC, HSYNC_OUT, SYNC_OE, VSYNC, VSYNC_OUT};
use super::rows::{RowId, Rows};
use super::settings::{Blanking, InputSettings, OutMode, Settings};
use crate::blocks::trace::edges_in;
use crate::description::{Feed, Modeline};
use crate::simd::Isa;

/// The raster that the controller is set to. Horizontal figures are in clocks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Timing {
    /// The chip's registers, with whatever a mode line replaces.
    pub(super) input: InputSettings,
    /// Lines in a frame, which has two fields if the input is interlaced.
    pub(super) lines: i32,
    /// What BLANK* is for.
    blanking: Blanking,
    /// Clocks in a character.
    character: i32,
    /// Frames that show one picture.
    repeats: i64,
}

/// A row whose first pixel is sampled `at` steps from now.
#[derive(Clone, Copy, Debug)]
struct Row {
    at: i32,
    id: RowId,
}

/// Where the controller is. Counts are those of the next step.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Beam {
    /// Steps since HSYNC* was first sampled active.
    clock: i32,
    /// The line of its own raster.
    line: i32,
    /// Steps since the chip's VSYNC* was first sampled active, if it has been.
    since_vsync: Option<i64>,
    /// Frames that have begun since the capture's first, once there is a capture.
    frame: Option<i64>,
    /// The last two rows to be planned, older first.
    rows: [Option<Row>; 2],
}

impl Timing {
    pub(super) fn new(settings: &Settings, modeline: Option<Modeline>, character: i32) -> Self {
        let (mut input, vga) = (settings.input, settings.out_mode == OutMode::Vga);
        input.woven &= !vga;
        let mut lines = if input.woven { settings.shape.lines.count() } else { input.v_lines };
        if let Some(Modeline { horizontal, vertical, .. }) = modeline.filter(|_| input.slave) {
            let ([width, start, end, total], step) = (horizontal.map(|count| count as i32), input.pixel);
            (input.h_clki, input.h_fract, input.h_active) = (total, 0, step * width);
            (input.hsync_width, input.h_blank) = (step * (end - start), step * (total - start));
            // X11 counts the lines of both fields.
            let ([height, start, end, total], step) = (vertical.map(|count| count as i32), 1 + i32::from(input.woven));
            (input.v_active, input.vsync_lines, input.v_blank) =
                (height / step, (end - start) / step, (total - start) / step);
            (lines, input.v_blank_delay) = (total, input.woven);
        }
        if input.slave {
            // Datasheet 1.3.14: each level lasts at least two clocks.
            (input.h_clki, input.vsync_lines) = (input.h_clki.max(4), input.vsync_lines.max(1));
            input.hsync_width = input.hsync_width.clamp(2, input.pixel * input.h_clki - 2);
        }
        let blanking = if vga { Blanking::Pin } else { input.blanking };
        let repeats = if vga || input.woven { 1 } else { 2 };
        Self { input, lines: lines.max(2), blanking, character: character * input.pixel, repeats }
    }

    /// The picture's width and height.
    pub(super) fn size(&self) -> [i32; 2] {
        [self.input.h_active / self.input.pixel, self.input.v_active << i32::from(self.input.woven)]
    }

    /// 256 times the clocks in a mean line.
    pub(super) fn fine_length(&self) -> i64 {
        i64::from(self.input.pixel * (256 * self.input.h_clki + self.input.h_fract)).max(256)
    }

    fn length(&self, line: i32) -> i32 {
        let extra = |lines: i32| (lines * self.input.h_fract) >> 8;
        self.input.pixel * (self.input.h_clki + extra(line + 1) - extra(line))
    }

    pub(super) fn frame_clocks(&self) -> i64 {
        (self.fine_length() * i64::from(self.lines)) >> 8
    }

    /// Clocks from HSYNC* to the first pixel.
    fn delay(&self) -> i32 {
        let offset = if self.input.slave { 0 } else { self.input.hsync_offset };
        let delay = (self.input.h_blank - offset).rem_euclid((self.fine_length() >> 8) as i32);
        let unit = if self.blanking == Blanking::Characters { self.character } else { 1 };
        (delay + unit - 1) / unit * unit
    }

    /// The row that a line of the frame carries. `frame` tells the fields of a non-interlaced input apart.
    fn row(&self, line: i32, frame: i64) -> Option<i32> {
        let lower = self.input.woven && line > self.lines / 2;
        let lit = self.input.lit_lines(if self.input.woven { lower } else { frame & 1 != 0 });
        let line = line - if lower { self.lines / 2 } else { 0 };
        let row = ((line - lit.start) << i32::from(self.input.woven)) + i32::from(lower);
        (lit.contains(&line) && self.input.h_active > 0).then_some(row)
    }

    /// The clocks of a line of its own raster during which VSYNC* is active.
    fn vsync(&self, line: i32) -> Range<i32> {
        let (length, lines) = (self.length(line), self.input.vsync_lines.min(self.lines - 1));
        let into_second = line - self.lines / 2;
        if self.input.woven && (0..=lines).contains(&into_second) {
            length / 2 - into_second * length..length / 2 + (lines - into_second) * length
        } else {
            0..if line < lines { length } else { 0 }
        }
    }

    /// The chip's outputs that the controller follows.
    pub(super) fn watched(&self) -> u64 {
        match self.blanking {
            _ if self.input.slave => 0,
            Blanking::Registers => VSYNC_OUT.mask() | BLANK_OUT.mask(),
            _ => VSYNC_OUT.mask() | HSYNC_OUT.mask(),
        }
    }
}

impl Beam {
    /// Jumps to a few clocks before the line on which VSYNC* next matters: for interlaced input, in a second field.
    pub(super) fn jump(&mut self, timing: &Timing) {
        let line = if timing.input.woven { timing.lines / 2 - 1 } else { timing.lines - 1 };
        *self = Self { line, clock: (timing.length(line) - 4).max(0), ..Self::default() };
    }

    /// The capture begins a few lines before a frame does, or just after.
    pub(super) fn begin_capture(&mut self, timing: &Timing) {
        let late = match self.since_vsync {
            Some(steps) if !timing.input.slave => 2 * steps > timing.frame_clocks(),
            _ => 2 * self.line > timing.lines,
        };
        self.frame = Some(-i64::from(late));
    }

    /// The picture of the capture that is being shown.
    pub(super) fn picture(&self, timing: &Timing) -> Option<u64> {
        self.frame.map(|frame| (frame.max(0) / timing.repeats) as u64)
    }

    fn plan(&mut self, timing: &Timing, at: i32, line: i32, parity: i64) {
        if let Some(row) = timing.row(line, parity) {
            let id = RowId { picture: self.picture(timing).unwrap_or(0), row };
            self.rows = [self.rows[1], Some(Row { at, id })];
        }
    }

    /// The steps left in the line of its own raster.
    fn left(&self, timing: &Timing) -> usize {
        if timing.input.slave { (timing.length(self.line) - self.clock).max(1) as usize } else { usize::MAX }
    }

    pub(super) fn advance(&mut self, timing: &Timing, mut steps: usize) {
        self.since_vsync = self.since_vsync.map(|since| since + steps as i64);
        while steps > 0 {
            let (left, now) = (self.left(timing), steps.min(self.left(timing)));
            steps -= now;
            self.clock = self.clock.saturating_add(now as i32);
            for row in self.rows.iter_mut().flatten() {
                row.at = row.at.saturating_sub(now as i32).max(i32::MIN / 2);
            }
            if now == left {
                (self.clock, self.line) = (0, if self.line + 1 < timing.lines { self.line + 1 } else { 0 });
                self.frame = self.frame.map(|frame| frame + i64::from(self.line == 0));
                self.plan(timing, timing.delay(), self.line, self.frame.unwrap_or(0));
            }
        }
    }

    /// Reacts to the chip's pins, which the latest step changed from `before` to `now`.
    pub(super) fn react(&mut self, timing: &Timing, before: u64, now: u64) {
        let input = &timing.input;
        let active_low = HSYNC_OUT.put((!input.hsynci).into()) | VSYNC_OUT.put((!input.vsynci).into());
        let driven = SYNC_OE.get(now) != 0 && (timing.blanking != Blanking::Registers || BLANK_OE.get(now) != 0);
        let leads = (now ^ before) & (now ^ active_low) & timing.watched() & if driven { u64::MAX } else { 0 };
        if VSYNC_OUT.get(leads) != 0 {
            (self.since_vsync, self.frame) = (Some(0), self.frame.map(|frame| frame + 1));
        }
        if HSYNC_OUT.get(leads) != 0 {
            self.clock = 0;
        }
        let Some(since) = self.since_vsync.filter(|_| leads & !VSYNC_OUT.mask() != 0) else { return };
        let at = if BLANK_OUT.get(leads) != 0 { 0 } else { timing.delay() };
        let (clocks, length) = (since + i64::from(at + input.vsync_offset - input.h_blank), timing.fine_length());
        let line = (256 * clocks + length / 2).div_euclid(length).rem_euclid(timing.lines.into());
        self.plan(timing, at, line as i32, self.frame.unwrap_or(0));
    }

    /// ORs the controller's pins into the coming steps.
    #[inline(always)]
    pub(super) fn fill(
        mut self,
        isa: Isa,
        timing: &Timing,
        rows: &mut Rows,
        feed: &mut dyn Feed,
        mut words: &mut [u64],
    ) {
        while !words.is_empty() {
            let (line, later) = words.split_at_mut(words.len().min(self.left(timing)));
            self.fill_syncs(timing, line);
            let clocks = timing.input.h_active;
            for Row { at, id } in self.rows.into_iter().flatten() {
                if !within(line, at - 1..at + clocks + 1).is_empty() && id.row < timing.size()[1] && clocks > 0 {
                    rows.fetch(isa, feed, &timing.input, timing.size(), id);
                    rows.merge(isa, &timing.input, (1 - at).max(0) as usize, within(line, at - 1..at + clocks + 1));
                }
                if timing.blanking == Blanking::Pin {
                    within(line, at..at + clocks).iter_mut().for_each(|word| *word |= BLANK.mask());
                }
            }
            self.advance(timing, line.len());
            words = later;
        }
    }

    /// The words arrive with both syncs inactive.
    #[inline(always)]
    fn fill_syncs(&self, timing: &Timing, words: &mut [u64]) {
        if timing.input.slave {
            for (pin, clocks) in [(HSYNC, 0..timing.input.hsync_width), (VSYNC, timing.vsync(self.line))] {
                let steps = clocks.start - self.clock..clocks.end - self.clock;
                within(words, steps).iter_mut().for_each(|word| *word ^= pin.mask());
            }
        }
        if timing.blanking == Blanking::Characters {
            for (word, into) in
                words.iter_mut().zip((0..timing.character).cycle().skip((self.clock % timing.character) as usize))
            {
                *word |= BLANK.put((into < timing.character / 2).into());
            }
        }
    }
}

/// Those of `words` whose index is in `steps`.
#[inline(always)]
fn within(words: &mut [u64], steps: Range<i32>) -> &mut [u64] {
    let edges = edges_in(steps, 0, words.len());
    &mut words[edges]
}
