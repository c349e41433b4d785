//! The DACs and the pins that keep in step with them, as output words for a whole line.

use super::encoder::{Encoder, SAMPLES, Samples, ZERO, samples_in};
use super::raster::{Raster, ZERO_H};
use super::ring::Ring;
use super::settings::{LineSettings, Route};
use super::structure::Structure;
use crate::blocks::field_structure::Pulse;
use crate::blocks::two_clocks::SLACK;
use crate::blocks::words::pack;
use crate::simd::Isa;

/// The first count that shows one of the line's own samples. Before it the pins hold.
const FIRST: usize = ZERO_H as usize + 1 - ZERO;
/// The taps of the scalers and the encoder.
const TAPS: usize = 14;

pub(super) struct Output {
    dac_bits: u32,
    encoder: Encoder,
    /// What each route carries.
    codes: [Samples; 4],
    /// The pins while the raster's count has each value.
    pub words: [u64; FIRST + SAMPLES + 1 + SLACK],
    /// The taps before the line's first sample.
    held: [i16; TAPS],
}

impl Output {
    pub(super) fn new(dac_bits: u32) -> Self {
        Self { dac_bits, encoder: Encoder::default(), codes: [[0; _]; _], words: [0; _], held: [0; TAPS] }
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
    pub(super) fn run(&mut self, isa: Isa, ring: (&Ring, u8), raster: &Raster, settings: &LineSettings, probe: u8) {
        let len = (2 * settings.half as usize + 1 - FIRST).min(SAMPLES);
        let structure = Structure::new(raster, settings);
        self.encoder.run(isa, len, ring, raster, &structure, settings);

        self.route(len, settings, probe);
        let (before, pins, [a, b, c, d]) = (self.words[0], settings.pins, &self.codes);
        let words = &mut self.words[FIRST..FIRST + len];
        // The routes' pins lie side by side from bit 0. Packing is much faster when their places are constants.
        match self.dac_bits {
            9 => pack(isa, [(a, 0), (b, 9), (c, 18), (d, 27)], pins.resting, words),
            _ => pack(isa, [(a, 0), (b, 10), (c, 20), (d, 30)], pins.resting, words),
        }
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
    }

    /// Sets the first `len` codes of each route.
    #[inline(always)]
    fn route(&mut self, len: usize, settings: &LineSettings, probe: u8) {
        let (encoder, middle, top) = (&self.encoder, 8_i16 << self.dac_bits, (1_i16 << self.dac_bits) - 1);
        let Encoder { luma, chroma, .. } = encoder;
        for ((codes, place), route) in self.codes.iter_mut().zip(0..).zip(settings.routes) {
            debug_assert!(route.is_none_or(|(pin, _)| u32::from(pin.lsb) == place * self.dac_bits));
            let (codes, route) = (&mut codes[..len], route.map_or(Route::Off, |(_, route)| route));
            let code = |level: i16| (level.saturating_add(8) >> 4).max(0).min(top);
            let ramp = |i: usize| (i as i16 - ZERO as i16) & top;
            match route {
                Route::Off => codes.fill(0),
                Route::Y | Route::C | Route::Cvbs if settings.progressive() => codes.fill(0),
                Route::Y => put(codes, |i| code(luma[i])),
                Route::C => put(codes, |i| code(middle.saturating_add(chroma[i]))),
                Route::Cvbs => put(codes, |i| code(luma[i].saturating_add(chroma[i]))),
                Route::Component(index) => {
                    let level = encoder.component(index, &settings.levels, middle.into());
                    put(
                        codes,
                        #[inline(always)]
                        |i| ((level(i) + 8) >> 4).max(0).min(top.into()) as i16,
                    );
                }
                Route::Ramp => put(codes, ramp),
                Route::InverseRamp => put(codes, |i| top - ramp(i)),
                Route::Picture => put(codes, |i| encoder.gated[0][i] >> 2 & 0xFFF),
                Route::Probe => codes.fill(probe.into()),
            }
        }
    }
}

#[inline(always)]
fn put(codes: &mut [i16], code: impl Fn(usize) -> i16) {
    for i in 0..codes.len().min(SAMPLES) {
        codes[i] = code(i);
    }
}
