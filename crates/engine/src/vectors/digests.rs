//! Checks digests: those of a library's scenarios against the model, and those of generated vectors against their files.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use tvcosim_base::error::{Error, Place, Result};
use tvcosim_base::guard::{self, FileKind};
use tvcosim_base::output::OutputFile;
use tvcosim_base::text;
use tvcosim_inputs::library::DIGESTS;
use tvcosim_inputs::revision;
use tvcosim_inputs::scenario::{Scenario, ScenarioOverrides};
use tvcosim_model::internal::Chip;
use twox_hash::XxHash3_128;

use super::manifest::{DATA, Manifest};
use super::words::{WordReader, hex_digest};

const FORMAT: u64 = 1;
const LIMIT_MIB: u64 = 1;
const LIST: FileKind = FileKind {
    name: "a list of digests",
    fits: |_, head| {
        head.lines().any(|line| is_record(line) && line.to_lowercase().contains(".toml")) || head.trim() == "format 1"
    },
};

#[derive(Debug, serde::Serialize)]
pub struct Checked {
    pub name: String,
    /// `None` if there is no record, or no such scenario.
    pub recorded: Option<String>,
    pub found: Option<String>,
    /// If they differ, and the record is of another revision of the model: that, and how to move on.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub revision_differs: Option<String>,
}

struct Record {
    digest: String,
    revision: u32,
}

impl Checked {
    fn new(name: String, recorded: Option<String>, found: Option<String>) -> Self {
        Self { name, recorded, found, revision_differs: None }
    }

    pub fn passed(&self) -> bool {
        self.recorded == self.found
    }
}

/// Runs `scenarios`, which lie in `folder`, on the model. If they are `all` there, no other may have a record.
pub fn check_scenarios(folder: &Path, scenarios: &[PathBuf], all: bool) -> Result<Vec<Checked>> {
    let mut records = read(&folder.join(DIGESTS))?;
    let mut checked = Vec::new();
    for path in scenarios {
        let (name, (chip, found)) = (file_name(path), run(path)?);
        let record = records.remove(&name);
        let update = "Record the new digests with `--record`";
        let revision_differs = (chip.zip(record.as_ref()).filter(|(_, record)| record.digest != found))
            .and_then(|(chip, record)| revision::difference(chip, "the record is", record.revision, update));
        checked.push(Checked {
            name,
            recorded: record.map(|record| record.digest),
            found: Some(found),
            revision_differs,
        });
    }
    let strays = records.into_iter().filter(|_| all);
    checked.extend(strays.map(|(name, record)| Checked::new(name, Some(record.digest), None)));
    Ok(checked)
}

/// Records the digests of `scenarios`. Unless they are `all`, the other records stay.
pub fn record(folder: &Path, scenarios: &[PathBuf], all: bool) -> Result<Vec<Checked>> {
    let path = folder.join(DIGESTS);
    let mut records = if all || !path.exists() { BTreeMap::new() } else { read(&path)? };
    let mut checked = Vec::new();
    for scenario in scenarios {
        let (name, (chip, digest)) = (file_name(scenario), run(scenario)?);
        let revision = chip.map_or(revision::FIRST, Chip::revision);
        records.insert(name.clone(), Record { digest: digest.clone(), revision });
        checked.push(Checked::new(name, Some(digest.clone()), Some(digest)));
    }
    let mut lines = String::new();
    for revision in BTreeSet::from_iter(records.values().map(|record| record.revision)) {
        lines += &format!("# {}\n", revision::statement(revision));
        let own = records.iter().filter(|(_, record)| record.revision == revision);
        lines.extend(own.map(|(name, record)| format!("{} {name}\n", record.digest)));
    }
    guard::allow_update(&path);
    OutputFile::save(&path, LIST, format!("format {FORMAT}\n{lines}")).map(|()| checked)
}

fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

/// Its chip and its digest.
fn run(scenario: &Path) -> Result<(Option<&'static Chip>, String)> {
    let overrides = ScenarioOverrides { scenario: Some(scenario.to_owned()), ..Default::default() };
    let scenario = Scenario::load(&overrides)?;
    Ok((scenario.target.chip(), crate::run::digest::digest(&scenario)?))
}

fn is_record(line: &str) -> bool {
    let digest = line.trim().split_once(char::is_whitespace).map_or("", |(digest, _)| digest);
    digest.len() == 32 && digest.bytes().all(|byte| byte.is_ascii_hexdigit())
}

/// By the names of their scenarios. A comment that states a revision holds for the records below it.
fn read(path: &Path) -> Result<BTreeMap<String, Record>> {
    let (mut records, mut revision) = (BTreeMap::new(), revision::FIRST);
    for (index, line) in text::read(path, LIMIT_MIB)?.lines().enumerate() {
        let (line, place) = (line.trim(), Place::line(path, index + 1));
        let (first, rest) =
            line.split_once(char::is_whitespace).map_or((line, ""), |(first, rest)| (first, rest.trim()));
        if line.is_empty() || line.starts_with('#') {
            revision = revision::stated_in(line).unwrap_or(revision);
        } else if text::same_name(first, "format") {
            if text::integer(rest).is_none_or(|format| format > FORMAT) {
                return Err(place.error(format!("this tvcosim reads digests up to format {FORMAT}; upgrade it")));
            }
        } else if !is_record(line) {
            return Err(
                place.error(format!("expected 32 hex digits and a scenario's name, not `{}`", text::excerpt(line)))
            );
        } else if records.insert(rest.to_owned(), Record { digest: first.to_lowercase(), revision }).is_some() {
            return Err(place.error(format!("`{}` is given twice", text::excerpt(rest))));
        }
    }
    Ok(records)
}

/// The data files of the vectors in `folder`. One that is malformed or short is an error.
pub fn check_files(folder: &Path) -> Result<Vec<Checked>> {
    let manifest = Manifest::read(folder)?;
    data_files(folder, manifest.data()).iter().map(|(name, path)| check_file(&manifest, name, path)).collect()
}

/// The hex files that `folder` must have and the binary ones that it has, each with the one of `names` that it holds.
pub(super) fn data_files(folder: &Path, names: impl Iterator<Item = String>) -> Vec<(String, PathBuf)> {
    let files = |name: String| {
        let [hex, binary] = ["hex", "bin"].map(|extension| folder.join(&name).with_extension(extension));
        [Some(hex), binary.exists().then_some(binary)].into_iter().flatten().map(move |path| (name.clone(), path))
    };
    names.flat_map(files).collect()
}

pub(super) fn check_file(manifest: &Manifest, name: &str, path: &Path) -> Result<Checked> {
    let found = match path.extension().is_some_and(|extension| extension == "hex") {
        true => {
            let bits = if name == DATA[0] { manifest.inputs.bits } else { 64 };
            digest_of_words(path, bits, (name != DATA[2]).then_some(manifest.steps))?
        }
        false => digest_of_bytes(path).map_err(Error::reading(path))?,
    };
    Ok(Checked::new(file_name(path), manifest.digests.get(name).cloned(), Some(found)))
}

fn digest_of_words(path: &Path, bits: u32, steps: Option<u64>) -> Result<String> {
    let (mut reader, mut hasher, mut count) = (WordReader::open(path)?.with_bits(bits), XxHash3_128::new(), 0);
    while let Some(word) = reader.next_word()? {
        hasher.write(&word.known().ok_or_else(|| reader.place().error("the word has an X or a Z"))?.to_le_bytes());
        count += 1;
    }
    count >>= u8::from(bits > 64);
    match steps {
        Some(steps) if count < steps => {
            Err(reader.place().error(format!("the file is cut off: it has {count} of {steps} words")))
        }
        _ => Ok(hex_digest(&hasher)),
    }
}

fn digest_of_bytes(path: &Path) -> std::io::Result<String> {
    let (mut file, mut hasher, mut buffer) = (File::open(path)?, XxHash3_128::new(), vec![0; 1 << 16]);
    loop {
        match file.read(&mut buffer)? {
            0 => return Ok(hex_digest(&hasher)),
            length => hasher.write(&buffer[..length]),
        }
    }
}
