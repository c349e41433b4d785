//! The whole chip: reset, the bus and the registers, and the cutting of steps into spans for the video path.

use std::ops::Range;

use super::pins::{self, CLAMP, COMPSYNC, HSYNC_OUT, RESET, SA, SCL, SDA, SDA_PULL, TTXREQ};
use super::port::{self, Port};
use super::registers::{F1ST, F1W1D, F1W2D, F2ST, F2W1D, F2W2D, NOLOCK, RegisterFile, WR, address_of};
use super::settings::Settings;
use super::span::Span;
use super::timing::find_cue;
use super::video::{TAPS, Video};
use super::{ADDRESSES, CHIP};
use crate::blocks::i2c::{Access, Parameters, Target, Wires};
use crate::blocks::reset::ResetSynchroniser;
use crate::blocks::spans::{self, Spans};
use crate::blocks::trace::SPAN;
use crate::blocks::words;
use crate::description::{Dac, Model, Output, Position, Role, Scan, Signal};
use crate::simd::Isa;

/// At 27 MHz.
pub(super) const I2C: Parameters =
    Parameters { filter: 3, hold: 9, write_stride: 1, read_stride: Some(1), single: false };
const BUS_PINS: u64 = SCL.mask() | SDA.mask() | SA.mask();
/// The output word in reset.
const RESET_OUTPUTS: u64 = COMPSYNC.mask();
/// Datasheet, "DC characteristics DACs": 66.83 uA into 37.5 ohms.
const NANOVOLTS_PER_CODE: u32 = 2_506_125;

pub(super) struct Vp5313 {
    isa: Isa,
    dac_pins: u64,
    reset: ResetSynchroniser,
    /// Whether any register has moved since reset.
    started: bool,
    target: Target,
    registers: RegisterFile,
    settings: Settings,
    port: Port,
    /// `run_q`: low holds the video path in reset.
    running: bool,
    video: Video,
    /// The latest output word.
    outputs: u64,
}

/// An output pin that leaves its resting level at some edges of a span.
type Excursion = (u64, Range<usize>);

impl Vp5313 {
    pub(super) fn new(isa: Isa) -> Self {
        let registers = RegisterFile::default();
        Self {
            isa,
            dac_pins: CHIP.output_mask(Role::Dac),
            reset: ResetSynchroniser::default(),
            started: false,
            target: Target::new(I2C, ADDRESSES[0]),
            settings: Settings::decode(&|address| registers.get(address)),
            registers,
            port: Port::default(),
            running: false,
            video: Video::default(),
            outputs: RESET_OUTPUTS,
        }
    }

    #[inline(always)]
    fn run_video(&mut self, inputs: &[u64], outputs: &mut [u64], watch: u64, data: u8) -> usize {
        let settings = self.settings;
        let mut span = self.video.timing.next_span(settings.format);
        span.len = span.len.min(inputs.len());

        let resting = RESET_OUTPUTS | port::levels(&settings, Some(&span)) | SDA_PULL.put(self.target.pull.into());
        let excursions = [
            (COMPSYNC.mask(), span.compsync(settings.format)),
            (CLAMP.mask(), span.clamp(&settings)),
            (TTXREQ.mask(), span.ttxreq(&settings)),
            (HSYNC_OUT.mask(), port::hsync(&settings, &span, -1)),
            (HSYNC_OUT.mask(), port::hsync(&settings, &span, 0)),
            (HSYNC_OUT.mask(), port::hsync(&settings, &span, 1)),
        ];
        span.len = self.until_watched(span.len, resting, &excursions, watch);
        let inputs = &inputs[..span.len];

        words::unpack(self.isa, inputs, [self.port.field(span.len), self.video.input.field(span.len)]);
        let cue = find_cue(&settings, &self.video.input.pd, &self.port.pins, &span);
        span.len = self.run_bus(&inputs[..cue.map_or(inputs.len(), |(edge, _)| edge + 1)], data);
        self.port.pins.truncate(span.len);
        self.video.input.pd.truncate(span.len);

        let cue = cue.filter(|&(edge, _)| edge < span.len).map(|(_, cue)| cue).unwrap_or_default();
        self.video.timing.run(&mut span, &settings, &self.video.input.pd, &self.port.pins, cue);
        self.video.run(self.isa, &span, &settings, &self.port.pins);
        self.put_outputs(&span, resting, excursions, outputs);
        span.len
    }

    #[inline(always)]
    fn put_outputs(&self, span: &Span, resting: u64, excursions: [Excursion; 6], outputs: &mut [u64]) {
        self.video.dacs.pack(self.isa, &mut outputs[..span.len], resting);
        for (pin, edges) in excursions {
            for word in &mut outputs[edges.start.min(span.len)..edges.end.min(span.len)] {
                *word ^= pin;
            }
        }
    }

    /// Runs the bus and the port while the video path is in reset.
    fn run_stopped(&mut self, inputs: &[u64], outputs: &mut [u64], watch: u64, data: u8) -> usize {
        let resting = RESET_OUTPUTS | port::levels(&self.settings, None) | SDA_PULL.put(self.target.pull.into());
        let len = self.run_bus(&inputs[..self.until_watched(inputs.len(), resting, &[], watch)], data);
        words::unpack(self.isa, &inputs[..len], [self.port.field(len)]);
        outputs[..len].fill(resting);
        len
    }

    /// Shortens a span of `len` so that it ends with the first edge that may change a watched pin.
    #[inline(always)]
    fn until_watched(&self, mut len: usize, resting: u64, excursions: &[Excursion], watch: u64) -> usize {
        let mut first = resting;
        for (pin, edges) in excursions.iter().filter(|(pin, edges)| pin & watch != 0 && !edges.is_empty()) {
            if edges.start == 0 {
                first ^= pin;
            }
            len = len.min(1 + if edges.start == 0 { edges.end } else { edges.start });
        }
        if (first ^ self.outputs) & watch != 0 { 1 } else { len }
    }

    /// Runs the I²C target until reset asserts, an access is due or its pull changes, and returns the steps run.
    #[inline(always)]
    fn run_bus(&mut self, inputs: &[u64], data: u8) -> usize {
        let wires = |word| Wires {
            scl: SCL.get(word) != 0,
            sda: SDA.get(word) != 0,
            address: ADDRESSES[SA.get(word) as usize],
        };
        self.target.run(inputs, BUS_PINS, RESET.mask(), wires, data)
    }

    fn hold_reset(&mut self) {
        if self.started {
            *self = Self { outputs: self.outputs, ..Self::new(self.isa) };
        }
    }

    fn reset_video(&mut self) {
        self.video = Video::default();
    }

    /// The status bits of the register at `address`.
    fn status(&self, address: u8) -> u8 {
        let [first, second] = self.video.captions.sent;
        let flags = [(NOLOCK, self.video.subcarrier.genlock.no_lock), (F1ST, first), (F2ST, second)];
        flags
            .iter()
            .filter(|(field, set)| *set && address_of(field) == address)
            .map(|(field, _)| field.parts[0].mask())
            .sum()
    }

    /// A read on the bus. It comes before the video path's edge, so NOLOCK can set again at once.
    fn read(&mut self, address: u8) -> u8 {
        if address == address_of(&WR) {
            return self.port.read(self.outputs);
        }
        let value = self.registers.read(address) | self.status(address);
        if address == address_of(&NOLOCK) {
            self.video.subcarrier.genlock.no_lock = false;
        }
        value
    }

    /// A write on the bus. It comes after the video path's edge, so new characters are never marked as sent.
    fn write(&mut self, address: u8, value: u8) {
        self.registers.write(address, value);
        self.settings = Settings::decode(&|address| self.registers.get(address));
        for (sent, characters) in self.video.captions.sent.iter_mut().zip([[F1W1D, F1W2D], [F2W1D, F2W2D]]) {
            *sent &= characters.iter().all(|field| address_of(field) != address);
        }
    }
}

impl Spans for Vp5313 {
    #[inline(always)]
    fn run_span(&mut self, inputs: &[u64], outputs: &mut [u64], watch: u64) -> usize {
        if !self.reset.step(RESET.get(inputs[0]) != 0) {
            self.hold_reset();
            outputs[0] = RESET_OUTPUTS;
            return 1;
        }
        self.started = true;

        // Whatever changes the settings or reads the video path's status takes a span of its own.
        let access = self.target.access();
        let run_next = !self.settings.tsurst;
        let alone = access.is_some() || run_next != self.running || watch & self.dac_pins != 0;
        let len = if alone { 1 } else { inputs.len().min(SPAN) };
        let data = match access {
            Some(Access::Read { address }) => self.read(address),
            _ => 0,
        };

        let len = if self.running {
            self.run_video(&inputs[..len], outputs, watch, data)
        } else {
            self.run_stopped(&inputs[..len], outputs, watch, data)
        };
        outputs[len - 1] = outputs[len - 1] & !SDA_PULL.mask() | SDA_PULL.put(self.target.pull.into());

        if let Some(Access::Write { address, value }) = access {
            self.write(address, value);
        }
        if self.running && !run_next {
            self.reset_video();
            outputs[0] = outputs[0] & (pins::PORT_OUT.mask() | pins::PORT_OE.mask() | SDA_PULL.mask()) | RESET_OUTPUTS;
        }
        self.running = run_next;
        len
    }

    fn latest(&mut self) -> &mut u64 {
        &mut self.outputs
    }
}

impl Model for Vp5313 {
    fn run(&mut self, inputs: &[u64], outputs: &mut [u64], watch: u64) -> usize {
        spans::run(self.isa, self, inputs, outputs, watch)
    }

    fn register(&self, address: u8) -> u8 {
        self.registers.get(address) | self.status(address)
    }

    fn output(&self) -> Output {
        use Signal::{B, C, Cvbs, G, R, Y};
        let signals = if self.settings.daccfg { [Cvbs, C, Y, Cvbs] } else { [Cvbs, R, G, B] };
        let format = self.settings.format;
        Output {
            standard: format.standard,
            scan: Scan::Interlaced,
            line_clocks: format.line as u32,
            frame_lines: format.lines.count() as u32,
            dacs: signals.map(|signal| Dac { signal, nanovolts_per_code: NANOVOLTS_PER_CODE }).to_vec(),
            sinc_compensated: false,
            free_subcarrier_ppm: None,
        }
    }

    fn position(&self) -> Position {
        self.video.timing.position(self.settings.format)
    }

    fn tap(&self, index: usize) -> u64 {
        let value = if index == 0 { self.target.pointer.into() } else { self.video.tap(index) };
        value as u64 & ((1 << TAPS[index].width) - 1)
    }
}
