//! Guesses when a watched pin will next change. A span ends there, so the steps that were filled beyond it are wasted.

/// Chosen: with two clocks, the same time is not always the same number of steps.
const MARGIN: usize = 4;

/// A sync pin's rises and falls each come at the distance that they came at last time.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Pace {
    latest: u64,
    /// The steps since the last change, and between the changes before it, older first.
    since: usize,
    gaps: [usize; 2],
}

impl Pace {
    /// The most steps that are worth filling.
    pub(super) fn steps(&self) -> usize {
        (self.gaps[0] + MARGIN).checked_sub(self.since).filter(|left| *left > 0).unwrap_or(usize::MAX)
    }

    /// Takes the `outputs` of a span, of which only the last can have changed a bit of `watch`.
    pub(super) fn advance(&mut self, outputs: &[u64], watch: u64) {
        let Some(&last) = outputs.last() else { return };
        self.since += outputs.len();
        if (std::mem::replace(&mut self.latest, last) ^ last) & watch != 0 {
            self.gaps = [self.gaps[1], std::mem::take(&mut self.since)];
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pulse_is_expected_again_until_it_is_late() {
        let mut pace = Pace::default();
        for (level, steps) in [(1, 700), (0, 100), (0, 30)] {
            pace.advance(&vec![level; steps], 1);
        }
        assert_eq!(pace.steps(), 670 + MARGIN);
        pace.advance(&vec![0; pace.steps()], 1);
        assert_eq!(pace.steps(), usize::MAX);
    }
}
