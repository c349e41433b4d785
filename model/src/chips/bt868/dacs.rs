//! The four video signals of each output mode, and what each DAC carries. RTL: `u_vga` and `u_dacs`.

use super::chroma::Chroma;
use super::control::Control;
use super::input::{Input, OPEN, TIMING_PINS, TIP};
use super::luma::{PEDESTAL, SYNC_TIP};
use super::pins::{DAC_A, DAC_B, DAC_C, HSYNC_OUT};
use super::settings::{OutMode, Settings};
use crate::blocks::fixed::saturate;
use crate::blocks::trace::{Trace, select};
use crate::blocks::words;
use crate::simd::Isa;

/// Chosen: chroma, U and V are centred on mid-scale.
const CHROMA_ZERO: i16 = 512;
/// Datasheet, table 2-4.
const CLIP: i16 = 31;
/// Two thirds of a reference of 1.235 V (datasheet 1.3.33).
const CHECK_LEVEL: i16 = 658;

#[derive(Clone, Debug, Default)]
pub(super) struct Dacs {
    /// VGA's red, green and blue above blanking.
    guns: [Trace; 3],
    video: [Trace; 4],
    /// What a DAC's pins show if that is not simply its signal, and what the timing pins show.
    limited: [Trace; 3],
    timing: Trace,
}

/// Of a register that this span does not use, only the last value can matter.
#[inline(always)]
fn drive_if(trace: &mut Trace, used: bool, len: usize, next: impl Fn(usize) -> i16) {
    if used {
        trace.drive(len, next);
    } else {
        trace.begin(len)[len - 1] = next(len - 1);
    }
}

#[inline(always)]
fn code(sixteenths: i16, more: i16) -> i16 {
    saturate::<10>(sixteenths.saturating_add(more) >> 4)
}

impl Dacs {
    /// `parts` are the unpacked pixel.
    #[inline(always)]
    pub(super) fn run_vga(&mut self, len: usize, settings: &Settings, parts: &[Trace; 3], input: &Input) {
        let (vga, levels, pins) = (settings.out_mode == OutMode::Vga, input.levels.ago(2), input.pins.ago(0));
        let (open, gain) = (if settings.en_out { OPEN } else { 0 }, settings.my as u16);
        let (pedestal, blanking) = (if settings.setup { PEDESTAL } else { 0 }, SYNC_TIP + settings.sync_amp);
        for ((gun, part), video) in self.guns.iter_mut().zip(parts).zip(&mut self.video) {
            let part = part.ago(0);
            drive_if(gun, vga, len, |i| {
                select(levels[i] & open != 0, ((gain * part[i] as u16 + 32) >> 6) as i16 + pedestal, 0)
            });
            if vga {
                video.drive(len, |i| select(pins[i] & TIP != 0, SYNC_TIP, saturate::<10>(blanking + gun.ago(0)[i])));
            }
        }
        if vga {
            self.video[3].drive(len, |_| 0);
        }
    }

    /// `luma` already holds its rounding.
    #[inline(always)]
    pub(super) fn run_tv(&mut self, len: usize, settings: &Settings, luma: &Trace, chroma: &Chroma, modulated: &Trace) {
        const CENTRE: i16 = 16 * CHROMA_ZERO + 8;
        let (luma, delayed, modulated) = (luma.ago(0), luma.ago(2 * settings.lumadly), modulated.ago(0));
        let used = |signal| settings.dacs.contains(&Some(signal));
        let [first, y, third, y_delayed] = &mut self.video;
        match settings.out_mode {
            OutMode::Vga => return,
            OutMode::Yuv => {
                drive_if(first, used(0), len, |i| code(chroma.cr.scaled.ago(3)[i], CENTRE));
                drive_if(third, used(2), len, |i| code(chroma.cb.scaled.ago(3)[i], CENTRE));
            }
            mode => {
                let luma = if mode == OutMode::Composite { luma } else { delayed };
                drive_if(first, used(0), len, |i| code(luma[i], modulated[i]));
                drive_if(third, used(2), len, |i| code(modulated[i], CENTRE));
            }
        }
        drive_if(y, used(1), len, |i| code(luma[i], 0));
        drive_if(y_delayed, used(3), len, |i| code(delayed[i], 0));
    }

    /// Sets each output word to the DAC codes, the timing pins and `others`.
    #[inline(always)]
    pub(super) fn pack(&mut self, isa: Isa, outputs: &mut [u64], control: &Control, pins: &Trace, others: u64) {
        let mut shown = [self.video[0].ago(0); 3];
        for ((shown, limited), choice) in shown.iter_mut().zip(&mut self.limited).zip(control.settings.dacs) {
            // The DAC's signal, and the least and most that it may be.
            let (signal, least, most) = match choice {
                _ if !control.awake => (0, 0, 0),
                _ if control.is_checking() => (0, CHECK_LEVEL, CHECK_LEVEL),
                None => (0, 0, 0),
                Some(signal) => (signal, if control.settings.eclip { CLIP } else { 0 }, i16::MAX),
            };
            let video = self.video[signal].ago(0);
            *shown = video;
            if (least, most) != (0, i16::MAX) {
                limited.drive(outputs.len(), |i| video[i].max(least).min(most));
                *shown = limited.after();
            }
        }
        self.timing.drive(outputs.len(), |i| pins.after()[i] & TIMING_PINS);
        let [a, b, c] = shown;
        let fields: [(&[i16], _); 4] =
            [(a, DAC_A.lsb), (b, DAC_B.lsb), (c, DAC_C.lsb), (self.timing.after(), HSYNC_OUT.lsb)];
        words::pack(isa, fields, others, outputs);
    }
}
