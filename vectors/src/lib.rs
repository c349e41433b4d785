//! Directed scenarios for TV encoder chips and the digests of their outputs, as data, so that a package carries them.
#![forbid(unsafe_code)]

static FILES: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/files.rs"));

/// Every scenario, every file that one names, and each chip's `digests.txt`, as `CHIP/NAME` and the content.
pub fn files() -> impl Iterator<Item = (&'static str, &'static [u8])> {
    FILES.iter().copied()
}
