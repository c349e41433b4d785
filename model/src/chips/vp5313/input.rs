//! The pixel input: black outside the 720 pixels, the disables, clipping and the test ramp. RTL: `u_input`.

use super::format::ACTIVE_CLOCKS;
use super::pins::PD;
use super::settings::Settings;
use super::span::Span;
use crate::blocks::fixed::multiply;
use crate::blocks::trace::{Trace, select};
use crate::blocks::words::Field;

/// BT.601 codes.
pub(super) const BLACK: i16 = 16;
const WHITE: i16 = 235;
pub(super) const MIDDLE: i16 = 128;
/// Chosen: the ramp's Cb, which gives chroma of the burst's size.
const RAMP_CB: i16 = 73;
/// Takes the ramp from black to white in 1440 clocks, in 256ths.
const RAMP_SLOPE: i16 = 39;

#[derive(Clone, Debug, Default)]
pub(super) struct Input {
    pub(super) pd: Trace,
    /// Cb, Y, Cr and Y in turn, less 128.
    pub(super) sample: Trace,
}

impl Input {
    /// Starts a span, and gives the field of the input words that it latches.
    #[inline(always)]
    pub(super) fn field(&mut self, len: usize) -> Field<'_> {
        (self.pd.begin(len), PD.lsb, PD.width)
    }

    #[inline(always)]
    pub(super) fn run(&mut self, span: &Span, settings: &Settings) {
        let (h, first) = (span.clocks(), settings.format.first as i16);
        let (next, byte, previous) = (self.pd.ago(0), self.pd.ago(1), self.pd.ago(2));
        if settings.rampen {
            let full = settings.format.is_full(span.line.number);
            blank(
                &mut self.sample,
                span,
                settings,
                #[inline(always)]
                |i| {
                    let luma = BLACK + select(full, multiply::<8, 3>(h[i] - first, RAMP_SLOPE), 0);
                    (luma, select(full & (h[i] & 2 == 0), RAMP_CB, MIDDLE))
                },
            );
        } else if settings.chrmclip {
            blank(
                &mut self.sample,
                span,
                settings,
                #[inline(always)]
                |i| {
                    let mate = select(h[i] & 2 == 0, next[i], previous[i]);
                    (byte[i].clamp(BLACK, WHITE), select(mate.clamp(BLACK, WHITE) == mate, byte[i], MIDDLE))
                },
            );
        } else {
            blank(&mut self.sample, span, settings, |i| (byte[i], byte[i]));
        }
    }
}

/// Drives `sample` from `source`, which gives an edge's byte as luma and as chroma, or with black where none is wanted.
#[inline(always)]
fn blank(sample: &mut Trace, span: &Span, settings: &Settings, source: impl Fn(usize) -> (i16, i16)) {
    let (h, first) = (span.clocks(), settings.format.first as i16);
    let clocks = |disabled: bool| if disabled { 0 } else { ACTIVE_CLOCKS as u16 };
    let (luma_clocks, chroma_clocks) = (clocks(settings.lumdis), clocks(settings.chrdis));
    sample.drive(
        span.len,
        #[inline(always)]
        |i| {
            let ((luma, chroma), place) = (source(i), (h[i] - first) as u16);
            let luma = select(place < luma_clocks, luma, BLACK);
            select(h[i] & 1 != 0, luma, select(place < chroma_clocks, chroma, MIDDLE)) - MIDDLE
        },
    );
}
