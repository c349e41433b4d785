//! One chip, stepped by its caller.

use std::fmt;

use super::chip::same_name;
use super::{Error, Mode, Pin, PinKind};
use crate::board::i2c::{Controller, Timing};
use crate::description::{Board, BoardConfig, BoardOption, Chip, Feed, Model, Output, PictureFormat, Pixels, Role};
use crate::simd::Isa;

/// Chosen: each level of the bus lasts longer than any chip's spike filter and hold time, and the first byte that is
/// written comes after any chip has finished its reset.
const BUS: Timing = Timing { low: 128, high: 64, hold: 64, setup: 0, rest: 64 };

/// A chip's model. A *step* is a rising edge of its clock, or of either or both of its two.
///
/// Inputs keep their levels from step to step. At first they are as on a board that is strapped for the mode, with reset
/// just over, the bus free and every clock pin at 1.
///
/// ```
/// use tvcosim_model::{Chip, Encoder};
///
/// let mode = Chip::find("vp5313")?.mode("ntsc")?;
/// let mut encoder = Encoder::new(&mode);
/// for write in mode.writes() {
///     encoder.transfer(write, &mut [])?;
/// }
/// assert_eq!(encoder.clock("pxck_i")?, (27_000_000, 1));
///
/// // Each line of 1716 clocks has a sync pulse.
/// encoder.set("pd_i", 0x80)?;
/// let mut lowest = u64::MAX;
/// for _ in 0..2 * 1716 {
///     encoder.step()?;
///     lowest = lowest.min(encoder.get("cvbs1_o")?);
/// }
/// assert_eq!(lowest, 6);
/// # Ok::<(), tvcosim_model::Error>(())
/// ```
pub struct Encoder {
    mode: Mode,
    pins: Vec<Pin>,
    model: Box<dyn Model>,
    /// It drives nothing, but knows what the PLL makes.
    board: Box<dyn Board>,
    /// The bits of an input word that are pins, and those that are clocks.
    bonded: u64,
    clocks: u64,
    inputs: u64,
    outputs: u64,
}

/// Content for the one step that the board is asked for.
struct Blank(Vec<u8>);

impl Feed for Blank {
    fn picture(&mut self, _: u64, format: PictureFormat) -> &[u8] {
        let depth = if format.pixels == Pixels::Rgb { 3 } else { 2 };
        self.0.resize(depth * format.width as usize * format.height as usize, 16);
        &self.0
    }

    fn caption(&mut self, _: usize, _: u64) -> Option<[u8; 2]> {
        None
    }

    fn teletext(&mut self, _: u64) -> Option<[u8; 42]> {
        None
    }
}

impl Encoder {
    /// The mode's chip, just out of reset. The mode's writes have not been sent.
    pub fn new(mode: &Mode) -> Self {
        let (chip, wiring) = (mode.chip.description, &mode.description.wiring);
        let value = |option: &BoardOption| match wiring.options.iter().find(|(name, _)| *name == option.name) {
            // A sister part that differs has a board option of its own name.
            _ if option.name == mode.chip.part => 1,
            Some(&(_, value)) => value,
            None => option.default,
        };
        let options = chip.board_options.iter().map(value).collect();
        let mut model = (chip.model)(Isa::best());
        let mut board =
            (chip.board)(Isa::best(), &BoardConfig { options, modeline: wiring.modeline, ..BoardConfig::default() });
        board.follow(&*model);

        let mut inputs = [[Role::Clock, Role::Scl, Role::Sda].map(|role| chip.input_mask(role)).iter().sum()];
        board.fill(&mut Blank(Vec::new()), &mut inputs);
        let in_reset = wiring.pins.iter().fold(inputs[0], |word, (pin, level)| word & !pin.mask() | pin.put(*level));
        let mut outputs = [0];
        model.run(&[in_reset], &mut outputs, 0);
        Self {
            mode: mode.clone(),
            pins: mode.chip.pins().collect(),
            model,
            board,
            bonded: chip.inputs.iter().fold(0, |bits, pin| bits | pin.mask()),
            clocks: chip.input_mask(Role::Clock),
            inputs: in_reset | chip.input_mask(Role::Reset),
            outputs: outputs[0],
        }
    }

    /// The mode that it was made with.
    pub fn mode(&self) -> &Mode {
        &self.mode
    }

    fn chip(&self) -> &'static Chip {
        self.mode.chip.description
    }

    fn find(&self, kind: &'static str, name: &str, fits: impl Fn(&Pin) -> bool) -> Result<(usize, &Pin), Error> {
        let pins = || self.pins.iter().filter(|pin| fits(pin));
        let found = pins().enumerate().find(|(_, pin)| same_name(pin.name(), name));
        found.ok_or_else(|| Error::unknown(kind, name, pins().map(Pin::name)))
    }

    /// Holds an input at `value` from the next step on.
    pub fn set(&mut self, pin: &str, value: u64) -> Result<(), Error> {
        self.inputs = self.find("input pin", pin, Pin::is_input)?.1.set(self.inputs, value)?;
        Ok(())
    }

    /// An output after the latest step, or the level at which an input is held.
    pub fn get(&self, pin: &str) -> Result<u64, Error> {
        let (_, pin) = self.find("pin", pin, |_| true)?;
        Ok(pin.get(if pin.is_input() { self.inputs } else { self.outputs }))
    }

    /// The levels at which the inputs are held, as a word for `run`.
    pub fn inputs(&self) -> u64 {
        self.inputs
    }

    /// Makes a rising edge of each clock whose pin is at 1.
    pub fn step(&mut self) -> Result<(), Error> {
        self.run(&[self.inputs], &mut [0])
    }

    /// Makes a step for each input word, which is much faster than `step`. The inputs then stay as in the last word.
    /// If a word is wrong, no step is made.
    ///
    /// ```
    /// use tvcosim_model::{Chip, Encoder};
    ///
    /// let chip = Chip::find("vp5313")?;
    /// let mut encoder = Encoder::new(&chip.mode("pal")?);
    /// let (pixels, composite) = (chip.pin("pd_i")?, chip.pin("cvbs1_o")?);
    /// let grey = vec![pixels.set(encoder.inputs(), 0x80)?; 10_000];
    /// let mut outputs = vec![0; grey.len()];
    /// encoder.run(&grey, &mut outputs)?;
    /// assert!(outputs.iter().any(|&word| composite.get(word) == 120), "the blanking level");
    /// # Ok::<(), tvcosim_model::Error>(())
    /// ```
    pub fn run(&mut self, inputs: &[u64], outputs: &mut [u64]) -> Result<(), Error> {
        if inputs.len() != outputs.len() {
            return Err(Error::Lengths { inputs: inputs.len(), outputs: outputs.len() });
        }
        if let Some(index) = inputs.iter().position(|word| word & self.clocks == 0 || word & !self.bonded != 0) {
            return Err(match inputs[index] & !self.bonded {
                0 => Error::NoClock { index },
                bits => Error::StrayBits { index, bits },
            });
        }
        if let Some(&last) = inputs.last() {
            self.model.run(inputs, outputs, 0);
            (self.inputs, self.outputs) = (last, outputs[inputs.len() - 1]);
        }
        Ok(())
    }

    /// The 7-bit I²C address that the address pin now selects.
    pub fn address(&self) -> u8 {
        self.chip().bus.addresses[usize::from(self.inputs & self.chip().input_mask(Role::AddressSelect) != 0)]
    }

    /// Makes an I²C transfer over the chip's pins: `write`, then a repeated start and `read`; either may be empty. That
    /// takes some thousand steps, in which every clock rises and the other inputs keep their levels.
    ///
    /// ```
    /// use tvcosim_model::{Chip, Encoder};
    ///
    /// let mut encoder = Encoder::new(&Chip::find("vp5313")?.mode("pal")?);
    /// let mut part_number = [0; 2];
    /// encoder.transfer(&[0x01], &mut part_number)?;
    /// assert_eq!(part_number, [0x53, 0x13]);
    /// # Ok::<(), tvcosim_model::Error>(())
    /// ```
    pub fn transfer(&mut self, write: &[u8], read: &mut [u8]) -> Result<(), Error> {
        let wires = self.chip().input_mask(Role::Scl) | self.chip().input_mask(Role::Sda);
        let mut controller = Controller::new(self.chip(), self.address(), BUS);
        controller.low = wires & !self.inputs;
        self.inputs |= wires;
        let mut outputs = [0; BUS.low as usize];
        let mut play = |controller: &mut Controller| {
            controller.play(&mut |level| {
                let (inputs, steps) =
                    ([(self.inputs | self.clocks) & !level.low; BUS.low as usize], level.steps as usize);
                self.model.run(&inputs[..steps], &mut outputs[..steps], 0);
                self.outputs = *outputs[..steps].last().unwrap_or(&self.outputs);
                self.outputs
            })
        };
        controller.condition(false).exchange(write, read.len(), &mut play);
        if !play(&mut controller) {
            return Err(Error::NotAcknowledged { byte: controller.bytes_out() });
        }
        read.copy_from_slice(&controller.reply.read);
        Ok(())
    }

    /// What a register holds, even if the bus cannot read it. It takes no step.
    pub fn register(&self, address: u8) -> u8 {
        self.model.register(address)
    }

    /// The rate in Hz, as a numerator and a denominator, that a clock has on the mode's board with the registers as they
    /// are now. The model itself knows no time: only the order of the edges counts.
    pub fn clock(&mut self, pin: &str) -> Result<(u64, u64), Error> {
        let (index, _) = self.find("clock pin", pin, |pin| pin.kind() == PinKind::Clock)?;
        self.board.advance(&[self.inputs], &[self.outputs]);
        self.board.follow(&*self.model);
        let rate = self.board.clock(index);
        Ok((rate.numerator, rate.denominator))
    }

    /// For the C library of the same version, which describes DAC files with it. Not part of the public API.
    #[doc(hidden)]
    pub fn output(&self) -> Output {
        self.model.output()
    }
}

impl fmt::Debug for Encoder {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut fields = f.debug_struct("Encoder");
        fields.field("chip", &self.mode.chip.part).field("mode", &self.mode.name()).finish_non_exhaustive()
    }
}
