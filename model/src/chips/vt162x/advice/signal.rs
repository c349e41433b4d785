//! The timing of sync, blanking and burst that the registers give, and the subcarrier.

use super::{Case, hundredths, megahertz};
use crate::blocks::field_structure::Lines;
use crate::chips::vt162x::pll::CRYSTAL;
use crate::chips::vt162x::registers::*;
use crate::description::{Amount, Field, Review, Scan, Standard};

/// An edge takes this many clocks over its rate, from 10 to 90%.
const EDGE_CLOCKS: i32 = 302;
/// The fields that `measure` reads, and the lines at the start of each that have no burst.
const MEASURED_FIELDS: i32 = 9;
const BARE_LINES: i32 = 9;

impl Case {
    pub(super) fn micros(&self, clocks: impl Into<Amount>) -> Amount {
        Amount::micros(clocks, self.clock)
    }

    /// Predicts the time of an edge, which sampling stretches a little.
    pub(super) fn edge(&self, figure: &'static str, rate: i32, fields: &[Field], review: &mut Review) {
        let nanoseconds = self.micros(EDGE_CLOCKS) * 1000 / rate;
        review.predict(figure, nanoseconds, nanoseconds / 20 + 5, fields);
    }

    pub(super) fn signal(&self, standard: Standard, review: &mut Review) {
        let (settings, causes, clocks) = (&self.settings, self.causes, 2 * self.settings.half);
        let line_rate = Amount::from(self.clock) / clocks;
        let (fields, name) = if settings.progressive() { (1, "frames") } else { (2, "fields") };
        let (lines, rate) = (settings.frame_lines(), line_rate * fields / settings.frame_halves());
        let text = format!("{clocks} clocks by {lines} lines; {line_rate:.3} lines and {rate:.3} {name} a second");
        review.fact("raster", text);
        let rate_fields = [causes.pll, causes.line].concat();
        review.predict("line_rate", line_rate, hundredths(1), &rate_fields);
        review.predict("line_period", self.micros(clocks), hundredths(1), &rate_fields);

        let width = settings.timing.sync_width;
        review.predict("sync_width", self.micros(width), hundredths(2), causes.sync_width);
        if settings.progressive() {
            return;
        }
        for (figure, clocks) in
            [("equalising_width", width / 2), ("broad_width", settings.half - width), ("serration_width", width)]
        {
            review.predict(figure, self.micros(clocks), hundredths(2), causes.sync_width);
        }
        self.edge("sync_edge", settings.timing.sync_rate, &[SYNC_STEP], review);
        if self.has_subcarrier() {
            self.burst(review);
            self.subcarrier(standard, review);
        }
        if settings.ntsc && settings.lines == Lines::L625 {
            review.warn("no_standard", &[VOS], "VOS is 1 and LINE_SEL is 0; no standard has NTSC colour on 625 lines");
        }
    }

    fn step(&self) -> u32 {
        if self.file.is_set(&FSCI_ADJ_EN) { self.settings.auto_step } else { self.file.get(&FSCI) as u32 }
    }

    /// The subcarrier's cycles in a line, and those that a TV locks to. A restart on every second line leaves a whole
    /// number in the pair.
    pub(super) fn cycles(&self) -> [Amount; 2] {
        let cycles = Amount::from(self.step()) * (2 * self.settings.half) / (1_i64 << 32);
        let tied = self.settings.ntsc && !self.settings.dot_crawl;
        [cycles, if tied { Amount::from((cycles * 2).round()) / 2 } else { cycles }]
    }

    fn burst(&self, review: &mut Review) {
        let (timing, [start, end]) = (self.settings.timing, self.causes.burst);
        let clocks = (timing.burst_to - timing.burst_from).max(0);
        let clocks = clocks + if self.settings.pal_nc { clocks >> 3 } else { 0 };
        // The edge of sync hides that of a burst which starts beside it.
        let doubt = if self.micros(timing.burst_from - timing.sync_width) < hundredths(30) { 4 } else { 1 };
        review.predict("burst_start", self.micros(timing.burst_from), hundredths(4 * doubt), start);
        let length = self.cycles()[0] * clocks / (2 * self.settings.half);
        review.predict("burst_cycles", length, hundredths(15 * doubt), &[end, start].concat());
        self.edge("burst_edge", timing.burst_rate, &[BURST_STEP], review);
    }

    /// Whether the phase restarts on this line, counted from 0 at the start of a colour sequence.
    fn restarts(&self, line: i32) -> bool {
        let period = match (self.settings.dot_crawl, self.settings.ntsc) {
            (true, _) => self.settings.frame_lines(),
            (false, true) => 2,
            (false, false) => 4 * self.settings.frame_lines(),
        };
        line % period == 0
    }

    fn subcarrier(&self, standard: Standard, review: &mut Review) {
        let (settings, clocks, [cycles, seen]) = (&self.settings, 2 * self.settings.half, self.cycles());
        let line_rate = Amount::from(self.clock) / clocks;
        let due = if self.file.is_set(&FSCI_ADJ_EN) {
            standard.subcarrier() * (1_i64 << 32) / CRYSTAL
        } else {
            standard.cycles_per_line() * (1_i64 << 32) / clocks
        };
        let (rate, due) = (megahertz(cycles * line_rate), due.round());
        review.fact("subcarrier", format!("{rate}, {cycles:.4} cycles a line; FSCI for the standard is {due:#x}"));

        // The subcarrier gains on the TV's along each line.
        let burst = (settings.timing.burst_from + settings.timing.burst_to) / 2;
        let drift = |pixel: i32| (cycles - seen) * 360 * (2 * pixel - burst) / clocks;
        let hue = Amount::ratio(360 * settings.hue, 2048);
        review.hue = [settings.left, settings.left + settings.width].map(|pixel| hue + drift(pixel));
        let fields = [&[FSCI, DOT_CRAWL][..=usize::from(settings.dot_crawl)], self.causes.pll].concat();
        review.predict("fsc", seen * line_rate, 1.into(), &fields);
        review.predict("fsc_per_line", seen, Amount::ratio(1, 10_000), &fields[..1]);
        if settings.scan != Scan::Interlaced || standard == Standard::Pal60 {
            return;
        }

        let phases = self.field_phases(cycles, standard.cycles_per_line());
        let (least, most) =
            phases.iter().fold((phases[0], phases[0]), |(least, most), &at| (least.min(at), most.max(at)));
        let fields = &[FSCI, DOT_CRAWL][..=usize::from(settings.dot_crawl)];
        let tolerance = (seen - standard.cycles_per_line()).abs() * 720 + 3;
        review.predict("sch_drift", most - least, tolerance, fields);
        if settings.ntsc && most - least < 360.into() {
            // SC/H is known only to half a cycle.
            let turned = phases.iter().map(|&phase| phase - 180 * (phases[0] / 180).round());
            let worst = turned.map(|phase| phase - 360 * (phase / 360).round()).max_by_key(|phase| phase.abs());
            review.predict("sch_phase", worst.unwrap_or_default(), tolerance, &[&[SC_PHASE], fields].concat());
        }
    }

    /// The mean phase in degrees of each field's bursts against a subcarrier of `nominal` cycles in a line.
    fn field_phases(&self, cycles: Amount, nominal: Amount) -> Vec<Amount> {
        let (lines, offset) = (self.settings.frame_lines(), Amount::ratio(self.settings.sc_phase, 2048));
        let (mut phase, mut error) = (offset, Amount::default());
        let mut next = |line: i32| {
            phase = if self.restarts(line) { offset } else { phase + cycles };
            let found = phase - nominal * line;
            error = found - (found - error).round();
            error
        };
        let mean = |field: i32| {
            let errors: Vec<_> = (field * lines / 2..(field + 1) * lines / 2).map(&mut next).collect();
            let bursts = &errors[BARE_LINES as usize..];
            bursts.iter().fold(Amount::default(), |sum, &error| sum + error) * 360 / bursts.len() as u32
        };
        (0..MEASURED_FIELDS).map(mean).collect()
    }
}
