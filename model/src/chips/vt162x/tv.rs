//! The TV clock's domain: the bus, the register file, the raster and the outputs.

use super::Top;
use super::crossing::{Arrival, FromInput, FromTv};
use super::output::Output;
use super::pins::{ADDR, CONFIG_ADDRESS, CONFIG_DATA, HSYNC, LOAD, SBC, SBD, SBD_PULL, TESTMODE, TVCLK};
use super::raster::{Move, Raster};
use super::registers::{FSCI, FSCI_ADJ_EN, PAR_WRITE, RESET_N, RegisterFile, STATUS};
use super::ring::Ring;
use super::settings::LineSettings;
use crate::blocks::i2c::{Access, Parameters, Target, Wires};
use crate::simd::Isa;

/// For a TV clock of up to 54 MHz.
pub(super) const I2C: Parameters =
    Parameters { filter: 4, hold: 17, write_stride: 1, read_stride: Some(1), single: false };
/// The count at which the automatic subcarrier step is ready.
const AUTO_AT: i32 = 255;
/// Chosen: the line, in vertical blanking, on which loads are sensed automatically.
const SENSE_LINE: i32 = 10;

/// Every register but the outputs.
pub(super) struct Control {
    pub target: Target,
    pub file: RegisterFile,
    pub halted: bool,
    /// The input words of the last two edges, newest first.
    pins: [u64; 2],
    framed: Arrival,
    counts: [u8; 2],
    pub settings: LineSettings,
    /// The TESTMODE from which `settings` were made, unless a register has been written since.
    decoded_with: Option<bool>,
    pub raster: Raster,
    auto_step: u32,
    /// The configuration port's bits of the output word.
    config: u64,
    pub shared: FromTv,
}

impl Control {
    fn new(top: &Top) -> Self {
        let file = RegisterFile::new(top.chip.fields);
        Self {
            target: Target::new(I2C, top.chip.bus.addresses[0]),
            settings: (top.line)(&file, false, false),
            file,
            halted: false,
            pins: [0; 2],
            framed: Arrival::default(),
            counts: [0; 2],
            decoded_with: Some(false),
            raster: Raster::default(),
            auto_step: 0,
            config: 0,
            shared: FromTv::default(),
        }
    }

    pub(super) fn testmode(&self) -> bool {
        TESTMODE.get(self.pins[1]) != 0
    }
}

pub(super) struct Tv {
    top: &'static Top,
    isa: Isa,
    pub control: Control,
    pub output: Box<Output>,
}

impl Tv {
    pub(super) fn new(top: &'static Top, isa: Isa) -> Self {
        let mut tv = Self { top, isa, control: Control::new(top), output: Box::new(Output::new(top.dac_bits)) };
        tv.reset();
        tv
    }

    pub(super) fn reset(&mut self) {
        self.control = Control::new(self.top);
        self.output.reset(self.top.reset_outputs);
    }

    fn wires(&self, word: u64) -> Wires {
        let address = self.top.chip.bus.addresses[ADDR.get(word) as usize];
        Wires { scl: SBC.get(word) != 0, sda: SBD.get(word) != 0, address }
    }

    /// The output bits that only a `step` changes.
    pub(super) fn steady_pins(&self) -> u64 {
        self.control.config | SBD_PULL.put(self.control.target.pull.into())
    }

    /// The other output bits: now, and after each of the coming quiet edges.
    pub(super) fn line_pins(&self) -> &[u64] {
        &self.output.words[self.control.raster.h as usize..]
    }

    /// Any one edge.
    pub(super) fn step(&mut self, word: u64, input: FromInput, ring: &Ring) {
        let (wires, control) = (self.wires(word), &mut self.control);
        let (access, probe) = (control.target.access(), control.file.read(control.target.pointer));
        if !control.target.rests(wires) {
            control.target.step(wires, probe);
        }
        let mut write = match access {
            Some(Access::Write { address, value }) => Some((address, value)),
            _ => None,
        };

        let mut counted = control.raster;
        counted.count_on(1);
        let event = control.framed.step(input.framed).then_some(input.origin);
        let moved = control.raster.step(event, &control.settings);
        if counted.valid && counted.h == AUTO_AT + 1 {
            control.auto_step = control.settings.auto_step;
            self.top.auto_fsci.inspect(|field| control.file.set(field, control.auto_step));
        }
        if moved != Move::Count {
            self.output.hold(&counted, &control.settings, moved == Move::Jump);
        }
        let mut sense = false;
        if moved == Move::End {
            sense = control.raster.line == SENSE_LINE
                && self.top.autosense.is_some_and(|field| control.file.is_set(&field));
            write = write.or(self.parallel_write());
            self.begin_line(ring, probe);
        }
        self.write(write, sense);
        let control = &mut self.control;
        (control.pins, control.counts) = ([word, control.pins[0]], [input.count, control.counts[0]]);
    }

    /// The address and data on the pixel pins, if test mode takes them.
    fn parallel_write(&self) -> Option<(u8, u8)> {
        let (control, pins) = (&self.control, self.control.pins[1]);
        let address = (pins >> HSYNC.lsb & 7) << 4 | pins >> 8 & 15;
        (self.top.parallel_writes && control.testmode() && control.file.is_set(&PAR_WRITE))
            .then_some((address as u8, pins as u8))
    }

    fn begin_line(&mut self, ring: &Ring, probe: u8) {
        let (testmode, control) = (self.control.testmode(), &mut self.control);
        if control.decoded_with.replace(testmode) != Some(testmode) {
            control.settings = (self.top.line)(&control.file, control.halted, testmode);
        }
        let file = &control.file;
        control.raster.step = if file.is_set(&FSCI_ADJ_EN) { control.auto_step } else { file.get(&FSCI) as u32 };
        let address = CONFIG_ADDRESS.put(CONFIG_ADDRESS.get(control.config) + 1);
        control.config = address | CONFIG_DATA.put(file.read(CONFIG_ADDRESS.get(address) as u8).into());
        (control.shared.seen, control.shared.shown) = (control.counts[1], !control.shared.shown);
        // The slots that the line may read cannot change before it ends, so all of it can be worked out now.
        self.isa.vectorise(
            #[inline(always)]
            || self.output.run(self.isa, (ring, control.shared.seen), &control.raster, &control.settings, probe),
        );
    }

    fn write(&mut self, write: Option<(u8, u8)>, sense: bool) {
        let (top, control) = (self.top, &mut self.control);
        let pulsed = |(address, _)| address == top.sense.parts[0].address && control.file.is_set(&top.sense);
        if sense || write.is_some_and(pulsed) {
            let dacs = (1 << top.dacs().count()) - 1;
            control.file.force(STATUS, (!LOAD.get(control.pins[1]) as u8 | (top.powered_down)(&control.file)) & dacs);
        }
        if let Some((address, value)) = write {
            control.file.write(address, value);
            if address == RESET_N.parts[0].address {
                control.halted = !control.file.is_set(&RESET_N);
            }
            (control.shared.post, control.shared.posted) = ((address, value), !control.shared.posted);
            control.decoded_with = None;
        }
    }

    /// The coming edges on which it only counts and changes no bit of `watch`, if the bus stays as in `word`.
    pub(super) fn quiet_edges(&self, word: u64, input: FromInput, watch: u64) -> usize {
        let Control { target, framed, counts, raster, settings, auto_step, .. } = &self.control;
        if !target.rests(self.wires(word)) || !framed.rests(input.framed) || *counts != [input.count; 2] {
            return 0;
        }
        let auto_due = raster.h <= AUTO_AT && *auto_step != settings.auto_step;
        let edges = raster.quiet_edges(settings).min(if auto_due { AUTO_AT - raster.h } else { i32::MAX }) as usize;
        let pins = self.line_pins();
        if watch == 0 {
            edges
        } else {
            pins[1..=edges].iter().take_while(|&word| (word ^ pins[0]) & watch == 0).count()
        }
    }

    /// Steps whose `edges` of the TV clock are all quiet.
    #[inline(always)]
    pub(super) fn run_quietly(&mut self, inputs: &[u64], edges: usize) {
        let control = &mut self.control;
        control.raster.count_on(edges as i32);
        let mut latest = inputs.iter().rev().filter(|&&word| TVCLK.get(word) != 0);
        match (latest.next(), latest.next()) {
            (Some(&newest), Some(&older)) => control.pins = [newest, older],
            (Some(&newest), None) => control.pins = [newest, control.pins[0]],
            _ => {}
        }
    }
}
