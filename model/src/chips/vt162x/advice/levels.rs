//! The levels that the registers give on each kind of output.

use super::Case;
use crate::chips::vt162x::filters::gain;
use crate::chips::vt162x::registers::*;
use crate::chips::vt162x::settings::{Levels, Route};
use crate::description::{Amount, Bars, Primaries, Review};

impl Case {
    pub(super) fn has_subcarrier(&self) -> bool {
        !self.settings.progressive() && self.routes().any(|route| matches!(route, Route::Cvbs | Route::C))
    }

    fn millivolts(&self, codes: impl Into<Amount>) -> Amount {
        codes.into() * self.top.nanovolts_per_code / 1_000_000
    }

    /// What `steps` of the input come to, after gains in 128ths.
    fn scaled(&self, steps: impl Into<Amount>, gains: &[i32]) -> Amount {
        self.millivolts(gains.iter().fold(steps.into(), |level, &gain| level * gain / 128))
    }

    pub(super) fn levels(&self, review: &mut Review) {
        let (settings, causes) = (&self.settings, self.causes);
        let Levels { blank, black, burst, ky, ku, kv, rgb, matching, gains, .. } = settings.levels;
        let (luma, chroma) = (gain(&settings.luma_taps), gain(&settings.chroma_taps));
        review.fact("filters", format!("their taps sum to {luma}/128 for luma and {chroma}/128 for chroma"));
        review.chosen_levels = true;
        review.predict("sync_level", -self.millivolts(blank), 2.into(), &[BLANK]);
        if self.file.is_set(&CB_ENABLE) {
            review.fact("test_pattern", "the chip's own 75% bars replace the picture");
        }
        // Five bits make 189 of 191.
        let coarse = matches!(self.source.chip.format, 0 | 3 | 7 | 8) && !settings.bars;
        let (level, black) = (Amount::ratio(if coarse { 189 } else { 191 }, 255), self.millivolts(black));
        // The steps of Cb in a B-Y of 1, and of Cr in an R-Y of 1. The matrix from RGB loses a 256th.
        let converted = i32::from(!self.source.chip.is_ycbcr() && !settings.bars);
        let [cb, cr] = [1772, 1402].map(|span| Amount::ratio(224_000, span) * (256 - converted) / 256);

        // The DAC holds each code for a clock.
        let loss = (self.cycles()[0] / (2 * settings.half)).sinc();
        if self.has_subcarrier() {
            let axes = Amount::ratio(if settings.ntsc { 1000 } else { 1414 }, 1000);
            review.predict("burst_pp", self.millivolts(burst) * axes * loss / 16, 4.into(), causes.burst_amplitude);
            let [y, u, v] = settings.delays;
            review.predict("luma_chroma_delay", self.micros(u + v - 2 * y) * 500, 15.into(), causes.delays);
        }
        if !settings.progressive() && self.routes().any(|route| matches!(route, Route::Cvbs | Route::Y)) {
            // A slip puts the lines of a pair on either side of the TV's subcarrier, which leaves cos(pi x slip).
            // The sine table's peak is 511.
            let slip = self.cycles()[0] - self.cycles()[1];
            let left = (slip * 2).sinc() / slip.sinc() * loss * 511 / 512;
            let gains = [self.scaled(cb, &[chroma, ku]) * left, self.scaled(cr, &[chroma, kv]) * left];
            let (white, chroma) = (black + self.scaled(219, &[luma, ky]), self.has_subcarrier().then_some(gains));
            review.bars = Some(Bars { black, white, chroma, level, fields: [&[BLACK], causes.white, causes.chroma] });
        }
        if (0..3).any(|index| self.routes().all(|route| route != Route::Component(index))) {
            return;
        }
        let fields = causes.components;
        if rgb {
            let spans = gains.map(|gain| self.scaled(219, &[luma, gain]));
            let saturation = Amount::ratio(chroma * matching, 128 * luma);
            review.primaries = Some(Primaries { spans, saturation, level, fields });
        } else {
            // U is 0.872 of Pb, and V is 1.230 of Pr.
            let difference =
                |steps: Amount, weight, gain| self.scaled(steps * weight / 1000, &[chroma, matching, gain]);
            let chroma = Some([difference(cb, 872, gains[2]), difference(cr, 1230, gains[0])]);
            let white = black + self.scaled(219, &[luma, gains[1]]);
            review.component = Some(Bars { black, white, chroma, level, fields: [&[BLACK], fields, fields] });
        }
    }
}
