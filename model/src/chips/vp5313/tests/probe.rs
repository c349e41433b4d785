//! Measurements on a capture. Times are in microseconds and levels in DAC codes.

use std::f64::consts::TAU;
use std::ops::Range;

use super::rig::Rig;
use crate::description::{Pin, Standard};

/// Clocks in a microsecond.
pub const US: f64 = 27.0;

#[track_caller]
pub fn near(value: f64, expected: f64, tolerance: f64) {
    assert!((value - expected).abs() <= tolerance, "{value} is not within {tolerance} of {expected}");
}

#[track_caller]
pub fn near_angle(degrees: f64, expected: f64, tolerance: f64) {
    near(expected + (degrees - expected + 180.0).rem_euclid(360.0) - 180.0, expected, tolerance);
}

/// One pin over one line.
pub struct Wave(pub Vec<f64>);

impl Rig {
    /// `line` counts from 1 at the start of the capture, and on through its frames.
    pub fn wave(&self, pin: Pin, line: usize) -> Wave {
        let clocks = self.chip.output().line_clocks as usize;
        Wave(self.outputs[(line - 1) * clocks..][..clocks].iter().map(|&word| pin.get(word) as f64).collect())
    }

    /// The standard's subcarrier cycles in a line.
    pub fn cycles(&self) -> f64 {
        match self.chip.output().standard {
            Standard::Pal => 1135.0 / 4.0 + 1.0 / 625.0,
            Standard::PalNc => 917.0 / 4.0 + 1.0 / 625.0,
            _ => 455.0 / 2.0,
        }
    }

    /// The chroma in `window`: its peak-to-peak size, and its angle from the +U axis that an SC/H of 0 would give.
    pub fn chroma(&self, pin: Pin, line: usize, window: Range<f64>) -> (f64, f64) {
        let wave = self.wave(pin, line);
        let (zero_h, frequency) = (self.zero_h(), self.cycles() / wave.0.len() as f64);
        let (size, degrees) = wave.tone(frequency, window);
        (size, degrees + 360.0 * (frequency * zero_h - (line - 1) as f64 * self.cycles()))
    }

    pub fn burst(&self, line: usize) -> (f64, f64) {
        self.chroma(crate::chips::vp5313::pins::CVBS1, line, 6.0..7.5)
    }

    /// The clocks from the start of a captured line to the middle of its sync edge, if it has one.
    pub fn zero_h(&self) -> f64 {
        let [before, after] = [7, 8].map(|line| self.wave(crate::chips::vp5313::pins::CVBS1, line).0);
        let around = Wave([&before[before.len() - 20..], &after[..20]].concat());
        around.crossings((around.0[0] + around.0[39]) / 2.0).first().map_or(0.0, |time| time * US - 20.0)
    }
}

impl Wave {
    pub fn at(&self, time: f64) -> f64 {
        let (clock, fraction) = ((time * US) as usize, (time * US).fract());
        self.0[clock] * (1.0 - fraction) + self.0[clock + 1] * fraction
    }

    pub fn crossings(&self, level: f64) -> Vec<f64> {
        let pairs = self.0.windows(2).enumerate().filter(|(_, pair)| (pair[0] < level) != (pair[1] < level));
        pairs.map(|(clock, pair)| (clock as f64 + (level - pair[0]) / (pair[1] - pair[0])) / US).collect()
    }

    /// The 10-90% time of the edge between two levels that is nearest to `time`.
    pub fn edge(&self, low: f64, high: f64, time: f64) -> f64 {
        (self.crossing(low + 0.9 * (high - low), time) - self.crossing(low + 0.1 * (high - low), time)).abs()
    }

    pub fn crossing(&self, level: f64, time: f64) -> f64 {
        self.crossings(level).into_iter().min_by(|a, b| (a - time).abs().total_cmp(&(b - time).abs())).unwrap()
    }

    /// The samples of `window`, each with its clock and its Hann weight.
    fn weighted(&self, window: Range<f64>) -> impl Iterator<Item = (f64, f64, f64)> {
        let (start, len) = ((window.start * US) as usize, ((window.end - window.start) * US) as usize);
        (0..len).map(move |i| {
            (self.0[start + i], (start + i) as f64, (1.0 - (TAU * i as f64 / len as f64).cos()) / len as f64)
        })
    }

    pub fn mean(&self, window: Range<f64>) -> f64 {
        self.weighted(window).map(|(value, _, weight)| value * weight).sum()
    }

    /// The peak-to-peak size and the phase of a sine of `frequency` cycles a clock.
    pub fn tone(&self, frequency: f64, window: Range<f64>) -> (f64, f64) {
        let mean = self.mean(window.clone());
        let (sin, cos) = self.weighted(window).fold((0.0, 0.0), |(sin, cos), (value, clock, weight)| {
            let (s, c) = (TAU * frequency * clock).sin_cos();
            (sin + (value - mean) * weight * s, cos + (value - mean) * weight * c)
        });
        (4.0 * f64::hypot(sin, cos), f64::atan2(cos, sin).to_degrees())
    }

    /// The peak size about `zero` of a carrier of `frequency` cycles a clock, at each clock.
    pub fn envelope(&self, zero: f64, frequency: f64) -> Wave {
        let size = |three: &[f64]| f64::hypot(three[1] - zero, (three[2] - three[0]) / (2.0 * (TAU * frequency).sin()));
        Wave(std::iter::once(0.0).chain(self.0.windows(3).map(size)).collect())
    }
}
