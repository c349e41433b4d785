//! The constants against the recipes in `docs/arithmetic/ait1168.md`.

use super::rig::{hertz, modeline};
use crate::chips::ait1168::format::Format;

fn rounded<const N: usize>(values: [f64; N]) -> [i16; N] {
    values.map(|value| value.round() as i16)
}

#[test]
fn each_modes_times_follow_their_recipes() {
    for (code, name) in [0, 2, 4, 6, 3, 5, 7].into_iter().zip(super::rig::MODES) {
        let (format, source) = (Format::of(code), modeline(name));
        let (p, pick) = (hertz(source.clock) / 1e6, |ntsc: f64, pal: f64| if format.is_pal() { pal } else { ntsc });
        let zero_h = 4.0 + 255.5 / f64::from(format.rate);
        let centre = zero_h + pick(35.65, 36.45) * p - 27.0;
        let [width, sync, _, total] = source.horizontal.map(f64::from);
        let pairs = [
            (format.half, p * pick(572.0 / 18.0, 32.0)),
            (format.reciprocal, 16384.0 / total),
            (format.rate, 302.0 / (pick(0.14, 0.25) * p)),
            (format.burst_rate, 302.0 / (0.3 * p)),
            (format.sync, 4.7 * p),
            (format.equalising, pick(2.3, 2.35) * p),
            (format.csync_at, zero_h - 1.0),
            (format.burst_at, zero_h + pick(5.3, 5.6) * p - 5.0 - 255.5 / f64::from(format.burst_rate)),
            (format.burst_clocks, pick(9.0 / 3.579_545, 10.0 / 4.433_619) * p),
            (format.open, pick(9.25, 10.3) * p - 3.0),
            (format.porch, pick(1.5, 1.55) * p + 3.0),
            (format.column / 2, (centre / 2.0 - (total - sync + width / 2.0 - 16.5)) / 2.0),
            (format.bars_step, 65536.0 / (pick(52.8, 52.1) * p)),
            (format.bars_at, centre / 4.0 - 8192.0 / f64::from(format.bars_step)),
        ];
        assert_eq!(pairs.map(|pair| pair.0), rounded(pairs.map(|pair| pair.1)), "{name}");
    }
}

#[test]
fn the_gains_follow_their_recipes() {
    for levels in [Format::of(0).levels(false), Format::of(0).levels(true), Format::of(4).levels(false)] {
        let span = f64::from(800 - levels.blanking - levels.pedestal);
        let chroma = 256.0 * 16.0 / 20.0 * 512.0 / 511.0 * span / 255.0;
        let due = [128.0 * (16.0 * span / 2040.0 - 4.0), chroma * 0.492_111 * 1.772, chroma * 0.877_283 * 1.402];
        assert_eq!(levels.gains, rounded(due));
    }
}
