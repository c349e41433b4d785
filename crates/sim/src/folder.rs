//! What is wrong with the files of a block's copy, which are found by what they declare.

use std::collections::BTreeSet;
use std::fs;
use std::path::PathBuf;

use tvcosim_base::source_list::SourceList;

use super::built_in::of_module;
use super::library::Library;
use super::outline::Outline;
use super::source::Source;

/// A module or a package of the design that two different files declare, and those files. A listed source wins over a
/// library's file, so that is no doubt.
pub fn declared_twice(list: &SourceList, source: &Source, top: &str) -> Option<(String, [PathBuf; 2])> {
    let (outline, library) = (Outline::of(&source.rtl), Library::new(list));
    let read = |path: PathBuf| Some((fs::read(&path).ok()?, path));
    let listed = Vec::from_iter(list.verilog.iter().cloned().filter_map(read));
    let found = Vec::from_iter(list.libraries.iter().flat_map(|(_, path)| library.members(path)).filter_map(read));
    let tops = [top];
    let mut names = outline.used_modules(&tops).into_iter().chain(outline.definitions.iter().copied());
    names.find_map(|name| {
        let declares = |(text, _): &&(Vec<u8>, PathBuf)| declares(&Outline::of(text), name);
        let files = if listed.iter().any(|file| declares(&file)) { &listed } else { &found };
        let mut files = files.iter().filter(declares);
        let (text, first) = files.next()?;
        let (_, second) = files.find(|(other, _)| other != text)?;
        Some((name.to_owned(), [first, second].map(|path| path.strip_prefix(".").unwrap_or(path).to_owned())))
    })
}

/// Our files that the design needs and does not have.
pub fn lacking(source: &Source, top: &str) -> BTreeSet<&'static str> {
    let (outline, tops) = (Outline::of(&source.rtl), [top]);
    let missing = outline.missing_modules(&tops).flat_map(of_module);
    let needed = missing.chain(outline.missing_definitions().flat_map(of_module));
    needed.filter(|path| !declares(&outline, path.trim_start_matches("common/").trim_end_matches(".sv"))).collect()
}

fn declares(outline: &Outline, name: &str) -> bool {
    outline.modules.contains(name) || outline.definitions.contains(name)
}
