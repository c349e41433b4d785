//! Luma: interpolation, blanking, gain, pedestal, data services and sync. RTL: `u_luma`.

use super::input::{BLACK, MIDDLE};
use super::settings::Settings;
use super::span::Span;
use crate::blocks::edge::Envelopes;
use crate::blocks::filter::between;
use crate::blocks::fixed::multiply;
use crate::blocks::trace::{Trace, cycling, select};
use crate::description::Standard;

/// DAC codes (datasheet, "DC characteristics DACs").
const BLANKING: i16 = 120;
const PEDESTAL: i16 = 21;
/// 50 IRE (datasheet, table 5).
const CAPTION_HIGH: i16 = 143;
/// The interpolator's centre tap, which lines luma up with chroma.
const CENTRE: usize = 18;

#[derive(Clone, Debug)]
pub(super) struct Luma {
    /// In eighths of an input step above black, before and after blanking.
    pub(super) filtered: Trace,
    pub(super) gated: Trace,
    /// From here on, in sixteenths of a DAC code.
    scaled: Trace,
    /// The data services less the sync pulse: two registers in the RTL.
    inserted: Trace,
    pub(super) level: Trace,
}

impl Default for Luma {
    /// `filtered` has no reset, and takes what the empty filter gives.
    fn default() -> Self {
        let (gated, scaled, inserted, level) = Default::default();
        Self { filtered: Trace::reset_to(8 * (MIDDLE - BLACK)), gated, scaled, inserted, level }
    }
}

impl Luma {
    /// Interpolates, blanks and scales the picture.
    #[inline(always)]
    pub(super) fn run_picture(&mut self, span: &Span, settings: &Settings, sample: &Trace, picture: &Trace) {
        let (h, on, between) = (cycling(span.h as i16), sample.ago(CENTRE), between(sample, CENTRE));
        self.filtered.drive(
            span.len,
            #[inline(always)]
            |i| 8 * (MIDDLE - BLACK) + select(h(i) & 1 == 0, 8 * on[i], between(i)),
        );
        self.gated.drive(span.len, |i| multiply::<7, 3>(self.filtered.ago(0)[i], picture.ago(0)[i]));

        let format = settings.format;
        let setup = format.standard == Standard::NtscM && format.is_full(span.line.number);
        let (pedestal, gain) = (if setup { PEDESTAL } else { 0 }, format.gains[0]);
        let gated = self.gated.ago(settings.ycdelay.into());
        self.scaled.drive(span.len, |i| multiply::<7, 3>(gated[i], gain) + ((pedestal * picture.ago(1)[i]) >> 3));
    }

    /// Adds everything else. `data` is the caption's level and teletext's.
    #[inline(always)]
    pub(super) fn run_sum(
        &mut self,
        len: usize,
        settings: &Settings,
        envelopes: &Envelopes,
        data: [&Trace; 2],
        noise: &Trace,
    ) {
        let depth = if settings.syncdis { 0 } else { settings.format.depth };
        let (caption, teletext, sync) = (data[0].ago(0), data[1].ago(0), envelopes.sync.level.ago(0));
        self.inserted.drive(len, |i| ((CAPTION_HIGH * caption[i]) >> 3) + 16 * teletext[i] - ((depth * sync[i]) >> 3));

        let (scaled, inserted, noise, dither) =
            (self.scaled.ago(2), self.inserted.ago(0), noise.ago(0), settings.dithen);
        self.level.drive(len, |i| 16 * BLANKING + scaled[i] + inserted[i] + select(dither, noise[i], 8));
    }
}
