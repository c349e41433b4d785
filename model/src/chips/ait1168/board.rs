//! The AIT1168's board: a VGA source, ADCs, a line-locked PLL, a crystal, and the control pins at their resting levels.

use super::modes::standard_vga;
use super::pins::{CVIDEN, PLL_F, PWRDN, PXCK, R, SVIDEN, TVSTD0, VGAHS, VSCOM};
use super::registers;
use crate::blocks::two_clocks;
use crate::board::vga::{self, Drawn, Source};
use crate::description::{Board, BoardConfig, BoardOption, Feed, Hertz, Model, Position, Request};
use crate::simd::{Isa, Kernel};

pub(super) static OPTIONS: &[BoardOption] = &[
    BoardOption { name: "hsync_high", min: 0, max: 1, default: 0, about: "1 makes VGAHS active high" },
    BoardOption { name: "vsync_high", min: 0, max: 1, default: 0, about: "1 makes VGAVS active high" },
    BoardOption { name: "vsync_lines", min: 0, max: 30, default: 0, about: "VGAVS's width; 0 takes the mode line's" },
    BoardOption {
        name: "crystal_hz",
        min: 10_000_000,
        max: 40_000_000,
        default: 27_000_000,
        about: "the crystal; for 14318182, set T to 0x3FFFFF (NTSC) or 0x4F4531 (PAL)",
    },
];

/// These have pull-ups in the chip. The board ties the other control pins low.
const PULLED_UP: u64 = TVSTD0.mask() | VSCOM.mask() | PWRDN.mask() | CVIDEN.mask() | SVIDEN.mask();
/// The chip needs 31 lines before VGAVS, and a few more to clear its memories and to find VGAHS's polarity.
const LINES_BEFORE_SYNC: u32 = 40;
/// What the PLL can make, and what it gives when asked for anything else.
const PLL_HZ: std::ops::RangeInclusive<u64> = 10_000_000..=120_000_000;
const PLL_ASTRAY: Hertz = Hertz::new(315_000_000, 22);

pub(super) struct Ait1168Board {
    isa: Isa,
    source: Source,
    crystal: Hertz,
    pxck: Hertz,
    /// The chip's PLL word.
    divider: u64,
    wants_data: bool,
    /// Calls of `follow`: one, and another for each write on the bus.
    follows: u32,
    /// The count of VSYNC pulses at which the chip will have locked.
    locks_at: Option<u64>,
    drawn: Drawn,
    /// The steps of the latest `fill`, and the edges of PXCK in them.
    filled: Option<[usize; 2]>,
}

impl Ait1168Board {
    pub(super) fn new(isa: Isa, config: &BoardConfig) -> Self {
        let mut board = Self {
            isa,
            source: Source::new(standard_vga()),
            crystal: PLL_ASTRAY,
            pxck: PLL_ASTRAY,
            divider: registers::PLL_F.reset.into(),
            wants_data: config.teletext || config.captions.contains(&true),
            follows: 0,
            locks_at: None,
            drawn: Drawn::default(),
            filled: None,
        };
        board.reconfigure(config);
        board.source.jump_before_sync(LINES_BEFORE_SYNC);
        board
    }

    /// The PLL is ideal: it locks at once, and holds its frequency without VGAHS.
    fn lock_pll(&mut self) {
        let line = self.source.line_rate();
        let wanted = Hertz::new(line.numerator * (self.divider + 2), line.denominator);
        self.pxck = if PLL_HZ.contains(&(wanted.numerator / wanted.denominator)) { wanted } else { PLL_ASTRAY };
        self.source.sample_at(self.pxck);
    }
}

/// The arguments of `Board::fill`, to be compiled for each instruction set.
struct Fill<'a>(&'a mut Ait1168Board, &'a mut dyn Feed, &'a mut [u64]);

impl Kernel for Fill<'_> {
    type Output = ();

    #[inline(always)]
    fn run(self) {
        const { assert!(R.lsb == 0 && VGAHS.mask() == vga::HSYNC) };
        let Self(board, feed, words) = self;
        let (mut source, [mut step, mut edge]) = (board.source, [0; 2]);
        while step < words.len() {
            let samples = source.coming(board.isa, feed, PULLED_UP, &mut board.drawn);
            let [steps, edges] = two_clocks::present(board.isa, PXCK, samples, &mut words[step..]);
            source.advance(edges);
            (step, edge) = (step + steps, edge + edges);
        }
        board.filled = Some([step, edge]);
    }
}

struct Count<'a>(&'a [u64]);

impl Kernel for Count<'_> {
    type Output = usize;

    #[inline(always)]
    fn run(self) -> usize {
        two_clocks::count(PXCK, self.0)
    }
}

impl Board for Ait1168Board {
    fn enable_services(&self, _: &dyn Model) -> Result<Vec<(&'static str, u32)>, String> {
        if self.wants_data { Err("the AIT1168 sends neither captions nor teletext".into()) } else { Ok(Vec::new()) }
    }

    fn reconfigure(&mut self, config: &BoardConfig) {
        let [hsync_high, vsync_high, vsync_lines, crystal_hz] =
            std::array::from_fn(|index| config.options.get(index).copied().unwrap_or(OPTIONS[index].default) as u32);
        let mut modeline = config.modeline.unwrap_or_else(standard_vga);
        if vsync_lines != 0 {
            modeline.vertical[2] = (modeline.vertical[1] + vsync_lines).min(modeline.vertical[3]);
        }
        self.source.retime(modeline, [hsync_high != 0, vsync_high != 0]);
        self.crystal = Hertz::new(crystal_hz.into(), 1);
        self.lock_pll();
    }

    fn follow(&mut self, _: &dyn Model) {
        self.follows = self.follows.saturating_add(1);
    }

    fn start(&mut self) {
        self.source.jump_before_sync(LINES_BEFORE_SYNC);
        // Two pulses give the line count. A new vertical position takes one more frame.
        self.locks_at = Some(self.source.vsyncs() + if self.follows > 1 { 3 } else { 2 });
    }

    fn settled(&self) -> bool {
        self.locks_at.is_some_and(|count| self.source.vsyncs() >= count)
    }

    fn begin_capture(&mut self) {
        self.source.begin_capture();
    }

    fn clock(&self, index: usize) -> Hertz {
        [self.pxck, self.crystal][index]
    }

    fn watch(&self) -> u64 {
        PLL_F.mask()
    }

    fn fill(&mut self, feed: &mut dyn Feed, words: &mut [u64]) {
        self.isa.run(Fill(self, feed, words));
    }

    fn advance(&mut self, inputs: &[u64], outputs: &[u64]) {
        let edges = self.filled.take().and_then(|[steps, edges]| (steps == inputs.len()).then_some(edges));
        self.source.advance(edges.unwrap_or_else(|| self.isa.run(Count(inputs))));
        if let Some(divider) = outputs.last().map(|&word| PLL_F.get(word)).filter(|&divider| divider != self.divider) {
            self.divider = divider;
            self.lock_pll();
        }
    }

    fn request(&mut self, _: &mut dyn Feed, _: Position) -> Option<Request> {
        None
    }

    fn reply(&mut self, _: &[u8]) {}
}
