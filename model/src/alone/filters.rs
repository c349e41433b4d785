//! The filters, and the other arithmetic on samples.

use super::parts::*;
use crate::blocks::chroma::ChromaChannel;
use crate::blocks::filter::{between, between_wide, boxcar};
use crate::blocks::fixed::saturate;
use crate::blocks::matrix::rgb_to_luma;
use crate::blocks::trace::Trace;
use crate::blocks::vertical::Kernels;
use crate::description::{Block, Cycle, Port};
use crate::simd::Isa;

/// The instances of a function for each of these values of its constant.
macro_rules! for_each {
    ($function:ident: $($constant:literal)*) => {
        [$($function::<$constant>),*]
    };
}

pub(super) const BOXCAR: Block = Block {
    name: "tv_boxcar",
    title: "The sum of the last TAPS values",
    parameters: &[parameter("WIDTH", 2..=18), parameter("TAPS", 2..=16)],
    sets: &[&[8, 4], &[15, 3], &[13, 7]],
    new: |values| {
        let (width, taps) = (values[0], values[1]);
        let sum = for_each!(boxcar: 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16)[taps as usize - 2];
        // The model's sums have 16 bits, so the low byte is summed apart.
        let cycle = registers([Trace::default(), Trace::default()], move |[high, low], x| {
            present(high, x[0] >> 8);
            present(low, x[0] & 255);
            outputs([256 * i64::from(sum(high, 0, 0)) + i64::from(sum(low, 0, 0))])
        });
        Ok(clocked(&[signed("x_i", width)], &[signed("sum_o", width + i64::from((taps - 1).ilog2()) + 1)], cycle))
    },
};

pub(super) const CHROMA_CHANNEL: Block = Block {
    name: "tv_chroma_channel",
    title: "Interpolates Cb or Cr by four, and blanks and scales it",
    parameters: &[parameter("WIDTH", 11..=13), parameter("TAPS", 5..=8), parameter("SHIFT", 2..=3)],
    sets: &[&[12, 7, 3], &[13, 5, 2]],
    new: |values| {
        let (width, taps, shift) = (values[0], values[1], values[2]);
        // More than this would overflow the 13 bits after the second boxcar.
        let most = (1 << (width - 1)).min((1 << (width - 1 + shift)) / taps);
        let inputs = [
            bit("take_i"),
            within(signed("band_i", width), -most..=most - 1),
            within(unsigned("picture_i", 8), 0..=128),
            unsigned("gain_i", width - 3),
        ];
        let cycle = for_each!(chroma_channel: 5 6 7 8)[taps as usize - 5]([width as u32 - 11, shift as u32]);
        let mut model = clocked(&inputs, &[signed("scaled_o", width + 2)], cycle);
        model.ports.shortest_reset = 3;
        Ok(model)
    },
};

fn chroma_channel<const TAPS: usize>(shifts: [u32; 2]) -> Cycle {
    registers(<(ChromaChannel<TAPS>, Trace, Trace)>::default(), move |(channel, band, picture), x| {
        let before = channel.scaled.last();
        present(band, x[1]);
        present(picture, x[2]);
        channel.held.hold_four(Isa::portable(), 1, usize::from(x[0] == 0), band, 0);
        channel.run(1, shifts, picture, x[3] as i16);
        outputs([before])
    })
}

pub(super) const DELAY: Block = Block {
    name: "tv_delay",
    title: "A chain of registers",
    parameters: &[parameter("WIDTH", 1..=16), parameter("CLOCKS", 1..=31)],
    sets: &[&[8, 1], &[13, 5]],
    new: |values| {
        let (width, clocks) = (values[0], values[1] as usize);
        let cycle = registers(Trace::default(), move |chain, x| {
            present(chain, x[0]);
            outputs([chain.ago(clocks)[0]])
        });
        Ok(clocked(&[unsigned("x_i", width)], &[unsigned("x_o", width)], cycle))
    },
};

pub(super) const LUMA_INTERPOLATOR: Block = Block {
    name: "tv_luma_interpolator",
    title: "Half-band filter that doubles the sample rate",
    parameters: &[parameter("WIDTH", 2..=12), parameter("SHIFT", 4..=7)],
    sets: &[&[8, 4], &[12, 6]],
    new: |values| {
        const CENTRE: usize = 11;
        let (width, shift) = (values[0], values[1]);
        if width > 8 && shift < 6 {
            return Err("with a WIDTH above 8, the model needs a SHIFT of 6 or 7");
        }
        let cycle = registers(Trace::default(), move |samples, x| {
            present(samples, x[0]);
            let midway = match width {
                ..=8 => between(samples, CENTRE)(0) >> (shift - 4),
                _ => between_wide(samples, CENTRE, 0) >> (shift - 6),
            };
            outputs([samples.ago(CENTRE)[0] << (7 - shift), midway])
        });
        // The model's sum has no room for the last sixteenth of 12 bits.
        let x = if width == 12 { within(signed("x_i", 12), -1920..=1920) } else { signed("x_i", width) };
        Ok(clocked(&[x], &["centre_o", "between_o"].map(|name| signed(name, width + 9 - shift)), cycle))
    },
};

pub(super) const RGB_LUMA: Block = Block {
    name: "tv_rgb_luma",
    title: "The luma of an RGB pixel",
    parameters: &[],
    sets: &[&[]],
    new: |_| {
        let cycle = registered(true, stateless(|x| outputs([rgb_to_luma(x[0] as i16, x[1] as i16, x[2] as i16)])));
        Ok(clocked(&["red_i", "green_i", "blue_i"].map(|name| unsigned(name, 8)), &[unsigned("luma_o", 10)], cycle))
    },
};

pub(super) const SATURATE: Block = Block {
    name: "tv_saturate",
    title: "Limits a signed value to the codes of a DAC",
    parameters: &[parameter("WIDTH", 3..=16), parameter("BITS", 1..=14)],
    sets: &[&[12, 9], &[16, 10]],
    new: |values| {
        let (width, bits) = (values[0], values[1]);
        if width < bits + 2 {
            return Err("WIDTH must be at least BITS + 2");
        }
        let limit = for_each!(saturate: 1 2 3 4 5 6 7 8 9 10 11 12 13 14)[bits as usize - 1];
        let cycle = stateless(move |x| outputs([limit(x[0] as i16)]));
        Ok(combinational(&[signed("x_i", width)], &[unsigned("code_o", bits)], cycle))
    },
};

pub(super) const VERTICAL_FILTER: Block = Block {
    name: "tv_vertical_filter",
    title: "Flicker filter and vertical scaler, for one component",
    parameters: &[parameter("WIDTH", 2..=11), parameter("LOW", -1024..=0), parameter("HIGH", 0..=1023)],
    sets: &[&[11, -64, 1023], &[10, -511, 511]],
    new: |values| {
        let (mixed, low, high) = (signed("mixed_o", values[0]), values[1], values[2]);
        if !mixed.range.contains(&low) || !mixed.range.contains(&high) {
            return Err("LOW and HIGH must fit in WIDTH bits, with their signs");
        }
        let inputs = [
            bit("enable_i"),
            Port { count: 5, ..signed("lines_i", values[0]) },
            unsigned("select_i", 3),
            bit("whole_i"),
            unsigned("phase_i", 4),
            bit("bypass_i"),
            bit("newest_i"),
        ];
        let filter = stateless(move |x| {
            let &[enable, a, b, c, d, e, select, whole, phase, bypass, newest] = x else { unreachable!("the inputs") };
            let kernels = match bypass {
                0 => Kernels::new(select as u32, (whole == 0).then_some(phase as i16)),
                _ => Kernels::bypass(newest != 0),
            };
            outputs([enable * i64::from(kernels.apply([a, b, c, d, e].map(|line| line as i16))).clamp(low, high)])
        });
        Ok(clocked(&inputs, &[mixed], registered(true, registered(true, filter))))
    },
};
