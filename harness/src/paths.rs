//! The path of the program, and paths as the files that it writes name them.

use std::fs;
use std::path::{Path, PathBuf};

use tvcosim_base::error::{Error, Result};

pub(crate) fn program() -> Result<PathBuf> {
    std::env::current_exe().map_err(|error| Error::tool("tvcosim", format!("cannot find its own program: {error}")))
}

/// How a file in `folder` names `path`.
pub(crate) fn relative_path(path: &Path, folder: &Path) -> String {
    pathdiff::diff_paths(real(path), real(folder)).unwrap_or_else(|| real(path)).to_string_lossy().into_owned()
}

/// Absolute and without links, as far as it exists.
fn real(path: &Path) -> PathBuf {
    let path = Path::new(".").join(path);
    let resolved =
        |start: &Path| Some(fs::canonicalize(start).ok()?.iter().chain(path.strip_prefix(start).ok()?).collect());
    path.ancestors().find_map(resolved).unwrap_or_else(|| path.clone())
}
