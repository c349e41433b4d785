//! The composite sum, and the choice of what each DAC carries. RTL: `u_dacs`.

use super::pins::{BLUE_CVBS2, CVBS1, GREEN_Y, RED_C};
use super::rgb::Rgb;
use super::settings::Settings;
use crate::blocks::fixed::saturate;
use crate::blocks::trace::{Trace, select};
use crate::blocks::words;
use crate::simd::Isa;

/// Codes (datasheet, "DC characteristics DACs"). Chosen: chroma is centred on mid-scale.
const RGB_BLACK: i16 = 20;
const CHROMA_ZERO: i16 = 256;

#[derive(Clone, Debug, Default)]
pub(super) struct Dacs {
    cvbs1: Trace,
    red_c: Trace,
    green_y: Trace,
    blue_cvbs2: Trace,
}

/// Rounds sixteenths to a code, above `zero`.
#[inline(always)]
fn code(sixteenths: i16, zero: i16) -> i16 {
    saturate::<9>((sixteenths + 16 * zero + 8) >> 4)
}

impl Dacs {
    /// `luma` already holds its rounding, or its dither.
    #[inline(always)]
    pub(super) fn run(&mut self, len: usize, settings: &Settings, luma: &Trace, chroma: &Trace, rgb: &Rgb) {
        let (luma, chroma, clamp) = (luma.ago(0), chroma.ago(0), settings.cvbsclmp);
        self.cvbs1.drive(
            len,
            #[inline(always)]
            |i| {
                let sum = (luma[i] + chroma[i]) >> 4;
                select(clamp, saturate::<9>(sum), sum & 511)
            },
        );
        if settings.daccfg {
            self.red_c.drive(len, |i| code(chroma[i], CHROMA_ZERO));
            self.green_y.drive(len, |i| saturate::<9>(luma[i] >> 4));
            self.blue_cvbs2.drive(len, |i| self.cvbs1.after()[i]);
        } else {
            self.red_c.drive(len, |i| code(rgb.red.ago(0)[i], RGB_BLACK));
            self.green_y.drive(len, |i| code(rgb.green.ago(0)[i], RGB_BLACK));
            self.blue_cvbs2.drive(len, |i| code(rgb.blue.ago(0)[i], RGB_BLACK));
        }
    }

    /// Sets each output word to the DAC codes and `others`.
    #[inline(always)]
    pub(super) fn pack(&self, isa: Isa, outputs: &mut [u64], others: u64) {
        let codes: [(&[i16], _); 4] = [
            (self.cvbs1.after(), CVBS1.lsb),
            (self.red_c.after(), RED_C.lsb),
            (self.green_y.after(), GREEN_Y.lsb),
            (self.blue_cvbs2.after(), BLUE_CVBS2.lsb),
        ];
        words::pack(isa, codes, others, outputs);
    }
}
