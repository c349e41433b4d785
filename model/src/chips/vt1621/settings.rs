//! What the VT1621's registers ask of the core. The scales of the levels are those that make drivers' values standard.

use super::TOP;
use super::pins::{BCO_OE, CSYNC, CSYNC_OE, PD_OE, PD_OUT};
use super::registers::*;
use super::table::Row;
use crate::chips::vt162x::plan::ratio;
use crate::chips::vt162x::pll::Pll;
use crate::chips::vt162x::registers::*;
use crate::chips::vt162x::settings::*;
use crate::description::Pin;

/// Chosen: what SAV and HP are short of the first pixel's place, as fits drivers' values.
pub(super) const SAV_OFFSET: i32 = 3;
pub(super) const HP_OFFSET: i32 = 12;

/// A step of BURST_AMP in 32nds of a code. PAL has that much on each of two axes.
pub(super) const fn burst_scale(ntsc: bool) -> i32 {
    if ntsc { 25 } else { 19 }
}

/// Chosen: the 128ths by which YUV_EN weights Cb in NTSC, Cb in PAL, and Cr, as fits drivers' gains for composite. The
/// second is the standards' 0.709 of the third, since in PAL one gain scales both.
pub(super) const WEIGHTS: [i32; 3] = [111, 118, 167];

/// The sixteenths by which Y_GAIN is multiplied. Chosen: drivers write the same Y_GAIN and BURST_AMP for both standards,
/// so the chip makes up the step from NTSC's 661 mV of picture to PAL's 700.
pub(super) const fn luma_scale(ntsc: bool) -> i32 {
    if ntsc { 16 } else { 17 }
}

fn is_interlaced(file: &RegisterFile) -> bool {
    matches!(file.get(&RES), 5 | 6)
}

pub(super) fn input(file: &RegisterFile) -> InputSettings {
    let ((Row { geometry, .. }, listed), format) = (Row::picked(file), file.get(&IDF) as u8);
    InputSettings {
        format: if listed && format >= 4 { format.min(YCBCR_8) } else { NO_FORMAT },
        y_shift: format >= 12,
        c_shift: matches!(format, 10 | 11 | 14 | 15),
        interlaced: is_interlaced(file),
        sav: file.get(&SAV) + SAV_OFFSET,
        pixels: geometry.width as i32,
        htotal: geometry.htotal as i32,
        vtotal: geometry.vtotal as i32,
        lag: geometry.lag() as i32,
        coring: (file.get(&COR_EN) * file.get(&COR_TH)) as i16,
        text_high: file.get(&APR_HI) as i16,
        text_low: file.get(&APR_LO) as i16,
        text_delta: (file.get(&APR_DLT) * if file.is_set(&APR_INV) { -1 } else { 1 }) as i16,
        underflow_check: file.is_set(&UF_CHK),
        ..InputSettings::shared(file)
    }
}

pub(super) fn pll(file: &RegisterFile) -> Pll {
    let value = |field| file.get(&field) as u32;
    Pll::new(value(D), value(N), value(P), value(P2))
}

pub(super) fn powered_down(file: &RegisterFile) -> u8 {
    (0b110 * file.get(&PD_SVIDEO) + file.get(&PD_CVBS)) as u8
}

/// The chip has no registers for these times. Chosen: each standard's, in 1024ths of a line.
fn timing(file: &RegisterFile, half: i32, pal_n: bool) -> Timing {
    let [sync_width, burst_from, burst_to, video_from, video_to] = match (file.is_set(&LINE_SEL), file.is_set(&VOS)) {
        (true, true) => [76, 86, 126, 149, 1000],
        (true, false) => [76, 93, 134, 149, 1000],
        (false, _) => [75, 90, 126, if pal_n { 154 } else { 166 }, 1000],
    }
    .map(|part| (part * half + 256) >> 9);
    // Drivers write the same SYNC_STEP at every clock rate. This makes their 117 an edge of 140 ns.
    let slew = ratio(150_000_u32, half as u32) as i32;
    let sync_rate = Timing::sync_rate(file, (file.get(&SYNC_STEP) * slew) >> 8);
    Timing { sync_width, burst_from, burst_to, video_from, video_to, sync_rate, burst_rate: Timing::burst_rate(file) }
}

pub(super) fn line(file: &RegisterFile, halted: bool, testmode: bool) -> LineSettings {
    let (get, row) = (|field| file.get(&field), Row::picked(file).0);
    let ntsc = file.is_set(&VOS);
    let weighted = |field, weight: i32| if file.is_set(&YUV_EN) { (weight * get(field) + 64) >> 7 } else { get(field) };
    let levels = Levels {
        blank: get(BLANK),
        black: get(BLACK),
        burst: get(BURST_AMP) * burst_scale(ntsc),
        ky: (get(Y_GAIN) * luma_scale(ntsc)) >> 4,
        // Chosen: drivers' PAL tables leave CB_GAIN at 0xFF, and their CR_GAIN suits both axes.
        ku: if ntsc { weighted(CB_GAIN, WEIGHTS[0]) } else { weighted(CR_GAIN, WEIGHTS[1]) },
        kv: weighted(CR_GAIN, WEIGHTS[2]),
        rgb: true,
        matching: 128,
        gains: [get(Y_GAIN); 3],
        syncs: [false, true, false],
    };
    let (half, (pal_n, pal_nc)) = (row.half() as i32, pal_variants(file, file.is_set(&PAL_N), file.is_set(&PAL_NC)));
    let tap = |field| file.signed(field) as i16;
    let enables = CSYNC_OE.put((1 - get(CSYNC_DIR)) as u64)
        | BCO_OE.put((1 - get(DSEN)) as u64)
        | PD_OE.put(if testmode { get(PD_DIR) as u64 } else { 0 });
    LineSettings {
        pal_n,
        pal_nc,
        stopped: halted,
        interlaced: is_interlaced(file),
        vscale: row.geometry.vscale() as i32,
        width: row.geometry.width as i32,
        left: (get(HP) + HP_OFFSET).max(MIN_LEFT),
        fc: get(FC),
        luma_taps: LUMA_TAPS.each_ref().map(tap),
        chroma_taps: std::array::from_fn(|index| index.checked_sub(3).map_or(0, |index| tap(&CHROMA_TAPS[index]))),
        delays: [Y_DELAY, U_DELAY, V_DELAY].map(get),
        hue: get(HUE_ADJ),
        auto_step: pll(file).auto_step(file, half),
        routes: routes(file, halted, testmode),
        pins: SyncPins { resting: CSYNC.mask() | enables, composite: CSYNC.mask(), ..SyncPins::default() },
        ..LineSettings::shared(file, testmode, half, timing(file, half, pal_n), levels)
    }
}

fn routes(file: &RegisterFile, halted: bool, testmode: bool) -> [Option<(Pin, Route)>; 4] {
    let tested = Route::tested(file, testmode);
    let port = match testmode {
        true if file.is_set(&PAR_READ) => Some(Route::Probe),
        true => tested.or((file.get(&SCALER_TEST) & 2 != 0).then_some(Route::Picture)),
        false => None,
    };
    let mut routes = [port.map(|route| (PD_OUT, route)); 4];
    for (index, (dac, control)) in TOP.dacs().zip([Y_DAC, C_DAC, CVBS_DAC]).enumerate() {
        let usual =
            if file.is_set(&RGB_PASS) { Route::Component(index) } else { [Route::Y, Route::C, Route::Cvbs][index] };
        let route = [tested.unwrap_or(usual), Route::Off, Route::Ramp, Route::InverseRamp][file.get(&control) as usize];
        routes[index] = Some((dac, if halted || powered_down(file) & 4 >> index != 0 { Route::Off } else { route }));
    }
    routes
}
