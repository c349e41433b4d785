//! Whether a user's design of one of our chips was made for today's revision of its model.

use std::path::PathBuf;

use tvcosim_base::text;
use tvcosim_inputs::revision;
use tvcosim_model::internal::Chip;

/// Chosen: a larger source is a netlist or a table, which keeps no comments.
const LIMIT_MIB: u64 = 4;

/// What to tell the user whose design, made of `files`, disagrees with the model. Our top modules state their revision in a comment.
pub(crate) fn difference(chip: &Chip, files: &[PathBuf]) -> Option<String> {
    let texts = files.iter().filter_map(|path| Some((path, text::read(path, LIMIT_MIB).ok()?)));
    let mut stated: Vec<_> = texts.filter_map(|(path, text)| Some((path, revision::stated_in(&text)?))).collect();
    // A list of sources may hold the other chips' top modules too.
    stated.sort_by_key(|(path, _)| path.file_stem().is_none_or(|stem| stem != chip.name));
    let (what, revision) = match stated.first() {
        Some((_, revision)) => ("this RTL is", *revision),
        None => ("this RTL states no revision, so it is taken to be", revision::FIRST),
    };
    revision::difference(chip, what, revision, "Merge your edits into a new `tvcosim rtl export`")
}
