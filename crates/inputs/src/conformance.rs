//! What a scenario requires of the signal: `measure`, `profile`, `[limits]` and `[[waiver]]`.

use std::collections::BTreeMap;

use tvcosim_base::error::Result;
use tvcosim_base::table::{Entry, Table};
use tvcosim_model::internal::{self as model, Deviation};
use tvcosim_signal::receiver::measure::{Figure, Limit, Measurement, Waiver, check_name};
use tvcosim_signal::receiver::profile::Profile;
use tvcosim_signal::receiver::standard::Standard;

/// Nine fields cross the end of PAL's colour sequence.
pub const MEASURED_FRAMES: u32 = 5;

/// The receiver's name for a standard of the model's. The two share no code.
pub fn receiver_standard(standard: model::Standard) -> Standard {
    match standard {
        model::Standard::NtscM => Standard::NtscM,
        model::Standard::NtscJ => Standard::NtscJ,
        model::Standard::Pal => Standard::Pal,
        model::Standard::PalM => Standard::PalM,
        model::Standard::PalN => Standard::PalN,
        model::Standard::PalNc => Standard::PalNc,
        model::Standard::Pal60 => Standard::Pal60,
        model::Standard::P480 => Standard::P480,
        model::Standard::P576 => Standard::P576,
    }
}

#[derive(Clone, Debug, Default)]
pub struct Conformance {
    /// Whether a figure outside its limit fails the run.
    pub required: bool,
    /// `None` if nothing names one.
    pub profile: Option<Profile>,
    pub limits: BTreeMap<String, Limit>,
    pub waivers: Vec<Waiver>,
}

impl Conformance {
    /// `option` and `profile` are what the command line says.
    pub fn read(file: &Table, option: bool, profile: Option<Profile>) -> Result<Self> {
        let option = option || profile.is_some();
        let profile = profile.or(file.read("profile", named_profile)?);
        let limits = file
            .read("limits", Entry::pairs)?
            .unwrap_or_default()
            .iter()
            .map(limit)
            .collect::<Result<BTreeMap<_, _>>>()?;
        let mut waivers: Vec<Waiver> = Vec::new();
        for entry in file.get("waiver").map_or(&[][..], Entry::items) {
            let waiver = waiver(entry)?;
            if waivers.iter().any(|other| other.figure == waiver.figure) {
                return Err(entry.place().error(format!("`{}` already has a waiver", waiver.figure)));
            }
            waivers.push(waiver);
        }
        // A profile, limits and waivers that were never applied would be a silent mistake.
        let implied = profile.is_some() || !limits.is_empty() || !waivers.is_empty();
        Ok(Self { required: option || file.read("measure", Entry::flag)?.unwrap_or(implied), profile, limits, waivers })
    }

    /// Each limit of the user's that `measurement` has no figure for, and a message that says why.
    pub fn unchecked_limits(&self, measurement: &Measurement) -> Vec<(String, String)> {
        let is_measured = |name: &&String| {
            measurement.figures.iter().any(|Figure { name: found, output, .. }| {
                found == *name || *found == format!("{output}_{name}") || format!("{output}_{found}") == **name
            })
        };
        let explained = |name: &String| {
            let skipped = measurement.skipped.iter().find(|skipped| name.ends_with(&skipped.name));
            let reason = skipped.map_or("this signal has no such figure", |skipped| skipped.reason);
            (name.clone(), format!("the limit on `{name}` was never checked: {reason}"))
        };
        self.limits.keys().filter(|name| !is_measured(name)).map(explained).collect()
    }

    /// Adds what a DUT file requires. The scenario's own profile, and its limit or waiver for a figure, hold.
    pub fn and(mut self, design: &Self) -> Self {
        let is_new =
            |figure: &String| !self.limits.contains_key(figure) && self.waivers.iter().all(|it| it.figure != *figure);
        let waivers: Vec<_> = design.waivers.iter().filter(|waiver| is_new(&waiver.figure)).cloned().collect();
        let limits: Vec<_> = design.limits.iter().filter(|(figure, _)| is_new(figure)).collect();
        self.limits.extend(limits.into_iter().map(|(figure, limit)| (figure.clone(), *limit)));
        self.waivers.extend(waivers);
        Self { required: self.required || design.required, profile: self.profile.or(design.profile), ..self }
    }

    /// Adds a named mode's waivers, for the figures that the scenario says nothing about.
    pub fn with(mut self, deviations: &[Deviation]) -> Self {
        for Deviation { figure, cause, hertz } in deviations {
            if !self.limits.contains_key(*figure) && self.waivers.iter().all(|waiver| waiver.figure != *figure) {
                let predicted = hertz.numerator as f64 / hertz.denominator as f64;
                // Chosen: half of the tightest limit on a frequency.
                let tolerance = 0.5e-6 * predicted;
                let (figure, cause) = ((*figure).to_owned(), cause.clone());
                self.waivers.push(Waiver { figure, cause, predicted, tolerance, unverified: false }.rounded());
            }
        }
        self
    }
}

fn named_profile(entry: &Entry) -> Result<Profile> {
    let (text, known) = (entry.text()?.trim(), [Profile::Broadcast, Profile::Tv]);
    let found = known.into_iter().find(|profile| text.eq_ignore_ascii_case(&profile.to_string()));
    found.ok_or_else(|| entry.place().unknown("profile", text, known.map(|profile| profile.to_string())))
}

fn limit(entry: &Entry) -> Result<(String, Limit)> {
    let (figure, table) = (entry.key.to_lowercase(), entry.table(&["min", "max"])?);
    check_name(&figure, &entry.place())?;
    match (table.read("min", Entry::real)?, table.read("max", Entry::real)?) {
        (None, None) => Err(entry.place().error("a limit needs `min`, `max` or both")),
        (Some(min), Some(max)) if min > max => {
            Err(entry.place().error(format!("`min` ({min}) is above `max` ({max})")))
        }
        (min, max) => Ok((figure, Limit { nominal: None, min, max })),
    }
}

fn waiver(entry: &Entry) -> Result<Waiver> {
    let table = entry.table(&["figure", "cause", "predicted", "tolerance", "unverified"])?;
    let waiver = Waiver {
        figure: table.require("figure", entry)?.text()?.to_lowercase(),
        cause: table.require("cause", entry)?.text()?.to_owned(),
        predicted: table.require("predicted", entry)?.real()?,
        tolerance: table.require("tolerance", entry)?.real()?,
        unverified: table.read("unverified", Entry::flag)?.unwrap_or(false),
    };
    waiver.check(&entry.place()).map(|()| waiver)
}
