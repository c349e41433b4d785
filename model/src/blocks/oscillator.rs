//! Subcarrier oscillator: a phase accumulator in which `WIDTH` bits make a turn.

/// The bits of an angle, as the modulator takes it.
pub const ANGLE_BITS: u32 = 11;
pub const ANGLE_MASK: i16 = (1 << ANGLE_BITS) - 1;

#[derive(Clone, Copy, Debug, Default)]
pub struct Oscillator<const WIDTH: u32> {
    /// In 2^-32 of a turn, so that it wraps by itself.
    turns: u32,
}

impl<const WIDTH: u32> Oscillator<WIDTH> {
    pub fn phase(self) -> u32 {
        self.turns >> (32 - WIDTH)
    }

    /// An increment in 2^-32 of a turn.
    #[inline(always)]
    pub fn step(self, increment: i32) -> u32 {
        (increment as u32) << (32 - WIDTH)
    }

    /// The angle that each edge of a span sees, if the span starts now.
    #[inline(always)]
    pub fn angles(self, increment: i32) -> impl Fn(usize) -> i16 {
        let step = self.step(increment);
        #[inline(always)]
        move |i| {
            // In two terms, so that one is the same for all lanes and the other for all vectors.
            let [vector, lane] = [i / 16 * 16, i % 16].map(|edges| step.wrapping_mul(edges as u32));
            (self.turns.wrapping_add(vector).wrapping_add(lane) >> (32 - ANGLE_BITS)) as i16
        }
    }

    /// Adds `amount` to the phase, `times` over.
    pub fn add(&mut self, amount: i32, times: usize) {
        self.turns = self.turns.wrapping_add(self.step(amount).wrapping_mul(times as u32));
    }

    pub fn load(&mut self, phase: u32) {
        self.turns = phase << (32 - WIDTH);
    }
}
