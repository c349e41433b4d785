//! Sine table. No state.

use super::oscillator::{ANGLE_BITS, ANGLE_MASK};

pub const TURN: usize = 1 << ANGLE_BITS;

/// `round(511 sin(2π (angle + 0.5) / 2048))`, by a Taylor series with 40 fraction bits.
const fn sine(angle: usize) -> i16 {
    /// π × 2^40
    const PI: i128 = 3_454_217_652_358;
    let x = PI * (2 * (angle % (TURN / 2)) as i128 + 1) / TURN as i128;
    let (mut sum, mut term, mut power) = (0, x, 1);
    while power < 25 {
        sum += term;
        term = -((((term * x) >> 40) * x) >> 40) / ((power + 1) * (power + 2));
        power += 2;
    }
    let size = ((511 * sum + (1 << 39)) >> 40) as i16;
    if angle % TURN < TURN / 2 { size } else { -size }
}

/// The sine and cosine of each angle, side by side so that one load fetches both.
static CARRIER: [[i16; 2]; TURN] = {
    let mut table = [[0; 2]; TURN];
    let mut angle = 0;
    while angle < TURN {
        table[angle] = [sine(angle), sine(angle + TURN / 4)];
        angle += 1;
    }
    table
};

/// The sine and cosine of an angle, which wraps.
#[inline(always)]
pub fn carrier(angle: i16) -> [i16; 2] {
    CARRIER[(angle & ANGLE_MASK) as usize]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn table_follows_its_recipe() {
        for (angle, pair) in CARRIER.iter().enumerate() {
            let (sin, cos) = (std::f64::consts::TAU * (angle as f64 + 0.5) / 2048.0).sin_cos();
            assert_eq!(pair.map(f64::from), [(511.0 * sin).round(), (511.0 * cos).round()]);
        }
    }
}
