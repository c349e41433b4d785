//! The testbenches and scripts that replay a folder of vectors, made from the design's pins.

use tvcosim_inputs::target::{self, BlockTarget, Pin, Target};
use tvcosim_model::internal::{Chip, Role};
use tvcosim_sim::{sources, wrapper};

use super::manifest::Layout;
use crate::bench::block::verilog;

pub(super) const VERILOG: &str = "replay.v";
const PINS: &str = "pins.sv";

const XSIM: &str = r#"#!/bin/sh
# Replays the vectors under Vivado's xsim. UNTESTED: written from the tool's documentation.
# Run it in this folder, as `sh xsim.sh`. For the VHDL bench, put `xvhdl --2008 replay.vhd` before xelab.
set -e
xvlog --sv -f files.f
xelab --timescale 1ps/1ps --snapshot replay replay
xsim replay --runall --log replay.log
grep -q '^PASS' replay.log
"#;

const QUESTA: &str = r#"# Replays the vectors under Questa or ModelSim. UNTESTED: written from the tool's documentation.
# Run it in this folder, as `vsim -c -do questa.do`. For the VHDL bench, put `vcom -2008 replay.vhd` before vsim.
onerror {quit -code 1}
vlib work
vlog -sv -timescale 1ps/1ps -f files.f
vsim work.replay
run -all
quit
"#;

/// The RTL that the benches drive.
pub(super) struct Design {
    module: String,
    /// The lines of `files.f`.
    list: Vec<String>,
    /// The names and texts of its files in the folder.
    pub files: Vec<(String, String)>,
}

impl Design {
    pub(super) fn of_chip(chip: &'static Chip) -> Self {
        Self::of_ours(chip.name.to_owned(), &Vec::from_iter(sources::listed(chip)))
    }

    /// A block, inside a module with a port for each pin.
    pub(super) fn of_block(target: &Target, block: &BlockTarget) -> Self {
        let mut this = Self::of_ours(verilog::pins_module_name(target), &sources::of_block(block.block));
        this.list.push(PINS.to_owned());
        this.files
            .push((PINS.to_owned(), verilog::pins_module(target, block, &target.name, &verilog::parameters(block))));
        this
    }

    fn of_ours(module: String, listed: &[&str]) -> Self {
        let rtl = tvcosim_rtl::files().filter(|(name, _)| listed.contains(name));
        Self {
            module,
            list: listed.iter().map(|name| format!("rtl/{name}")).collect(),
            files: rtl.map(|(name, text)| (format!("rtl/{name}"), text.to_owned())).collect(),
        }
    }

    /// A user's design, whose `wrapper` goes inside a module with a port for each pin, as our chips have.
    pub(super) fn of_wrapper(target: &Target, wrapper: &str, list: &[String], files: &[(String, String)]) -> Self {
        let (module, ports) = (verilog::pins_module_name(target), verilog::pin_ports(target));
        let word = joined(target.inputs.iter().map(|pin| format!("64'({}_i) << {}", pin.name, pin.lsb)), " | ");
        let tick = joined(target.clocks().map(|pin| format!("{}_i", pin.name)), " | ");
        let output = |pin: &Pin| format!("  assign {}_o = {};\n", pin.name, wrapper::bits("outputs", pin));
        let text = format!(
            "// Joins the pins of manifest.json to the ports of {}, as its DUT file says. Written by tvcosim.\n\
             module {module} (\n{ports}\n);\n  wire [63:0] outputs, inputs;\n  assign inputs = {word};\n  \
             {} wrapper (.tick({tick}), .inputs(inputs), .outputs(outputs));\n{}endmodule\n\n{wrapper}",
            target.name,
            wrapper::MODULE,
            target.outputs.iter().map(output).collect::<String>(),
        );
        Self { module, list: [&[PINS.to_owned()], list].concat(), files: [&[(PINS.to_owned(), text)], files].concat() }
    }
}

/// The names and texts of all files but the data and the manifest. A step lasts `step_ps` on average.
pub(super) fn files(target: &Target, design: Design, steps: u64, step_ps: u64) -> Vec<(String, String)> {
    let [inputs, outputs] = Layout::both(target);
    let fill = |template: &str, own: Vec<(&str, String)>| {
        let shared = [
            ("@CHIP@", design.module.clone()),
            ("@STEPS@", steps.to_string()),
            ("@QUARTER@", ((step_ps + 2) / 4).max(1).to_string()),
            ("@IN@", inputs.bits.to_string()),
            ("@OUT@", outputs.bits.to_string()),
            ("@CLOCKS@", format!("{:x}", target.input_mask(Role::Clock))),
        ];
        shared.iter().chain(&own).fold(template.to_owned(), |text, (mark, value)| text.replace(mark, value))
    };
    let own = [
        (VERILOG, fill(include_str!("replay.v"), verilog(target))),
        ("replay.vhd", fill(include_str!("replay.vhd"), vhdl(target))),
        ("files.f", format!("{VERILOG}\n{}\n", design.list.join("\n"))),
        ("xsim.sh", XSIM.to_owned()),
        ("questa.do", QUESTA.to_owned()),
    ];
    own.into_iter().map(|(name, text)| (name.to_owned(), text)).chain(design.files).collect()
}

fn msb(pin: &Pin) -> u8 {
    pin.lsb + pin.width - 1
}

fn input_ports(target: &Target) -> impl Iterator<Item = &Pin> {
    target.all_inputs().filter(|pin| !matches!(pin.role, Role::FallingEdgeOf(_)))
}

/// Each pin that holds a falling edge's sample, and the bits of the port that shows it.
fn double_rate(target: &Target) -> impl Iterator<Item = (&Pin, Pin)> {
    target.inputs.iter().filter_map(|pin| {
        let port =
            target.inputs.iter().find(|port| matches!(pin.role, Role::FallingEdgeOf(name) if name == port.name))?;
        Some((pin, Pin { width: pin.width, ..port.clone() }))
    })
}

fn joined(lines: impl Iterator<Item = String>, separator: &str) -> String {
    lines.collect::<Vec<_>>().join(separator)
}

fn verilog(target: &Target) -> Vec<(&'static str, String)> {
    let bits = |word: &str, pin: &Pin| match pin.width {
        1 => format!("{word}[{}]", pin.lsb),
        _ => format!("{word}[{}:{}]", msb(pin), pin.lsb),
    };
    let pull = target.output_mask(Role::SdaPull).trailing_zeros();
    let input = |pin: &Pin| {
        // An encoder's wrapper adds the design's pull itself, and a two-way port would latch if that were done twice.
        let pulled = if pin.role == Role::Sda && target.chip().is_some() {
            format!(" & ~outputs[{pull}]")
        } else {
            String::new()
        };
        format!("      .{}_i({}{pulled})", pin.name, bits("pins", pin))
    };
    let outputs = target.outputs.iter().map(|pin| format!("      .{}_o({})", pin.name, bits("outputs", pin)));
    let unused = (0..Layout::both(target)[1].bits).filter(|bit| target::mask(&target.outputs) >> bit & 1 == 0);
    let report = |pin: &Pin| {
        let [wrong, outputs, expected] = ["wrong", "outputs", "expected"].map(|word| bits(word, pin));
        format!("      if ({wrong} !== 0) $write(\" {} is %h, not %h;\", {outputs}, {expected});", pin.name)
    };
    let falling = |(pin, port): (&Pin, Pin)| format!("      {} = {};\n", bits("early", &port), bits("stimulus", pin));
    vec![
        ("@PORTS@", joined(input_ports(target).map(input).chain(outputs), ",\n")),
        ("@UNUSED@", unused.map(|bit| format!("  assign outputs[{bit}] = 1'b0;\n")).collect()),
        ("@REPORTS@", joined(target.outputs.iter().map(report), "\n")),
        ("@FALLING@", double_rate(target).map(falling).collect()),
    ]
}

fn vhdl(target: &Target) -> Vec<(&'static str, String)> {
    let bits = |word: &str, pin: &Pin| match pin.width {
        1 => format!("{word}({})", pin.lsb),
        _ => format!("{word}({} downto {})", msb(pin), pin.lsb),
    };
    let ports = || {
        let inputs = input_ports(target).map(|pin| (pin, format!("{}_i", pin.name), "in", "pins"));
        inputs.chain(target.outputs.iter().map(|pin| (pin, format!("{}_o", pin.name), "out", "outputs")))
    };
    let declarations = ports().map(|(pin, port, direction, _)| match pin.width {
        1 => format!("      {port} : {direction} std_logic"),
        width => format!("      {port} : {direction} std_logic_vector({} downto 0)", width - 1),
    });
    let connections = ports().map(|(pin, port, _, word)| {
        format!(
            "      {port} => {}",
            if pin.role == Role::Sda && target.chip().is_some() { "sda".to_owned() } else { bits(word, pin) }
        )
    });
    let [sda, pull] = [target.input_mask(Role::Sda), target.output_mask(Role::SdaPull)].map(u64::trailing_zeros);
    let report = |pin: &Pin| format!("        note(\"{}\", {}, {});", pin.name, msb(pin), pin.lsb);
    let falling = |(pin, port): (&Pin, Pin)| format!("      {} := {};\n", bits("early", &port), bits("stimulus", pin));
    vec![
        ("@COMPONENT@", joined(declarations, ";\n")),
        ("@PORTS@", joined(connections, ",\n")),
        ("@SDA@", target.chip().map_or("'1'".to_owned(), |_| format!("pins({sda}) and not outputs({pull})"))),
        ("@REPORTS@", joined(target.outputs.iter().map(report), "\n")),
        ("@FALLING@", double_rate(target).map(falling).collect()),
    ]
}
