//! The order of two clocks' edges, kept as a table where it repeats soon enough. Copying it is far faster than working it out.

/// Chosen: the longest repeat, in steps, whose table stays in the cache.
const MAX_STEPS: u128 = 1 << 13;
/// Chosen: a short repeat is laid out several times, to make at least this many steps.
const MIN_STEPS: usize = 512;

#[derive(Clone, Debug)]
pub(super) struct Pattern {
    /// Each step's clock bits, from a step on which both clocks rise.
    bits: Vec<u64>,
    /// Each clock's edges before each step, and after the last.
    edges: Vec<[u64; 2]>,
    /// The steps up to and including each edge of the first clock.
    ends: Vec<usize>,
    /// The step at which the second clock's next edge is `index - first_period` ticks after the first's.
    steps: Vec<usize>,
    first_period: i128,
}

impl Pattern {
    /// For clocks with these input bits, and these periods, which have no common factor.
    pub(super) fn new(bits: [u64; 2], periods: [u128; 2]) -> Option<Self> {
        if periods[0] + periods[1] > MAX_STEPS {
            return None;
        }
        let [first, second] = periods.map(|period| period as u64);
        let steps = vec![0; (first + second) as usize];
        let (mut this, mut edges) = (
            Self { bits: Vec::new(), edges: vec![[0; 2]], ends: Vec::new(), steps, first_period: first.into() },
            [0; 2],
        );
        while this.bits.len() < MIN_STEPS || edges[0] * first != edges[1] * second {
            let next = [edges[0] * first, edges[1] * second];
            this.steps[(first + next[1] - next[0]) as usize] = this.bits.len();
            let rises = [next[0] <= next[1], next[1] <= next[0]].map(u64::from);
            edges = [edges[0] + rises[0], edges[1] + rises[1]];
            this.bits.push(rises[0] * bits[0] + rises[1] * bits[1]);
            this.edges.push(edges);
            this.ends.extend((rises[0] != 0).then_some(this.bits.len()));
        }
        Some(this)
    }

    /// The step at which the second clock's next edge is `lead` ticks after the first's. Just after a change of rate,
    /// there may be none.
    pub(super) fn find(&self, lead: i128) -> Option<usize> {
        self.steps.get(usize::try_from(lead + self.first_period).ok().filter(|&index| index > 0)?).copied()
    }

    /// Each clock's edges in `steps` from step `from`.
    pub(super) fn edges(&self, from: usize, steps: usize) -> [u64; 2] {
        let (len, end) = (self.bits.len(), from + steps);
        [0, 1].map(|clock| {
            (end / len) as u64 * self.edges[len][clock] + self.edges[end % len][clock] - self.edges[from][clock]
        })
    }

    /// As `Clocks::fill`, from step `from`.
    #[inline(always)]
    pub(super) fn fill(&self, mut from: usize, words: &mut [u64], base: u64, mut dac_edges: u64) -> usize {
        let mut done = 0;
        while done < words.len() && dac_edges > 0 {
            let before = self.edges[from][0];
            let last = usize::try_from(before.saturating_add(dac_edges - 1)).ok().and_then(|edge| self.ends.get(edge));
            let steps = (last.copied().unwrap_or(self.bits.len()) - from).min(words.len() - done);
            for (word, bits) in words[done..done + steps].iter_mut().zip(&self.bits[from..]) {
                *word = base | bits;
            }
            (dac_edges, done, from) = (dac_edges - (self.edges[from + steps][0] - before), done + steps, 0);
        }
        done
    }
}
