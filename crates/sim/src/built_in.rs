//! Our own RTL, which the program carries.

use tvcosim_model::internal::{Block, Chip};

use super::outline::{Outline, tokens};

/// The files that `chip`'s top module needs, in order, from our `CHIP.f`.
pub fn listed(chip: &Chip) -> impl Iterator<Item = &'static str> {
    let name = format!("{}.f", chip.name);
    in_list(tvcosim_rtl::files().find(|(path, _)| *path == name).map_or("", |(_, text)| text))
}

/// The files in the text of one of our own lists.
pub fn in_list(list: &str) -> impl Iterator<Item = &str> {
    list.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with("//"))
}

/// The files that `block` needs, by what each names: the packages, and then the modules with its own first.
pub fn of_block(block: &Block) -> Vec<&'static str> {
    of_module(block.name)
}

/// The same for any module or package of `common/`. For another name there are none.
pub(super) fn of_module(name: &str) -> Vec<&'static str> {
    let file = |name: &str| tvcosim_rtl::files().find(|(path, _)| *path == format!("common/{name}.sv"));
    let mut files = Vec::from_iter(file(name));
    let mut read = 0;
    while let Some(&(_, text)) = files.get(read) {
        for found in tokens(text.as_bytes()).into_iter().filter_map(|token| file(token.name()?)) {
            if !files.contains(&found) {
                files.push(found);
            }
        }
        read += 1;
    }
    files.sort_by_key(|(_, text)| !Outline::of(text.as_bytes()).modules.is_empty());
    files.into_iter().map(|(path, _)| path).collect()
}

/// Our RTL for `chip` as one text.
pub fn built_in(chip: &Chip) -> Vec<u8> {
    joined(listed(chip))
}

/// With the `line` directives that keep the file names in messages.
pub(super) fn joined(names: impl IntoIterator<Item = &'static str>) -> Vec<u8> {
    let text = |name| tvcosim_rtl::files().find(|(path, _)| *path == name).map_or("", |(_, text)| text);
    names.into_iter().map(|name| format!("`line 1 \"{name}\" 0\n{}", text(name))).collect::<String>().into_bytes()
}
