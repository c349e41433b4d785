//! Everything but the video path: the bus, the syncs, control, the raster and the crystal's tracker.
//!
//! These take one edge at a time while something is happening, and skip the edges on which their counters only count.

use super::ADDRESSES;
use super::control::{Control, Levels, Settings, Show};
use super::format::{Format, WORDS};
use super::pins::{self, B, G, I2C_ADR, I2C_EN, PXCK, R, RESET, SCL, SDA, XTAL};
use super::raster::Raster;
use super::registers::{self, FIELDS, RegisterFile};
use super::span::{Turn, View};
use super::syncs::Syncs;
use super::tracker::{COUNTS, Tracker};
use crate::blocks::i2c::{Access, Parameters, Target, Wires};
use crate::blocks::picking::{Limits, SLACK, pick, pixel};
use crate::blocks::trace::{SPAN, Trace};
use crate::simd::Isa;

/// For a PXCK of 24 to 40 MHz.
pub(super) const I2C: Parameters = Parameters { filter: 4, hold: 12, write_stride: 1, read_stride: None, single: true };
/// The pins that this reads on an edge of PXCK.
const CONTROL_PINS: u64 = (RESET.mask() - 1) & !(R.mask() | G.mask() | B.mask());
const SETTING_PINS: u64 = CONTROL_PINS & !(pins::VGAHS.mask() | pins::VGAVS.mask());
/// The outputs that may move on any edge of a span. The others move only on its last.
const MOVING_PINS: u64 = pins::SDA_PULL.mask() | pins::CSYNC.mask() | pins::HSOUT.mask() | pins::VSOUT.mask();
pub(super) const RESET_OUTPUTS: u64 =
    pins::CSYNC.mask() | pins::HSOUT.mask() | pins::VSOUT.mask() | pins::PLL_F.put(registers::PLL_F.reset as u64);

#[derive(Clone, Copy, Debug)]
pub(super) struct State {
    levels: Levels,
    pub(super) syncs: Syncs,
    pub(super) control: Control,
    pub(super) raster: Raster,
    pub(super) turn: Turn,
    pub(super) tracker: Tracker,
    /// The output word without the DACs and SDA: its bits in `MOVING_PINS`, and the others.
    moving_pins: u64,
    steady_pins: u64,
}

impl State {
    /// One edge. It is `settled` if the last one changed nothing but the syncs and the counters, and the bus and the other
    /// pins are still. Then the control logic would only repeat itself, unless the syncs set it off. Returns whether it ran.
    #[inline(always)]
    fn step(&mut self, word: u64, crystal: u16, registers: &RegisterFile, settings: &Settings, settled: bool) -> bool {
        let (old, format) = (*self, Format::of(self.control.mode));
        let (hs, vs) = (old.levels.history(pins::VGAHS), old.levels.history(pins::VGAVS));
        self.levels.step(word & CONTROL_PINS);
        let marks = self.syncs.step(hs, vs, old.tracker.tick == 0);
        self.raster.step(format, &old.syncs, old.control.target, marks.line_start);
        self.turn.step(format, old.raster.place, old.syncs.x, marks.line_start);
        self.tracker.step(crystal, || registers.get_or(&registers::T, format.levels(false).fsc));
        self.moving_pins = pins::CSYNC.put((settings.off || !old.raster.csync(format)).into())
            | pins::HSOUT.put((hs[1] == old.syncs.hs_idle).into())
            | pins::VSOUT.put((vs[0] == old.syncs.vs_idle).into());
        if settled && !marks.frame_start && marks.pulse.is_none() && self.syncs.losses() == old.syncs.losses() {
            return false;
        }

        self.control.step(registers, &old.levels, marks, old.syncs.y);
        self.raster.locked &= self.control.mode == old.control.mode;
        let divider = u64::from(registers.get_or(&registers::PLL_F, format.vga_clocks as u32 - 2));
        if divider != pins::PLL_F.get(old.steady_pins) {
            self.tracker.age = 0;
        }
        self.steady_pins = pins::CVID_ON.put(settings.composite_on.into())
            | pins::SVID_ON.put(settings.s_video_on.into())
            | pins::ADC_ON.put((!settings.off && !old.syncs.vs_lost()).into())
            | pins::ADC_PHASE.put(registers.flag_or(&registers::PHASE, old.levels.is_high(pins::PHASE)).into())
            | pins::PLL_F.put(divider)
            | pins::PLL_SETUP.put(registers.get(&registers::PLL_SETUP).unwrap_or(0).into());
        true
    }

    /// The edges before a counter next sets something off.
    #[inline(always)]
    fn calm(&self) -> usize {
        self.syncs
            .calm(self.levels.is_high(pins::VGAHS))
            .min(self.raster.calm(Format::of(self.control.mode)))
            .min(self.tracker.calm()) as usize
    }

    #[inline(always)]
    fn count(&mut self, edges: i16) {
        self.syncs.count(edges);
        self.raster.place.clock += edges;
        self.tracker.count(edges);
    }
}

#[derive(Clone, Debug)]
pub(super) struct Sequencer {
    pub(super) target: Target,
    registers: RegisterFile,
    pub(super) state: State,
    pub(super) settings: Settings,
    /// The pins, if the last edge did nothing with them but count. The next ones will then do the same.
    resting_on: Option<u64>,
    /// The same for the control logic alone, and without the syncs.
    settled_on: Option<u64>,
    /// The count of XTAL's edges.
    pub(super) crystal: u16,
    /// For each edge of the span: the ADC codes, and `MOVING_PINS` from SDA's pull up.
    pub(super) pixels: [u32; SPAN + SLACK],
    pub(super) pins: Trace,
}

impl Default for Sequencer {
    fn default() -> Self {
        let registers = RegisterFile::default();
        let state = State {
            levels: Levels::RESET,
            syncs: Syncs::RESET,
            control: Control::RESET,
            raster: Raster::RESET,
            turn: Turn::default(),
            tracker: Tracker::default(),
            moving_pins: RESET_OUTPUTS & MOVING_PINS,
            steady_pins: RESET_OUTPUTS & !MOVING_PINS,
        };
        let settings = state.control.settings(&registers, &state.levels, &state.syncs);
        Self {
            target: Target::new(I2C, ADDRESSES[0]),
            registers,
            state,
            settings,
            resting_on: None,
            settled_on: None,
            crystal: 0,
            pixels: [0; _],
            pins: Trace::default(),
        }
    }
}

impl Sequencer {
    /// What the video path reads on the next edge.
    #[inline(always)]
    pub(super) fn view(&self) -> View {
        let State { syncs, raster, turn, .. } = &self.state;
        View { settings: self.settings, x: syncs.x, cleared: syncs.cleared, place: raster.place, turn: *turn }
    }

    #[inline(always)]
    fn outputs(&self) -> u64 {
        self.state.moving_pins | self.state.steady_pins | pins::SDA_PULL.put(self.target.pull.into())
    }

    /// The outputs other than the DACs and `pins`.
    #[inline(always)]
    pub(super) fn steady_pins(&self) -> u64 {
        self.state.steady_pins
    }

    /// Runs steps up to one that is in reset, for at most `most` edges of PXCK. It ends sooner with an edge on which the
    /// view jumps, or a steady pin or one of `watch` changes. Returns the steps and the edges.
    #[inline(always)]
    pub(super) fn run(&mut self, isa: Isa, inputs: &[u64], most: usize, watch: u64) -> (usize, usize) {
        // One less than the line store holds, so that a span never reads a word that it has written.
        let (most, watch) = (most.min(WORDS as usize - 1), watch | !MOVING_PINS);
        let (view, watched, mut steps, mut edges) = (self.view(), self.outputs() & watch, 0, 0);
        self.pins.begin(most);
        while edges < most {
            if let Some(levels) = self.resting_on {
                let budget = [self.state.calm().min(most - edges - 1), usize::MAX];
                let limits = Limits { budget, pins: CONTROL_PINS | RESET.mask(), levels: levels | RESET.mask() };
                let (taken, [count, ticks]) =
                    pick::<16>(isa, [PXCK, XTAL], limits, &inputs[steps..], &mut self.pixels[edges..]);
                let pins = self.moving_pins();
                self.pins.set(edges..edges + count, |_| pins);
                self.state.count(count as i16);
                self.count_crystal(ticks);
                (steps, edges) = (steps + taken, edges + count);
            }
            let Some(&word) = inputs.get(steps).filter(|&&word| RESET.get(word) != 0) else { break };
            steps += 1;
            if PXCK.get(word) != 0 {
                self.step(word);
                (self.pixels[edges], self.pins.after_mut()[edges]) = (pixel::<16>(word), self.moving_pins());
                edges += 1;
            }
            self.count_crystal(XTAL.get(word) as usize);
            if PXCK.get(word) != 0
                && (self.resting_on.is_none() && self.view() != view.later(edges as i16)
                    || self.outputs() & watch != watched)
            {
                break;
            }
        }
        self.pins.truncate(edges);
        (steps, edges)
    }

    #[inline(always)]
    fn moving_pins(&self) -> i16 {
        ((self.outputs() & MOVING_PINS) >> pins::SDA_PULL.lsb) as i16
    }

    #[inline(always)]
    fn count_crystal(&mut self, edges: usize) {
        self.crystal = ((usize::from(self.crystal) + edges) % usize::from(COUNTS)) as u16;
    }

    #[inline(always)]
    fn step(&mut self, word: u64) {
        let State { levels, mut syncs, mut raster, turn, control, .. } = self.state;
        let wires =
            Wires { scl: SCL.get(word) != 0, sda: SDA.get(word) != 0, address: ADDRESSES[I2C_ADR.get(word) as usize] };
        let bus_moves = !levels.is_high(I2C_EN) && !self.target.rests(wires);
        let settled = !bus_moves && self.settled_on == Some(word & SETTING_PINS);
        if self.state.step(word, self.crystal, &self.registers, &self.settings, settled) {
            if bus_moves {
                if let Some(Access::Write { address, value }) = self.target.access() {
                    self.registers.write(address, value);
                }
                self.target.step(wires, 0);
            }
            if self.state.levels.history(I2C_EN) == [true, false] {
                self.target = Target::new(I2C, ADDRESSES[0]);
            }
            self.settings = self.state.control.settings(&self.registers, &self.state.levels, &self.state.syncs);
            let same = (control, syncs.losses()) == (self.state.control, self.state.syncs.losses());
            self.settled_on = (same && !bus_moves && levels.rest_at(word, SETTING_PINS)).then_some(word & SETTING_PINS);
        }
        // The tracker and the outputs set nothing else off: `calm` has the tracker's moments, and pins only follow the rest.
        syncs.count(1);
        raster.place.clock += 1;
        let only_counted = self.settled_on.is_some()
            && levels.rest_at(word, CONTROL_PINS)
            && syncs == self.state.syncs
            && raster == self.state.raster
            && turn == self.state.turn;
        self.resting_on = only_counted.then_some(word & CONTROL_PINS);
    }

    /// What has been written to a register, or else the value that would ask for what the chip is doing.
    pub(super) fn register(&self, address: u8) -> u8 {
        let (settings, State { control, levels, .. }) = (&self.settings, &self.state);
        let (format, shift) = (Format::of(control.mode), control.shift(&self.registers));
        let standing_in = |name| match name {
            "T" => format.levels(false).fsc,
            "HPOS" => format.position[0].wrapping_add_signed(shift[0]).into(),
            "VPOS" => format.position[1].wrapping_add_signed(shift[1]).into(),
            "BLANK" => control.blanks(&self.registers, levels).into(),
            "NTSC_EIA" => settings.eia.into(),
            "TVSTD0" => (!settings.eia).into(),
            "ENC_UV_SEL" | "UV_SEL" => (!settings.swap).into(),
            "MODE" => control.mode.into(),
            "FILTER" => control.filter.into(),
            "ENC_BARS" | "BARS" => (settings.show == Show::Bars && settings.filter == 3).into(),
            "PLL_F" => format.vga_clocks as u32 - 2,
            "PHASE" => levels.is_high(pins::PHASE).into(),
            _ => 0,
        };
        self.registers.byte(address).unwrap_or_else(|| {
            let parts = FIELDS.iter().flat_map(|field| field.split(standing_in(field.name)));
            let here = parts.filter(|(part, _)| part.address == address);
            here.fold(registers::reserved_ones(address), |byte, (_, bits)| byte | bits)
        })
    }
}
