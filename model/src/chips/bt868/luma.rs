//! Luma: low-pass, interpolation, blanking, gain, pedestal, captions and sync. RTL: `u_luma`.

use super::settings::Settings;
use crate::blocks::edge::Envelopes;
use crate::blocks::filter::between_wide;
use crate::blocks::fixed::{multiply, scale};
use crate::blocks::trace::{Busy, Trace, select};

/// DAC codes of 1.251 mV. Chosen: the sync tip leaves room for 100% yellow.
pub(super) const SYNC_TIP: i16 = 16;
/// 7.5 IRE and 50 IRE.
pub(super) const PEDESTAL: i16 = 43;
const CAPTION_HIGH: i16 = 285;
/// The interpolator's centre tap, which lines luma up with chroma.
const CENTRE: usize = 20;

#[derive(Clone, Debug)]
pub(super) struct Luma {
    soft: Trace,
    /// In eighths of an input step above black.
    pub(super) filtered: Trace,
    /// From here on, in sixteenths of a DAC code.
    scaled: Trace,
    /// Blanking less the sync pulse, and the captions: two registers in the RTL.
    inserted: Trace,
    /// With half a code added, for rounding.
    pub(super) level: Trace,
}

impl Default for Luma {
    /// `level` has no reset, and takes the sync tip.
    fn default() -> Self {
        let (soft, filtered, scaled, inserted) = Default::default();
        Self { soft, filtered, scaled, inserted, level: Trace::reset_to(16 * SYNC_TIP + 8) }
    }
}

impl Luma {
    /// `tick` is the reader's counter.
    #[inline(always)]
    pub(super) fn run_filters(&mut self, busy: Busy, settings: &Settings, pixels: &Trace, tick: &Trace) {
        let x = [pixels.ago(0), pixels.ago(2), pixels.ago(4), pixels.ago(6), pixels.ago(8)];
        let ripple = |i: usize| x[0][i] + x[4][i] - 4 * (x[1][i] + x[3][i]) + 6 * x[2][i];
        match settings.ylpf {
            0 => self.soft.drive_busy(busy, |i| x[2][i]),
            1 => self.soft.drive_busy(busy, |i| (x[1][i] + 2 * x[2][i] + x[3][i] + 2) >> 2),
            2 => self.soft.drive_busy(busy, |i| x[2][i] - ((ripple(i) + 8) >> 4)),
            _ => self.soft.drive_busy(busy, |i| x[2][i] - ((ripple(i) + 64) >> 7)),
        }
        let (soft, tick) = (&self.soft, tick.after());
        self.filtered.drive_busy(
            busy,
            #[inline(always)]
            |i| select(tick[i] & 1 == 0, 2 * soft.ago(CENTRE)[i], between_wide(soft, CENTRE, i)).clamp(-512, 2559),
        );
    }

    #[inline(always)]
    pub(super) fn run_levels(
        &mut self,
        len: usize,
        busy: Busy,
        settings: &Settings,
        envelopes: &Envelopes,
        caption: &Trace,
    ) {
        let (picture, sync, caption) = (envelopes.picture.level.ago(1), envelopes.sync.level.ago(0), caption.ago(0));
        let (filtered, gain, pedestal) = (self.filtered.ago(1), settings.my, if settings.setup { PEDESTAL } else { 0 });
        self.scaled.drive_busy(
            busy,
            #[inline(always)]
            |i| scale(4 * multiply::<7, 3>(filtered[i], picture[i]), gain) + ((pedestal * picture[i]) >> 3),
        );
        self.scaled.pad(busy, len);
        let depth = settings.sync_amp;
        self.inserted.drive(len, |i| ((depth * (128 - sync[i])) >> 3) + multiply::<3, 6>(CAPTION_HIGH, caption[i]));
        self.level.drive(len, |i| 16 * SYNC_TIP + 8 + self.inserted.ago(0)[i] + self.scaled.ago(2)[i]);
    }
}
