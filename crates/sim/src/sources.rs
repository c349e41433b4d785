//! Reads the RTL to build, if it is an edited copy or anybody's.

use std::path::{Path, PathBuf};

use tvcosim_base::error::{Error, Place, Result};
use tvcosim_base::source_list::SourceList;
use tvcosim_base::text;
use tvcosim_model::internal::Chip;

use super::build::Builder;
pub use super::built_in::{built_in, in_list, listed, of_block};
use super::compiler::Compiler;
use super::dpi::Dpi;
use super::library::Library;
use super::notes::note_once;
use super::outline::Outline;
use super::preprocess::Preprocessor;
use super::source::Source;
use super::tools::Tool;
use super::vhdl::Vhdl;
use super::{cells, dialect};

/// The top modules or entities, and the names and values of the first one's parameters.
pub type Top<'a> = (&'a [&'a str], &'a [(String, String)]);

/// Where an edited copy of `chip`'s RTL is: its file list, or else the files of ours.
pub fn paths_in_copy(chip: &Chip, folder: &Path) -> Result<Vec<PathBuf>> {
    std::fs::read_dir(folder).map_err(Error::reading(folder))?;
    let choices = [vec![folder.join(format!("{}.f", chip.name))], listed(chip).map(|name| folder.join(name)).collect()];
    choices.into_iter().find(|paths| paths.iter().all(|path| path.is_file())).ok_or_else(|| {
        let cause = format!("the folder has no {}.f; `tvcosim rtl export DIR` makes a copy to edit", chip.name);
        Place::file(folder).error(cause)
    })
}

/// The edited copy of `chip`'s RTL that `list` was read from.
pub fn of_copy(builder: &Builder, chip: &Chip, list: &SourceList) -> Result<Source> {
    let mut list = list.clone();
    list.folders.extend(["common", chip.name].map(|name| list.root.join(name)));
    let source = read(
        builder,
        &list,
        (&[chip.name], &list.parameters),
        Some(&list.root),
        format!("the RTL in {}", list.root.display()),
    )?;
    Ok(Source { name: chip.name, ..source })
}

/// Anybody's design. `called` is its name in messages.
pub fn of_design(builder: &Builder, list: &SourceList, top: Top, called: String) -> Result<Source> {
    read(builder, list, top, None, called)
}

fn read(
    builder: &Builder,
    list: &SourceList,
    (tops, parameters): Top,
    base: Option<&Path>,
    called: String,
) -> Result<Source> {
    let preprocessor =
        Preprocessor { verilator: &builder.verilator, list, base, failure: format!("cannot read {called}") };
    let (mut library, mut unused) = (Library::new(list), list.unused.clone());
    let mut options: Vec<_> = list.options.iter().flat_map(|(words, _)| enabling(words)).collect();
    let mut preprocessed = preprocessor.run(&library, &options).or_else(|_| {
        options = known_options(&builder.verilator, list, &mut unused)?;
        preprocessor.run(&library, &options)
    })?;
    let vhdl = Vhdl::read(list)?;
    let joined = |verilog: &[u8]| vhdl.added_to(&dialect::standardised(verilog), tops, parameters);
    let mut rtl = joined(&preprocessed.text)?;
    while add_missing(&rtl, tops, &mut library) {
        preprocessed = preprocessor.run(&library, &options)?;
        rtl = joined(&preprocessed.text)?;
    }
    let has_dpi = rtl.windows(4).any(|word| word == b"\"DPI");
    rtl.extend(cells::stand_ins(&rtl, tops).bytes());
    let modules =
        Outline::of(&preprocessed.text).modules.into_iter().chain(vhdl.entities()).map(str::to_owned).collect();
    let mut files = preprocessed.files;

    let code = list.cpp.iter().chain(&list.binaries).map(|path| path.display().to_string());
    let code: Vec<_> = code.chain(list.compiler_flags.clone()).chain(list.linker_flags.clone()).collect();
    let mut dpi = Dpi::default();
    if has_dpi && !code.is_empty() {
        dpi = Dpi::read(&Compiler::new(&builder.verilator, &builder.compiler)?, list, tops.first().unwrap_or(&""))?;
    } else if !code.is_empty() {
        note_once(format!("the design has no DPI import, so these are left out: {}", code.join(", ")));
    }
    if !unused.is_empty() {
        note_once(format!("tvcosim builds the design in its own way, so these have no effect: {}", unused.join(", ")));
    }
    files.extend([&list.lists, &list.vhdl, &list.cpp, &list.binaries, &dpi.files].into_iter().flatten().cloned());
    files.sort();
    files.dedup();
    options.extend(dialect::future_warnings(&rtl));
    Ok(Source { name: "dut", called, rtl, options, dpi, files, modules })
}

/// Returns whether the library had anything that `text` lacks.
fn add_missing(text: &[u8], tops: &[&str], library: &mut Library) -> bool {
    let outline = Outline::of(text);
    let definitions = outline.missing_definitions().filter(|name| library.add_definition(name)).count();
    definitions + outline.missing_modules(tops).filter(|name| library.add_module(name)).count() > 0
}

/// An option's words. Our builds turn lint warnings off, so one that is to be an error is turned on again first.
fn enabling(words: &[String]) -> Vec<String> {
    let warning = words[0].trim_start_matches('-').strip_prefix("Werror-");
    warning.map(|name| format!("-Wwarn-{name}")).into_iter().chain(words.iter().cloned()).collect()
}

/// Asks Verilator about each option alone. The warnings of another version or simulator go to `unused`.
fn known_options(verilator: &Tool, list: &SourceList, unused: &mut Vec<String>) -> Result<Vec<String>> {
    let mut known = Vec::new();
    for (words, place) in &list.options {
        if verilator.takes(words.iter().map(String::as_str).chain(["-E", "/dev/null"])) {
            known.extend(enabling(words));
        } else if ["W", "sv", "relative"].iter().any(|start| words[0].trim_start_matches('-').starts_with(start)) {
            unused.push(words.join(" "));
        } else {
            let version = verilator.version.split_whitespace().take(2).collect::<Vec<_>>().join(" ");
            return Err(place.error(format!("{version} does not take `{}`", text::excerpt(&words.join(" ")))));
        }
    }
    Ok(known)
}
