//! The project file that `init` writes, for a new DUT file or a copy of our RTL.

use std::path::{Path, PathBuf};

use tvcosim_base::text::same_name;
use tvcosim_inputs::project::{self, DEFAULT_INPUTS, Design};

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

/// The names and the baselines of the designs that a project has already.
pub(crate) struct Taken {
    /// That of the project file.
    folder: PathBuf,
    designs: Vec<Design>,
}

impl Taken {
    /// A project that cannot be read has none.
    pub(crate) fn by(project: &Path) -> Self {
        Self { folder: project.with_file_name(""), designs: project::read(project).unwrap_or_default() }
    }

    /// A free name for the design in `file`, and its line of TOML. It needs none if its `usual` name is free.
    fn name(&self, usual: &str, file: &str) -> (String, String) {
        let is_free = |name: &str| {
            let baseline = self.folder.join(baseline(name));
            self.designs.iter().all(|it| !same_name(&it.name, name) && it.baseline.as_ref() != Some(&baseline))
        };
        if is_free(usual) {
            return (usual.to_owned(), String::new());
        }
        let stem = Path::new(file).file_stem().unwrap_or_default().to_string_lossy();
        let first = project::plain_name(&format!("{usual}-{stem}"));
        let mut names = [first.clone()].into_iter().chain((2..).map(|number| format!("{first}-{number}")));
        let name = names.find(|name| is_free(name)).unwrap_or(first.clone());
        let line = format!("name = \"{name}\"\n");
        (name, line)
    }
}

fn baseline(name: &str) -> String {
    format!("baselines/{name}.toml")
}

/// The table that names the copy of `chip`'s RTL in the folder `rtl`.
pub(crate) fn copy(taken: &Taken, rtl: &str, chip: &str) -> String {
    let (_, named) = taken.name(chip, rtl);
    let [rtl, chip] = [rtl, chip].map(toml::Value::from);
    format!("[[design]]\n{named}rtl = {rtl}\nchip = {chip}\n")
}

/// The table that names the DUT file `dut`. `None` if it does not lie under the project's folder.
pub(crate) fn design(taken: &Taken, dut: &Path, top: &str, takes_pixels: bool) -> Option<String> {
    let dut = Some(relative_path(dut, &taken.folder)).filter(|path| !path.starts_with("../"))?;
    let inputs = toml::Value::from(DEFAULT_INPUTS.map(|pattern| pattern.name()).to_vec());
    let inputs =
        if takes_pixels { format!("inputs = {inputs}  # patterns, pictures and videos\n") } else { String::new() };
    let (name, named) = taken.name(top, &dut);
    let [dut, baseline] = [dut, baseline(&name)].map(toml::Value::from);
    Some(format!(
        "[[design]]\n{named}dut = {dut}\n{inputs}baseline = {baseline}  # `tvcosim check --accept` writes it\n"
    ))
}
