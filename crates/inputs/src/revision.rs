//! The revision of a chip's model that a stored file was made with.

use tvcosim_model::internal::Chip;

/// That of a file which states none.
pub const FIRST: u32 = 1;
const LABEL: &str = "tvcosim model revision ";

/// The words by which a comment states `revision`.
pub fn statement(revision: u32) -> String {
    format!("{LABEL}{revision}")
}

/// The first revision that `text` states.
pub fn stated_in(text: &str) -> Option<u32> {
    text.split_once(LABEL)?.1.split(|c: char| !c.is_ascii_digit()).next()?.parse().ok()
}

/// Says that `what` is for another revision than the model of `chip`, what has changed, and how to move on, for which
/// `update` is the way to bring an older one up to date. `None` if the revisions are the same.
pub fn difference(chip: &Chip, what: &str, revision: u32, update: &str) -> Option<String> {
    let (name, ours) = (chip.name, chip.revision());
    let differs = format!("{what} for revision {revision} of the {name} model, and this tvcosim has revision {ours}");
    match chip.corrections.get(revision.saturating_sub(FIRST) as usize..) {
        Some([]) => None,
        Some(since) => Some(format!("{differs}, in which {}. {update}, or use the older tvcosim", since.join("; "))),
        None => Some(format!("{differs}. Upgrade tvcosim")),
    }
}
