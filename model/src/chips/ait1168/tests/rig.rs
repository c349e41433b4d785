//! A small bench: the chip, its board, two clocks, an I²C controller and a picture.

use crate::board::i2c::{Controller, Timing};
use crate::chips::ait1168::CHIP;
use crate::chips::ait1168::pins::{CHROMA, LUMA, PLL_F, PXCK, RESET, SCL, SDA, XTAL};
use crate::description::{Board, BoardConfig, Feed, Hertz, Model, Modeline, PictureFormat, Pin};
use crate::simd::Isa;

/// The red, green and blue of a picture, by row and column.
pub type Paint = Box<dyn Fn(u32, u32) -> [u8; 3]>;

/// The modes of the datasheet's table 1, in its order.
pub const MODES: [&str; 7] = [
    "ntsc-640-over",
    "ntsc-640-under",
    "pal-640-over",
    "pal-640-under",
    "ntsc-800-under",
    "pal-800-over",
    "pal-800-under",
];

pub fn white() -> Paint {
    Box::new(|_, _| [255; 3])
}

pub fn modeline(mode: &str) -> Modeline {
    (CHIP.modes)().into_iter().find(|known| known.name == mode).unwrap().wiring.modeline.unwrap()
}

pub fn hertz(rate: Hertz) -> f64 {
    rate.numerator as f64 / rate.denominator as f64
}

struct Still(Paint, Option<PictureFormat>, Vec<u8>);

impl Feed for Still {
    fn picture(&mut self, _: u64, format: PictureFormat) -> &[u8] {
        if self.1.replace(format) != Some(format) {
            self.2 =
                (0..format.height * format.width).flat_map(|at| self.0(at / format.width, at % format.width)).collect();
        }
        &self.2
    }

    fn caption(&mut self, _: usize, _: u64) -> Option<[u8; 2]> {
        None
    }

    fn teletext(&mut self, _: u64) -> Option<[u8; 42]> {
        None
    }
}

pub struct Rig {
    pub chip: Box<dyn Model>,
    pub board: Box<dyn Board>,
    config: BoardConfig,
    still: Still,
    /// The pins that the rig holds, and their levels.
    held: u64,
    levels: u64,
    /// Seconds from PXCK's next edge to the crystal's.
    lead: f64,
    /// Every step's input word, if wanted.
    pub inputs: Option<Vec<u64>>,
}

impl Rig {
    /// A chip just out of reset, with the source of a named mode.
    pub fn new(mode: &str, paint: Paint) -> Self {
        let options = CHIP.board_options.iter().map(|option| option.default).collect();
        let config = BoardConfig { options, modeline: Some(modeline(mode)), ..BoardConfig::default() };
        let (chip, board, still) =
            ((CHIP.model)(Isa::best()), (CHIP.board)(Isa::best(), &config), Still(paint, None, Vec::new()));
        let mut rig = Self { chip, board, config, still, held: 0, levels: 0, lead: 0.0, inputs: None };
        rig.hold(SCL, 1).hold(SDA, 1).reset();
        rig
    }

    /// The same, once it has found its mode and reached the start of a colour sequence.
    pub fn locked(mode: &str, paint: Paint) -> Self {
        let mut rig = Self::new(mode, paint);
        rig.lock();
        rig
    }

    pub fn reset(&mut self) {
        self.hold(RESET, 0).run(8);
        self.hold(RESET, 1).run(16);
    }

    pub fn hold(&mut self, pin: Pin, level: u64) -> &mut Self {
        (self.held, self.levels) = (self.held | pin.mask(), self.levels & !pin.mask() | pin.put(level));
        self
    }

    pub fn free(&mut self, pin: Pin) -> &mut Self {
        (self.held, self.levels) = (self.held & !pin.mask(), self.levels & !pin.mask());
        self
    }

    pub fn option(&mut self, name: &str, value: i64) -> &mut Self {
        self.config.options[CHIP.board_options.iter().position(|option| option.name == name).unwrap()] = value;
        self.board.reconfigure(&self.config);
        self
    }

    pub fn source(&mut self, modeline: Modeline) -> &mut Self {
        self.config.modeline = Some(modeline);
        self.board.reconfigure(&self.config);
        self
    }

    /// The output words after the next `edges` of PXCK.
    pub fn run(&mut self, edges: usize) -> Vec<u64> {
        let (mut results, mut inputs, mut outputs) = (Vec::with_capacity(edges), Vec::new(), Vec::new());
        while results.len() < edges {
            let [pxck, xtal] = [0, 1].map(|index| 1.0 / hertz(self.board.clock(index)));
            inputs.clear();
            for _ in 0..(edges - results.len()).min(2000) {
                while self.lead < 0.0 {
                    inputs.push(XTAL.mask());
                    self.lead += xtal;
                }
                inputs.push(PXCK.mask());
                self.lead -= pxck;
            }
            self.board.fill(&mut self.still, &mut inputs);
            inputs.iter_mut().for_each(|word| *word = *word & !self.held | self.levels);
            outputs.resize(inputs.len(), 0);
            let steps = self.chip.run(&inputs, &mut outputs, self.board.watch());
            self.board.advance(&inputs[..steps], &outputs[..steps]);
            self.inputs.iter_mut().for_each(|all| all.extend(&inputs[..steps]));
            results
                .extend(inputs.iter().zip(&outputs[..steps]).filter(|step| PXCK.get(*step.0) != 0).map(|step| step.1));
        }
        results
    }

    pub fn line(&mut self) -> Vec<u64> {
        self.run(self.chip.position().remaining as usize)
    }

    /// Runs to 0H of the next line with this number.
    pub fn seek(&mut self, line: u32) -> &mut Self {
        let found = (0..3000).any(|_| {
            self.line();
            (self.chip.position().line, self.chip.position().clock) == (line, 0)
        });
        assert!(found, "line {line} never came");
        self
    }

    pub fn lock(&mut self) -> &mut Self {
        self.board.start();
        while !self.board.settled() {
            self.line();
        }
        self.seek(1)
    }

    /// A frame's lines, from line 1, where the chip must be.
    pub fn frame(&mut self) -> Vec<Vec<u64>> {
        assert_eq!(self.chip.position().line, 1);
        (0..self.chip.output().frame_lines).map(|_| self.line()).collect()
    }

    /// The clocks in a VGA line that the chip asks for.
    pub fn divider(&mut self) -> u64 {
        PLL_F.get(self.run(1)[0]) + 2
    }

    /// What the middle of the screen shows, in the next field whose line 150 is still to come.
    pub fn shows(&mut self) -> &'static str {
        let line = self.seek(150).line();
        let across = [3, 5, 7].map(|tenths| &line[line.len() * (tenths + 1) / 11..][..16]);
        let luma = across.map(|words| LUMA.get(words[0]));
        let coloured = across[1].iter().any(|&word| CHROMA.get(word).abs_diff(512) > 100);
        match (luma, coloured) {
            ([0, 0, 0], _) => "nothing",
            ([800, 800, 800], false) => "white",
            // 75 % blue is 15.4 IRE on NTSC-M, and 60 mV on PAL.
            ([285..330, 285..330, 285..330], true) => "blue",
            ([left, middle, right], true) if left > middle && middle > right => "bars",
            _ => "something else",
        }
    }

    /// Sends bytes between a START and a STOP, at 400 kHz or a little more, and says which were acknowledged.
    pub fn transfer(&mut self, bytes: &[u8]) -> Vec<bool> {
        let mut controller = Controller::new(&CHIP, 0, Timing { low: 35, high: 25, hold: 15, setup: 0, rest: 35 });
        controller.start().send(bytes).condition(true).play(&mut |level| {
            let outputs = self.hold(SCL, SCL.get(!level.low)).hold(SDA, SDA.get(!level.low)).run(level.steps as usize);
            outputs.last().copied().unwrap_or_default()
        });
        controller.reply.acknowledged
    }

    pub fn write(&mut self, register: u8, value: u8) -> &mut Self {
        assert_eq!(self.transfer(&[0x88, register, value]), [true; 3]);
        self
    }
}

/// A frame's lines in the order of the screen, as the share of white in luma at each clock, without sync or pedestal.
pub fn rows(frame: &[Vec<u64>]) -> Vec<Vec<f64>> {
    let (lines, black) = (frame.len(), if frame.len() == 625 { 251.0 } else { 282.0 });
    let share = |&word: &u64| ((LUMA.get(word) as f64 - black) / (800.0 - black)).max(0.0);
    // Each field's lines start a whole number of half lines into it.
    (0..lines).map(|row| frame[(row + row % 2 * lines) / 2].iter().map(share).collect()).collect()
}

/// The sum of `weights`, and the index at their centre.
fn extent(weights: impl Iterator<Item = f64>) -> (f64, f64) {
    let (sum, moment) = weights.zip(0..).fold((0.0, 0.0), |(sum, moment), (w, i)| (sum + w, moment + w * f64::from(i)));
    (sum, moment / sum)
}

/// The size and centre of what is lit: across the middle row in clocks, and down the middle of the screen in rows.
pub fn lit(frame: &[Vec<u64>]) -> [(f64, f64); 2] {
    let rows = rows(frame);
    let middle = &rows[rows.len() * 53 / 100];
    [extent(middle.iter().copied()), extent(rows.iter().map(|row| row[middle.len() * 57 / 100]))]
}
