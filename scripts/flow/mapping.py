"""Maps a design to an FPGA family's cells, counts them, and checks that memories and multipliers got their blocks."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from . import tools
from .netlist import Cell, Netlist
from .tools import DesignError

# A memory of more bits than this belongs in block RAM. Smaller ones may go into LUTs.
SMALL_MEMORY = 1024

RESOURCES = {"luts": "LUTs", "registers": "registers", "rams": "RAM blocks", "dsps": "DSP blocks"}


@dataclass(frozen=True)
class Family:
    """How to synthesise for a family, and what its cells cost. Each cost goes by a pattern of cell types."""

    name: str
    title: str
    command: str
    labels: tuple[str, str, str]  # the parts of that command that follow its set-up, map memories, and map LUTs
    block_ram: str  # what it calls a block RAM
    luts: Mapping[str, int]
    registers: str
    rams: Mapping[str, int]  # in the smallest blocks
    dsps: str | None
    preparation: tuple[str, ...] = ()  # Yosys commands before multipliers and memories are mapped
    tuning: tuple[str, ...] = ()  # and before the LUTs are


ICE40 = Family(
    name="ice40",
    title="iCE40",
    command="synth_ice40 -abc9",
    labels=("flatten", "map_ram", "map_luts"),
    block_ram="RAM4K",
    luts={"SB_LUT4": 1},
    registers="SB_DFF.*",
    rams={"SB_RAM40_4K.*": 1},
    dsps=None,
)
ECP5 = Family(
    name="ecp5",
    title="ECP5",
    command="synth_ecp5 -abc9 -nowidelut",
    labels=("coarse", "map_ram", "map_luts"),
    block_ram="16KD",
    luts={"LUT4": 1, "CCU2C": 2, "TRELLIS_DPR16X4": 6},
    registers="TRELLIS_FF",
    rams={"P?DPW?16KD": 1},
    dsps="MULT18X18D",
    # ABC saves LUTs by letting every path grow as slow as the slowest, whatever its clock; `-t` holds each to its own
    # best. 1000 ps is about what nextpnr takes from one LUT to the next.
    tuning=('scratchpad -set abc9.script "+&scorr;&sweep;&dc2;&dch,-f;&if,-W,1000,-t,-R,10"',),
)
XC7 = Family(
    name="xc7",
    title="Xilinx 7",
    command="synth_xilinx -family xc7 -flatten -noiopad -nowidelut",
    labels=("prepare", "map_memory", "map_luts"),
    block_ram="BLOCKRAM",
    luts={"LUT[1-6]|INV|SRL.*": 1, "RAM(32|64)M|RAM128X1D": 4, "RAM(32|64)X1D": 2},
    registers="FD[RSCP]E(_1)?",
    rams={"RAMB18E1": 1, "RAMB36E1": 2},
    dsps="DSP48E1",
    # When Yosys 0.23 packs adders and registers into these too, it loses the VIA chips' filters and all before them.
    preparation=("scratchpad -set xilinx_dsp.multonly 1",),
)
FAMILIES = (ICE40, ECP5, XC7)


def cost(cell: Cell, family: Family) -> Counter[str]:
    """What a cell uses of the RESOURCES."""
    prices = {
        "luts": family.luts,
        "registers": {family.registers: 1},
        "rams": family.rams,
        "dsps": {family.dsps: 1} if family.dsps else {},
    }
    return Counter(
        {what: n for what, types in prices.items() for pattern, n in types.items() if re.fullmatch(pattern, cell.type)}
    )


def total(netlist: Netlist, family: Family) -> Counter[str]:
    """What a netlist uses."""
    return sum((cost(cell, family) for cell in netlist.cells), Counter())


def summary(netlist: Netlist, family: Family) -> str:
    """The same in words."""
    used = total(netlist, family)
    return ", ".join(f"{used[what]:,} {title}" for what, title in RESOURCES.items())


def _in_blocks(log: str, family: Family) -> list[str]:
    """The memories that Yosys says it put into block RAM."""
    return re.findall(rf"^mapping memory \w+\.(\S+) via \S*(?:{family.block_ram})", log, re.MULTILINE)


def _faults(log: str, memories: str, family: Family) -> list[str]:
    """What Yosys says that it put into plain logic."""
    faults = [f"{name} is a latch" for name in re.findall(r"^Latch inferred for signal `(.*?)'", log, re.MULTILINE)]
    in_blocks = _in_blocks(log, family)
    for name, words, width in re.findall(r"cell \$mem_v2 \\?(\S+).*?\\SIZE (\d+).*?\\WIDTH (\d+)", memories, re.DOTALL):
        if int(words) * int(width) > SMALL_MEMORY and name not in in_blocks:
            faults.append(f"the memory {name} ({words} x {width}) is not in block RAM")
    if family.dsps:
        soft = re.findall(r"creating \$macc model for \S*?(\w+\.sv:\d+)\S* \(\$mul\)", log)
        faults += [f"the multiplier at {place} is not in a DSP block" for place in soft]
    return faults


def synthesise(sources: list[Path], top: str, family: Family, folder: Path) -> Netlist:
    """Leaves mapped.json in the folder that the sources were gathered in."""
    command = f"{family.command} -top {top}"
    coarse, rams, luts = family.labels
    rules, applied = tools.rules(folder)
    script = [
        tools.read_verilog(sources),
        f"{command} -run :{coarse}",
        *applied,
        *family.preparation,
        f"{command} -run {coarse}:{rams}",
        "tee -q -o memories.il dump t:$mem_v2",
        f"{command} -run {rams}:{luts}",
        "write_rtlil gates.il",
    ]
    tools.yosys(script, folder, reads=sources + rules, writes=["gates.il", "memories.il"])
    log = folder / "gates.log"
    said = log.read_text(errors="replace")
    if faults := _faults(said, (folder / "memories.il").read_text(), family):
        raise DesignError("\n  ".join([f"see {log}", *faults]))
    script = [
        "read_rtlil gates.il",
        f"delete =* {top} %d",  # the library's cells, which have lost their parameters on the way
        f"{command} -run :{coarse}",
        *family.tuning,
        f"{command} -run {luts}:check",
        "hierarchy -check",
        "check -assert -noinit",
        "blackbox =A:whitebox",
        "write_json mapped.json",
    ]
    tools.yosys(script, folder, reads=[folder / "gates.il"], writes=["mapped.json"])
    netlist = Netlist(folder / "mapped.json", top)
    kept = {re.sub(r"(\.\d+)+(_RAM)?$", "", cell.name) for cell in netlist.cells}
    if lost := [name for name in _in_blocks(said, family) if name not in kept]:
        raise DesignError(f"the memory {lost[0]} was lost after it was mapped; see {log}")
    return netlist


def by_block(netlist: Netlist, family: Family, parent: Path) -> dict[str, Counter[str]]:
    """What each instance in the source `parent` uses. A gate counts for the nearest register that it leads to."""
    lines = parent.read_text().splitlines()

    def block(cell: Cell) -> str | None:
        place = re.search(rf"/{re.escape(parent.name)}:(\d+)", cell.attributes.get("src", ""))
        text = lines[int(place[1]) - 1] if place else cell.name.removeprefix("u_core.")
        name = re.search(r"\bu_\w+", text)
        return name[0] if name else "(top)" if place else None

    # Yosys forgets where some registers came from. Those count as gates do.
    stores = (cell for cell in netlist.cells if cost(cell, family).keys() & {"registers", "rams"})
    owners = {cell: name for cell in stores if (name := block(cell))}
    queue = list(owners)
    for cell in queue:
        for bit in cell.reads():
            if (driver := netlist.driver.get(bit)) and driver not in owners:
                owners[driver] = owners[cell]
                queue.append(driver)
    blocks: dict[str, Counter[str]] = defaultdict(Counter)
    for cell in netlist.cells:
        blocks[owners.get(cell, "(top)")].update(cost(cell, family))
    return blocks
