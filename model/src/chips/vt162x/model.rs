//! The whole core: reset, and the two clock domains.
//!
//! Most edges only count, capture a word or show a sample that is already worked out. Runs of those are done in bulk,
//! each domain over its own edges; the few others are done one step at a time.

use super::Top;
use super::input::Input;
use super::pins::{FALLING, HSYNC_OUT, RESET, TVCLK, VSYNC_OUT, XCLK};
use super::ring::Ring;
use super::settings::{LineSettings, Route};
use super::tv::Tv;
use crate::blocks::field_structure::Lines;
use crate::blocks::picking::{Limits, pick};
use crate::blocks::reset::ResetSynchroniser;
use crate::blocks::two_clocks;
use crate::description::{Dac, Model, Output, Position, Signal, Standard, Tap};
use crate::simd::Isa;

const fn tap(name: &'static str, rtl: &'static str, width: u8) -> Tap {
    Tap { name, rtl, width }
}

pub(crate) static TAPS: &[Tap] = &[
    tap("i2c_pointer", "u_core.u_i2c.pointer_q", 8),
    tap("lead", "u_core.u_capture.lead_q", 19),
    tap("at", "u_core.u_lines.at_q", 13),
    tap("count", "u_core.u_lines.count_q", 4),
    tap("stored_y", "u_core.u_probes.stored_y_q", 16),
    tap("stored_c", "u_core.u_probes.stored_c_q", 16),
    tap("h", "u_core.u_raster.h_q", 12),
    tap("line", "u_core.u_raster.line_q", 10),
    tap("frame", "u_core.u_raster.frame_q", 2),
    tap("centre", "u_core.u_raster.centre_q", 15),
    tap("seen", "u_core.u_raster.seen_q", 4),
    tap("subcarrier", "u_core.u_subcarrier.phase_q", 32),
    tap("vertical_y", "u_core.u_probes.vy_q", 11),
    tap("vertical_cb", "u_core.u_probes.vb_q", 11),
    tap("vertical_cr", "u_core.u_probes.vr_q", 11),
    tap("horizontal_y", "u_core.u_probes.py_q", 11),
    tap("horizontal_cb", "u_core.u_probes.pb_q", 11),
    tap("horizontal_cr", "u_core.u_probes.pr_q", 11),
    tap("picture_gate", "u_core.u_probes.picture_q", 8),
    tap("burst_gate", "u_core.u_probes.flag_q", 8),
    tap("sync_gate", "u_core.u_probes.sync_q", 8),
    tap("filtered_y", "u_core.u_probes.gy_q", 14),
    tap("filtered_cb", "u_core.u_probes.gb_q", 14),
    tap("filtered_cr", "u_core.u_probes.gr_q", 14),
    tap("luma", "u_core.u_probes.luma_q", 15),
    tap("chroma", "u_core.u_probes.chroma_q", 16),
];

pub(crate) struct Core {
    top: &'static Top,
    isa: Isa,
    /// Of the TV clock and XCLK.
    resets: [ResetSynchroniser; 2],
    running: [bool; 2],
    tv: Tv,
    input: Input,
    ring: Ring,
}

impl Core {
    pub(crate) fn new(top: &'static Top, isa: Isa) -> Self {
        let (tv, input) = (Tv::new(top, isa), Input::new(top, isa));
        Self { top, isa, resets: Default::default(), running: [false; 2], tv, input, ring: Ring::default() }
    }

    fn outputs(&self) -> u64 {
        self.tv.line_pins()[0] | self.tv.steady_pins() | self.input.syncs.pins
    }

    /// Any one step.
    fn step(&mut self, word: u64) {
        if RESET.get(word) == 0 {
            if self.running != [false; 2] {
                self.tv.reset();
                self.input.reset();
                self.ring.lengths.fill(0);
            }
            (self.resets, self.running) = Default::default();
            return;
        }
        let (from_tv, from_input) = (self.tv.control.shared, self.input.lines.shared);
        if TVCLK.get(word) != 0 && self.resets[0].step(true) {
            self.running[0] = true;
            self.tv.step(word, from_input, &self.ring);
        }
        if XCLK.get(word) != 0 && self.resets[1].step(true) {
            self.running[1] = true;
            self.input.step(word, from_tv, &mut self.ring);
        }
    }

    /// Runs the steps, if any, until one that needs more than counting or that changes a bit of `watch`.
    fn run_quietly(&mut self, inputs: &[u64], outputs: &mut [u64], watch: u64) -> usize {
        if self.running != [true; 2] || RESET.get(inputs[0]) == 0 {
            return 0;
        }
        let input_edges = self.input.quiet_edges(self.tv.control.shared);
        if input_edges == 0 && XCLK.get(inputs[0]) != 0 {
            return 0;
        }
        // Only a step of its own changes the source's syncs, so those need no looking at.
        let watch = watch & !(HSYNC_OUT.mask() | VSYNC_OUT.mask());
        let tv_edges = self.tv.quiet_edges(inputs[0], self.input.lines.shared, watch);
        if tv_edges == 0 && TVCLK.get(inputs[0]) != 0 {
            return 0;
        }
        self.isa.vectorise(
            #[inline(always)]
            || {
                let (stillness, budget) = (self.input.stillness(inputs[0]), [input_edges, tv_edges]);
                let inputs = stillness.before_code(&inputs[..inputs.len().min(input_edges + tv_edges)]);
                let limits = Limits { budget, pins: stillness.pins, levels: stillness.levels };
                let (steps, [input_edges, tv_edges]) =
                    pick::<FALLING>(self.isa, [XCLK, TVCLK], limits, inputs, self.input.capture.batch());
                let (inputs, steady) = (&inputs[..steps], self.tv.steady_pins() | self.input.syncs.pins);
                two_clocks::hold(self.isa, TVCLK, inputs, self.tv.line_pins(), steady, outputs);
                self.tv.run_quietly(inputs, tv_edges);
                self.input.run_quietly(input_edges, &mut self.ring);
                steps
            },
        )
    }
}

/// The nearest standard. `step` is the subcarrier's.
fn standard(settings: &LineSettings, step: u32) -> Standard {
    // PAL-M has 227.25 cycles in a line, and PAL-60 about 282.
    let cycles = (u64::from(step) * 2 * settings.half as u64) >> 32;
    match (settings.progressive(), settings.lines) {
        (true, Lines::L525) => Standard::P480,
        (true, Lines::L625) => Standard::P576,
        (false, Lines::L525) if settings.ntsc && settings.levels.black == 0 => Standard::NtscJ,
        (false, Lines::L525) if settings.ntsc => Standard::NtscM,
        (false, Lines::L525) if cycles > 255 => Standard::Pal60,
        (false, Lines::L525) => Standard::PalM,
        (false, Lines::L625) if settings.pal_nc => Standard::PalNc,
        (false, Lines::L625) if settings.pal_n => Standard::PalN,
        (false, Lines::L625) => Standard::Pal,
    }
}

fn signal(route: Route, settings: &LineSettings) -> Signal {
    match route {
        Route::Component(index) if settings.levels.rgb => [Signal::R, Signal::G, Signal::B][index],
        Route::Component(index) => [Signal::Pr, Signal::Luma, Signal::Pb][index],
        _ if settings.progressive() => Signal::Off,
        Route::Y => Signal::Y,
        Route::C => Signal::C,
        Route::Cvbs => Signal::Cvbs,
        _ => Signal::Off,
    }
}

impl Model for Core {
    fn run(&mut self, inputs: &[u64], outputs: &mut [u64], watch: u64) -> usize {
        let mut done = 0;
        while done < inputs.len() {
            done += self.run_quietly(&inputs[done..], &mut outputs[done..], watch);
            if let Some(&word) = inputs.get(done) {
                let before = self.outputs();
                self.step(word);
                outputs[done] = self.outputs();
                done += 1;
                if (before ^ self.outputs()) & watch != 0 {
                    break;
                }
            }
        }
        done
    }

    fn register(&self, address: u8) -> u8 {
        self.tv.control.file.read(address)
    }

    fn output(&self) -> Output {
        let control = &self.tv.control;
        let settings = (self.top.line)(&control.file, control.halted, control.testmode());
        let routes = settings.routes.into_iter().flatten().take(self.top.dacs().count());
        let dac =
            |(_, route)| Dac { signal: signal(route, &settings), nanovolts_per_code: self.top.nanovolts_per_code };
        Output {
            standard: standard(&settings, control.raster.step),
            scan: settings.scan,
            line_clocks: 2 * settings.half as u32,
            frame_lines: settings.frame_halves() as u32,
            dacs: routes.map(dac).collect(),
            sinc_compensated: true,
            free_subcarrier_ppm: None,
        }
    }

    fn position(&self) -> Position {
        self.tv.control.raster.position(&self.tv.control.settings)
    }

    fn tap(&self, index: usize) -> u64 {
        let (control, lines, raster) = (&self.tv.control, &self.input.lines, &self.tv.control.raster);
        let stored = self.input.stored.map_or([0; 2], |slot| self.ring.sums(slot));
        let registers = [
            control.target.pointer.into(),
            self.input.capture.lead(),
            lines.at,
            lines.shared.count.into(),
            stored[0].into(),
            stored[1].into(),
            raster.h,
            raster.line,
            raster.frame,
            raster.centre,
            control.shared.seen.into(),
            raster.phase as i32,
        ];
        let mut values = registers.into_iter().chain(self.tv.output.taps(raster, &control.settings).map(i32::from));
        values.nth(index).unwrap_or_default() as u64 & ((1 << TAPS[index].width) - 1)
    }
}
