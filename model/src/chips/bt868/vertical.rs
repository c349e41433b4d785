//! The line stores, the flicker filter and scaler, gamma, coring and attenuation, for one component. RTL: `u_vertical`.

use std::ops::Range;

use super::scaler::LINE;
use super::settings::{FilterSettings, Settings};
use super::window::Run;
use crate::blocks::line_stores::LineStores;
use crate::blocks::settling::hull;
use crate::blocks::trace::{Busy, Lanes, SPAN, Trace, select};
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

/// The edges of a span of `len` outside which the filter makes no pixel.
#[inline(always)]
pub(super) fn kept_edges(runs: &[Run], len: usize) -> Range<usize> {
    let mut edges = 0..0;
    for run in runs {
        if let Some(run) = run.seen(DELAY, 0..len).filter(|run| run.job.keep) {
            edges = hull(edges, run.edge as usize..(run.edge + run.pixels * run.stride) as usize);
        }
    }
    edges
}

/// A write to the line stores, with the word that it replaced.
#[derive(Clone, Copy, Debug)]
struct Shift {
    edge: isize,
    index: usize,
    replaced: [i16; 5],
}

#[derive(Clone, Debug)]
pub(super) struct Vertical<const CHROMA: bool> {
    /// The RTL's four lines, and the pixels that it is taking.
    stores: LineStores<5>,
    latest: Option<Shift>,
    /// The pixels of a run, without the clocks between them.
    pixels: Lanes,
    linear: Trace,
    /// A clock early: the stage that makes it reads no register field.
    mixed: Trace,
    restored: Trace,
    pub(super) result: Trace,
}

impl<const CHROMA: bool> Default for Vertical<CHROMA> {
    fn default() -> Self {
        let [linear, mixed, restored, result] = Default::default();
        Self { stores: LineStores::default(), latest: None, pixels: [0; SPAN], linear, mixed, restored, result }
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

    /// `samples` are at rest outside the `shown` edges, and the results outside the `kept` ones.
    #[inline(always)]
    pub(super) fn run(
        &mut self,
        len: usize,
        [shown, kept]: [Busy; 2],
        settings: &Settings,
        samples: &Trace,
        runs: &[Run],
    ) {
        let FilterSettings { select: choice, remove_gamma, restore_gamma, coring, attenuate } =
            settings.filters[usize::from(CHROMA)];
        let samples = samples.ago(0);
        self.linear.drive_busy(
            shown,
            #[inline(always)]
            |i| Self::bend(samples[i], remove_gamma, |v| (v >> 1).max(v - Self::KNEE).max(2 * v - Self::TOP)),
        );
        self.linear.pad(shown, len);

        self.mixed.drive_busy(kept, |_| 0);
        for run in runs {
            if let Some(run) = run.seen(DELAY, 0..len) {
                self.take(run, run.job.keep.then(|| kernels(settings, choice, run.job.phase)));
            }
        }
        self.latest = self.latest.map(|shift| Shift { edge: shift.edge - len as isize, ..shift });

        let mixed = self.mixed.ago(1);
        self.restored.drive_busy(
            kept,
            #[inline(always)]
            |i| Self::bend(mixed[i], restore_gamma, |v| (2 * v).min(v + Self::KNEE).min((v + Self::TOP) >> 1)),
        );
        let core = if coring % 7 == 0 { 0 } else { (if CHROMA { 1 } else { 4 }) << coring };
        let (restored, gain) = (self.restored.ago(0), GAINS[attenuate]);
        self.result.drive_busy(kept, |i| select(restored[i].abs() < core, 0, (gain * restored[i] + 8) >> 4));
    }

    /// Shifts a run of pixels into the stores, and filters it if it is to be kept.
    #[inline(always)]
    fn take(&mut self, run: Run, kernels: Option<Kernels>) {
        let (edge, stride, pixels, index) = (run.edge as usize, run.stride as usize, run.pixels as usize, run.index);
        self.stores.seek(index);
        let last = index + pixels - 1;
        let replaced = self.stores.column(pixels - 1);
        // A read does not see the write of its own edge.
        if let Some(shift) = self.latest.filter(|shift| (shift.edge + 1, shift.index) == (run.edge, index)) {
            self.stores.set_column(shift.replaced);
        }
        self.latest = Some(Shift { edge: run.edge + (run.pixels - 1) * run.stride, index: last, replaced });

        let linear = &self.linear.ago(0)[edge..];
        if stride == 2 {
            self.pixels[..pixels].iter_mut().enumerate().for_each(|(i, pixel)| *pixel = linear[2 * i]);
        }
        let [a, b, c, d, e] =
            self.stores.shift_in(if stride == 1 { &linear[..pixels] } else { &self.pixels[..pixels] });
        let Some(kernels) = kernels else { return };
        for batch in 0..pixels.div_ceil(BATCH).min(SPAN / BATCH) {
            let mut values = [0; BATCH];
            for (lane, value) in values.iter_mut().enumerate() {
                let i = batch * BATCH + lane;
                *value = kernels.apply([a[i], b[i], c[i], d[i], e[i]]).clamp(Self::LOW, Self::TOP - 1);
            }
            self.pixels[batch * BATCH..][..BATCH].copy_from_slice(&values);
        }
        let mixed = &mut self.mixed.after_mut()[edge..];
        if stride == 1 {
            mixed[..pixels].copy_from_slice(&self.pixels[..pixels]);
        } else {
            self.pixels[..pixels].iter().enumerate().for_each(|(i, &pixel)| mixed[2 * i] = pixel);
        }
    }
}
