"""Each check of scripts/synth and scripts/formal fails on a planted fault. `scripts/synth test` runs these."""

import fnmatch
import re
import shutil
import subprocess
import tempfile
import unittest
from collections import Counter
from dataclasses import replace
from pathlib import Path

from . import board, figures, formal, mapping, routing, tools
from .chips import CHIPS, Chip, Clock
from .constraints import Constraints, slashed
from .design import Design
from .proofs import PROOFS, Fault, Proof
from .results import Result
from .tools import DesignError, UsageError

RTL = tools.ROOT / "rtl"
CHIP = {chip.name: chip for chip in CHIPS}
CRYSTAL = next(proof for proof in PROOFS if proof.name == "crystal")


class InFolder(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory(prefix="with a space ")))


class Sources(InFolder):
    def planted(self, chip: str, file: str, old: str, new: str) -> Design:
        rtl = shutil.copytree(RTL, self.folder / "rtl")
        text = (rtl / file).read_text()
        self.assertEqual(text.count(old), 1)
        (rtl / file).write_text(text.replace(old, new))
        return Design(CHIP[chip], rtl, self.folder / "out")

    def test_an_asynchronous_pin_used_as_it_is(self) -> None:
        design = self.planted("bt868", "bt868/bt868.sv", "pal_md || pal_pin", "pal_md || pal_i")
        with self.assertRaisesRegex(DesignError, "pal_i reaches .* with no synchroniser"):
            Constraints(design).files()

    def test_a_folder_without_the_rtl(self) -> None:
        with self.assertRaisesRegex(UsageError, "has no bt868.f"):
            Design(CHIP["bt868"], self.folder, self.folder).elaborated()

    def test_a_file_name_that_would_end_a_yosys_command(self) -> None:
        (self.folder / 'a"; shell; ".sv').touch()
        with self.assertRaisesRegex(UsageError, "cannot be named in a Yosys script"):
            tools.gather(self.folder, ['a"; shell; ".sv'], self.folder)


# Runs a constraint file, and prints each object that it names. A command or an option that is not allowed is an error.
_TCL = """
proc command {name options arguments} {
  foreach word $arguments {
    if {[regexp {^-[a-z]} $word] && $word ni $options} { error "$name has no option $word" }
  }
  if {$name == "create_clock"} { puts "created [lindex $arguments 1]" }
  if {[regexp {^get_(ports|cells|registers|clocks)} $name _ kind]} {
    foreach object [lindex $arguments end] { puts "[string map {registers cells} $kind] $object" }
  }
  return 1
}
proc allow {name args} { proc $name args "command $name {$args} \\$args" }
"""
_DELAY = "-clock -clock_fall -add_delay -max -min"
_COMMON = {
    "create_clock": "-name -period",
    "get_clocks": "",
    "get_ports": "",
    "set_false_path": "-from -to -hold",
    "set_input_delay": _DELAY,
    "set_output_delay": _DELAY,
    "set_max_delay": "-from -to",
}
# The commands and options that each format may use. Quartus's are from the packages ::quartus::sdc and sdc_ext, in
# Intel's Quartus Prime user guides Scripting (683432) and Timing Analyzer (683068).
COMMANDS = {
    "sdc": _COMMON | {"get_cells": "-quiet"},
    "xdc": _COMMON | {"get_cells": "-quiet", "set_max_delay": "-from -to -quiet -datapath_only"},
    "quartus.sdc": _COMMON | {"get_registers": "-nowarn", "derive_clock_uncertainty": ""},
}


class ConstraintFiles(InFolder):
    def test_they_name_what_the_netlist_has_and_leave_no_pin_out(self) -> None:
        for chip in CHIPS:
            netlist = Design(chip, RTL, self.folder / chip.name).elaborated()
            pins = {
                name if len(bits) == 1 else f"{name}[*]" for name, bits in (netlist.inputs | netlist.outputs).items()
            }
            nets = [slashed(name) for name in [*netlist.nets, *(cell.name for cell in netlist.cells)]]
            for suffix in (*COMMANDS, "lpf"):
                with self.subTest(f"{chip.name}.{suffix}"):
                    named = self.named(RTL / "constraints" / f"{chip.name}.{suffix}")
                    self.assertEqual(named["ports"], pins)
                    self.assertEqual(named["created"], {clock.port for clock in chip.clocks})
                    self.assertLessEqual(named["clocks"], named["created"])
                    self.assertEqual(bool(named["cells"]), len(chip.clocks) > 1)
                    for cell in named["cells"]:
                        pattern = cell.replace("_reg*", "").replace("[", "[[]").replace("|", "/")
                        self.assertTrue(fnmatch.filter(nets, pattern), cell)

    def test_quartus_gets_no_command_or_option_of_another_tool(self) -> None:
        for line in ("set_max_delay -datapath_only 1", "get_registers -quiet x", "set_property ASYNC_REG 1 x"):
            (self.folder / "top.quartus.sdc").write_text(line)
            with self.subTest(line), self.assertRaises(subprocess.CalledProcessError):
                self.named(self.folder / "top.quartus.sdc")

    def named(self, path: Path) -> dict[str, set[str]]:
        text = path.read_text()
        patterns = {"ports": 'PORT "(.*?)"', "cells": 'CELL "(.*?)"', "clocks": 'CLKPORT "(.*?)"'}
        patterns["created"] = 'FREQUENCY PORT "(.*?)"'
        if path.suffix != ".lpf":
            commands = COMMANDS[path.name.partition(".")[2]]
            allowed = "".join(f"allow {name} {options}\n" for name, options in commands.items())
            (self.folder / "all.tcl").write_text(_TCL + allowed + text)
            text = subprocess.run(["tclsh", self.folder / "all.tcl"], capture_output=True, text=True, check=True).stdout
            patterns = {kind: f"(?m)^{kind} (.*)" for kind in patterns}
        return {kind: set(re.findall(pattern, text)) for kind, pattern in patterns.items()}

    def test_both_edges_of_a_ddr_pin_get_half_a_period(self) -> None:
        chip = Chip("bt868", (Clock("clk_i", 40, CHIP["bt868"].clocks[0].inputs, ("p_i",), setup=3, hold=0.35),))
        sdc = Constraints(Design(chip, RTL, self.folder)).files()["bt868.sdc"]
        self.assertIn("-clock clk_i -max 9.500 [get_ports {p_i[*]}]", sdc)
        self.assertIn("-clock clk_i -clock_fall -add_delay -max 9.500 [get_ports {p_i[*]}]", sdc)
        self.assertIn("-clock clk_i -max 22.000 [get_ports {hsync_n_i ", sdc)


class Mapping(InFolder):
    def synthesise(self, body: str, family: mapping.Family = mapping.ECP5) -> Counter[str]:
        (self.folder / "top.sv").write_text(
            f"module top (input clk, input [7:0] a, b, output logic [15:0] y);\n{body}\nendmodule\n"
        )
        sources = tools.gather(self.folder, ["top.sv"], self.folder)
        return mapping.total(mapping.synthesise(sources, "top", family, self.folder), family)

    def test_blocks_are_counted(self) -> None:
        used = self.synthesise("logic [15:0] m[256]; always @(posedge clk) begin m[a] <= a * b; y <= m[b]; end")
        self.assertEqual((used["rams"], used["dsps"]), (1, 1))

    def test_a_latch(self) -> None:
        with self.assertRaisesRegex(DesignError, "y.* is a latch"):
            self.synthesise("always @* if (clk) y = a;")

    def test_a_large_memory_in_luts(self) -> None:
        with self.assertRaisesRegex(DesignError, r"memory m \(256 x 8\) is not in block RAM"):
            self.synthesise("logic [7:0] m[256]; always @(posedge clk) m[a] <= a; assign y = m[b];")

    def test_a_table_of_constants_needs_block_ram_too(self) -> None:
        table = f"case (a) {' '.join(f'{k}: y = {k * k * k % 65521};' for k in range(256))} endcase"
        self.assertEqual(self.synthesise(f'always @(posedge clk) (* rom_style = "block" *) {table}')["rams"], 1)
        with self.assertRaisesRegex(DesignError, r"\(256 x 16\) is not in block RAM"):
            self.synthesise(f"always @* {table}")

    def test_a_memory_that_is_lost(self) -> None:
        # Whatever reads the memory turns out to be constant only once it is gates.
        body = "logic [15:0] m[256], q; always @(posedge clk) begin m[a] <= a * b; q <= m[b]; end"
        with self.assertRaisesRegex(DesignError, "memory m was lost"):
            self.synthesise(f"{body} assign y = (q & a) ^ (q & ~{{8'd0, a}}) ^ q;")

    def test_a_multiplier_in_luts(self) -> None:
        without = replace(mapping.ECP5, command="synth_ecp5 -abc9 -nodsp")
        with self.assertRaisesRegex(DesignError, "multiplier at top.sv:2 is not in a DSP"):
            self.synthesise("assign y = a * b;", without)


class Rules(InFolder):
    def prove(self, expressions: list[str], gone: str) -> None:
        """That the rules replace each cell of the types `gone`, and change no result."""
        ports = "".join(f", output [9:0] y{k}" for k in range(len(expressions)))
        body = "".join(f"assign y{k} = {expression};\n" for k, expression in enumerate(expressions))
        inputs = "input [4:0] u, input [2:0] v, input signed [4:0] s, input signed [2:0] t"
        mask = f"localparam [1023:0] MASK = 1024'd{2**1023 + 2**631 - 2**264 + 0b1011010};"
        (self.folder / "top.v").write_text(f"module top ({inputs}{ports});\n{mask}\n{body}endmodule\n")
        script = ["read_verilog top.v", "copy top plain", "select top", *tools.rules(self.folder)[1], "select -clear"]
        script += [f"select -assert-none top/t:{kind}" for kind in gone.split()]
        script += ["miter -equiv -flatten plain top both", "sat -verify -prove trigger 0 both"]
        tools.yosys(script, self.folder, reads=[], writes=["none"])

    def test_products_with_constants(self) -> None:
        factors = (7, 86, 179, 341, 1023)
        self.prove([e for k in factors for e in (f"u * {k}", f"{k} * s", f"s * -{k}", f"10'd{k} * v")], "$mul")

    def test_comparisons(self) -> None:
        pairs = ["u v", "v u", "s t", "t s", "s v", "u 5'd11", "7 u", "s -5", "3 s", "t 9", "s -16"]
        self.prove([pair.replace(" ", sign) for pair in pairs for sign in ("<", "<=", ">", ">=")], "$lt $le $gt $ge")

    def test_a_bit_of_a_mask(self) -> None:
        self.prove(["MASK[{u, s}]"], "$shiftx")


class Proofs(InFolder):
    def fails(self, message: str, proof: Proof, rtl: Path = RTL) -> None:
        with self.assertRaisesRegex(DesignError, message):
            formal.prove(proof, rtl, self.folder / "out")

    def edited(self, old: str, new: str) -> Path:
        rtl = shutil.copytree(RTL, self.folder / "rtl")
        path = rtl / "ait1168" / "ait1168_crystal.sv"
        path.write_text(path.read_text().replace(old, new))
        return rtl

    def test_a_fault_too_deep_for_a_bounded_check_fails_the_induction(self) -> None:
        self.fails("the induction fails", CRYSTAL, self.edited("gray_o = gray_q", "gray_o = gray_q & 12'h7ff"))

    def test_a_fault_just_after_reset(self) -> None:
        self.fails("just after reset", CRYSTAL, self.edited("gray_o = gray_q", "gray_o = ~gray_q"))

    def test_a_cover_that_is_not_reached(self) -> None:
        self.fails("a cover is not reached: it_counts", replace(CRYSTAL, reach=2))

    def test_a_planted_fault_that_no_claim_finds(self) -> None:
        harmless = Fault("ait1168_crystal.sv", "gray_o = gray_q", "gray_o = ~(~gray_q)", "counts_the_clocks")
        self.fails("counts_the_clocks does not find", replace(CRYSTAL, faults=(harmless,)))


class Figures(InFolder):
    def test_a_row_replaces_its_own_and_leaves_the_rest(self) -> None:
        page = self.folder / "page.md"
        page.write_text("| A | B |\n|---|---|\n| x | 1 |\n| y | 2 |\n\n| x | 3 |\n")
        figures.update("| A | B |", ["| z | 4 |", "| x | 5 |"], key_cells=1, page=page)
        self.assertEqual(page.read_text(), "| A | B |\n|---|---|\n| x | 5 |\n| y | 2 |\n| z | 4 |\n\n| x | 3 |\n")
        with self.assertRaisesRegex(UsageError, "has no table"):
            figures.update("| C |", [], key_cells=1, page=page)


class Verdicts(unittest.TestCase):
    def faults(self, pxck: float, crossing: float) -> list[str]:
        timing = routing.Timing({"pxck_i": pxck, "xtal_i": 100}, {("xtal_i", "pxck_i"): crossing})
        return Result(CHIP["ait1168"], mapping.ECP5, Counter(), routing.DEVICES[1], timing).faults()

    def test_a_clock_needs_a_tenth_to_spare_and_a_crossing_one_period(self) -> None:
        self.assertEqual(self.faults(42.7, 25), [])
        self.assertEqual(self.faults(42.5, 25), ["pxck_i reaches 42.5 MHz, and must reach 42.6"])
        self.assertEqual(self.faults(42.7, 26), ["a path from xtal_i to pxck_i takes 26.0 ns, and may take 25.8"])

    def test_the_vp5313_must_fit_an_hx8k(self) -> None:
        self.assertIsNone(routing.smallest_device(mapping.ICE40, Counter(luts=7681)))
        self.assertEqual(Result(CHIP["vp5313"], mapping.ICE40, Counter()).faults(), ["it does not fit"])
        self.assertEqual(Result(CHIP["bt868"], mapping.ICE40, Counter()).faults(), [])

    def test_a_picture_with_red_and_blue_swapped(self) -> None:
        def card(colour: str) -> board.Picture:
            inside = range(4, 124)
            pixels = (colour if x in inside and y in inside else "255 255 255" for y in range(128) for x in range(128))
            return board.Picture.from_ppm(f"P3 128 128 255 {' '.join(pixels)}")

        self.assertEqual(board.difference(card("191 0 0"), card("191 0 0")), (16, 0))
        self.assertGreater(board.difference(card("191 0 0"), card("0 0 191"))[1], board.TOLERANCE)
