//! The video path: every stage that a soft reset holds, in the order that data flows.

use super::captions::Captions;
use super::chroma::Chroma;
use super::dacs::Dacs;
use super::input::Input;
use super::luma::Luma;
use super::rgb::Rgb;
use super::settings::Settings;
use super::span::Span;
use super::subcarrier::Subcarrier;
use super::teletext::Teletext;
use super::timing::Timing;
use crate::blocks::edge::Envelopes;
use crate::blocks::modulator::Modulator;
use crate::blocks::noise::Noise;
use crate::blocks::trace::Trace;
use crate::description::Tap;
use crate::simd::Isa;

/// The datasheet's 300 ns burst edges.
const BURST_RATE: i16 = 37;

#[derive(Clone, Debug, Default)]
pub(super) struct Video {
    pub(super) timing: Timing,
    envelopes: Envelopes,
    noise: Noise,
    pub(super) input: Input,
    pub(super) captions: Captions,
    teletext: Teletext,
    luma: Luma,
    chroma: Chroma,
    pub(super) subcarrier: Subcarrier,
    modulator: Modulator,
    rgb: Rgb,
    pub(super) dacs: Dacs,
}

impl Video {
    /// Runs the stages that follow the timing. `pins` is the extension port's input register.
    #[inline(always)]
    pub(super) fn run(&mut self, isa: Isa, span: &Span, settings: &Settings, pins: &Trace) {
        let (len, format) = (span.len, settings.format);
        self.envelopes.sync.run(len, span.sync_gate(format), format.rate);
        self.envelopes.picture.run(len, span.picture_gate(settings), format.rate);
        self.envelopes.burst.run(len, span.burst_gate(settings), BURST_RATE);
        self.noise.run(len, settings.dithen || settings.genlken && settings.gendith);
        self.input.run(span, settings);
        self.captions.run(span, settings);
        self.teletext.run(span, settings, pins);

        let (sample, picture, noise) = (&self.input.sample, &self.envelopes.picture.level, &self.noise.value);
        self.luma.run_picture(span, settings, sample, picture);
        self.luma.run_sum(len, settings, &self.envelopes, [&self.captions.waveform.level, &self.teletext.level], noise);
        self.chroma.run(isa, span, settings, sample, &self.envelopes);
        self.subcarrier.run(span, settings, pins, noise);
        self.modulator.run(isa, len, &self.chroma.u, &self.chroma.v, &self.subcarrier.angle, self.subcarrier.step);
        self.rgb.run(isa, span, sample, &self.luma.gated, picture);
        self.dacs.run(len, settings, &self.luma.level, &self.modulator.chroma, &self.rgb);
    }

    /// The value of `TAPS[index]`, for any but the first, which is the I²C target's.
    pub(super) fn tap(&self, index: usize) -> i32 {
        let trace = match TAPS[index].name {
            "h" => return self.timing.h,
            "line" => return self.timing.line.number,
            "frame" => return self.timing.line.frame,
            "genlock_sum" => return self.subcarrier.genlock.sum,
            "subcarrier" => return self.subcarrier.oscillator.phase() as i32,
            "sync_edge" => &self.envelopes.sync.level,
            "picture_edge" => &self.envelopes.picture.level,
            "burst_edge" => &self.envelopes.burst.level,
            "sample" => &self.input.sample,
            "caption" => &self.captions.waveform.level,
            "teletext" => &self.teletext.level,
            "luma_filtered" => &self.luma.filtered,
            "luma" => &self.luma.level,
            "u" => &self.chroma.u,
            "v" => &self.chroma.v,
            "chroma" => &self.modulator.chroma,
            "red" => &self.rgb.red,
            "green" => &self.rgb.green,
            "blue" => &self.rgb.blue,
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
    tap("h", "u_timing.h_q", 11),
    tap("line", "u_timing.line_q", 10),
    tap("frame", "u_timing.frame_q", 2),
    tap("sync_edge", "u_sync_edge.level_q", 8),
    tap("picture_edge", "u_picture_edge.level_q", 8),
    tap("burst_edge", "u_burst_edge.level_q", 8),
    tap("sample", "u_input.sample_q", 8),
    tap("caption", "u_caption.level_q", 8),
    tap("teletext", "u_teletext.level_q", 9),
    tap("luma_filtered", "u_luma.filtered_q", 13),
    tap("luma", "u_luma.level_q", 15),
    tap("u", "u_chroma.u_q", 14),
    tap("v", "u_chroma.v_q", 14),
    tap("genlock_sum", "u_genlock.sum_q", 20),
    tap("subcarrier", "u_subcarrier.phase_q", 26),
    tap("chroma", "u_modulator.chroma_q", 15),
    tap("red", "u_rgb.red_q", 15),
    tap("green", "u_rgb.green_q", 15),
    tap("blue", "u_rgb.blue_q", 15),
];
