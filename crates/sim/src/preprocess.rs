//! Joins a design's files into one text with Verilator's preprocessor. That text holds every include and define that the
//! build depends on, so an edit during the build cannot come between the cache's key and its content.

use std::ffi::OsString;
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::path::{Path, PathBuf};

use tvcosim_base::error::Result;
use tvcosim_base::source_list::SourceList;

use super::library::Library;
use super::tools::Tool;

/// Turns on the assertions in our RTL, and so in every design that is made from it.
const ASSERTIONS: &str = "-DTV_ASSERTIONS";

pub(super) struct Preprocessor<'a> {
    pub verilator: &'a Tool,
    pub list: &'a SourceList,
    /// The text names the files in this folder by their place in it. Without one, those in the current folder.
    pub base: Option<&'a Path>,
    pub failure: String,
}

pub(super) struct Preprocessed {
    pub text: Vec<u8>,
    /// With those that were included.
    pub files: Vec<PathBuf>,
}

impl Preprocessor<'_> {
    pub(super) fn run(&self, library: &Library, options: &[String]) -> Result<Preprocessed> {
        let files: Vec<_> = self.list.configuration.iter().map(PathBuf::as_path).chain(library.files()).collect();
        if files.is_empty() {
            return Ok(Preprocessed { text: Vec::new(), files: Vec::new() });
        }
        let folders = self.list.folders.iter().map(PathBuf::as_path).chain(library.implied_folders());
        let mut command = self.verilator.light_command();
        command.current_dir(Path::new(".").join(self.base.unwrap_or(Path::new("")))).args(["-E", "-Wno-fatal"]);
        command.arg(ASSERTIONS).args(options).args(&self.list.preprocessor);
        command.args(folders.map(|folder| OsString::from_iter(["-I".into(), self.argument(folder).into_os_string()])));
        let files: Vec<_> = files.into_iter().map(|path| self.argument(path)).collect();
        Ok(self.joined(&self.verilator.run(command.args(&files), &self.failure)?, &files))
    }

    /// Verilator would look for a relative source in the include folders first. But an edited copy's own files are
    /// named alike wherever it is, also by `` `__FILE__``.
    fn argument(&self, path: &Path) -> PathBuf {
        let inner = self.base.and_then(|base| path.strip_prefix(base).ok());
        match inner.filter(|inner| !inner.as_os_str().as_bytes().starts_with(b"-")) {
            Some(inner) if inner.as_os_str().is_empty() => ".".into(),
            Some(inner) => inner.to_owned(),
            None => std::path::absolute(Path::new(".").join(path)).unwrap_or_else(|_| path.to_owned()),
        }
    }

    /// Makes each file end its configuration and its language, as it would if Verilator read it alone. Clears the level
    /// of each `line` directive: Verilator would take each file to be included from the one before it, and say so under
    /// every message. Makes paths in the current folder relative, so that a moved project keeps its build.
    fn joined(&self, output: &[u8], given: &[PathBuf]) -> Preprocessed {
        let here = std::env::current_dir().ok().filter(|_| self.base.is_none()).unwrap_or_default();
        let (mut text, mut files) = (Vec::with_capacity(output.len()), Vec::new());
        let (mut given, mut in_configuration, mut language, mut alone) = (given.iter().peekable(), false, None, None);
        for line in output.split_inclusive(|byte| *byte == b'\n') {
            let Some((number, path, level)) = directive(line) else {
                in_configuration |= line.trim_ascii_start().starts_with(b"`verilator_config");
                match in_configuration {
                    true => text.extend(for_any_folder(line).bytes()),
                    false => text.extend(line),
                }
                continue;
            };
            let begins =
                level == b'1' && given.next_if(|next| *next == path.strip_prefix(".").unwrap_or(&path)).is_some();
            if begins {
                text.extend(ending(std::mem::take(&mut in_configuration), language.is_some()).bytes());
                let mut languages = self.list.languages.iter().filter(|_| path.extension() != Some("vlt".as_ref()));
                language = languages.rfind(|(ending, _)| path.to_string_lossy().ends_with(ending));
                text.extend(language.iter().flat_map(|(_, name)| format!("`begin_keywords \"{name}\"\n").into_bytes()));
            }
            if level == b'1' {
                alone = begins.then(|| path.clone());
            }
            // After a file's first line, Verilator 5.006 cuts its name at a space.
            let cut = [path.as_os_str().as_bytes(), b" "].concat();
            let path = alone.as_ref().filter(|whole| whole.as_os_str().as_bytes().starts_with(&cut)).unwrap_or(&path);
            let path = path.strip_prefix(&here).unwrap_or(path);
            files.extend((level == b'1').then(|| self.base.unwrap_or(Path::new("")).join(path)));
            text.extend([b"`line ", number, b" \"", path.as_os_str().as_bytes(), b"\" 0\n"].concat());
        }
        text.extend(ending(in_configuration, language.is_some()).bytes());
        Preprocessed { text, files }
    }
}

fn ending(in_configuration: bool, has_language: bool) -> String {
    // `verilog alone would go back to the last language that was begun, even if that has ended.
    let configuration = if in_configuration { "`begin_keywords \"1800-2017\"\n`end_keywords\n`verilog\n" } else { "" };
    format!("{configuration}{}", if has_language { "`end_keywords\n" } else { "" })
}

/// The line number, the file and the level of a `line` directive.
fn directive(line: &[u8]) -> Option<(&[u8], PathBuf, u8)> {
    let [start @ .., b'"', b' ', level @ b'0'..=b'2', b'\n'] = line.strip_prefix(b"`line ")? else { return None };
    let (number, path) = start.split_at(start.iter().position(|byte| *byte == b' ')?);
    Some((number, unescaped(path.strip_prefix(b" \"")?), *level))
}

/// Verilator 5.020 and later write a byte that is not ASCII as `\NNN`, in octal.
fn unescaped(mut rest: &[u8]) -> PathBuf {
    let mut bytes = Vec::new();
    while let [first, after @ ..] = rest {
        let octal =
            || u8::from_str_radix(str::from_utf8(after.get(..3)?).ok()?, 8).ok().filter(|byte| !byte.is_ascii());
        let escaped = (*first == b'\\').then(octal).flatten();
        bytes.push(escaped.unwrap_or(*first));
        rest = &after[if escaped.is_some() { 3 } else { 0 }..];
    }
    OsString::from_vec(bytes).into()
}

/// A line of configuration whose `-file` patterns fit wherever tvcosim is run from.
fn for_any_folder(line: &[u8]) -> String {
    let line = String::from_utf8_lossy(line);
    let Some((before, pattern)) = line.split_once("-file") else { return line.into_owned() };
    match pattern.trim_start().strip_prefix('"') {
        Some(pattern) => format!("{before}-file \"*{}", pattern.trim_start_matches("../").trim_start_matches("./")),
        None => line.into_owned(),
    }
}
