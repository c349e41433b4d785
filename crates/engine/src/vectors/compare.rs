//! Compares a user's dump with generated vectors.

use std::collections::VecDeque;
use std::path::Path;

use tvcosim_base::error::{Place, Result};
use tvcosim_inputs::dump::Level;
use tvcosim_inputs::revision;
use tvcosim_inputs::rules::CompareRules;
use tvcosim_inputs::target::{self, Pin, Target};
use tvcosim_model::internal::Role;

use super::digests;
use super::expected::{Cycle, Expected};
use super::manifest::Manifest;
use super::observed::{Observed, Row, Source};
use super::search::longest_start;
use crate::compare::{Comparer, Evidence};
use crate::run::shift::{MAX_ROUNDS, WINDOW_STEPS, Window};

/// Chosen: the rows by which a capture is placed. More than a field, and more than an FPGA's analyser holds.
const SOUGHT_ROWS: usize = 1 << 19;

/// Where the dump begins in the vectors.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Start {
    /// Its first row shows this cycle's outputs.
    Cycle(u64),
    Search,
}

pub struct Comparison<'a> {
    pub target: Target,
    folder: &'a Path,
    pub steps: u64,
    /// Of the model that made the vectors.
    pub revision: u32,
    reset_steps: u64,
    pub source: &'a Source,
    /// By default it is at the end of reset if the dump has that, and otherwise depends on the kind of dump.
    pub start: Option<Start>,
    /// Whether a dump that begins with the vectors may end before them.
    pub partial: bool,
}

/// How the two are lined up: the dump's rows and the vectors' cycles to pass over, and the first step to compare.
#[derive(Clone, Copy, Debug, Default)]
pub struct Alignment {
    rows: u64,
    cycles: u64,
    step: u64,
    /// If it was found by search: how many rows fit there.
    pub fitting: Option<usize>,
    is_whole: bool,
}

#[derive(Debug)]
pub struct Findings {
    pub pins: Vec<Pin>,
    pub alignment: Alignment,
    /// The steps of the first and last cycles that were compared, and how many were.
    pub span: Option<(u64, u64)>,
    pub compared: u64,
    pub mismatch: Option<Mismatch>,
    pub evidence: Evidence,
    /// Why the dump has not passed although nothing differs.
    pub gap: Option<String>,
}

#[derive(Debug)]
pub struct Mismatch {
    pub step: u64,
    pub place: Place,
    pub time: Option<u64>,
    /// The words, lined up, and the bits that are wrong.
    pub model: u64,
    pub dump: Level,
    pub wrong: u64,
    /// Rules with which the cycles around it would agree.
    suggested: Option<CompareRules>,
}

impl<'a> Comparison<'a> {
    pub fn new(folder: &'a Path, source: &'a Source) -> Result<Self> {
        let manifest = Manifest::read(folder)?;
        let target = manifest.target(folder)?;
        if let Some(changed) = digests::check_files(folder)?.iter().find(|checked| !checked.passed()) {
            return Err(
                Place::file(&folder.join(&changed.name)).error("this does not have the digest that the manifest gives")
            );
        }
        Ok(Self {
            target,
            reset_steps: manifest.reset_steps,
            folder,
            steps: manifest.steps,
            revision: manifest.revision.unwrap_or(revision::FIRST),
            source,
            start: None,
            partial: false,
        })
    }

    /// The latencies with which the whole dump agrees, if there are any, and what is found with them.
    pub fn find_latencies(&self, first: &Findings) -> Result<Option<(CompareRules, Findings)>> {
        let mut next = first.mismatch.as_ref().and_then(|mismatch| mismatch.suggested.clone());
        for _ in 0..MAX_ROUNDS {
            let Some(rules) = next else { break };
            let findings = self.compare(&rules)?;
            let Some(mismatch) = findings.mismatch else { return Ok(Some((rules, findings))) };
            next = mismatch.suggested;
        }
        Ok(None)
    }

    pub fn compare(&self, rules: &CompareRules) -> Result<Findings> {
        let alignment = self.align(rules)?;
        let mut dump = self.source.open(&self.target, !alignment.is_whole)?;
        if rules.latencies.iter().any(|latency| latency.clock & dump.clocks == 0) {
            return Err(Place::Option("--latency")
                .error("this dump has rows only for the DACs' clock, so latencies count that"));
        }
        let mut expected = Expected::open(self.folder, &self.target, self.steps, dump.clocks)?;
        (0..alignment.rows).try_for_each(|_| dump.next_row().map(drop))?;
        (0..alignment.cycles).try_for_each(|_| expected.next_cycle().map(drop))?;

        let absent = target::mask(&self.target.outputs) & !dump.mask();
        let mut judge =
            DumpComparer::new(&self.target, CompareRules { masked: rules.masked | absent, ..rules.clone() });
        let pins = dump.pins.iter().filter(|pin| pin.mask() & !rules.masked != 0).cloned().collect();
        let mut findings = Findings {
            pins,
            alignment,
            span: None,
            compared: 0,
            mismatch: None,
            evidence: Evidence::default(),
            gap: None,
        };
        let mut beyond = 0;
        while let Some(cycle) = expected.next_cycle()?.filter(|_| beyond < WINDOW_STEPS) {
            if cycle.step < alignment.step {
                continue;
            }
            // What follows a mismatch only serves to find a shift.
            let row = match self.row(&mut dump, &cycle) {
                Ok(Some(row)) => row,
                _ if findings.mismatch.is_some() => break,
                Ok(None) if self.partial || !alignment.is_whole || cycle.next.is_none() && dump.is_sampled() => break,
                Ok(None) => {
                    let (step, steps) = (cycle.step, self.steps);
                    return Err(dump
                        .place()
                        .error(format!("the dump is cut off at cycle {step} of {steps}; --partial allows that")));
                }
                Err(error) => return Err(error),
            };
            // Reset acts at once, so an edge in reset no longer finds the outputs of the edge before it.
            let resets =
                dump.is_sampled() && cycle.next.is_some_and(|next| next & self.target.input_mask(Role::Reset) == 0);
            let care = if resets { 0 } else { cycle.care & !judge.rules.masked };
            let (model, word, wrong) = judge.step(&cycle, row.word, care);
            if findings.mismatch.is_some() {
                beyond += 1;
            } else if care != 0 {
                findings.span = Some((findings.span.map_or(cycle.step, |(first, _)| first), cycle.step));
                findings.compared += 1;
                findings.evidence.add(care & judge.values.counted(), 1);
                let (step, time) = (cycle.step, row.time);
                findings.mismatch = (wrong != 0).then(|| Mismatch {
                    step,
                    place: dump.place(),
                    time,
                    model,
                    dump: word,
                    wrong,
                    suggested: None,
                });
            }
        }
        // A pin that the vectors themselves leave out was masked when they were generated.
        let excused = CompareRules { masked: judge.rules.masked | !expected.cared(), ..rules.clone() };
        let lacking = self.lacking_dacs(&dump, expected.cared() & !rules.masked, alignment.is_whole);
        findings.gap = lacking.or_else(|| findings.evidence.gap(&self.target, &excused));
        if let Some(mismatch) = &mut findings.mismatch {
            let suggested = Window { target: &self.target, steps: judge.recent.into() }.explain(&judge.rules);
            let is_sampled =
                |suggested: &CompareRules| suggested.latencies.iter().all(|latency| latency.clock & dump.clocks != 0);
            mismatch.suggested =
                suggested.filter(is_sampled).map(|suggested| CompareRules { masked: rules.masked, ..suggested });
        }
        Ok(findings)
    }

    /// A simulation of the whole run must show every DAC among the `wanted` bits. An analyser's capture and `--columns`
    /// have the pins that the user chose, but need a DAC too.
    fn lacking_dacs(&self, dump: &Observed, wanted: u64, is_whole: bool) -> Option<String> {
        let dacs = self.target.dacs().filter(|dac| dac.mask() & wanted != 0);
        let (present, absent): (Vec<_>, Vec<_>) = dacs.partition(|dac| dac.mask() & dump.mask() != 0);
        let is_chosen = !is_whole || !self.source.columns.is_empty();
        let first = &absent.first().filter(|_| present.is_empty() || !is_chosen)?.name;
        let names = absent.iter().map(|dac| dac.name.as_str()).collect::<Vec<_>>().join(",");
        Some(format!("the dump lacks {names}; name each signal, as in --pin {first}=SIGNAL, or give --mask {names}"))
    }

    /// The dump's row for `cycle`.
    fn row(&self, dump: &mut Observed, cycle: &Cycle) -> Result<Option<Row>> {
        let (Some(row), is_sampled) = (dump.next_row()?, dump.is_sampled()) else { return Ok(None) };
        match cycle.next.filter(|_| is_sampled) {
            // A dump that is cut off may not have all changes of its last time.
            Some(_) if row.rose == 0 => Ok(None),
            Some(next) if row.rose != next & dump.clocks => {
                let step = cycle.step + 1;
                Err(dump
                    .place()
                    .error(format!("at cycle {step} the two clocks do not rise in the order of the vectors")))
            }
            _ => Ok(Some(row)),
        }
    }

    fn align(&self, rules: &CompareRules) -> Result<Alignment> {
        let mut dump = self.source.open(&self.target, false)?;
        let whole = Alignment { is_whole: true, ..Alignment::default() };
        match self.start {
            Some(Start::Cycle(step)) if step >= self.steps => {
                Err(Place::Option("--start")
                    .error(format!("the vectors end with cycle {}", self.steps.saturating_sub(1))))
            }
            Some(Start::Cycle(step)) => Ok(Alignment { step, ..Alignment::default() }),
            Some(Start::Search) => self.search(rules),
            None if dump.has_reset => match dump.find_release()? {
                Some(rows) => {
                    Ok(Alignment { rows, step: self.reset_steps.saturating_sub(1), is_whole: !dump.is_table, ..whole })
                }
                None => self.search(rules),
            },
            None if dump.is_table => self.search(rules),
            None => Ok(Alignment { rows: dump.is_sampled().into(), ..whole }),
        }
    }

    /// Goes by the pins that are as late as the first. Failing that it goes by the DACs alone, as they may be later.
    fn search(&self, rules: &CompareRules) -> Result<Alignment> {
        let mut dump = self.source.open(&self.target, true)?;
        let mut rows = Vec::new();
        while let Some(row) =
            dump.next_row()?.filter(|row| rows.len() < SOUGHT_ROWS && (row.rose != 0 || !dump.is_sampled()))
        {
            rows.push(row.word.high);
        }
        let counted = dump.mask() & !rules.masked;
        if counted != 0 && rows.iter().all(|word| (word ^ rows[0]) & counted == 0) {
            let cause = "no pin changes in this capture, so it cannot be placed; --start CYCLE says where it begins";
            return Err(Place::file(&self.source.path).error(cause));
        }
        let first = rules.latencies.iter().find(|latency| latency.bits >> counted.trailing_zeros().min(63) & 1 == 1);
        let late = rules.latencies.iter().fold(0, |late, latency| late | latency.bits);
        let alike = counted & first.map_or(!late, |latency| latency.bits);
        let mut best = (0, 0);
        for mask in [alike, alike & self.target.output_mask(Role::Dac)] {
            if mask != 0 && best.1 < rows.len() {
                rows.iter_mut().for_each(|word| *word &= mask);
                let mut expected = Expected::open(self.folder, &self.target, self.steps, dump.clocks)?;
                let found = longest_start(&rows, || Ok(expected.next_cycle()?.map(|cycle| cycle.model & mask)))?;
                best = if found.1 > best.1 { found } else { best };
            }
        }
        let cycles = best.0 as i64 + first.map_or(0, |latency| i64::from(latency.clocks));
        let (rows, cycles) = ((-cycles).max(0) as u64, cycles.max(0) as u64);
        Ok(Alignment { rows, cycles, fitting: Some(best.1), ..Alignment::default() })
    }
}

/// Applies the rules to words that may have unknown bits, and keeps the latest.
struct DumpComparer {
    rules: CompareRules,
    values: Comparer,
    unknowns: Comparer,
    recent: VecDeque<[u64; 3]>,
}

impl DumpComparer {
    fn new(target: &Target, rules: CompareRules) -> Self {
        // A comparer passes over its first steps, as reset. Here the vectors' masks do that.
        let [values, unknowns] = [(); 2].map(|()| {
            let mut comparer = Comparer::new(target, &rules);
            for _ in 0..target.reset_steps() {
                comparer.step(target.input_mask(Role::Scl) | target.input_mask(Role::Sda), 0, 0);
            }
            comparer
        });
        Self { rules, values, unknowns, recent: VecDeque::new() }
    }

    /// Returns the two words, lined up, and the bits of `care` that are wrong.
    fn step(&mut self, cycle: &Cycle, word: Level, care: u64) -> (u64, Level, u64) {
        let (model, high) = self.values.step(cycle.input, cycle.model, word.high);
        let (free, unknown) = self.unknowns.step(cycle.input, 0, word.unknown);
        if self.recent.len() as u64 == 2 * WINDOW_STEPS {
            self.recent.pop_front();
        }
        self.recent.push_back([cycle.input, cycle.model, word.high & care | cycle.model & !care]);
        (model, Level { high, unknown }, (model ^ high | free ^ unknown) & care)
    }
}
