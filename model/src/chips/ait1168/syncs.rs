//! The VGA syncs: their polarity, their loss, and the counts of clocks and lines. RTL: `u_syncs`.

use super::format::WORDS;

/// Clocks for which HSYNC has been active, less one, when a line starts. Chosen: the line store's pipeline has emptied.
const LINE_STARTS: i16 = 18;
/// Chosen: a level of HSYNC that lasts this long is not the pulse; it is just under half of the shortest line.
const HS_RESTS: i16 = 383;
/// Chosen: over three lines.
const HS_LOST: i16 = 4095;
/// Lines for which VSYNC is at rest before a frame. Chosen: over twice the longest command.
const VS_RESTS: u8 = 31;
/// In 1024s of clocks. Chosen: 1.4 of the longest frame.
const VS_LOST: i16 = 1023;
/// The line number when it is not known.
pub(super) const NO_LINE: i16 = 2047;

/// What the syncs mark on one edge.
#[derive(Clone, Copy, Debug)]
pub(super) struct Marks {
    pub(super) line_start: bool,
    pub(super) frame_start: bool,
    /// The width in lines of a VSYNC pulse that ends.
    pub(super) pulse: Option<u8>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Syncs {
    /// Clocks since HSYNC moved, and lines since VSYNC did.
    run: i16,
    held: u8,
    /// 1024s of clocks since VSYNC moved.
    quiet: i16,
    pub(super) hs_lost: bool,
    pub(super) hs_idle: bool,
    pub(super) vs_idle: bool,
    /// VSYNC at the start of this line.
    vs: bool,
    pub(super) x: i16,
    pub(super) y: i16,
    /// The lines in the last frame.
    pub(super) count: i16,
    /// Whether the line store has been cleared since reset.
    pub(super) cleared: bool,
}

impl Syncs {
    pub(super) const RESET: Self = Self {
        run: 0,
        held: 0,
        quiet: 0,
        hs_lost: false,
        hs_idle: true,
        vs_idle: true,
        vs: true,
        x: 0,
        y: NO_LINE,
        count: 0,
        cleared: false,
    };

    #[inline(always)]
    pub(super) fn vs_lost(&self) -> bool {
        self.quiet == VS_LOST
    }

    #[inline(always)]
    pub(super) fn losses(&self) -> (bool, bool) {
        (self.hs_lost, self.vs_lost())
    }

    /// One edge. Each sync comes as its level now and a clock earlier. `tick` is true once in 1024 clocks.
    #[inline(always)]
    pub(super) fn step(&mut self, hs: [bool; 2], vs: [bool; 2], tick: bool) -> Marks {
        let old = *self;
        let line_start = old.run == LINE_STARTS && hs[1] != old.hs_idle && old.cleared;
        let moved = line_start && vs[0] != old.vs;
        let frame_start = moved && old.held == VS_RESTS;

        self.run = if hs[0] == hs[1] { (old.run + 1).min(HS_LOST) } else { 0 };
        self.hs_lost = self.run == HS_LOST;
        self.quiet = if vs[0] == vs[1] { (old.quiet + i16::from(tick)).min(VS_LOST) } else { 0 };
        if old.run == HS_RESTS {
            self.hs_idle = hs[1];
        }
        if old.held == VS_RESTS {
            self.vs_idle = old.vs;
        }
        self.x = (old.x + 1) % WORDS;
        self.cleared |= self.x == 0;
        if line_start {
            (self.x, self.y, self.vs) = (0, (old.y + 1).min(NO_LINE), vs[0]);
            self.held = if moved { 1 } else { (old.held + 1).min(VS_RESTS) };
        }
        if frame_start {
            (self.y, self.count) = (0, old.y + 1);
        }
        if old.hs_lost {
            self.y = NO_LINE;
        }
        Marks { line_start, frame_start, pulse: (moved && !frame_start).then_some(old.held) }
    }

    /// The edges before a counter next sets something off, while HSYNC stays at `hs`.
    #[inline(always)]
    pub(super) fn calm(&self, hs: bool) -> i16 {
        // At its idle level, HSYNC starts no line and teaches nothing.
        let marks = if hs == self.hs_idle { [HS_LOST - 1; 3] } else { [LINE_STARTS, HS_RESTS, HS_LOST - 1] };
        let run = marks.into_iter().find(|&mark| mark >= self.run);
        run.map_or(WORDS, |mark| mark - self.run).min(WORDS - 1 - self.x)
    }

    /// Edges on which the counters only count.
    #[inline(always)]
    pub(super) fn count(&mut self, edges: i16) {
        self.run = (self.run + edges).min(HS_LOST);
        self.x += edges;
    }
}
