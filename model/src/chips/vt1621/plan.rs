//! From one of the VT1621's display modes and a standard to its registers.

use super::TOP;
use super::registers::*;
use super::settings::{HP_OFFSET, SAV_OFFSET, WEIGHTS, burst_scale, luma_scale};
use super::table::Row;
use crate::chips::vt162x::filters::{LUMA, WIDE, gain};
use crate::chips::vt162x::plan::{Geometry, Plan, filters_for, ratio};
use crate::chips::vt162x::registers::*;
use crate::description::Standard;

/// Chosen: a bell that is 3 dB down at 0.06 of the pixel rate, and the VT1622's wide filter cut to 11 taps.
const NARROW_CHROMA: [i16; 6] = [2, 6, 10, 15, 20, 22];
const WIDE_CHROMA: [i16; 6] = [-3, 2, 6, -18, 30, 94];
/// What drivers write.
const SYNC_SLOPE: u32 = 117;

/// The registers that show a mode centred, as composite and S-video or as RGB.
pub(super) fn plan(row: &Row, standard: Standard, rgb: bool) -> Plan {
    let (geometry, half, pll) = (Geometry { standard, ..row.geometry }, row.half(), row.pll);
    let mut file = RegisterFile::new(&ALL_FIELDS);
    geometry.set_shared(&mut file, half);
    let kilohertz = geometry.clocks_in(half, 1_000_000);
    let (luma, chroma) =
        if rgb { (LUMA[WIDE], WIDE_CHROMA) } else { (LUMA[filters_for(standard, kilohertz).0], NARROW_CHROMA) };
    for (field, tap) in LUMA_TAPS.iter().zip(luma).chain(CHROMA_TAPS.iter().zip(chroma)) {
        file.set(field, tap as u32);
    }

    let (volts, unit) = (geometry.volts(), TOP.nanovolts_per_code / 1000);
    let black = ratio(volts.black, unit);
    let (span, scale) = if rgb { (700_000, 16) } else { (volts.white - unit * black, luma_scale(geometry.is_ntsc())) };
    let ky = ratio(128 * 128 * u64::from(span), 219 * unit * gain(&luma) as u32);
    // U is 0.872 of Cb, and V is 1.230 of Cr.
    let chroma_span = u64::from(geometry.before_dac(half, volts.white - volts.black));
    let chroma_gain =
        |thousandths: u64, weight: i32| ratio(128 * 128 * chroma_span * thousandths / 1000, 224 * unit * weight as u32);
    Plan { geometry, file, pll, half }.with(&[
        (RES, row.res),
        (SCALE, row.scale),
        (RGB_PASS, rgb.into()),
        (FC, if geometry.interlaced { 0 } else { 2 }),
        (YUV_EN, 1),
        (PAL_N, (standard == Standard::PalN).into()),
        (PAL_NC, (standard == Standard::PalNc).into()),
        (D, pll.d),
        (N, pll.n),
        (P, pll.p),
        (P2, pll.p2),
        (SAV, geometry.sav() - SAV_OFFSET as u32),
        (HP, geometry.centred(half, geometry.width).saturating_sub(HP_OFFSET as u32)),
        (BLANK, ratio(volts.sync, unit)),
        (BLACK, black),
        (Y_GAIN, (16 * ky).div_ceil(scale as u32)),
        (CB_GAIN, chroma_gain(872, WEIGHTS[0])),
        (CR_GAIN, chroma_gain(1230, WEIGHTS[2])),
        (BURST_AMP, geometry.burst_amp(half, unit * burst_scale(geometry.is_ntsc()) as u32)),
        (SYNC_STEP, SYNC_SLOPE),
    ])
}
