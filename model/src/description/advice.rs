//! What a chip's driver writer knows: whether registers make sense, and which ones give a wanted mode.

use super::{Amount, BoardConfig, Field, Hertz, Mode, Model, Modeline, Scan, Standard};

#[derive(Debug)]
pub struct Advice {
    /// For `tvcosim regs`. It takes any register values.
    pub review: fn(&Setup) -> Review,
    /// For `tvcosim mode`, unless the chip has only fixed rasters.
    pub design: Option<Designer>,
}

/// The designs nearest to a wish, best first: at least one, and more than `ModeRequest::most` are dropped. Or else why there
/// is none.
pub type Designer = fn(&ModeRequest) -> Result<Vec<Design>, String>;

/// A chip and its board, once a script has run.
#[derive(Clone, Copy)]
pub struct Setup<'a> {
    pub chip: &'a dyn Model,
    pub config: &'a BoardConfig,
    /// The latest input word, for the straps.
    pub pins: u64,
    /// The rate that the board gives each `Role::Clock` pin.
    pub clocks: &'a [Hertz],
    /// Each register that was written, and the value, in order.
    pub writes: &'a [(u8, u8)],
    /// The same for the reads whose whole value the script expects.
    pub expected_reads: &'a [(u8, u8)],
}

/// What a set-up gives. The harness adds what `Chip` and `Model::output` tell it: the standard, the scan, the clocks, the
/// DACs' signals, and writes to bits that no writable field covers.
#[derive(Clone, Debug, Default)]
pub struct Review {
    pub facts: Vec<Fact>,
    pub predictions: Vec<Prediction>,
    pub warnings: Vec<Warning>,
    /// On composite or S-video, or else on the only output.
    pub bars: Option<Bars>,
    /// Degrees by which that output's picture is turned against its burst, at its left edge and at its right.
    pub hue: [Amount; 2],
    /// On YPbPr and on RGB. Their figures have a prefix if there are `bars` too.
    pub component: Option<Bars>,
    pub primaries: Option<Primaries>,
    /// Whether the datasheet leaves the scales of the levels open, so that their predictions rest on the model's choice.
    pub chosen_levels: bool,
}

/// What the chip makes of `bars75` on R, G and B, if each has a gain of its own.
#[derive(Clone, Debug)]
pub struct Primaries {
    /// Millivolts of each at white.
    pub spans: [Amount; 3],
    /// The gain of the colour differences against that of luma.
    pub saturation: Amount,
    /// As in `Bars`.
    pub level: Amount,
    pub fields: &'static [Field],
}

/// What the chip makes of `bars75`. The harness predicts `black_level`, `white_level` and every bar's figures from it.
#[derive(Clone, Debug)]
pub struct Bars {
    /// Millivolts from blanking.
    pub black: Amount,
    pub white: Amount,
    /// Millivolts of U for a B-Y of 1, and of V for an R-Y of 1, if there is colour. The standards have 0.492 and 0.877
    /// of white less black.
    pub chroma: Option<[Amount; 2]>,
    /// The share of full scale that the pixel format leaves of 75%.
    pub level: Amount,
    /// The fields that decide black, white and chroma, the likeliest to be wrong first.
    pub fields: [&'static [Field]; 3],
}

/// A line of the summary.
#[derive(Clone, Debug)]
pub struct Fact {
    /// A JSON key: lower case, with `_`.
    pub name: &'static str,
    pub text: String,
}

/// What `tvcosim measure` will find. The harness holds it against the standard's limit, and if it is outside gives a
/// warning and a waiver. So a chip predicts whatever its registers decide, right or wrong, and needs no limits.
#[derive(Clone, Debug)]
pub struct Prediction {
    /// As `measure` names it.
    pub figure: &'static str,
    /// In the figure's unit.
    pub value: Amount,
    /// How far the measurement may be from `value`.
    pub tolerance: Amount,
    /// The names of the fields that decide it, the likeliest to be wrong first.
    pub fields: Vec<&'static str>,
}

/// Something that is off, and is no figure of `measure`.
#[derive(Clone, Debug)]
pub struct Warning {
    /// For scripts to match: lower case, with `_`.
    pub code: &'static str,
    /// What is wrong, what comes of it and what would mend it; a clause, without a full stop.
    pub text: String,
    /// The names of the fields at fault. The harness points to the line that last wrote the first of them.
    pub fields: Vec<&'static str>,
}

fn names(fields: &[Field]) -> Vec<&'static str> {
    fields.iter().map(|field| field.name).collect()
}

/// The nominal figures of SMPTE 170M and ITU-R BT.470.
impl Standard {
    pub fn is_625(self) -> bool {
        matches!(self, Self::Pal | Self::PalN | Self::PalNc | Self::P576)
    }

    /// In hertz.
    pub fn line_rate(self) -> Amount {
        let rate = if self.is_625() { 15_625.into() } else { Amount::ratio(4_500_000, 286) };
        if matches!(self, Self::P480 | Self::P576) { rate * 2 } else { rate }
    }

    /// Of the subcarrier; zero if there is none.
    pub fn cycles_per_line(self) -> Amount {
        match self {
            Self::NtscM | Self::NtscJ => Amount::ratio(455, 2),
            Self::PalM => Amount::ratio(909, 4),
            Self::Pal | Self::PalN => Amount::ratio(709_379, 2500),
            Self::PalNc => Amount::ratio(573_129, 2500),
            Self::Pal60 => Self::Pal.subcarrier() / self.line_rate(),
            Self::P480 | Self::P576 => Amount::default(),
        }
    }

    /// In hertz.
    pub fn subcarrier(self) -> Amount {
        self.cycles_per_line() * self.line_rate()
    }
}

impl Setup<'_> {
    pub fn get(&self, field: &Field) -> u32 {
        field.get(|address| self.chip.register(address))
    }
}

impl Review {
    pub fn fact(&mut self, name: &'static str, text: impl Into<String>) {
        self.facts.push(Fact { name, text: text.into() });
    }

    pub fn predict(&mut self, figure: &'static str, value: Amount, tolerance: Amount, fields: &[Field]) {
        self.predictions.push(Prediction { figure, value, tolerance, fields: names(fields) });
    }

    /// SC/H over the nine fields that `measure` reads, for a subcarrier of `per_line` cycles in a line. If it `resets`, its
    /// phase is `offset` degrees at the start of each colour sequence. The fields are those of the drift and the phase.
    pub(crate) fn predict_sch(
        &mut self,
        standard: Standard,
        per_line: Amount,
        resets: bool,
        offset: Amount,
        fields: [&[Field]; 2],
    ) {
        let within = |value: Amount, turn: i64| value - turn * (value / turn).round();
        let (is_ntsc, halves) =
            (matches!(standard, Standard::NtscM | Standard::NtscJ), if standard.is_625() { 625 } else { 525 });
        // Whole cycles do not show at 0H, and a reset seems to take the phase to the nearest one.
        let (slip, mut start) = (within(per_line - standard.cycles_per_line(), 1) * halves / 2, Amount::default());
        let phases: [Amount; 9] = std::array::from_fn(|field| {
            if resets && field % if is_ntsc { 4 } else { 8 } == 0 {
                start = start.round().into();
            }
            start = start + slip;
            (start - slip / 2) * 360 + offset
        });
        let drift =
            phases.iter().fold(Amount::default(), |most, a| phases.iter().fold(most, |most, b| most.max(*a - *b)));
        // The bursts are not quite in the middle of their field.
        let tolerance = (slip.abs() * 6).min(3.into()) + 3;
        self.predict("sch_drift", drift, tolerance, fields[0]);
        if is_ntsc && resets && drift < 360.into() {
            // SC/H is known only to half a cycle.
            let half_turns = phases[0] - within(phases[0], 180);
            let worst = phases.map(|phase| within(phase - half_turns, 360)).into_iter().max_by_key(|phase| phase.abs());
            self.predict("sch_phase", worst.unwrap_or_default(), tolerance, fields[1]);
        }
    }

    pub fn warn(&mut self, code: &'static str, fields: &[Field], text: impl Into<String>) {
        self.warnings.push(Warning { code, text: text.into(), fields: names(fields) });
    }
}

/// What `tvcosim mode` is asked for. Sizes and totals are 1 to 4096.
#[derive(Clone, Copy, Debug)]
pub struct ModeRequest {
    pub standard: Standard,
    /// `Progressive` if, and only if, the standard is.
    pub scan: Scan,
    pub width: u32,
    pub height: u32,
    /// Overscan compensation: the percentage of the TV's active line, and of its active lines, that is left black around
    /// the picture. From -25 to 50. Without it, the chip's usual one.
    pub overscan: Option<[Amount; 2]>,
    /// The source's pixels in a line, and its lines in a frame, where they are given.
    pub totals: [Option<u32>; 2],
    /// The source's line is a multiple of this many pixels: 1 to 64.
    pub character: u32,
    /// How many designs are wanted.
    pub most: usize,
}

/// One way to meet a wish.
#[derive(Clone, Debug)]
pub struct Design {
    /// Its writes set the chip up from reset, and with its wiring's mode line, if any, are all that a run needs.
    pub mode: Mode,
    /// The timing that the source must have.
    pub modeline: Modeline,
    /// The DACs' clock.
    pub clock: Hertz,
    /// What it gives, as `ModeRequest::overscan` counts it.
    pub overscan: [Amount; 2],
}
