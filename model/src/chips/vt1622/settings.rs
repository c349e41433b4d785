//! What the VT1622's registers ask of the core. The scales of the levels are those that make drivers' values standard.

use super::TOP;
use super::pins::{CSO, CSO_OE, VSO};
use super::registers::*;
use crate::chips::vt162x::filters::{BYPASS, CHROMA, LUMA, WIDE, gain};
use crate::chips::vt162x::pll::Pll;
use crate::chips::vt162x::registers::*;
use crate::chips::vt162x::settings::{
    InputSettings, Levels, LineSettings, MIN_LEFT, Route, SyncPins, Timing, pal_variants,
};
use crate::description::{Pin, Scan};

/// Chosen: what HP and the burst's times are short of the signal's, as fits drivers' values.
pub(super) const HP_OFFSET: i32 = 8;
pub(super) const BURST_OFFSET: i32 = 2;

/// Chosen: the gain of the chroma filter that a CBW picks, in 128ths, as fits drivers' CB_GAIN and CR_GAIN. No driver
/// uses the filters after the first two.
pub(super) const fn chroma_gain(cbw: usize) -> i32 {
    match cbw {
        0 => 131,
        1 => 138,
        _ => 128,
    }
}

/// Chosen: the gain of Pb and Pr, in 128ths, with which drivers' PBBAF and PRRAF span 700 mV.
pub(super) const fn pbpr_gain(chroma_gain: i32) -> i32 {
    (137 * chroma_gain + 64) >> 7
}

/// A step of BURST_AMP in 32nds of a code. PAL has that much on each of two axes.
pub(super) const fn burst_scale(ntsc: bool) -> i32 {
    if ntsc { 59 } else { 42 }
}

pub(super) fn input(file: &RegisterFile) -> InputSettings {
    InputSettings {
        format: file.get(&IDF) as u8,
        y_shift: file.is_set(&YSH16),
        c_shift: file.is_set(&CSH128),
        interlaced: file.is_set(&ITL_IN),
        sav: file.get(&SAV),
        pixels: file.get(&GH_ACTIVE) + 1,
        htotal: file.get(&GH_TOTAL) + 1,
        vtotal: file.get(&GV_TOTAL) + 1,
        lag: file.get(&SH_TOTAL) + 1,
        blur: file.is_set(&INBLUR_E),
        coring: (file.get(&COR_EN) * file.get(&COR_TH)) as i16,
        underflow_check: file.is_set(&UF_CHK),
        ..InputSettings::shared(file)
    }
}

pub(super) fn pll(file: &RegisterFile) -> Pll {
    let [d, n, p, p2] = [D, N, P, P2].map(|field| file.get(&field) as u32);
    Pll { d, n, p, p2, off: file.is_set(&PWRPLL) }
}

pub(super) fn powered_down(file: &RegisterFile) -> u8 {
    [PWRA, PWRB, PWRC, PWRD].iter().fold(0, |bits, field| bits << 1 | file.get(field) as u8)
}

pub(super) fn line(file: &RegisterFile, halted: bool, testmode: bool) -> LineSettings {
    let get = |field| file.get(&field);
    let (luma_taps, chroma_taps) = match file.is_set(&FIL_PASS) {
        true => (BYPASS, BYPASS),
        false => (LUMA[get(YBW) as usize], *CHROMA.get(get(CBW) as usize).unwrap_or(&LUMA[WIDE])),
    };
    let timing = Timing {
        sync_width: get(THSYNC_WIDTH),
        // Datasheet, "Burst generation": there is none during sync.
        burst_from: (get(TBURST_START) + BURST_OFFSET).max(get(THSYNC_WIDTH)),
        burst_to: get(TBURST_END) + BURST_OFFSET,
        video_from: get(TVIDEO_START),
        video_to: get(TVIDEO_END),
        sync_rate: Timing::sync_rate(file, (41 * get(SYNC_STEP)) >> 3),
        burst_rate: Timing::burst_rate(file),
    };
    let rgb = get(DACSEL) == 2;
    let chroma_gain = if file.is_set(&FIL_PASS) { 128 } else { chroma_gain(get(CBW) as usize) };
    let levels = Levels {
        blank: 2 * get(BLANK),
        black: 2 * get(BLACK),
        burst: get(BURST_AMP) * burst_scale(file.is_set(&VOS)),
        ky: 4 * get(Y_GAIN),
        ku: (chroma_gain * get(CB_GAIN) + 16) >> 5,
        kv: (chroma_gain * get(CR_GAIN) + 16) >> 5,
        rgb,
        matching: if rgb { gain(&luma_taps) } else { pbpr_gain(chroma_gain) },
        gains: [PRRAF, PYGAF, PBBAF].map(|field| get(field) * if rgb { 2 } else { 4 }),
        syncs: [file.is_set(&SYNC_R_PR), file.is_set(&SYNC_G) || !rgb, file.is_set(&SYNC_B_PB)],
    };
    let (half, stopped) = ((get(TH_TOTAL) + 1).max(256), halted || file.is_set(&PWRPLL));
    let (pal_n, pal_nc) = pal_variants(file, file.is_set(&PAL_N), file.is_set(&PAL_NC));
    LineSettings {
        scan: [Scan::Interlaced, Scan::NonInterlaced, Scan::Progressive][get(OUT_MODE).min(2) as usize],
        pal_n,
        pal_nc,
        stopped,
        interlaced: file.is_set(&ITL_IN),
        vscale: if file.is_set(&VSCALE_FAC) { get(VSCALE_FAC) } else { 1024 },
        hstep: 1024 + file.signed(&HSCALE_FAC),
        width: get(TH_ACTIVE) + 1,
        left: (get(HP) + HP_OFFSET).max(MIN_LEFT),
        detect: get(DFKDT_LENGTH),
        threshold: get(DFK_THD),
        luma_taps,
        chroma_taps,
        delays: [Y_DELAY, U_DELAY, V_DELAY].map(get),
        hue: get(HUE_ADJ),
        auto_step: pll(file).auto_step(file, half),
        routes: routes(file, stopped, testmode),
        pins: sync_pins(file),
        ..LineSettings::shared(file, testmode, half, timing, levels)
    }
}

fn routes(file: &RegisterFile, stopped: bool, testmode: bool) -> [Option<(Pin, Route)>; 4] {
    use Route::{C, Component, Cvbs, Off, Y};
    let usual = match file.get(&DACSEL) {
        0 => [Cvbs, C, Y, Cvbs],
        1 => [Y, C, Y, C],
        _ => [Cvbs, Component(0), Component(1), Component(2)],
    };
    let mut dacs = TOP.dacs();
    std::array::from_fn(|index| {
        let off = stopped || powered_down(file) & 8 >> index != 0;
        Some((dacs.next()?, if off { Off } else { Route::tested(file, testmode).unwrap_or(usual[index]) }))
    })
}

fn sync_pins(file: &RegisterFile) -> SyncPins {
    let clear = |field| u64::from(!file.is_set(&field));
    SyncPins {
        resting: CSO.put(clear(CSO_HSOP)) | CSO_OE.put(clear(CSO_EN)) | VSO.put(clear(VSOP)),
        composite: CSO.put(1 - clear(CSO_HSO)),
        horizontal: CSO.put(clear(CSO_HSO)),
        vertical: VSO.mask(),
    }
}
