//! The modules in `sv/` are made from the pin tables. `TVCOSIM_WRITE_WRAPPERS=1` makes this test write them anew.

use std::fs;
use std::path::Path;

use tvcosim_model::internal::{CHIPS, Chip, Pin, Role};

#[test]
fn the_wrappers_are_those_of_the_pin_tables() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("sv");
    for chip in CHIPS {
        let path = folder.join(format!("tvcosim_{}.sv", chip.name));
        if std::env::var_os("TVCOSIM_WRITE_WRAPPERS").is_some() {
            fs::write(&path, wrapper(chip)).unwrap();
        }
        let is_current = fs::read_to_string(&path).is_ok_and(|text| text == wrapper(chip));
        assert!(is_current, "{} is out of date; run this test with TVCOSIM_WRITE_WRAPPERS=1", path.display());
    }
}

fn range(pin: &Pin) -> String {
    if pin.width == 1 { String::new() } else { format!("[{}:0]", pin.width - 1) }
}

fn bits(word: &str, pin: &Pin) -> String {
    match pin.width {
        1 => format!("{word}[{}]", pin.lsb),
        width => format!("{word}[{}:{}]", pin.lsb + width - 1, pin.lsb),
    }
}

fn lines<'a>(pins: impl IntoIterator<Item = &'a Pin>, line: impl Fn(&Pin) -> String) -> String {
    pins.into_iter().map(|pin| line(pin) + "\n").collect()
}

fn with_role(chip: &Chip, role: Role) -> Vec<&Pin> {
    chip.inputs.iter().filter(|pin| pin.role == role).collect()
}

fn ports(chip: &Chip) -> String {
    let inputs = chip.inputs.iter().filter(|pin| !matches!(pin.role, Role::FallingEdgeOf(_)));
    let inputs = inputs.map(|pin| (pin, "input  wire", "_i,"));
    let last = chip.outputs.len() - 1;
    let outputs =
        (chip.outputs.iter().enumerate()).map(|(at, pin)| (pin, "output", if at < last { "_o," } else { "_o" }));
    let port = |(pin, kind, end): (&Pin, &str, &str)| {
        format!("    {kind:11} logic {:6} {:17} // {}\n", range(pin), format!("{}{end}", pin.name), pin.about)
    };
    inputs.chain(outputs).map(port).collect()
}

/// The registers for the pins that are sampled on both edges of `clock`.
fn falling_edge(chip: &Chip, clock: &Pin) -> String {
    let register = |pin: &Pin| {
        let Role::FallingEdgeOf(port) = pin.role else { return None };
        let Pin { name, width, .. } = *pin;
        let declaration = format!("logic {} {name}_q = '0;", range(pin)).replace("  ", " ");
        Some(format!("  {declaration}\n  always @(negedge {}_i) {name}_q <= {width}'({port}_i);\n\n", clock.name))
    };
    chip.inputs.iter().filter_map(register).collect()
}

fn wrapper(chip: &Chip) -> String {
    let (name, clocks, reset) = (chip.name, with_role(chip, Role::Clock), with_role(chip, Role::Reset)[0].name);
    let (ports, falling_edge) = (ports(chip), falling_edge(chip, clocks[chip.source_clock]));
    let inputs = lines(chip.inputs, |pin| match pin.role {
        Role::Clock => format!("      {} = rose[{}];", bits("inputs", pin), usize::from(pin.name != clocks[0].name)),
        Role::FallingEdgeOf(_) => format!("      {} = {}_q;", bits("inputs", pin), pin.name),
        _ => format!("      {} = {}_i;", bits("inputs", pin), pin.name),
    });
    let outputs = lines(chip.outputs, |pin| format!("  assign {}_o = {};", pin.name, bits("outputs_q", pin)));
    let levels = clocks.iter().rev().map(|pin| format!("{}_i", pin.name)).collect::<Vec<_>>().join(", ");
    let edges: String = clocks.iter().map(|pin| format!("posedge {0}_i or negedge {0}_i or ", pin.name)).collect();
    let top = clocks.len() - 1;
    format!(
        r#"// The golden model of the {name} through DPI-C, with the ports of the RTL's `{name}`. See docs/video-source.md.
// Made from the pin table by capi/tests/wrappers.rs.
`default_nettype none
/* verilator lint_off TIMESCALEMOD */  // it has no delays

module tvcosim_{name} #(
    parameter string MODE = "",     // whose writes and clocks the package's functions give; "" is the first
    parameter string DAC_FILE = ""  // records the whole simulation
) (
{ports});
  import tvcosim_pkg::*;

  function automatic int open();
    int opened = tvcosim_open("{name}", MODE);
    tvcosim_check(opened);
    tvcosim_check(tvcosim_record(opened, DAC_FILE, 0.0));
    return opened;
  endfunction

  // For the package's functions.
  int handle = open();
  final tvcosim_check(tvcosim_close(handle));

  // This is a model and not logic: it reads clocks and reset as data, and not every bit of a word is a pin.
  /* verilator lint_off BLKSEQ */
  /* verilator lint_off SYNCASYNCNET */
  /* verilator lint_off UNUSEDSIGNAL */
{falling_edge}  longint unsigned inputs = 0, outputs = 0, outputs_q = 0;
  bit [{top}:0] clocks, clocks_were = '0, rose;
  bit was_running = 1'b1;

  // Clocks that rise together are one step. Reset acts at once, so its fall is a step too.
  always @({edges}posedge {reset}_i or negedge {reset}_i) begin
    clocks = {{{levels}}};
    rose = clocks & ~clocks_were;
    if (rose == 0 && was_running && !{reset}_i) rose[{top}] = 1'b1;
    clocks_were = clocks;
    was_running = {reset}_i;
    if (rose != 0) begin
{inputs}      tvcosim_check(tvcosim_dpi_step(handle, inputs, outputs));
      outputs_q <= outputs;
    end
  end
  /* verilator lint_on UNUSEDSIGNAL */
  /* verilator lint_on SYNCASYNCNET */
  /* verilator lint_on BLKSEQ */

{outputs}endmodule

`default_nettype wire
"#
    )
}
