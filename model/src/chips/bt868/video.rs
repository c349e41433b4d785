//! The video path: every stage, in the order that data flows.

use super::chroma::Chroma;
use super::control::{Control, VideoStatus};
use super::dacs::Dacs;
use super::fifo::Fifo;
use super::input::{Cue, Input};
use super::luma::Luma;
use super::pixels::Pixels;
use super::raster::{Raster, Span, frames};
use super::settings::Settings;
use super::vertical::{Vertical, kept_edges};
use crate::blocks::caption::CaptionWaveform;
use crate::blocks::edge::Envelopes;
use crate::blocks::modulator::Modulator;
use crate::blocks::oscillator::{ANGLE_MASK, Oscillator};
use crate::blocks::settling::{Settling, hull};
use crate::blocks::trace::Trace;
use crate::description::Tap;
use crate::simd::Isa;

/// Two nulls, with parity.
const NO_CAPTION: u16 = 0x8080;

#[derive(Clone, Debug, Default)]
pub(super) struct Video {
    pub(super) input: Input,
    pub(super) pixels: Pixels,
    vertical_luma: Vertical<false>,
    vertical_chroma: Vertical<true>,
    pub(super) fifo: Fifo,
    pub(super) raster: Raster,
    envelopes: Envelopes,
    caption: CaptionWaveform,
    caption_word: u16,
    luma: Luma,
    chroma: Chroma,
    oscillator: Oscillator<32>,
    /// Whether a timing reset has yet to reach the subcarrier.
    rephase: bool,
    angle: Trace,
    modulator: Modulator,
    pub(super) dacs: Dacs,
    /// The stages that rest during blanking: from colour conversion to the line stores, from there to the FIFO, and from
    /// there to the gains.
    shown: Settling<16>,
    kept: Settling<8>,
    lit: Settling<56>,
}

impl Video {
    /// Runs the stages that follow the input timing. `lock` comes with the last edge.
    #[inline(always)]
    pub(super) fn run(&mut self, isa: Isa, span: &Span, control: &mut Control, lock: Option<(Cue, i32)>) {
        let (len, settings, runs) = (span.len, &control.settings, &self.input.window.runs);
        let shown = self.shown.run(len, self.input.window.shown.clone());
        let kept = self.kept.run(len, kept_edges(runs, len));
        self.pixels.run(len, shown, settings, &self.input.flags);
        self.vertical_luma.run(len, [shown, kept], settings, &self.pixels.luma, runs);
        self.vertical_chroma.run(len, [shown, kept], settings, &self.pixels.chroma, runs);
        let results = [&self.vertical_luma.result, &self.vertical_chroma.result];
        self.fifo.run(isa, span, settings, results, runs, span.begin(settings).filter(|_| control.wiping == 0));
        if control.restart {
            (self.fifo.state.over, self.fifo.state.under) = (false, false);
        }

        self.shape_edges(span, settings);
        self.caption.run(
            len,
            span.caption_gate(settings),
            |_| self.caption_word,
            settings.cc_add,
            settings.rates.medium,
        );
        if let Some((field, bytes)) = span.taken_caption(settings) {
            let fresh = std::mem::take(&mut control.waiting[field]);
            self.caption_word = if settings.eccgate && !fresh { NO_CAPTION } else { bytes };
        }

        let lit = self.lit.run(len, hull(self.fifo.moving.clone(), self.envelopes.picture.open.clone()));
        self.luma.run_filters(lit, settings, &self.fifo.out[0], &self.fifo.tick);
        self.luma.run_levels(len, lit, settings, &self.envelopes, &self.caption.level);
        self.chroma.run(span, lit, settings, &self.fifo.out[1], &self.fifo.tick, &self.envelopes);
        self.run_subcarrier(span, settings);
        self.modulator.run(isa, len, &self.chroma.u, &self.chroma.v, &self.angle, settings.msc);
        self.dacs.run_vga(len, settings, &self.pixels.parts, &self.input);
        self.dacs.run_tv(len, settings, &self.luma.level, &self.chroma, &self.modulator.chroma);

        self.rephase |= matches!(lock, Some((Cue::Reset, _)));
        self.raster.run(len, settings, lock);
    }

    #[inline(always)]
    fn shape_edges(&mut self, span: &Span, settings: &Settings) {
        let rates = settings.rates;
        let (sync, picture) = if settings.is_625() { (rates.medium, rates.slow) } else { (rates.fast, rates.fast) };
        self.envelopes.sync.run_centred(span.len, span.sync_gate(settings), sync);
        self.envelopes.picture.run_centred(span.len, span.picture_gate(settings), picture);
        self.envelopes.burst.run_centred(span.len, span.burst_gate(settings), rates.slow);
    }

    /// Datasheet 1.3.23 and 1.3.27.
    #[inline(always)]
    fn run_subcarrier(&mut self, span: &Span, settings: &Settings) {
        let (angles, offset) = (self.oscillator.angles(settings.msc as i32), 8 * settings.phase_off);
        self.angle.drive(span.len, |i| (angles(i) + offset) & ANGLE_MASK);
        self.oscillator.add(settings.msc as i32, span.len);
        let new_sequence = !settings.dis_screset && span.at.frame % frames(settings) == 0;
        if span.ends_at_origin() && (std::mem::take(&mut self.rephase) || new_sequence) {
            // NTSC's phase is 0 on line 1, three lines of 227.5 cycles earlier.
            self.oscillator.load(if settings.pal { 0 } else { 1 << 31 });
        }
    }

    pub(super) fn status(&self, settings: &Settings) -> VideoStatus {
        VideoStatus { field: self.raster.field(settings), over: self.fifo.state.over, under: self.fifo.state.under }
    }

    /// The value of the tap of this name.
    pub(super) fn tap(&self, name: &str) -> i32 {
        let trace = match name {
            "x" => return self.input.counters.x,
            "y" => return self.input.counters.y,
            "input_field" => return self.input.counters.field,
            "ahead" => return self.input.scaler.ahead,
            "count" => return self.input.window.count,
            "h" => return self.raster.h,
            "line" => return self.raster.line,
            "frame" => return self.raster.frame,
            "fifo_write" => return self.fifo.state.write,
            "fifo_read" => return self.fifo.state.read,
            "subcarrier" => return self.oscillator.phase() as i32,
            "pixel_luma" => &self.pixels.luma,
            "pixel_chroma" => &self.pixels.chroma,
            "vertical_luma" => &self.vertical_luma.result,
            "vertical_chroma" => &self.vertical_chroma.result,
            "fifo_luma" => &self.fifo.out[0],
            "fifo_chroma" => &self.fifo.out[1],
            "sync_edge" => &self.envelopes.sync.level,
            "picture_edge" => &self.envelopes.picture.level,
            "burst_edge" => &self.envelopes.burst.level,
            "caption" => &self.caption.level,
            "luma_filtered" => &self.luma.filtered,
            "luma" => &self.luma.level,
            "u" => &self.chroma.u,
            "v" => &self.chroma.v,
            "chroma" => &self.modulator.chroma,
            name => unreachable!("{name} is not in the video path"),
        };
        trace.last().into()
    }
}

const fn tap(name: &'static str, rtl: &'static str, width: u8) -> Tap {
    Tap { name, rtl, width }
}

pub(super) static TAPS: &[Tap] = &[
    tap("i2c_pointer", "u_i2c.pointer_q", 8),
    tap("busy", "u_registers.busy_q", 10),
    tap("x", "u_input.x_q", 12),
    tap("y", "u_input.y_q", 10),
    tap("input_field", "u_input.field_q", 3),
    tap("ahead", "u_input.ahead_q", 15),
    tap("count", "u_input.count_q", 11),
    tap("pixel_luma", "u_pixels.luma_q", 11),
    tap("pixel_chroma", "u_pixels.chroma_q", 10),
    tap("vertical_luma", "u_vertical.u_luma.result_q", 11),
    tap("vertical_chroma", "u_vertical.u_chroma.result_q", 10),
    tap("h", "u_raster.h_q", 12),
    tap("line", "u_raster.line_q", 10),
    tap("frame", "u_raster.frame_q", 2),
    tap("fifo_write", "u_fifo.write_q", 12),
    tap("fifo_read", "u_fifo.read_q", 12),
    tap("fifo_luma", "u_fifo.y_q", 11),
    tap("fifo_chroma", "u_fifo.c_q", 10),
    tap("sync_edge", "u_sync_edge.level_q", 8),
    tap("picture_edge", "u_picture_edge.level_q", 8),
    tap("burst_edge", "u_burst_edge.level_q", 8),
    tap("caption", "u_caption.level_q", 8),
    tap("luma_filtered", "u_luma.filtered_q", 13),
    tap("luma", "u_luma.level_q", 16),
    tap("u", "u_chroma.u_q", 15),
    tap("v", "u_chroma.v_q", 15),
    tap("subcarrier", "u_subcarrier.phase_q", 32),
    tap("chroma", "u_modulator.chroma_q", 16),
];
