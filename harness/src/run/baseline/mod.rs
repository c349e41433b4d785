//! Holds a run to its record in a baseline file, or records it there. `docs/baselines.md` has the rules.

mod change;
mod moved;

use serde_json::json;
use tvcosim_base::error::Result;
use tvcosim_engine::run::changes::{self, DesignDigests};
use tvcosim_engine::run::engine::{Rtl, Steps};
use tvcosim_engine::run::plan::Plan;
use tvcosim_inputs::baseline::{self, CodeStore, Codes, Record};
use tvcosim_inputs::conformance::MEASURED_FRAMES;
use tvcosim_inputs::scenario::Scenario;
use tvcosim_signal::capture::Channel;
use tvcosim_signal::receiver::geometry;

use self::change::Change;
use super::config::{BaselineConfig, Config};
use super::judge::{Ended, Judge};
use super::options::PowerUp;
use super::outcome::Outcome;
use super::recording::{Recording, ScratchRecorder, received};

/// The frames whose codes are kept: all of a run of the usual length. The digest covers any later ones too.
const KEPT_FRAMES: u32 = MEASURED_FRAMES;

pub(super) struct Baseline<'a> {
    config: &'a Config,
    wanted: &'a BaselineConfig,
    old: Option<Record>,
    /// Whether the file has any record.
    has_others: bool,
    digests: DesignDigests,
    /// `None` if `steps` ends the run before its frames.
    recorder: Option<ScratchRecorder>,
}

impl<'a> Baseline<'a> {
    /// `None` if the run has no baseline.
    pub(super) fn new(config: &'a Config, plan: &Plan) -> Result<Option<Self>> {
        let Some(wanted) = &config.baseline else { return Ok(None) };
        let records = baseline::read(&wanted.path)?;
        change::discard_pictures(&config.folder)?;
        let mut kept = config.scenario.clone();
        kept.frames = kept.frames.min(KEPT_FRAMES);
        Ok(Some(Self {
            config,
            wanted,
            has_others: !records.is_empty(),
            old: records.into_iter().find(|record| record.name == wanted.name),
            digests: DesignDigests::new(&config.scenario),
            recorder: (!plan.is_cut_short(kept.frames)).then(|| ScratchRecorder::create(&kept, plan, 0)).transpose()?,
        }))
    }

    fn power_up(&self) -> Option<String> {
        let state = self.config.rtl.as_ref()?.power_up.filter(|state| *state != PowerUp::Random)?;
        Some(state.name().to_owned())
    }

    /// This run's record.
    fn record(&self, recording: Option<&mut Recording>, ended: &Ended, plan: &Plan) -> Result<Record> {
        let dac = |Channel { name, signal, volts_per_unit, bits }| {
            let (signal, bits, volts) = (json!(signal), bits.unwrap_or_default(), volts_per_unit.unwrap_or_default());
            let signal = signal.as_str().unwrap_or_default();
            format!("{name}: {signal}, {bits} bits, {volts} V a code, {:.3} Hz", plan.rate_hz())
        };
        let mut figures: Vec<(String, f64)> = Vec::new();
        for figure in ended.measurement.iter().flat_map(|measurement| &measurement.figures) {
            let is_new = figures.iter().all(|(name, _)| *name != figure.name);
            figures.extend((is_new && figure.value.is_finite()).then(|| (figure.name.clone(), figure.value)));
        }
        Ok(Record {
            name: self.wanted.name.clone(),
            digest: self.digests.outputs(),
            stimulus: self.digests.inputs(),
            power_up: self.power_up(),
            dacs: plan.layout().channels.into_iter().map(dac).collect(),
            codes: recording.map(|recording| codes(recording, plan)).transpose()?,
            figures,
        })
    }

    /// Records the run, unless the next one might not match it.
    fn accept(
        &self,
        mut new: Record,
        recording: Option<&Recording>,
        ended: &Ended,
        outcome: &mut Outcome,
    ) -> Result<&'static str> {
        let (path, name) = (&self.wanted.path, &self.wanted.name);
        if !outcome.passed() {
            outcome.notes.push(format!("a run that fails is not recorded, so {} is as it was", path.display()));
            return Ok("refused");
        }
        let same = self.old.as_ref().filter(|old| change::is_same(old, &new));
        if same.is_some_and(|old| old.power_up.is_none()) {
            new.power_up = None;
        } else if let Some(rtl) = ended.rtl.filter(|_| new.power_up.is_none())
            && let Some(state) = other_power_up(&self.config.scenario, rtl, &new.digest)?
        {
            let advice = "reset every register, or state the values that the FPGA gives them, as in `--power-up zeros` or \
                          `power_up = \"zeros\"` in the DUT file";
            let details = vec![("differs", format!("from {state}")), ("remedy", advice.to_owned())];
            outcome.fail("power-up", "the output depends on the state before reset, so it is not recorded", details);
            return Ok("refused");
        }
        let has_codes = new.codes.as_ref().is_none_or(|codes| CodeStore::beside(path).path(codes).is_file());
        if self.old.as_ref() != Some(&new) || !has_codes {
            baseline::accept(path, &[(new, recording.map(|recording| recording.path.clone()))])?;
            outcome.files.push(("baseline", path.clone()));
        }
        let (verdict, words) = match (&self.old, same) {
            (None, _) => ("recorded", "recorded as"),
            (_, None) => ("accepted", "accepted the change of"),
            _ => ("same", "the same as"),
        };
        outcome.findings.push(("baseline", format!("{words} `{name}` in {}", path.display())));
        Ok(verdict)
    }

    fn check(&self, new: &Record, change: Option<&Change>, outcome: &mut Outcome) -> &'static str {
        let (path, name) = (self.wanted.path.display(), &self.wanted.name);
        let accept = ("accept", format!("{} --accept", outcome.repeat));
        let needed = self
            .old
            .as_ref()
            .and_then(|old| old.power_up.as_ref())
            .filter(|state| new.power_up.as_ref() != Some(state));
        let (verdict, cause, mut details) = match (&self.old, change, needed) {
            (None, ..) if self.has_others => {
                ("missing", format!("the baseline {path} has no record of `{name}`"), Vec::new())
            }
            (None, ..) => ("missing", format!("there is no baseline in {path}"), Vec::new()),
            // A random state might match by chance today, and not tomorrow.
            (_, _, Some(state)) if new.power_up.is_none() || change.is_some() => {
                ("changed", format!("`{name}` in {path} holds only with --power-up {state}"), Vec::new())
            }
            (_, Some(change), _) => {
                ("changed", format!("the output has changed from `{name}` in {path}"), change.details())
            }
            _ => {
                outcome.findings.push(("baseline", format!("the same as `{name}` in {path}")));
                return "same";
            }
        };
        details.extend(outcome.passed().then_some(accept));
        outcome.add_failure("baseline", &cause, details, change.and_then(Change::line), false);
        verdict
    }
}

/// The hashes are of the design's own lines, if the receiver finds them.
fn codes(recording: &mut Recording, plan: &Plan) -> Result<Codes> {
    let options = recording.options.clone();
    let starts =
        geometry::line_starts(recording.samples()?, &options).and_then(|(_, lines)| lines.collect::<Result<Vec<_>>>());
    let frame_lines = plan.output.frame_lines;
    let (first, length) = match received(starts)?.as_deref() {
        Ok(lines @ [first, .., last]) => (first.sample, (last.sample - first.sample) / (lines.len() - 1) as f64),
        _ => (0.0, plan.samples_per_frame as f64 / f64::from(frame_lines)),
    };
    let mut codes = Codes {
        digest: changes::codes_digest(recording.samples()?)?,
        // Chosen: a line's sync edge begins up to 0.3 us before its middle.
        line_start: (first - 0.005 * length).rem_euclid(length) as u64,
        line_samples: (length * 1e3).round() / 1e3,
        lines: Vec::new(),
    };
    let hashes = changes::line_hashes(recording.samples()?, &codes)?;
    codes.lines = hashes.chunks(frame_lines as usize + 1).map(<[String]>::concat).collect();
    Ok(codes)
}

/// A state before reset from which the outputs do not have `digest`. Zeros and ones give each register both of its values,
/// and a second random state finds what depends on two of them.
fn other_power_up(scenario: &Scenario, rtl: &Rtl, digest: &str) -> Result<Option<&'static str>> {
    for (state, words) in
        [(PowerUp::Zeros, "all zeros"), (PowerUp::Ones, "all ones"), (PowerUp::Random, "another random state")]
    {
        let mut rtl = rtl.clone();
        (rtl.settings.power_up, rtl.settings.seed) = (state as i32, rtl.settings.seed.wrapping_add(1));
        if DesignDigests::of_run(scenario, &rtl)?.outputs() != digest {
            return Ok(Some(words));
        }
    }
    Ok(None)
}

impl Judge for Baseline<'_> {
    fn observe(&mut self, steps: &Steps) -> Result<()> {
        self.digests.add(steps);
        self.recorder.iter_mut().try_for_each(|recorder| recorder.add(steps))
    }

    fn finish(mut self: Box<Self>, ended: &mut Ended, outcome: &mut Outcome) -> Result<()> {
        if !ended.is_complete {
            return Ok(());
        }
        let finish =
            |recorder: ScratchRecorder| recorder.finish(&self.config.scenario, ended.status, &mut outcome.notes);
        let mut recording = self.recorder.take().map_or(Ok(None), finish)?;
        let new = self.record(recording.as_mut(), ended, &outcome.plan)?;
        let old = self.old.as_ref().filter(|old| !change::is_same(old, &new));
        let store = CodeStore::beside(&self.wanted.path);
        let figures = ended.measurement.as_ref().map_or(&[][..], |measurement| &measurement.figures);
        let change =
            old.map(|old| Change::find(old, &new, figures, recording.as_mut(), &store, &outcome.plan)).transpose()?;
        let mut object =
            json!({"verdict": null, "file": self.wanted.path.to_string_lossy(), "run": new.name, "digest": new.digest});
        object["verdict"] = json!(match self.wanted.accepts {
            true => self.accept(new, recording.as_ref(), ended, outcome)?,
            false => self.check(&new, change.as_ref(), outcome),
        });
        if let Some(change) = change {
            if self.wanted.accepts {
                outcome.findings.extend(change.details());
            }
            object["change"] = json!(change);
            ended.galleries.push(change.gallery(&self.config.folder, outcome)?);
        }
        outcome.objects.push(("baseline", object));
        Ok(())
    }
}
