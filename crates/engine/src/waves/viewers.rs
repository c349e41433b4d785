//! A GTKWave save file and a Surfer command file, which lay a dump out and open it at the mismatch.

use std::fmt::Write;
use std::ops::Range;
use std::path::Path;

use tvcosim_base::text::printable;
use tvcosim_inputs::target::{Pin, Target};
use tvcosim_model::internal::{Role, Tap};

use super::signals::{Signals, TEXT_BYTES, counters};
use super::signedness::is_signed;

/// The time that is shown on each side of a mismatch: little enough to tell the clocks apart.
const MARGIN_PS: u64 = 500_000;
/// The view reaches back to where the first stage differs, if that is at most this long before.
const REACH_PS: u64 = 16_000_000;
/// The rows that a DAC's trace takes.
const ANALOGUE_ROWS: usize = 3;
/// About how many pixels GTKWave's window, as the save file sizes it, has for the waves.
const GTKWAVE_PIXELS: f64 = 900.0;
/// GTKWave's number for orange.
const RTL_COLOUR: u8 = 2;

#[derive(Clone, Copy, PartialEq, Eq)]
enum TraceStyle {
    Decimal,
    Signed,
    Hex,
    Text,
    Analogue,
}

struct Row {
    name: String,
    /// GTKWave shows only what follows a name's last dot, which would make the model's rows look like the RTL's.
    label: String,
    width: u32,
    style: TraceStyle,
}

pub(super) struct View {
    groups: Vec<(&'static str, Vec<Row>)>,
    times: Range<u64>,
    cursor: Option<u64>,
    /// When the first stage differs, and its name.
    marker: Option<(u64, String)>,
}

impl View {
    /// `stage` is the one at which model and RTL part, if that is known, and `twin` the same for an old version.
    pub(super) fn new(target: &Target, signals: &Signals, (stage, twin): (Option<&Tap>, Option<&str>)) -> Self {
        let row = |name: String, width: u8, style| Row {
            label: name.trim_start_matches("scaled.").replace('.', ":"),
            name,
            width: width.into(),
            style,
        };
        let scopes = signals.sides();
        let pins = |wanted: &dyn Fn(&Pin) -> bool, style| -> Vec<_> {
            let copy = if style == TraceStyle::Analogue && signals.has_scaled_dacs() { "scaled." } else { "" };
            let both = |pin: &Pin| {
                let style =
                    if target.output_port(pin).is_some_and(|port| port.signed) { TraceStyle::Signed } else { style };
                let side = |scope| row(format!("{copy}{scope}.{}", pin.name), pin.width, style);
                scopes.iter().map(side).collect::<Vec<_>>()
            };
            target.outputs.iter().filter(|pin| wanted(pin)).flat_map(both).collect()
        };
        let inside = |scope: &str, path: &str, label: &str, style| {
            let (_, width) = signals.internals.signal(path)?;
            Some(Row {
                name: format!("{scope}.{}.{path}", target.name),
                label: format!("{scope}:{label}"),
                width,
                style,
            })
        };
        let prefix = signals.internals.chip_prefix(target.taps());
        let twins = |tap: &Tap| {
            let style = if is_signed(&target.name, tap) { TraceStyle::Signed } else { TraceStyle::Decimal };
            let model = row(format!("model.stages.{}", tap.name), tap.width, style);
            let model = signals.has_stages().then(|| Row { label: format!("model:{}", tap.name), ..model });
            model.into_iter().chain(inside("rtl", &format!("{prefix}{}", tap.rtl), tap.name, style))
        };
        let in_both = |path: &str| {
            scopes.iter().filter_map(|scope| inside(scope, path, path, TraceStyle::Decimal)).collect::<Vec<_>>()
        };
        let wrong = signals.focus.map_or(0, |focus| focus.wrong);
        let differing = pins(&|pin| pin.mask() & wrong != 0, TraceStyle::Decimal)
            .into_iter()
            .chain(stage.into_iter().flat_map(twins))
            .chain(twin.into_iter().flat_map(in_both));
        let dacs = [true, false].into_iter().flat_map(|is_wrong| {
            pins(&|pin| pin.role == Role::Dac && (pin.mask() & wrong != 0) == is_wrong, TraceStyle::Analogue)
        });
        let bus = [
            ("scl", 1, TraceStyle::Hex),
            ("sda", 1, TraceStyle::Hex),
            ("text", 8 * TEXT_BYTES as u8, TraceStyle::Text),
        ];
        let bus = bus.into_iter().filter(|_| target.input_mask(Role::Scl) != 0);
        let mut groups = vec![
            (
                "bench",
                counters(target)
                    .iter()
                    .map(|(name, width)| row(format!("bench.{name}"), *width, TraceStyle::Decimal))
                    .collect(),
            ),
            ("differing", differing.collect()),
            ("dacs", dacs.collect()),
            ("i2c", bus.map(|(name, width, style)| row(format!("i2c.{name}"), width, style)).collect()),
            ("stages", target.taps().iter().flat_map(twins).collect()),
            (
                "inputs",
                target
                    .all_inputs()
                    .map(|pin| row(format!("inputs.{}", pin.name), pin.width, TraceStyle::Hex))
                    .collect(),
            ),
            ("outputs", pins(&|pin| pin.role != Role::Dac, TraceStyle::Hex)),
        ];
        groups.retain(|(_, rows): &(_, Vec<Row>)| !rows.is_empty());
        let cursor = signals.focus.map(|focus| focus.time_ps);
        let marker = signals.stage_ps.zip(stage.map(|tap| tap.name).or(twin).map(printable));
        let around = |time: u64| {
            let first = signals.stage_ps.filter(|first| first + REACH_PS >= time).unwrap_or(time);
            let margin = MARGIN_PS.max((time - first) / 4);
            first.saturating_sub(margin).max(signals.start_ps)..time + margin
        };
        Self { groups, times: cursor.map_or(signals.start_ps..signals.edge_ps, around), cursor, marker }
    }

    /// With both paths in the file, GTKWave finds the dump wherever the two are moved together.
    pub(super) fn gtkwave(&self, dump: &Path, own: &Path) -> String {
        let absolute = |path: &Path| printable(&std::path::absolute(path).unwrap_or_default().to_string_lossy());
        let mut text = format!("[dumpfile] \"{}\"\n[savefile] \"{}\"\n", absolute(dump), absolute(own));
        // At a zoom of -Z, 200 pixels show 2^Z units of time.
        let zoom = ((self.times.end - self.times.start) as f64 * 200.0 / GTKWAVE_PIXELS).log2();
        let cursor = self.cursor.map_or("-1".to_owned(), |time| time.to_string());
        let marker = self.marker.as_ref().map_or("-1".to_owned(), |(time, _)| time.to_string());
        let _ = writeln!(
            text,
            "[timestart] {}\n[size] 1500 950\n*-{zoom:.3} {cursor} {marker}{}",
            self.times.start,
            " -1".repeat(25)
        );
        text.extend(self.marker.iter().map(|(_, stage)| format!("[markername] A{stage} differs\n")));
        text += "[sst_width] 200\n[signals_width] 280\n";
        for (title, rows) in &self.groups {
            let _ = writeln!(text, "@200\n-{title}");
            for Row { name, label, width, style } in rows {
                // The flags are in hex: right-justified, and then the radix and the way of drawing.
                let flags = match style {
                    TraceStyle::Decimal => "24",
                    TraceStyle::Signed => "420",
                    TraceStyle::Hex => "22",
                    TraceStyle::Text => "820",
                    TraceStyle::Analogue => "88024",
                };
                let range = if *width > 1 { format!("[{}:0]", width - 1) } else { String::new() };
                let colour = if label.starts_with("rtl:") { RTL_COLOUR } else { 0 };
                let _ = writeln!(text, "@{flags}\n[color] {colour}\n+{{{label}}} {name}{range}");
                if *style == TraceStyle::Analogue {
                    let _ = write!(text, "@20000\n{}", "-\n".repeat(ANALOGUE_ROWS - 1));
                }
            }
        }
        text
    }

    pub(super) fn surfer(&self) -> String {
        let rows = || self.groups.iter().flat_map(|(_, rows)| rows);
        let mut text: String = rows().map(|row| format!("variable_add {}\n", row.name)).collect();
        if let Some(time) = self.cursor {
            let _ = writeln!(text, "cursor_set {time}\nzoom_to {} {}", self.times.start, self.times.end);
        }
        for (index, row) in rows().enumerate().filter(|(_, row)| row.width > 1 && row.style != TraceStyle::Hex) {
            // Surfer numbers its rows in hex, with the digits a to p.
            let label: String = [index >> 4, index & 15].map(|digit| char::from(b'a' + digit as u8)).iter().collect();
            let format = match row.style {
                TraceStyle::Text => "ASCII",
                TraceStyle::Signed => "Signed",
                _ => "Unsigned",
            };
            let _ = writeln!(text, "item_focus {label}\nitem_set_format {format}");
            if row.style == TraceStyle::Analogue {
                let _ = writeln!(text, "item_set_analog step\nitem_set_height {ANALOGUE_ROWS}");
            }
        }
        text + "item_unfocus\nvariable_force_name_type Global\n"
    }
}
