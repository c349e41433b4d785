//! The whole chip: reset and the bus, and the cutting of steps into spans for the video path.

use super::ADDRESSES;
use super::control::{Control, STRAPS};
use super::input::Input;
use super::pins::{ALTADDR, DAC_A, DAC_B, DAC_C, ENABLES, RESET, SCL, SDA, SDA_PULL};
use super::settings::OutMode;
use super::video::{TAPS, Video};
use crate::blocks::i2c::{Access, Parameters, Target, Wires};
use crate::blocks::reset::ResetSynchroniser;
use crate::blocks::spans::{self, Spans};
use crate::blocks::trace::SPAN;
use crate::blocks::words;
use crate::description::{Dac, Model, Output, Position, Scan, Signal};
use crate::simd::Isa;

/// For clocks of up to 40.5 MHz (datasheet, table 4-4).
pub(super) const I2C: Parameters =
    Parameters { filter: 4, hold: 13, write_stride: 2, read_stride: Some(0), single: false };
const BUS_PINS: u64 = SCL.mask() | SDA.mask() | ALTADDR.mask();
/// The inputs that do not move within a span.
const STEADY_PINS: u64 = RESET.mask() | STRAPS;
const DAC_PINS: u64 = DAC_A.mask() | DAC_B.mask() | DAC_C.mask();
/// Datasheet, table 4-3: 1.28 V at code 1023.
const NANOVOLTS_PER_CODE: u32 = 1_251_222;
/// The input line's count when the next step's DAC codes are the first of a VGA line.
const VGA_ZERO_H: i32 = 3;

pub(super) struct Bt868 {
    isa: Isa,
    reset: ResetSynchroniser,
    /// Whether any register has moved since reset.
    started: bool,
    target: Target,
    control: Control,
    video: Box<Video>,
    /// The latest output word.
    outputs: u64,
}

#[inline(always)]
fn wires(word: u64) -> Wires {
    Wires { scl: SCL.get(word) != 0, sda: SDA.get(word) != 0, address: ADDRESSES[ALTADDR.get(word) as usize] }
}

impl Bt868 {
    pub(super) fn new(isa: Isa) -> Self {
        let control = Control::default();
        Self {
            isa,
            reset: ResetSynchroniser::default(),
            started: false,
            target: Target::new(I2C, ADDRESSES[0]),
            outputs: Input::RESTING | control.settings.clock_pins,
            control,
            video: Box::default(),
        }
    }

    /// Runs the I²C target until something happens on the bus, or a steady pin moves. Asleep, the target is in reset.
    #[inline(always)]
    fn run_target(&self, target: &mut Target, inputs: &[u64], data: u8) -> usize {
        if self.control.awake {
            target.run(inputs, BUS_PINS, STEADY_PINS, wires, data)
        } else {
            words::steady(inputs, STEADY_PINS, inputs[0])
        }
    }

    /// The outputs that do not move within a span.
    #[inline(always)]
    fn steady_pins(&self) -> u64 {
        let (settings, pull) = (&self.control.settings, SDA_PULL.put(self.target.pull.into()));
        settings.clock_pins | pull | if self.control.awake { settings.enables } else { 0 }
    }

    /// A read on the bus. It comes before the video path's edge, so a flag can set again at once.
    fn read(&mut self) -> u8 {
        let status = self.control.status(self.video.status(&self.control.settings));
        if self.control.shows_flags() {
            (self.video.fifo.state.over, self.video.fifo.state.under) = (false, false);
        }
        status
    }

    /// The clocks in a line and the lines in a frame of VGA, as the host last sent them. A frame has at least the 262
    /// lines of the shortest TV raster, so that a fragment after a reset does not pass for one.
    fn vga_raster(&self) -> (i32, i32) {
        let counters = &self.video.input.counters;
        ((counters.period + 1).max(counters.x + 1), counters.frame_lines.max(counters.y + 1).max(262))
    }
}

impl Spans for Bt868 {
    #[inline(always)]
    fn run_span(&mut self, inputs: &[u64], outputs: &mut [u64], watch: u64) -> usize {
        if !self.reset.step(RESET.get(inputs[0]) != 0) {
            if self.started {
                *self = Self { outputs: self.outputs, ..Self::new(self.isa) };
            }
            outputs[0] = Input::RESTING | self.control.settings.clock_pins;
            return 1;
        }
        self.started = true;

        // Whatever changes the settings or reads the status takes a span of its own.
        let (access, steady) = (self.target.access(), self.steady_pins());
        let enables_move = (steady ^ self.outputs) & watch & ENABLES != 0;
        let alone = access.is_some() || enables_move || watch & DAC_PINS != 0;
        let mut span = self.video.raster.next_span(&self.control.settings);
        let most = if alone { 1 } else { span.len.min(SPAN).min(self.control.steady_for(inputs[0], span.at.line)) };
        let mut inputs = &inputs[..most.min(inputs.len())];

        let config = self.control.pinned_config().filter(|_| !matches!(access, Some(Access::Write { .. })));
        let pinned = config.and_then(|config| self.video.pixels.find_config(inputs, config));
        if let Some((edge, _)) = pinned {
            inputs = &inputs[..=edge];
        }

        // The bus is tried first, since the input timing may yet end the span sooner.
        let data = if matches!(access, Some(Access::Read { .. })) { self.read() } else { 0 };
        let bus_rests = self.target.rests(wires(inputs[0]))
            && words::steady(inputs, BUS_PINS | STEADY_PINS, inputs[0]) == inputs.len();
        let mut target = self.target.clone();
        if !bus_rests {
            inputs = &inputs[..self.run_target(&mut target, inputs, data)];
        }
        let (levels, [low, high, fall]) =
            (self.video.input.field(inputs.len()), self.video.pixels.fields(inputs.len()));
        words::unpack(self.isa, inputs, [levels, low, high, fall]);
        let lock;
        let recall = self.video.raster.recall(&self.control.settings);
        (span.len, lock) = self.video.input.run(inputs.len(), &self.control, recall, watch, self.outputs);
        let len = span.len;
        if len < inputs.len() && !bus_rests {
            target = self.target.clone();
            self.run_target(&mut target, &inputs[..len], data);
        }

        self.video.run(self.isa, &span, &mut self.control, lock);
        self.video.dacs.pack(self.isa, &mut outputs[..len], &self.control, &self.video.input.pins, steady);

        let write = if let Some(Access::Write { address, value }) = access { Some((address, value)) } else { None };
        self.control.run(&span, inputs[0], write, pinned.filter(|&(edge, _)| edge < len).map(|(_, mode)| mode));
        self.target = if self.control.awake { target } else { Target::new(I2C, ADDRESSES[0]) };
        outputs[len - 1] ^= (steady ^ self.steady_pins()) & !ENABLES;
        len
    }

    fn latest(&mut self) -> &mut u64 {
        &mut self.outputs
    }
}

impl Model for Bt868 {
    fn run(&mut self, inputs: &[u64], outputs: &mut [u64], watch: u64) -> usize {
        spans::run(self.isa, self, inputs, outputs, watch)
    }

    fn register(&self, address: u8) -> u8 {
        self.control.registers.byte(address)
    }

    fn output(&self) -> Output {
        use Signal::{B, C, Cvbs, G, Luma, Off, Pb, Pr, R, Y};
        let settings = &self.control.settings;
        let scan = if settings.interlaced { Scan::Interlaced } else { Scan::NonInterlaced };
        let tv = (settings.h_clko.max(1), settings.shape.halves);
        let (signals, scan, (line_clocks, frame_lines)) = match settings.out_mode {
            OutMode::Composite | OutMode::DelayedComposite => ([Cvbs, Y, C, Y], scan, tv),
            OutMode::Yuv => ([Pr, Luma, Pb, Luma], scan, tv),
            OutMode::Vga => ([R, G, B, Off], Scan::Progressive, self.vga_raster()),
        };
        let dac = |mux: Option<usize>| Dac {
            signal: mux.map_or(Off, |mux| signals[mux]),
            nanovolts_per_code: NANOVOLTS_PER_CODE,
        };
        Output {
            standard: settings.standard(),
            scan,
            line_clocks: line_clocks as u32,
            frame_lines: frame_lines as u32,
            dacs: settings.dacs.map(dac).to_vec(),
            sinc_compensated: true,
            free_subcarrier_ppm: None,
        }
    }

    fn position(&self) -> Position {
        let (settings, counters) = (&self.control.settings, &self.video.input.counters);
        if settings.out_mode != OutMode::Vga {
            return self.video.raster.position(settings);
        }
        // CEA-861 starts vertical sync on line 7 of 525, and on line 1 of 625.
        let ((clocks, lines), since) = (self.vga_raster(), counters.x - VGA_ZERO_H);
        let line = counters.y + since.div_euclid(clocks) + if settings.is_625() { 0 } else { 6 };
        let clock = since.rem_euclid(clocks);
        Position {
            frame: 0,
            line: line.rem_euclid(lines) as u32 + 1,
            clock: clock as u32,
            remaining: (clocks - clock) as u32,
        }
    }

    fn tap(&self, index: usize) -> u64 {
        let value = match TAPS[index].name {
            "i2c_pointer" => self.target.pointer.into(),
            "busy" => self.control.busy as i32,
            name => self.video.tap(name),
        };
        value as u64 & ((1 << TAPS[index].width) - 1)
    }
}
