//! `tvcosim list BLOCK`: its parameters, ports and files.

use serde_json::{Map, Value, json};
use tvcosim_base::error::{Place, Result};
use tvcosim_inputs::target::Target;
use tvcosim_inputs::target::block::settings_text;
use tvcosim_model::internal::{Block, Port};
use tvcosim_sim::sources;

use super::Answer;
use super::columns::columns;

pub(super) fn execute(block: &'static Block) -> Result<Answer> {
    let target = Target::of_block(block, &[], &Place::Nowhere)?;
    let ports = &target.block().expect("the target is a block").ports;
    let control = |name| Port { name, count: 1, width: 1, signed: false, range: 0..=1 };
    let controls = [ports.has_clock.then(|| control("clk_i")), ports.has_reset.then(|| control("rst_ni"))];
    let inputs = controls.iter().flatten().chain(&ports.inputs).map(|port| (port, true));
    let ports: Vec<_> = inputs.chain(ports.outputs.iter().map(|port| (port, false))).collect();
    let direction = |is_input| if is_input { "input" } else { "output" };
    let (parameters, files) = (block.parameters.iter().zip(block.sets[0]), sources::of_block(block));

    let parameter_rows = parameters.clone().map(|(parameter, default)| {
        let range = format!("{} to {}", parameter.range.start(), parameter.range.end());
        vec![parameter.name.to_owned(), default.to_string(), range]
    });
    let port_rows = ports.iter().map(|&(port, is_input)| {
        let bits = if port.count > 1 { format!("{} x {}", port.count, port.width) } else { port.width.to_string() };
        let range = if is_input { format!("{} to {}", port.range.start(), port.range.end()) } else { String::new() };
        let sign = if port.signed { "signed" } else { "unsigned" };
        vec![port.name.to_owned(), direction(is_input).to_owned(), bits, sign.to_owned(), range]
    });
    let mut text = format!("{}: {}\n\n", block.name, block.title);
    if !block.parameters.is_empty() {
        text += &format!(
            "Parameters (--param): default, values that the model covers\n{}\nSets that `run --block` tests\n{}\n",
            columns("  ", parameter_rows),
            columns("  ", block.sets.iter().map(|values| vec![settings_text(block, values)])),
        );
    }
    text += &format!(
        "Ports, with the default parameters: bits, values that are tested\n{}\nFiles, from `tvcosim rtl export DIR`\n{}",
        columns("  ", port_rows),
        columns("  ", files.iter().map(|file| vec![(*file).to_owned()])),
    );

    let set = |values: &&[i64]| {
        Map::from_iter(block.parameters.iter().zip(*values).map(|(it, value)| (it.name.to_owned(), json!(value))))
    };
    let json = json!({
        "name": block.name,
        "title": block.title,
        "parameters": Value::from_iter(parameters.map(|(it, default)| {
            json!({"name": it.name, "default": default, "min": it.range.start(), "max": it.range.end()})
        })),
        "sets": Value::from_iter(block.sets.iter().map(set)),
        "ports": Value::from_iter(ports.iter().map(|&(port, is_input)| json!({
            "name": port.name, "direction": direction(is_input), "width": port.bits(), "values": port.count,
            "signed": port.signed, "min": port.range.start(), "max": port.range.end(),
        }))),
        "files": files,
    });
    Ok(Answer { passed: true, text, json })
}
