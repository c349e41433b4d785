//! Three line delays, the flicker filter and vertical scaler, and the two banks that feed the TV lines. RTL: `u_store`.

use super::format::WORDS;
use super::input::{chroma_of, luma_of, pixel};
use super::span::Span;
use crate::blocks::line_stores::{COLUMNS, LineStores};
use crate::blocks::settling::Settling;
use crate::blocks::trace::{Busy, Lanes, Trace};

/// Chosen: the weights of three lines in quarters, newest first, for each setting of the flicker filter.
const FILTERS: [[i16; 3]; 4] = [[1, 2, 1], [0, 2, 2], [0, 4, 0], [0, 4, 0]];

const _: () = assert!(WORDS as usize == COLUMNS);

type Line = [i16; WORDS as usize];

/// Luma or chroma of the two filtered lines between which the scaler mixes.
#[derive(Clone, Debug, Default)]
struct Filtered {
    new: Trace,
    old: Trace,
}

impl Filtered {
    /// `lines` holds four lines, newest first.
    #[inline(always)]
    fn run(&mut self, span: &Span, busy: Busy, lines: [&Lanes; 4], part: impl Fn(i16) -> i16) {
        if !span.view.turn.writing {
            self.new.drive_busy(busy, |_| 0);
            return self.old.drive_busy(busy, |_| 0);
        }
        let ([p, q, r], [s, a, b, c]) = (FILTERS[usize::from(span.view.settings.filter)], lines);
        self.new.drive(span.len, |i| p * part(s[i]) + q * part(a[i]) + r * part(b[i]));
        self.old.drive(span.len, |i| p * part(a[i]) + q * part(b[i]) + r * part(c[i]));
    }

    #[inline(always)]
    fn mix(&self, fraction: i16, i: usize) -> i16 {
        let (new, old) = (self.new.ago(0)[i], self.old.ago(0)[i]);
        (16 * old + fraction * (new - old) + 32) >> 6
    }
}

/// The memories start black, which is how the RTL's are left once it has cleared them.
#[derive(Clone, Debug)]
pub(super) struct Store {
    delays: LineStores<3>,
    /// The delays' read registers.
    read: [i16; 3],
    luma: Filtered,
    chroma: Filtered,
    pub(super) mixed: Trace,
    /// The filter and the scaler rest while no bank is written.
    writing: Settling<2>,
    pub(super) banks: [Line; 2],
}

impl Default for Store {
    fn default() -> Self {
        const BLACK: Line = [0; WORDS as usize];
        Self {
            delays: LineStores::default(),
            read: [0; 3],
            luma: Filtered::default(),
            chroma: Filtered::default(),
            mixed: Trace::default(),
            writing: Settling::default(),
            banks: [BLACK; 2],
        }
    }
}

impl Store {
    #[inline(always)]
    pub(super) fn run(&mut self, span: &Span, pixels: &Trace) {
        let (len, x, turn) = (span.len, span.view.x as usize, span.view.turn);
        // Each edge reads the word that the next one replaces, so the first may see a word from before `x` jumped.
        self.delays.seek(x);
        self.delays.set_column(self.read);
        let [a, b, c] = self.delays.lines();
        let lines = [pixels.ago(0), a, b, c];
        let busy = self.writing.run(len, 0..if turn.writing { len } else { 0 });
        self.luma.run(span, busy, lines, luma_of);
        self.chroma.run(span, busy, lines, chroma_of);
        self.mixed.drive_busy(
            busy,
            #[inline(always)]
            |i| pixel(self.luma.mix(turn.fraction, i), self.chroma.mix(turn.fraction, i)),
        );
        if span.view.cleared {
            self.delays.shift_in(&pixels.ago(0)[..len]);
            self.delays.seek((x + len) % COLUMNS);
            self.read = self.delays.column(0);
        }
        if turn.writing {
            self.banks[usize::from(!turn.front)][x..x + len].copy_from_slice(&self.mixed.ago(0)[..len]);
        }
    }
}
