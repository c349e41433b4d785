//! How a design's outputs may differ from the model's, as its author asks.

use tvcosim_base::error::{Place, Result};
use tvcosim_base::text::{self, same_name};
use tvcosim_model::internal::Role;

use crate::target::{Pin, Target, mask};

/// Chosen: more than two lines of any mode.
pub const MAX_CLOCKS: i32 = 8192;
/// Stands for every DAC where a pin is named.
const DACS: &str = "dacs";

/// How a design's outputs may differ from the model's. The default allows nothing.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct CompareRules {
    /// No two have a bit in common.
    pub latencies: Vec<Latency>,
    /// Whether further latencies are to be found.
    pub find_latency: bool,
    /// The output bits that are never compared.
    pub masked: u64,
    /// The output bits that the design has no port for.
    pub unconnected: u64,
    /// For how many clocks after a register write only SDA is compared.
    pub after_write: u32,
    /// By how many codes a DAC may be off. With a tolerance the design also leads a board of its own.
    pub tolerance: Option<u32>,
    pub gates: Vec<Gate>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Latency {
    /// The output bits.
    pub bits: u64,
    /// By how many edges the design is later than the model.
    pub clocks: i32,
    /// The input bit of the clock whose edges count.
    pub clock: u64,
}

/// An output bit of a two-way port, which shows the design's level only at times.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Gate {
    pub bit: u64,
    /// It is compared while this bit of the input word is set, or this bit of the model's output word.
    pub input: u64,
    pub output: u64,
}

impl CompareRules {
    pub fn is_exact(&self) -> bool {
        *self == Self { find_latency: self.find_latency, unconnected: self.unconnected, ..Self::default() }
    }

    /// Adds what `--latency`, `--mask` and `--mask-after-write` ask for.
    pub fn with_options(
        mut self,
        target: &Target,
        latency: &[String],
        mask: &[String],
        after_write: Option<u32>,
    ) -> Result<Self> {
        for item in latency.iter().flat_map(|list| list.split(',')) {
            self.read_latency(target, item, &Place::Option("--latency"))?;
        }
        for pin in mask.iter().flat_map(|list| list.split(',')) {
            self.read_mask(target, pin, &Place::Option("--mask"))?;
        }
        self.after_write = after_write.unwrap_or(self.after_write);
        if self.after_write > MAX_CLOCKS as u32 {
            return Err(Place::Option("--mask-after-write").error(format!("the limit is {MAX_CLOCKS} clocks")));
        }
        Ok(self)
    }

    /// Takes `auto`, `N` for the DACs, or `PIN=N`. `@CLOCK` may follow a number.
    pub(crate) fn read_latency(&mut self, target: &Target, text: &str, place: &Place) -> Result<()> {
        if same_name(text, "auto") {
            self.find_latency = true;
            return Ok(());
        }
        let (name, amount) = text.split_once('=').unwrap_or((DACS, text));
        let (number, clock) = amount.split_once('@').map_or((amount, None), |(number, clock)| (number, Some(clock)));
        let Some(clocks) = number.trim().parse().ok().filter(|clocks| (-MAX_CLOCKS..=MAX_CLOCKS).contains(clocks))
        else {
            let shown = text::excerpt(text);
            return Err(place.error(format!(
                "expected `auto`, N or PIN=N, with N from -{MAX_CLOCKS} to {MAX_CLOCKS} clocks, not `{shown}`"
            )));
        };
        let found = target.clocks().find(|pin| clock.is_none_or(|clock| same_name(&pin.name, clock)));
        let unknown = || place.unknown("clock", clock.unwrap_or_default(), target.clocks().map(|pin| &pin.name));
        self.delay(Latency {
            bits: output_bits(target, name, place)?,
            clocks,
            clock: found.ok_or_else(unknown)?.mask(),
        });
        Ok(())
    }

    /// Sets the latency of some bits, in place of any that they had.
    pub fn delay(&mut self, new: Latency) {
        self.latencies.iter_mut().for_each(|old| old.bits &= !new.bits);
        match self.latencies.iter_mut().find(|old| (old.clocks, old.clock) == (new.clocks, new.clock)) {
            Some(alike) => alike.bits |= new.bits,
            None => self.latencies.push(new),
        }
        self.latencies.retain(|latency| latency.bits != 0 && latency.clocks != 0);
    }

    pub(crate) fn read_mask(&mut self, target: &Target, name: &str, place: &Place) -> Result<()> {
        self.masked |= output_bits(target, name, place)?;
        Ok(())
    }

    /// Each late or early pin, with its latency as `--latency` takes it.
    pub fn pin_latencies<'a>(&self, target: &'a Target) -> Vec<(&'a str, i32, Option<&'a str>)> {
        let of_pin = |pin: &'a Pin| {
            let latency = self.latencies.iter().find(|latency| latency.bits & pin.mask() != 0)?;
            let other_clock = target.clocks().skip(1).find(|clock| clock.mask() == latency.clock);
            Some((pin.name.as_str(), latency.clocks, other_clock.map(|clock| clock.name.as_str())))
        };
        target.outputs.iter().filter_map(of_pin).collect()
    }

    /// The latencies as `--latency` takes them.
    pub fn latency_text(&self, target: &Target) -> String {
        let item = |(pin, clocks, clock): (&str, i32, Option<&str>)| match clock {
            Some(clock) => format!("{pin}={clocks}@{clock}"),
            None => format!("{pin}={clocks}"),
        };
        self.pin_latencies(target).into_iter().map(item).collect::<Vec<_>>().join(",")
    }

    /// The pins that are left out, wholly or in part.
    pub fn masked_pins(&self, target: &Target) -> Vec<String> {
        let name = |pin: &Pin| {
            let part = if pin.mask() & !self.masked == 0 { "" } else { " (some bits)" };
            (pin.mask() & self.masked != 0).then(|| format!("{}{part}", pin.name))
        };
        target.outputs.iter().filter_map(name).collect()
    }
}

fn output_bits(target: &Target, name: &str, place: &Place) -> Result<u64> {
    let is_port = |pin: &Pin| target.output_port(pin).is_some_and(|port| same_name(port.name, name));
    match target.outputs.iter().find(|pin| same_name(&pin.name, name) || is_port(pin)) {
        Some(pin) => Ok(pin.mask()),
        // A block has no DACs, so a latency that names no pin is that of all.
        None if same_name(name, DACS) && target.block().is_some() => Ok(mask(&target.outputs)),
        None if same_name(name, DACS) => Ok(target.output_mask(Role::Dac)),
        None => {
            let names = [DACS].into_iter().chain(target.outputs.iter().map(|pin| pin.name.as_str()));
            Err(place.unknown(&format!("{} output pin", target.name), name, names))
        }
    }
}
