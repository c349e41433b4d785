//! What `[ports]` reaches besides one module's plain ports. Each design is the example encoder, so it must give the same codes.

use crate::own_encoder::example;
use crate::support::Sandbox;

/// The encoder behind a struct and an interface, with a clock that nothing drives. Then a stage that hands its codes on,
/// which is written as only Quartus takes it, for a later Verilator, and with a table in another folder.
const PARTS: &str = r#"
package types; typedef struct { bit [7:0] red, green; bit [7:0] blue; } colour_t; endpackage
interface place_if (input reset); bit [9:0] x; bit [8:0] y; modport asker(input reset, output x, y); endinterface
module core import types::*; (input colour_t colour, place_if.asker place, output [7:0] code);
  wire inner_clock; wire tied = 0;
  typedef enum bit {Held, Running} state_t; state_t state = Held;
  // verilator lint_off AFUTUREWARNING
  ntsc4fsc encoder (inner_clock, place.reset || state == Held || !tied, place.x, place.y, , {colour.red, colour.green, colour.blue}, code);
endmodule
module invert(a, b); input [7:0] a; output [7:0] b = ~a; endmodule
module stage(input clock, input [7:0] code, other, input [7:0] unused);
  reg [7:0] table_[1]; initial $readmemh("mask.hex", table_);
  wire [1:0] count; reg [1:0] wanted = 0; always @(posedge clock) wanted <= wanted == 2 ? 0 : wanted + 1;
  lpm_counter #(.lpm_width(2), .lpm_modulus(3)) counter (.clock, .q(count));
  wire [7:0] inverse, result = inverse ^ table_[0] ^ code ^ other ^ count ^ wanted;
  invert(code, inverse);
endmodule
"#;
const PORTS: &str = r#"
"core.encoder.clk" = "clock"
"core.state" = 1
"core.tied" = 1
colour.red = "red"
"colour.green" = "green"
"core.colour.blue[7:4]" = "blue[7:4]"
"colour.blue[3:0]" = "blue[3:0]"
"place.reset" = "reset"
"place.x" = "column"
"place.y" = "row"
other = "core.encoder.video"
unused = "!core.code"
"stage.result" = "cvbs"
"#;

fn joined(from: &str, to: &str) -> Sandbox {
    let sandbox = example(&[
        ("top = \"ntsc4fsc\"", "top = [\"core\", \"stage\"]\nworking_folder = \"tables\""),
        ("[\"ntsc4fsc.v\"]", "[\"ntsc4fsc.v\", \"parts.sv\"]"),
    ]);
    let file = std::fs::read_to_string(sandbox.path("dut.toml")).unwrap();
    sandbox.write("dut.toml", format!("{}[ports]{}", file.split("[ports]").next().unwrap(), PORTS.replace(from, to)));
    sandbox.write("parts.sv", PARTS);
    sandbox.write("tables/mask.hex", "ff\n");
    sandbox
}

#[test]
fn joined_modules_with_a_struct_an_interface_and_inner_signals_give_the_same_codes() {
    let digest = |sandbox: Sandbox| sandbox.json("run --dut dut.toml --input testcard")["digest"].clone();
    assert_eq!(digest(joined("", "")), digest(example(&[])));
}

#[test]
fn a_wrong_name_or_width_and_a_member_left_out_are_named() {
    for (from, to, code, cause) in [
        ("stage.result", "stage.resolt", 2, "nothing called `resolt`; did you mean `result`?"),
        ("colour.red = \"red\"", "", 2, "a pin or a level: core.colour.red"),
        ("!core.code", "core.code[3:0]", 2, "8 bits cannot meet 4 of `core.code`"),
        ("stage.result", "core.encoder.x", 1, "`core.encoder.x` has 10 bits, but its line in [ports] needs 8"),
    ] {
        let ran = joined(from, to).run("run --dut dut.toml").exits(code);
        assert!(format!("{}{}", ran.stdout, ran.stderr).contains(cause), "{}{}", ran.stdout, ran.stderr);
    }
}
