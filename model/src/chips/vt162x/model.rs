//! The whole core: reset, and the two clock domains.
//!
//! Most edges only count, capture a word or show a sample that is already worked out. Runs of those are done in bulk,
//! each domain over its own edges; the few others are done one step at a time.

use super::Top;
use super::input::{Input, Stillness};
use super::pins::{ADDR, HSYNC_OUT, RESET, SBC, SBD, TVCLK, VSYNC_OUT, XCLK};
use super::ring::Ring;
use super::settings::{LineSettings, Route};
use super::tv::Tv;
use crate::blocks::field_structure::Lines;
use crate::blocks::reset::ResetSynchroniser;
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
    tap("h", "u_core.u_raster.h_q", 12),
    tap("line", "u_core.u_raster.line_q", 10),
    tap("frame", "u_core.u_raster.frame_q", 2),
    tap("centre", "u_core.u_raster.centre_q", 15),
    tap("seen", "u_core.u_raster.seen_q", 4),
    tap("subcarrier", "u_core.u_subcarrier.phase_q", 32),
    tap("gy", "u_core.u_output.gy_q", 14),
    tap("gb", "u_core.u_output.gb_q", 14),
    tap("gr", "u_core.u_output.gr_q", 14),
    tap("luma", "u_core.u_output.luma_q", 15),
    tap("chroma", "u_core.u_output.chroma_q", 16),
];

/// The pins that must hold still for a step to be quiet, whichever clock rises.
const BUS_PINS: u64 = RESET.mask() | SBC.mask() | SBD.mask() | ADDR.mask();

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
        let budget = [self.tv.quiet_edges(inputs[0], self.input.lines.shared, watch), input_edges];
        if budget[0] == 0 && TVCLK.get(inputs[0]) != 0 {
            return 0;
        }
        self.isa.vectorise(
            #[inline(always)]
            || {
                let inputs = &inputs[..quiet_steps(inputs, budget, self.input.stillness())];
                let (steady, line) = (self.tv.steady_pins() | self.input.syncs.pins, self.tv.line_pins());
                let mut edges = 0;
                for (output, &word) in outputs.iter_mut().zip(inputs) {
                    edges += TVCLK.get(word) as usize;
                    *output = line[edges] | steady;
                }
                self.tv.run_quietly(inputs, edges);
                self.input.run_quietly(inputs, &mut self.ring);
                inputs.len()
            },
        )
    }
}

/// How many steps have no more than `budget` edges of each clock, and no change on a pin that matters.
#[inline(always)]
fn quiet_steps(inputs: &[u64], budget: [usize; 2], stillness: Stillness) -> usize {
    // One sum counts the edges of both clocks and the disturbances, in 16 bits each. Each count starts so that going
    // over its budget carries into its top bit.
    const OVER: u64 = 0x8000_8000_8000;
    let cost = |word: u64| {
        let disturbs = ((word ^ inputs[0]) & BUS_PINS != 0) | ((XCLK.get(word) != 0) & stillness.is_broken_by(word));
        TVCLK.get(word) | XCLK.get(word) << 16 | u64::from(disturbs) << 32
    };
    let (mut sum, mut steps) = (0x7FFF_7FFF_7FFF - (budget[0] | budget[1] << 16) as u64, 0);
    for group in inputs.as_chunks::<32>().0 {
        let mut next = sum;
        for &word in group {
            next += cost(word);
        }
        if next & OVER != 0 {
            break;
        }
        (sum, steps) = (next, steps + group.len());
    }
    for &word in &inputs[steps..] {
        sum += cost(word);
        if sum & OVER != 0 {
            break;
        }
        steps += 1;
    }
    steps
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
            frame_lines: settings.frame_lines() as u32,
            dacs: routes.map(dac).collect(),
            sinc_compensated: false,
            free_subcarrier_ppm: None,
        }
    }

    fn position(&self) -> Position {
        self.tv.control.raster.position(&self.tv.control.settings)
    }

    fn tap(&self, index: usize) -> u64 {
        let (control, lines, raster) = (&self.tv.control, &self.input.lines, &self.tv.control.raster);
        let registers = [
            control.target.pointer.into(),
            self.input.capture.lead(0) as i32,
            lines.at,
            lines.shared.count.into(),
            raster.h,
            raster.line,
            raster.frame,
            raster.centre,
            control.shared.seen.into(),
            raster.phase as i32,
        ];
        let mut values = registers.into_iter().chain(self.tv.output.taps(raster).map(i32::from));
        values.nth(index).unwrap_or_default() as u64 & ((1 << TAPS[index].width) - 1)
    }
}
