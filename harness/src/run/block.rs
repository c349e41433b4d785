//! What is particular to a run of one block: its sets of parameters, and the ports in its reports.

use serde_json::{Map, Value, json};
use tvcosim_base::error::Result;
use tvcosim_engine::bench::Detail;
use tvcosim_engine::run::engine::Run;
use tvcosim_inputs::scenario::Scenario;
use tvcosim_inputs::target::block::settings_text;
use tvcosim_inputs::target::{BlockTarget, Target};
use tvcosim_model::internal::{Port, Role};

use super::options::RunOptions;

/// The runs that follow the one with the default parameters, unless `options` name their own. They write no waves.
pub(super) fn further_runs(options: &RunOptions, target: &Target) -> Vec<RunOptions> {
    let Some(BlockTarget { block, .. }) = target.block().filter(|_| options.param.is_empty()) else {
        return Vec::new();
    };
    let run = |values: &&[i64]| RunOptions {
        param: vec![settings_text(block, values)],
        waves: None,
        window: None,
        pins_only: false,
        ..options.clone()
    };
    block.sets[1..].iter().map(run).collect()
}

pub(super) fn parameters_text(block: &BlockTarget) -> String {
    Some(settings_text(block.block, &block.values)).filter(|text| !text.is_empty()).unwrap_or("no parameters".into())
}

pub(super) fn parameters_json(block: &BlockTarget) -> Value {
    Map::from_iter(block.parameters().map(|(name, value)| (name.to_owned(), json!(value)))).into()
}

/// What a port holds, in decimal and with its sign.
pub(super) fn value_text(port: &Port, bits: u64) -> String {
    Vec::from_iter(port.values(bits).map(|value| value.to_string())).join(",")
}

/// The labelled lines that a failure at `step` begins with.
pub(super) fn circumstances(
    scenario: &Scenario,
    block: &BlockTarget,
    step: u64,
) -> Result<Vec<(&'static str, String)>> {
    let mut lines = vec![("with", parameters_text(block))];
    let (is_running, inputs) = inputs_at(scenario, block, step)?;
    if !block.ports.has_clock || step == 0 {
        lines.push(("inputs", inputs));
        return Ok(lines);
    }
    let (was_running, before) = inputs_at(scenario, block, step - 1)?;
    lines.push(("before", format!("cycle {}, clocked in by the latest edge: {before}", step - 1)));
    lines.push(("inputs", format!("cycle {step}, not clocked in yet: {inputs}")));
    let reset = "rst_ni fell after the latest edge, and must act at once: the reset must be asynchronous";
    lines.extend((was_running && !is_running).then(|| ("reset", reset.to_owned())));
    Ok(lines)
}

/// Whether `step` is out of reset, and its inputs by their ports.
fn inputs_at(scenario: &Scenario, block: &BlockTarget, step: u64) -> Result<(bool, String)> {
    let mut words = 0;
    Run::new(scenario, &mut scenario.open_media()?, None, Detail::default())?.for_each(step + 1, |steps| {
        let [first, second] = [&steps.batch.inputs, &steps.batch.second_inputs].map(|it| it.last().map_or(0, |it| *it));
        words = u128::from(second) << 64 | u128::from(first);
        Ok(())
    })?;
    let running = words as u64 & scenario.target.input_mask(Role::Reset) != 0;
    let reset = block.ports.has_reset.then(|| format!("rst_ni={}", u8::from(running)));
    let ports = block.ports.inputs.iter().zip(&block.input_pins);
    let values = ports.map(|(port, pin)| format!("{}={}", port.name, value_text(port, (words >> pin.lsb) as u64)));
    Ok((running, Vec::from_iter(reset.into_iter().chain(values)).join(" ")))
}
