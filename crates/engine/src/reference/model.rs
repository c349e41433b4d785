//! A golden model of the user's own.

use std::cell::{OnceCell, RefCell};
use std::panic::AssertUnwindSafe;

use tvcosim_base::error::{Place, Result};
use tvcosim_inputs::target::{Pin, Target};

use super::Companion;
use super::insides::Insides;
use crate::bench::Batch;

/// A golden model of your own encoder. docs/your-model.md has an example.
///
/// For one of our chips it wraps our model: each step begins with the outputs that ours gives, and you change some.
/// You may work them out anew from its stages and registers.
pub trait Model {
    /// Does what the design does on one rising edge of a clock: reads the inputs as they are before the edge, and sets
    /// the outputs as they are after it. Reset is an input like any other.
    fn step(&mut self, pins: &mut Pins);
}

/// The bench's pins, by the names that `[ports]` in the DUT file gives to the design's ports.
#[derive(Debug)]
pub struct Pins {
    /// With the bits of each that are inverted in its word.
    inputs: Vec<(Pin, u64)>,
    outputs: Vec<(Pin, u64)>,
    input_word: u64,
    output_word: u64,
    /// For one of our chips.
    insides: Option<AssertUnwindSafe<RefCell<Insides>>>,
    /// The first name that was asked for in vain.
    unknown: OnceCell<(String, Named)>,
}

#[derive(Clone, Copy, Debug)]
enum Named {
    Input,
    Output,
    Stage,
    Field,
}

impl Pins {
    /// An input's level. With several clocks, a clock's is 1 if this step is its edge. An unknown name ends the run with
    /// an error.
    pub fn get(&self, name: &str) -> u64 {
        self.find(name, true).map_or(0, |(pin, inverted)| pin.get(self.input_word ^ inverted))
    }

    /// An output's level so far. For one of our chips, that is what our model gives after this edge, until you set it.
    pub fn output(&self, name: &str) -> u64 {
        self.find(name, false).map_or(0, |(pin, inverted)| pin.get(self.output_word ^ inverted))
    }

    /// Sets an output to the low bits of `value`. An encoder's keeps its level until it is set again, and begins as code 0.
    pub fn set(&mut self, name: &str, value: u64) {
        if let Some((pin, inverted)) = self.find(name, false) {
            self.output_word = self.output_word & !pin.mask() | (value << pin.lsb ^ inverted) & pin.mask();
        }
    }

    /// For one of our chips: what a pipeline stage of our model holds after this edge, with its sign if it has one.
    /// `tvcosim list CHIP` names the stages.
    pub fn stage(&self, name: &str) -> i64 {
        self.noted(self.insides.as_ref().and_then(|it| it.borrow_mut().stage(name)), name, Named::Stage).unwrap_or(0)
    }

    /// For one of our chips: what a register field of our model holds after this edge, by its name in the datasheet.
    pub fn field(&self, name: &str) -> u64 {
        self.noted(self.insides.as_ref().and_then(|it| it.borrow_mut().field(name)), name, Named::Field).unwrap_or(0)
    }

    fn side(&self, is_input: bool) -> &[(Pin, u64)] {
        if is_input { &self.inputs } else { &self.outputs }
    }

    fn find(&self, name: &str, is_input: bool) -> Option<&(Pin, u64)> {
        let found = self.side(is_input).iter().find(|(pin, _)| pin.name == name);
        self.noted(found, name, if is_input { Named::Input } else { Named::Output })
    }

    fn noted<T>(&self, found: Option<T>, name: &str, kind: Named) -> Option<T> {
        if found.is_none() {
            self.unknown.get_or_init(|| (name.to_owned(), kind));
        }
        found
    }

    /// Fails if a name has been asked for in vain.
    fn check_names(&mut self) -> Result<()> {
        let Some((name, kind)) = self.unknown.take() else { return Ok(()) };
        let chip = self.insides.as_ref().map(|insides| insides.borrow().chip);
        let pins = |is_input| self.side(is_input).iter().map(|(pin, _)| pin.name.as_str()).collect();
        let (what, valid): (_, Vec<_>) = match kind {
            Named::Input => ("input", pins(true)),
            Named::Output => ("output", pins(false)),
            Named::Stage => ("stage", chip.iter().flat_map(|chip| chip.taps).map(|tap| tap.name).collect()),
            Named::Field => ("field", chip.iter().flat_map(|chip| chip.fields).map(|field| field.name).collect()),
        };
        Err(Place::Nowhere.unknown(&format!("{what} for the model"), &name, valid))
    }
}

pub(super) struct ModelRun {
    model: Box<dyn Model>,
    pins: Pins,
}

impl ModelRun {
    pub(super) fn new(target: &Target, model: Box<dyn Model>) -> Self {
        let aliases = target.encoder().into_iter().flat_map(|encoder| &encoder.aliases);
        let aliases = aliases.map(|alias| (alias.bits.clone(), if alias.inverted { u64::MAX } else { 0 }));
        let coded = |pin: &Pin| {
            let mut dacs = target.encoder().into_iter().flat_map(|encoder| &encoder.dacs.pins);
            (pin.clone(), dacs.find(|dac| dac.pin.name == pin.name).map_or(0, |dac| pin.put(dac.inverted)))
        };
        let pins = Pins {
            inputs: aliases.chain(target.inputs.iter().map(|pin| (pin.clone(), 0))).collect(),
            outputs: target.outputs.iter().map(coded).collect(),
            input_word: 0,
            output_word: 0,
            insides: target.chip().map(|chip| AssertUnwindSafe(RefCell::new(Insides::new(chip)))),
            unknown: OnceCell::new(),
        };
        Self { model, pins }
    }
}

impl Companion for ModelRun {
    fn complete(&mut self, batch: &mut Batch) -> Result<()> {
        let step = |(index, word): (usize, &u64)| {
            self.pins.input_word = *word;
            if let Some(insides) = &mut self.pins.insides {
                insides.get_mut().pending.push(*word);
                self.pins.output_word = batch.expected[index];
            }
            self.model.step(&mut self.pins);
            self.pins.output_word
        };
        batch.expected = batch.port_inputs().iter().enumerate().map(step).collect();
        self.pins.insides.iter_mut().for_each(|insides| insides.get_mut().catch_up());
        self.pins.check_names()
    }
}
