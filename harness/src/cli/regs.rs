//! `tvcosim regs`: a register script explained.

use std::path::{Path, PathBuf};

use serde_json::{Value, json};
use tvcosim_base::error::{Place, Result};
use tvcosim_base::text::printable;
use tvcosim_inputs::scenario::{Scenario, ScenarioOverrides};
use tvcosim_model::internal::{Access, Role};

use super::columns::columns;
use super::{Answer, waived_scenario};
use crate::regs::{self, Byte, Explanation, Predicted, Setting, pieces, real};

const EXAMPLES: &str = "\
Examples:
  tvcosim regs --chip bt868 driver.i2c
  tvcosim regs --chip bt868 driver.i2c --modeline \"29.5 640 675 678 944 480 530 535 625\" --waivers known.toml
  tvcosim regs --chip vp5313 --mode pal --set PEDEN=1";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// A register script or a bus capture, as `run --i2c` takes; or a scenario (.toml)
    #[arg(required_unless_present = "mode")]
    file: Option<PathBuf>,
    /// The chip; `tvcosim list` names them
    #[arg(long)]
    chip: Option<String>,
    /// A named mode, whose writes come before the script
    #[arg(long)]
    mode: Option<String>,
    /// The chip's address in a bus capture that holds other devices' traffic too
    #[arg(long, value_name = "ADDR")]
    address: Option<String>,
    /// Keep a bus capture's idle gaps, which are otherwise shortened
    #[arg(long)]
    bus_timing: bool,
    /// Do not check a bus capture's acknowledges and reads, and take the whole bytes of a broken transfer
    #[arg(long)]
    bus_unchecked: bool,
    /// The bus in a dump, if it cannot be found
    #[arg(long, value_name = "SCL,SDA")]
    bus_signals: Option<String>,
    /// The source's timing, where the registers don't give it: "MHZ HD HSS HSE HT VD VSS VSE VT"
    #[arg(long)]
    modeline: Option<String>,
    /// Set a register field by its datasheet name, last of all; may repeat
    #[arg(long, value_name = "FIELD=VALUE")]
    set: Vec<String>,
    /// Write a scenario for `run` that measures, with a waiver for each figure that the script puts outside its limit
    #[arg(long, value_name = "FILE.toml")]
    waivers: Option<PathBuf>,
    /// Exit with 1 if there is any warning
    #[arg(long)]
    strict: bool,
}

fn is_toml(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml"))
}

pub(super) fn execute(args: Args) -> Result<Answer> {
    let Args { file, chip, mode, address, bus_timing, bus_unchecked, bus_signals, modeline, set, waivers, strict } =
        args;
    if let Some(path) = waivers.iter().find(|path| !is_toml(path)) {
        return Err(Place::file(path).error("the name of a scenario must end in .toml"));
    }
    let (scenario, i2c) = if file.as_deref().is_some_and(is_toml) { (file, None) } else { (None, file) };
    if chip.is_none() && scenario.is_none() {
        return Err(Place::Nowhere.error("say which chip this is for, with --chip; `tvcosim list` names them"));
    }
    let options = ScenarioOverrides {
        scenario,
        i2c,
        chip,
        mode,
        address,
        bus_timing,
        bus_unchecked,
        bus_signals,
        modeline,
        set,
        ..ScenarioOverrides::default()
    };
    let explanation = regs::explain(&Scenario::load(&options)?)?;
    if let Some(path) = &waivers {
        waived_scenario::write(path, &options, &explanation)?;
    }
    let passed = explanation.answers_agree && (!strict || explanation.warnings.is_empty());
    let mut json = json(&explanation);
    json["verdict"] = if passed { "pass" } else { "fail" }.into();
    Ok(Answer { passed, text: text(&explanation), json })
}

fn line(place: &Place) -> Option<usize> {
    if let Place::Line(_, line) = place { Some(*line) } else { None }
}

/// Where a write came from, in a word.
fn origin(place: &Place) -> String {
    match place {
        Place::Line(_, line) => line.to_string(),
        Place::Option(option) => (*option).to_owned(),
        _ => "-".to_owned(),
    }
}

fn dac_names(explanation: &Explanation) -> impl Iterator<Item = (&'static str, &'static str)> {
    let pins = explanation.chip.outputs.iter().filter(|pin| pin.role == Role::Dac);
    pins.zip(&explanation.output.dacs).map(|(pin, dac)| (pin.name, dac.signal.name()))
}

/// What the registers give, as rows of a label and a text.
pub(super) fn summary(explanation: &Explanation) -> Vec<Vec<String>> {
    let Explanation { output, clocks, facts, .. } = explanation;
    let standard = format!("{}, {}", output.standard.name(), output.scan.name());
    let clocks = clocks.iter().map(|(name, rate)| vec![(*name).to_owned(), format!("{:.6} MHz", real(*rate) / 1e6)]);
    let dacs: Vec<_> = dac_names(explanation).map(|(name, signal)| format!("{name}: {signal}")).collect();
    let facts = facts.iter().map(|fact| vec![fact.name.replace('_', " "), fact.text.clone()]);
    [vec!["standard".to_owned(), standard], vec!["outputs".to_owned(), dacs.join(", ")]]
        .into_iter()
        .chain(clocks)
        .chain(facts)
        .collect()
}

pub(super) fn warning_lines(explanation: &Explanation) -> Vec<String> {
    let line = |warning: &regs::Warning| format!("warning: {}{} [{}]", warning.place, warning.text, warning.code);
    explanation.warnings.iter().map(|warning| printable(&line(warning))).collect()
}

pub(super) fn warnings_json(explanation: &Explanation) -> Value {
    Value::from_iter(explanation.warnings.iter().map(|regs::Warning { code, text, fields, figures, place }| {
        json!({"code": code, "text": text, "fields": fields, "figures": figures, "line": line(place)})
    }))
}

fn text(explanation: &Explanation) -> String {
    let Explanation { chip, bytes, fields, figures, warnings, .. } = explanation;
    let bytes = bytes.iter().map(|&Byte { ref place, read, register, name, value }| {
        let pieces = register.iter().flat_map(|&register| pieces(chip, register, value)).map(|piece| piece.to_string());
        vec![
            origin(place),
            if read { "r" } else { "w" }.to_owned(),
            register.map_or("-".to_owned(), |register| format!("{register:#04x}")),
            name.unwrap_or(if register.is_some() { "(reserved)" } else { "" }).to_owned(),
            format!("{value:#04x}"),
            pieces.collect::<Vec<_>>().join(" "),
        ]
    });
    let changed = fields.iter().filter(|each| each.written.is_some() || each.value != each.field.reset);
    let fields =
        changed.filter(|each| each.field.access != Access::ReadOnly).map(|Setting { field, value, written }| {
            let value = if field.width() > 16 { format!("{value:#x}") } else { value.to_string() };
            vec![field.name.to_owned(), value, written.as_ref().map_or("-".to_owned(), origin), field.about.to_owned()]
        });
    let shown = figures.iter().filter(|each| !each.figure.pass || !each.figure.name.contains("bar_"));
    let figures = shown.map(|Predicted { figure, unverified, .. }| {
        let value = format!("{} {}", figure.value_text(), figure.unit);
        let status = format!("{}{}", figure.status(), if *unverified { ", unverified" } else { "" });
        vec![figure.name.clone(), value, figure.limit_text(), status]
    });
    let sections = [
        ("Transfers: line, direction, register, value, fields", columns("  ", bytes)),
        ("Fields that were written or have changed: final value, last line", columns("  ", fields)),
        ("What that gives", columns("  ", summary(explanation).into_iter())),
        ("What `measure` should find: value, limit", columns("  ", figures)),
    ];
    let sections = sections.iter().filter(|(_, rows)| !rows.is_empty()).map(|(title, rows)| format!("{title}\n{rows}"));
    let count = match warnings.len() {
        0 => "no warnings".to_owned(),
        1 => "1 warning".to_owned(),
        count => format!("{count} warnings"),
    };
    let last = [format!("{}: {count}\n", chip.name)];
    sections.chain(warning_lines(explanation)).chain(last).collect::<Vec<_>>().join("\n")
}

fn json(explanation: &Explanation) -> Value {
    let Explanation { chip, bytes, fields, output, clocks, facts, figures, .. } = explanation;
    let bytes = bytes.iter().map(|&Byte { ref place, read, register, name, value }| {
        let pieces = register.iter().flat_map(|&register| pieces(chip, register, value)).map(|piece| {
            json!({"name": piece.field.name, "msb": piece.bits[0], "lsb": piece.bits[1], "value": piece.value})
        });
        let (line, direction, fields) = (line(place), if read { "read" } else { "write" }, Value::from_iter(pieces));
        json!({"line": line, "direction": direction, "register": register, "name": name, "value": value, "fields": fields})
    });
    let fields = fields.iter().map(|Setting { field, value, written }| {
        let (line, written) = (written.as_ref().and_then(line), written.is_some());
        json!({"name": field.name, "value": value, "reset": field.reset, "written": written, "line": line, "about": field.about})
    });
    let predicted = figures.iter().map(|Predicted { figure, tolerance, fields, unverified, .. }| {
        json!({
            "name": figure.name, "value": figure.value, "unit": figure.unit, "tolerance": tolerance,
            "min": figure.limit.min, "max": figure.limit.max, "pass": figure.pass, "fields": fields,
            "unverified": unverified,
        })
    });
    json!({
        "chip": chip.name,
        "standard": output.standard.name(),
        "scan": output.scan.name(),
        "clocks": Value::from_iter(clocks.iter().map(|(name, rate)| json!({"name": name, "hz": real(*rate)}))),
        "dacs": Value::from_iter(dac_names(explanation).map(|(name, signal)| json!({"name": name, "signal": signal}))),
        "facts": Value::from_iter(facts.iter().map(|fact| (fact.name, fact.text.as_str()))),
        "warnings": warnings_json(explanation),
        "waivers": Vec::from_iter(figures.iter().filter_map(Predicted::waiver)),
        "figures": Value::from_iter(predicted),
        "fields": Value::from_iter(fields),
        "transfers": Value::from_iter(bytes),
    })
}
