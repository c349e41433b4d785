//! The input raster: its counters, the sync pins either way, and where each line's pixels start. RTL: `u_input`.
//!
//! An edge on which anything happens is worked out in full. On the others only `x` moves, and they are skipped.

use super::control::Control;
use super::pins::{BLANK, BLANK_OUT, FIELD_OUT, HSYNC, HSYNC_OUT, VSYNC, VSYNC_OUT};
use super::scaler::Scaler;
use super::settings::{Blanking, InputSettings, Settings};
use super::window::Window;
use crate::blocks::trace::Trace;
use crate::blocks::words::Field;
use crate::description::Pin;

/// Bits of `Input::levels`: the syncs are active; BLANK* is high.
const HS: i16 = 1;
const VS: i16 = 1 << (VSYNC.lsb - HSYNC.lsb);
pub(super) const OPEN: i16 = 1 << (BLANK.lsb - HSYNC.lsb);
/// Bits of `Input::pins`: the four timing outputs from HSYNC* up, and above them VGA's composite sync.
pub(super) const TIMING_PINS: i16 = 15;
pub(super) const TIP: i16 = 16;
/// The raster follows the input at this count. Chosen: it gives the FIFO a head start even with CCIR601 timing.
pub(super) const LOCK_AT: i32 = 95;
/// Clocks by which `x` is later against the pins in slave mode than in master mode.
const SLAVE_LAG: i32 = 3;
const X_MASK: i32 = 4095;

/// Where the raster is to jump to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Cue {
    Reset,
    /// The start of a field.
    Frame,
    /// The first whole line of a second field.
    Late,
}

/// The counters and their companions.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Counters {
    pub(super) x: i32,
    pub(super) y: i32,
    pub(super) field: i32,
    fraction: i32,
    /// Whether VSYNC* has come since the line began.
    pending: bool,
    cue: Option<Cue>,
    /// The low bit of `field`, and whether `x` was at H_BLANKI, on the last two and three edges; newest lowest.
    fields: u8,
    hits: u8,
    due: bool,
    place: i32,
    /// The last `x` of the previous line, and the width of its HSYNC*.
    pub(super) period: i32,
    width: i32,
    was_gap: bool,
    /// The lines of the previous frame. Only `Model::position` needs this; the RTL has no such register.
    pub(super) frame_lines: i32,
}

const fn bit(pin: Pin, high: bool) -> i16 {
    (high as i16) << (pin.lsb - HSYNC_OUT.lsb)
}

impl Counters {
    #[inline(always)]
    fn length(&self, settings: &InputSettings) -> i32 {
        settings.pixel * (settings.h_clki + ((self.fraction + settings.h_fract) >> 8))
    }

    #[inline(always)]
    fn is_lit(&self, settings: &InputSettings) -> bool {
        settings.lit_lines(self.field & 1 != 0).contains(&self.y)
    }

    /// The count at which BLANK* rises as an output.
    #[inline(always)]
    fn opening(settings: &InputSettings) -> i32 {
        settings.h_blank - if settings.slave { SLAVE_LAG } else { 0 }
    }

    /// What the output registers take. `level` is `levels@2`.
    #[inline(always)]
    fn pins(&self, settings: &InputSettings, level: i16) -> i16 {
        let (x, length) = (self.x, self.length(settings));
        let in_hsync = |turns: i32| (0..settings.hsync_width).contains(&(x - settings.hsync_offset + turns * length));
        let line = self.y - i32::from(x < settings.vsync_offset) + i32::from(x - length >= settings.vsync_offset);
        let in_vsync = |line: i32| (0..settings.vsync_lines).contains(&line);
        let tip = level & HS != 0 || level & VS != 0 && !self.was_gap;
        bit(HSYNC_OUT, (in_hsync(-1) | in_hsync(0) | in_hsync(1)) == settings.hsynci)
            | bit(VSYNC_OUT, (in_vsync(line) | in_vsync(line - settings.v_lines)) == settings.vsynci)
            | bit(BLANK_OUT, self.is_lit(settings) && (0..settings.h_active).contains(&(x - Self::opening(settings))))
            | bit(FIELD_OUT, (self.fields & 2 != 0) != settings.fieldi)
            | if tip { TIP } else { 0 }
    }

    /// How many of the coming edges only count and repeat the outputs, if the input pins stay at `level`.
    #[inline(always)]
    fn quiet(&self, settings: &InputSettings, level: i16) -> usize {
        let (x, length, opening) = (self.x, self.length(settings), Self::opening(settings));
        // FIELD moves two clocks into a line.
        if x <= 2 || self.hits != 0 {
            return 0;
        }
        let only = |condition: bool, count: i32| if condition { count } else { -1 };
        let (hsync, width, gap) = (settings.hsync_offset, settings.hsync_width, self.period - self.width + 1);
        #[rustfmt::skip]
        let events = [
            hsync - length, hsync - length + width, hsync, hsync + width, hsync + length, hsync + length + width,
            settings.vsync_offset, settings.vsync_offset + length, opening, opening + settings.h_active,
            settings.h_blank, only(settings.blanking == Blanking::Pin, self.place), only(self.cue.is_some(), LOCK_AT),
            only(!settings.slave, x.max(length - 1)), only(level & VS != 0, gap), only(level & VS != 0, gap + 1),
        ];
        // A count that has passed wraps to a large distance.
        events.into_iter().fold((X_MASK - x) as u32, |least, event| least.min((event - x) as u32)) as usize
    }

    #[inline(always)]
    fn skip(&mut self, edges: usize) {
        self.x += edges as i32;
        if edges > 0 {
            self.was_gap = self.x - 1 + self.width > self.period;
        }
    }

    /// One edge of the logic that finds the first pixel. If this edge starts a line: whether that is picture.
    #[inline(always)]
    fn find_start(&mut self, settings: &InputSettings, rise: bool) -> Option<bool> {
        let hit = self.x == settings.h_blank;
        let mark = if settings.slave { hit } else { self.hits >> (SLAVE_LAG - 1) != 0 };
        let due = std::mem::take(&mut self.due) || mark;
        self.hits = (self.hits << 1 | u8::from(hit)) & 7;
        match settings.blanking {
            Blanking::Registers => mark.then(|| self.is_lit(settings)),
            Blanking::Characters => {
                self.due = due && !rise;
                (due && rise).then(|| self.is_lit(settings))
            }
            Blanking::Pin => {
                self.place = if rise { self.x } else { self.place };
                (self.x == self.place).then_some(rise)
            }
        }
    }

    /// One edge of the counters. `now` and `before` are `levels` and `levels@1`.
    #[inline(always)]
    fn count(
        &mut self,
        settings: &Settings,
        (restart, recall): (bool, Option<i32>),
        [now, before]: [i16; 2],
        scaler: &mut Scaler,
    ) {
        let input = &settings.input;
        let [leads, trails] = if input.slave { [now & !before, before & !now] } else { [0; 2] };
        let (h_lead, v_lead) = (leads & HS != 0, leads & VS != 0);
        let new_line =
            restart || recall.is_some() || if input.slave { h_lead } else { self.x + 1 >= self.length(input) };
        let last_line = if input.slave { v_lead || self.pending } else { self.y + 1 >= input.v_lines };

        self.was_gap = self.x + self.width > self.period;
        self.period = if h_lead { self.x } else { self.period };
        self.width = if trails & HS != 0 { (self.x + 1) & X_MASK } else { self.width };
        self.fields = (self.fields << 1 | (self.field & 1) as u8) & 3;
        self.pending = input.slave && !new_line && last_line;
        self.x = if new_line { 0 } else { (self.x + 1) & X_MASK };
        if !new_line {
            return;
        }
        if restart || recall.is_some() || last_line {
            self.begin_frame(input, restart, input.woven && !v_lead && !restart);
            self.field = recall.filter(|_| !restart).unwrap_or(self.field);
            scaler.begin_frame(settings, self.field & 1 != 0);
        } else {
            (self.y, self.fraction) = ((self.y + 1) & 1023, (self.fraction + input.h_fract) & 255);
        }
        scaler.begin_line(settings);
    }

    fn begin_frame(&mut self, settings: &InputSettings, restart: bool, late: bool) {
        (self.field, self.cue) = match (restart, settings.slave) {
            // Chosen: a slave's first VSYNC* starts the last field, so that a colour sequence soon begins.
            (true, slave) => (if slave { 6 } else { 0 }, Some(Cue::Reset)),
            _ if late => (self.field | 1, Some(Cue::Late)),
            _ if settings.woven => ((self.field + 2) & 6, Some(Cue::Frame)),
            (false, slave) => ((self.field + 1) & 7, if slave { Some(Cue::Frame) } else { self.cue }),
        };
        (self.frame_lines, self.y, self.fraction) = (self.y + 1, late.into(), 0);
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Input {
    pub(super) counters: Counters,
    pub(super) scaler: Scaler,
    pub(super) window: Window,
    pub(super) levels: Trace,
    pub(super) pins: Trace,
    /// The window's flags, a clock late.
    pub(super) flags: Trace,
}

impl Input {
    /// The timing outputs in reset.
    pub(super) const RESTING: u64 = HSYNC_OUT.mask() | VSYNC_OUT.mask();

    /// Starts a span of up to `len` edges, and gives the field of the input words that it latches.
    #[inline(always)]
    pub(super) fn field(&mut self, len: usize) -> Field<'_> {
        (self.levels.begin(len), HSYNC.lsb, (HS | VS | OPEN).count_ones() as u8)
    }

    /// Runs those edges, but stops after one that locks the raster or changes a `watch`ed pin from its level in
    /// `outputs`. With a `recall` from the raster there is only one. Gives the edges run, and the cue and field to lock to.
    #[inline(always)]
    pub(super) fn run(
        &mut self,
        len: usize,
        control: &Control,
        recall: Option<i32>,
        watch: u64,
        outputs: u64,
    ) -> (usize, Option<(Cue, i32)>) {
        let (settings, input) = (&control.settings, &control.settings.input);
        let active_low = i16::from(!input.hsynci) * HS + i16::from(!input.vsynci) * VS;
        // Whole vectors, so that the loop has no tail.
        self.levels.after_mut()[..len.next_multiple_of(64)].iter_mut().for_each(|level| *level ^= active_low);
        let [watch, outputs] = [watch, outputs].map(|word| (word >> HSYNC_OUT.lsb) as i16 & TIMING_PINS);
        let (pins, flags) = (&mut self.pins, &mut self.flags);
        pins.begin(len);
        flags.begin(len);
        let [now, before, oldest] = [self.levels.ago(0), self.levels.ago(1), self.levels.ago(2)];
        let counters = &mut self.counters;
        let recall = recall.filter(|_| !input.slave && counters.cue.is_none());
        self.window.begin_span();

        let (mut edge, mut steady_until, mut lock) = (0, 0, None);
        while edge < len {
            let (level, levels) = (oldest[edge], [now[edge], before[edge]]);
            let out = counters.pins(input, level);
            pins.after_mut()[edge] = out;
            edge += 1;
            if let Some(lit) =
                counters.find_start(input, levels[1] & !level & OPEN != 0).filter(|_| control.wiping == 0)
            {
                self.window.count_to(edge, input, flags);
                self.window.start(lit, self.scaler.job);
            }
            let locks = counters.x == LOCK_AT;
            lock = counters.cue.take_if(|_| locks).map(|cue| (cue, counters.field));
            counters.count(settings, (control.restart, recall), levels, &mut self.scaler);
            if lock.is_some() || (out ^ outputs) & watch != 0 {
                break;
            }
            if levels == [level; 2] {
                if steady_until < edge {
                    steady_until = edge + leading(&now[edge..len], level);
                }
                let quiet = counters.quiet(input, level).min(steady_until - edge);
                pins.set(edge..edge + quiet, |_| out);
                counters.skip(quiet);
                edge += quiet;
            }
        }
        self.window.count_to(edge, input, flags);
        for trace in [&mut self.levels, &mut self.pins, &mut self.flags] {
            trace.truncate(edge);
        }
        (edge, lock)
    }
}

/// How many of the first `values` equal `value`.
#[inline(always)]
fn leading(values: &[i16], value: i16) -> usize {
    let mut same = 0;
    for block in values.as_chunks::<32>().0 {
        if block.iter().fold(0, |moved, other| moved | other ^ value) != 0 {
            break;
        }
        same += block.len();
    }
    same + values[same..].iter().take_while(|&&other| other == value).count()
}
