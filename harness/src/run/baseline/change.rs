//! Says what has changed between a record and a run: where the codes first differ, which figures moved, and the pictures.

use std::path::Path;

use imgref::ImgVec;
use indicatif::HumanCount;
use serde::Serialize;
use tvcosim_base::error::Result;
use tvcosim_base::guard::{self, FileKind};
use tvcosim_base::output::{OutputFile, Scratch};
use tvcosim_base::text::printable;
use tvcosim_engine::run::changes::{self, CodeChanges};
use tvcosim_engine::run::plan::Plan;
use tvcosim_inputs::baseline::{CodeStore, Codes, LINE_DIGITS, Record};
use tvcosim_signal::picture;
use tvcosim_signal::receiver::geometry;
use tvcosim_signal::receiver::measure::Figure;
use tvcosim_signal::receiver::standard::Scan;
use tvcosim_signal::report::{self, Gallery};

use super::moved::{MovedFigure, moved};
use crate::run::failure::SignalLine;
use crate::run::outcome::Outcome;
use crate::run::recording::{Recording, received};

/// A failure lists this many of the figures that moved; the report and the JSON have them all.
const LISTED_FIGURES: usize = 8;
/// Each picture's key in the JSON's `files`, its name in the report, and what it shows.
const PICTURES: [(&str, &str, &str); 3] = [
    ("before", "Before", "as it was recorded"),
    ("after", "After", "from this run"),
    ("change", "Difference", "each pixel that has changed is red"),
];

/// Whether the outputs are the same. The figures do not count, as a later receiver may measure them better.
pub(super) fn is_same(old: &Record, new: &Record) -> bool {
    let codes = |record: &Record| record.codes.as_ref().map(|codes| codes.digest.clone());
    (&old.digest, &old.dacs) == (&new.digest, &new.dacs) && codes(old) == codes(new)
}

/// Removes an earlier run's pictures of a change.
pub(super) fn discard_pictures(folder: &Path) -> Result<()> {
    PICTURES.iter().try_for_each(|(key, ..)| guard::discard(&folder.join(format!("{key}.png")), FileKind::PNG))
}

/// The first place at which the codes differ.
#[derive(Debug, Default, Serialize)]
struct First {
    /// Counted from the start of the capture. Without the old codes it is the start of the line.
    sample: u64,
    #[serde(flatten)]
    line: Option<SignalLine>,
    sample_in_line: Option<u64>,
    dac: Option<String>,
    before: Option<i64>,
    after: Option<i64>,
    /// If those two are not codes, but come from an analogue stage.
    #[serde(skip_serializing_if = "Option::is_none")]
    volts_per_unit: Option<f64>,
}

fn level(value: i64, volts_per_unit: Option<f64>) -> String {
    volts_per_unit.map_or(value.to_string(), |volts| format!("{:.1} mV", 1e3 * volts * value as f64))
}

#[derive(Debug, Default, Serialize)]
pub(super) struct Change {
    first: Option<First>,
    /// Labelled sentences on all but that and the figures.
    #[serde(skip)]
    remarks: Vec<(&'static str, String)>,
    stimulus_changed: bool,
    /// The furthest first.
    figures: Vec<MovedFigure>,
    #[serde(skip)]
    pictures: [Option<ImgVec<[u8; 3]>>; 3],
}

impl Change {
    pub(super) fn find(
        old: &Record,
        new: &Record,
        measured: &[Figure],
        after: Option<&mut Recording>,
        store: &CodeStore,
        plan: &Plan,
    ) -> Result<Self> {
        let figures = moved(&old.figures, &new.figures, measured);
        let mut change = Self { stimulus_changed: old.stimulus != new.stimulus, figures, ..Self::default() };
        if change.stimulus_changed {
            change.remarks.push(("input", "what the design is given has changed too".to_owned()));
        }
        if old.dacs != new.dacs {
            change.remarks.extend([
                ("dacs", format!("were {}", printable(&old.dacs.join("; ")))),
                ("", format!("are {}", new.dacs.join("; "))),
            ]);
        }
        let Some((codes, after)) = old.codes.as_ref().zip(after) else { return Ok(change) };
        let mut before = unpack(codes, store, after)?;
        match &mut before {
            Some(before) => change.compare_codes(before, after, plan)?,
            None => {
                change.compare_lines(codes, after)?;
                let cause = format!("{} is missing or damaged", store.path(codes).display());
                change
                    .remarks
                    .push(("codes", format!("{cause}, so the exact sample and the old picture are not known")));
            }
        }
        if change.first.is_none() && old.digest != new.digest {
            let cause =
                "the first frames' DAC codes agree: the change is in a later frame, in the set-up, or on another pin";
            change.remarks.push(("first", cause.to_owned()));
        }
        let shown = |recording: &mut Recording| {
            received(recording.watch(None)).map(|watched| watched.ok().map(|it| it.picture.rgb()))
        };
        let (before, after) = (before.as_mut().map_or(Ok(None), shown)?, shown(after)?);
        let difference =
            before.as_ref().zip(after.as_ref()).and_then(|(before, after)| picture::changes(before, after));
        if before.is_some() && before == after {
            change.remarks.push(("picture", "the decoded picture is the same".to_owned()));
        }
        change.pictures = [before, after, difference];
        Ok(change)
    }

    fn compare_codes(&mut self, before: &mut Recording, after: &mut Recording, plan: &Plan) -> Result<()> {
        let Some(changes) = changes::code_changes(before.samples()?, after.samples()?)? else { return Ok(()) };
        let CodeChanges { sample, channel, codes, count, total, largest } = changes;
        let (line, sample_in_line) = locate(after, sample)?.unzip();
        let (dac, [before, after]) =
            (plan.layout().channels.get(channel).map(|dac| dac.name.clone()), codes.map(|code| Some(code as i64)));
        let volts_per_unit = plan.stage.as_ref().and_then(|_| plan.layout().channels.get(channel)?.volts_per_unit);
        self.first = Some(First { sample, line, sample_in_line, dac, before, after, volts_per_unit });
        let (count, total, largest) = (HumanCount(count), HumanCount(total), level(largest as i64, volts_per_unit));
        self.remarks.insert(0, ("codes", format!("{count} of {total} differ, by up to {largest}")));
        Ok(())
    }

    fn compare_lines(&mut self, codes: &Codes, after: &mut Recording) -> Result<()> {
        let (old, new) = (codes.lines.concat(), changes::line_hashes(after.samples()?, codes)?);
        let pairs = old.as_bytes().chunks(LINE_DIGITS).zip(&new).enumerate();
        let differing: Vec<usize> =
            pairs.filter(|(_, (old, new))| *old != new.as_bytes()).map(|(index, _)| index).collect();
        if let Some(&index) = differing.first() {
            let [sample, end] = [index, index + 1].map(|index| changes::stretch_start(codes, index));
            self.first = Some(First {
                sample,
                line: locate(after, sample.midpoint(end))?.map(|(line, _)| line),
                ..First::default()
            });
            self.remarks.insert(
                0,
                ("lines", format!("{} of {} differ", HumanCount(differing.len() as u64), HumanCount(new.len() as u64))),
            );
        }
        Ok(())
    }

    pub(super) fn line(&self) -> Option<SignalLine> {
        self.first.as_ref()?.line
    }

    /// For the terminal.
    pub(super) fn details(&self) -> Vec<(&'static str, String)> {
        self.sentences(LISTED_FIGURES)
    }

    fn sentences(&self, figures: usize) -> Vec<(&'static str, String)> {
        let first = self.first.iter().map(|first| {
            let line =
                first.line.map(|SignalLine { field, line }| format!("field {}, line {line}", field.unwrap_or(1)));
            let mut text = line.unwrap_or_else(|| format!("sample {} of the capture", first.sample));
            text.extend(first.sample_in_line.map(|sample| format!(", sample {sample}")));
            let codes = first.dac.as_ref().zip(first.before.zip(first.after));
            let shown = |value| level(value, first.volts_per_unit);
            text.extend(
                codes.map(|(dac, (before, after))| format!(": {dac} was {} and is {}", shown(before), shown(after))),
            );
            ("first", text)
        });
        let moved = self.figures.iter().take(figures).map(|figure| ("moved", figure.to_string()));
        let more =
            (self.figures.len() > figures).then(|| ("moved", format!("{} more figures", self.figures.len() - figures)));
        first.chain(self.remarks.clone()).chain(moved).chain(more).collect()
    }

    /// The report's section. Its pictures also go into `folder`.
    pub(super) fn gallery(self, folder: &Path, outcome: &mut Outcome) -> Result<Gallery> {
        let text = self.sentences(usize::MAX).into_iter().map(|(label, text)| format!("{label}: {text}")).collect();
        let mut pictures = Vec::new();
        for ((key, name, about), picture) in PICTURES.into_iter().zip(self.pictures) {
            let Some(picture) = picture else { continue };
            outcome.save(
                key,
                OutputFile::create(&folder.join(format!("{key}.png")), FileKind::PNG)?,
                report::png(&picture)?,
            )?;
            pictures.push((name, about, picture));
        }
        Ok(Gallery { id: "baseline", title: "Change from the baseline", text, pictures })
    }
}

/// The old codes, if they are there and whole. They are received as the new ones are.
fn unpack(codes: &Codes, store: &CodeStore, after: &Recording) -> Result<Option<Recording>> {
    let scratch = Scratch::inside(&std::env::temp_dir())?;
    let path = scratch.path().join("before.wav");
    let opened =
        store.unpack(codes, &path).ok().and_then(|()| Recording::open(path, scratch, after.options.clone()).ok());
    let Some(mut before) = opened else { return Ok(None) };
    Ok((changes::codes_digest(before.samples()?)? == codes.digest).then_some(before))
}

/// The line that holds a sample, and the samples from that line's sync edge.
fn locate(recording: &mut Recording, sample: u64) -> Result<Option<(SignalLine, u64)>> {
    let options = recording.options.clone();
    let Ok((reception, lines)) = received(geometry::line_starts(recording.samples()?, &options))? else {
        return Ok(None);
    };
    let (fields, mut found) = (if reception.format.scan == Scan::Interlaced { 2 } else { 1 }, None);
    for line in lines {
        let line = line?;
        let Some(along) = sample.checked_sub(line.sample.ceil() as u64) else { break };
        found = Some((
            SignalLine { field: Some(line.frame as u32 * fields + u32::from(line.field)), line: line.number },
            along,
        ));
    }
    Ok(found)
}
