//! A scenario file as a list of parts that can each be left out.

use std::fs;
use std::path::{Path, PathBuf};

use toml::{Table, Value};
use tvcosim_base::error::{Error, Place, Result};
use tvcosim_base::guard::FileKind;
use tvcosim_base::output::OutputFile;
use tvcosim_base::text;

use crate::paths::relative_path;

pub(super) const LIMIT_MIB: u64 = 1;
/// Keys that stay, since without them the rest would mean something else.
const FIXED: [&str; 7] = ["format", "chip", "mode", "seed", "frames", "field", "line"];
/// Keys whose text never names a file.
const WORDS: [&str; 6] = ["name", "about", "chip", "mode", "script", "modeline"];
/// A larger file is named where it is, not copied.
const COPIED_BYTES: u64 = 1 << 20;

/// How finely a script is cut.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum CutSize {
    Paragraph,
    Line,
}

#[derive(Clone, PartialEq)]
pub(crate) struct Document {
    table: Table,
    /// What its paths are relative to.
    folder: PathBuf,
}

impl Document {
    pub(crate) fn read(path: &Path) -> Result<Self> {
        let table = text::read(path, LIMIT_MIB)?.parse().map_err(|error| Place::file(path).error(error))?;
        Ok(Self { table: folded(table), folder: path.parent().unwrap_or(Path::new("")).to_owned() })
    }

    pub(super) fn text(&self) -> String {
        self.table.to_string()
    }

    /// The pictures, scripts and data that it names.
    pub(super) fn files(mut self) -> Vec<PathBuf> {
        let mut files = Vec::new();
        each_file(&mut self.table, &self.folder, &mut |_, path| files.push(path));
        files
    }

    /// The same scenario for a file in `folder`, which gets copies of the small files that it names.
    pub(super) fn moved_to(mut self, folder: &Path) -> Result<Self> {
        let mut copies = Vec::new();
        each_file(&mut self.table, &self.folder, &mut |name, path| {
            if fs::metadata(&path).is_ok_and(|metadata| metadata.len() <= COPIED_BYTES) {
                *name = format!("{}-{}", copies.len() + 1, path.file_name().unwrap_or_default().display());
                copies.push((path, folder.join(&name)));
            } else {
                *name = std::path::absolute(&path).unwrap_or(path).to_string_lossy().into_owned();
            }
        });
        for (from, to) in copies {
            OutputFile::save(&to, FileKind::OURS, fs::read(&from).map_err(Error::reading(&from))?)?;
        }
        Ok(Self { folder: folder.to_owned(), ..self })
    }

    /// Its keys, for a file in `folder` that names the same files where they are.
    pub(crate) fn seen_from(mut self, folder: &Path) -> Table {
        each_file(&mut self.table, &self.folder, &mut |name, path| *name = relative_path(&path, folder));
        self.table
    }

    pub(super) fn frames(&self) -> Option<i64> {
        self.table.get("frames").and_then(Value::as_integer)
    }

    pub(super) fn with(&self, key: &str, value: impl Into<Value>) -> Self {
        let mut changed = self.clone();
        changed.table.insert(key.to_owned(), value.into());
        changed
    }

    pub(super) fn parts(&self, cut_size: CutSize) -> usize {
        let mut count = 0;
        filtered(&self.table, cut_size, &mut || {
            count += 1;
            true
        });
        count
    }

    /// With only the parts for whose numbers `keep` holds. The keys of the set-up are numbered before the `[[at]]`s.
    pub(super) fn keeping(&self, cut_size: CutSize, keep: impl Fn(usize) -> bool) -> Self {
        let mut numbers = 0..;
        let table = filtered(&self.table, cut_size, &mut || numbers.next().is_some_and(&keep));
        Self { table, folder: self.folder.clone() }
    }
}

/// One spelling for each key, the `[[at]]`s as a list, and each script as one text.
fn folded(table: Table) -> Table {
    let entry = |(key, value): (String, Value)| {
        let key = key.to_lowercase().replace('-', "_");
        let value = match (key.as_str(), value) {
            ("script", Value::Array(lines)) => {
                lines.iter().filter_map(Value::as_str).collect::<Vec<_>>().join("\n").into()
            }
            ("at", Value::Table(event)) => vec![folded(event)].into(),
            ("at", Value::Array(events)) => {
                events.iter().filter_map(Value::as_table).cloned().map(folded).collect::<Vec<_>>().into()
            }
            (_, value) => value,
        };
        (key, value)
    };
    table.into_iter().map(entry).collect()
}

fn each_file(table: &mut Table, folder: &Path, visit: &mut dyn FnMut(&mut String, PathBuf)) {
    for (key, value) in table.iter_mut().filter(|(key, _)| !WORDS.contains(&key.as_str())) {
        let items = if let Value::Array(items) = value { &mut items[..] } else { std::slice::from_mut(value) };
        for item in items {
            match item {
                Value::Table(event) if key == "at" => each_file(event, folder, visit),
                Value::String(name) => {
                    let input = tvcosim_inputs::media::Input::parse(&name.replace('\\', "/"), folder, &Place::Nowhere);
                    if let Ok(tvcosim_inputs::media::Input::File(path)) = input
                        && path.is_file()
                    {
                        visit(name, path);
                    }
                }
                _ => {}
            }
        }
    }
}

fn filtered(table: &Table, cut_size: CutSize, keep: &mut dyn FnMut() -> bool) -> Table {
    let mut kept = Table::new();
    let (events, others): (Vec<_>, Vec<_>) = table.iter().partition(|(key, _)| *key == "at");
    for (key, value) in others.into_iter().chain(events) {
        let value = match (key.as_str(), value) {
            (key, _) if FIXED.contains(&key) => Some(value.clone()),
            ("script", Value::String(script)) => filtered_script(script, cut_size, keep).map(Value::from),
            ("at", Value::Array(events)) => {
                let events = events.iter().filter_map(Value::as_table).map(|event| filtered(event, cut_size, keep));
                let events: Vec<_> =
                    events.filter(|event| event.keys().any(|key| !FIXED.contains(&key.as_str()))).collect();
                (!events.is_empty()).then(|| events.into())
            }
            (_, Value::Table(pairs)) => {
                let pairs: Table = pairs.clone().into_iter().filter(|_| keep()).collect();
                (!pairs.is_empty()).then(|| pairs.into())
            }
            _ => keep().then(|| value.clone()),
        };
        kept.extend(value.map(|value| (key.clone(), value)));
    }
    kept
}

/// Once a script is cut into lines its comments no longer hold, so they go.
fn filtered_script(script: &str, cut_size: CutSize, keep: &mut dyn FnMut() -> bool) -> Option<String> {
    let (pieces, gap): (Vec<_>, _) = match cut_size {
        CutSize::Paragraph => (script.split("\n\n").collect(), "\n\n"),
        CutSize::Line => (script.lines().filter_map(|line| line.split('#').next()).collect(), "\n"),
    };
    let kept: Vec<_> = pieces.into_iter().map(str::trim).filter(|piece| !piece.is_empty() && keep()).collect();
    (!kept.is_empty()).then(|| kept.join(gap) + "\n")
}
