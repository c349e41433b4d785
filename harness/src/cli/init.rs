//! `tvcosim init`.

use std::path::{Path, PathBuf};

use tvcosim_base::error::{Error, Place, Result};
use tvcosim_base::guard::FileKind;
use tvcosim_base::output::OutputFile;
use tvcosim_base::text::printable;
use tvcosim_inputs::dut::files;
use tvcosim_inputs::lookup::identifier;
use tvcosim_inputs::project;
use tvcosim_sim::{Builder, ports, sources};

use super::Answer;
use crate::init::{self, ClockRate, Given, STANDARDS};
use crate::paths::relative_path;

const NEW_FILE: FileKind = FileKind { name: "one that `init` may replace", fits: |_, _| false };
const EXAMPLES: &str = "\
Examples:
  tvcosim init rtl/*.v --top encoder
  tvcosim init files.f --top board --standard pal --clock-mhz 35.46895 -o sim/pal.toml";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// Verilog, SystemVerilog and VHDL files, and file lists
    #[arg(required = true)]
    sources: Vec<PathBuf>,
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
    let here = std::env::current_dir().map_err(Error::reading(Path::new(".")))?;
    let project = init::project::path(&here);
    let design = init::project::design(project.parent().unwrap_or(&here), &args.out, top, draft.takes_pixels);
    let (is_new, name) = (project.symlink_metadata().is_err(), relative_path(&project, &here));
    let stage = |design| OutputFile::stage(&project, NEW_FILE, format!("{}{design}", init::project::HEADING));
    let staged = design.as_ref().filter(|_| is_new).map(stage).transpose()?;
    OutputFile::save(&args.out, NEW_FILE, &draft.text)?;
    let written = staged.map(OutputFile::finish).transpose()?.map(|()| &name);

    let path = args.out.to_string_lossy();
    let word = shlex::try_quote(&path).unwrap_or(path.clone());
    let next = format!("tvcosim run --dut {word}{}", if draft.takes_pixels { " --input testcard" } else { "" });
    let mut text = format!(
        "wrote {}, with {} lines marked `guess`; check those, then run\n  {}\n",
        printable(&path),
        draft.guesses,
        printable(&next)
    );
    text += &match design {
        Some(_) if is_new => {
            format!("wrote {name}; once that run passes, record the baseline with\n  tvcosim check --accept\n")
        }
        Some(design) => format!("{name} is kept as it is; for `tvcosim check` to test this design, add\n\n{design}"),
        None => String::new(),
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
        relative.to_str().ok_or_else(|| Place::file(path).error("a DUT file can only name a path that is UTF-8"))?;
    Ok(if text.is_empty() { "." } else { text }.to_owned())
}
