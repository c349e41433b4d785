//! Decimal figures for people to read. No DAC code depends on one.

use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Sub};

use super::Hertz;

/// A number with nine decimals. Results round to the nearest and saturate, and dividing by zero gives zero, so that
/// nonsense registers give nonsense figures rather than a panic. Multiply before dividing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Amount {
    pub billionths: i128,
}

const ONE: i128 = 1_000_000_000;

fn nearest(above: i128, below: i128) -> i128 {
    let half = below.saturating_abs() / 2 * above.signum();
    above.saturating_add(half).checked_div(below).unwrap_or(0)
}

impl Amount {
    pub fn ratio(above: impl Into<i128>, below: impl Into<i128>) -> Self {
        Self { billionths: nearest(above.into().saturating_mul(ONE), below.into()) }
    }

    /// How long `count` periods of `clock` last, in microseconds.
    pub fn micros(count: impl Into<Self>, clock: Hertz) -> Self {
        count.into() * 1_000_000 / clock
    }

    pub fn abs(self) -> Self {
        self.max(-self)
    }

    pub fn round(self) -> i64 {
        nearest(self.billionths, ONE).clamp(i64::MIN.into(), i64::MAX.into()) as i64
    }

    /// sin(x)/x for x = pi times this, which is a frequency over the sample rate: what a DAC leaves of that frequency.
    pub fn sinc(self) -> Self {
        let x = self * Self::ratio(3_141_592_654_u32, ONE);
        (1..=8).rev().fold(1.into(), |sum: Self, term| Self::from(1) - sum * x * x / (2 * term * (2 * term + 1)))
    }
}

macro_rules! from_integers {
    ($($integer:ty),*) => {$(
        impl From<$integer> for Amount {
            fn from(whole: $integer) -> Self {
                Self::ratio(whole, 1)
            }
        }
    )*};
}
from_integers!(i16, i32, u32, i64, u64);

impl From<Hertz> for Amount {
    fn from(hertz: Hertz) -> Self {
        Self::ratio(hertz.numerator, hertz.denominator)
    }
}

macro_rules! operators {
    ($($name:ident $method:ident |$a:ident, $b:ident| $billionths:expr;)*) => {$(
        impl<T: Into<Amount>> $name<T> for Amount {
            type Output = Self;

            fn $method(self, other: T) -> Self {
                let ($a, $b) = (self.billionths, other.into().billionths);
                Self { billionths: $billionths }
            }
        }
    )*};
}
operators! {
    Add add |a, b| a.saturating_add(b);
    Sub sub |a, b| a.saturating_sub(b);
    Mul mul |a, b| nearest(a.saturating_mul(b), ONE);
    Div div |a, b| nearest(a.saturating_mul(ONE), b);
}

impl Neg for Amount {
    type Output = Self;

    fn neg(self) -> Self {
        Self { billionths: self.billionths.saturating_neg() }
    }
}

/// `{:.2}` shows two decimals. Without a precision it shows none.
impl fmt::Display for Amount {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let decimals = f.precision().unwrap_or(0).min(9);
        let unit = 10_i128.pow(decimals as u32);
        let units = nearest(self.billionths, ONE / unit);
        write!(f, "{}{}", if units < 0 { "-" } else { "" }, (units / unit).abs())?;
        if decimals > 0 { write!(f, ".{:0decimals$}", (units % unit).abs()) } else { Ok(()) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn amounts_round_to_the_nearest_and_survive_nonsense() {
        assert_eq!(format!("{:.3}", Amount::ratio(-2, 3)), "-0.667");
        assert_eq!(format!("{:.1} {}", Amount::ratio(1, -100), Amount::ratio(-5, -2)), "0.0 3");
        assert_eq!(format!("{:.4}", Amount::micros(1716, Hertz::new(27_000_000, 1))), "63.5556");
        assert_eq!(format!("{:.6}", Amount::ratio(1, 2).sinc()), "0.636620");
        assert_eq!(Amount::from(7) / 0, Amount::default());
        assert_eq!((Amount::from(u64::MAX) * u64::MAX * -1).round(), i64::MIN);
    }
}
