//! The DACs and the pins that keep in step with them, as output words for a whole line.

use super::encoder::{Encoder, SAMPLES, ZERO, samples_in};
use super::raster::{Raster, ZERO_H};
use super::ring::Ring;
use super::settings::{LineSettings, Route};
use super::structure::Structure;
use crate::blocks::field_structure::Pulse;
use crate::blocks::two_clocks::SLACK;

/// The first count that shows one of the line's own samples. Before it the pins hold.
const FIRST: usize = ZERO_H as usize + 1 - ZERO;
/// The taps of the scalers and the encoder.
const TAPS: usize = 14;

pub(super) struct Output {
    dac_bits: u32,
    encoder: Encoder,
    /// The pins while the raster's count has each value.
    pub words: [u64; FIRST + SAMPLES + 1 + SLACK],
    /// The taps before the line's first sample.
    held: [i16; TAPS],
}

impl Output {
    pub(super) fn new(dac_bits: u32) -> Self {
        Self { dac_bits, encoder: Encoder::default(), words: [0; _], held: [0; TAPS] }
    }

    pub(super) fn reset(&mut self, word: u64) {
        self.words.fill(word);
        self.held = [0; TAPS];
    }

    /// The taps from the vertical scaler on, while the raster is here.
    pub(super) fn taps(&self, raster: &Raster, settings: &LineSettings) -> [i16; TAPS] {
        let Some(sample) = (raster.h as usize).checked_sub(FIRST).filter(|_| raster.valid) else { return self.held };
        let Encoder { source, lit, picture, flag, sync, gated: [y, cb, cr], luma, chroma, .. } = &self.encoder;
        let mut taps = [0; TAPS];
        if *lit {
            taps[..6].copy_from_slice(source.taps(raster.h - 1, settings).as_flattened());
        }
        taps[6..].copy_from_slice(&[picture, flag, sync, y, cb, cr, luma, chroma].map(|signal| signal[sample]));
        taps
    }

    /// Holds what `raster` shows, either for good or until the next line's first sample.
    pub(super) fn hold(&mut self, raster: &Raster, settings: &LineSettings, for_good: bool) {
        let word = self.words[raster.h as usize];
        self.held = self.taps(raster, settings);
        self.words[..if for_good { FIRST + SAMPLES } else { FIRST }].fill(word);
    }

    /// Works out the line that `raster` has just begun. `probe` is the register that the test port may show.
    #[inline(always)]
    pub(super) fn run(&mut self, ring: (&Ring, u8), raster: &Raster, settings: &LineSettings, probe: u8) {
        let len = (2 * settings.half as usize + 1 - FIRST).min(SAMPLES);
        let structure = Structure::new(raster, settings);
        self.encoder.run(len, ring, raster, &structure, settings);

        let (before, pins) = (self.words[0], settings.pins);
        let words = &mut self.words[FIRST..FIRST + len];
        words.fill(pins.resting);
        let broad = |half: usize| if structure.pulses[half] == Pulse::Broad { pins.vertical } else { 0 };
        let middle = if settings.progressive() { 2 * settings.half } else { settings.half };
        let excursions = [
            (pins.composite, structure.syncs[0].clone()),
            (pins.composite, structure.syncs[1].clone()),
            (pins.horizontal, 0..settings.timing.sync_width),
            ((before ^ pins.resting) & pins.vertical, -ZERO_H..0),
            (broad(0), 0..middle),
            (broad(1), middle..2 * settings.half),
        ];
        for (pin, mut clocks) in excursions.into_iter().filter(|(pin, _)| *pin != 0) {
            if pin == pins.composite && clocks.start == 0 && structure.pulses[1] != Pulse::None {
                // The second half's pulse takes over, with the start of its edge.
                clocks.end = clocks.end.min(settings.half - 16);
            }
            words[samples_in(clocks, len)].iter_mut().for_each(|word| *word ^= pin);
        }

        let (encoder, middle, top) = (&self.encoder, 8 << self.dac_bits, (1 << self.dac_bits) - 1);
        for (pin, route) in settings.routes.into_iter().flatten() {
            let code = |level: i32| ((level + 8) >> 4).max(0).min(top);
            let (luma, chroma) = (|i: usize| i32::from(encoder.luma[i]), |i: usize| i32::from(encoder.chroma[i]));
            let ramp = |i: usize| (i as i32 - ZERO as i32) & top;
            match route {
                Route::Off => {}
                Route::Y | Route::C | Route::Cvbs if settings.progressive() => {}
                Route::Y => put(words, pin.lsb, |i| code(luma(i))),
                Route::C => put(words, pin.lsb, |i| code(middle + chroma(i))),
                Route::Cvbs => put(words, pin.lsb, |i| code(luma(i) + chroma(i))),
                Route::Component(index) => {
                    let level = encoder.component(index, &settings.levels, middle);
                    put(
                        words,
                        pin.lsb,
                        #[inline(always)]
                        |i| code(level(i)),
                    );
                }
                Route::Ramp => put(words, pin.lsb, ramp),
                Route::InverseRamp => put(words, pin.lsb, |i| top - ramp(i)),
                Route::Picture => put(words, pin.lsb, |i| i32::from(encoder.gated[0][i] >> 2) & 0xFFF),
                Route::Probe => put(words, pin.lsb, |_| probe.into()),
            }
        }
    }
}

#[inline(always)]
fn put(words: &mut [u64], lsb: u8, value: impl Fn(usize) -> i32) {
    for i in 0..words.len().min(SAMPLES) {
        words[i] |= u64::from(value(i) as u32) << lsb;
    }
}
