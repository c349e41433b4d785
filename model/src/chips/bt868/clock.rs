//! The board's crystal, and the chip's PLL and clock switch, which lie outside the core (datasheet 1.3.6).

use super::pins::{BY_PLL, EN_XCLK, MODE2X, PLL};
use super::settings::{OutMode, Settings};
use crate::description::Hertz;

/// What a clock becomes that would be outside 10 to 120 MHz.
pub(super) const FALLBACK: Hertz = Hertz::new(315_000_000, 22);
/// Datasheet, table 4-4.
pub(super) const FASTEST_HZ: u64 = 40_500_000;
/// The crystal that the datasheet recommends.
pub(super) const CRYSTAL_HZ: u64 = 13_500_000;

fn is_usable(clock: Hertz) -> bool {
    (10_000_000 * clock.denominator..=120_000_000 * clock.denominator).contains(&clock.numerator)
}

pub(super) fn pll(settings: &Settings, crystal: u64) -> Hertz {
    Hertz::new(crystal * PLL.get(settings.clock_pins), 6 << 16)
}

pub(super) fn is_locked(settings: &Settings, crystal: u64) -> bool {
    is_usable(pll(settings, crystal))
}

/// The clock at which the registers give the standard's line rate.
fn nominal(settings: &Settings) -> Hertz {
    let input = &settings.input;
    let clocks =
        if settings.out_mode == OutMode::Vga { 2 * input.pixel * input.h_clki } else { settings.h_clko } as u64;
    if settings.is_625() { Hertz::new(15_625 * clocks, 1) } else { Hertz::new(4_500_000 * clocks, 286) }
}

/// The encoder clock. A host that drives CLKI uses the mode line's `pixel_clock`; without one, it makes the nominal
/// clock if it is the timing master, and otherwise returns the PLL's.
pub(super) fn encoder_clock(settings: &Settings, crystal: u64, pixel_clock: Option<Hertz>) -> Hertz {
    let pins = settings.clock_pins;
    let divided = |clock: Hertz| Hertz::new(clock.numerator, clock.denominator << MODE2X.get(pins));
    let clock = match (BY_PLL.get(pins) != 0, EN_XCLK.get(pins) != 0, pixel_clock) {
        (true, ..) => divided(Hertz::new(crystal, 1)),
        (_, true, Some(clock)) => Hertz::new(clock.numerator * settings.input.pixel as u64, clock.denominator),
        (_, true, None) if settings.input.slave => nominal(settings),
        _ => divided(pll(settings, crystal)),
    };
    if is_usable(clock) { clock } else { FALLBACK }
}
