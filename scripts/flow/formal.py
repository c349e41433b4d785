"""Proves the claims in formal/ by induction, reaches their covers, and checks that they find planted faults."""

import argparse
import re
from pathlib import Path

from . import tools
from .proofs import PROOFS, Fault, Proof
from .tools import DesignError, ToolError, UsageError


def _model(proof: Proof, rtl: Path, folder: Path, macros: str, fault: Fault | None = None) -> None:
    """Writes model.smt2. The macro SEARCH leaves out the lemmas of the induction, so that a claim must fail."""
    sources = tools.gather(rtl, tools.listed(rtl, proof.chip), folder)
    if fault:
        path = folder / "src" / fault.file
        text = path.read_text()
        if text.count(fault.old) != 1:
            raise DesignError(f"a fault cannot be planted: {fault.file} does not have `{fault.old}` exactly once")
        path.write_text(text.replace(fault.old, fault.new))
    defines = folder / "src" / "defines.svh"
    defined = [f"CHIP_{proof.chip}", *macros.split()]
    defines.write_text(proof.defines(rtl) + "".join(f"`define {macro}\n" for macro in defined))
    sources += [defines, *tools.gather(tools.ROOT / "formal", [proof.file], folder)]
    script = [
        tools.read_verilog(sources, "-formal -defer"),
        f"hierarchy -check -top {proof.top}",
        "proc",
        *(f"select -assert-any {part}; cutpoint {part}" for part in proof.cut.split()),
        "flatten",
        "select -assert-none a:hierconn",  # each name that the proof reaches for is still in the RTL
        "setundef -undriven -anyseq",  # an input that the proof leaves open may be anything
        "opt_clean",
        "wreduce",
        "memory -nordff",
        "opt -keepdc -fast",
        "clk2fflogic" if proof.two_clocks else "async2sync",
        "dffunmap",
        "opt_clean",
        "write_smt2 -wires model.smt2",
    ]
    tools.yosys(script, folder, reads=sources, writes=["model.smt2"])


def _solve(folder: Path, name: str, options: str) -> tuple[bool, str]:
    """Whether yosys-smtbmc passes, and what it says. A trace goes to NAME.vcd."""
    command = ["yosys-smtbmc", "-s", "z3", "--unroll", "--logic", "QF_BV", "--noprogress", *options.split()]
    tools.locate("z3")
    tools.attempt([*command, "--dump-vcd", f"{name}.vcd", "model.smt2"], folder, f"{name}.log")
    log = (folder / f"{name}.log").read_text(errors="replace")
    status = re.search(r"Status: (PASSED|FAILED)", log)
    if status is None:
        raise ToolError(f"yosys-smtbmc gave no verdict; see {folder / name}.log")
    return status[1] == "PASSED", log


def _broken(log: str) -> list[str]:
    return re.findall(r"(?:Assert failed in \S+|Unreached cover statement at) (\S+)", log)


def prove(proof: Proof, rtl: Path, folder: Path) -> str:
    """Runs one proof whole, and sums it up."""
    for name, place, options, cause in (
        ("base", folder, f"--presat -t {proof.depth}", "a claim fails just after reset"),
        ("induction", folder, f"-i -t {proof.depth}", "the induction fails"),
        ("covers", folder / "covers", f"-c -t {proof.reach}", "a cover is not reached"),
    ):
        _model(proof, rtl, place, "SEARCH COVERS" if name == "covers" else "")
        passed, log = _solve(place, name, options)
        if not passed:
            raise DesignError(f"{cause}: {' '.join(_broken(log))}\n  see {place / name}.log and .vcd")
    covers = [int(step) for step in re.findall(r"Reached cover statement .* in step (\d+)", log)]
    if not covers:
        raise DesignError("it has no cover, so it may be vacuous")

    for number, fault in enumerate(proof.faults, 1):
        planted = folder / f"fault{number}"
        _model(proof, rtl, planted, "SEARCH", fault)
        passed, log = _solve(planted, "search", f"-t {proof.reach}")
        if passed or not any(fault.claim in name for name in _broken(log)):
            raise DesignError(f"{fault.claim} does not find `{fault.new}` in {fault.file}; see {planted}/search.log")
    return f"covers reached: {len(covers)}, by step {max(covers)}; planted faults found: {len(proof.faults)}"


def main() -> int:
    """The command line."""
    names = [proof.name for proof in PROOFS]
    parser = argparse.ArgumentParser("scripts/formal", description=__doc__, epilog=f"Proofs: {' '.join(names)}")
    parser.add_argument("proofs", nargs="*", metavar="PROOF", help="a proof, or the start of some names (default: all)")
    parser.add_argument("--rtl", type=Path, default=tools.ROOT / "rtl", metavar="DIR", help="an edited copy of the RTL")
    parser.add_argument("--out", type=Path, default=Path("out/formal"), metavar="DIR", help="(default: %(default)s)")
    options = parser.parse_args()
    for start in options.proofs:
        if not any(name.startswith(start) for name in names):
            raise UsageError(f"no proof is called {start}; there are: {' '.join(names)}")

    failed = False
    for proof in (proof for proof in PROOFS if proof.name.startswith(tuple(options.proofs or [""]))):
        try:
            print(f"proved  {proof.name}: {prove(proof, options.rtl, options.out / proof.name)}", flush=True)
        except DesignError as error:
            print(f"FAILED  {proof.name}: {error}", flush=True)
            failed = True
    return int(failed)


if __name__ == "__main__":
    tools.exit_with(main)
