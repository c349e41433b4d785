//! `tvcosim vectors check --dump`.

use std::path::{Path, PathBuf};

use indicatif::HumanCount;
use serde_json::{Value, json};
use tvcosim_base::error::Result;
use tvcosim_base::text;
use tvcosim_engine::vectors::{Comparison, Findings, Mismatch, Source, Start};
use tvcosim_inputs::dump::Pick;
use tvcosim_inputs::revision;
use tvcosim_inputs::rules::{CompareRules, MAX_CLOCKS};
use tvcosim_inputs::target::{Pin, Target};

use super::{Answer, shown};

#[derive(clap::Args)]
#[command(next_help_heading = "Comparing a dump")]
pub(super) struct Options {
    /// Compare this dump of a design's outputs with the vectors: hex words, or .vcd, .fst or .csv
    #[arg(long, value_name = "FILE")]
    pub dump: Option<PathBuf>,
    /// By how many clocks pins are late: N for the DACs, PIN=N, or auto to find out; may repeat
    #[arg(long, value_name = "[PIN=]N|auto", allow_negative_numbers = true, requires = "dump")]
    latency: Vec<String>,
    /// An output pin to leave out; may repeat
    #[arg(long, value_name = "PIN", requires = "dump")]
    mask: Vec<String>,
    /// Compare only SDA for this many clocks after each register write
    #[arg(long, value_name = "CLOCKS", value_parser = clap::value_parser!(u32).range(..=i64::from(MAX_CLOCKS)), requires = "dump")]
    mask_after_write: Option<u32>,
    /// The dump's scope that has the pins (default: that of the clock)
    #[arg(long, requires = "dump")]
    scope: Option<String>,
    /// The dump's signal for an output, a clock or the reset; may repeat
    #[arg(long, value_name = "PIN=SIGNAL", requires = "dump")]
    pin: Vec<String>,
    /// The pins on each line of a hex file, for each DAC clock (default: a whole output word, for each step)
    #[arg(long, value_name = "PIN,...", value_delimiter = ',', requires = "dump")]
    columns: Vec<String>,
    /// The cycle whose outputs the dump begins with, or auto to search for it
    #[arg(long, value_name = "CYCLE|auto", value_parser = start, requires = "dump")]
    start: Option<Start>,
    /// Allow a dump that ends before the vectors do
    #[arg(long, requires = "dump")]
    partial: bool,
}

fn start(text: &str) -> std::result::Result<Start, &'static str> {
    if text::same_name(text, "auto") {
        Ok(Start::Search)
    } else {
        text::integer(text).map(Start::Cycle).ok_or("expected a cycle or `auto`")
    }
}

pub(super) fn execute(folder: &Path, dump: &Path, options: &Options) -> Result<Answer> {
    let picks = options.pin.iter().map(|pair| Pick::parse(pair, "--pin")).collect::<Result<_>>()?;
    let source =
        Source { path: dump.to_owned(), scope: options.scope.clone(), picks, columns: options.columns.clone() };
    let mut comparison = Comparison::new(folder, &source)?;
    (comparison.start, comparison.partial) = (options.start, options.partial);
    let (target, Options { latency, mask, mask_after_write, .. }) = (&comparison.target, options);
    let mut rules = CompareRules::default().with_options(target, latency, mask, *mask_after_write)?;
    let (mut findings, mut shift) = (comparison.compare(&rules)?, None);
    match comparison.find_latencies(&findings)? {
        Some(found) if rules.find_latency && found.0.after_write == rules.after_write => (rules, findings) = found,
        Some((found, _)) => shift = Some(as_options(target, &found)),
        None => {}
    }
    Ok(answer(&comparison, &rules, &findings, shift))
}

fn as_options(target: &Target, rules: &CompareRules) -> String {
    let latency =
        Some(rules.latency_text(target)).filter(|text| !text.is_empty()).map(|text| format!("--latency {text}"));
    let mask = (rules.after_write > 0).then(|| format!("--mask-after-write {}", rules.after_write));
    let options: Vec<_> = latency.into_iter().chain(mask).collect();
    if options.is_empty() { "no latency".to_owned() } else { options.join(" ") }
}

fn answer(comparison: &Comparison, rules: &CompareRules, findings: &Findings, shift: Option<String>) -> Answer {
    let (target, dump) = (&comparison.target, shown(&comparison.source.path));
    let has = |pin: &Pin| findings.pins.iter().any(|known| known.name == pin.name);
    let [pins, left_out] = [true, false].map(|wanted| {
        target.outputs.iter().filter(|pin| has(pin) == wanted).map(|pin| pin.name.as_str()).collect::<Vec<_>>()
    });
    let passed = findings.mismatch.is_none() && findings.compared > 0 && findings.gap.is_none();
    let latencies = rules.pin_latencies(target).into_iter().map(|(pin, clocks, _)| (pin.to_owned(), json!(clocks)));
    let mut json = json!({
        "verdict": if passed { "pass" } else { "fail" },
        "chip": target.name,
        "revision": target.chip().map(|_| comparison.revision),
        "steps": comparison.steps,
        "compared": findings.compared,
        "compared_by_pin": target.outputs.iter().map(|pin| (&pin.name, findings.evidence.steps(pin))).collect::<Value>(),
        "first_step": findings.span.map(|(first, _)| first),
        "last_step": findings.span.map(|(_, last)| last),
        "pins": pins,
        "left_out": left_out,
        "latency": latencies.collect::<serde_json::Map<_, _>>(),
    });
    let mut lines = Vec::from_iter(
        shift.iter().map(|options| ("shift", format!("a pure shift: the whole dump agrees with {options}"))),
    );
    let headline = match &findings.mismatch {
        Some(mismatch) => {
            json["mismatch"] = describe(target, mismatch, &mut lines);
            json["shift"] = json!(shift);
            let update = "If the design is for this revision, generate the vectors again";
            let differs = |chip| revision::difference(chip, "the vectors are", comparison.revision, update);
            lines.extend(target.chip().and_then(differs).map(|text| ("revision", text)));
            let pin = json["mismatch"]["pin"].as_str().unwrap_or_default();
            format!("error: {}: {dump} and the vectors disagree on {pin} at cycle {}", target.name, mismatch.step)
        }
        None if passed => format!("pass: {}: {dump} agrees with the vectors", target.name),
        None => {
            let nothing = format!("nothing in {dump} was compared");
            let cause = findings.gap.clone().filter(|_| findings.compared > 0).unwrap_or(nothing);
            json["failure"] = json!({"kind": "nothing", "message": cause});
            format!("error: {}: {cause}", target.name)
        }
    };
    if let Some((first, last)) = findings.span {
        let [count, steps] = [findings.compared, comparison.steps].map(HumanCount);
        lines.push(("compared", format!("{count} samples, at cycles {first} to {last} of {steps}")));
    }
    lines.extend(
        findings
            .alignment
            .fitting
            .map(|rows| ("start", format!("found by search: the first {} samples fit there", HumanCount(rows as u64)))),
    );
    lines.push(("pins", if left_out.is_empty() { "all".to_owned() } else { pins.join(", ") }));
    lines.extend((!left_out.is_empty()).then(|| ("left out", left_out.join(", "))));
    lines.extend((!rules.latencies.is_empty()).then(|| ("latency", rules.latency_text(target))));
    let text = lines.iter().fold(headline + "\n", |text, (label, line)| format!("{text}  {label:8} {line}\n"));
    Answer { passed, text, json }
}

/// Adds the lines about a mismatch, and returns its JSON.
fn describe(target: &Target, mismatch: &Mismatch, lines: &mut Vec<(&'static str, String)>) -> Value {
    let mut wrong = target.outputs.iter().filter(|pin| pin.mask() & mismatch.wrong != 0);
    let pin = wrong.next().unwrap_or(&target.outputs[0]);
    let model = pin.get(mismatch.model);
    let dump = (pin.get(mismatch.dump.unknown) == 0).then(|| pin.get(mismatch.dump.high));
    let place = mismatch.place.to_string().trim_end_matches(": ").to_owned();
    let level = |value: u64| format!("{value} ({value:#x})");
    lines.push(("at", mismatch.time.map_or(place.clone(), |time| format!("{place}, just before time {time}"))));
    let label = if target.has_model() { "model" } else { "vectors" };
    lines.extend([(label, level(model)), ("dump", dump.map_or("X or Z".to_owned(), level))]);
    let others: Vec<_> = wrong.map(|pin| pin.name.as_str()).collect();
    lines.extend((!others.is_empty()).then(|| ("also", others.join(", "))));
    json!({"step": mismatch.step, "pin": pin.name, "model": model, "dump": dump, "place": place, "time": mismatch.time})
}
