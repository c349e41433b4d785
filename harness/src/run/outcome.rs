//! The result of a run, for people and for machines.

use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use indicatif::HumanCount;
use serde_json::{Value, json};
use tvcosim_base::error::Result;
use tvcosim_base::output::OutputFile;
use tvcosim_base::text::printable;
use tvcosim_engine::compare::Evidence;
use tvcosim_engine::run::plan::Plan;
use tvcosim_inputs::rules::CompareRules;
use tvcosim_inputs::target::Target;
use tvcosim_signal::capture::Channel;
use tvcosim_signal::receiver::data::Data;
use tvcosim_signal::receiver::measure::Measurement;
use tvcosim_signal::receiver::profile::Profile;
use tvcosim_sim::DataFiles;

use super::caveat::Caveat;
use super::config::Config;
use super::failure::{Failure, SignalLine};
use super::{block, caveat, figures};

/// The result of a run. `Display` gives what `tvcosim run` prints.
#[derive(Clone, Debug)]
pub struct Outcome {
    pub(super) name: String,
    pub(super) target: Arc<Target>,
    /// The same block with other parameters, and the steps of each run.
    pub(super) also_passed: Vec<(Arc<Target>, u64)>,
    pub(super) mode: Option<String>,
    pub(super) input: String,
    pub(super) frames: u32,
    pub(super) seed: u64,
    pub(super) plan: Plan,
    /// How the RTL was compared with the model, if there were both.
    pub(super) comparison: Option<(CompareRules, Evidence)>,
    /// Whether that was with an old version, in place of a model.
    pub(super) against: bool,
    pub(super) steps: u64,
    pub(super) digest: String,
    pub(super) time: Duration,
    pub(super) failure: Option<Failure>,
    /// If the scenario requires conformance.
    pub(super) measurement: Option<Measurement>,
    /// Whether the text has all of its figures.
    pub(super) lists_figures: bool,
    /// The captions and teletext in the frames that were decoded for the picture.
    pub(super) received: Data,
    /// What the judges found: labelled lines for the text, and objects for the JSON.
    pub(super) findings: Vec<(&'static str, String)>,
    pub(super) objects: Vec<(&'static str, Value)>,
    /// Each file written, and what it is.
    pub(super) files: Vec<(&'static str, PathBuf)>,
    /// What the RTL read while it ran.
    pub(super) data_files: DataFiles,
    pub(super) notes: Vec<String>,
    /// The command that repeats the run.
    pub(super) repeat: String,
}

impl Outcome {
    /// A pass of so many `steps`, to which the judges and sinks add.
    pub(super) fn new(
        config: &Config,
        plan: Plan,
        comparison: Option<(CompareRules, Evidence)>,
        steps: u64,
        time: Duration,
    ) -> Self {
        let (scenario, dump) = (&config.scenario, config.scenario.setup.pin_dump.as_ref());
        let unlocked = "the chip's raster did not reach the start of a colour sequence; the capture began anyway";
        let advice = scenario.target.chip().map_or("", |_| ". `tvcosim regs` tells what is wrong with a set-up");
        let notes = plan.unlocked.then(|| format!("{unlocked}{advice}")).into_iter();
        let notes = notes.chain(scenario.target.chip().and_then(|chip| scenario.setup.fast_bus(chip)));
        Self {
            name: scenario.name.clone(),
            target: Arc::clone(&scenario.target),
            also_passed: Vec::new(),
            mode: scenario.setup.mode.clone(),
            input: dump.map_or(scenario.input.to_string(), |dump| dump.path.display().to_string()),
            frames: scenario.frames,
            seed: scenario.seed,
            plan,
            comparison,
            against: config.is_against_old,
            steps,
            digest: String::new(),
            time,
            failure: None,
            measurement: None,
            lists_figures: config.lists_figures,
            received: Data::default(),
            findings: Vec::new(),
            objects: Vec::new(),
            files: Vec::new(),
            data_files: DataFiles::default(),
            notes: notes.chain(dump.into_iter().flat_map(|dump| dump.notes.clone())).collect(),
            repeat: config.repeat.clone(),
        }
    }

    /// Fails the run for a cause that is not at any one step, unless it has failed already.
    pub(super) fn fail(&mut self, kind: &'static str, cause: &str, details: Vec<(&'static str, String)>) {
        let (headline, repeat) = (format!("{}: {cause}", self.target.name), self.repeat.clone());
        self.failure.get_or_insert(Failure {
            kind,
            headline,
            details,
            repeat,
            site: None,
            line: None,
            shift: None,
            revision: None,
        });
    }

    /// The same, but a run that has failed already tells of both causes. One that `explains` a signal's figures comes first.
    pub(super) fn add_failure(
        &mut self,
        kind: &'static str,
        cause: &str,
        details: Vec<(&'static str, String)>,
        line: Option<SignalLine>,
        explains: bool,
    ) {
        let earlier = self.failure.take();
        self.fail(kind, cause, details);
        let new = self.failure.take().map(|failure| Failure { line, ..failure });
        let is_explained = explains && earlier.as_ref().is_some_and(|earlier| earlier.kind == "signal");
        let failures = if is_explained { [new, earlier] } else { [earlier, new] };
        self.failure = failures.into_iter().flatten().reduce(|mut first, second| {
            let cause = second.headline.strip_prefix(&format!("{}: ", self.target.name)).unwrap_or(&second.headline);
            first.details.push(("also", cause.to_owned()));
            first.details.extend(second.details);
            Failure { line: first.line.or(second.line), ..first }
        });
    }

    /// Adds the source files, if there are any, to the verdict as it stands.
    pub(super) fn name_tested(&mut self, files: Vec<String>) {
        if !files.is_empty() {
            let line = ("tested", printable(&files.join(", ")));
            self.failure.as_mut().map_or(&mut self.findings, |failure| &mut failure.details).push(line);
            self.objects.push(("tested", json!(files)));
        }
    }

    /// Finishes a file, and lists it under `kind`.
    pub(super) fn save(&mut self, kind: &'static str, file: OutputFile, bytes: impl AsRef<[u8]>) -> Result<()> {
        let path = file.path().to_owned();
        file.finish_with(bytes).map(|()| self.files.push((kind, path)))
    }

    /// Whether the verdict is `pass`.
    pub fn passed(&self) -> bool {
        self.failure.is_none()
    }

    /// What `tvcosim run --json` prints.
    pub fn to_json(&self) -> String {
        tvcosim_base::json::json_text(self.json())
    }

    /// Why it has failed, or what its pass means.
    pub(crate) fn headline(&self) -> &str {
        if let Some(Failure { headline, .. }) = &self.failure {
            return headline.strip_prefix(&format!("{}: ", self.target.name)).unwrap_or(headline);
        }
        match (self.target.has_model(), &self.comparison) {
            _ if self.against => "the new RTL and the old agree",
            (false, None) if self.measurement.is_none() => "the checks that its DUT file asks for hold",
            (false, None) if self.measurement.as_ref().is_some_and(|it| it.profile == Profile::Tv) => {
                "the signal is one that a television accepts"
            }
            (false, None) => "the signal is within its standard",
            (true, None) => "the model ran",
            (_, Some(_)) => "RTL and model agree",
        }
    }

    /// Its failure with the files and notes, and without the figures that passed. It is empty for a pass.
    pub(crate) fn explanation(&self) -> String {
        self.failure.as_ref().map_or(String::new(), |failure| format!("{failure}{}", self.files_and_notes()))
    }

    fn files_and_notes(&self) -> String {
        let files = self.files.iter().map(|(_, path)| format!("  wrote    {}\n", path.display()));
        files.chain(self.notes.iter().map(|note| format!("  note     {note}\n"))).collect()
    }

    pub(crate) fn caveats(&self) -> Vec<Caveat> {
        caveat::of(self)
    }

    pub(super) fn compared(&self) -> u64 {
        if self.comparison.is_some() { self.steps.saturating_sub(self.target.reset_steps()) } else { 0 }
    }

    /// What follows the count of cycles, which is that of the first set of parameters.
    fn further_lengths(&self) -> &'static str {
        match &self.also_passed[..] {
            [] => "",
            others if others.iter().all(|(_, steps)| *steps == self.steps) => " each",
            _ => " with the first set",
        }
    }

    fn speed(&self) -> String {
        let per_second = self.steps as f64 / self.time.as_secs_f64().max(1e-9);
        if self.target.block().is_some() {
            return format!("{:.1} M cycles/s", per_second / 1e6);
        }
        let real_time = self.plan.rate_hz() * self.plan.steps_per_frame as f64 / self.plan.samples_per_frame as f64;
        format!("{:.1} M cycles/s, {:.2}x real time", per_second / 1e6, per_second / real_time)
    }

    /// What was run and how it went, as labelled lines.
    pub(super) fn facts(&self) -> Vec<(&'static str, String)> {
        let (output, plural) = (&self.plan.output, if self.frames == 1 { "" } else { "s" });
        let mode = self.mode.as_ref().map_or(String::new(), |mode| format!("mode {mode}: "));
        let length = match self.plan.is_cut_short(self.frames) {
            true => format!("the first {} cycles", HumanCount(self.plan.steps(self.frames))),
            false => format!("{} frame{plural}", self.frames),
        };
        let mut facts = match self.target.block() {
            Some(_) => {
                let others = self.also_passed.iter().map(|(target, _)| target);
                let blocks = [&self.target].into_iter().chain(others).filter_map(|target| target.block());
                let sets = blocks.map(|it| ("with", block::parameters_text(it)));
                sets.chain([("input", format!("random and corner values, seed {}", self.seed))]).collect()
            }
            None => vec![
                ("signal", format!("{mode}{}, {}", output.standard.name(), output.scan.name())),
                ("input", format!("{}, {length}, seed {}", printable(&self.input), self.seed)),
            ],
        };
        match &self.comparison {
            Some((rules, evidence)) => {
                let masked = rules.masked_pins(&self.target).join(", ");
                let but = if masked.is_empty() { masked } else { format!(" but {masked}") };
                let (count, each) = (HumanCount(self.compared()), self.further_lengths());
                facts.push(("compared", format!("{count} cycles{each}, on every output pin{but}")));
                // A latency of a few clocks is not worth a line.
                let counts = self.target.outputs.iter().map(|pin| (evidence.steps(pin), &pin.name));
                let fewest = counts.filter(|(steps, _)| (1..self.compared() / 10 * 9).contains(steps)).min();
                facts.extend(fewest.map(|(steps, pin)| ("fewest", format!("{} cycles, on {pin}", HumanCount(steps)))));
                facts.extend(Some(("latency", rules.latency_text(&self.target))).filter(|(_, text)| !text.is_empty()));
                let after_write = format!("{} clocks after each register write", rules.after_write);
                facts.extend((rules.after_write > 0).then_some(("masked", after_write)));
                facts.extend(rules.tolerance.map(|codes| ("within", format!("{codes} codes on each DAC"))));
            }
            None => {
                let missing = if self.target.has_model() { "RTL" } else { "model" };
                facts.push(("ran", format!("{} cycles, with no {missing} to compare", HumanCount(self.steps))));
            }
        }
        facts.extend(self.findings.iter().cloned());
        facts.extend([("speed", self.speed()), ("digest", self.digest.clone())]);
        facts
    }

    pub(crate) fn json(&self) -> Value {
        let dac = |channel: Channel| json!({"name": channel.name, "signal": channel.signal, "bits": channel.bits, "volts_per_code": channel.volts_per_unit});
        let rate = self.plan.dac_rate;
        let files = self.files.iter().map(|(kind, path)| ((*kind).to_owned(), path.to_string_lossy().into()));
        let mut object = json!({
            "verdict": if self.passed() { "pass" } else { "fail" },
            "scenario": self.name,
            "chip": self.target.name,
            "revision": self.target.chip().map(|chip| chip.revision()),
            "mode": self.mode,
            "standard": self.plan.output.standard.name(),
            "scan": self.plan.output.scan.name(),
            "frames": self.frames,
            "seed": self.seed,
            "steps": self.steps,
            "compared": self.compared(),
            "first_captured_step": self.plan.first_captured_step,
            "dac_rate_hz": if rate.denominator == 1 { json!(rate.numerator) } else { json!(self.plan.rate_hz()) },
            "dacs": self.plan.layout().channels.into_iter().map(dac).collect::<Vec<_>>(),
            "digest": self.digest,
            "seconds": self.time.as_secs_f64(),
            "files": files.collect::<serde_json::Map<_, _>>(),
            "data_files": (!self.data_files.incomplete).then(|| Vec::from_iter(self.data_files.paths.iter().map(|path| path.to_string_lossy()))),
            "notes": self.notes,
            "caveats": self.caveats(),
        });
        if let (Some(own), Some(object)) = (self.target.block(), object.as_object_mut()) {
            let of_a_signal = ["mode", "standard", "scan", "frames", "first_captured_step", "dac_rate_hz", "dacs"];
            object.retain(|key, _| !of_a_signal.contains(&key.as_str()));
            let others = self.also_passed.iter().filter_map(|(target, _)| target.block().map(block::parameters_json));
            let block = json!({"parameters": block::parameters_json(own), "also_passed": Value::from_iter(others)});
            object.insert("block".to_owned(), block);
        }
        if let Some((rules, _)) = self.comparison.as_ref().filter(|(rules, _)| !rules.is_exact()) {
            let latency = |(pin, clocks, _): (&str, i32, _)| (pin.to_owned(), json!(clocks));
            object["leeway"] = json!({
                "latency": rules.pin_latencies(&self.target).into_iter().map(latency).collect::<serde_json::Map<_, _>>(),
                "masked": rules.masked_pins(&self.target),
                "mask_after_write": rules.after_write,
                "tolerance": rules.tolerance,
            });
        }
        if let Some((_, evidence)) = &self.comparison {
            object["compared_by_pin"] =
                self.target.outputs.iter().map(|pin| (&pin.name, evidence.steps(pin))).collect();
        }
        if let Some(measurement) = &self.measurement {
            object["measure"] = json!(measurement);
        }
        for (key, value) in &self.objects {
            object[*key] = value.clone();
        }
        if !self.received.is_empty() {
            self.received.add_to(&mut object["received"]);
        }
        if let Some(failure) = &self.failure {
            object["failure"] = json!({"kind": failure.kind, "message": failure.headline, "repeat": failure.repeat});
            if let Some(shift) = &failure.shift {
                object["failure"]["shift"] = json!(shift);
            }
            if let Some(revision) = &failure.revision {
                object["failure"]["revision_differs"] = json!(revision);
            }
            if let Some(line) = &failure.line {
                object["failure"]["at"] = json!(line);
            }
            if let Some(site) = &failure.site {
                object["mismatch"] = json!(site);
            }
        }
        object
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match &self.measurement {
            Some(measurement) if !self.lists_figures => f.write_str(&figures::unusual(measurement))?,
            // Its last line would read as the verdict.
            Some(measurement) if measurement.passed() && !self.passed() => {
                writeln!(f, "{}figures: {}\n", figures::table(measurement), figures::counts(measurement))?
            }
            Some(measurement) => writeln!(f, "{measurement}")?,
            None => {}
        }
        write!(f, "{}", self.received)?;
        match &self.failure {
            Some(failure) => write!(f, "{failure}")?,
            None => {
                writeln!(f, "pass: {}: {}", self.target.name, self.headline())?;
                self.facts().iter().try_for_each(|(label, text)| writeln!(f, "  {label:8} {text}"))?;
            }
        }
        if let Some(measurement) = self.measurement.as_ref().filter(|_| !self.lists_figures) {
            writeln!(f, "  figures  {}; --measure shows them all", figures::counts(measurement))?;
        }
        f.write_str(&self.files_and_notes())?;
        match &self.failure {
            Some(_) => writeln!(f, "fail: {}, after {} cycles", self.target.name, HumanCount(self.steps)),
            None => Ok(()),
        }
    }
}
