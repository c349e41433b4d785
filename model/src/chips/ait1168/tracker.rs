//! The subcarrier's step per clock of PXCK, from the crystal's measured rate. RTL: `u_crystal` and `u_tracker`.

/// The crystal's counter has this many values.
pub(super) const COUNTS: u16 = 4096;
/// The clocks in a measurement.
const WINDOW: i16 = 1024;
/// The clock of a window on which the crystal's count enters the synchroniser, and on which the product is ready.
const SAMPLE: i16 = WINDOW - 2;
const PRODUCT: i16 = 63;
/// Measurements after a change of PXCK that are taken as they are, and before the filter slows down.
const RAW: u16 = 4;
const SETTLED: u16 = 256;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Tracker {
    pub(super) tick: i16,
    /// The crystal's count in the synchroniser. Only the one that ends a window is used.
    seen: u16,
    last: u16,
    advance: u16,
    pub(super) age: u16,
    /// Crystal cycles in a window, with 20 bits of fraction, after each low-pass stage.
    rates: [u32; 2],
    word: u32,
    /// In 2^-32 of a turn.
    pub(super) increment: u32,
}

impl Tracker {
    /// One edge. `word` gives subcarrier turns per crystal cycle, in 2^-24.
    #[inline(always)]
    pub(super) fn step(&mut self, crystal: u16, word: impl FnOnce() -> u32) {
        match self.tick {
            SAMPLE => self.seen = crystal,
            0 => (self.last, self.advance) = (self.seen, self.seen.wrapping_sub(self.last) % COUNTS),
            1 => {
                self.smooth();
                self.word = word();
            }
            PRODUCT => self.increment = ((u64::from(self.word) * u64::from(self.rates[1])) >> 22) as u32,
            _ => {}
        }
        self.count(1);
    }

    fn smooth(&mut self) {
        let (measured, [first, second]) = (u32::from(self.advance) << 20, self.rates);
        let towards =
            |from: u32, to: u32, shift| (i64::from(from) + ((i64::from(to) - i64::from(from)) >> shift)) as u32;
        let low_pass = |shift| [towards(first, measured, shift), towards(second, first, shift)];
        self.rates = match self.age {
            ..RAW => [measured; 2],
            SETTLED => low_pass(6),
            // The fast first stage is too noisy for the slow filter to start from.
            age if age == SETTLED - 1 => [second; 2],
            _ => low_pass(4),
        };
        self.age = (self.age + 1).min(SETTLED);
    }

    /// The coming edges that still see this `increment`.
    #[inline(always)]
    pub(super) fn until_product(&self) -> usize {
        (PRODUCT - self.tick).rem_euclid(WINDOW) as usize + 1
    }

    /// Edges on which the tick only counts.
    #[inline(always)]
    pub(super) fn count(&mut self, edges: i16) {
        self.tick = (self.tick + edges) & (WINDOW - 1);
    }

    /// The edges before the tick next sets something off.
    #[inline(always)]
    pub(super) fn calm(&self) -> i16 {
        match self.tick {
            tick @ 2..=PRODUCT => PRODUCT - tick,
            tick @ 2..=SAMPLE => SAMPLE - tick,
            tick if tick > SAMPLE => WINDOW - tick,
            _ => 0,
        }
    }
}
