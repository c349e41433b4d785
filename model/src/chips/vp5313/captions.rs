//! Closed captions: the status handshake around the shared waveform (datasheet, "Line 21 coding"). RTL: `u_caption`.

use std::ops::Range;

use super::settings::Settings;
use super::span::Span;
use crate::blocks::caption::{CaptionWaveform, with_parity};

/// The characters are taken from the registers shortly before the run-in.
const TAKE_AT: i32 = 256;
/// Puts the run-in's first rise 10.5 us after 0H (datasheet, table 5).
const RUN: Range<i32> = 292..1700;
/// 2^17 / 53.625 clocks a bit.
const INCREMENT: u32 = 2444;
/// 240 ns edges (datasheet, table 5).
const RATE: i16 = 46;

#[derive(Clone, Debug, Default)]
pub(super) struct Captions {
    word: u16,
    /// F1ST and F2ST.
    pub(super) sent: [bool; 2],
    pub(super) waveform: CaptionWaveform,
}

impl Captions {
    #[inline(always)]
    pub(super) fn run(&mut self, span: &Span, settings: &Settings) {
        let caption = span.caption(settings);
        let word_before = self.word;
        let take = span.edges_if(caption.is_some(), TAKE_AT..TAKE_AT + 1);
        if let Some((field, characters)) = caption.filter(|_| !take.is_empty()) {
            self.word = u16::from_le_bytes(if self.sent[field] { [0; 2] } else { characters }.map(with_parity));
            self.sent[field] = true;
        }
        // The waveform is at rest from a span's second edge until `RUN`, so only the first can still see the old word.
        let words = [word_before, self.word];
        self.waveform.run(
            span.len,
            span.edges_if(caption.is_some(), RUN),
            |i| words[usize::from(i > 0)],
            INCREMENT,
            RATE,
        );
    }
}
