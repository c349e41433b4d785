//! The line stores, the flicker filter and scaler, gamma, coring and attenuation, for one component. RTL: `u_vertical`.

use super::control::WORDS;
use super::scaler::LINE;
use super::settings::{FilterSettings, Settings};
use super::window::Run;
use crate::blocks::trace::{SPAN, Trace, select};
use crate::blocks::vertical::Kernels;

/// Clocks from the pixel counter to the line stores.
const DELAY: isize = 6;
/// In sixteenths (datasheet, table 2-4).
const GAINS: [i16; 8] = [16, 15, 14, 12, 8, 4, 2, 0];
/// Pixels that are filtered at a time.
const BATCH: usize = 16;

fn kernels(settings: &Settings, select: u32, phase: i16) -> Kernels {
    match settings.dis_ffilt {
        true => Kernels::bypass(settings.v_scale == 0),
        false => Kernels::new(select, (settings.v_scale != 0 && settings.v_scale != LINE).then_some(phase)),
    }
}

/// A write to the line stores, with the word that it replaced.
#[derive(Clone, Copy, Debug)]
struct Shift {
    edge: isize,
    index: usize,
    replaced: [i16; 4],
}

#[derive(Clone, Debug)]
pub(super) struct Vertical<const CHROMA: bool> {
    /// The last four lines, newest first, with room to work on whole batches.
    store: [[i16; WORDS + BATCH]; 4],
    latest: Option<Shift>,
    /// The pixels of a run, before and after the filter.
    newest: [i16; SPAN],
    filtered: [i16; SPAN],
    linear: Trace,
    /// A clock early: the stage that makes it reads no register field.
    mixed: Trace,
    restored: Trace,
    pub(super) result: Trace,
}

impl<const CHROMA: bool> Default for Vertical<CHROMA> {
    fn default() -> Self {
        let [linear, mixed, restored, result] = Default::default();
        let (store, lanes) = ([[0; WORDS + BATCH]; 4], [0; SPAN]);
        Self { store, latest: None, newest: lanes, filtered: lanes, linear, mixed, restored, result }
    }
}

impl<const CHROMA: bool> Vertical<CHROMA> {
    /// The gamma curve has slopes of 1/2, 1 and 2. Chosen: it is cheap, and so is its inverse.
    const TOP: i16 = if CHROMA { 512 } else { 1024 };
    const KNEE: i16 = Self::TOP * 3 / 16;
    const LOW: i16 = if CHROMA { 1 - Self::TOP } else { -64 };

    /// A curve acts on chroma's magnitude.
    #[inline(always)]
    fn bend(value: i16, enabled: bool, curve: impl Fn(i16) -> i16) -> i16 {
        let bent = curve(if CHROMA { value.abs() } else { value });
        select(enabled, select(CHROMA && value < 0, -bent, bent), value)
    }

    #[inline(always)]
    pub(super) fn run(&mut self, len: usize, settings: &Settings, samples: &Trace, runs: &[Run]) {
        let FilterSettings { select: choice, remove_gamma, restore_gamma, coring, attenuate } =
            settings.filters[usize::from(CHROMA)];
        let samples = samples.ago(0);
        self.linear.drive(
            len,
            #[inline(always)]
            |i| Self::bend(samples[i], remove_gamma, |v| (v >> 1).max(v - Self::KNEE).max(2 * v - Self::TOP)),
        );

        self.mixed.drive(len, |_| 0);
        for run in runs {
            if let Some(run) = run.seen(DELAY, 0..len) {
                self.take(run, run.job.keep.then(|| kernels(settings, choice, run.job.phase)));
            }
        }
        self.latest = self.latest.map(|shift| Shift { edge: shift.edge - len as isize, ..shift });

        let mixed = self.mixed.ago(1);
        self.restored.drive(
            len,
            #[inline(always)]
            |i| Self::bend(mixed[i], restore_gamma, |v| (2 * v).min(v + Self::KNEE).min((v + Self::TOP) >> 1)),
        );
        let core = if coring % 7 == 0 { 0 } else { (if CHROMA { 1 } else { 4 }) << coring };
        let (restored, gain) = (self.restored.ago(0), GAINS[attenuate]);
        self.result.drive(len, |i| select(restored[i].abs() < core, 0, (gain * restored[i] + 8) >> 4));
    }

    /// Filters a run of pixels if it is to be kept, and shifts it into the stores.
    #[inline(always)]
    fn take(&mut self, run: Run, kernels: Option<Kernels>) {
        let (edge, stride, pixels, index) = (run.edge as usize, run.stride as usize, run.pixels as usize, run.index);
        let last = index + pixels - 1;
        let replaced = self.store.each_ref().map(|line| line[last]);
        // A read does not see the write of its own edge.
        if let Some(shift) = self.latest.filter(|shift| (shift.edge + 1, shift.index) == (run.edge, index)) {
            self.store.iter_mut().zip(shift.replaced).for_each(|(line, value)| line[index] = value);
        }
        self.latest = Some(Shift { edge: run.edge + (run.pixels - 1) * run.stride, index: last, replaced });

        let linear = &self.linear.ago(0)[edge..];
        if stride == 1 {
            self.newest[..pixels].copy_from_slice(&linear[..pixels]);
        } else {
            self.newest[..pixels].iter_mut().enumerate().for_each(|(i, pixel)| *pixel = linear[2 * i]);
        }
        if let Some(kernels) = kernels {
            self.filter(index, pixels, kernels);
            let mixed = &mut self.mixed.after_mut()[edge..];
            if stride == 1 {
                mixed[..pixels].copy_from_slice(&self.filtered[..pixels]);
            } else {
                self.filtered[..pixels].iter().enumerate().for_each(|(i, &pixel)| mixed[2 * i] = pixel);
            }
        }
        let [first, second, third, fourth] = self.store.each_mut().map(|line| &mut line[index..index + pixels]);
        fourth.copy_from_slice(third);
        third.copy_from_slice(second);
        second.copy_from_slice(first);
        first.copy_from_slice(&self.newest[..pixels]);
    }

    #[inline(always)]
    fn filter(&mut self, index: usize, pixels: usize, kernels: Kernels) {
        let batches = self.filtered.as_chunks_mut::<BATCH>().0.iter_mut().zip(self.newest.as_chunks::<BATCH>().0);
        for (batch, (filtered, newest)) in batches.take(pixels.div_ceil(BATCH)).enumerate() {
            let line =
                |age: usize| self.store[age][index + batch * BATCH..].first_chunk::<BATCH>().expect("there is room");
            let (a, b, c, d, mut values) = (line(0), line(1), line(2), line(3), [0; BATCH]);
            for (i, value) in values.iter_mut().enumerate() {
                *value = kernels.apply([newest[i], a[i], b[i], c[i], d[i]]).clamp(Self::LOW, Self::TOP - 1);
            }
            *filtered = values;
        }
    }
}
