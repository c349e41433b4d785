//! An oscilloscope for DAC files. A line is known by its index in the capture, from 0; times are microseconds from its
//! 0H, and levels are volts from blanking.

use std::f64::consts::{PI, TAU};
use std::panic::{AssertUnwindSafe, catch_unwind};

pub use num_complex::Complex64 as Phasor;
use serde_json::Value;

use crate::support::{Sandbox, each, text};

/// An ordinary line in the upper half of every picture.
pub const PLAIN_LINE: usize = 100;

/// The DAC file of a run.
pub struct Capture {
    pub run: Value,
    bytes: Vec<u8>,
    samples: usize,
}

/// One DAC's codes.
#[derive(Clone)]
pub struct Wave {
    /// The chip and the mode, for messages.
    pub name: String,
    pub standard: String,
    pub codes: Vec<i16>,
    pub highest: i16,
    pub volts_per_code: f64,
    pub blank: f64,
    pub frame_lines: usize,
    /// In samples: a line, a microsecond, and the first 0H.
    pub period: f64,
    pub us: f64,
    pub origin: f64,
}

/// The chip's modes, as `list` gives them.
pub fn modes(chip: &str) -> Vec<Value> {
    each(&Sandbox::new().json(&format!("list {chip}"))["modes"]).cloned().collect()
}

/// The first interlaced mode of each standard.
pub fn standards(chip: &str) -> Vec<Value> {
    let (mut modes, mut seen) = (modes(chip), std::collections::HashSet::new());
    modes.retain(|mode| mode["scan"] == "interlaced" && seen.insert(mode["standard"].clone()));
    modes
}

/// The first mode of a standard, or the mode of that name.
pub fn mode(chip: &str, name: &str) -> Value {
    let modes = modes(chip);
    let by = |key: &str| modes.iter().find(|mode| mode[key] == name);
    by("name").or(by("standard")).unwrap_or_else(|| panic!("{chip} has no mode {name}")).clone()
}

impl Capture {
    /// Runs the model in a mode, with more options.
    pub fn new(sandbox: &Sandbox, chip: &str, mode: &Value, options: &str) -> Self {
        Self::of(sandbox, &format!("--model-only --chip {chip} --mode {} {options}", mode["name"]))
    }

    pub fn of(sandbox: &Sandbox, options: &str) -> Self {
        let run = sandbox.json(&format!("run {options} --dac-out codes.wav"));
        let samples = hound::WavReader::open(sandbox.path("codes.wav")).unwrap().duration() as usize;
        Self { run, bytes: std::fs::read(sandbox.path("codes.wav")).unwrap(), samples }
    }

    pub fn signals(&self) -> Vec<&str> {
        each(&self.run["dacs"]).map(|dac| text(&dac["signal"])).collect()
    }

    /// The first DAC that carries a signal.
    pub fn wave(&self, signal: &str) -> Wave {
        let signals = self.signals();
        let channel = signals.iter().position(|known| *known == signal).unwrap_or_else(|| panic!("no {signal}"));
        let (dac, frames) = (&self.run["dacs"][channel], self.run["frames"].as_f64().unwrap());
        let body = &self.bytes[self.bytes.len() - 2 * signals.len() * self.samples..];
        let codes = body.as_chunks().0.chunks_exact(signals.len()).map(|codes| i16::from_le_bytes(codes[channel]));
        let (standard, us) = (text(&self.run["standard"]), self.run["dac_rate_hz"].as_f64().unwrap() / 1e6);
        let line_us = if ["pal", "pal-n", "pal-nc"].contains(&standard) { 64.0 } else { 286.0 / 4.5 };
        let frame_lines = (self.samples as f64 / frames / us / line_us).round();
        let mut wave = Wave {
            name: format!("{} {} {signal}", text(&self.run["chip"]), self.run["mode"]),
            standard: standard.to_owned(),
            codes: codes.collect(),
            highest: (1 << dac["bits"].as_u64().unwrap()) - 1,
            volts_per_code: dac["volts_per_code"].as_f64().unwrap(),
            blank: 0.0,
            frame_lines: frame_lines as usize,
            period: self.samples as f64 / frames / frame_lines,
            us,
            origin: 0.0,
        };
        wave.blank = wave.mean(PLAIN_LINE, -0.8, -0.5) / wave.volts_per_code;
        let with_sync = if signals.contains(&"cvbs") { "cvbs" } else { "y" };
        wave.origin = if signal == with_sync {
            let half = wave.mean(PLAIN_LINE, 1.5, 3.5) / 2.0;
            us * crossing(-0.5, 1.0, |time| wave.at(PLAIN_LINE, time) - half)
        } else {
            self.wave(with_sync).origin
        };
        wave
    }
}

impl Wave {
    pub fn lines(&self) -> usize {
        (self.codes.len() as f64 / self.period).round() as usize
    }

    /// The standard's number of a line.
    pub fn number(&self, line: usize) -> usize {
        line % self.frame_lines + 1
    }

    pub fn line_us(&self) -> f64 {
        self.period / self.us
    }

    /// The index of the sample at a time, with a fraction.
    pub fn place(&self, line: usize, time: f64) -> f64 {
        self.origin + line as f64 * self.period + time * self.us
    }

    pub fn span(&self, line: usize, from: f64, to: f64) -> std::ops::Range<usize> {
        self.place(line, from).ceil() as usize..(self.place(line, to).ceil() as usize).min(self.codes.len())
    }

    pub fn volts(&self, index: usize) -> f64 {
        (f64::from(self.codes[index]) - self.blank) * self.volts_per_code
    }

    pub fn at(&self, line: usize, time: f64) -> f64 {
        let place = self.place(line, time);
        let [before, after] = [0, 1].map(|next| self.volts(place as usize + next));
        before + (after - before) * place.fract()
    }

    pub fn mean(&self, line: usize, from: f64, to: f64) -> f64 {
        let span = self.span(line, from, to);
        span.clone().map(|index| self.volts(index)).sum::<f64>() / span.len() as f64
    }

    pub fn peak(&self, line: usize, from: f64, to: f64) -> f64 {
        (f64::from(*self.codes[self.span(line, from, to)].iter().max().unwrap()) - self.blank) * self.volts_per_code
    }

    /// Black and white (SMPTE 170M; BT.470-6).
    pub fn nominal_levels(&self) -> [f64; 2] {
        match self.standard.as_str() {
            "ntsc-m" | "pal-m" | "pal-n" => [7.5 / 140.0, 100.0 / 140.0],
            "ntsc-j" => [0.0, 100.0 / 140.0],
            _ => [0.0, 0.7],
        }
    }

    pub fn is_pal(&self) -> bool {
        self.standard.starts_with("pal")
    }

    /// The standard's cycles of subcarrier in a line.
    pub fn cycles(&self) -> f64 {
        match self.standard.as_str() {
            "ntsc-m" | "ntsc-j" => 455.0 / 2.0,
            "pal-m" => 909.0 / 4.0,
            "pal-nc" => 917.0 / 4.0 + 1.0 / 625.0,
            "pal-60" => 4_433_618.75 * 286.0 / 4.5e6,
            _ => 1135.0 / 4.0 + 1.0 / 625.0,
        }
    }

    /// The level, and U + jV against a subcarrier that starts at 0H, under a bell of 1.3 us.
    pub fn tone(&self, line: usize, time: f64) -> (f64, Phasor) {
        const REACH: f64 = 0.65;
        let (mut weights, mut level, mut product, mut leak) = (0.0, 0.0, Phasor::ZERO, Phasor::ZERO);
        let (span, step) = (self.span(line, time - REACH, time + REACH), TAU * self.cycles() / self.period);
        let (mut carrier, turn) =
            (Phasor::cis(-step * (span.start as f64 - self.place(line, 0.0))), Phasor::cis(-step));
        for index in span {
            let weight = (1.0 - ((index as f64 - self.place(line, time)) / self.us / REACH).powi(2)).powi(3);
            weights += weight;
            level += weight * self.volts(index);
            product += weight * self.volts(index) * carrier;
            leak += weight * carrier;
            carrier *= turn;
        }
        (level / weights, 2.0 * Phasor::I * (product - leak * level / weights) / weights)
    }

    /// The burst, if it is over 100 mV from peak to peak.
    pub fn burst(&self, line: usize) -> Option<Phasor> {
        Some(self.tone(line, 6.6).1).filter(|burst| burst.norm() > 0.05)
    }

    /// How many degrees a line's burst has moved from the one before: -90 in PAL if V is positive.
    pub fn swing(&self, line: usize) -> Option<f64> {
        Some(wrap((self.burst(line)? / self.burst(line - 1)?).arg().to_degrees() - 360.0 * self.cycles()))
    }

    /// The sign of V, if the switch has alternated without a slip.
    pub fn v_sign(&self, line: usize) -> f64 {
        let alternate = if line % 2 == PLAIN_LINE % 2 { 1.0 } else { -1.0 };
        if self.is_pal() { -alternate * self.swing(PLAIN_LINE).expect("a burst").signum() } else { 1.0 }
    }

    /// The subcarrier's phase at 0H, in degrees.
    pub fn phase(&self, line: usize) -> f64 {
        let angle = if self.is_pal() { 135.0 * self.v_sign(line) } else { 180.0 };
        wrap(self.burst(line).expect("a burst").arg().to_degrees() - angle)
    }

    /// Luma and chroma at a time, as the mean of four lines, with the PAL switch undone.
    pub fn colour(&self, first: usize) -> impl Fn(f64) -> (f64, Phasor) {
        let lines = [0, 1, 2, 3].map(|more| first + more).map(|line| (line, self.phase(line), self.v_sign(line)));
        move |time| {
            lines.iter().fold((0.0, Phasor::ZERO), |(luma, chroma), &(line, phase, v_sign)| {
                let (level, phasor) = self.tone(line, time);
                let phasor = phasor * Phasor::cis(-phase * PI / 180.0);
                (luma + level / 4.0, chroma + Phasor::new(phasor.re, v_sign * phasor.im) / 4.0)
            })
        }
    }

    /// The time at which so many of eight colour bars have passed.
    pub fn bars(&self) -> impl Fn(f64) -> f64 + use<> {
        let colour = self.colour(PLAIN_LINE);
        let mut coloured =
            (110..620).map(|tenths| f64::from(tenths) / 10.0).filter(|&time| colour(time).1.norm() > 0.11);
        let (yellow, black) = (coloured.next().expect("colour bars"), coloured.next_back().unwrap());
        move |bars| yellow + (black - yellow) * (bars - 1.0) / 6.0
    }

    /// Sets a stretch of a line to a level.
    pub fn paint(&mut self, line: usize, from: f64, to: f64, volts: f64) {
        let (span, code) = (self.span(line, from, to), self.blank + volts / self.volts_per_code);
        self.codes[span].fill(code as i16);
    }

    /// Puts a stretch of another line in place of the same stretch of this one.
    pub fn copy(&mut self, source: usize, line: usize, from: f64, to: f64) {
        let (span, start) = (self.span(source, from, to), self.span(line, from, to).start);
        self.codes.copy_within(span, start);
    }

    /// Makes a stretch of a line late by some samples.
    pub fn delay(&mut self, line: usize, from: f64, to: f64, samples: usize) {
        let span = self.span(line, from, to);
        self.codes.copy_within(span.clone(), span.start + samples);
    }

    /// Requires that `check` passes the wave, and gives this `complaint` once it has a `fault`.
    #[track_caller]
    pub fn shows_up(&self, check: impl Fn(&Self), complaint: &str, fault: impl FnOnce(&mut Self)) {
        check(self);
        let mut broken = self.clone();
        fault(&mut broken);
        refuses(complaint, || check(&broken));
    }
}

#[track_caller]
pub fn refuses(complaint: &str, check: impl FnOnce()) {
    let message =
        catch_unwind(AssertUnwindSafe(check)).expect_err("the fault was missed").downcast::<String>().unwrap();
    assert!(message.contains(complaint), "`{message}` lacks `{complaint}`");
}

/// The same angle between -180 and 180 degrees.
pub fn wrap(degrees: f64) -> f64 {
    (degrees + 180.0).rem_euclid(360.0) - 180.0
}

/// When a function that has opposite signs at two times is zero.
pub fn crossing(mut from: f64, mut to: f64, value: impl Fn(f64) -> f64) -> f64 {
    let negative = value(from) < 0.0;
    assert!(negative != (value(to) < 0.0), "there is no edge from {from:.2} to {to:.2} us");
    for _ in 0..16 {
        let middle = (from + to) / 2.0;
        *if (value(middle) < 0.0) == negative { &mut from } else { &mut to } = middle;
    }
    from
}
