//! The board: a graphics controller that follows the chip's registers, the clocks, and the loads on the DACs.

use super::Top;
use super::lines::LEAD_LINES;
use super::pins::{HSYNC_OUT, LOAD, TESTMODE, VSYNC_OUT, XCLK};
use super::pll::{CRYSTAL, or_crystal};
use super::registers::{LINE_SEL, M_S, RegisterFile};
use super::source::{Scratch, Source};
use crate::blocks::two_clocks;
use crate::description::{Board, BoardConfig, BoardOption, Feed, Hertz, Model, Pin, Position, Request, Scan};
use crate::simd::Isa;

const fn option(name: &'static str, max: i64, default: i64, about: &'static str) -> BoardOption {
    BoardOption { name, min: 0, max, default, about }
}

/// The options, in order.
enum Choice {
    Loads,
    Testmode,
    ClockPhase,
    StartClocks,
}

/// For a chip with a bit of `loads` for each DAC.
pub(crate) const fn options(loads: i64) -> [BoardOption; 4] {
    [
        option("loads", loads, loads, "a bit for each DAC that has a TV on it, placed as in the status register"),
        option("testmode", 1, 0, "the level on the TESTMODE pin"),
        option("clock_phase", 15, 0, "sixteenths of a period by which XCLK slips after set-up"),
        option("start_clocks", 1 << 24, 0, "clocks that the source skips after set-up"),
    ]
}

/// The rows that are kept drawn: more than one TV line's worth, so that none is drawn twice.
const KEPT_ROWS: usize = 8;

/// The source's place.
#[derive(Clone, Copy, Debug, Default)]
struct Beam {
    /// Frames since the capture began.
    frame: u64,
    row: usize,
    clock: usize,
}

#[derive(Clone, Default)]
struct Drawn {
    /// The picture and the row of the raster.
    shows: Option<(u64, usize)>,
    words: Vec<u64>,
}

pub(crate) struct GraphicsBoard {
    top: &'static Top,
    isa: Isa,
    config: BoardConfig,
    /// The chip's registers, and whether they ask for two fields to a frame.
    file: RegisterFile,
    two_fields: bool,
    source: Source,
    clocks: [Hertz; 2],
    beam: Beam,
    started: bool,
    /// Clocks until the chip has locked, once that is known.
    locks_in: Option<usize>,
    /// The frame that shows picture 0.
    first_frame: Option<u64>,
    outputs: u64,
    /// The steps of the latest `fill`, and the edges of XCLK in them.
    filled: Option<[usize; 2]>,
    drawn: [Drawn; KEPT_ROWS],
    scratch: Box<Scratch>,
}

impl GraphicsBoard {
    pub(crate) fn new(top: &'static Top, isa: Isa, config: &BoardConfig) -> Self {
        let file = RegisterFile::new(top.chip.fields);
        Self {
            top,
            isa,
            config: config.clone(),
            source: Source::new((top.input)(&file), 0, config.modeline),
            file,
            two_fields: true,
            clocks: [CRYSTAL; 2],
            beam: Beam::default(),
            started: false,
            locks_in: None,
            first_frame: None,
            outputs: HSYNC_OUT.mask() | VSYNC_OUT.mask(),
            filled: None,
            drawn: Default::default(),
            scratch: Box::default(),
        }
    }

    fn option(&self, choice: Choice) -> u64 {
        let index = choice as usize;
        self.config.options.get(index).copied().unwrap_or(self.top.chip.board_options[index].default) as u64
    }

    /// Sets up the source and the clocks from the registers and the fitting.
    fn adapt(&mut self) {
        let (file, modeline) = (&self.file, self.config.modeline);
        let (input, pll) = ((self.top.input)(file), (self.top.pll)(file));
        let source = Source::new(input, (self.top.height)(file), modeline);
        self.source = source;
        self.drawn.iter_mut().for_each(|drawn| drawn.shows = None);
        self.beam =
            Beam { row: self.beam.row % source.vtotal, clock: self.beam.clock % source.line_clocks(), ..self.beam };

        let slave = file.is_set(&M_S);
        let pixels = if slave {
            let (above, below) = if file.is_set(&LINE_SEL) { (60_000, 1001) } else { (50, 1) };
            let standard =
                Hertz::new((source.htotal * source.vtotal) as u64 * above, below << u64::from(input.interlaced));
            Some(modeline.map_or(standard, |modeline| modeline.clock))
        } else {
            pll.pixel_clock()
        };
        let xclk = or_crystal(pixels.map(|hz| Hertz::new(hz.numerator * input.m as u64, hz.denominator)));
        self.clocks = [or_crystal(pll.tv_clock(if slave { xclk } else { CRYSTAL })), xclk];
    }

    fn moved(&self, beam: Beam, clocks: usize) -> Beam {
        let (line, vtotal) = (self.source.line_clocks(), self.source.vtotal);
        let rows = beam.row + (beam.clock + clocks) / line;
        Beam { frame: beam.frame + (rows / vtotal) as u64, row: rows % vtotal, clock: (beam.clock + clocks) % line }
    }

    /// Clocks from the start of row 0 until the chip has placed its raster. Chosen: the last 128 cover the crossing.
    fn lock_clocks(&self) -> usize {
        let chip = &self.source.chip;
        let first = if self.config.modeline.is_some() && (chip.dsen || chip.des) {
            self.source.htotal
        } else {
            chip.sav as usize
        };
        usize::from(LEAD_LINES) * self.source.line_clocks() + chip.m as usize * (first + chip.lag as usize + 128)
    }

    /// The source starts its line or its field on the step after the chip's sync does.
    fn obey_syncs(&mut self, outputs: u64) {
        let (source, chip, beam) = (self.source, self.source.chip, self.beam);
        let starts = |pin: Pin, level: bool| pin.get(outputs ^ self.outputs) != 0 && (pin.get(outputs) != 0) == level;
        let (hsync, vsync) = (chip.hsyo && starts(HSYNC_OUT, chip.hsp), chip.vsyo && starts(VSYNC_OUT, chip.vsp));
        let line = source.line_clocks();
        if hsync {
            self.beam = self.moved(Beam { clock: 0, ..beam }, if beam.clock > line / 2 { line } else { 0 });
        }
        if vsync {
            // The nearest half row, which tells the fields apart.
            let near = (4 * self.beam.clock / line).div_ceil(2);
            let [first, second] = source.vsync_starts();
            let half = if near % 2 == first % 2 { first } else { second };
            let row = (half / 2 + source.vtotal - near / 2) % source.vtotal;
            self.beam.frame += u64::from(row + source.vtotal / 2 < self.beam.row);
            self.beam.row = row;
            if self.started && half == first && self.locks_in.is_none() {
                self.locks_in = Some(self.lock_clocks() + first % 2 * line / 2);
            }
        }
    }

    /// The words of the beam's row.
    #[inline(always)]
    fn row(&mut self, beam: Beam, feed: &mut dyn Feed) -> &[u64] {
        let frames = if self.two_fields && !self.source.chip.interlaced { 2 } else { 1 };
        let picture = self.first_frame.map_or(0, |first| beam.frame.saturating_sub(first) / frames);
        let straps = LOAD.put(self.option(Choice::Loads)) | TESTMODE.put(self.option(Choice::Testmode));
        let drawn = &mut self.drawn[beam.row % KEPT_ROWS];
        if drawn.shows.replace((picture, beam.row)) != Some((picture, beam.row)) {
            let format = self.source.format();
            let bytes = self.source.picture_row(beam.row).map(|row| {
                let bytes = feed.picture(picture, format);
                let length = bytes.len() / format.height as usize;
                &bytes[row * length..][..length]
            });
            self.source.draw(self.isa, beam.row, bytes, straps, &mut self.scratch, &mut drawn.words);
        }
        &drawn.words
    }
}

impl Board for GraphicsBoard {
    fn enable_services(&self, _: &dyn Model) -> Result<Vec<(&'static str, u32)>, String> {
        match self.config.teletext || self.config.captions != [false; 2] {
            true => Err(format!("the {} has no captions or teletext", self.top.chip.name)),
            false => Ok(Vec::new()),
        }
    }

    fn follow(&mut self, chip: &dyn Model) {
        self.file = RegisterFile::of(self.top.chip.fields, chip);
        self.two_fields = chip.output().scan != Scan::Progressive;
        self.adapt();
    }

    fn reconfigure(&mut self, config: &BoardConfig) {
        self.config = config.clone();
        self.adapt();
    }

    fn start(&mut self) {
        let (source, line) = (self.source, self.source.line_clocks());
        self.started = true;
        if source.chip.vsyo {
            return;
        }
        // The chip finds its first pixel by DE only on a row of the picture.
        let (starts, rows) = source.fields();
        self.beam.row = (if source.chip.dsen { starts[1] + rows } else { 0 } + source.vtotal - 2) % source.vtotal;
        let skipped = self.option(Choice::StartClocks) as usize;
        self.beam = self.moved(self.beam, if source.chip.hsyo { skipped / line * line } else { skipped });
        // A VSYNC that has begun already is of no use.
        let frames = if self.beam.row + 1 == source.vtotal { 2 } else { 1 };
        self.locks_in = Some((frames * source.vtotal - self.beam.row) * line - self.beam.clock + self.lock_clocks());
    }

    fn settled(&self) -> bool {
        self.locks_in == Some(0)
    }

    fn begin_capture(&mut self) {
        let (starts, rows) = self.source.fields();
        self.first_frame = Some(self.beam.frame + u64::from(self.beam.row > starts[0] + rows / 2));
    }

    fn clock(&self, index: usize) -> Hertz {
        self.clocks[index]
    }

    fn clock_slip(&self) -> u32 {
        self.option(Choice::ClockPhase) as u32
    }

    fn watch(&self) -> u64 {
        HSYNC_OUT.put(self.source.chip.hsyo.into()) | VSYNC_OUT.put(self.source.chip.vsyo.into())
    }

    fn fill(&mut self, feed: &mut dyn Feed, words: &mut [u64]) {
        self.isa.vectorise(
            #[inline(always)]
            || {
                let (mut beam, [mut step, mut edge], isa) = (self.beam, [0; 2], self.isa);
                while step < words.len() {
                    let row = &self.row(beam, feed)[beam.clock..];
                    let [steps, edges] = two_clocks::present(isa, XCLK, row, &mut words[step..]);
                    (beam, step, edge) = (self.moved(beam, edges), step + steps, edge + edges);
                }
                self.filled = Some([step, edge]);
            },
        );
    }

    fn advance(&mut self, inputs: &[u64], outputs: &[u64]) {
        let edges = match self.filled.take() {
            Some([steps, edges]) if steps == inputs.len() => edges,
            _ => self.isa.vectorise(
                #[inline(always)]
                || two_clocks::count(XCLK, inputs),
            ),
        };
        self.beam = self.moved(self.beam, edges);
        self.locks_in = self.locks_in.map(|clocks| clocks.saturating_sub(edges));
        if let Some((&last, earlier)) = outputs.split_last() {
            self.outputs = earlier.last().copied().unwrap_or(self.outputs);
            self.obey_syncs(last);
            self.outputs = last;
        }
    }

    fn request(&mut self, _: &mut dyn Feed, _: Position) -> Option<Request> {
        None
    }

    fn reply(&mut self, _: &[u8]) {}
}
