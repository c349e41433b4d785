//! The named modes.

use super::format::{Format, NTSC, NTSC_SETUP, PAL, PAL_NC};
use super::registers::{CHRBW, CVBSCLMP, DACCFG, FR, GENLKEN, PALIDEN, PEDEN, SC, SYNCM, VFS, address_of};
use crate::board::bt656::picture_format;
use crate::description::{Field, Mode, Scan, Standard};

/// A standard's name, title and constants, then its SC_ADJ and FREQ (datasheet, table 2).
type Base = (&'static str, &'static str, &'static Format, u32, u32);

const BASES: [Base; 4] = [
    ("ntsc", "NTSC with a pedestal", &NTSC_SETUP, 0x00, 0x87_C1F1),
    ("ntsc-j", "NTSC without a pedestal", &NTSC, 0x00, 0x87_C1F1),
    ("pal", "PAL-B, D, G, H and I", &PAL, 0x9C, 0xA8_262B),
    ("pal-nc", "PAL-Nc", &PAL_NC, 0x57, 0x87_DA51),
];

pub(super) fn modes() -> Vec<Mode> {
    let mut modes = Vec::new();
    for base in BASES {
        modes.push(mode(base, "", "composite and RGB", &[]));
        modes.push(mode(base, "-yc", "two composites, Y and C", &[(DACCFG, 1)]));
    }
    for base in [BASES[0], BASES[2]] {
        modes.push(mode(base, "-master", "the chip drives HSYNC, VSYNC and FC", &[(SYNCM, 2)]));
        modes.push(mode(base, "-hv", "slave to HSYNC and VSYNC", &[(SYNCM, 1)]));
        let genlock = [(GENLKEN, 1), (PALIDEN, (!base.2.is_ntsc()).into())];
        modes.push(mode(base, "-genlock", "subcarrier locked to REFSQ", &genlock));
    }
    modes
}

/// One transfer that sets MODE to FREQ0.
fn mode((name, title, format, adjustment, frequency): Base, suffix: &str, about: &str, extra: &[(Field, u32)]) -> Mode {
    let common = [
        (VFS, format.is_ntsc().into()),
        (CVBSCLMP, 1),
        (CHRBW, 1),
        (PEDEN, (format.standard == Standard::NtscM).into()),
        (SC, adjustment),
        (FR, frequency),
    ];
    let first = address_of(&VFS);
    let mut transfer = vec![0; usize::from(address_of(&FR) - first) + 2];
    transfer[0] = first;
    for (part, bits) in common.iter().chain(extra).flat_map(|(field, value)| field.split(*value)) {
        transfer[usize::from(part.address - first) + 1] |= bits;
    }
    let picture = picture_format(format.lines);
    Mode {
        name: format!("{name}{suffix}"),
        about: format!("{title}; {about}"),
        standard: format.standard,
        scan: Scan::Interlaced,
        width: picture.width,
        height: picture.height,
        writes: vec![transfer],
        wiring: Default::default(),
    }
}
