//! A step that leaves out Verilator's bookkeeping does what Verilator's own evaluation does, which traced steps get.

use crate::support::{Ran, Sandbox};

const STEPS: u32 = 3000;

/// `sum` takes in, on both edges, all that awkward clocking makes. Nothing is reset, so it depends on the power-up too.
const DESIGN: &str = r#"module part (input clock, input [7:0] in, output logic [7:0] out);
  /*verilator no_inline_module*/
  logic [7:0] words[16];
  always @(posedge clock) begin out <= words[in[3:0]] + out; words[out[7:4]] <= in; end
endmodule

module top (input tvclk, xclk, reset_n, sbc, input [11:0] pd, output [8:0] cvbs);
  int rises = 0, falls = 0, halves = 0, extra = 0;
  logic [63:0] sum;
  logic [99:0] wide;
  logic [7:0] latched, fallen, gated, derived, cleared, first, second;
  logic enable, half;
  bit [40:0] ripple;
  wire [7:0] through = pd[7:0] + {7'b0, sbc} ^ fallen;
  wire gated_clock = xclk & enable;
  assign cvbs = {1'b0, through};

  always_latch if (!xclk) enable = sum[3] ^ sbc;
  always_latch if (tvclk) latched = through + sum[7:0];
  always @(negedge xclk) begin fallen <= through + latched + 1; if (rises > 0) falls <= falls + 1; end
  always @(posedge gated_clock) gated <= gated + through;
  always @(posedge xclk) if (reset_n) begin rises <= rises + 1; half <= !half; end
  always @(half) if (rises > 0) halves <= halves + 1;
  always @(posedge half) derived <= derived + gated;
  always @(posedge tvclk or negedge sbc) if (!sbc) cleared <= 0; else cleared <= cleared + 1;
  // One edge takes many passes to come through these.
  always @(posedge xclk) ripple[0] <= !ripple[0];
  for (genvar i = 0; i < 40; i++) always @(ripple[i]) ripple[i+1] <= ripple[i];
  part one (tvclk, latched, first), two (xclk, latched, second);
  always @(posedge tvclk or negedge xclk) begin
    wide <= {wide[98:0], wide[99]};
    sum <= sum * 33 + {latched, fallen, gated, derived, cleared, first, second, through} + 64'(ripple) + 64'(wide) + 64'(extra);
  end
  EXTRA
  final $display("result %0d %0d %0d %h", rises, falls, halves, sum);
endmodule
"#;

fn sandbox(extra: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("top.sv", DESIGN.replace("EXTRA", extra));
    let rest = "mask = 'dacs'\nreset = 'synchronous'";
    sandbox.write("dut.toml", format!("chip = 'vt1621'\ntop = 'top'\nsources = 'top.sv'\n{rest}"));
    sandbox
}

fn result(sandbox: &Sandbox, options: &str) -> Vec<String> {
    let mut command = sandbox.command(&format!("run --dut dut.toml --steps {STEPS} --no-dump {options}"));
    // Without Yosys the crossings, which are all unsafe, are not watched.
    let said = Ran::of(command.env("YOSYS", "false")).stderr;
    let line = said.lines().find_map(|line| line.strip_prefix("result ")).unwrap_or_else(|| panic!("{said}"));
    line.split(' ').map(str::to_owned).collect()
}

#[test]
fn awkward_clocking_from_a_random_state_gives_the_same_with_and_without_tracing() {
    let extras = [
        "",
        // Each of these needs something of Verilator's bookkeeping.
        "event seen; always @(posedge half) ->seen; always @(posedge xclk) extra <= extra + int'(seen.triggered);",
        "always @(posedge xclk) extra <= extra + int'($sampled(half));",
        "wire q, q_n; assign q = !(pd[0] & sbc & q_n); assign q_n = !(tvclk & q); always @(posedge q) extra <= extra + 1;",
    ];
    for extra in extras {
        let sandbox = sandbox(extra);
        let [plain, second, ..] = [1, 2, 3].map(|seed| {
            let plain = result(&sandbox, &format!("--seed {seed}"));
            assert_eq!(plain, result(&sandbox, &format!("--seed {seed} --waves w.vcd --window 0..{STEPS}")), "{extra}");
            plain
        });
        assert_ne!(plain[3], second[3]);
        let [rises, falls, halves] = [0, 1, 2].map(|index| plain[index].parse::<u32>().unwrap());
        assert!(rises > STEPS / 4 && rises - falls <= 1 && halves == rises, "{plain:?}");
    }
}

#[test]
fn clocked_logic_that_never_settles_is_a_verdict() {
    let sandbox =
        sandbox("bit a; always @(a or rises) if (rises == 500) a <= !a; always @(posedge a) extra <= extra + 1;");
    let mut command = sandbox.command(&format!("run --dut dut.toml --steps {STEPS} --no-dump"));
    let said = Ran::of(command.env("YOSYS", "false")).exits(1).stdout;
    assert!(said.contains("never settles"), "{said}");
}

#[test]
fn a_design_still_writes_its_own_dump() {
    let sandbox = sandbox("initial begin $dumpfile(\"own.vcd\"); $dumpvars; end");
    result(&sandbox, "");
    let dump = std::fs::read_to_string(sandbox.path("own.vcd")).unwrap();
    assert!(dump.lines().filter(|line| line.starts_with('#')).count() > STEPS as usize / 2);
}
