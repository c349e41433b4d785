//! `tvcosim list`: the chips and the blocks, or the tables of one.

use serde_json::{Value, json};
use tvcosim_base::error::{Place, Result};
use tvcosim_base::text::fold;
use tvcosim_engine::waves::is_signed;
use tvcosim_inputs::lookup;
use tvcosim_model::internal::{Access, BLOCKS, CHIPS, Chip, Field, Pin, Role};

use super::columns::columns;
use super::{Answer, list_block};

#[derive(clap::Args)]
pub(super) struct Args {
    /// Show this chip's modes, pins, stages, register fields and board options; or this block's parameters, ports and files
    #[arg(value_name = "CHIP|BLOCK")]
    chip: Option<String>,
}

pub(super) fn execute(args: &Args) -> Result<Answer> {
    let Some(name) = &args.chip else {
        let chips = columns(
            "",
            CHIPS
                .iter()
                .map(|chip| vec![chip.name.to_owned(), format!("revision {}", chip.revision()), chip.title.to_owned()]),
        );
        let blocks = columns("  ", BLOCKS.iter().map(|block| vec![block.name.to_owned(), block.title.to_owned()]));
        let json = json!({
            "chips": CHIPS.iter().map(|chip| heading(chip)).collect::<Value>(),
            "blocks": BLOCKS.iter().map(|block| json!({"name": block.name, "title": block.title})).collect::<Value>(),
        });
        return Ok(Answer { passed: true, text: format!("{chips}\nBlocks (run --block)\n{blocks}"), json });
    };
    let block = lookup::block(name, &Place::Nowhere);
    if block.is_ok() || fold(name).starts_with("tv-") {
        return list_block::execute(block?);
    }
    let chip = lookup::chip(name, &Place::Nowhere)?;
    Ok(Answer { passed: true, text: text(chip), json: tables(chip) })
}

fn heading(chip: &Chip) -> Value {
    json!({"name": chip.name, "aliases": chip.aliases, "title": chip.title, "revision": chip.revision()})
}

fn pins(chip: &Chip) -> impl Iterator<Item = (&Pin, &str)> {
    chip.inputs.iter().map(|pin| (pin, "input")).chain(chip.outputs.iter().map(|pin| (pin, "output")))
}

fn access(field: &Field) -> &'static str {
    match field.access {
        Access::ReadWrite => "rw",
        Access::ReadOnly => "r",
        Access::WriteOnly => "w",
    }
}

fn tables(chip: &Chip) -> Value {
    let mut object = heading(chip);
    object["chip"] = chip.name.into();
    object["addresses"] = json!(chip.bus.addresses);
    object["modes"] = Value::from_iter((chip.modes)().iter().map(|mode| {
        let (standard, scan) = (mode.standard.name(), mode.scan.name());
        json!({"name": mode.name, "standard": standard, "scan": scan, "width": mode.width, "height": mode.height, "about": mode.about})
    }));
    object["pins"] = Value::from_iter(
        pins(chip).map(|(pin, direction)| json!({"name": pin.name, "direction": direction, "width": pin.width, "clock": pin.role == Role::Clock, "about": pin.about})),
    );
    object["stages"] =
        Value::from_iter(chip.taps.iter().map(
            |tap| json!({"name": tap.name, "rtl": tap.rtl, "width": tap.width, "signed": is_signed(chip.name, tap)}),
        ));
    object["registers"] = Value::from_iter(
        chip.registers.iter().map(|register| json!({"name": register.name, "address": register.address})),
    );
    object["fields"] = Value::from_iter(chip.fields.iter().map(|field| {
        let parts =
            field.parts.iter().map(|part| json!({"address": part.address, "lsb": part.lsb, "width": part.width}));
        json!({
            "name": field.name, "aliases": field.aliases, "width": field.width(), "parts": Value::from_iter(parts),
            "access": access(field), "reset": field.reset, "about": field.about,
        })
    }));
    object["board"] = Value::from_iter(chip.board_options.iter().map(|option| {
        json!({"name": option.name, "min": option.min, "max": option.max, "default": option.default, "about": option.about})
    }));
    object
}

fn text(chip: &Chip) -> String {
    let modes = (chip.modes)().into_iter().map(|mode| {
        let size = format!("{}x{}", mode.width, mode.height);
        vec![mode.name, mode.standard.name().into(), mode.scan.name().into(), size, mode.about]
    });
    let pins = pins(chip)
        .map(|(pin, direction)| vec![pin.name.into(), direction.into(), pin.width.to_string(), pin.about.into()]);
    let fields = chip.fields.iter().map(|field| {
        let parts = field.parts.iter().rev().map(|part| match part.width {
            1 => format!("{:02x}[{}]", part.address, part.lsb),
            8 => format!("{:02x}", part.address),
            _ => format!("{:02x}[{}:{}]", part.address, part.lsb + part.width - 1, part.lsb),
        });
        let (parts, reset) = (parts.collect::<Vec<_>>().join(" "), format!("{:#x}", field.reset));
        vec![field.name.into(), parts, access(field).into(), reset, field.about.into()]
    });
    let board = chip.board_options.iter().map(|option| {
        vec![
            option.name.into(),
            format!("{} to {}", option.min, option.max),
            option.default.to_string(),
            option.about.into(),
        ]
    });
    let stages = chip.taps.iter().map(|tap| {
        let kind = if is_signed(chip.name, tap) { "signed" } else { "unsigned" };
        vec![tap.name.into(), tap.rtl.into(), tap.width.to_string(), kind.into()]
    });
    let [low, high] = chip.bus.addresses;
    format!(
        "{}: {}; I2C address {low:#04x} or {high:#04x}; model revision {}\n\n\
         Modes (--mode)\n{}\nPins\n{}\n\
         Stages, in the order that data flows: RTL signal, bits\n{}\n\
         Register fields (--set): address[bits], access, reset value\n{}\n\
         Board options ([board] in a scenario): range, default\n{}",
        chip.name,
        chip.title,
        chip.revision(),
        columns("  ", modes),
        columns("  ", pins),
        columns("  ", stages),
        columns("  ", fields),
        columns("  ", board),
    )
}
