//! The VP5313's board: a BT.656 source, a reference oscillator, a teletext source and software that feeds captions.

use super::format::{CAPTION_LINES, LATENCY};
use super::pins::{HSYNC, HSYNC_OUT, PALID, PORT, REFSQ, SCSYNC, TTXDATA, TTXREQ, VSYNC, VSYNC_OUT};
use super::registers::{F1EN, F1ST, F1W1D, F2EN, F2ST, F2W1D, RegisterFile, TTXEN, TTXLE, TTXLO, address_of};
use super::settings::{Settings, SyncMode};
use super::syncs;
use crate::blocks::field_structure::is_inverted;
use crate::board::bt656;
use crate::board::captions::{CaptionFeeder, CaptionRegisters};
use crate::board::raster::Raster;
use crate::board::reference::Reference;
use crate::board::teletext::TeletextSource;
use crate::description::{Board, BoardConfig, BoardOption, Feed, Hertz, Model, Position, Request};
use crate::simd::{Isa, Kernel};

const fn option(name: &'static str, min: i64, max: i64, default: i64, about: &'static str) -> BoardOption {
    BoardOption { name, min, max, default, about }
}

pub(super) static OPTIONS: &[BoardOption] = &[
    option("timing_codes", 0, 1, 1, "0 leaves SAV and EAV out of the pixel stream"),
    option("start_line", 0, 625, 0, "the line to which the source jumps after set-up; 0 picks the quickest lock"),
    option("start_clocks", 0, 1727, 0, "clocks that the source skips after set-up"),
    option("reference", 0, 1, 1, "0 stops the genlock reference"),
    option("reference_ppm", -10_000, 10_000, 0, "the reference's frequency error"),
    option("reference_degrees", -360, 360, 0, "the reference's phase, from an SC/H of 0"),
    option("port", 0, 255, 3, "levels on the extension port's pins, where they have no other use"),
];

/// `OPTIONS`, by name.
#[derive(Clone, Copy, Debug)]
struct Options {
    timing_codes: bool,
    start_line: i32,
    start_clocks: i32,
    reference: bool,
    reference_ppm: i32,
    reference_degrees: i32,
    port: u64,
}

impl Options {
    fn new(values: &[i64]) -> Self {
        let [timing_codes, start_line, start_clocks, reference, reference_ppm, reference_degrees, port] =
            std::array::from_fn(|index| values.get(index).copied().unwrap_or(OPTIONS[index].default) as i32);
        let (timing_codes, reference, port) = (timing_codes != 0, reference != 0, port as u64);
        Self { timing_codes, start_line, start_clocks, reference, reference_ppm, reference_degrees, port }
    }
}

/// The clocks by which the byte at the pins leads the DACs.
const SOURCE_LEAD: i32 = LATENCY + 1;
/// Lines that genlock gets to settle. From the worst phase and frequency it needs about half as many.
const GENLOCK_LINES: i32 = 200;
/// VSYNC takes on a new meaning at this clock of a line, where the chip cannot mistake the change for a new frame.
const VSYNC_RESUMES_AT: i32 = 256;
/// Chosen: lines 7-22 and 320-335, since some receivers ignore the three before them.
const DEFAULT_TELETEXT_LINES: [u32; 2] = [0xFFFF << 1, 0xFFFF << 2];

pub(super) struct Vp5313Board {
    isa: Isa,
    options: Options,
    wants_captions: [bool; 2],
    wants_teletext: bool,
    settings: Settings,
    /// The place of the next byte.
    raster: Raster,
    /// The picture that the source shows, once the capture has begun.
    picture: Option<u64>,
    /// Steps until the chip has locked, once set-up is over.
    unsettled: Option<usize>,
    /// Steps for which VSYNC stays high.
    vsync_pause: usize,
    reference: Reference,
    teletext: TeletextSource,
    captions: CaptionFeeder,
    /// The chip's latest output word.
    outputs: u64,
}

impl Vp5313Board {
    pub(super) fn new(isa: Isa, config: &BoardConfig) -> Self {
        let registers = RegisterFile::default();
        let settings = Settings::decode(&|address| registers.get(address));
        let caption_registers = |field: usize, data, status: crate::description::Field| CaptionRegisters {
            line: CAPTION_LINES[field] as u32,
            data: address_of(&data),
            status: address_of(&status),
            sent: status.parts[0].mask(),
        };
        let fields = [caption_registers(0, F1W1D, F1ST), caption_registers(1, F2W1D, F2ST)];
        Self {
            isa,
            options: Options::new(&config.options),
            wants_captions: config.captions,
            wants_teletext: config.teletext,
            settings,
            raster: Raster { lines: settings.format.lines, frame: 0, line: 1, clock: 0 },
            picture: None,
            unsettled: None,
            vsync_pause: 0,
            reference: Reference::default(),
            teletext: TeletextSource::default(),
            captions: CaptionFeeder::new(fields),
            outputs: 0,
        }
    }

    /// Moves the source, and with it the reference's phase.
    fn jump(&mut self, to: Raster) {
        /// Where the middle of the sync edge lies in its clock at the DAC, in thousandths: NTSC, then PAL.
        const SYNC_EDGE: [i64; 2] = [286, -471];
        self.raster = to;
        let format = self.settings.format;
        let clocks = i64::from(to.frame * to.frame_clocks() + to.clocks_into_frame() - SOURCE_LEAD);
        let since_0h = 1000 * clocks - SYNC_EDGE[usize::from(!format.is_ntsc())];
        self.reference =
            Reference::new(format.standard, since_0h, self.options.reference_ppm, self.options.reference_degrees);
    }

    /// The pins of the coming steps, all of which lie in one line from `at`.
    #[inline(always)]
    fn fill_line(&self, at: Raster, picture: &[u8], words: &mut [u64]) {
        let settings = &self.settings;
        let mut taken = 0;
        if settings.sync == SyncMode::Slave {
            taken |= HSYNC.mask() | VSYNC.mask();
            syncs::drive(settings.slave, at, words);
        }
        if settings.genlken {
            taken |= REFSQ.mask() | if settings.fsc4sel { SCSYNC.mask() } else { 0 };
        }
        let mut levels = PORT.put(self.options.port) & !taken;
        if settings.paliden {
            levels = levels & !PALID.mask() | PALID.put(is_inverted(at.frame, at.line).into());
        }
        bt656::fill(at, picture, self.options.timing_codes, levels, words);
    }
}

/// The arguments of `Board::fill`, to be compiled for each instruction set.
struct Fill<'a> {
    board: &'a Vp5313Board,
    feed: &'a mut dyn Feed,
    words: &'a mut [u64],
}

impl Kernel for Fill<'_> {
    type Output = ();

    #[inline(always)]
    fn run(self) {
        let Self { board, feed, words } = self;
        let (mut at, mut picture, mut done) = (board.raster, board.picture, 0);
        while done < words.len() {
            let len = (words.len() - done).min((at.line_clocks() - at.clock) as usize);
            let pixels = feed.picture(picture.unwrap_or(0), bt656::picture_format(at.lines));
            board.fill_line(at, pixels, &mut words[done..done + len]);
            picture = picture.map(|index| index + at.frames_begun(len));
            (at, done) = (at.after(len as i32), done + len);
        }
        for word in words.iter_mut().take(board.vsync_pause) {
            *word |= VSYNC.mask();
        }
        if board.settings.genlken && board.options.reference {
            if board.settings.fsc4sel {
                board.reference.fill(4, REFSQ, words);
            }
            board.reference.fill(1, if board.settings.fsc4sel { SCSYNC } else { REFSQ }, words);
        }
        board.teletext.fill(feed, TTXDATA, words);
    }
}

impl Board for Vp5313Board {
    fn enable_services(&self, chip: &dyn Model) -> Result<Vec<(&'static str, u32)>, String> {
        let register = |address| chip.register(address);
        let ntsc = Settings::decode(&register).format.is_ntsc();
        if self.wants_captions.contains(&true) && !ntsc {
            return Err("the VP5313 sends captions only on NTSC, and its registers select PAL".into());
        }
        if self.wants_teletext && ntsc {
            return Err("the VP5313 sends teletext only on PAL, and its registers select NTSC".into());
        }
        let captions = [F1EN.name, F2EN.name].into_iter().zip(self.wants_captions);
        let mut fields: Vec<_> = captions.filter(|&(_, wanted)| wanted).map(|(name, _)| (name, 1)).collect();
        if self.wants_teletext {
            if TTXLO.get(register) | TTXLE.get(register) == 0 {
                fields.extend([TTXLO.name, TTXLE.name].into_iter().zip(DEFAULT_TELETEXT_LINES));
            }
            fields.push((TTXEN.name, 1));
        }
        Ok(fields)
    }

    fn reconfigure(&mut self, config: &BoardConfig) {
        self.options = Options::new(&config.options);
        self.jump(self.raster);
    }

    fn follow(&mut self, chip: &dyn Model) {
        let before = std::mem::replace(&mut self.settings, Settings::decode(&|address| chip.register(address)));
        let (now, lines) = (self.settings, self.settings.format.lines);
        if self.unsettled.is_none() || lines != before.format.lines {
            let Position { frame, line, clock, .. } = chip.position();
            self.jump(Raster { lines, frame: frame as i32, line: line as i32, clock: clock as i32 }.after(SOURCE_LEAD));
        } else if now.format.standard != before.format.standard {
            self.jump(self.raster);
        }
        if now.sync == SyncMode::Slave && (now.sync, now.slave) != (before.sync, before.slave) {
            self.vsync_pause = (VSYNC_RESUMES_AT - self.raster.clock).rem_euclid(now.format.line) as usize;
        }
    }

    fn start(&mut self) {
        let (mut to, settings) = (self.raster, self.settings);
        let starts = to.lines.field_starts();
        let leads = settings.sync == SyncMode::Slave || settings.sync == SyncMode::Codes && self.options.timing_codes;
        if self.options.start_line != 0 {
            to.line = self.options.start_line.min(to.lines.count());
        } else if leads && to.line > starts[0] {
            to.line = to.line.max(starts[1] - 3);
        }
        let to = to.after(self.options.start_clocks);

        // A field's start locks the lines, provided that the clocks were locked already. A master follows its own count.
        let line = if settings.sync == SyncMode::Master { self.raster.line } else { to.line };
        let until_field = starts.map(|start| (start - line - 3).rem_euclid(to.lines.count()) + 3);
        let lines = (until_field[0].min(until_field[1]) + 2).max(if settings.genlken { GENLOCK_LINES } else { 0 });
        self.unsettled = Some((lines * to.line_clocks()) as usize);
        self.jump(to);
    }

    fn settled(&self) -> bool {
        self.unsettled == Some(0)
    }

    fn begin_capture(&mut self) {
        self.picture = Some(0);
    }

    fn clock(&self, _: usize) -> Hertz {
        Hertz::new(27_000_000, 1)
    }

    fn watch(&self) -> u64 {
        let syncs = if self.settings.sync == SyncMode::Master { HSYNC_OUT.mask() | VSYNC_OUT.mask() } else { 0 };
        syncs | if self.wants_teletext { TTXREQ.mask() } else { 0 }
    }

    fn fill(&mut self, feed: &mut dyn Feed, words: &mut [u64]) {
        self.isa.run(Fill { board: self, feed, words });
    }

    fn advance(&mut self, _: &[u64], outputs: &[u64]) {
        let (steps, Some((&now, earlier))) = (outputs.len(), outputs.split_last()) else { return };
        let before = earlier.last().copied().unwrap_or(self.outputs);
        self.outputs = now;

        self.picture = self.picture.map(|index| index + self.raster.frames_begun(steps));
        self.raster = self.raster.after(steps as i32);
        self.unsettled = self.unsettled.map(|left| left.saturating_sub(steps));
        self.vsync_pause = self.vsync_pause.saturating_sub(steps);
        self.reference.advance(steps);
        self.teletext.advance(steps);

        if self.wants_teletext && self.picture.is_some() && TTXREQ.get(now & !before) != 0 {
            self.teletext.begin_packet(self.settings.ttxdd);
        }
        if self.settings.sync == SyncMode::Master {
            let place = syncs::follow(&self.settings, self.raster, now, before & !now);
            if place != self.raster {
                self.jump(place);
            }
        }
    }

    fn request(&mut self, feed: &mut dyn Feed, at: Position) -> Option<Request> {
        let enabled = [0, 1].map(|field| self.wants_captions[field] && self.settings.captions[field].is_some());
        self.captions.request(feed, enabled, self.picture?, at.line)
    }

    fn reply(&mut self, read: &[u8]) {
        self.captions.reply(read);
    }
}
