"""Elaborates each chip with slang, which is as strict as commercial tools. A warning is an error."""

import sys
from collections.abc import Iterable, Iterator
from itertools import product
from pathlib import Path

import pyslang
from pyslang.driver import Driver

from . import tools
from .chips import CHIPS, DEFINES
from .tools import DesignError

# slang's own choice of warnings, and those that it calls extra. It takes a cast such as `4'(a - b)` to be useless if
# the operands have four bits, but that is how the RTL says that a sum wraps.
SYSTEMVERILOG = "-Wextra -Wno-useless-cast"
# The derived copy extends and truncates in function calls, where the source has casts.
VERILOG_2005 = "--std 1364-2005 -Wextra -Wno-conversion"


def _complaints(files: list[Path], options: str) -> Iterator[str]:
    driver = Driver()
    driver.addStandardArgs()
    for file in files:
        driver.sourceLoader.addFiles(str(file))
    if not (driver.parseCommandLine(f"slang {options} -Werror") and driver.processOptions()):
        raise tools.ToolError(f"slang does not take {options}")
    driver.parseAllSources()
    compilation = driver.createCompilation()
    for found in compilation.getAllDiagnostics():
        if driver.diagEngine.getSeverity(found.code, found.location) != pyslang.DiagnosticSeverity.Ignored:
            sources = driver.sourceManager
            place = f"{sources.getFileName(found.location)}:{sources.getLineNumber(found.location)}"
            yield f"{place}: {driver.diagEngine.formatMessage(found)}"


def lint(rtl: Path, tops: Iterable[str], language: str = SYSTEMVERILOG) -> None:
    """With none of the RTL's defines, and with all."""
    complaints: dict[str, None] = {}
    for top, defines in product(tops, ((), DEFINES)):
        options = " ".join([language, "--top", top, *(f"-D {name}" for name in defines)])
        complaints |= dict.fromkeys(_complaints([rtl / name for name in tools.listed(rtl, top)], options))
    if complaints:
        raise DesignError("\n  ".join([f"slang {language} refuses {rtl}", *complaints]))


def main() -> int:
    """`python -m flow.slang DIR`."""
    lint(Path(sys.argv[1]), [chip.name for chip in CHIPS])
    return 0


if __name__ == "__main__":
    tools.exit_with(main)
