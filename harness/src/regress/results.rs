//! `results.json`: all that a regression found. Reports are made from it alone, and shards are merged by it.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use tvcosim_base::error::{Error, Place, Result};
use tvcosim_base::guard::{self, FileKind};
use tvcosim_base::output::OutputFile;

use super::child::{CaseResult, Fault};
use super::coverage::Coverage;
use super::moved::Moved;
use super::selection::Shard;

const FILE: &str = "results.json";
const FORMAT: u64 = 1;
pub(super) const KIND: FileKind = FileKind {
    name: "the results of `tvcosim regress`",
    fits: |_, head| head.contains("\"parts\"") && head.contains("\"format\""),
};
const LIMIT_MIB: u64 = 512;

#[derive(Debug, Default, Serialize, Deserialize)]
pub(crate) struct Results {
    format: u64,
    /// The runs that these results come from.
    pub parts: Vec<Part>,
    /// For each chip, a digest of the program's version and of the design's sources and options.
    pub designs: BTreeMap<String, String>,
    pub scenarios: BTreeMap<String, Record>,
    /// By signature.
    pub examples: BTreeMap<String, Example>,
    pub coverage: BTreeMap<String, Coverage>,
    /// For each design whose clock-domain crossings could not be checked, why not.
    #[serde(default)]
    pub unchecked_crossings: BTreeMap<String, String>,
    /// How many of the scenarios' results this command took from an earlier one.
    #[serde(skip)]
    pub resumed: usize,
    /// Folders that were to be merged, and hold no results.
    #[serde(skip)]
    unfinished: Vec<PathBuf>,
    /// Where they were written, as their commands name it.
    #[serde(default)]
    pub(super) folder: Option<String>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Part {
    /// A digest of the names of the scenarios in all of its shards.
    pub suite: String,
    pub shard: Shard,
    /// How many scenarios the time budget left out.
    pub not_run: usize,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Record {
    pub chip: String,
    #[serde(flatten)]
    pub result: CaseResult,
    pub repeat: String,
}

/// The earliest failure with one signature, made small.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Example {
    pub scenario: String,
    pub steps: u64,
    pub shrunk: Option<Shrunk>,
    /// What `run` prints of it.
    pub report: String,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Shrunk {
    pub file: String,
    pub text: String,
    /// Settings and script lines, before and after.
    pub parts: [usize; 2],
    pub runs: u32,
}

/// The scenarios that failed with one signature.
pub(super) struct Group<'a> {
    pub fault: &'a Fault,
    /// The earliest failure first.
    pub members: Vec<(&'a str, &'a Record)>,
    pub example: Option<&'a Example>,
}

impl Results {
    pub(super) fn new(part: Part) -> Self {
        Self { format: FORMAT, parts: vec![part], ..Self::default() }
    }

    pub(super) fn path(folder: &Path) -> PathBuf {
        folder.join(FILE)
    }

    pub(super) fn save(&self, folder: &Path) -> Result<()> {
        let path = Self::path(folder);
        OutputFile::save(&path, KIND, serde_json::to_vec(self).map_err(|error| Error::writing(&path)(error.into()))?)
    }

    /// So that a run that does not finish leaves no verdict of an earlier one.
    pub(super) fn discard(folder: &Path) -> Result<()> {
        guard::check(&Self::path(folder), KIND).and_then(|()| guard::discard(&Self::path(folder), KIND))
    }

    /// The file that a run's folder, or that file itself, stands for.
    pub(super) fn file_of(source: &Path) -> PathBuf {
        if source.is_dir() { Self::path(source) } else { source.to_owned() }
    }

    fn read(path: &Path) -> Result<Self> {
        #[derive(Deserialize)]
        struct Version {
            format: u64,
        }
        let text = tvcosim_base::text::read(path, LIMIT_MIB)?;
        let refuse = |error: serde_json::Error| {
            Place::line(path, error.line()).error(format!("these are not the results of `tvcosim regress`: {error}"))
        };
        if serde_json::from_str::<Version>(&text).map_err(refuse)?.format > FORMAT {
            return Err(
                Place::file(path).error(format!("this tvcosim reads results up to format {FORMAT}; upgrade it"))
            );
        }
        serde_json::from_str(&text).map_err(refuse)
    }

    /// Each of `sources` is a run's folder, or its `results.json`.
    pub(super) fn merged(sources: &[PathBuf]) -> Result<Self> {
        let mut all = Self { format: FORMAT, ..Self::default() };
        for source in sources {
            match Self::file_of(source) {
                path if source.is_dir() && !path.exists() => all.unfinished.push(source.clone()),
                path => all.add(Self::read(&path)?.moved_to(path.parent().unwrap_or(source)), source)?,
            }
        }
        Ok(all)
    }

    fn moved_to(mut self, to: &Path) -> Self {
        let Some(from) = self.folder.take() else { return self };
        let moved = Moved { from: Path::new(&from), to };
        self.scenarios.values_mut().for_each(|record| record.repeat = moved.command(&record.repeat));
        for example in self.examples.values_mut() {
            example.report = moved.report(&example.report);
            example.shrunk.iter_mut().for_each(|shrunk| shrunk.file = moved.path(&shrunk.file));
        }
        self
    }

    fn add(&mut self, other: Self, source: &Path) -> Result<()> {
        for (chip, design) in other.designs {
            if *self.designs.entry(chip.clone()).or_insert_with(|| design.clone()) != design {
                let cause = format!(
                    "this tested another {chip} than the runs before it: its sources, its options or the version of tvcosim differ"
                );
                return Err(Place::file(source).error(tvcosim_base::text::printable(&cause)));
            }
        }
        self.unchecked_crossings.extend(other.unchecked_crossings);
        for part in other.parts {
            match self.parts.iter_mut().find(|known| (&known.suite, known.shard) == (&part.suite, part.shard)) {
                Some(known) => known.not_run = known.not_run.min(part.not_run),
                None => self.parts.push(part),
            }
        }
        for (name, record) in other.scenarios {
            // A pass never hides a failure.
            if self.scenarios.get(&name).is_none_or(|known| known.result.fault.is_none()) {
                self.scenarios.insert(name, record);
            }
        }
        for (signature, example) in other.examples {
            let is_earlier = |known: &Example| (example.steps, &example.scenario) < (known.steps, &known.scenario);
            if self.examples.get(&signature).is_none_or(is_earlier) {
                self.examples.insert(signature, example);
            }
        }
        other.coverage.into_iter().for_each(|(chip, coverage)| self.coverage.entry(chip).or_default().add(coverage));
        Ok(())
    }

    /// What a merge lacks.
    pub(super) fn missing(&self) -> Vec<String> {
        let suites: BTreeSet<_> = self.parts.iter().map(|part| (&part.suite, part.shard.of)).collect();
        let present: BTreeSet<_> =
            self.parts.iter().map(|part| (&part.suite, part.shard.of, part.shard.number)).collect();
        let shards = suites.into_iter().flat_map(|(suite, of)| (1..=of).map(move |number| (suite, of, number)));
        let absent =
            shards.filter(|shard| !present.contains(shard)).map(|(_, of, number)| format!("shard {number}/{of}"));
        absent.chain(self.unfinished.iter().map(|folder| Self::path(folder).display().to_string())).collect()
    }

    /// Whether this is one shard, for which there are fewer scenarios than shards.
    pub(super) fn is_empty_shard(&self) -> bool {
        self.scenarios.is_empty()
            && matches!(self.parts[..], [Part { shard: Shard { number: 2.., .. }, not_run: 0, .. }])
    }

    /// A message for each limit of a DUT file that no scenario has measured. One shard of several cannot tell.
    pub(super) fn unchecked_limits(&self) -> Vec<String> {
        let results = self.scenarios.values().map(|record| &record.result);
        let is_whole = self.missing().is_empty() && results.clone().all(|result| result.fault.is_none());
        let limits = results.clone().take(usize::from(is_whole)).flat_map(|result| &result.unchecked_limits);
        let never = limits.filter(|(figure, _)| results.clone().all(|it| it.unchecked_limits.contains_key(*figure)));
        never.map(|(_, message)| message.clone()).collect()
    }

    /// A sentence for each design whose crossings were not checked.
    pub(super) fn crossing_notes(&self) -> impl Iterator<Item = String> {
        self.unchecked_crossings.iter().map(|(chip, cause)| format!("{chip}: crossings were not checked: {cause}"))
    }

    pub(super) fn not_run(&self) -> usize {
        self.parts.iter().map(|part| part.not_run).sum()
    }

    /// In the order of their signatures.
    pub(super) fn groups(&self) -> Vec<Group<'_>> {
        let mut failures: Vec<_> = self
            .scenarios
            .iter()
            .filter_map(|(name, record)| Some((record.result.fault.as_ref()?, name, record)))
            .collect();
        failures.sort_by_key(|(fault, name, record)| (&fault.signature, record.result.steps, *name));
        let chunks = failures.chunk_by(|a, b| a.0.signature == b.0.signature);
        let groups = chunks.map(|chunk| Group {
            fault: chunk[0].0,
            members: chunk.iter().map(|(_, name, record)| (name.as_str(), *record)).collect(),
            example: self.examples.get(&chunk[0].0.signature),
        });
        groups.collect()
    }
}
