//! The PLL's dividers (datasheets, "Clock frequency"), and the automatic subcarrier step that follows from them.

use super::registers::{FSCI, FSCI_ADJ_EN, FSCI_FINE_TUNE, LINE_SEL, M_S, RegisterFile};
use crate::description::Hertz;

pub(crate) const CRYSTAL: Hertz = Hertz::new(315_000_000, 22);

/// The fields as written. The VCO runs at `2 n / d` times the reference.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Pll {
    pub d: u32,
    pub n: u32,
    /// Divides the VCO down to the pixel clock.
    pub p: u32,
    /// Divides the VCO down to the TV clock.
    pub p2: u32,
    pub off: bool,
}

impl Pll {
    pub(crate) const fn new(d: u32, n: u32, p: u32, p2: u32) -> Self {
        Self { d, n, p, p2, off: false }
    }

    /// The VCO over `divider`, if it runs.
    fn divided(self, reference: Hertz, divider: u32) -> Option<Hertz> {
        let (above, below) = (2 * u64::from(self.n), u64::from(self.d * divider));
        (!self.off && above * below != 0)
            .then(|| Hertz::new(reference.numerator * above, reference.denominator * below))
    }

    pub(crate) fn pixel_clock(self) -> Option<Hertz> {
        self.divided(CRYSTAL, self.p)
    }

    pub(crate) fn tv_clock(self, reference: Hertz) -> Option<Hertz> {
        self.divided(reference, self.p2)
    }

    /// FSCI, converted from the crystal's rate to the TV clock's. A line has `2 half` clocks.
    pub(crate) fn auto_step(self, file: &RegisterFile, half: i32) -> u32 {
        // The crystal makes 910 cycles in a 525-line line, and 10080 / 11 in a 625-line one.
        let (above, below) = match (file.is_set(&M_S) || file.is_set(&FSCI_FINE_TUNE), file.is_set(&LINE_SEL)) {
            (false, _) => (self.d * self.p2, 2 * self.n),
            (true, true) => (455, half as u32),
            (true, false) => (5040, 11 * half as u32),
        };
        let step = (u64::from(file.get(&FSCI) as u32) * u64::from(above)).checked_div(below.into());
        step.filter(|_| file.is_set(&FSCI_ADJ_EN)).unwrap_or(0) as u32
    }
}

/// Clocks never stop: one that would, or that would leave 10 to 120 MHz, runs at the crystal's rate.
pub(super) fn or_crystal(clock: Option<Hertz>) -> Hertz {
    let usable = |hz: &Hertz| (10_000_000 * hz.denominator..=120_000_000 * hz.denominator).contains(&hz.numerator);
    clock.filter(usable).unwrap_or(CRYSTAL)
}
