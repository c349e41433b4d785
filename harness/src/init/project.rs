//! The project file that `init` writes, for a new DUT file or a copy of our RTL.

use std::path::{Path, PathBuf};

use tvcosim_inputs::project::{self, DEFAULT_INPUTS};

use crate::paths::relative_path;

pub(crate) const HEADING: &str = "\
# The designs that `tvcosim check` tests. Paths are relative to this file.
format = 1

";

/// Where the project file of the current folder is, or else where it belongs: at the top of the repository, from where
/// every folder finds it.
pub(crate) fn path(here: &Path) -> PathBuf {
    project::find(here).unwrap_or_else(|| project::repository(here).unwrap_or(here).join(project::FILE))
}

/// The table that names the copy of `chip`'s RTL in the folder `rtl`.
pub(crate) fn copy(rtl: &str, chip: &str) -> String {
    let [rtl, chip] = [rtl, chip].map(toml::Value::from);
    format!("[[design]]\nrtl = {rtl}\nchip = {chip}\n")
}

/// The table that names the DUT file `dut` in a project file in `folder`. `None` if it does not lie under that folder.
pub(crate) fn design(folder: &Path, dut: &Path, top: &str, takes_pixels: bool) -> Option<String> {
    let dut = Some(relative_path(dut, folder)).filter(|path| !path.starts_with("../"))?;
    let inputs = toml::Value::from(DEFAULT_INPUTS.map(|pattern| pattern.name()).to_vec());
    let inputs =
        if takes_pixels { format!("inputs = {inputs}  # patterns, pictures and videos\n") } else { String::new() };
    let [dut, baseline] = [dut, format!("baselines/{top}.toml")].map(toml::Value::from);
    Some(format!("[[design]]\ndut = {dut}\n{inputs}baseline = {baseline}  # `tvcosim check --accept` writes it\n"))
}
