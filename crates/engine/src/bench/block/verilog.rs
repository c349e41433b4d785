//! The Verilog around a block, which is the same for a co-simulation and for the benches of its vectors.

use tvcosim_inputs::target::block::{CLOCK, RESET};
use tvcosim_inputs::target::{self, BlockTarget, Pin, Target};
use tvcosim_model::internal::Role;
use tvcosim_sim::{INSTANCE, wrapper};

/// The module that has a port for each of `target`'s pins.
pub fn pins_module_name(target: &Target) -> String {
    format!("{}_pins", target.name)
}

/// The ports of that module.
pub(crate) fn pin_ports(target: &Target) -> String {
    let port = |direction, ending, pin: &Pin| match pin.width {
        1 => format!("    {direction} wire {}{ending}", pin.name),
        width => format!("    {direction} wire [{}:0] {}{ending}", width - 1, pin.name),
    };
    let inputs = target.all_inputs().map(|pin| port("input", "_i", pin));
    Vec::from_iter(inputs.chain(target.outputs.iter().map(|pin| port("output", "_o", pin)))).join(",\n")
}

/// That module for a block: a register for each input, and the module `top` with these `parameters`.
pub fn pins_module(target: &Target, block: &BlockTarget, top: &str, parameters: &[(String, String)]) -> String {
    let ports = &block.ports;
    let register = |pin: &Pin| {
        let (name, msb) = (&pin.name, pin.width - 1);
        format!("  reg [{msb}:0] {name}_q;\n  always @(posedge {CLOCK}_i) {name}_q <= {name}_i;\n")
    };
    let registers: String = target.all_inputs().filter(|pin| pin.role != Role::Clock).map(register).collect();
    let mut connections = Vec::new();
    connections.extend(ports.has_clock.then(|| format!(".clk_i({CLOCK}_i)")));
    connections.extend(ports.has_reset.then(|| format!(".rst_ni({RESET}_q)")));
    for (index, (port, pin)) in ports.inputs.iter().zip(&block.input_pins).enumerate() {
        let pull = ports.bus.filter(|_| index == 1).map(|_| format!(" & ~{}_o", target.outputs[0].name));
        connections.push(format!(".{}({}_q{})", port.name, pin.name, pull.unwrap_or_default()));
    }
    connections
        .extend(ports.outputs.iter().zip(&target.outputs).map(|(port, pin)| format!(".{}({}_o)", port.name, pin.name)));
    let values = Vec::from_iter(parameters.iter().map(|(name, value)| format!(".{name}({value})"))).join(", ");
    let values = if values.is_empty() { values } else { format!(" #({values})") };
    format!(
        "// Puts a register before each input of {top}, so that it has each stimulus word from one edge to the next.\n\
         // Written by tvcosim.\n\
         module {} (\n{}\n);\n{registers}\n  {top}{values} {INSTANCE} (\n      {}\n  );\nendmodule\n",
        pins_module_name(target),
        pin_ports(target),
        connections.join(",\n      ")
    )
}

/// Every parameter, as Verilog takes it.
pub fn parameters(block: &BlockTarget) -> Vec<(String, String)> {
    block.parameters().map(|(name, value)| (name.to_owned(), value.to_string())).collect()
}

/// The wrapper that gives the `pins_module` a step's words. Two input words take two ticks, the second word first.
pub fn wrapper(target: &Target) -> String {
    let words = match target.input_words() {
        1 => "  wire clock = tick;\n  wire [63:0] words = inputs;\n",
        _ => {
            "  reg clock = 0, is_loaded = 0;\n  reg [63:0] second;\n  wire [127:0] words = {second, inputs};\n  \
             always @(posedge tick) begin\n    if (!is_loaded) second <= inputs;\n    \
             clock <= is_loaded;\n    is_loaded <= !is_loaded;\n  end\n"
        }
    };
    let driver = |pin: &Pin| if pin.role == Role::Clock { "clock".to_owned() } else { wrapper::bits("words", pin) };
    let inputs = target.all_inputs().map(|pin| format!(".{}_i({})", pin.name, driver(pin)));
    let outputs = target.outputs.iter().map(|pin| format!(".{}_o({})", pin.name, wrapper::bits("pins", pin)));
    let connections = Vec::from_iter(inputs.chain(outputs)).join(", ");
    let body = format!("{words}  {} bench ({connections});\n", pins_module_name(target));
    wrapper::module(target::mask(&target.outputs), &body)
}
