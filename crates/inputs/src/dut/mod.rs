//! A DUT file: anybody's RTL, how its ports meet our pins, and how it is judged. `docs/your-encoder.md` has the format.

pub mod clocking;
pub mod files;
pub mod link;
pub mod picture;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use tvcosim_base::error::{Place, Result};
use tvcosim_base::source_list::SourceList;
use tvcosim_base::table::{self, Entry, Table};
use tvcosim_base::text;
use tvcosim_model::internal::Chip;

use self::clocking::Clocking;
use self::link::Link;
use self::picture::PictureRules;
use crate::conformance::Conformance;
use crate::lookup;
use crate::lookup::identifier;
use crate::rules::{CompareRules, MAX_CLOCKS};
use crate::target::{ENCODER_TABLES, Target};

const FORMAT: u64 = 1;
const LIMIT_MIB: u64 = 1;
const KEYS: &[&str] = &[
    "format",
    "about",
    "chip",
    "encoder",
    "dac",
    "clocks",
    "pins",
    "bus",
    "script",
    "i2c",
    "at",
    "power_up",
    "asynchronous",
    "reset",
    "crossing",
    "top",
    "sources",
    "includes",
    "defines",
    "verilator",
    "plusargs",
    "working_folder",
    "vhdl_standard",
    "parameters",
    "ports",
    "added_outputs",
    "latency",
    "mask",
    "mask_after_write",
    "tolerance",
    "measure",
    "profile",
    "limits",
    "waiver",
    "picture",
    "baseline",
];
/// With `ENCODER_TABLES`, the keys that a chip's design has no use for.
const ENCODER_KEYS: [&str; 5] = ["asynchronous", "script", "i2c", "at", "picture"];

#[derive(Clone, Debug)]
pub struct Dut {
    pub path: PathBuf,
    pub target: Arc<Target>,
    pub conformance: Conformance,
    /// The top modules. The first names the design, and has the `parameters`.
    pub tops: Vec<String>,
    pub files: SourceList,
    folder: Option<PathBuf>,
    /// Each begins with `+`.
    pub plusargs: Vec<String>,
    /// Names, and values as Verilog writes them.
    pub parameters: Vec<(String, String)>,
    pub links: Vec<Link>,
    pub rules: CompareRules,
    pub clocking: Clocking,
    pub picture: PictureRules,
    pub baseline: Option<PathBuf>,
    /// `zeros`, `ones` or `random`, if the file says.
    pub power_up: Option<&'static str>,
    /// For its set-up, which a scenario reads along with its own.
    pub(crate) file: Table,
}

impl Dut {
    pub fn read(path: &Path) -> Result<Self> {
        let root = table::parse(&text::read(path, LIMIT_MIB)?, path)?;
        root.check_format("DUT files", FORMAT)?;
        let file = root.table(KEYS)?;
        let tops = tops(file.require("top", &root)?)?;
        let mut target = match (file.get("chip"), file.get("encoder")) {
            (Some(chip), None) => Target::of_chip(lookup::chip(chip.text()?, &chip.place())?),
            (None, Some(encoder)) => Target::of_encoder(&tops[0], encoder, &file, &root)?,
            (Some(chip), Some(_)) => return Err(chip.place().error("give `chip` or [encoder], not both")),
            (None, None) => {
                let cause = "name the `chip` that the design implements, or describe it in an [encoder] table";
                return Err(Place::file(path).error(cause));
            }
        };
        let pairs = |key| file.read(key, Entry::pairs).map(Option::unwrap_or_default);
        for entry in pairs("added_outputs")?.iter().filter(|_| file.get("chip").is_some()) {
            target.add_output(&identifier(&entry.key, &entry.place())?, entry.integer(1..=32)?, &entry.place())?;
        }
        let encoder = target.encoder();
        let unsuited = ENCODER_TABLES.iter().chain(&ENCODER_KEYS).find_map(|key| file.get(key));
        if let Some(entry) = unsuited.filter(|_| encoder.is_none()) {
            return Err(entry.place().error(format!("`{}` has a meaning only with [encoder]", entry.key)));
        }
        if let Some(entry) = file.get("tolerance").or(file.get("added_outputs")).filter(|_| encoder.is_some()) {
            return Err(entry.place().error(format!("`{}` has a meaning only with `chip`", entry.key)));
        }
        let rules = rules(&target, &file)?;
        let inexact = encoder.is_some() || rules.tolerance.is_some();
        let measure = file.read("measure", Entry::flag)?.unwrap_or(inexact);
        let files = files::read(&file, &root)?;
        let mut parameters: Vec<_> = pairs("parameters")?.iter().map(parameter).collect::<Result<_>>()?;
        let is_new = |(name, _): &&(String, String)| parameters.iter().all(|(given, _)| given != name);
        parameters.extend(Vec::from_iter(files.parameters.iter().filter(is_new).cloned()));
        let plusargs = file.get("plusargs").map_or(&[][..], Entry::items).iter();
        Ok(Self {
            path: path.to_owned(),
            clocking: Clocking::read(&target, &file)?,
            target: Arc::new(target),
            conformance: Conformance::read(&file, measure, None)?,
            tops,
            folder: file.read("working_folder", |entry| files::folder(entry.file()?, &entry.place()))?,
            files,
            plusargs: plusargs.map(|entry| files::plusarg(entry.text()?, &entry.place())).collect::<Result<_>>()?,
            parameters,
            links: Link::read_all(pairs("ports")?, "")?,
            rules,
            picture: PictureRules::read(file.get("picture"))?,
            baseline: file.read("baseline", Entry::file)?,
            power_up: file.read("power_up", |entry| entry.choice(&["zeros", "ones", "random"].map(|it| (it, it))))?,
            file,
        })
    }

    /// The encoder `top` that the `text` of a DUT file describes, which `path` holds. It needs none of the sources.
    pub fn encoder_in(text: &str, path: &Path, top: &str) -> Result<Target> {
        let root = table::parse(text, path)?;
        let file = root.table(KEYS)?;
        Target::of_encoder(top, file.require("encoder", &root)?, &file, &root)
    }

    /// Refuses a run that names another chip.
    pub fn check_chip(&self, chip: &Chip) -> Result<()> {
        let own = self.target.chip().map_or("none of our chips", |own| own.name);
        match own == chip.name {
            true => Ok(()),
            false => {
                Err(Place::file(&self.path).error(format!("the design is {own}, but the run is for {}", chip.name)))
            }
        }
    }

    /// Where the design runs.
    pub fn folder(&self) -> &Path {
        self.folder.as_deref().or(self.path.parent()).unwrap_or(Path::new(""))
    }
}

fn tops(entry: &Entry) -> Result<Vec<String>> {
    let names = entry.items().iter().map(|top| identifier(top.text()?.trim(), &top.place()));
    let names = names.collect::<Result<Vec<_>>>()?;
    match names.is_empty() || (1..names.len()).any(|index| names[..index].contains(&names[index])) {
        true => Err(entry.place().error("`top` takes a module's name, or a list of different ones")),
        false => Ok(names),
    }
}

fn rules(target: &Target, file: &Table) -> Result<CompareRules> {
    let mut rules = CompareRules {
        after_write: file.read("mask_after_write", |entry| entry.integer(0..=MAX_CLOCKS as u32))?.unwrap_or(0),
        tolerance: file.read("tolerance", |entry| entry.integer(0..=1023))?,
        ..CompareRules::default()
    };
    for entry in file.get("latency").map_or(&[][..], Entry::items) {
        match entry.scalar() {
            Ok(text) => text.split(',').try_for_each(|item| rules.read_latency(target, item, &entry.place()))?,
            Err(_) => entry.pairs()?.iter().try_for_each(|pair| {
                rules.read_latency(target, &format!("{}={}", pair.key, pair.scalar()?), &pair.place())
            })?,
        }
    }
    for entry in file.get("mask").map_or(&[][..], Entry::items) {
        rules.read_mask(target, entry.text()?, &entry.place())?;
    }
    Ok(rules)
}

/// A text that is not a Verilog number becomes a string.
fn parameter(entry: &Entry) -> Result<(String, String)> {
    let value = entry.scalar()?.trim();
    let is_based = value.split_once('\'').is_some_and(|(size, digits)| {
        size.bytes().all(|byte| byte.is_ascii_digit())
            && digits.starts_with(['b', 'o', 'd', 'h', 's', 'B', 'O', 'D', 'H', 'S'])
            && digits.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
    });
    let value = match text::integer(value).filter(|_| entry.text().is_err()) {
        Some(number) if number >> 31 == 0 => number.to_string(),
        Some(number) => format!("64'd{number}"),
        None if is_based || entry.text().is_err() && entry.real().is_ok() => value.to_owned(),
        None if value.contains(|c: char| c.is_control() || "\"\\".contains(c)) => {
            return Err(entry.place().error("a parameter's text cannot hold `\"`, `\\` or a control character"));
        }
        None => format!("\"{}\"", entry.text()?),
    };
    Ok((identifier(&entry.key, &entry.place())?, value))
}
