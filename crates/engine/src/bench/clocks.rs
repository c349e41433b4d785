//! The rising edges of a design's clocks, in time order, from their exact frequencies.

use std::hint::select_unpredictable;

use tvcosim_inputs::target::{gcd, tick_rate};
use tvcosim_model::internal::{Hertz, Isa};
use tvcosim_sim::NextEdge;

use super::pattern::Pattern;
use super::probe::Edge;

/// Time is counted in ticks, of which each period is a whole number. The first clock drives the DACs.
#[derive(Clone, Debug)]
pub(super) struct Clocks {
    clocks: Vec<Clock>,
    /// Ticks in a second, as a numerator and a denominator.
    tick_rate: (u128, u128),
    /// The time of the last change of frequency.
    origin_fs: u128,
    /// Edges of the first clock so far.
    edges: u64,
    pattern: Option<Pattern>,
    changed: bool,
}

#[derive(Clone, Copy, Debug)]
struct Clock {
    /// Its bit in the input word.
    bit: u64,
    /// The bit that says whether it is high just before a step, if it is a square wave.
    level: u64,
    rate: Hertz,
    period: u128,
    /// Ticks from the origin to its next edge.
    next: u128,
}

const FS_PER_SECOND: u128 = 1_000_000_000_000_000;

impl Clocks {
    /// Clocks with these input bits and rates, which all rise on the first step.
    pub(super) fn new(clocks: impl Iterator<Item = (u64, Hertz)>) -> Self {
        let clocks = clocks.map(|(bit, rate)| Clock { bit, level: 0, rate, period: 1, next: 0 }).collect();
        let mut this = Self { clocks, tick_rate: (1, 1), origin_fs: 0, edges: 0, pattern: None, changed: false };
        this.divide_time();
        this
    }

    /// Makes them square waves, whose levels go into these bits.
    pub(super) fn with_levels(mut self, levels: impl Iterator<Item = u64>) -> Self {
        self.clocks.iter_mut().zip(levels).for_each(|(clock, level)| clock.level = level);
        self.pattern = None;
        self
    }

    /// Finds the longest tick that divides every period.
    fn divide_time(&mut self) {
        let rates = self.clocks.iter().map(|clock| clock.rate);
        let (numerator, denominator) = tick_rate(rates).expect("the rates' denominators are small");
        self.tick_rate = (numerator, denominator);
        for clock in &mut self.clocks {
            clock.period =
                numerator / u128::from(clock.rate.numerator) * (u128::from(clock.rate.denominator) / denominator);
        }
        if let [first, second] = self.clocks[..] {
            self.pattern = Pattern::new([first.bit, second.bit], [first.period, second.period]);
        }
    }

    /// The table of the coming steps, if there is one, and the next step's place in it.
    fn in_pattern(&self) -> Option<(&Pattern, usize)> {
        let pattern = self.pattern.as_ref()?;
        Some((pattern, pattern.find(self.clocks[1].next as i128 - self.clocks[0].next as i128)?))
    }

    /// Takes new rates. Each clock's next edge stays where it was, to within a tick, and starts the new period.
    pub(super) fn retune(&mut self, rate: impl Fn(usize) -> Hertz) {
        if self.clocks.iter().enumerate().all(|(index, clock)| clock.rate == rate(index)) {
            return;
        }
        let now = self.time_fs();
        let ahead: Vec<_> = self.clocks.iter().map(|clock| self.fs_at(clock.next) - now).collect();
        self.clocks.iter_mut().enumerate().for_each(|(index, clock)| clock.rate = rate(index));
        self.divide_time();
        (self.origin_fs, self.changed) = (now, true);
        for (clock, ahead) in self.clocks.iter_mut().zip(ahead) {
            clock.next = ahead * (self.tick_rate.0 / self.tick_rate.1) / FS_PER_SECOND;
        }
    }

    /// Puts off the second clock's edges by sixteenths of its period.
    pub(super) fn slip(&mut self, sixteenths: u32) {
        if let [first, second] = &mut self.clocks[..]
            && sixteenths != 0
        {
            let delay = second.period * u128::from(sixteenths);
            for clock in [first, &mut *second] {
                (clock.period, clock.next) = (16 * clock.period, 16 * clock.next);
            }
            second.next += delay;
            self.changed = true;
            // The table is in the old ticks.
            (self.tick_rate.0, self.pattern) = (16 * self.tick_rate.0, None);
        }
    }

    fn fs_at(&self, ticks: u128) -> u128 {
        // By whole periods and a fraction of one, which keeps the products within 128 bits.
        let Clock { rate, period, .. } = self.clocks[0];
        let (scale, rate) = (FS_PER_SECOND * u128::from(rate.denominator), u128::from(rate.numerator));
        let (periods, rest) = (ticks / period, ticks % period);
        self.origin_fs + periods * (scale / rate) + periods * (scale % rate) / rate + rest * (scale / rate) / period
    }

    /// The time of the next step, in femtoseconds from the first.
    pub(super) fn time_fs(&self) -> u128 {
        self.fs_at(self.clocks.iter().map(|clock| clock.next).min().unwrap_or(0))
    }

    /// Whether a clock has been retuned or has slipped since this was last asked.
    pub(super) fn take_change(&mut self) -> bool {
        std::mem::take(&mut self.changed)
    }

    /// For the simulator, if the next step is `step` of its block.
    pub(super) fn next_edges(&self, step: usize) -> impl Iterator<Item = NextEdge> {
        self.clocks.iter().map(move |&Clock { bit, rate, next, .. }| NextEdge {
            step,
            bit,
            rate,
            time_fs: self.fs_at(next),
        })
    }

    /// Each clock's next edge.
    pub(super) fn coming(&self) -> Vec<Edge> {
        self.clocks.iter().map(|&Clock { bit, rate, next, .. }| Edge { bit, rate, time_fs: self.fs_at(next) }).collect()
    }

    /// The edges of the clock with input `bit` during `dac_edges` of the DACs' clock, if that is a whole number.
    pub(super) fn edges_per(&self, bit: u64, dac_edges: u64) -> Option<u64> {
        let (ticks, clock) =
            (u128::from(dac_edges) * self.clocks[0].period, self.clocks.iter().find(|clock| clock.bit == bit)?);
        ticks.is_multiple_of(clock.period).then_some((ticks / clock.period) as u64)
    }

    pub(super) fn dac_rate(&self) -> Hertz {
        self.clocks[0].rate
    }

    /// How many edges the DACs' clock has made.
    pub(super) fn dac_edges(&self) -> u64 {
        self.edges
    }

    /// A number of steps that lasts at least `nanoseconds`.
    pub(super) fn steps_in(&self, nanoseconds: u64) -> u64 {
        self.steps_per(edges_in(self.dac_rate(), nanoseconds))
    }

    /// The most steps during `dac_edges` of the DACs' clock. Edges that coincide are one step, so this adds each clock's
    /// edges, takes away those that each pair shares, adds those that each three share, and so on.
    pub(super) fn steps_per(&self, dac_edges: u64) -> u64 {
        let ticks = u128::from(dac_edges) * self.clocks[0].period;
        let shared = |set: u32| {
            let clocks = || self.clocks.iter().enumerate().filter(|(index, _)| set >> index & 1 != 0).map(|(_, it)| it);
            let meet = |a: &Clock, b: &Clock| a.next.abs_diff(b.next).is_multiple_of(gcd(a.period, b.period));
            let period =
                clocks().fold(1_u128, |all, clock| (all / gcd(all, clock.period)).saturating_mul(clock.period));
            match clocks().all(|a| clocks().all(|b| meet(a, b))) {
                false => 0,
                true if set.count_ones() % 2 == 1 => ticks.div_ceil(period) as i64,
                true => -((ticks / period) as i64),
            }
        };
        (1..1 << self.clocks.len()).map(shared).sum::<i64>() as u64
    }

    /// Writes `base` with each coming step's clock bits, for at most `dac_edges` edges of the DACs' clock, and returns
    /// the number of steps. This does not move time on.
    pub(super) fn fill(&self, isa: Isa, words: &mut [u64], base: u64, dac_edges: u64) -> usize {
        if let Some((pattern, step)) = self.in_pattern() {
            return isa.vectorise(
                #[inline(always)]
                || pattern.fill(step, words, base, dac_edges),
            );
        }
        let (first, second) = match self.clocks[..] {
            [only] => {
                let steps = words.len().min(dac_edges.try_into().unwrap_or(usize::MAX));
                isa.vectorise(
                    #[inline(always)]
                    || words[..steps].iter_mut().for_each(|word| *word = base | only.bit),
                );
                return steps;
            }
            [first @ Clock { level: 0, .. }, second] => (first, second),
            _ => return self.fill_square_waves(words, base, dac_edges),
        };
        // Ticks from the first clock's next edge to the second's. A period is about one rate times both denominators.
        let ticks = |count: i128| i64::try_from(count).expect("the rates' denominators are small");
        let [first_period, second_period] = [first, second].map(|clock| ticks(clock.period as i128));
        let (mut lead, mut left) = (ticks(second.next as i128 - first.next as i128), dac_edges);
        for (step, word) in words.iter_mut().enumerate() {
            if left == 0 {
                return step;
            }
            left -= u64::from(lead >= 0);
            (*word, lead) = if lead == 0 {
                (base | first.bit | second.bit, second_period - first_period)
            } else {
                let bit = select_unpredictable(lead > 0, first.bit, second.bit);
                (base | bit, select_unpredictable(lead > 0, lead - first_period, lead + second_period))
            };
        }
        words.len()
    }

    /// The same for any number of clocks, with their levels.
    fn fill_square_waves(&self, words: &mut [u64], base: u64, mut dac_edges: u64) -> usize {
        let now = self.clocks.iter().map(|clock| clock.next).min().unwrap_or(0);
        let mut ahead: Vec<_> = self.clocks.iter().map(|clock| (clock.next - now) as u64).collect();
        let mut passed = 0;
        for (step, word) in words.iter_mut().enumerate() {
            if dac_edges == 0 {
                return step;
            }
            let mut soonest = u64::MAX;
            *word = base;
            for (ahead, clock) in ahead.iter_mut().zip(&self.clocks) {
                let (left, period) = (*ahead - passed, clock.period as u64);
                *word |= select_unpredictable(left == 0, clock.bit, 0)
                    | select_unpredictable(2 * left > period, clock.level, 0);
                *ahead = select_unpredictable(left == 0, period, left);
                soonest = soonest.min(*ahead);
            }
            passed = soonest;
            dac_edges -= u64::from(*word & self.clocks[0].bit != 0);
        }
        words.len()
    }

    /// Moves time on by the steps that were run.
    pub(super) fn advance(&mut self, words: &[u64]) {
        let alone = (self.clocks.len() == 1).then_some([words.len() as u64, 0]);
        let known = alone.or_else(|| self.in_pattern().map(|(pattern, step)| pattern.edges(step, words.len())));
        for (index, clock) in self.clocks.iter_mut().enumerate() {
            let shift = clock.bit.trailing_zeros();
            let edges = known.map_or_else(|| words.iter().map(|word| word >> shift & 1).sum(), |edges| edges[index]);
            clock.next += u128::from(edges) * clock.period;
            self.edges += if index == 0 { edges } else { 0 };
        }
    }
}

/// A number of edges at `rate` that lasts at least `nanoseconds`.
pub(super) fn edges_in(rate: Hertz, nanoseconds: u64) -> u64 {
    (u128::from(nanoseconds) * u128::from(rate.numerator)).div_ceil(u128::from(rate.denominator) * 1_000_000_000) as u64
}

#[cfg(test)]
mod tests {
    use super::*;

    fn run(clocks: &mut Clocks, dac_edges: u64) -> Vec<u64> {
        let mut words = vec![0; 10_000];
        let steps = clocks.fill(Isa::best(), &mut words, 0, dac_edges);
        clocks.advance(&words[..steps]);
        words[..steps].to_vec()
    }

    #[test]
    fn two_clocks_rise_in_time_order_and_share_a_step_when_they_coincide() {
        // Periods of 50 ns and 33.3 ns: edges at 0 (both), 33, 50, 67, 100 (both).
        let mut clocks = Clocks::new([(1, Hertz::new(20_000_000, 1)), (2, Hertz::new(30_000_000, 1))].into_iter());
        assert_eq!([run(&mut clocks, 2), run(&mut clocks, 1)].concat(), [3, 2, 1, 2, 3]);
        assert_eq!((clocks.dac_edges(), clocks.time_fs() / 1_000_000), (3, 133));
    }

    #[test]
    fn three_square_waves_rise_and_fall_in_time_order() {
        // Periods of 10, 20 and 40 ns: the last is high just before its step at 10 ns, and has fallen by that at 20 ns.
        let rates = [(1, 100), (2, 50), (4, 25)].map(|(bit, megahertz)| (bit, Hertz::new(megahertz * 1_000_000, 1)));
        let mut clocks = Clocks::new(rates.into_iter()).with_levels([0x10, 0x20, 0x40].into_iter());
        assert_eq!([run(&mut clocks, 3), run(&mut clocks, 3)].concat(), [0x07, 0x41, 0x03, 0x01, 0x07, 0x41]);
    }

    #[test]
    fn a_shared_edge_counts_as_one_step() {
        for (megahertz, slip) in
            [(&[27, 27][..], 0), (&[20, 30], 0), (&[20, 30], 4), (&[27, 28], 0), (&[60, 30, 20, 25], 0)]
        {
            let rates = megahertz.iter().enumerate().map(|(bit, rate)| (1 << bit, Hertz::new(rate * 1_000_000, 1)));
            let mut clocks = Clocks::new(rates);
            clocks.slip(slip);
            let (reckoned, mut words) = (clocks.steps_in(10_000), vec![0; 10_000]);
            let steps = clocks.fill(Isa::best(), &mut words, 0, 10 * megahertz[0] + 1) - 1;
            assert_eq!(reckoned, steps as u64, "{megahertz:?}");
        }
    }

    #[test]
    fn a_fractional_rate_does_not_drift() {
        // 315/22 MHz against 27 MHz is 35 edges to 66.
        let mut clocks = Clocks::new([(1, Hertz::new(315_000_000, 22)), (2, Hertz::new(27_000_000, 1))].into_iter());
        let words = run(&mut clocks, 35 * 50 + 1);
        assert_eq!(words.iter().filter(|word| *word & 2 != 0).count(), 66 * 50 + 1);
        assert_eq!(words.last(), Some(&3));
    }

    #[test]
    fn the_table_gives_the_steps_that_the_arithmetic_gives() {
        let rates = [(27_000_000, 1), (3_600_000_000, 143), (37_500_000, 1), (315_000_000, 22), (108_000_000, 1)];
        let rates = rates.map(|(numerator, denominator)| Hertz::new(numerator, denominator));
        let mut tabled = Clocks::new([(1, rates[0]), (2, rates[0])].into_iter());
        let (mut plain, mut from_table) = (tabled.clone(), 0);
        for round in 0..500 {
            for clocks in [&mut tabled, &mut plain] {
                clocks.retune(|index| rates[[round / 4 % 5, round / 20 % 5][index]]);
            }
            plain.pattern = None;
            from_table += usize::from(tabled.in_pattern().is_some());
            let edges = [0, 1, 7, 600, 20_000, u64::MAX, 2][round % 7];
            assert_eq!(run(&mut tabled, edges), run(&mut plain, edges), "round {round}");
            assert_eq!((tabled.dac_edges(), tabled.time_fs()), (plain.dac_edges(), plain.time_fs()));
        }
        assert!(from_table > 400);
    }

    #[test]
    fn a_slip_parts_edges_that_coincided() {
        // Periods of 50 ns and 33.3 ns, with the second clock's edges at 8, 42, 75 and 108 ns.
        let mut clocks = Clocks::new([(1, Hertz::new(20_000_000, 1)), (2, Hertz::new(30_000_000, 1))].into_iter());
        clocks.slip(4);
        assert_eq!(run(&mut clocks, 7), [[1, 2, 2, 1, 2].repeat(3), vec![1]].concat());
        assert_eq!(clocks.time_fs() / 1_000_000, 308);
    }

    #[test]
    fn a_new_period_starts_at_the_next_edge() {
        let mut clocks = Clocks::new([(1, Hertz::new(10_000_000, 1))].into_iter());
        run(&mut clocks, 3);
        clocks.retune(|_| Hertz::new(25_000_000, 1));
        assert_eq!(clocks.time_fs(), 300_000_000);
        run(&mut clocks, 2);
        assert_eq!(clocks.time_fs(), 380_000_000);
    }
}
