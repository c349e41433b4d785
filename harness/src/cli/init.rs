//! `tvcosim init`.

use std::path::{Path, PathBuf};

use tvcosim_base::error::{Error, Place, Result};
use tvcosim_base::guard::FileKind;
use tvcosim_base::output::OutputFile;
use tvcosim_base::text::printable;
use tvcosim_inputs::dut::files;
use tvcosim_inputs::lookup::{self, identifier};
use tvcosim_inputs::project;
use tvcosim_model::internal::{CHIPS, Chip};
use tvcosim_sim::{Builder, ports, sources};

use super::Answer;
use crate::init::project::Taken;
use crate::init::{self, ClockRate, Given, STANDARDS};
use crate::paths::relative_path;

const NEW_FILE: FileKind = FileKind { name: "one that `init` may replace", fits: |_, _| false };
const EXAMPLES: &str = "\
Examples:
  tvcosim init rtl/*.v --top encoder
  tvcosim init files.f --top board --standard pal --clock-mhz 35.46895 -o sim/pal.toml
  tvcosim init my-rtl --chip bt868";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// Verilog, SystemVerilog and VHDL files, and file lists; or the folder from `tvcosim rtl export`
    #[arg(required = true)]
    sources: Vec<PathBuf>,
    /// For such a folder, the chip that you use. Only tvcosim.toml is written
    #[arg(long, conflicts_with_all = ["top", "standard", "clock_mhz", "include", "define", "out"])]
    chip: Option<String>,
    /// The top module or entity. Without it, the modules are listed
    #[arg(long, value_name = "MODULE")]
    top: Option<String>,
    /// The television standard [default: a guess from the names]
    #[arg(long, value_parser = STANDARDS, ignore_case = true)]
    standard: Option<String>,
    /// The rate of the main clock, as a number or a fraction such as 315/22 [default: a guess from the names]
    #[arg(long, value_name = "MHZ", value_parser = ClockRate::parse)]
    clock_mhz: Option<ClockRate>,
    /// A folder to search for includes and modules
    #[arg(long, short = 'I', value_name = "DIR")]
    include: Vec<PathBuf>,
    /// A macro to define
    #[arg(long, short = 'D', value_name = "NAME[=VALUE]")]
    define: Vec<String>,
    /// The file to write, which must not exist
    #[arg(long, short, value_name = "FILE", default_value = "dut.toml")]
    out: PathBuf,
}

pub(super) fn execute(args: &Args) -> Result<Answer> {
    let place = Place::Option("--chip");
    match (&args.sources[..], &args.chip) {
        ([folder], Some(chip)) if !folder.is_file() => of_copy(folder, lookup::chip(chip, &place)?),
        (_, Some(_)) => Err(place.error("this goes with one folder, from `tvcosim rtl export DIR`")),
        ([folder], None) if args.top.is_none() => {
            let chips = CHIPS.iter().filter(|chip| sources::paths_in_copy(chip, folder).is_ok());
            match &Vec::from_iter(chips.map(|chip| chip.name))[..] {
                [] => of_encoder(args),
                names => Err(place.error(format!("name the chip that you use; the folder has: {}", names.join(", ")))),
            }
        }
        _ => of_encoder(args),
    }
}

/// The project file of the current folder, which may not exist yet.
struct Project {
    path: PathBuf,
    folder: PathBuf,
    /// As seen from the current folder.
    name: String,
}

impl Project {
    fn find() -> Result<Self> {
        let here = std::env::current_dir().map_err(Error::reading(Path::new(".")))?;
        let path = init::project::path(&here);
        Ok(Self { name: relative_path(&path, &here), folder: path.parent().unwrap_or(&here).to_owned(), path })
    }

    /// A new file with that one design. `None` if there is a file already.
    fn stage(&self, design: &str) -> Result<Option<OutputFile>> {
        let stage = || OutputFile::stage(&self.path, NEW_FILE, format!("{}{design}", init::project::HEADING));
        self.path.symlink_metadata().is_err().then(stage).transpose()
    }

    fn how_to_add(&self, design: &str) -> String {
        format!("{} is kept as it is; for `tvcosim check` to test this design, add\n\n{design}", self.name)
    }
}

fn of_copy(folder: &Path, chip: &Chip) -> Result<Answer> {
    sources::paths_in_copy(chip, folder)?;
    let (project, next) = (Project::find()?, "tvcosim check");
    let design = init::project::copy(&Taken::by(&project.path), &seen_from(&project.folder, folder)?, chip.name);
    let written = project.stage(&design)?.map(OutputFile::finish).transpose()?.map(|()| &project.name);
    let text = match written {
        Some(name) => format!("wrote {name}; test your copy of the {} with\n  {next}\n", chip.name),
        None => project.how_to_add(&design),
    };
    let json = serde_json::json!({"file": null, "guesses": 0, "next": next, "project": written});
    Ok(Answer { passed: true, text, json })
}

fn of_encoder(args: &Args) -> Result<Answer> {
    if args.out.symlink_metadata().is_ok() {
        return Err(Place::file(&args.out).error("this file exists, so it is kept; name another with --out"));
    }
    if args.out.ends_with(project::FILE) {
        return Err(Place::Option("--out").error("that is the project file's name; give the DUT file another"));
    }
    let folder = args.out.parent().unwrap_or(Path::new(""));
    let mut list = files::of_paths(Path::new("."), args.sources.iter().cloned())?;
    for path in &args.include {
        list.folders.push(files::folder(path.clone(), &Place::Option("--include"))?);
    }
    for define in &args.define {
        list.preprocessor.push(files::define_option(define, &Place::Option("--define"))?);
    }
    let (builder, place) = (Builder::new()?, Place::Option("--top"));
    let top = args.top.as_deref().map(|top| identifier(top, &place)).transpose()?;
    let tops = Vec::from_iter(top.as_deref());
    let source = sources::of_design(&builder, &list, (&tops, &list.parameters), "the RTL".to_owned())?;
    let Some(top) = &top else {
        return Err(place.error(format!("name the top module; the sources have: {}", source.modules.join(", "))));
    };
    // GHDL's names are in lower case.
    if !source.modules.contains(top) && (list.vhdl.is_empty() || !source.modules.contains(&top.to_lowercase())) {
        return Err(place.unknown("module", top, &source.modules));
    }
    let module = ports::modules(&builder, &source, (&tops, &list.parameters))?.remove(0);
    let relative = |paths: &[PathBuf]| paths.iter().map(|path| seen_from(folder, path)).collect::<Result<Vec<_>>>();
    let given = Given {
        sources: relative(&args.sources)?,
        includes: relative(&args.include)?,
        defines: &args.define,
        standard: args.standard.as_deref(),
        clock: args.clock_mhz.as_ref(),
    };
    let draft = init::draft(&module, &given)?;
    let project = Project::find()?;
    let design = init::project::design(&Taken::by(&project.path), &args.out, top, draft.takes_pixels);
    let staged = design.as_ref().map_or(Ok(None), |design| project.stage(design))?;
    OutputFile::save(&args.out, NEW_FILE, &draft.text)?;
    let written = staged.map(OutputFile::finish).transpose()?.map(|()| &project.name);

    let path = args.out.to_string_lossy();
    let word = shlex::try_quote(&path).unwrap_or(path.clone());
    let next = format!("tvcosim run --dut {word}{}", if draft.takes_pixels { " --input testcard" } else { "" });
    let mut text = format!(
        "wrote {}, with {} lines marked `guess`; check those, then run\n  {}\n",
        printable(&path),
        draft.guesses,
        printable(&next)
    );
    text += &match (written, design) {
        (Some(name), _) => {
            format!("wrote {name}; once that run passes, record the baseline with\n  tvcosim check --accept\n")
        }
        (None, design) => design.map_or(String::new(), |design| project.how_to_add(&design)),
    };
    let json = serde_json::json!({"file": path, "guesses": draft.guesses, "next": next, "project": written});
    Ok(Answer { passed: true, text, json })
}

/// `path` as a file in `folder` names it. The folder may not exist yet.
fn seen_from(folder: &Path, path: &Path) -> Result<String> {
    let real = |path: &Path| {
        let whole = std::path::absolute(Path::new(".").join(path)).map_err(Error::reading(path))?;
        let resolved = |start: &Path| Some(start.canonicalize().ok()?.join(whole.strip_prefix(start).ok()?));
        Ok::<_, Error>(whole.ancestors().skip(usize::from(whole.is_file())).find_map(resolved).unwrap_or(whole.clone()))
    };
    let whole = real(path)?;
    let relative = pathdiff::diff_paths(&whole, real(folder)?).unwrap_or(whole);
    let text =
        relative.to_str().ok_or_else(|| Place::file(path).error("a TOML file can only name a path that is UTF-8"))?;
    Ok(if text.is_empty() { "." } else { text }.to_owned())
}
