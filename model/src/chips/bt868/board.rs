//! The Bt868's board: a graphics controller, the clock, the straps, the DACs' loads and software that feeds captions.

use super::clock;
use super::pins::{BT869, HSYNC, P, PAL, PLL_LOCK, SENSE, SLAVE, SLEEP, VSYNC};
use super::registers::{CC_ADD, CCF1B1, CCF2B1, CCR_START, ECCF1, ECCF2, ECCGATE, ESTATUS, RegisterFile, address_of};
use super::rows::Rows;
use super::settings::{Format, OutMode, Settings};
use super::source::{Beam, Timing};
use crate::board::captions::{CaptionFeeder, CaptionRegisters};
use crate::description::{Board, BoardConfig, BoardOption, Feed, Field, Hertz, Model, Modeline, Position, Request};
use crate::simd::{Isa, Kernel};

const fn option(name: &'static str, min: i64, max: i64, default: i64, about: &'static str) -> BoardOption {
    BoardOption { name, min, max, default, about }
}

pub(super) static OPTIONS: &[BoardOption] = &[
    option("load_a", 0, 1, 1, "0 unplugs the TV from DAC A"),
    option("load_b", 0, 1, 1, "0 unplugs the TV from DAC B"),
    option("load_c", 0, 1, 1, "0 unplugs the TV from DAC C"),
    option("pal", 0, 1, 0, "the PAL pin"),
    option("slave", 0, 1, 0, "the SLAVE pin"),
    option("sleep", 0, 1, 0, "the SLEEP pin"),
    option("bt869", 0, 1, 0, "1 fits a Bt869, as naming that chip does"),
    option("config_pins", 0, 7, 0, "P[23:21] while the pixels are multiplexed"),
    option("character", 2, 32, 8, "pixels in a period of the character clock, for EN_DOT"),
    option("crystal_hz", 5_000_000, 25_000_000, clock::CRYSTAL_HZ as i64, "the crystal's frequency"),
];

/// `OPTIONS`, by name.
#[derive(Clone, Copy, Debug)]
pub(super) struct Options {
    /// As an input word.
    straps: u64,
    config_pins: u64,
    pub(super) character: i32,
    pub(super) crystal: u64,
}

impl Options {
    pub(super) fn new(values: &[i64]) -> Self {
        let [a, b, c, pal, slave, sleep, bt869, config_pins, character, crystal] =
            std::array::from_fn(|index| values.get(index).copied().unwrap_or(OPTIONS[index].default) as u64);
        let straps =
            SENSE.put(a | b << 1 | c << 2) | PAL.put(pal) | SLAVE.put(slave) | SLEEP.put(sleep) | BT869.put(bt869);
        Self { straps, config_pins: P.put(config_pins << 21), character: character as i32, crystal }
    }
}

/// Lines in which the raster follows a timing reset or a slave's first VSYNC*.
const LOCK_LINES: i64 = 4;
/// The ESTATUS that shows CCSTAT_O and CCSTAT_E, and their bits (datasheet, table 2-2).
const CAPTION_STATUS: u8 = 1;
const WAITING: [u8; 2] = [0x08, 0x10];

pub(super) struct Bt868Board {
    isa: Isa,
    options: Options,
    modeline: Option<Modeline>,
    wants_captions: [bool; 2],
    wants_teletext: bool,
    /// The chip's registers, when it was last followed.
    registers: [u8; 256],
    settings: Settings,
    clock: Hertz,
    /// The pins that stay as they are, and the syncs at rest.
    levels: u64,
    timing: Timing,
    beam: Beam,
    rows: Rows,
    /// Steps until the chip has locked, once set-up is over.
    unsettled: Option<i64>,
    /// Once the capture has begun.
    captions: Option<CaptionFeeder>,
    /// The latest input and output words.
    inputs: u64,
    outputs: u64,
}

impl Bt868Board {
    pub(super) fn new(isa: Isa, config: &BoardConfig) -> Self {
        let (options, registers) = (Options::new(&config.options), RegisterFile::default());
        let settings = Settings::decode(&|address| registers.byte(address), options.straps);
        let mut board = Self {
            isa,
            options,
            modeline: config.modeline,
            wants_captions: config.captions,
            wants_teletext: config.teletext,
            registers: std::array::from_fn(|address| registers.byte(address as u8)),
            settings,
            clock: clock::encoder_clock(&settings, options.crystal, None),
            timing: Timing::new(&settings, config.modeline, options.character),
            beam: Beam::default(),
            rows: Rows::default(),
            unsettled: None,
            captions: None,
            inputs: options.straps,
            outputs: 0,
            levels: 0,
        };
        board.adapt();
        board
    }

    /// Sets the clock and the source up for the registers, the straps and the fitting.
    fn adapt(&mut self) {
        self.settings = Settings::decode(&|address| self.registers[usize::from(address)], self.inputs);
        self.clock = clock::encoder_clock(&self.settings, self.options.crystal, self.modeline.map(|line| line.clock));
        self.timing = Timing::new(&self.settings, self.modeline, self.options.character);
        self.rows.forget();
        let (options, input) = (&self.options, &self.timing.input);
        self.levels = options.straps
            | PLL_LOCK.put(clock::is_locked(&self.settings, options.crystal).into())
            | HSYNC.put((!input.hsynci).into())
            | VSYNC.put((!input.vsynci).into())
            | if input.format == Format::Wide { 0 } else { options.config_pins };
    }
}

/// The arguments of `Board::fill`, to be compiled for each instruction set.
struct Fill<'a> {
    board: &'a mut Bt868Board,
    feed: &'a mut dyn Feed,
    words: &'a mut [u64],
}

impl Kernel for Fill<'_> {
    type Output = ();

    #[inline(always)]
    fn run(self) {
        let Self { board, feed, words } = self;
        let levels = board.levels;
        words.iter_mut().for_each(|word| *word |= levels);
        board.beam.fill(board.isa, &board.timing, &mut board.rows, feed, words);
    }
}

impl Board for Bt868Board {
    fn enable_services(&self, chip: &dyn Model) -> Result<Vec<(&'static str, u32)>, String> {
        if self.wants_teletext {
            return Err("the Bt868 has no teletext".into());
        } else if !self.wants_captions.contains(&true) {
            return Ok(Vec::new());
        } else if self.settings.out_mode == OutMode::Vga {
            return Err("the Bt868 sends no captions on VGA, which its registers select".into());
        } else if self.wants_captions[1] && !self.settings.interlaced {
            return Err(
                "the Bt868's registers select non-interlaced output, which has no second field for captions".into()
            );
        }
        let (step, start) = caption_timing(self.settings.h_clko);
        let timing = [(CC_ADD, step), (CCR_START, start)];
        let unset = timing.into_iter().filter(|(field, _)| field.get(|address| chip.register(address)) == 0);
        let wanted = [ECCF1, ECCF2].into_iter().zip(self.wants_captions).filter(|&(_, wanted)| wanted);
        let enables =
            [(ECCGATE, 1), (ESTATUS, CAPTION_STATUS.into())].into_iter().chain(wanted.map(|(field, _)| (field, 1)));
        Ok(unset.chain(enables).map(|(field, value)| (field.name, value)).collect())
    }

    fn reconfigure(&mut self, config: &BoardConfig) {
        (self.options, self.modeline) = (Options::new(&config.options), config.modeline);
        self.inputs = self.options.straps;
        self.adapt();
    }

    fn follow(&mut self, chip: &dyn Model) {
        self.registers = std::array::from_fn(|address| chip.register(address as u8));
        self.adapt();
    }

    fn start(&mut self) {
        if self.timing.input.slave {
            self.beam.jump(&self.timing);
        }
        // The line numbers of VGA are known only once a whole frame has passed.
        let frame = if self.settings.out_mode == OutMode::Vga { self.timing.frame_clocks() } else { 0 };
        self.unsettled = Some(frame + LOCK_LINES * i64::from(self.settings.h_clko));
    }

    fn settled(&self) -> bool {
        self.unsettled == Some(0)
    }

    fn begin_capture(&mut self) {
        let (shape, row) = (self.settings.shape, self.settings.caption_row());
        let registers = |field: usize, data: Field| CaptionRegisters {
            line: (shape.lines.field_starts()[field] + row) as u32 + field as u32,
            data: address_of(&data),
            status: address_of(&ESTATUS),
            sent: WAITING[field],
        };
        self.captions = Some(CaptionFeeder::new([registers(0, CCF1B1), registers(1, CCF2B1)]));
        self.beam.begin_capture(&self.timing);
    }

    fn clock(&self, _: usize) -> Hertz {
        self.clock
    }

    fn watch(&self) -> u64 {
        self.timing.watched()
    }

    fn fill(&mut self, feed: &mut dyn Feed, words: &mut [u64]) {
        self.isa.run(Fill { board: self, feed, words });
    }

    fn advance(&mut self, inputs: &[u64], outputs: &[u64]) {
        let (Some(&input), Some((&now, earlier))) = (inputs.last(), outputs.split_last()) else { return };
        self.beam.advance(&self.timing, outputs.len());
        self.beam.react(&self.timing, earlier.last().copied().unwrap_or(self.outputs), now);
        self.unsettled = self.unsettled.map(|left| (left - outputs.len() as i64).max(0));
        (self.inputs, self.outputs) = (input, now);
    }

    fn request(&mut self, feed: &mut dyn Feed, at: Position) -> Option<Request> {
        let enabled = [0, 1].map(|field| self.wants_captions[field] && self.settings.captions[field].is_some());
        // The pictures of a 525-line source change three lines into the frame.
        let frame = self.beam.picture(&self.timing).filter(|_| at.line > 4)?;
        let mut request = self.captions.as_mut()?.request(feed, enabled, frame, at.line)?;
        if request.read > 0 {
            // A read has no sub-address: ESTATUS picks what it gives.
            let (part, now) = (ESTATUS.parts[0], self.registers[usize::from(address_of(&ESTATUS))]);
            request.write.push(now & !part.mask() | CAPTION_STATUS << part.lsb);
            if request.write[1] == now {
                request.write.clear();
            }
        }
        Some(request)
    }

    fn reply(&mut self, read: &[u8]) {
        // The chip shows which pairs are waiting, and the feeder asks which have been sent.
        if let Some(captions) = &mut self.captions {
            captions.reply(read.first().map(|status| !status).as_slice());
        }
    }
}

/// CC_ADD and CCR_START for a line of `clocks`. CTA-608-E: a bit is a 32nd of a line, and the run-in passes 50% a quarter
/// of a bit later, at 10.5 us.
pub(super) fn caption_timing(clocks: i32) -> (u32, u32) {
    let clocks = clocks.max(1) as u32;
    ((((1 << 22) + clocks / 2) / clocks).min(4095), ((clocks * 157 + 500) / 1000).min(511))
}
