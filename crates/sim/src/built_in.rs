//! Our own RTL, which the program carries.

use tvcosim_model::internal::Chip;

/// The files that `chip`'s top module needs, in order, from our `CHIP.f`.
pub fn listed(chip: &Chip) -> impl Iterator<Item = &'static str> {
    let name = format!("{}.f", chip.name);
    in_list(tvcosim_rtl::files().find(|(path, _)| *path == name).map_or("", |(_, text)| text))
}

/// The files in the text of one of our own lists.
pub fn in_list(list: &str) -> impl Iterator<Item = &str> {
    list.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with("//"))
}

/// Our RTL for `chip` as one text, with the `line` directives that keep the file names in messages.
pub fn built_in(chip: &Chip) -> Vec<u8> {
    let text = |name| tvcosim_rtl::files().find(|(path, _)| *path == name).map_or("", |(_, text)| text);
    listed(chip).map(|name| format!("`line 1 \"{name}\" 0\n{}", text(name))).collect::<String>().into_bytes()
}
