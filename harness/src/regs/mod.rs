//! `tvcosim regs`: runs a set-up on the model, and says what it wrote, what that gives and what is off.

mod clipping;
mod figures;
mod script;

use tvcosim_base::error::{Place, Result};
use tvcosim_engine::bench::after_setup::StateAfterSetup;
use tvcosim_inputs::scenario::Scenario;
use tvcosim_model::internal::{Amount, Chip, Fact, Field, Hertz, Output, Setup};

use self::clipping::DacRanges;
pub(crate) use self::figures::Predicted;
pub(crate) use self::script::{Byte, pieces};

pub(crate) struct Explanation {
    pub chip: &'static Chip,
    /// The registers that were written and read, in order.
    pub bytes: Vec<Byte>,
    pub fields: Vec<Setting>,
    pub output: Output,
    pub clocks: Vec<(&'static str, Hertz)>,
    pub facts: Vec<Fact>,
    pub figures: Vec<Predicted>,
    /// In the order of the script, after one that explains the others.
    pub warnings: Vec<Warning>,
    /// Whether every acknowledge and every read was as the script has it.
    pub answers_agree: bool,
}

/// A field as the set-up leaves it.
pub(crate) struct Setting {
    pub field: &'static Field,
    pub value: u32,
    /// The last write to any part of it.
    pub written: Option<Place>,
}

pub(crate) struct Warning {
    pub code: &'static str,
    pub text: String,
    pub fields: Vec<&'static str>,
    /// The figures of `measure` that it puts outside their limits.
    pub figures: Vec<String>,
    pub place: Place,
}

impl Warning {
    pub(crate) fn new(code: &'static str, place: &Place, text: String) -> Self {
        Self { code, text, fields: Vec::new(), figures: Vec::new(), place: place.clone() }
    }
}

pub(crate) fn real(amount: impl Into<Amount>) -> f64 {
    amount.into().billionths as f64 / 1e9
}

pub(crate) fn explain(scenario: &Scenario) -> Result<Explanation> {
    let (chip, StateAfterSetup { model, config, pins, clocks, exchanges }) =
        (scenario.chip()?, StateAfterSetup::of(scenario)?);
    let bytes = script::bytes(chip, &exchanges);
    let written = || bytes.iter().filter(|byte| !byte.read).filter_map(|byte| Some((byte.register?, byte)));
    let writes: Vec<_> = written().map(|(register, byte)| (register, byte.value)).collect();
    let rates: Vec<_> = clocks.iter().map(|(_, rate)| *rate).collect();
    let expected_reads = &script::expected_reads(chip, &exchanges);
    let setup = Setup { chip: &*model, config: &config, pins, clocks: &rates, writes: &writes, expected_reads };
    let review = (chip.advice.review)(&setup);

    let setting = |field: &'static Field| {
        let last = written().rfind(|(register, _)| field.parts.iter().any(|part| part.address == *register));
        let value = field.get(|address| model.register(address));
        Setting { field, value, written: last.map(|(_, byte)| byte.place.clone()) }
    };
    let fields: Vec<_> = chip.fields.iter().map(setting).collect();
    let place_of = |names: &[&str]| {
        let setting = |name: &&str| fields.iter().find(|setting| setting.field.name == *name);
        names.first().and_then(setting).and_then(|setting| setting.written.clone()).unwrap_or_default()
    };

    let output = model.output();
    let figures = figures::judge(&output, &review, &DacRanges::of(scenario, &output)?);
    let own = review
        .warnings
        .into_iter()
        .map(|warning| Warning { fields: warning.fields, ..Warning::new(warning.code, &Place::Nowhere, warning.text) });
    let placed =
        own.chain(figures::warnings(&figures)).map(|warning| Warning { place: place_of(&warning.fields), ..warning });
    let mut warnings: Vec<_> = script::warnings(chip, &exchanges, &bytes).into_iter().chain(placed).collect();
    warnings.extend(scenario.setup.fast_bus(chip).map(|text| Warning::new("bus_rate", &Place::Nowhere, text)));
    warnings.sort_by_key(|warning| if let Place::Line(_, line) = warning.place { line } else { usize::MAX });
    warnings.sort_by_key(|warning| warning.code != "printed_addresses");
    let answers_agree = exchanges.iter().all(|exchange| exchange.wrong.is_none());
    Ok(Explanation { chip, bytes, fields, output, clocks, facts: review.facts, figures, warnings, answers_agree })
}
