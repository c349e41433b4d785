//! Everything but the video path: the bus, the syncs, control, the raster and the crystal's tracker.
//!
//! These take one edge at a time while something is happening, and skip the edges on which their counters only count.

use super::ADDRESSES;
use super::control::{Control, Levels, Settings, Show};
use super::format::{Format, WORDS};
use super::pins::{self, B, G, I2C_ADR, I2C_EN, R, SCL, SDA, XTAL};
use super::raster::Raster;
use super::registers::{self, FIELDS, RegisterFile};
use super::span::{Turn, View};
use super::syncs::Syncs;
use super::tracker::{COUNTS, Tracker};
use crate::blocks::i2c::{Access, Parameters, Target, Wires};

/// For a PXCK of 24 to 40 MHz.
pub(super) const I2C: Parameters = Parameters { filter: 4, hold: 12, write_stride: 1, read_stride: None, single: true };
/// The pins that this reads. In an edge's word, the crystal's count takes the place of its clock bit, which is the top pin.
const CONTROL_PINS: u64 = (pins::RESET.mask() - 1) & !(R.mask() | G.mask() | B.mask());
pub(super) const RESET_OUTPUTS: u64 =
    pins::CSYNC.mask() | pins::HSOUT.mask() | pins::VSOUT.mask() | pins::PLL_F.put(registers::PLL_F.reset as u64);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct State {
    levels: Levels,
    pub(super) syncs: Syncs,
    pub(super) control: Control,
    pub(super) raster: Raster,
    pub(super) turn: Turn,
    pub(super) tracker: Tracker,
    /// The output word, without the DACs and SDA.
    outputs: u64,
}

impl State {
    #[inline(always)]
    fn step(&mut self, word: u64, registers: &RegisterFile, settings: &Settings) {
        let (old, format) = (*self, Format::of(self.control.mode));
        let (hs, vs) = (old.levels.history(pins::VGAHS), old.levels.history(pins::VGAVS));
        self.levels.step(word & CONTROL_PINS);
        let marks = self.syncs.step(hs, vs, old.tracker.tick == 0);
        self.control.step(registers, &old.levels, marks, old.syncs.y);
        self.raster.step(format, &old.syncs, old.control.target, marks.line_start);
        self.raster.locked &= self.control.mode == old.control.mode;
        self.turn.step(format, old.raster.place, old.syncs.x, marks.line_start);

        let fsc = registers.get_or(&registers::T, format.levels(false).fsc);
        self.tracker.step((word >> XTAL.lsb) as u16 % COUNTS, fsc);
        let divider = u64::from(registers.get_or(&registers::PLL_F, format.vga_clocks as u32 - 2));
        if divider != pins::PLL_F.get(old.outputs) {
            self.tracker.age = 0;
        }

        self.outputs = pins::CSYNC.put((settings.off || !old.raster.csync(format)).into())
            | pins::HSOUT.put((hs[1] == old.syncs.hs_idle).into())
            | pins::VSOUT.put((vs[0] == old.syncs.vs_idle).into())
            | pins::CVID_ON.put(settings.composite_on.into())
            | pins::SVID_ON.put(settings.s_video_on.into())
            | pins::ADC_ON.put((!settings.off && !old.syncs.vs_lost()).into())
            | pins::ADC_PHASE.put(registers.flag_or(&registers::PHASE, old.levels.is_high(pins::PHASE)).into())
            | pins::PLL_F.put(divider)
            | pins::PLL_SETUP.put(registers.get(&registers::PLL_SETUP).unwrap_or(0).into());
    }

    /// The edges before a counter next sets something off.
    #[inline(always)]
    fn calm(&self) -> usize {
        self.syncs.calm().min(self.raster.calm(Format::of(self.control.mode))).min(self.tracker.calm()) as usize
    }

    #[inline(always)]
    fn count(&mut self, edges: i16) {
        self.syncs.count(edges);
        self.raster.place.clock += edges;
        self.tracker.tick += edges;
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
            outputs: RESET_OUTPUTS,
        };
        let settings = state.control.settings(&registers, &state.levels, &state.syncs);
        Self { target: Target::new(I2C, ADDRESSES[0]), registers, state, settings, resting_on: None }
    }
}

impl Sequencer {
    /// What the video path reads on the next edge.
    #[inline(always)]
    pub(super) fn view(&self) -> View {
        let State { syncs, raster, turn, tracker, .. } = &self.state;
        let (x, cleared, increment) = (syncs.x, syncs.cleared, tracker.increment);
        View { settings: self.settings, x, cleared, place: raster.place, turn: *turn, increment }
    }

    #[inline(always)]
    fn outputs(&self) -> u64 {
        self.state.outputs | pins::SDA_PULL.put(self.target.pull.into())
    }

    /// Runs edges until the view jumps or a pin of `watch` changes, and returns how many. Sets all pins but the DACs.
    #[inline(always)]
    pub(super) fn run(&mut self, edges: &[u64], outputs: &mut [u64], watch: u64) -> usize {
        // One less than the line store holds, so that a span never reads a word that it has written.
        let edges = &edges[..edges.len().min(WORDS as usize - 1)];
        let (view, watched, mut done) = (self.view(), self.outputs() & watch, 0);
        while done < edges.len() {
            if let Some(pins) = self.resting_on {
                let count = steady(&edges[done..edges.len().min(done + self.state.calm())], pins);
                self.state.count(count as i16);
                outputs[done..done + count].fill(self.outputs());
                done += count;
                if done == edges.len() {
                    break;
                }
            }
            self.step(edges[done]);
            outputs[done] = self.outputs();
            done += 1;
            if self.view() != view.later(done as i16) || self.outputs() & watch != watched {
                break;
            }
        }
        done
    }

    #[inline(always)]
    fn step(&mut self, word: u64) {
        let mut counted = self.state;
        let wires =
            Wires { scl: SCL.get(word) != 0, sda: SDA.get(word) != 0, address: ADDRESSES[I2C_ADR.get(word) as usize] };
        let bus_moves = !counted.levels.is_high(I2C_EN) && !self.target.rests(wires);
        self.state.step(word, &self.registers, &self.settings);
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
        counted.count(1);
        // These set nothing else off: `calm` has the tracker's own moments, and the pins only follow the rest.
        (counted.tracker, counted.outputs) = (self.state.tracker, self.state.outputs);
        self.resting_on = (!bus_moves && self.state == counted).then_some(word & CONTROL_PINS);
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

/// How many of `edges` pass before the control pins differ from `pins`.
#[inline(always)]
fn steady(edges: &[u64], pins: u64) -> usize {
    let differs = |word: &u64| (word ^ pins) & CONTROL_PINS;
    let chunks = edges.as_chunks::<16>().0.iter();
    let whole = 16 * chunks.take_while(|chunk| chunk.iter().fold(0, |any, word| any | differs(word)) == 0).count();
    whole + edges[whole..].iter().take_while(|word| differs(word) == 0).count()
}
