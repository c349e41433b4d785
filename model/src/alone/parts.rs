//! What the adapters are made of.

use std::ops::RangeInclusive;

use crate::blocks::trace::Trace;
use crate::description::{BlockModel, Cycle, Outputs, Parameter, Port, Ports};

pub(super) const fn parameter(name: &'static str, range: RangeInclusive<i64>) -> Parameter {
    Parameter { name, range }
}

pub(super) fn bit(name: &'static str) -> Port {
    unsigned(name, 1)
}

pub(super) fn unsigned(name: &'static str, width: i64) -> Port {
    Port { name, count: 1, width: width as u8, signed: false, range: 0..=(1 << width) - 1 }
}

pub(super) fn signed(name: &'static str, width: i64) -> Port {
    Port { name, count: 1, width: width as u8, signed: true, range: -1 << (width - 1)..=(1 << (width - 1)) - 1 }
}

/// An input that the block takes only some values of.
pub(super) fn within(port: Port, range: RangeInclusive<i64>) -> Port {
    Port { range, ..port }
}

pub(super) fn outputs<const N: usize>(values: [impl Into<i64>; N]) -> Outputs {
    let mut outputs = Outputs::default();
    outputs.iter_mut().zip(values).for_each(|(output, value)| *output = value.into());
    outputs
}

/// Makes `value` what the edge of a one-clock span sees on `trace`.
#[inline(never)]
pub(super) fn present(trace: &mut Trace, value: i64) {
    trace.begin(1)[0] = value as i16;
    trace.begin(0);
}

/// A block with a clock and a reset.
pub(super) fn clocked(inputs: &[Port], outputs: &[Port], cycle: Cycle) -> BlockModel {
    let (inputs, outputs) = (inputs.to_vec(), outputs.to_vec());
    let ports = Ports { has_clock: true, has_reset: true, shortest_reset: 1, inputs, outputs, bus: None };
    BlockModel { ports, cycle }
}

pub(super) fn without_reset(inputs: &[Port], outputs: &[Port], cycle: Cycle) -> BlockModel {
    let mut model = clocked(inputs, outputs, cycle);
    model.ports.has_reset = false;
    model
}

pub(super) fn combinational(inputs: &[Port], outputs: &[Port], cycle: Cycle) -> BlockModel {
    let mut model = without_reset(inputs, outputs, cycle);
    model.ports.has_clock = false;
    model
}

pub(super) fn stateless(logic: impl Fn(&[i64]) -> Outputs + 'static) -> Cycle {
    Box::new(move |_, inputs| logic(inputs))
}

/// Registers that reset holds at `initial`. `cycle` gives the outputs, and moves the registers on.
pub(super) fn registers<S: Clone + 'static>(initial: S, cycle: impl Fn(&mut S, &[i64]) -> Outputs + 'static) -> Cycle {
    let mut state = initial.clone();
    Box::new(move |reset, inputs| {
        if reset {
            state = initial.clone();
            return cycle(&mut initial.clone(), inputs);
        }
        cycle(&mut state, inputs)
    })
}

/// A register on the outputs of `cycle`. Reset clears it if it `resets`; a ROM's register has no reset.
pub(super) fn registered(resets: bool, mut cycle: Cycle) -> Cycle {
    let mut held = Outputs::default();
    Box::new(move |reset, inputs| {
        let before = std::mem::replace(&mut held, cycle(reset, inputs));
        if reset && resets {
            held = Outputs::default();
            return held;
        }
        before
    })
}
