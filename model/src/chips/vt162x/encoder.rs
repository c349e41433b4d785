//! Makes one TV line's signals from its picture: blanking, sync, gains, the modulator and the components.

use std::ops::Range;

use super::picture::Picture;
use super::raster::Raster;
use super::ring::Ring;
use super::settings::{Levels, LineSettings};
use super::structure::Structure;
use crate::blocks::edge::{TOP, level_at};
use crate::blocks::field_structure::{Lines, Pulse};
use crate::blocks::fixed::multiply;
use crate::blocks::mixer::{Mixer, ROW};
use crate::blocks::oscillator::{ANGLE_BITS, Oscillator};
use crate::blocks::settling::hull;
use crate::simd::Isa;

/// The most samples in a line.
pub(super) const SAMPLES: usize = 4096;
/// The sample at 0H.
pub(super) const ZERO: usize = 8;
/// The clocks that an edge may reach on each side.
const EDGE_REACH: i32 = 16;
/// The hue turns this many clocks before the picture.
const HUE_LEAD: i32 = 8;

pub(super) type Samples = [i16; SAMPLES];

/// The samples, of the first `len`, that lie in a range of clocks from 0H.
pub(super) fn samples_in(clocks: Range<i32>, len: usize) -> Range<usize> {
    let index = |t: i32| ((t + ZERO as i32).max(0) as usize).min(len);
    index(clocks.start)..index(clocks.end.max(clocks.start))
}

/// The clocks that a gate's envelope reaches.
fn reach(gate: &Range<i32>) -> Range<i32> {
    if gate.is_empty() { 0..0 } else { gate.start - EDGE_REACH..gate.end + EDGE_REACH }
}

/// Sets `levels`, from sample `first` on, to an envelope from 0 to 128 that passes half way at each end of `gate`.
#[inline(always)]
fn shape(levels: &mut [i16], first: usize, gate: &Range<i32>, rate: i32) {
    levels[first..].fill(0);
    if gate.is_empty() {
        return;
    }
    let (whole, flat) = (reach(gate), gate.start + EDGE_REACH..gate.end - EDGE_REACH);
    for part in [whole.start..flat.start, flat.end..whole.end] {
        for index in samples_in(part, levels.len()).filter(|&index| index >= first) {
            let t = index as i32 - ZERO as i32;
            levels[index] = match (t - gate.start).min(gate.end - t) {
                EDGE_REACH.. => 128,
                inside if inside <= -EDGE_REACH => 0,
                inside => level_at((256 + rate * inside).clamp(0, TOP.into()) as i16),
            };
        }
    }
    let flat = samples_in(flat, levels.len());
    levels[flat].fill(128);
}

#[inline(always)]
fn scale(sample: i32, gain: i32) -> i32 {
    (sample * gain) >> 6
}

/// A level of `codes` under an envelope, at sample `i`.
#[inline(always)]
fn weigh(envelope: &Samples, i: usize, codes: i32) -> i32 {
    (codes * i32::from(envelope[i])) >> 3
}

/// All that a line's envelopes depend on. Most lines have the same as the line before.
#[derive(PartialEq, Eq)]
struct Gates {
    len: usize,
    sync: Range<i32>,
    /// The sample from which the second half's pulse takes over, and that pulse.
    second_sync: Option<(usize, Range<i32>)>,
    burst: Range<i32>,
    picture: Range<i32>,
    /// Of the edges of sync, burst and picture.
    rates: [i32; 3],
}

impl Gates {
    #[inline(always)]
    fn new(len: usize, structure: &Structure, settings: &LineSettings) -> Self {
        let ([sync, second], rate) = (structure.syncs.clone(), settings.timing.sync_rate);
        Self {
            len,
            sync,
            second_sync: (structure.pulses[1] != Pulse::None)
                .then(|| ((settings.half - EDGE_REACH) as usize + ZERO, second)),
            burst: structure.burst.clone(),
            picture: structure.picture.clone(),
            rates: [rate, settings.timing.burst_rate, rate >> i32::from(settings.lines == Lines::L625)],
        }
    }
}

/// The signals are in sixteenths of a DAC code.
pub(super) struct Encoder {
    pub source: Picture,
    /// Whether the line has a picture. If not, `source` has not run.
    pub lit: bool,
    /// The envelopes, and what they were made from.
    shaped: Option<Gates>,
    pub sync: Samples,
    pub flag: Samples,
    pub picture: Samples,
    /// Y, Cb and Cr after blanking, in eighths of an input step.
    pub gated: [Samples; 3],
    u: Samples,
    v: Samples,
    angles: [i16; SAMPLES + ROW],
    mixer: Mixer,
    pub luma: Samples,
    pub chroma: Samples,
}

impl Default for Encoder {
    fn default() -> Self {
        Self {
            source: Picture::default(),
            lit: false,
            shaped: None,
            sync: [0; _],
            flag: [0; _],
            picture: [0; _],
            gated: [[0; _]; 3],
            u: [0; _],
            v: [0; _],
            angles: [0; _],
            mixer: Mixer::default(),
            luma: [0; _],
            chroma: [0; _],
        }
    }
}

impl Encoder {
    /// Works out the first `len` samples of the line that `raster` has just begun.
    #[inline(always)]
    pub(super) fn run(
        &mut self,
        isa: Isa,
        len: usize,
        (ring, seen): (&Ring, u8),
        raster: &Raster,
        structure: &Structure,
        settings: &LineSettings,
    ) {
        let len = len.min(SAMPLES);
        self.shape_envelopes(Gates::new(len, structure, settings));

        self.lit = !structure.picture.is_empty();
        if self.lit {
            let [y, cb, cr] = &mut self.gated;
            self.source.run((ring, seen, raster.centre), settings, (ZERO, len), [y, cb, cr]);
        }
        let shown = samples_in(reach(&structure.picture), len);
        for line in &mut self.gated {
            line[..shown.start].fill(0);
            for (sample, &level) in line[shown.clone()].iter_mut().zip(&self.picture[shown.start..]) {
                *sample = multiply::<7, 2>(*sample, level);
            }
            line[shown.end..len].fill(0);
        }

        let Levels { blank, black, ky, .. } = settings.levels;
        for i in 0..len {
            let level = 16 * blank - weigh(&self.sync, i, blank) + weigh(&self.picture, i, black);
            self.luma[i] = (level + scale(self.gated[0][i].into(), ky)).clamp(-16384, 16383) as i16;
        }
        self.modulate(isa, len, raster, structure, settings);
    }

    #[inline(always)]
    fn shape_envelopes(&mut self, gates: Gates) {
        if self.shaped.as_ref() == Some(&gates) {
            return;
        }
        let (len, [sync_rate, burst_rate, picture_rate]) = (gates.len, gates.rates);
        shape(&mut self.sync[..len], 0, &gates.sync, sync_rate);
        if let Some((first, gate)) = &gates.second_sync {
            shape(&mut self.sync[..len], *first, gate, sync_rate);
        }
        shape(&mut self.flag[..len], 0, &gates.burst, burst_rate);
        shape(&mut self.picture[..len], 0, &gates.picture, picture_rate);
        self.shaped = Some(gates);
    }

    #[inline(always)]
    fn modulate(&mut self, isa: Isa, len: usize, raster: &Raster, structure: &Structure, settings: &LineSettings) {
        // Elsewhere U and V are 0, whatever the carrier.
        let coloured = hull(samples_in(reach(&structure.burst), len), samples_in(reach(&structure.picture), len));
        let (start, end) = (coloured.start / ROW * ROW, coloured.end.next_multiple_of(ROW).min(SAMPLES));
        let turn = samples_in(0..structure.picture.start - HUE_LEAD, len).end.clamp(start, end);
        for (part, hue) in [(start..turn, 0), (turn..end, settings.hue)] {
            let offset = ((settings.sc_phase + hue) as u32) << (32 - ANGLE_BITS);
            let (mut oscillator, clocks) = (Oscillator::<32>::default(), part.start.wrapping_sub(ZERO));
            oscillator.load(raster.phase.wrapping_add(offset));
            oscillator.add(raster.step as i32, clocks);
            let angle = oscillator.angles(raster.step as i32);
            let rows = &mut self.angles[part.start..].as_chunks_mut::<ROW>().0[..part.len().div_ceil(ROW)];
            for (row, angles) in (0..SAMPLES / ROW).zip(rows) {
                angles.iter_mut().enumerate().for_each(|(lane, value)| *value = angle(row * ROW + lane));
            }
        }
        let Levels { burst, ku, kv, .. } = settings.levels;
        let (swing, sign) = (if settings.ntsc { 0 } else { -1 }, if structure.invert { -1 } else { 1 });
        for i in start..end {
            let flag = (burst * i32::from(self.flag[i])) >> 8;
            self.u[i] = (scale(self.gated[1][i].into(), ku) - flag).clamp(-16383, 16383) as i16;
            self.v[i] = (scale(self.gated[2][i].into(), kv) + (flag & swing)).clamp(-16383, 16383) as i16 * sign;
        }
        self.chroma[..start].fill(0);
        let axes = [&self.u[start..], &self.v[start..]];
        self.mixer.run(isa, raster.step, &self.angles[start..], axes, &mut self.chroma[start..end]);
        self.chroma[end..len.max(end)].fill(0);
    }

    /// Component `index` of R, G, B or Pr, Y, Pb, for each sample. `middle` is half the DAC's range.
    #[inline(always)]
    pub(super) fn component(&self, index: usize, levels: &Levels, middle: i32) -> impl Fn(usize) -> i32 {
        // BT.601's matrix in 256ths, with chroma brought from 224 steps to luma's 219. Green's share is subtracted.
        let (ky, kb, kr, sign) = match (levels.rgb, index) {
            (true, 0) => (1, 0, 351, 1),
            (true, 1) => (1, 86, 179, -1),
            (true, _) => (1, 444, 0, 1),
            (false, 0) => (0, 0, 256, 1),
            (false, 1) => (1, 0, 0, 1),
            (false, _) => (0, 256, 0, 1),
        };
        let (matching, floor) = (levels.matching, if levels.rgb { 0 } else { i32::MIN });
        let base = if ky == 0 { middle } else { 16 * levels.blank };
        let black = if levels.rgb { 0 } else { ky * levels.black };
        let (depth, gain) = (if levels.syncs[index] { levels.blank } else { 0 }, levels.gains[index]);
        #[inline(always)]
        move |i| {
            let matched = |channel: usize| (i32::from(self.gated[channel][i]) * matching) >> 7;
            let sample = ky * i32::from(self.gated[0][i]) + sign * ((kb * matched(1) + kr * matched(2)) >> 8);
            base - weigh(&self.sync, i, depth) + weigh(&self.picture, i, black) + scale(sample.max(floor), gain)
        }
    }
}
