//! Four bits of noise a clock, from the shift register x^15 + x^14 + 1.

use super::trace::Trace;

#[derive(Clone, Debug)]
pub struct Noise {
    state: i16,
    /// 0 to 15.
    pub value: Trace,
}

impl Default for Noise {
    fn default() -> Self {
        Self { state: 1, value: Trace::reset_to(1) }
    }
}

impl Noise {
    #[inline(always)]
    pub fn run(&mut self, len: usize, enable: bool) {
        let mut state = self.state;
        if !enable {
            return self.value.hold(len, state & 15);
        }
        for value in self.value.begin(len) {
            *value = (state >> 11 ^ state >> 10) & 15;
            state = (state & 0x7FF) << 4 | *value;
        }
        self.state = state;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn period_is_the_longest_that_15_bits_allow() {
        let mut noise = Noise::default();
        let period = (1..).find(|_| {
            noise.run(1, true);
            noise.state == 1
        });
        assert_eq!(period, Some(32767));
    }
}
