//! The line of a user's file that a failure points to. Verilator, GHDL, Yosys, a design's assertions and our own
//! messages all write it as `FILE:LINE`.

use std::path::Path;

use tvcosim_base::error::Place;
use tvcosim_inputs::project;

use crate::paths::relative_path;

/// How much of a message is searched, in lines and in the bytes of each.
const MAX_LINES: usize = 100;
const MAX_LINE_BYTES: usize = 1000;

#[derive(Debug)]
pub(super) struct Location {
    /// From the top of the repository, as CI services name files.
    pub file: String,
    pub line: usize,
}

impl Location {
    /// `None` unless it is a file of the repository.
    fn new(path: &Path, line: usize) -> Option<Self> {
        let here = std::env::current_dir().ok().filter(|_| line > 0 && path.is_file())?;
        let file = relative_path(path, project::repository(&here).unwrap_or(&here));
        (!file.starts_with("../")).then_some(Self { file, line })
    }

    pub(super) fn of_place(place: &Place) -> Option<Self> {
        if let Place::Line(path, line) = place { Self::new(path, *line) } else { None }
    }

    /// The first in `text` whose file is in one of `folders`. A name may hold spaces, so each word is tried as its start.
    pub(super) fn in_text(text: &str, folders: &[&Path]) -> Option<Self> {
        let in_line = |text: &str| {
            text.match_indices(':').take_while(|(colon, _)| *colon < MAX_LINE_BYTES).find_map(|(colon, _)| {
                let line = text[colon + 1..].split(|c: char| !c.is_ascii_digit()).next()?.parse().ok()?;
                let starts = text[..colon].match_indices([' ', '(', '`', '\'']).map(|(before, _)| before + 1);
                let mut names = [0].into_iter().chain(starts).map(|start| &text[start..colon]);
                names.find_map(|name| folders.iter().find_map(|folder| Self::new(&folder.join(name), line)))
            })
        };
        text.lines().take(MAX_LINES).find_map(in_line)
    }
}
