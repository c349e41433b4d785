//! A block of `rtl/common/` as a run's target: the values of its parameters, and where its ports lie in the words.

use std::ops::{Range, RangeInclusive};

use tvcosim_base::error::{Place, Result};
use tvcosim_base::text::{self, same_name};
use tvcosim_model::internal::{Block, BlockModel, BusPort, Port, Ports, Role};

use super::pins::Pin;

#[derive(Debug)]
pub struct BlockTarget {
    pub block: &'static Block,
    /// One for each parameter.
    pub values: Vec<i64>,
    pub ports: Ports,
    /// The pin of each of `ports.inputs`. Those from bit 64 up are in a step's second input word.
    pub input_pins: Vec<Pin>,
}

/// The bench has these pins even if the block lacks their ports.
pub const CLOCK: &str = "clk";
pub const RESET: &str = "rst_n";

/// Chosen: a run of a block takes well under a second.
const LEAST_STEPS: u64 = 1 << 18;
/// Chosen: a short run, such as that of the vectors, is all random.
const SWEEP_START: u64 = 1 << 15;
/// Chosen: for the sweep's reset, and for its last value to pass any block's pipeline.
const SWEEP_SPARE: u64 = 128;
/// An input with more values than this is not swept.
const MAX_SWEPT_VALUES: u64 = 1 << 16;

/// Lays pins side by side from bit `next` on. None straddles two words.
fn pins(ports: &[Port], ending: &str, mut next: u8) -> Vec<Pin> {
    let pin = |port: &Port| {
        let lsb = if next < 64 && next + port.bits() > 64 { 64 } else { next };
        next = lsb + port.bits();
        Pin::new(port.name.strip_suffix(ending).unwrap_or(port.name).to_owned(), lsb, port.bits(), Role::Plain, "")
    };
    ports.iter().map(pin).collect()
}

impl BlockTarget {
    /// Each of `settings` is `NAME=VALUE`, or several with commas between. Other parameters have their defaults.
    /// Also returns the pins of the first input word, and those of the output word.
    pub(super) fn new(block: &'static Block, settings: &[String], place: &Place) -> Result<(Self, [Vec<Pin>; 2])> {
        let mut values = block.sets[0].to_vec();
        for setting in settings.iter().flat_map(|list| list.split(',')) {
            let (index, value) = read_setting(block, setting, place)?;
            values[index] = value;
        }
        let BlockModel { ports, .. } =
            (block.new)(&values).map_err(|cause| place.error(format!("{}: {cause}", block.name)))?;
        let (input_pins, outputs) = (pins(&ports.inputs, "_i", 2), pins(&ports.outputs, "_o", 0));
        let controls = [Pin::new(CLOCK.into(), 0, 1, Role::Clock, ""), Pin::new(RESET.into(), 1, 1, Role::Reset, "")];
        let inputs = controls.into_iter().chain(input_pins.iter().filter(|pin| pin.lsb < 64).cloned()).collect();
        Ok((Self { block, values, ports, input_pins }, [inputs, outputs]))
    }

    /// A model in its reset state.
    pub fn model(&self) -> BlockModel {
        (self.block.new)(&self.values).expect("the values were checked")
    }

    /// The inputs that the sweep takes through their range, each with its index among the values of a step.
    pub fn narrow_inputs(&self) -> Vec<(usize, RangeInclusive<i64>)> {
        let ranges = self.ports.inputs.iter().flat_map(|port| (0..port.count).map(|_| port.range.clone()));
        ranges.enumerate().filter(|(_, range)| range.end().abs_diff(*range.start()) < MAX_SWEPT_VALUES).collect()
    }

    /// The steps in which the bench goes through every value of those, or every byte on a bus.
    pub fn sweep(&self) -> Range<u64> {
        let length: u64 = match self.ports.bus {
            // The transfers have on average under 23 bits, and 3 STARTs and STOPs.
            Some(BusPort { filter, hold, .. }) => {
                u64::from(3 * 256 * (23 * (3 * filter + 6) + 3 * (hold.max(filter) + 2)))
            }
            None => self.narrow_inputs().iter().map(|(_, range)| range.end().abs_diff(*range.start()) + 1).sum(),
        };
        SWEEP_START..SWEEP_START + length + SWEEP_SPARE
    }

    /// The length of a run, of which the sweep is less than half.
    pub(crate) fn steps(&self) -> u64 {
        LEAST_STEPS.max(2 * self.sweep().end)
    }

    pub fn parameters(&self) -> impl Iterator<Item = (&'static str, i64)> + '_ {
        self.block.parameters.iter().map(|parameter| parameter.name).zip(self.values.iter().copied())
    }
}

/// A set of values as `--param` takes it.
pub fn settings_text(block: &Block, values: &[i64]) -> String {
    let settings = block.parameters.iter().zip(values).map(|(parameter, value)| format!("{}={value}", parameter.name));
    settings.collect::<Vec<_>>().join(",")
}

/// The parameter's index, and its value.
fn read_setting(block: &Block, setting: &str, place: &Place) -> Result<(usize, i64)> {
    let malformed = || place.error(format!("expected NAME=VALUE, not `{}`", text::excerpt(setting)));
    let (name, value) = setting.split_once('=').ok_or_else(malformed)?;
    let names = block.parameters.iter().map(|parameter| parameter.name);
    let unknown = || place.unknown(&format!("{} parameter", block.name), name, names.clone());
    let index = names.clone().position(|known| same_name(known, name)).ok_or_else(unknown)?;
    let (sign, digits) = value.trim().strip_prefix('-').map_or((1, value), |digits| (-1, digits));
    let number = text::integer(digits).and_then(|number| i64::try_from(number).ok()).map(|number| sign * number);
    let (name, range) = (block.parameters[index].name, &block.parameters[index].range);
    number.filter(|number| range.contains(number)).map(|number| (index, number)).ok_or_else(|| {
        let (least, most, value) = (range.start(), range.end(), text::excerpt(value));
        place.error(format!("the model of {} takes a {name} from {least} to {most}, not `{value}`", block.name))
    })
}
