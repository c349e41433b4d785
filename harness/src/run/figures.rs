//! What `run` prints of a measurement.

use tvcosim_signal::receiver::measure::Measurement;

/// How many figures there are of each status.
pub(super) fn counts(measurement: &Measurement) -> String {
    let summary = measurement.summary();
    summary.strip_prefix("pass: ").or(summary.strip_prefix("FAIL: ")).unwrap_or(&summary).to_owned()
}

/// The table of `measure`, without the verdict that ends it.
pub(super) fn table(measurement: &Measurement) -> String {
    let text = measurement.to_string();
    text.strip_suffix(&format!("{}\n", measurement.summary())).unwrap_or(&text).to_owned()
}

/// The same with only the figures that fail, are waived or are unverified. It is empty if nothing is unusual.
pub(super) fn unusual(measurement: &Measurement) -> String {
    let mut part = Measurement { skipped: Vec::new(), remarks: Vec::new(), ..measurement.clone() };
    part.figures.retain(|figure| !figure.pass || !figure.limit.allows(figure.value));
    part.outputs.retain(|output| part.figures.iter().any(|figure| figure.output == *output));
    let is_as_declared = part.detected == part.standard && !part.inverted;
    let is_usual = is_as_declared && part.figures.is_empty() && part.idle_waivers.is_empty() && part.notes.is_empty();
    if is_usual { String::new() } else { table(&part) }
}
