//! The subcarrier, its modulator, and dither.

use super::parts::*;
use crate::blocks::modulator::Modulator;
use crate::blocks::noise::Noise;
use crate::blocks::oscillator::Oscillator;
use crate::blocks::sine::carrier;
use crate::blocks::trace::Trace;
use crate::description::{Block, Cycle};
use crate::simd::Isa;

pub(super) const MODULATOR: Block = Block {
    name: "tv_modulator",
    title: "Quadrature modulator",
    parameters: &[parameter("WIDTH", 2..=15)],
    sets: &[&[14], &[15]],
    new: |values| {
        let (mut modulator, mut angle, mut axes) = <(Modulator, Trace, [Trace; 2])>::default();
        // Reset does not reach the sine tables.
        let cycle = move |reset: bool, x: &[i64]| {
            if reset {
                (modulator, axes) = Default::default();
            }
            present(&mut angle, x[0]);
            axes.iter_mut().zip(&x[1..]).for_each(|(axis, value)| present(axis, if reset { 0 } else { *value }));
            let before = modulator.chroma.last();
            modulator.run(Isa::portable(), 1, &axes[0], &axes[1], &angle, 0);
            outputs([before, carrier(angle.ago(2)[0])[0]])
        };
        let inputs = [unsigned("angle_i", 11), signed("u_i", values[0]), signed("v_i", values[0])];
        Ok(clocked(&inputs, &[signed("chroma_o", values[0] + 1), signed("sin_o", 10)], Box::new(cycle)))
    },
};

pub(super) const NOISE: Block = Block {
    name: "tv_noise",
    title: "Four bits of dither a clock",
    parameters: &[],
    sets: &[&[]],
    new: |_| {
        let cycle = registers(Noise::default(), |noise, x| {
            let before = noise.value.last();
            noise.run(1, x[0] != 0);
            outputs([before])
        });
        Ok(clocked(&[bit("enable_i")], &[unsigned("noise_o", 4)], cycle))
    },
};

pub(super) const SINE: Block = Block {
    name: "tv_sine",
    title: "Sine table",
    parameters: &[],
    sets: &[&[]],
    new: |_| {
        let cycle = registered(false, registered(false, stateless(|x| outputs([carrier(x[0] as i16)[0]]))));
        Ok(without_reset(&[unsigned("angle_i", 11)], &[signed("sine_o", 10)], cycle))
    },
};

pub(super) const SUBCARRIER: Block = Block {
    name: "tv_subcarrier",
    title: "Subcarrier oscillator",
    parameters: &[parameter("WIDTH", 1..=32)],
    sets: &[&[32], &[26]],
    new: |values| {
        let width = values[0];
        let [value, increment, nudge, phase] =
            ["value_i", "increment_i", "nudge_i", "phase_o"].map(|name| unsigned(name, width));
        let cycle = if width <= 26 { oscillator::<26>(width as u32) } else { oscillator::<32>(width as u32) };
        Ok(clocked(&[bit("load_i"), value, increment, nudge], &[phase], cycle))
    },
};

/// An oscillator of `width` bits, in the top bits of one that a chip has.
fn oscillator<const BITS: u32>(width: u32) -> Cycle {
    registers(Oscillator::<BITS>::default(), move |oscillator, x| {
        let [value, increment, nudge] = [x[1], x[2], x[3]].map(|turns| (turns as u32) << (BITS - width));
        let before = oscillator.phase() >> (BITS - width);
        if x[0] != 0 {
            oscillator.load(value);
        } else {
            oscillator.add(increment as i32, 1);
            oscillator.add(nudge as i32, 1);
        }
        outputs([before])
    })
}
