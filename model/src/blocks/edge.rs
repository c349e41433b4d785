//! Edge shaper: turns a gate into a raised-cosine envelope from 0 to 128. Latency: two clocks.

use std::ops::Range;

use super::trace::Trace;

/// The position at the top of an edge.
pub const TOP: i16 = 511;

/// `round(128 sin²(π i / 254))`
#[rustfmt::skip]
const EDGE: [u8; 128] = [
      0,   0,   0,   0,   0,   0,   1,   1,   1,   2,   2,   2,   3,   3,   4,   4,
      5,   6,   6,   7,   8,   8,   9,  10,  11,  12,  13,  14,  15,  16,  17,  18,
     19,  20,  21,  23,  24,  25,  26,  28,  29,  30,  32,  33,  34,  36,  37,  39,
     40,  42,  43,  45,  46,  48,  49,  51,  52,  54,  55,  57,  58,  60,  62,  63,
     65,  66,  68,  70,  71,  73,  74,  76,  77,  79,  80,  82,  83,  85,  86,  88,
     89,  91,  92,  94,  95,  96,  98,  99, 100, 102, 103, 104, 105, 107, 108, 109,
    110, 111, 112, 113, 114, 115, 116, 117, 118, 119, 120, 120, 121, 122, 122, 123,
    124, 124, 125, 125, 126, 126, 126, 127, 127, 127, 128, 128, 128, 128, 128, 128,
];

/// The envelope at a position from 0 to `TOP`.
#[inline(always)]
pub fn level_at(position: i16) -> i16 {
    EDGE[position as usize >> 2].into()
}

/// The position one clock later.
#[inline(always)]
pub fn slew(position: i16, gate: bool, rate: i16) -> i16 {
    if gate { (position + rate).min(TOP) } else { (position - rate).max(0) }
}

/// The clocks of a centred edge, and the most that `Ramps` holds.
const RAMP: usize = 32;

/// The levels of a whole falling edge and of a whole rising one.
#[derive(Clone, Debug, Default)]
struct Ramps {
    /// The rate and the top position.
    made_for: Option<[i16; 2]>,
    levels: [[i16; RAMP]; 2],
}

impl Ramps {
    #[inline(always)]
    fn get(&mut self, rising: bool, rate: i16, top: i16) -> &[i16; RAMP] {
        if self.made_for != Some([rate, top]) {
            self.make(rate, top);
        }
        &self.levels[usize::from(rising)]
    }

    #[cold]
    fn make(&mut self, rate: i16, top: i16) {
        let travelled: [i16; RAMP] = std::array::from_fn(|clock| (clock as i16 * rate).min(top));
        self.levels = [travelled.map(|by| top - by), travelled].map(|ramp| ramp.map(|at| level_below(top, at)));
        self.made_for = Some([rate, top]);
    }
}

/// The envelope at a position from 0 to `top`. The edge lies in the middle of those.
#[inline(always)]
fn level_below(top: i16, position: i16) -> i16 {
    level_at((position + (TOP + 1 - top) / 2).clamp(0, TOP))
}

#[derive(Clone, Debug, Default)]
pub struct EdgeShaper {
    position: i16,
    ramps: Ramps,
    pub level: Trace,
    /// The edges of the span outside which the level is 0.
    pub open: Range<usize>,
}

impl EdgeShaper {
    /// Runs a span in which the gate is high at the edges in `gate`.
    #[inline(always)]
    pub fn run(&mut self, len: usize, gate: Range<usize>, rate: i16) {
        self.travel(len, gate, rate, TOP);
    }

    /// The same, but each edge passes 50% 17 clocks after the gate moves, whatever the rate (16 to 255).
    #[inline(always)]
    pub fn run_centred(&mut self, len: usize, gate: Range<usize>, rate: i16) {
        self.travel(len, gate, rate, 32 * rate);
    }

    /// The position moves between 0 and `top`.
    #[inline(always)]
    fn travel(&mut self, len: usize, gate: Range<usize>, rate: i16, top: i16) {
        if gate.is_empty() && self.position == 0 {
            self.open = 0..0;
            return self.level.hold(len, 0);
        }
        self.level.begin(len);
        self.open.start = if self.position == 0 { gate.start } else { 0 };
        for (edges, high) in [(0..gate.start, false), (gate.clone(), true), (gate.end..len, false)] {
            let (rest, levels) = (if high { top } else { 0 }, self.level.after_mut());
            let (mut edge, mut position) = (edges.start, self.position);
            if position == top - rest && edges.len() >= RAMP && RAMP as i16 * rate >= top {
                levels[edge..][..RAMP].copy_from_slice(self.ramps.get(high, rate, top));
                (edge, position) = (edge + RAMP, rest);
            }
            while edge < edges.end && position != rest {
                levels[edge] = level_below(top, position);
                position = if high { (position + rate).min(top) } else { (position - rate).max(0) };
                edge += 1;
            }
            (self.position, self.open.end) = (position, edge);
            let resting = level_below(top, rest);
            self.level.set(edge..edges.end, |_| resting);
        }
    }
}

/// The rates of edges of 140, 235 and 300 ns, for a chip that knows its clock only by the length of a line.
#[derive(Clone, Copy, Debug)]
pub struct Rates {
    pub fast: i16,
    pub medium: i16,
    pub slow: i16,
}

impl Rates {
    pub fn for_line(clocks: i32) -> Self {
        // 302 / (the edge's time × the line rate)
        let middle = clocks / 128 * 128 + 64;
        let [fast, medium, slow] = [137_100, 82_250, 64_200].map(|k| ((k + middle / 2) / middle).clamp(16, 255) as i16);
        Self { fast, medium, slow }
    }
}

/// The shapers of a TV line's three gates.
#[derive(Clone, Debug, Default)]
pub struct Envelopes {
    pub sync: EdgeShaper,
    pub picture: EdgeShaper,
    pub burst: EdgeShaper,
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_span_gives_what_a_clock_at_a_time_gives_and_is_0_where_it_is_not_open() {
        let [mut whole, mut single] = <[EdgeShaper; 2]>::default();
        for span in 0..3000 {
            let (len, rate) = (1 + span * 97 % 300, [9, 16, 37, 255][span / 5 % 4]);
            let top = if span / 20 % 2 == 0 || rate < 16 { TOP } else { 32 * rate };
            let (start, end) = (span * 31 % len * (span % 3).min(1), (span * 53 % (2 * len)).min(len));
            whole.travel(len, start..end.max(start), rate, top);
            for (edge, &level) in whole.level.after()[..len].iter().enumerate() {
                single.travel(1, 0..usize::from((start..end).contains(&edge)), rate, top);
                assert_eq!(level, single.level.last());
                assert!(level == 0 || whole.open.contains(&edge));
            }
        }
    }

    #[test]
    fn table_follows_its_recipe() {
        for (i, &level) in EDGE.iter().enumerate() {
            assert_eq!(f64::from(level), (128.0 * (std::f64::consts::PI * i as f64 / 254.0).sin().powi(2)).round());
        }
    }
}
