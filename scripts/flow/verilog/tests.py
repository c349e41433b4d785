"""Each form is translated to the same circuit, each other form is refused, and each check fails on a planted fault."""

import shutil
import subprocess
from pathlib import Path

from .. import slang
from ..tests import RTL, InFolder
from ..tools import DesignError
from . import copy, equivalence
from .translation import translate

PACKAGE = """package p;
  localparam int N = 3;
  localparam int BITS = 2 * N;  // twice that

  typedef enum logic [1:0] {
    IDLE,  // waits
    BUSY = 2'd2
  } state_e;

  typedef struct packed {
    logic signed [3:0] gain;  // in eighths
    state_e            state;
    logic [2:0]        high;
    logic              on, spare;
  } setting_t;

  // Half the sum.
  function automatic logic [3:0] mean(input logic [3:0] a, b);
    logic [4:0] sum;
    sum = 5'(a) + 5'(b);
    mean = sum[4:1];
  endfunction
endpackage
"""
LEAF = """module leaf #(parameter int W = 2, parameter logic [W-1:0] FIRST = 0) (
    input wire logic clk, rst_n,
    input wire logic signed [W-1:0] x,
    output logic signed [W+1:0] y
);
  always_ff @(posedge clk or negedge rst_n) begin
    if (!rst_n) y <= (W + 2)'(FIRST);
    else y <= x == '0 ? '1 : (W + 2)'(x) <<< 1;
  end
endmodule
"""
HEADER = """module top (
    input wire logic clk, rst_n,
    input wire p::setting_t s,
    input wire logic [3:0] a, b,
    output logic [p::BITS+1:0] y
);
"""
# Each drives `y`.
FORMS = {
    "a cast that widens a sum": "assign y = 8'(5'(a + b) >> 1);",
    "a cast that keeps the sign": "assign y = 8'(s.gain) + 8'(3'($signed(a)));",
    "a cast that cuts a carry": "assign y = 8'(4'(a + b) < 5'd7);",
    "fills": "assign y = a == '1 ? '1 : b != '0 ? 8'(b) : '0;",
    "fields": "assign y = {s.on, s.high[2:1], s.high[0], s.gain[1+:2], s.state == p::BUSY, s.gain < 0};",
    "a name that the module has too": "logic [3:0] mean; assign mean = p::mean(a, b); assign y = {mean, mean};",
    "a struct register": "p::setting_t r; always_ff @(posedge clk) begin r.gain <= a; {r.on, r.high} <= b; end\n"
    "assign y = {r.gain, r.high, r.on};",
    "an enum of the module's": "typedef enum logic {OFF, ON} mode_e; mode_e m;\n"
    "always_ff @(posedge clk) if (a[0]) m <= ON; else m <= OFF;\nassign y = 8'(m == ON);",
    "a wire and a register": "logic [7:0] d, q; assign d = {a, b}; always_ff @(negedge clk) q <= d; assign y = q;",
    "loops": "always_comb for (int k = 0; k < 8; k++) y[k] = a[k%4] ^ b[k/2];",
    "a local variable": "always_comb begin logic [7:0] t; t = {a, b}; y = t + 8'd1; end",
    "generated blocks": "for (genvar k = 0; k < 2; k++) begin : g assign y[4*k+:4] = a + 4'(k); end",
    "a signal of another block": "for (genvar k = 0; k < 2; k++) begin : g logic [3:0] x;\n"
    "if (k == 0) begin : first assign x = a; end else begin : rest assign x = g[k-1].x + b; end end\n"
    "assign y = {g[1].x, g[0].x};",
    "an instance": "leaf #(.W(6)) u (.clk, .rst_n, .x(6'(s.gain)), .y);",
    "ones counted": "assign y = 8'($countones({a, b}));",
    "a number that looks real": "assign y = 8'('h1e+3) + 8'(a);",
}
REFUSED = {
    "logic [1:0][3:0] m; assign m = {a, b}; assign y = m;": "this type",
    "always_comb begin y = 0; y += 8'(a); end": r"`\+=`",
    "always_comb unique case (a) 0: y = 1; default: y = 0; endcase": "`unique`",
    "assign y = 8'(a inside {1, 2});": "`inside`",
    "assign y[3:0] = a; always_ff @(posedge clk) y[7:4] <= b;": "`y`, which has both .* drivers,",
    "typedef struct packed {logic [4:1] f;} t; t v; assign v = a; assign y = 8'(v.f[1]);": "a select from .*",
    "logic [1:0] x; leaf u (.y(), .x(x), .*);": r"`\.\*`",
    "logic [7:0] q = 1; assign y = q;": "a variable with an initial value or a lifetime",
    "assign y = 8'($onehot(a));": r"`\$onehot`",
    "`define BOTH {a, b}\nassign y = `BOTH;": "a macro or an included file",
}


class Translated(InFolder):
    def translated(self, body: str) -> str:
        """Leaves the source in $rtl and its translation in $copy, and gives that of the top module."""
        self.rtl, self.copy = self.folder / "rtl", self.folder / "copy"
        leaf = {"leaf.sv": LEAF} if "leaf" in body else {}
        sources = {"p.sv": PACKAGE, **leaf, "top.sv": f"{HEADER}{body}\nendmodule\n"}
        self.write(self.rtl, {name: text.encode() for name, text in (sources | {"top.f": "\n".join(sources)}).items()})
        self.write(self.copy, translate(self.rtl, ["top"]))
        return (self.copy / "top.v").read_text()

    @staticmethod
    def write(folder: Path, files: dict[str, bytes]) -> None:
        folder.mkdir(exist_ok=True)
        for name, text in files.items():
            (folder / name).write_bytes(text)

    def plant(self, file: str, old: str, new: str) -> None:
        text = (self.copy / file).read_text()
        self.assertEqual(text.count(old), 1, text)
        (self.copy / file).write_text(text.replace(old, new))

    def prove(self) -> None:
        equivalence.prove(self.rtl, self.copy, "top", self.folder / "out")


class Forms(Translated):
    def test_each_is_verilog_2005_and_the_same_circuit(self) -> None:
        for name, body in FORMS.items():
            with self.subTest(name):
                self.translated(body)
                copy.check_language(self.copy, "top", self.folder / "out")
                self.prove()

    def test_another_is_refused_with_its_place(self) -> None:
        for body, what in REFUSED.items():
            with (
                self.subTest(body),
                self.assertRaisesRegex(DesignError, rf"top\.sv:\d: cannot write {what} in Verilog"),
            ):
                self.translated(body)

    def test_names_and_comments_stay(self) -> None:
        text = self.translated("// I²C\nassign y = {p::mean(a, s.gain), 2'd0, p::IDLE};  // both")
        kept = ["// I²C\n", "  // both\n", "  // Half the sum.\n", "localparam [1:0] IDLE = 2'd0;  // waits\n"]
        for part in [*kept, "localparam SETTING_GAIN = 7;  // in eighths\n", "mean(a, $signed(s[SETTING_GAIN+:4]))"]:
            self.assertIn(part, text)

    def test_an_assertion_stops_a_simulation_only_with_its_define(self) -> None:
        self.translated(
            "assign y = '0;\n`ifdef TV_ASSERTIONS\nalways_ff @(posedge clk) low : assert (a < 4'd9);\n`endif"
        )
        bench = "module b; reg clk = 0; top u (.clk(clk), .a(4'd`A)); initial #1 clk = 1; endmodule"
        for value, defines, fires in ((9, ["-DTV_ASSERTIONS"], True), (8, ["-DTV_ASSERTIONS"], False), (9, [], False)):
            (self.copy / "b.v").write_text(bench.replace("`A", str(value)))
            subprocess.run(["iverilog", "-g2005", *defines, "b.v", "top.v"], cwd=self.copy, check=True)
            ran = subprocess.run(["vvp", "-n", "a.out"], cwd=self.copy, capture_output=True, text=True, check=True)
            self.assertEqual("assertion b.u.low fails" in ran.stdout, fires)


class Checks(Translated):
    def test_the_proof_finds_a_change_of_logic_or_of_a_register(self) -> None:
        faults = [
            ("top.v", "$signed(s[SETTING_GAIN+:4])", "s[SETTING_GAIN+:4]"),
            ("leaf.v", "<<< 1", "<<< 2"),
            ("leaf.v", "posedge clk", "negedge clk"),
            ("leaf.v", " or negedge rst_n", ""),
            ("leaf.v", "FIRST = 0", "FIRST = 1"),
            ("top.v", ".clk(clk)", ".clk(a[0])"),
        ]
        for fault in faults:
            self.translated(FORMS["an instance"])
            self.plant(*fault)
            with self.subTest(fault[1]), self.assertRaisesRegex(DesignError, "differs from its source in"):
                self.prove()

    def test_systemverilog_that_is_left_in_the_copy(self) -> None:
        for old, new in (("output wire", "output logic"), ("8'd0", "'0"), ("8'd0", "8'(a)")):
            self.translated("assign y = '0;")
            self.plant("top.v", old, new)
            with self.subTest(new), self.assertRaisesRegex(DesignError, "top.v"):
                copy.check_language(self.copy, "top", self.folder / "out")

    def test_a_copy_that_is_out_of_date_or_has_a_file_too_many(self) -> None:
        rtl = shutil.copytree(RTL, self.folder / "rtl")
        copy.update(rtl)
        for name in ("common/tv_delay.v", "common/gone.v"):
            copy.check_current(rtl)
            (rtl / copy.FOLDER / name).write_text("// older\n")
            with self.assertRaisesRegex(DesignError, f"--update` would change .*{name}$"):
                copy.check_current(rtl)
            copy.update(rtl)

    def test_slang_refuses_what_it_only_warns_of(self) -> None:
        self.translated("assign y = '0;")
        slang.lint(self.rtl, ["top"])
        self.translated("logic [1:0] x; assign x = a[1:0]; leaf u (.clk, .rst_n, .x, .y());")
        with self.assertRaisesRegex(DesignError, "top.sv:7: implicit named port 'x'"):
            slang.lint(self.rtl, ["top"])
