"""Each check of the ASIC flow fails on a planted fault, in a small design with two clocks and a memory."""

import json
import shutil
from pathlib import Path

from ..chips import Chip, Clock
from ..design import Design
from ..tests import RTL, InFolder
from ..tools import DesignError
from . import simulation, synthesis, timing

CHIP = Chip("top", (Clock("a_i", 50, ("x_i",)), Clock("b_i", 50)))
SOURCE = """module top (input a_i, b_i, rst_ni, input [3:0] x_i, output logic [3:0] y_o, output logic z_o);
  logic [3:0] read, fall_q;
  logic toggle_q, meta_q;
  tv_memory #(.WIDTH(4), .WORDS(4)) u_memory (
      .write_clk_i(a_i), .write_i(1'b1), .write_address_i(2'd1), .data_i(fall_q),
      .read_clk_i(a_i), .read_address_i(2'd1), .data_o(read));
  always_ff @(negedge a_i) fall_q <= x_i;
  always_ff @(posedge a_i or negedge rst_ni) if (!rst_ni) y_o <= 4'd5; else y_o <= y_o + read;
  always_ff @(posedge a_i) toggle_q <= y_o[0];
  always_ff @(posedge b_i) {z_o, meta_q} <= {meta_q, toggle_q};
endmodule
"""
SDC = """create_clock -name a_i -period 20 [get_ports a_i]
create_clock -name b_i -period 20 [get_ports b_i]
set_input_delay -clock a_i -max 2 [get_ports {x_i[*]}]
set_input_delay -clock a_i -min 1 [get_ports {x_i[*]}]
set_output_delay -clock a_i 3 [get_ports {y_o[*]}]
set_output_delay -clock b_i 3 [get_ports z_o]
set_false_path -from [get_ports rst_ni]
set_max_delay 20 -from [get_clocks a_i] -to [get_cells meta_q*]
"""


class Small(InFolder):
    def mapped(self, source: str = SOURCE) -> synthesis.Mapped:
        shutil.copy(RTL / "common" / "tv_memory.sv", self.folder)
        (self.folder / "top.sv").write_text(source)
        (self.folder / "top.f").write_text("tv_memory.sv\ntop.sv\n")
        return synthesis.synthesise(Design(CHIP, self.folder, self.folder / "out"))


class Synthesis(Small):
    def test_a_memory_becomes_a_macro_and_registers_keep_their_names(self) -> None:
        mapped = self.mapped()
        self.assertEqual(([ram.name for ram in mapped.rams()], mapped.registers()), (["ram_4x4"], 11))
        self.assertLessEqual({"meta_q_reg", "y_o_reg[3]"}, {cell.name for cell in mapped.netlist.cells})

    def test_a_reset_of_many_registers_gets_a_tree(self) -> None:
        chain = (
            "logic [299:0] q; always_ff @(posedge a_i or negedge rst_ni) if (!rst_ni) q <= 0; else q <= {q, y_o[0]};"
        )
        netlist = self.mapped(
            SOURCE.replace("always_ff @(posedge a_i) toggle_q <= y_o[0];", f"{chain} assign toggle_q = q[299];")
        ).netlist
        resets = [bit for cell in netlist.cells for pin in ("R", "A") for bit in cell.inputs.get(pin, []) if bit != "1"]
        self.assertEqual(max(map(resets.count, resets)), synthesis.MAX_FANOUT)

    def test_a_latch(self) -> None:
        with self.assertRaisesRegex(DesignError, "such as a latch"):
            self.mapped(SOURCE.replace("always_ff @(negedge a_i) fall_q <= x_i", "always @* if (a_i) fall_q = x_i"))

    def test_a_memory_outside_the_wrapper(self) -> None:
        own = "logic [3:0] m[4]; always_ff @(negedge a_i) begin m[x_i[1:0]] <= x_i; fall_q <= m[x_i[3:2]]; end"
        with self.assertRaisesRegex(DesignError, "memory m is no tv_memory"):
            self.mapped(SOURCE.replace("always_ff @(negedge a_i) fall_q <= x_i;", own))


class Timing(Small):
    def test_the_slack_and_each_fault_of_the_constraints(self) -> None:
        mapped, path = self.mapped(), self.folder / "top.sdc"
        path.write_text(SDC)
        slack = timing.check(mapped, CHIP, path)
        # Half a period from the falling edge into the memory, less its setup, the uncertainty and a flip-flop's delay.
        self.assertAlmostEqual(slack.clocks["a_i"], 10 - 0.6 - 0.3 - 0.2, delta=0.1)
        faults = {
            ("-period 20 [get_ports a_i]", "-period 3.5 [get_ports a_i]"): "misses its setup time",
            ("-min 1", "-min -11"): r"fall_q_reg.*/D misses its hold time",
            ("set_output_delay -clock b_i", "#"): "nothing constrains the paths to z_o",
            ("set_input_delay", "#"): r"nothing constrains the paths from x_i\[0\]",
            (
                "[get_ports rst_ni]",
                "[get_cells fall_q*]",
            ): r"nothing constrains the paths to u_memory/u_ram/data_i\[0\]",
            ("set_max_delay", "#"): "no limit is set on the crossing to meta_q_reg/D",
            ("set_max_delay 20", "set_max_delay 0.1"): "meta_q_reg/D misses its setup time",
            ("meta_q*", "gone_q*"): "OpenSTA complains(.|\n)*gone_q",
            ("create_clock -name b_i", "#"): "OpenSTA complains",
        }
        for (old, new), message in faults.items():
            with self.subTest(message), self.assertRaisesRegex(DesignError, message):
                path.write_text(SDC.replace(old, new))
                timing.check(mapped, CHIP, path)


class Simulation(Small):
    def vectors(self) -> Path:
        """`y` is 5 in reset, and then adds what `x` was at the falling edge two steps before."""

        def pin(name: str, lsb: int, width: int, role: str = "data", ending: str = "_i") -> dict[str, object]:
            return {"name": name, "port": name + ending, "lsb": lsb, "width": width, "role": role}

        inputs = [pin("a", 0, 1, "clock"), pin("b", 1, 1, "clock"), pin("rst", 2, 1, ending="_ni"), pin("x", 4, 4)]
        inputs.append(pin("x_fall", 8, 4) | {"falling_edge_of": "x"})
        samples, stimulus, expected, y = [(7 * step + 3) % 16 for step in range(40)], "", "", 0
        for step, sample in enumerate(samples):
            running = step >= 4 and step != 20
            y = (y + samples[step - 2]) % 16 if running else 5
            stimulus += f"{sample << 8 | (15 - sample) << 4 | running << 2 | 3:x}\n"
            expected += f"{y:x}\n"
        outputs = {"bits": 4, "pins": [pin("y", 0, 4, ending="_o")]}
        manifest = json.dumps({"steps": len(samples), "inputs": {"bits": 12, "pins": inputs}, "outputs": outputs})
        files = {"manifest.json": manifest, "stimulus.hex": stimulus, "expected.hex": expected, "masks.hex": "0 f ff 0"}
        for name, text in files.items():
            (self.folder / name).write_text(text)
        return self.folder

    def test_the_cells_agree_until_one_is_changed(self) -> None:
        self.assertEqual(simulation.replay(self.mapped(), self.vectors(), seed=1), 40)
        for old, new in (("XNOR2X1", "XOR2X1"), ("DFFNEGX1", "DFFPOSX1"), ("DFFSR", "DFFPOSX1")):
            mapped = self.mapped()
            for cell in mapped.netlist.cells:
                cell.type = cell.type.replace(old, new)
            with self.subTest(old), self.assertRaisesRegex(DesignError, r"disagree at cycle \d+ .*: y is \d+, not \d+"):
                simulation.replay(mapped, self.vectors(), seed=1)
