//! Directed scenarios for TV encoder chips and the digests of their outputs, as data, so that a package carries them.
#![forbid(unsafe_code)]

static FILES: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/files.rs"));

/// Every scenario, every file that one names, and each chip's `digests.txt`, as `CHIP/NAME` and the content.
pub fn files() -> impl Iterator<Item = (&'static str, &'static [u8])> {
    FILES.iter().copied()
}

#[cfg(test)]
mod tests {
    /// `regress --chip` unpacks only that chip's folder.
    #[test]
    fn no_scenario_names_a_file_in_another_folder() {
        for (name, content) in super::files().filter(|(name, _)| name.ends_with(".toml")) {
            assert!(!String::from_utf8_lossy(content).contains("../"), "{name}");
        }
    }
}
