//! Writes a scenario's vectors, from a chip's or a block's model alone, or from a user's own encoder.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use tvcosim_base::error::{Error, Place, Result};
use tvcosim_base::guard::{self, FileKind};
use tvcosim_base::output::{OutputFile, Scratch};
use tvcosim_inputs::library::Library;
use tvcosim_inputs::rules::CompareRules;
use tvcosim_inputs::scenario::{Scenario, ScenarioOverrides};
use tvcosim_inputs::target;
use tvcosim_model::internal::Chip;
use twox_hash::XxHash3_128;

use super::earliness::{Earliness, Expectation};
use super::manifest::{self, Clock, DATA, Layout, Manifest, Origin, Rate, Stage};
use super::recording::{OwnDesign, Recording};
use super::words::WordWriter;
use super::{SHORT, benches, digests};
use crate::bench::{Batch, Detail};
use crate::compare::{Comparer, Lateness};
use crate::run::engine::{Finished, Run};

/// The benches count steps in a 32-bit integer.
const MAX_STEPS: u64 = i32::MAX as u64;

#[derive(Clone, Debug, Default)]
pub struct Generation {
    /// Only its masks and its latencies count.
    pub rules: CompareRules,
    pub binary: bool,
    /// Whether the values of a chip's pipeline stages are written too.
    pub stages: bool,
    /// Whether files that were edited are replaced.
    pub force: bool,
}

#[derive(Debug, serde::Serialize)]
pub struct Generated {
    pub chip: String,
    pub scenario: String,
    pub steps: u64,
    pub digest: String,
    pub folder: String,
}

/// What is gathered from a run besides its words.
struct Survey {
    /// Those of the run, and how many at its start the vectors leave out.
    steps: u64,
    skipped: u64,
    last_edge_ps: u64,
    clocks: Vec<Clock>,
    comparer: Comparer,
    /// The output bits.
    used: u64,
}

/// Turns expectations into the words of expected.hex and masks.hex.
#[derive(Default)]
struct Expectations {
    step: u64,
    /// The bits that counted at the latest step.
    care: Option<u64>,
}

impl Expectations {
    fn write(&mut self, steps: &[Expectation], writers: &mut [WordWriter; 3]) -> Result<()> {
        let mut masks = Vec::new();
        for &[_, care] in steps {
            if self.care.replace(care) != Some(care) {
                masks.extend([self.step, care]);
            }
            self.step += 1;
        }
        writers[1].write(&Vec::from_iter(steps.iter().map(|[word, _]| *word)))?;
        writers[2].write(&masks)
    }
}

impl Survey {
    /// Returns the output bits that count at each step.
    fn add(&mut self, batch: &Batch) -> Vec<u64> {
        for probe in &batch.probes {
            for (clock, edge) in self.clocks.iter_mut().zip(&probe.edges) {
                let (step, numerator, denominator) =
                    (batch.first_step + probe.index as u64, edge.rate.numerator, edge.rate.denominator);
                if clock.rates.last().is_none_or(|rate| (rate.numerator, rate.denominator) != (numerator, denominator))
                {
                    clock.rates.push(Rate { step: step.saturating_sub(self.skipped), numerator, denominator });
                }
            }
        }
        self.steps += batch.inputs.len() as u64;
        self.last_edge_ps = batch.instants().last().map_or(self.last_edge_ps, |at| at.time_ps);
        // The bits that count are those in which opposite words are found to differ.
        let compared = batch.inputs.iter().map(|input| self.comparer.step(*input, 0, self.used));
        compared.map(|(zeros, ones)| zeros ^ ones).collect()
    }
}

impl Generation {
    /// Writes all of a chip's or a block's files into `folder`, or none.
    pub fn write(&self, scenario: &Scenario, folder: &Path) -> Result<Generated> {
        self.write_skipping(0, scenario, None, folder)
    }

    /// The same for a user's encoder. Its vectors leave out the part of reset in which the bench loads the picture,
    /// unless the design would then do otherwise than in a run. The scenario's `steps` never count that part.
    pub fn record(&self, scenario: &Scenario, design: &OwnDesign, folder: &Path) -> Result<Generated> {
        let loading = scenario.target.encoder().map_or(0, |it| it.reset_steps() - it.shortest_reset_steps());
        let mut longer = scenario.clone();
        longer.steps = scenario.steps.saturating_add(loading);
        self.write_skipping(loading, &longer, Some(design), folder)
    }

    fn write_skipping(
        &self,
        skipped: u64,
        scenario: &Scenario,
        design: Option<&OwnDesign>,
        folder: &Path,
    ) -> Result<Generated> {
        let (target, mut media) = (&*scenario.target, scenario.open_media()?);
        let [inputs, outputs] = Layout::both(target);
        let create = |name: &str, bits| WordWriter::create(&folder.join(name).with_extension("hex"), bits, self.binary);
        let mut writers = [create(DATA[0], inputs.bits)?, create(DATA[1], outputs.bits)?, create(DATA[2], 64)?];
        let taps = if self.stages { target.taps() } else { &[] };
        let names = Vec::from_iter(taps.iter().map(|tap| manifest::stage_data(tap.name)));
        let stage_writers = taps.iter().zip(&names).map(|(tap, name)| create(name, tap.width.into()));
        let mut stage_writers = stage_writers.collect::<Result<Vec<_>>>()?;
        let clocks = target.clocks().map(|pin| Clock { pin: pin.name.to_owned(), rates: Vec::new() }).collect();
        let (comparer, used) = (Comparer::new(target, &self.rules), target::mask(&target.outputs));
        let mut survey = Survey { steps: 0, skipped, last_edge_ps: 0, clocks, comparer, used };
        let mut recording = design.map(|design| Recording::start(design, target, skipped)).transpose()?;
        let must_restart = |recording: &Option<Recording>| skipped > 0 && recording.iter().any(|it| it.has_drifted);

        let traced = if taps.is_empty() { 0..0 } else { 0..u64::MAX };
        let detail = Detail { timed: true, traced, at_ports: true, ..Detail::default() };
        let run = Run::new(scenario, &mut media, design.map(|design| &design.rtl), detail)?;
        let mut lateness = Lateness::new(target, &self.rules);
        let (mut earliness, mut expectations) = (Earliness::new(&self.rules), Expectations::default());
        let Finished { status, .. } = run.drive(u64::MAX, |steps| {
            let (batch, cares) = (steps.batch, survey.add(steps.batch));
            if survey.steps > MAX_STEPS {
                return Err(Place::Nowhere.error(format!("vectors may have {MAX_STEPS} steps; run fewer frames")));
            }
            let from = skipped.saturating_sub(batch.first_step).min(batch.inputs.len() as u64) as usize;
            let recorded = recording.as_mut().map(|recording| recording.words(&steps, from)).transpose()?;
            let late = lateness.apply(&batch.inputs, &batch.expected);
            let both = batch.inputs.iter().zip(&batch.second_inputs).flat_map(|(first, second)| [*first, *second]);
            let both = Vec::from_iter(both);
            let inputs = if both.is_empty() { &batch.inputs } else { &both };
            let [inputs, expected] = recorded.as_ref().map_or([inputs, &late], <[_; 2]>::each_ref);
            for (index, writer) in stage_writers.iter_mut().enumerate() {
                writer.write(&Vec::from_iter(batch.taps.chunks(taps.len()).map(|values| values[index])))?;
            }
            let mut known = Vec::new();
            for ((input, word), care) in batch.inputs[from..].iter().zip(expected).zip(&cares[from..]) {
                known.extend(earliness.step(*input, [*word, *care]));
            }
            writers[0].write(inputs)?;
            expectations.write(&known, &mut writers)?;
            Ok(if must_restart(&recording) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
        })?;
        if must_restart(&recording) {
            drop((writers, stage_writers, recording));
            return self.write_skipping(0, scenario, design, folder);
        }
        if let Some(wrong) = status.wrong_answer {
            return Err(wrong.place.error(format!("{}, at cycle {}", wrong.cause, wrong.step)));
        }
        let Survey { steps: run_steps, last_edge_ps, clocks, comparer, .. } = survey;
        let (steps, reset_steps) = (run_steps - skipped, target.reset_steps() - skipped);
        let in_reset = (steps <= reset_steps).then(|| format!("reset alone takes {reset_steps} steps"));
        if let Some(cause) = in_reset.or_else(|| comparer.evidence().gap(target, &self.rules)) {
            return Err(Place::Nowhere.error(format!("these vectors would pass a faulty design: {cause}")));
        }
        expectations.write(&earliness.finish(), &mut writers)?;
        writers[2].write(&[steps, 0])?;

        let mut staged = Vec::new();
        let data = DATA.map(str::to_owned).into_iter().zip(writers).chain(names.into_iter().zip(stage_writers));
        let digests: BTreeMap<_, _> = data.map(|(name, writer)| (name, writer.close(&mut staged))).collect();
        let rtl = match (design, target.block()) {
            (Some(design), _) => design.for_benches(target),
            (None, Some(block)) => benches::Design::of_block(target, block),
            (None, None) => benches::Design::of_chip(scenario.chip()?),
        };
        if let Some((name, _)) =
            rtl.files.iter().find(|(name, _)| staged.iter().any(|it| it.path() == folder.join(name)))
        {
            return Err(Place::Nowhere.error(format!("the design reads {name}, and the vectors need that name")));
        }
        let texts = benches::files(target, rtl, steps, last_edge_ps / (run_steps - 1).max(1));
        let (name, digest) = (scenario.name.clone(), digests[DATA[1]].clone());
        let manifest = Manifest {
            format: manifest::FORMAT,
            generator: concat!("tvcosim ", env!("CARGO_PKG_VERSION")).to_owned(),
            chip: target.name.clone(),
            encoder: design.map(|design| Origin {
                expected_from: if design.rtl.reference.is_some() { "model" } else { "rtl" }.to_owned(),
                power_up: design.power_up.map(str::to_owned),
                dut: design.dut.clone(),
            }),
            revision: target.chip().map(|chip| chip.revision()),
            block: target.block().map(|block| block.parameters().map(|(name, value)| (name.into(), value)).collect()),
            scenario: name.clone(),
            mode: scenario.setup.mode.clone(),
            seed: scenario.seed,
            steps,
            reset_steps,
            sampling: target.block().map_or(manifest::SAMPLING, |_| manifest::BLOCK_SAMPLING).to_owned(),
            clocks,
            inputs,
            outputs,
            stages: taps.iter().map(|tap| Stage::new(&target.name, tap)).collect(),
            digests,
            files: texts.iter().map(|(name, text)| (name.clone(), digest_of(text.as_bytes()))).collect(),
        };
        self.install(folder, &manifest, staged, &texts)?;
        let folder = folder.to_string_lossy().into_owned();
        Ok(Generated { chip: manifest.chip, scenario: name, steps, digest, folder })
    }

    /// Refuses a folder in which a data file, or another of the files of the `new` vectors, is not as earlier vectors left it. Returns the
    /// data files that are.
    fn check_folder(&self, folder: &Path, new: &Manifest) -> Result<Vec<PathBuf>> {
        let (old, own) = (Manifest::read(folder).ok(), folder.join(manifest::NAME));
        let (files, names) = (&new.files, BTreeSet::from_iter(new.data().chain(old.iter().flat_map(Manifest::data))));
        let data = digests::data_files(folder, names.into_iter());
        let is_recorded = |(name, path): &(String, PathBuf)| {
            old.as_ref().is_some_and(|old| digests::check_file(old, name, path).is_ok_and(|checked| checked.passed()))
        };
        let (recorded, others): (Vec<_>, Vec<_>) =
            data.iter().filter(|(_, path)| path.exists()).cloned().partition(is_recorded);
        let is_edited = |name: &&String| {
            let known = [files.get(*name), old.as_ref().and_then(|old| old.files.get(*name))];
            fs::read(folder.join(name)).is_ok_and(|bytes| !known.contains(&Some(&digest_of(&bytes))))
        };
        let mut changed = (files.keys().filter(is_edited).map(|name| folder.join(name)))
            .chain(others.into_iter().map(|(_, path)| path))
            .chain(Some(own.clone()).filter(|own| old.is_none() && own.exists()));
        if let Some(path) = changed.next().filter(|_| !self.force) {
            return Err(
                Place::file(&path).error("this was edited, or is not from earlier vectors; --force replaces it")
            );
        }
        data.into_iter().map(|(_, path)| path).chain([own]).for_each(|path| guard::allow_update(&path));
        Ok(recorded.into_iter().map(|(_, path)| path).collect())
    }

    fn install(
        &self,
        folder: &Path,
        manifest: &Manifest,
        mut staged: Vec<OutputFile>,
        texts: &[(String, String)],
    ) -> Result<()> {
        let (earlier, own) = (self.check_folder(folder, manifest)?, folder.join(manifest::NAME));
        for (name, text) in texts {
            staged.push(OutputFile::stage(&folder.join(name), FileKind::OURS, text)?);
        }
        let json = serde_json::to_string_pretty(manifest).map_err(|error| Error::writing(&own)(error.into()))?;
        staged.push(OutputFile::stage(&own, FileKind::OURS, json + "\n")?);
        // Binary files from before would no longer match.
        let stale: Vec<_> = earlier.into_iter().filter(|path| staged.iter().all(|file| file.path() != path)).collect();
        staged.into_iter().try_for_each(OutputFile::finish)?;
        stale.iter().try_for_each(|path| guard::discard(path, FileKind::OURS))
    }
}

fn digest_of(bytes: &[u8]) -> String {
    format!("{:032x}", XxHash3_128::oneshot(bytes))
}

/// The Verilog bench of `chip`'s short set and then the files that it reads, as names and texts. Its top is `replay`.
pub(super) fn short_bench(chip: &Chip) -> Result<Vec<(String, String)>> {
    let (library, scratch) = (Library::open(None)?, Scratch::inside(&std::env::temp_dir())?);
    let options =
        ScenarioOverrides { scenario: Some(library.folder(chip.name).join(SHORT)), ..ScenarioOverrides::default() };
    Generation::default().write(&Scenario::load(&options)?, scratch.path())?;
    let names = [benches::VERILOG.to_owned()].into_iter().chain(DATA.map(|name| format!("{name}.hex")));
    let read = |name: String| {
        let path = scratch.path().join(&name);
        Ok((name, fs::read_to_string(&path).map_err(Error::reading(&path))?))
    };
    names.map(read).collect()
}
