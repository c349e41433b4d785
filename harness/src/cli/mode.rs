//! `tvcosim mode`: from a picture size, a standard and an overscan to a register script.

use std::path::PathBuf;

use serde_json::{Value, json};
use tvcosim_base::error::{Place, Result};
use tvcosim_base::guard::FileKind;
use tvcosim_base::output::OutputFile;
use tvcosim_base::text::{self, excerpt};
use tvcosim_inputs::command::{Action, Command, Transfer};
use tvcosim_inputs::lookup;
use tvcosim_inputs::scenario::{Scenario, ScenarioOverrides};
use tvcosim_model::internal::{Amount, CHIPS, Chip, Design, ModeRequest, Modeline, Scan, Standard};

use super::Answer;
use super::columns::columns;
use super::regs::{summary, warning_lines, warnings_json};
use crate::regs::{self, Explanation, pieces, real};

const EXAMPLES: &str = "\
Examples:
  tvcosim mode --chip bt868 --size 800x600 --standard pal --overscan 12 -o pal.i2c
  tvcosim mode --chip bt868 --size 640x480 --standard ntsc --overscan 13,15 --character 8 --list 10";

const LARGEST: i64 = 4096;
const OVERSCAN: std::ops::RangeInclusive<f64> = -25.0..=50.0;
/// Chosen: the percentage points by which the overscan may miss without a remark.
const NEAR: f64 = 2.0;
const STANDARDS: [Standard; 9] = {
    use Standard::*;
    [NtscM, NtscJ, Pal, PalM, PalN, PalNc, Pal60, P480, P576]
};

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The chip; `tvcosim list` names them
    #[arg(long)]
    chip: String,
    /// The source's picture in pixels
    #[arg(long, value_name = "WxH")]
    size: String,
    /// ntsc, ntsc-j, pal, pal-m, pal-n, pal-nc, pal-60, 480p or 576p
    #[arg(long)]
    standard: String,
    /// The percentage of the TV's picture to leave black, across and down (default: the chip's usual one)
    #[arg(long, value_name = "P|H,V", allow_hyphen_values = true)]
    overscan: Option<String>,
    /// The source's pixels in a line, blanking included
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=LARGEST))]
    htotal: Option<u32>,
    /// The source's lines in a frame, blanking included
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=LARGEST))]
    vtotal: Option<u32>,
    /// Make the source's line a multiple of this many pixels, as a VGA controller needs 8 or 9
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..=64))]
    character: u32,
    /// Send 262 or 312 lines, without interlace
    #[arg(long)]
    non_interlaced: bool,
    /// Also list this many of the nearest rasters
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=10_000))]
    list: Option<u32>,
    /// Write the script here, and print only its heading
    #[arg(short, long, value_name = "FILE.i2c")]
    output: Option<PathBuf>,
}

pub(super) fn execute(args: Args) -> Result<Answer> {
    let chip = lookup::chip(&args.chip, &Place::Option("--chip"))?;
    let Some(design) = chip.advice.design else {
        let others: Vec<_> = CHIPS.iter().filter(|chip| chip.advice.design.is_some()).map(|chip| chip.name).collect();
        let (name, others) = (chip.name, others.join(", "));
        let cause =
            format!("{name} has only the fixed rasters that `tvcosim list {name}` shows; `mode` is for {others}");
        return Err(Place::Option("--chip").error(cause));
    };
    let request = request(&args)?;
    let mut designs = design(&request).map_err(|cause| Place::Nowhere.error(format!("{}: {cause}", chip.name)))?;
    designs.truncate(request.most);
    let best = designs.first().ok_or_else(|| Place::Nowhere.error(format!("{}: no raster fits", chip.name)))?;
    let explanation = explain(chip, best, &request)?;
    let heading = heading(best, &explanation);
    let script = format!("{heading}format 1\n{}", writes(best, &explanation));
    if let Some(path) = &args.output {
        OutputFile::save(path, SCRIPT, &script)?;
    }

    let mut text = if args.output.is_some() { heading } else { script.clone() };
    if args.list.is_some() {
        let rows = designs.iter().map(|Design { overscan: [across, down], clock, modeline, .. }| {
            vec![format!("{across:.2}%"), format!("{down:.2}%"), format!("{:.6}", real(*clock) / 1e6), x11(modeline)]
        });
        let titles = ["across", "down", "TV clock", "mode line"].map(str::to_owned).to_vec();
        text += &format!("#\n{}", columns("# ", [titles].into_iter().chain(rows)));
    }
    let fields = explanation.fields.iter().filter(|each| each.written.is_some());
    let mut json = json!({
        "chip": chip.name, "standard": best.mode.standard.name(), "scan": best.mode.scan.name(),
        "width": best.mode.width, "height": best.mode.height,
    });
    raster_json(best).into_iter().for_each(|(key, value)| json[key] = value);
    json["needs_modeline"] = best.mode.wiring.modeline.is_some().into();
    json["fields"] = Value::from_iter(fields.map(|each| (each.field.name, each.value)));
    json["warnings"] = warnings_json(&explanation);
    json["script"] = script.into();
    json["nearest"] = Value::from_iter(designs.iter().map(|design| Value::from_iter(raster_json(design))));
    Ok(Answer { passed: true, text, json })
}

fn request(args: &Args) -> Result<ModeRequest> {
    let name = match text::fold(&args.standard).as_str() {
        "ntsc" => "ntsc-m",
        "pal-b" | "pal-d" | "pal-g" | "pal-h" | "pal-i" | "pal-bdghi" => "pal",
        "525p" => "480p",
        "625p" => "576p",
        _ => &args.standard,
    };
    let unknown = || Place::Option("--standard").unknown("standard", name, STANDARDS.map(Standard::name));
    let standard = STANDARDS.into_iter().find(|known| text::same_name(known.name(), name)).ok_or_else(unknown)?;
    let scan = match standard {
        Standard::P480 | Standard::P576 => Scan::Progressive,
        _ if args.non_interlaced => Scan::NonInterlaced,
        _ => Scan::Interlaced,
    };
    let side = |side: &str| side.trim().parse().ok().filter(|&side: &u32| (1..=LARGEST).contains(&side.into()));
    let sides: Vec<_> = args.size.split(['x', 'X', '×', '*']).map(side).collect();
    let [Some(width), Some(height)] = sides[..] else {
        let size = excerpt(&args.size);
        return Err(Place::Option("--size")
            .error(format!("expected a size such as 640x480, up to {LARGEST} a side, not `{size}`")));
    };
    for (flag, total, active) in [("--htotal", args.htotal, width), ("--vtotal", args.vtotal, height)] {
        if total.is_some_and(|total| total < active) {
            return Err(
                Place::Option(flag).error(format!("the total includes the picture's {active}, so it cannot be less"))
            );
        }
    }
    if args.htotal.is_some_and(|total| !total.is_multiple_of(args.character)) {
        return Err(Place::Option("--htotal").error(format!("it is no multiple of --character, {}", args.character)));
    }
    let (overscan, most) = (args.overscan.as_deref().map(overscan).transpose()?, args.list.unwrap_or(1) as usize);
    Ok(ModeRequest {
        standard,
        scan,
        width,
        height,
        overscan,
        totals: [args.htotal, args.vtotal],
        character: args.character,
        most,
    })
}

fn overscan(text: &str) -> Result<[Amount; 2]> {
    let number = |word: &str| word.trim().trim_end_matches('%').trim_end().parse::<f64>().ok();
    let numbers: Vec<_> = text.split(',').map(|word| number(word).filter(|number| OVERSCAN.contains(number))).collect();
    let (&[Some(across), Some(down)] | &[Some(across @ down)]) = &numbers[..] else {
        let (least, most, text) = (OVERSCAN.start(), OVERSCAN.end(), excerpt(text));
        let cause =
            format!("expected one or two percentages from {least} to {most}, such as 12.5 or 13,15, not `{text}`");
        return Err(Place::Option("--overscan").error(cause));
    };
    Ok([across, down].map(|percent| Amount { billionths: (percent * 1e9).round() as i128 }))
}

/// What `regs` says of the design's script, and whether it is far from the wish.
fn explain(chip: &'static Chip, design: &Design, request: &ModeRequest) -> Result<Explanation> {
    let mut scenario =
        Scenario::load(&ScenarioOverrides { chip: Some(chip.name.to_owned()), ..ScenarioOverrides::default() })?;
    let write = |bytes: &Vec<u8>| Action::Transfer(Transfer::write(scenario.setup.address, bytes.clone()));
    let writes = design.mode.writes.iter().map(|bytes| Command { action: write(bytes), place: Place::Nowhere });
    scenario.setup.commands = writes.collect();
    scenario.setup.board.modeline = design.mode.wiring.modeline;
    let mut explanation = regs::explain(&scenario)?;
    let is_far = |wanted: &[Amount; 2]| (0..2).any(|axis| real(wanted[axis] - design.overscan[axis]).abs() > NEAR);
    if let Some([across, down]) = request.overscan.filter(is_far) {
        let text = format!("no raster comes nearer than this to the overscan asked for, {across:.2}% and {down:.2}%");
        explanation.warnings.push(regs::Warning::new("overscan", &Place::Nowhere, text));
    }
    Ok(explanation)
}

fn x11(modeline: &Modeline) -> String {
    let counts = modeline.horizontal.iter().chain(&modeline.vertical).map(|count| format!(" {count}"));
    format!("{:.6}{}", real(modeline.clock) / 1e6, counts.collect::<String>())
}

fn raster_json(Design { modeline, clock, overscan, .. }: &Design) -> [(&'static str, Value); 7] {
    [
        ("h_overscan", real(overscan[0]).into()),
        ("v_overscan", real(overscan[1]).into()),
        ("htotal", modeline.horizontal[3].into()),
        ("vtotal", modeline.vertical[3].into()),
        ("modeline", x11(modeline).into()),
        ("pixel_clock_hz", real(modeline.clock).into()),
        ("clock_hz", real(*clock).into()),
    ]
}

/// Comments that say what the script gives.
fn heading(design: &Design, explanation: &Explanation) -> String {
    let (Design { mode, overscan: [across, down], modeline, .. }, chip) = (design, explanation.chip.name);
    let timing = mode.wiring.modeline.map_or(String::new(), |modeline| format!(" --modeline \"{}\"", x11(&modeline)));
    let own = [
        ("overscan", format!("{across:.2}% across, {down:.2}% down")),
        ("mode line", x11(modeline)),
        ("run it", format!("tvcosim run --chip {chip} --i2c FILE{timing}")),
    ];
    let given = summary(explanation).into_iter().filter(|row| row[0] != "overscan");
    let rows = given.chain(own.map(|(label, text)| vec![label.to_owned(), text]));
    let warnings: String = warning_lines(explanation).iter().map(|line| format!("# {line}\n")).collect();
    format!("# {chip}, {}x{}: {}\n{}{warnings}", mode.width, mode.height, mode.about, columns("# ", rows))
}

/// A line for each register, with its fields.
fn writes(design: &Design, explanation: &Explanation) -> String {
    let (chip, mut lines) = (explanation.chip, String::new());
    for (first, values) in design.mode.writes.iter().filter_map(|bytes| bytes.split_first()) {
        for (index, &value) in values.iter().enumerate() {
            let register = first.wrapping_add(chip.bus.stride.wrapping_mul(index as u8));
            let fields: String = pieces(chip, register, value).iter().map(|piece| format!(" {piece}")).collect();
            let comment = if fields.is_empty() { "" } else { "  #" };
            lines += &format!("w {:#04x} {register:#04x} {value:#04x}{comment}{fields}\n", chip.bus.addresses[0]);
        }
    }
    lines
}

const SCRIPT: FileKind = FileKind {
    name: "a register script",
    fits: |extension, head| extension == "i2c" || head.contains("tvcosim run --chip") && head.contains("--i2c FILE"),
};
