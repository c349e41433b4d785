//! The result of a measurement, as JSON and as a table.

use std::fmt;

use serde::Serialize;
use tvcosim_base::error::{Place, Result};
use tvcosim_base::text::printable;

use super::limits::Limit;
use super::names::{bare, catalogue};
use super::waiver::{IdleWaiver, Waiver};
use crate::receiver::profile::Profile;
use crate::receiver::standard::{Format, Scan, Standard};
use crate::receiver::survey::Survey;

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Figure {
    pub name: String,
    pub value: f64,
    pub unit: &'static str,
    #[serde(flatten)]
    pub limit: Limit,
    /// Whether the value is within its limit or, if there is a waiver, matches the prediction.
    pub pass: bool,
    pub output: String,
    /// Where or at what the value was found.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub note: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub waiver: Option<Waiver>,
    #[serde(skip)]
    pub decimals: usize,
}

impl Figure {
    /// Rounds the value and the limit, and judges one by the other. `None` if there is no figure of that name.
    pub(super) fn new(name: &str, value: f64, limit: Limit) -> Option<Self> {
        let (name, unit, decimals) = catalogue().find(|(known, ..)| known == name)?;
        // Adding zero turns -0 into 0.
        let round = |value: f64| (value * 10_f64.powi(decimals as i32)).round() / 10_f64.powi(decimals as i32) + 0.0;
        let (value, limit, output) = (round(value), limit.map(round), String::new());
        Some(Self { name, value, unit, limit, pass: limit.allows(value), output, note: None, waiver: None, decimals })
    }

    pub fn value_text(&self) -> String {
        format!("{:.*}", self.decimals, self.value)
    }

    pub fn limit_text(&self) -> String {
        let text = |value: f64| format!("{value:.*}", self.decimals);
        match self.limit {
            Limit { min: Some(min), max: Some(max), .. } if min == max => text(min),
            Limit { min: Some(min), max: Some(max), .. } => format!("{} to {}", text(min), text(max)),
            Limit { min: Some(min), .. } => format!("at least {}", text(min)),
            Limit { max: Some(max), .. } => format!("at most {}", text(max)),
            Limit { nominal: Some(nominal), .. } => format!("none (nominal {})", text(nominal)),
            _ => "none".to_owned(),
        }
    }

    /// `ok`, `FAIL`, `waived` or `unverified`; a dash if there is no limit.
    pub fn status(&self) -> &'static str {
        match (self.pass, self.limit.allows(self.value), self.limit.min.or(self.limit.max)) {
            (false, ..) => "FAIL",
            (_, false, _) if self.waiver.as_ref().is_some_and(|waiver| waiver.unverified) => "unverified",
            (_, false, _) => "waived",
            (.., None) => "-",
            _ => "ok",
        }
    }

    /// The note, and what the waiver predicts.
    pub fn remark(&self) -> String {
        let waiver = self.waiver.as_ref().map(|Waiver { predicted, tolerance, cause, .. }| {
            format!("predicted {predicted:.0$} within {tolerance:.0$}: {cause}", self.decimals)
        });
        printable(&self.note.iter().cloned().chain(waiver).collect::<Vec<_>>().join("; "))
    }
}

/// The name, the value and the limit, as a phrase.
impl fmt::Display for Figure {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let value = format!("{} {}", self.value_text(), self.unit);
        write!(f, "{} is {} (limit {})", self.name, value.trim_end(), self.limit_text())
    }
}

/// A figure that the signal does not allow to be measured.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Skipped {
    pub name: String,
    pub reason: &'static str,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Measurement {
    /// The standard by which the signal was judged.
    pub standard: Standard,
    /// The one that it looks like.
    pub detected: Standard,
    pub scan: Scan,
    pub profile: Profile,
    /// How many fields were measured.
    pub fields: f64,
    /// Whether the first output has sync pointing up.
    pub inverted: bool,
    pub outputs: Vec<String>,
    pub figures: Vec<Figure>,
    pub skipped: Vec<Skipped>,
    pub idle_waivers: Vec<IdleWaiver>,
    /// The figures that pass the `tv` profile only, each as the `broadcast` profile judges it.
    pub remarks: Vec<Figure>,
    /// What was done to the signal before it was measured.
    pub notes: Vec<String>,
}

impl Measurement {
    pub(super) fn new(survey: &Survey) -> Self {
        let format @ Format { standard, scan, .. } = survey.reception.format;
        Self {
            standard,
            detected: survey.reception.detected,
            scan,
            profile: survey.reception.profile,
            fields: (20.0 * survey.lines.len() as f64 / f64::from(format.field_halves())).round() / 10.0,
            inverted: survey.reception.inverted,
            outputs: Vec::new(),
            figures: Vec::new(),
            skipped: Vec::new(),
            idle_waivers: Vec::new(),
            remarks: Vec::new(),
            notes: Vec::new(),
        }
    }

    /// Judges each waiver's figure by its prediction instead of its limit. Errors name `place`.
    pub fn waive(&mut self, waivers: &[Waiver], place: &Place) -> Result<()> {
        for (index, waiver) in waivers.iter().enumerate() {
            waiver.check(place)?;
            if waivers[..index].iter().any(|other| other.figure == waiver.figure) {
                return Err(place.error(format!("`{}` has two waivers", waiver.figure)));
            }
        }
        let mut covered = vec![Vec::new(); waivers.len()];
        for figure in &mut self.figures {
            let (name, within) = (bare(&figure.name), figure.limit.allows(figure.value));
            let named = |name: &str| waivers.iter().position(|waiver| waiver.figure == name);
            let own = named(&format!("{}_{name}", figure.output)).or(named(&figure.name));
            if let Some(index) = own.or(named(name).filter(|_| !within)) {
                let waiver = &waivers[index];
                // The margin allows for the rounding of the subtraction.
                figure.pass = (figure.value - waiver.predicted).abs() <= waiver.tolerance + 1e-8;
                figure.waiver = Some(waiver.clone());
                covered[index].push(within && figure.pass);
            }
        }
        for (Waiver { figure, .. }, covered) in waivers.iter().zip(covered) {
            let reason = match covered[..] {
                [] if self.skipped.iter().any(|skipped| skipped.name == *figure) => "the figure was skipped",
                [] => "this signal has no such figure",
                _ if covered.iter().all(|&needless| needless) => "the figure is within its limit",
                _ => continue,
            };
            self.idle_waivers.push(IdleWaiver { figure: figure.clone(), reason });
        }
        Ok(())
    }

    pub fn failures(&self) -> impl Iterator<Item = &Figure> {
        self.figures.iter().filter(|figure| !figure.pass)
    }

    /// The names of the figures that are outside their limits, and excused only by a scale that the model chose.
    pub fn unverified(&self) -> Vec<&str> {
        self.figures.iter().filter(|figure| figure.status() == "unverified").map(|figure| &*figure.name).collect()
    }

    /// What that means for the verdict, if there are any.
    pub fn caveat(&self) -> Option<String> {
        let figures = match self.unverified().len() {
            0 => return None,
            1 => "1 figure is outside its limit".to_owned(),
            count => format!("{count} figures are outside their limits"),
        };
        Some(format!("{figures}, as predicted from scales that the model chose; the real chip may differ"))
    }

    pub fn passed(&self) -> bool {
        self.failures().next().is_none()
    }

    /// One line: the verdict, the counts, and the names of the figures that fail.
    pub fn summary(&self) -> String {
        const MAX_NAMED: usize = 8;
        let count = |status| self.figures.iter().filter(|figure| figure.status() == status).count();
        let mut parts = vec![format!("{} within limits", count("ok"))];
        let others = [
            (count("waived"), "waived"),
            (count("unverified"), "unverified"),
            (count("-"), "without a limit"),
            (self.skipped.len(), "skipped"),
            (self.remarks.len(), "outside the broadcast limits"),
        ];
        parts.extend(others.iter().filter(|(count, _)| *count > 0).map(|(count, what)| format!("{count} {what}")));
        let names: Vec<&str> = self.failures().take(MAX_NAMED).map(|figure| figure.name.as_str()).collect();
        match count("FAIL") {
            0 => format!("pass: {}", parts.join(", ")),
            failed => {
                let more = if failed > MAX_NAMED { ", ..." } else { "" };
                format!("FAIL: {failed} outside ({}{more}), {}", names.join(", "), parts.join(", "))
            }
        }
    }
}

impl Serialize for Measurement {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        let Self { standard, detected, scan, fields, inverted, outputs, figures, skipped, idle_waivers, .. } = self;
        let object = serde_json::json!({
            "verdict": if self.passed() { "pass" } else { "fail" }, "standard": standard, "detected": detected,
            "scan": scan, "fields": fields, "inverted": inverted, "outputs": outputs, "figures": figures,
            "skipped": skipped, "idle_waivers": idle_waivers, "unverified": self.unverified(),
            "profile": self.profile, "remarks": self.remarks, "notes": self.notes,
        });
        object.serialize(serializer)
    }
}

/// The table.
impl fmt::Display for Measurement {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}", self.standard)?;
        if self.detected != self.standard {
            write!(f, " (looks like {})", self.detected)?;
        }
        let inverted = if self.inverted { ", inverted" } else { "" };
        let profile =
            if self.profile == Profile::Broadcast { String::new() } else { format!(", {} profile", self.profile) };
        writeln!(f, ", {}{inverted}, {} fields{profile}", self.scan, self.fields)?;
        self.notes.iter().try_for_each(|note| writeln!(f, "note: {note}"))?;

        let width = self.figures.iter().map(|figure| figure.name.len()).max().unwrap_or_default();
        for output in &self.outputs {
            writeln!(f, "\n{output:width$}    {:>11}         limit", "value")?;
            for figure in self.figures.iter().filter(|figure| figure.output == *output) {
                let (value, limit, status) = (figure.value_text(), figure.limit_text(), figure.status());
                let Figure { name, unit, .. } = figure;
                let row = format!("  {name:width$}  {value:>11} {unit:6}  {limit:24}  {status:6}  {}", figure.remark());
                writeln!(f, "{}", row.trim_end())?;
            }
        }

        if !self.remarks.is_empty() {
            writeln!(f, "\nremarks: a television accepts these, but the broadcast profile does not:")?;
        }
        self.remarks.iter().try_for_each(|figure| writeln!(f, "  {figure}"))?;

        let mut reasons = Vec::new();
        for Skipped { reason, .. } in &self.skipped {
            if reasons.contains(reason) {
                continue;
            }
            writeln!(f, "{}skipped, as {reason}:", if reasons.is_empty() { "\n" } else { "" })?;
            reasons.push(*reason);
            let names: Vec<&str> =
                self.skipped.iter().filter(|s| s.reason == *reason).map(|s| s.name.as_str()).collect();
            names.chunks(4).try_for_each(|names| writeln!(f, "  {}", names.join(" ")))?;
        }
        for IdleWaiver { figure, reason } in &self.idle_waivers {
            writeln!(f, "the waiver for {figure} is idle: {reason}")?;
        }
        self.caveat().iter().try_for_each(|caveat| writeln!(f, "unverified: {caveat}"))?;
        writeln!(f, "\n{}", self.summary())
    }
}
