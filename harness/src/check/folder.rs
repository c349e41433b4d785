//! The folder of one check. It keeps a list of the files that the check wrote, so that those can go and no other.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use tvcosim_base::error::{Error, Result};
use tvcosim_base::guard::FileKind;
use tvcosim_base::output::OutputFile;
use tvcosim_inputs::project::{Check, Design};

const LIST: &str = ".tvcosim-files";
/// What a regression resumes from. They hold no verdict that a user would read.
const RESUMED: [&str; 2] = ["resume", "scenarios"];

pub(super) fn path(out: &Path, design: &Design, check: &Check) -> PathBuf {
    out.join(&design.name).join(check.folder())
}

/// Removes the files of the check's last run, does its `work`, and lists what that wrote.
pub(super) fn renewing<T>(folder: &Path, work: impl FnOnce() -> Result<T>) -> Result<T> {
    let mut ours = clear(folder, &RESUMED)?;
    let before = files(folder);
    let result = work();
    let written = files(folder).into_iter().filter(|(path, time)| before.get(path) != Some(time));
    ours.extend(written.filter_map(|(path, _)| Some(path.strip_prefix(folder).ok()?.to_str()?.to_owned())));
    let list = serde_json::Value::from_iter(ours.iter().map(String::as_str)).to_string();
    let saved = if ours.is_empty() { Ok(()) } else { OutputFile::save(&folder.join(LIST), FileKind::OURS, list) };
    result.and_then(|value| saved.map(|()| value))
}

/// Removes the files of checks that `designs` no longer have.
pub(super) fn clear_others(out: &Path, designs: &[Design]) -> Result<()> {
    let known = designs.iter().flat_map(|design| design.checks.iter().map(move |check| path(out, design, check)));
    let known = BTreeSet::from_iter(known);
    let folders = Vec::from_iter(entries(out).flat_map(|design| entries(&design)));
    for folder in folders.iter().filter(|folder| !known.contains(*folder) && folder.join(LIST).is_file()) {
        clear(folder, &[])?;
        folder.parent().into_iter().for_each(|design| drop(fs::remove_dir(design)));
    }
    Ok(())
}

/// Removes the listed files, the list, and the folders that this empties. Returns the files that lie in `kept`, which stay.
fn clear(folder: &Path, kept: &[&str]) -> Result<BTreeSet<String>> {
    let Ok(list) = fs::read(folder.join(LIST)) else { return Ok(BTreeSet::new()) };
    let (listed, present) = (serde_json::from_slice::<Vec<String>>(&list).unwrap_or_default(), files(folder));
    let listed = listed.into_iter().filter(|name| present.contains_key(&folder.join(name)));
    let (staying, going): (BTreeSet<_>, _) =
        listed.partition(|name| kept.iter().any(|it| Path::new(name).starts_with(it)));
    for path in going.iter().map(String::as_str).chain([LIST]).map(|name| folder.join(name)) {
        fs::remove_file(&path).map_err(Error::writing(&path))?;
        let _ = path.ancestors().skip(1).take_while(|above| above.starts_with(folder)).try_for_each(fs::remove_dir);
    }
    Ok(staying)
}

fn entries(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path())
}

/// Those in `folder` and below it, and when each was written. Links are not followed.
fn files(folder: &Path) -> BTreeMap<PathBuf, Option<SystemTime>> {
    let below = |path: PathBuf| match path.symlink_metadata() {
        Ok(file) if file.is_dir() => files(&path),
        file => BTreeMap::from([(path, file.and_then(|file| file.modified()).ok())]),
    };
    entries(folder).flat_map(below).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_a_check_wrote_goes_and_a_regression_can_still_resume() {
        let top = tempfile::tempdir().unwrap();
        let folder = top.path().join("design/check");
        let write = |name: &str| OutputFile::save(&folder.join(name), FileKind::OURS, "text");
        let names = || Vec::from_iter(files(&folder).keys().map(|it| it.strip_prefix(&folder).unwrap().to_owned()));
        write("earlier.txt").unwrap();
        renewing(&folder, || ["failures/a/failure.vcd", "resume/key"].into_iter().try_for_each(write)).unwrap();
        write("later.txt").unwrap();
        renewing(&folder, || write("report.html")).unwrap();
        assert_eq!(names(), [LIST, "earlier.txt", "later.txt", "report.html", "resume/key"].map(PathBuf::from));
        assert!(!folder.join("failures").exists());
        clear_others(top.path(), &[]).unwrap();
        assert_eq!(names(), ["earlier.txt", "later.txt"].map(PathBuf::from));

        write("../outside").unwrap();
        fs::write(folder.join(LIST), r#"["../outside"]"#).unwrap();
        clear_others(top.path(), &[]).unwrap();
        assert!(folder.join("../outside").exists());
    }
}
