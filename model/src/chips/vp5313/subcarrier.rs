//! The subcarrier's phase: free-running with resets, or steered by genlock. RTL: `u_subcarrier`.

use super::genlock::Genlock;
use super::settings::{PHASE_BITS, Settings};
use super::span::Span;
use crate::blocks::field_structure::is_inverted;
use crate::blocks::oscillator::{ANGLE_MASK, Oscillator};
use crate::blocks::trace::Trace;

#[derive(Clone, Debug, Default)]
pub(super) struct Subcarrier {
    pub(super) oscillator: Oscillator<PHASE_BITS>,
    pub(super) genlock: Genlock,
    pub(super) angle: Trace,
    /// The phase's step during the span, in 2^-32 of a turn.
    pub(super) step: u32,
}

impl Subcarrier {
    #[inline(always)]
    pub(super) fn run(&mut self, span: &Span, settings: &Settings, pins: &Trace, noise: &Trace) {
        let format = settings.format;
        let increment = settings.fr + if settings.genlken { self.genlock.trim } else { 0 };
        let (angles, offset) = (self.oscillator.angles(increment), format.offset + 4 * settings.sch);
        self.angle.drive(span.len, |i| (angles(i) + offset) & ANGLE_MASK);
        self.oscillator.add(increment, span.len);
        self.step = self.oscillator.step(increment);

        if settings.genlken {
            let (angle, lead) = (self.angle.after(), format.lead - offset);
            self.genlock.compare(span, settings, |i| angle[i] + lead, pins, noise);
        } else {
            self.genlock.idle(span.len);
        }

        let Some(line) = span.next_line else { return };
        let new_sequence = line.number == 1 && line.frame % format.frames() == 0;
        if settings.genlken {
            self.oscillator.add(self.genlock.end_line(settings), 1);
        } else if new_sequence {
            self.oscillator.load(0);
        } else if !format.is_ntsc() {
            self.oscillator.add(settings.sc, 2);
        } else if !settings.ncorstd {
            self.oscillator.load(u32::from(is_inverted(line.frame, line.number)) << (PHASE_BITS - 1));
        }
    }
}
