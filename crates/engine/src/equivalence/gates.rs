//! Logic as AND gates and inversions. Gates with the same inputs are one gate, so equal logic gives the same literal.

use std::collections::{HashMap, HashSet};
use std::fmt::{self, Write as _};
use std::ops::Not;

/// A gate or a variable, or its inverse.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Literal(u32);

pub(super) const LOW: Literal = Literal(0);
pub(super) const HIGH: Literal = Literal(1);

impl Not for Literal {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

impl From<bool> for Literal {
    fn from(level: bool) -> Self {
        Self(level.into())
    }
}

impl Literal {
    fn node(self) -> usize {
        self.0 as usize / 2
    }

    /// The digit at which its node makes it true.
    fn digit(self) -> u32 {
        !self.0 & 1
    }

    fn name(self) -> impl fmt::Display {
        fmt::from_fn(move |to| write!(to, "n{}", self.node()))
    }
}

pub(super) struct Gates {
    /// The inputs of each gate. A variable has none, nor has the constant, which comes first.
    nodes: Vec<Option<[Literal; 2]>>,
    known: HashMap<[Literal; 2], Literal>,
}

impl Gates {
    pub fn new() -> Self {
        Self { nodes: vec![None], known: HashMap::new() }
    }

    pub fn variable(&mut self) -> Literal {
        self.nodes.push(None);
        Literal(2 * (self.nodes.len() as u32 - 1))
    }

    pub fn and(&mut self, a: Literal, b: Literal) -> Literal {
        match [a.min(b), a.max(b)] {
            [LOW, _] => LOW,
            [HIGH, other] => other,
            _ if a == b => a,
            _ if a == !b => LOW,
            pair => *self.known.entry(pair).or_insert_with(|| {
                self.nodes.push(Some(pair));
                Literal(2 * (self.nodes.len() as u32 - 1))
            }),
        }
    }

    pub fn or(&mut self, a: Literal, b: Literal) -> Literal {
        !self.and(!a, !b)
    }

    pub fn choose(&mut self, select: Literal, high: Literal, low: Literal) -> Literal {
        if high == low {
            return high;
        }
        let (high, low) = (self.and(select, high), self.and(!select, low));
        self.or(high, low)
    }

    pub fn xor(&mut self, a: Literal, b: Literal) -> Literal {
        self.choose(a.min(b), !a.max(b), a.max(b))
    }

    pub fn any(&mut self, bits: impl IntoIterator<Item = Literal>) -> Literal {
        bits.into_iter().fold(LOW, |any, bit| self.or(any, bit))
    }

    /// `root` with these variables at 0.
    pub fn with_low(&mut self, root: Literal, variables: &[Literal]) -> Literal {
        let mut nodes = self.behind([root], &mut HashSet::new());
        nodes.sort_unstable();
        let mut changed: HashMap<_, _> = variables.iter().map(|variable| (variable.node(), LOW)).collect();
        let now = |changed: &HashMap<usize, Literal>, old: Literal| {
            changed.get(&old.node()).map_or(old, |new| Literal(new.0 ^ old.0 & 1))
        };
        for node in nodes {
            if let Some([a, b]) =
                self.nodes[node].filter(|inputs| inputs.iter().any(|it| changed.contains_key(&it.node())))
            {
                let gate = self.and(now(&changed, a), now(&changed, b));
                changed.insert(node, gate);
            }
        }
        now(&changed, root)
    }

    /// The nodes behind `roots` that are not yet `seen`, which they then are.
    fn behind(&self, roots: impl IntoIterator<Item = Literal>, seen: &mut HashSet<usize>) -> Vec<usize> {
        let (mut pending, mut found) = (Vec::from_iter(roots), Vec::new());
        while let Some(node) = pending.pop().map(Literal::node) {
            if node > 0 && seen.insert(node) {
                pending.extend(self.nodes[node].into_iter().flatten());
                found.push(node);
            }
        }
        found
    }

    /// The variables among those.
    pub fn variables(&self, roots: impl IntoIterator<Item = Literal>, seen: &mut HashSet<usize>) -> Vec<Literal> {
        let nodes = self.behind(roots, seen).into_iter().filter(|node| self.nodes[*node].is_none());
        nodes.map(|node| Literal(2 * node as u32)).collect()
    }

    /// A circuit in BLIF. Each of the `latches` is a variable that starts at 0, with its next value. Other variables are inputs.
    pub fn blif(&self, outputs: &[Literal], latches: &[(Literal, Literal)]) -> String {
        let ends = || outputs.iter().copied().chain(latches.iter().map(|(_, next)| *next));
        let mut seen = latches.iter().map(|(variable, _)| variable.node()).collect();
        let (mut inputs, mut logic) = (String::new(), String::new());
        for node in self.behind(ends(), &mut seen) {
            let _ = match self.nodes[node] {
                Some([a, b]) => {
                    writeln!(logic, ".names {} {} n{node}\n{}{} 1", a.name(), b.name(), a.digit(), b.digit())
                }
                None => write!(inputs, " n{node}"),
            };
        }
        for (index, end) in ends().enumerate() {
            let _ = writeln!(logic, ".names {} end{index}\n{} 1", end.name(), end.digit());
        }
        for (index, (variable, _)) in (outputs.len()..).zip(latches) {
            let _ = writeln!(logic, ".latch end{index} {} 0", variable.name());
        }
        let outputs: String = (0..outputs.len()).map(|index| format!(" end{index}")).collect();
        format!(".model miter\n.inputs spare{inputs}\n.outputs{outputs}\n.names n0\n{logic}.end\n")
    }
}
