//! The table of measured figures.

use maud::{Markup, html};
use tvcosim_base::text::printable;

use crate::receiver::measure::{Figure, Measurement};

pub(super) fn section(measurement: &Measurement) -> Markup {
    let mut reasons: Vec<_> = measurement.skipped.iter().map(|skipped| skipped.reason).collect();
    reasons.sort_unstable();
    reasons.dedup();
    html! {
        section #figures {
            h2 { "Figures" }
            p { (measurement.standard) " over " (measurement.fields) " fields; " (measurement.summary()) }
            @for note in &measurement.notes { p { "Note: " (note) } }
            @if let Some(caveat) = measurement.caveat() { p { "Unverified: " (caveat) "." } }
            @if !measurement.passed() { (table(measurement.failures())) }
            @if !measurement.remarks.is_empty() {
                h3 { "Remarks: a television accepts these, but the broadcast profile does not" }
                ul { @for figure in &measurement.remarks { li { (figure) } } }
            }
            @for (index, output) in measurement.outputs.iter().enumerate() {
                details open[index == 0] {
                    summary { "All figures of " (output) }
                    (table(measurement.figures.iter().filter(|figure| figure.output == *output)))
                }
            }
            @for reason in reasons {
                h3 { "Skipped, as " (reason) }
                p.names {
                    @for skipped in measurement.skipped.iter().filter(|skipped| skipped.reason == reason) { (skipped.name) " " }
                }
            }
            @for idle in &measurement.idle_waivers {
                p { "The waiver for " code { (printable(&idle.figure)) } " is idle: " (idle.reason) }
            }
        }
    }
}

fn table<'a>(figures: impl Iterator<Item = &'a Figure>) -> Markup {
    html! {
        div.table {
            table {
                thead { tr { th { "Figure" } th.value { "Value" } th { "Unit" } th { "Limit" } th { "Margin" } th { "Result" } th { "Note" } } }
                tbody {
                    @for figure in figures {
                        tr.(match figure.status() { "FAIL" => "fail", "ok" => "pass", "waived" | "unverified" => "waived", _ => "free" }) {
                            td.names { (figure.name) }
                            td.value { (figure.value_text()) }
                            td { (figure.unit) }
                            td { (figure.limit_text()) }
                            td { (gauge(figure)) }
                            td.status { (figure.status()) }
                            td.note { (figure.remark()) }
                        }
                    }
                }
            }
        }
    }
}

/// Where the value lies between two limits.
fn gauge(figure: &Figure) -> Markup {
    let limits = figure.limit.min.zip(figure.limit.max).filter(|(min, max)| min < max);
    html! {
        @if let Some((min, max)) = limits {
            @let percent = (15.0 + 70.0 * (figure.value - min) / (max - min)).clamp(0.0, 100.0);
            span.gauge { i style=(format!("left:{percent:.0}%")) {} }
        }
    }
}
