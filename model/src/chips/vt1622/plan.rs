//! From a standard and a source's raster to the VT1622's registers.

use super::TOP;
use super::registers::*;
use super::settings::{BURST_OFFSET, HP_OFFSET, burst_scale, chroma_gain, pbpr_gain};
use crate::chips::vt162x::filters::{LUMA, WIDE, gain};
use crate::chips::vt162x::plan::{Geometry, Plan, filters_for, ratio};
use crate::chips::vt162x::pll::Pll;
use crate::chips::vt162x::registers::*;
use crate::description::{Scan, Standard};

/// By DACSEL.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Outputs {
    CompositeAndSVideo,
    TwoSVideos,
    Rgb,
    Component,
}

/// The share of the screen's width that shows the picture with square pixels, in thousandths. Chosen: at most 97%, so
/// that none of it is lost to blanking.
pub(super) fn usual_width(geometry: &Geometry) -> u32 {
    ratio(1000 * geometry.height * geometry.scaled_lines(), geometry.vtotal * geometry.visible_lines()).min(970)
}

/// The TV pixels nearest to that share that the scaler can make.
pub(super) fn shown_pixels(geometry: &Geometry, half: u32, thousandths: u32) -> u32 {
    geometry.tv_pixels(half, thousandths).clamp(geometry.width / 2 + 1, 1024)
}

/// The registers that show a source over `thousandths` of the screen's width, centred, as near as the scaler allows.
pub(super) fn plan(geometry: Geometry, pll: Pll, thousandths: u32, outputs: Outputs) -> Plan {
    let half = geometry.half(pll);
    let mut file = RegisterFile::new(&ALL_FIELDS);
    geometry.set_shared(&mut file, half);
    let pixels = shown_pixels(&geometry, half, thousandths);
    let clocks = |nanoseconds| geometry.clocks_in(half, nanoseconds);

    // Sync, the burst's start and end, blanking's end and the front porch, in nanoseconds.
    let [sync, burst_from, burst_to, video_from, porch] = match geometry.standard {
        Standard::NtscM | Standard::NtscJ => [4700, 5310, 7820, 9250, 1500],
        Standard::PalM => [4700, 5800, 8320, 9250, 1500],
        Standard::Pal60 => [4700, 5600, 7855, 9250, 1500],
        Standard::PalN => [4700, 5600, 7855, 9600, 1500],
        Standard::Pal | Standard::PalNc => [4700, 5600, 7855, 10_375, 1500],
        Standard::P480 => [2296, 0, 0, 4519, 593],
        Standard::P576 => [2370, 0, 0, 4889, 444],
    };
    // An edge takes 302 / rate clocks. This makes sync's 140 ns, or 70 if it is progressive.
    let kilohertz = clocks(1_000_000);
    let sync_step = ratio(421_000_u32 << u32::from(geometry.scan == Scan::Progressive), kilohertz);

    let (luma, chroma) = match outputs {
        Outputs::CompositeAndSVideo => filters_for(geometry.standard, kilohertz),
        _ => (WIDE, WIDE),
    };
    let (volts, unit) = (geometry.volts(), TOP.nanovolts_per_code / 1000);
    let black = ratio(volts.black, 2 * unit);
    // A gain that takes `steps` of the input to `microvolts`, if `one` is a code for each.
    let gain_for = |microvolts: u32, one: u32, steps: u32, filter: i32| {
        ratio(u64::from(microvolts) * u64::from(one * 128), u64::from(unit * steps) * filter as u64)
    };
    let (span, filter) = (geometry.before_dac(half, volts.white - volts.black), gain(&LUMA[luma]));
    let y_gain = gain_for(volts.white - 2 * unit * black, 32, 219, filter);
    let components = match outputs {
        Outputs::Rgb => [gain_for(700_000, 64, 219, filter); 2],
        _ => [y_gain, gain_for(700_000, 32, 224, pbpr_gain(chroma_gain(chroma)))],
    };

    Plan { geometry, file, pll, half }.with(&[
        (ITL_IN, geometry.interlaced.into()),
        (DACSEL, outputs as u32),
        (CSO_HSO, 1),
        (SYNC_G, (geometry.scan == Scan::Progressive).into()),
        (YBW, luma as u32),
        (CBW, chroma as u32),
        (PAL_N, (geometry.standard == Standard::PalN).into()),
        (PAL_NC, (geometry.standard == Standard::PalNc).into()),
        (OUT_MODE, geometry.scan as u32),
        (D, pll.d),
        (N, pll.n),
        (P, pll.p),
        (P2, pll.p2),
        (SAV, geometry.sav()),
        (HP, geometry.centred(half, pixels).saturating_sub(HP_OFFSET as u32).min(511)),
        (BLANK, ratio(volts.sync, 2 * unit)),
        (BLACK, black),
        (Y_GAIN, y_gain),
        // U is 0.872 of Cb, and V is 1.230 of Cr.
        (CB_GAIN, gain_for(span / 1000 * 872, 32, 224, chroma_gain(chroma))),
        (CR_GAIN, gain_for(span / 1000 * 1230, 32, 224, chroma_gain(chroma))),
        (PYGAF, components[0]),
        (PBBAF, components[1]),
        (PRRAF, components[1]),
        (BURST_AMP, geometry.burst_amp(half, unit * burst_scale(geometry.is_ntsc()) as u32)),
        (SYNC_STEP, sync_step),
        (GH_TOTAL, geometry.htotal - 1),
        (GH_ACTIVE, geometry.width - 1),
        (GV_TOTAL, geometry.vtotal - 1),
        (SH_TOTAL, geometry.lag() - 1),
        (TH_TOTAL, half - 1),
        (TH_ACTIVE, pixels - 1),
        (THSYNC_WIDTH, clocks(sync)),
        (TBURST_START, clocks(burst_from).saturating_sub(BURST_OFFSET as u32)),
        (TBURST_END, clocks(burst_to).saturating_sub(BURST_OFFSET as u32)),
        (TVIDEO_START, clocks(video_from)),
        (TVIDEO_END, 2 * half - clocks(porch)),
        (VSCALE_FAC, geometry.vscale()),
        (HSCALE_FAC, (1024 * (geometry.width - 1) / (pixels - 1)).min(2047).wrapping_sub(1024)),
    ])
}
