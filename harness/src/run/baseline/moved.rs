//! The figures that differ between a record and a run.

use std::fmt;

use serde::Serialize;
use tvcosim_base::text::printable;
use tvcosim_signal::receiver::measure::{Figure, Limit};

#[derive(Debug, Serialize)]
pub(super) struct MovedFigure {
    name: String,
    before: Option<f64>,
    after: Option<f64>,
    /// As this run measured it. A record has no units or limits.
    #[serde(skip)]
    measured: Option<Figure>,
}

impl MovedFigure {
    /// The move as a share of what the limit allows, if there is one; and then in units of the figure's last digit.
    fn distance(&self) -> [f64; 2] {
        let (Some(old), Some(new), Some(figure)) = (self.before, self.after, &self.measured) else { return [-1.0; 2] };
        let room = match figure.limit {
            Limit { min: Some(min), max: Some(max), .. } => Some((max - min) / 2.0),
            Limit { min, max, nominal } => min.or(max).map(|bound| (bound - nominal.unwrap_or_default()).abs()),
        };
        let moved = (new - old).abs();
        [room.map_or(0.0, |room| moved / room), moved * 10_f64.powi(figure.decimals as i32)]
    }
}

impl fmt::Display for MovedFigure {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let shown = |value: Option<f64>| match (value, &self.measured) {
            (None, _) => "not measured".to_owned(),
            (Some(value), None) => value.to_string(),
            (Some(value), Some(Figure { decimals, unit, .. })) => {
                format!("{value:.decimals$} {unit}").trim_end().into()
            }
        };
        write!(f, "{} was {} and is {}", printable(&self.name), shown(self.before), shown(self.after))
    }
}

/// Those that moved most against their limits come first, and those that only one side has come last.
pub(super) fn moved(old: &[(String, f64)], new: &[(String, f64)], measured: &[Figure]) -> Vec<MovedFigure> {
    let value = |figures: &[(String, f64)], name: &str| figures.iter().find(|it| it.0 == name).map(|it| it.1);
    let names = old.iter().chain(new.iter().filter(|(name, _)| value(old, name).is_none()));
    let figures = names.map(|(name, _)| MovedFigure {
        name: name.clone(),
        before: value(old, name),
        after: value(new, name),
        measured: measured.iter().find(|figure| figure.name == *name).cloned(),
    });
    let mut moved: Vec<_> = figures.filter(|figure| figure.before != figure.after).collect();
    moved.sort_by(|a, b| {
        let ([a_limit, a_digits], [b_limit, b_digits]) = (a.distance(), b.distance());
        b_limit.total_cmp(&a_limit).then(b_digits.total_cmp(&a_digits))
    });
    moved
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn figures_have_their_units_and_the_largest_move_against_a_limit_is_first() {
        let rows = [
            ("chroma_edge", 0.0, 1.0, "ns", 0, Limit::NONE),
            ("line_blanking", 10.7, 10.8, "us", 2, Limit::unbounded(10.7)),
            ("luma_chroma_delay", 0.0, -1.0, "ns", 0, Limit::around(0.0, 25.0)),
            ("sync_width", 4.7, 4.7, "us", 2, Limit::around(4.7, 0.1)),
            ("bar_yellow_luma", 489.4, 488.1, "mV", 1, Limit::around(490.0, 14.0)),
            ("differential_gain", 1.0, 2.0, "%", 2, Limit::at_most(5.0)),
            ("lines", 525.0, 526.0, "", 0, Limit::exactly(525.0)),
        ];
        let measured = rows.map(|(name, _, value, unit, decimals, limit)| {
            let (name, output) = (name.to_owned(), String::new());
            Figure { name, value, unit, limit, pass: true, output, note: None, waiver: None, decimals }
        });
        let old = [("flicker", 1.5)].into_iter().chain(rows.map(|row| (row.0, row.1)));
        let old = Vec::from_iter(old.map(|(name, value)| (name.to_owned(), value)));
        let said = moved(&old, &rows.map(|row| (row.0.to_owned(), row.2)), &measured);
        assert_eq!(
            Vec::from_iter(said.iter().map(MovedFigure::to_string)),
            [
                "lines was 525 and is 526",
                "differential_gain was 1.00 % and is 2.00 %",
                "bar_yellow_luma was 489.4 mV and is 488.1 mV",
                "luma_chroma_delay was 0 ns and is -1 ns",
                "line_blanking was 10.70 us and is 10.80 us",
                "chroma_edge was 0 ns and is 1 ns",
                "flicker was 1.5 and is not measured",
            ]
        );
    }
}
