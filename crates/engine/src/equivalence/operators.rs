//! The gates of each of Yosys's cells of logic, as its `simlib.v` defines them. Words have their lowest bit first.

use super::gates::{Gates, HIGH, LOW, Literal};
use crate::yosys_json::Cell;

type Word = Vec<Literal>;

/// The cell's output `Y` from its inputs `A`, `B` and `S`. None for a kind that is not known here.
pub(super) fn output(gates: &mut Gates, cell: &Cell, [a, b, s]: [Word; 3]) -> Option<Word> {
    let width = cell.bits("Y").len();
    let (a_signed, b_signed) = (cell.flag("A_SIGNED"), cell.flag("B_SIGNED"));
    let both = |width| [&a, &b].map(|word| extended(word, width, a_signed && b_signed));
    let [wide_a, wide_b] = both(width);
    // With one bit more, a difference has the sign of the comparison.
    let [long_a, long_b] = both(a.len().max(b.len()) + 1);
    let bitwise = |gates: &mut Gates, gate: fn(&mut Gates, Literal, Literal) -> Literal, a: &Word, b: &Word| {
        Word::from_iter(a.iter().zip(b).map(|(a, b)| gate(gates, *a, *b)))
    };
    let differ = |gates: &mut Gates| {
        let bits = bitwise(gates, Gates::xor, &long_a, &long_b);
        gates.any(bits)
    };
    let less = |gates: &mut Gates, a: &Word, b: &Word| sum(gates, a, &inverse(b), HIGH)[a.len() - 1];
    let parity = |gates: &mut Gates| a.iter().fold(LOW, |parity, bit| gates.xor(parity, *bit));
    let (alone, shifted) = (extended(&a, width, a_signed), extended(&a, width.max(a.len()), a_signed));
    let word = match cell.kind.as_str() {
        "$pos" => alone,
        "$not" => inverse(&alone),
        "$neg" => sum(gates, &vec![LOW; width], &inverse(&alone), HIGH),
        "$and" => bitwise(gates, Gates::and, &wide_a, &wide_b),
        "$or" => bitwise(gates, Gates::or, &wide_a, &wide_b),
        "$xor" => bitwise(gates, Gates::xor, &wide_a, &wide_b),
        "$xnor" => inverse(&bitwise(gates, Gates::xor, &wide_a, &wide_b)),
        "$add" => sum(gates, &wide_a, &wide_b, LOW),
        "$sub" => sum(gates, &wide_a, &inverse(&wide_b), HIGH),
        "$mul" => product(gates, &wide_a, &wide_b),
        "$reduce_and" => vec![!gates.any(inverse(&a))],
        "$reduce_or" | "$reduce_bool" => vec![gates.any(a)],
        "$reduce_xor" => vec![parity(gates)],
        "$reduce_xnor" => vec![!parity(gates)],
        "$logic_not" => vec![!gates.any(a)],
        "$logic_or" => vec![gates.any([a, b].concat())],
        "$logic_and" => {
            let (a, b) = (gates.any(a), gates.any(b));
            vec![gates.and(a, b)]
        }
        "$eq" | "$eqx" => vec![!differ(gates)],
        "$ne" | "$nex" => vec![differ(gates)],
        "$lt" => vec![less(gates, &long_a, &long_b)],
        "$ge" => vec![!less(gates, &long_a, &long_b)],
        "$gt" => vec![less(gates, &long_b, &long_a)],
        "$le" => vec![!less(gates, &long_b, &long_a)],
        "$shl" | "$sshl" => shift_left(gates, &alone, &b, LOW),
        "$sshr" if a_signed => shift_right(gates, &shifted, &b, *shifted.last()?),
        "$shr" | "$sshr" => shift_right(gates, &shifted, &b, LOW),
        "$shift" => shift(gates, &shifted, &b, b_signed, width),
        // What lies beyond the ends of the word is unknown.
        "$shiftx" => {
            let [bits, inside] = [a.clone(), vec![HIGH; a.len()]].map(|word| shift(gates, &word, &b, b_signed, width));
            Word::from_iter(bits.into_iter().zip(inside).map(|(bit, inside)| or_unknown(gates, inside, bit)))
        }
        "$mux" => Word::from_iter(a.iter().zip(&b).map(|(low, high)| gates.choose(s[0], *high, *low))),
        "$pmux" => one_of(gates, a, &b, &s),
        _ => return None,
    };
    Some(extended(&word, width, false))
}

/// The output of any other kind, such as a division. It may have any value. It is still made to depend on the `inputs`,
/// so that the registers behind those are compared.
pub(super) fn opaque(gates: &mut Gates, cell: &Cell, inputs: impl Iterator<Item = Literal>) -> Word {
    let unknown = gates.variable();
    let mixed = inputs.fold(unknown, |mixed, bit| gates.xor(mixed, bit));
    let bit = |_| {
        let unknown = gates.variable();
        gates.xor(unknown, mixed)
    };
    cell.bits("Y").iter().map(bit).collect()
}

fn extended(word: &[Literal], width: usize, signed: bool) -> Word {
    let fill = word.last().copied().filter(|_| signed).unwrap_or(LOW);
    word.iter().copied().chain(std::iter::repeat(fill)).take(width).collect()
}

fn inverse(word: &[Literal]) -> Word {
    word.iter().map(|bit| !*bit).collect()
}

fn or_unknown(gates: &mut Gates, is_known: Literal, bit: Literal) -> Literal {
    let unknown = gates.variable();
    gates.choose(is_known, bit, unknown)
}

fn sum(gates: &mut Gates, a: &[Literal], b: &[Literal], mut carry: Literal) -> Word {
    let add = |(a, b): (&Literal, &Literal)| {
        let half = gates.xor(*a, *b);
        let bit = gates.xor(half, carry);
        carry = gates.choose(half, carry, *a);
        bit
    };
    a.iter().zip(b).map(add).collect()
}

fn product(gates: &mut Gates, a: &[Literal], b: &[Literal]) -> Word {
    let mut total = vec![LOW; a.len()];
    for (place, factor) in b.iter().enumerate() {
        let row = Word::from_iter(a[..a.len() - place].iter().map(|bit| gates.and(*bit, *factor)));
        let upper = sum(gates, &total[place..], &row, LOW);
        total[place..].copy_from_slice(&upper);
    }
    total
}

fn shift_right(gates: &mut Gates, word: &[Literal], by: &[Literal], fill: Literal) -> Word {
    by.iter().enumerate().fold(word.to_vec(), |word, (power, moves)| {
        let from = |place: usize| word.get(place + (1 << power.min(32))).copied().unwrap_or(fill);
        (0..word.len()).map(|place| gates.choose(*moves, from(place), word[place])).collect()
    })
}

fn shift_left(gates: &mut Gates, word: &[Literal], by: &[Literal], fill: Literal) -> Word {
    let mirrored = Word::from_iter(word.iter().rev().copied());
    shift_right(gates, &mirrored, by, fill).into_iter().rev().collect()
}

/// To the right, or by a negative number to the left.
fn shift(gates: &mut Gates, word: &[Literal], by: &[Literal], signed: bool, width: usize) -> Word {
    let is_negative = by.last().copied().filter(|_| signed).unwrap_or(LOW);
    let opposite = sum(gates, &vec![LOW; by.len()], &inverse(by), HIGH);
    let left = shift_left(gates, &extended(word, width, false), &opposite, LOW);
    let right = extended(&shift_right(gates, word, by, LOW), width, false);
    left.into_iter().zip(right).map(|(left, right)| gates.choose(is_negative, left, right)).collect()
}

/// The one of the `choices` that is selected, or else `word`. It is unknown if several are.
fn one_of(gates: &mut Gates, mut word: Word, choices: &[Literal], selects: &[Literal]) -> Word {
    let (mut any, mut several) = (LOW, LOW);
    for (select, choice) in selects.iter().zip(choices.chunks(word.len().max(1))) {
        word = word.iter().zip(choice).map(|(low, high)| gates.choose(*select, *high, *low)).collect();
        let second = gates.and(any, *select);
        (any, several) = (gates.or(any, *select), gates.or(several, second));
    }
    word.into_iter().map(|bit| or_unknown(gates, !several, bit)).collect()
}
