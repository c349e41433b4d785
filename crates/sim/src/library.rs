//! Finds the files that a design needs besides its listed sources, in `-v` files and in `-y` and include folders.

use std::fs;
use std::path::{Path, PathBuf};

use tvcosim_base::source_list::SourceList;

use super::outline::Outline;

pub(super) struct Library<'a> {
    list: &'a SourceList,
    /// The files with packages and macros, each with the number of sources that come before it.
    early: Vec<(usize, PathBuf)>,
    /// The files that come after the sources, whose own modules therefore win.
    late: Vec<PathBuf>,
}

impl<'a> Library<'a> {
    pub(super) fn new(list: &'a SourceList) -> Self {
        let files = list.libraries.iter().map(|(_, path)| path.clone()).filter(|path| path.is_file());
        Self { list, early: Vec::new(), late: files.filter(|path| !list.verilog.contains(path)).collect() }
    }

    /// The listed sources and the files found so far, in the order to read them in.
    pub(super) fn files(&self) -> Vec<&Path> {
        let sources = self.list.verilog.iter().enumerate();
        let mut files: Vec<_> = self.early.iter().map(|(position, path)| (*position, path)).chain(sources).collect();
        files.sort_by_key(|(position, _)| *position);
        files.into_iter().map(|(_, path)| path).chain(&self.late).map(PathBuf::as_path).collect()
    }

    /// After the named folders: the root, and the sources' own.
    pub(super) fn implied_folders(&self) -> Vec<&Path> {
        let mut folders: Vec<_> = self
            .files()
            .into_iter()
            .chain(self.list.vhdl.iter().map(PathBuf::as_path))
            .filter_map(Path::parent)
            .collect();
        folders.push(&self.list.root);
        folders.dedup();
        folders
    }

    /// Adds the file of a module, and returns whether there was one to add. As in Verilator, it has the module's name.
    /// Failing that, any file of a `-y` folder may declare the module.
    pub(super) fn add_module(&mut self, name: &str) -> bool {
        let by_name = |folder: &Path| {
            self.list.endings().map(|ending| folder.join(format!("{name}{ending}"))).find(|path| path.is_file())
        };
        let found = (self.list.folders.iter().find_map(|folder| by_name(folder)))
            .or_else(|| Some(self.declaring(name, |outline| outline.modules.contains(name))?.1))
            .or_else(|| self.implied_folders().into_iter().find_map(by_name));
        let new = found.filter(|path| !self.files().contains(&path.as_path()));
        new.map(|path| self.late.push(path)).is_some()
    }

    /// The same for a package or a macro. Its file is read where the library was named, before what uses it.
    pub(super) fn add_definition(&mut self, name: &str) -> bool {
        let found = self.declaring(name, |outline| outline.definitions.contains(name));
        let Some(new) = found.filter(|found| !self.early.contains(found)) else { return false };
        self.late.retain(|path| *path != new.1);
        self.early.insert(0, new);
        true
    }

    fn declaring(&self, name: &str, declares: impl Fn(&Outline) -> bool) -> Option<(usize, PathBuf)> {
        let mentions = |text: &[u8]| String::from_utf8_lossy(text).contains(name);
        let fits = |path: &PathBuf| {
            !self.list.verilog.contains(path)
                && fs::read(path).is_ok_and(|text| mentions(&text) && declares(&Outline::of(&text)))
        };
        let mut libraries = self.list.libraries.iter();
        libraries.find_map(|(position, library)| Some((*position, self.members(library).into_iter().find(fits)?)))
    }

    pub(super) fn members(&self, library: &Path) -> Vec<PathBuf> {
        let Ok(entries) = fs::read_dir(Path::new(".").join(library)) else { return vec![library.to_owned()] };
        let mut paths: Vec<_> = entries.flatten().map(|entry| library.join(entry.file_name())).collect();
        paths.retain(|path| self.list.endings().any(|ending| path.to_string_lossy().to_lowercase().ends_with(ending)));
        paths.sort();
        paths
    }
}
