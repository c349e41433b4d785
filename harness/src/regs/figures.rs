//! Holds what a chip predicts of its signal against the standard.

use tvcosim_base::error::Place;
use tvcosim_inputs::conformance::receiver_standard;
use tvcosim_model::internal::{self as model, Bars, Field, Output, Primaries, Review, Signal};
use tvcosim_signal::receiver::measure::{Figure, PredictedSignal, Waiver};
use tvcosim_signal::receiver::standard::{Format, Scan, U_WEIGHT, V_WEIGHT, yuv};

use super::clipping::DacRanges;
use super::{Warning, real};

/// Chosen: how far rounding in a chip moves a level, in millivolts, a bar's chroma, as a share, and its hue, in degrees.
const LEVEL_TOLERANCE: f64 = 4.0;
const CHROMA_TOLERANCE: f64 = 0.015;
const HUE_TOLERANCE: f64 = 1.5;
/// A warning gives the values of this many figures.
const QUOTED: usize = 4;

/// The code of a warning, what it is about, and how the names of its figures begin. The first that fits is taken.
const SUBJECTS: [(&str, &str, &[&str]); 8] = [
    (
        "blanking",
        "the picture reaches into blanking",
        &["field_blanking", "front_porch", "blanking_end", "line_blanking"],
    ),
    ("line_rate", "the clock does not give the standard's line rate", &["line", "field_rate"]),
    ("subcarrier", "the subcarrier does not match the clock and the line rate", &["fsc", "sch_drift"]),
    ("subcarrier_phase", "the subcarrier's phase against sync is off", &["sch_phase"]),
    ("burst", "the burst is off", &["burst", "pal_switch"]),
    ("sync", "sync is off", &["sync", "equalising", "broad", "serration", "pulses"]),
    ("levels", "the picture's levels are off", &["black", "white", "bar", "residual"]),
    ("signal", "the signal is off", &[""]),
];

/// A figure of `measure`, as the registers decide it.
pub(crate) struct Predicted {
    pub figure: Figure,
    pub tolerance: f64,
    /// A value that is this near to its limit may measure outside it.
    margin: f64,
    pub fields: Vec<&'static str>,
    /// Whether it is a level that rests on a scale which the model chose.
    pub unverified: bool,
}

impl Predicted {
    fn subject(&self) -> usize {
        let fits = |starts: &[&str]| starts.iter().any(|start| split(&self.figure.name).1.starts_with(start));
        SUBJECTS.iter().position(|(.., starts)| fits(starts)).unwrap_or(SUBJECTS.len() - 1)
    }

    /// What lets `measure` pass the figure, if it needs that.
    pub(crate) fn waiver(&self) -> Option<Waiver> {
        let cause = format!("{} ({})", SUBJECTS[self.subject()].1, self.fields.join(", "));
        let (figure, predicted, tolerance) = (self.figure.name.clone(), self.figure.value, self.tolerance);
        let safe = [-self.margin, self.margin].iter().all(|error| self.figure.limit.allows(predicted + error));
        let cause = if self.figure.pass {
            format!("{} put it at the edge of its limit", self.fields.join(", "))
        } else {
            cause
        };
        (!safe).then_some(Waiver { figure, cause, predicted, tolerance, unverified: self.unverified })
    }
}

/// The prefix of a further RGB or YPbPr output, or none; and the rest of a figure's name.
fn split(name: &str) -> (&str, &str) {
    ["rgb_", "ypbpr_"].into_iter().find_map(|prefix| Some((prefix, name.strip_prefix(prefix)?))).unwrap_or(("", name))
}

/// A figure's name, value and tolerance, and the fields that decide it.
type PredictedValue = (String, f64, f64, Vec<&'static str>);

pub(super) fn judge(output: &Output, review: &Review, ranges: &DacRanges) -> Vec<Predicted> {
    let standard = receiver_standard(output.standard);
    let (scan, lines) = match output.scan {
        model::Scan::Interlaced => (Scan::Interlaced, output.frame_lines),
        model::Scan::NonInterlaced => (Scan::NonInterlaced, output.frame_lines / 2),
        model::Scan::Progressive => (Scan::Progressive, output.frame_lines),
    };
    let has = |signals: &[Signal]| output.dacs.iter().any(|dac| signals.contains(&dac.signal));
    let code = output.dacs.first().map_or(0.0, |dac| f64::from(dac.nanovolts_per_code) / 1e6);
    let baseband = !has(&[Signal::Cvbs, Signal::Y]);
    let own = (review.predictions.iter())
        .map(|own| (own.figure.to_owned(), real(own.value), real(own.tolerance), own.fields.clone()));
    let guesses: Vec<PredictedValue> = own.chain(bars(review, ranges)).collect();
    let judge = |(name, value, tolerance, fields): PredictedValue| {
        let (prefix, bare) = split(&name);
        let level = |bare| guesses.iter().find(|guess| split(&guess.0) == (prefix, bare)).map(|guess| guess.1);
        let white = level("white_level").or((!prefix.is_empty()).then_some(700.0));
        let predicted = PredictedSignal {
            format: Format { standard, scan, lines },
            baseband: baseband || !prefix.is_empty(),
            component: prefix == "ypbpr_" || baseband && has(&[Signal::Luma]),
            black_and_white: white.map(|white| [level("black_level").unwrap_or(0.0), white]),
            free_subcarrier_ppm: output.free_subcarrier_ppm.unwrap_or(0),
        };
        let figure = Figure { name: name.clone(), ..predicted.judge(bare, value)? };
        // Both the prediction and the measurement are rounded.
        let unit = 10_f64.powi(figure.decimals as i32);
        let unverified = review.chosen_levels && (figure.unit == "mV" || bare.starts_with("bar_"));
        let tolerance = (tolerance * unit).ceil() / unit;
        // A flat level is rounded to a whole code.
        let is_flat = bare.ends_with("_level") || bare.ends_with("_luma");
        let margin = tolerance / 4.0 + if is_flat { code / 2.0 } else { 0.0 };
        Some(Predicted { figure, tolerance, margin, fields, unverified })
    };
    guesses.iter().cloned().filter_map(judge).collect()
}

/// The figures of `bars75` on each output that the review describes.
fn bars(review: &Review, ranges: &DacRanges) -> Vec<PredictedValue> {
    let further = |prefix| if review.bars.is_some() { prefix } else { "" };
    let encoded = |prefix, bars: &Bars, hue: [f64; 2], clip: &dyn Fn([f64; 3]) -> [f64; 3]| {
        let ([black, white], gains) = ([bars.black, bars.white].map(real), bars.chroma.unwrap_or_default().map(real));
        let colour = |rgb| {
            let [y, u, v] = yuv(rgb);
            clip([black + (white - black) * y, u / U_WEIGHT * gains[0], v / V_WEIGHT * gains[1]])
        };
        bar_guesses(prefix, colour, real(bars.level), bars.chroma.map(|_| hue), bars.fields)
    };
    let primaries = |&Primaries { spans, saturation, level, fields }: &Primaries| {
        let colour = |rgb: [f64; 3]| {
            let y = yuv(rgb)[0];
            let level = |index: usize| real(spans[index]) * (y + real(saturation) * (rgb[index] - y)).max(0.0);
            yuv([0, 1, 2].map(|index| ranges.clip([Signal::R, Signal::G, Signal::B][index], level(index))))
        };
        bar_guesses(further("rgb_"), colour, real(level), Some([0.0; 2]), [fields; 3])
    };
    let first =
        review.bars.iter().flat_map(|bars| encoded("", bars, review.hue.map(real), &|yuv| ranges.clip_encoded(yuv)));
    let clip_luma = |[y, u, v]: [f64; 3]| [ranges.clip(Signal::Luma, y), u, v];
    let component = review.component.iter().flat_map(|bars| encoded(further("ypbpr_"), bars, [0.0; 2], &clip_luma));
    first.chain(component).chain(review.primaries.iter().flat_map(primaries)).collect()
}

/// `colour` takes shares of R, G and B to millivolts of Y, U and V. There is a `hue` if there is chroma.
fn bar_guesses(
    prefix: &str,
    colour: impl Fn([f64; 3]) -> [f64; 3],
    level: f64,
    hue: Option<[f64; 2]>,
    fields: [&[Field]; 3],
) -> Vec<PredictedValue> {
    let [of_black, of_white, of_chroma] = fields.map(|fields| Vec::from_iter(fields.iter().map(|field| field.name)));
    let mut guesses = vec![
        (format!("{prefix}black_level"), colour([0.0; 3])[0], LEVEL_TOLERANCE, of_black.clone()),
        (format!("{prefix}white_level"), colour([1.0; 3])[0], LEVEL_TOLERANCE, of_white.clone()),
    ];
    for (index, (name, _)) in PredictedSignal::bars().enumerate() {
        let [y, u, v] = colour([2, 4, 1].map(|bit| f64::from(index & bit == 0) * if index == 0 { 1.0 } else { level }));
        let fields = if index < 7 { &of_white } else { &of_black };
        guesses.push((format!("{prefix}bar_{name}_luma"), y, LEVEL_TOLERANCE, fields.clone()));
        if index == 0 && u.hypot(v) > 1.0 {
            guesses.push((format!("{prefix}residual_chroma"), 2.0 * u.hypot(v), LEVEL_TOLERANCE, of_chroma.clone()));
        }
        if let Some([left, right]) = hue.filter(|_| (1..7).contains(&index)) {
            let hue = left + (right - left) * (index as f64 + 0.5) / 8.0;
            let (size, phase) = (2.0 * u.hypot(v), (v.atan2(u).to_degrees() + hue).rem_euclid(360.0));
            let tolerance = LEVEL_TOLERANCE.max(CHROMA_TOLERANCE * size);
            guesses.push((format!("{prefix}bar_{name}_chroma_pp"), size, tolerance, of_chroma.clone()));
            guesses.push((format!("{prefix}bar_{name}_phase"), phase, HUE_TOLERANCE, of_chroma.clone()));
        }
    }
    guesses
}

/// One for each subject that has figures outside their limits.
pub(super) fn warnings(figures: &[Predicted]) -> impl Iterator<Item = Warning> {
    SUBJECTS.iter().enumerate().filter_map(move |(index, (code, subject, _))| {
        let outside: Vec<_> = figures.iter().filter(|each| !each.figure.pass && each.subject() == index).collect();
        let mut quoted: Vec<_> = outside.iter().take(QUOTED).map(|each| each.figure.to_string()).collect();
        quoted.extend((outside.len() > QUOTED).then(|| format!("and {} more", outside.len() - QUOTED)));
        let mut fields = Vec::new();
        for field in outside.iter().flat_map(|each| &each.fields) {
            fields.extend(Some(*field).filter(|field| !fields.contains(field)));
        }
        let text = format!("{subject}: {}; see {}", quoted.join(", "), fields.join(", "));
        let figures = outside.iter().map(|each| each.figure.name.clone()).collect();
        (!outside.is_empty()).then(|| Warning { fields, figures, ..Warning::new(code, &Place::Nowhere, text) })
    })
}
