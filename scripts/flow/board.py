"""Builds the example in examples/ulx3s/, and checks that its simulation decodes to its picture."""

import itertools
import shutil
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from . import mapping, routing, tools
from .tools import DesignError

EXAMPLE = tools.ROOT / "examples" / "ulx3s"
MHZ = 29.5
# The most by which Y, Cb or Cr may be off, of 255. The ladder's step is 1.6 of those.
TOLERANCE = 3
_PARTS = ["ulx3s.sv", "ulx3s_startup.sv", "ulx3s_card.sv"]
_PATCH = 8  # pixels of the card from the middle of a patch to its edge


def _sources(rtl: Path, last: str, folder: Path) -> list[Path]:
    return tools.gather(rtl, tools.listed(rtl, "bt868"), folder) + tools.gather(EXAMPLE, [*_PARTS, last], folder)


def bitstream(rtl: Path, folder: Path, size: str, seed: int) -> str:
    """Builds ulx3s.bit for the board with an FPGA of `size`, such as 25k."""
    netlist = mapping.synthesise(_sources(rtl, "ulx3s_pll.sv", folder), "ulx3s", mapping.ECP5, folder)
    pins = Path(shutil.copy(EXAMPLE / "ulx3s.lpf", folder))
    timing = routing.route(mapping.ECP5, routing.ecp5_options(size), folder, [pins], seed=seed, pinned=True)
    reached = min(timing.mhz.values())
    if reached < MHZ * routing.MARGIN:
        raise DesignError(f"the clock reaches {reached:.1f} of {MHZ} MHz; see {folder / 'routed.log'}")
    command = [routing.ecp5_tool("ecppack"), "--compress", "routed.config", "ulx3s.bit"]
    tools.make(command, folder, reads=[folder / "routed.config"], writes=["ulx3s.bit"])
    return f"{folder / 'ulx3s.bit'}: {mapping.summary(netlist, mapping.ECP5)}; {reached:.1f} MHz, for {MHZ}"


@dataclass(frozen=True)
class Picture:
    """Planes of Y, Cb and Cr, as BT.601 codes."""

    width: int
    height: int
    planes: tuple[bytes, ...]

    @staticmethod
    def from_y4m(data: bytes) -> "Picture":
        """The last frame of a 4:4:4 file."""
        size = {word[:1]: word[1:] for word in data[: data.index(b"\n")].split()}
        width, height = int(size[b"W"]), int(size[b"H"])
        plane = width * height
        return Picture(width, height, tuple(data[len(data) - k * plane :][:plane] for k in (3, 2, 1)))

    @staticmethod
    def from_ppm(text: str) -> "Picture":
        """A plain PPM file."""
        width, height, _, *values = map(int, text.split()[1:])
        if len(values) != 3 * width * height:
            raise DesignError(f"the Bt868 took {len(values) // 3} pixels in a frame, and not {width} x {height}")
        pixels = list(zip(values[::3], values[1::3], values[2::3], strict=True))
        rows = ((16, 65.481, 128.553, 24.966), (128, -37.797, -74.203, 112), (128, 112, -93.786, -18.214))
        planes = (bytes(round(z + (x * r + y * g + w * b) / 255) for r, g, b in pixels) for z, x, y, w in rows)
        return Picture(width, height, tuple(planes))

    def around(self, x: int, y: int, reach: int) -> Iterator[list[int]]:
        """Each plane's values in a square."""
        rows = range(y - reach, y + reach)
        return (
            [v for row in rows for v in plane[row * self.width + x - reach :][: 2 * reach]] for plane in self.planes
        )

    def lit(self) -> tuple[range, range]:
        """The columns and rows from one side of the card's white frame to the other."""
        luma = self.planes[0]
        columns = [x for x in range(self.width) if sum(v > 200 for v in luma[x :: self.width]) > self.height // 2]
        rows = [
            y
            for y in range(self.height)
            if sum(v > 200 for v in luma[y * self.width :][: self.width]) > self.width // 2
        ]
        if len(columns) < 2 or len(rows) < 2:
            raise DesignError("the decoded picture has no white frame")
        return range(columns[0], columns[-1] + 1), range(rows[0], rows[-1] + 1)


def difference(card: Picture, seen: Picture) -> tuple[int, float]:
    """How many patches of the card are nearly flat, and the most by which one's mean is off on the screen."""
    columns, rows = seen.lit()
    errors = []
    for x, y in itertools.product(range(16, card.width, 32), range(16, card.height, 32)):
        wanted = list(card.around(x, y, _PATCH))
        if all(max(plane) - min(plane) < _PATCH for plane in wanted):
            shown = seen.around(columns[x * len(columns) // card.width], rows[y * len(rows) // card.height], 2)
            errors.append(max(abs(sum(a) / len(a) - sum(b) / len(b)) for a, b in zip(wanted, shown, strict=True)))
    return len(errors), max(errors)


def simulate(rtl: Path, folder: Path, tvcosim: str, verilator: str) -> str:
    """Runs the board under Verilator, and leaves what a television would show in picture.png."""
    sources = _sources(rtl, "ulx3s_bench.sv", folder)
    # Verilator's makefile refuses a folder with a space in its path.
    with tempfile.TemporaryDirectory() as build:
        copies = [str(shutil.copy(source, build)) for source in sources]
        options = ["--binary", "-O3", "--top-module", "ulx3s_bench", "--Mdir", build, "-o", "bench"]
        tools.run([verilator, *options, *copies], folder, "build.log")
        if tools.attempt([f"{build}/bench"], folder, "bench.log") != 0:
            raise DesignError(f"the simulation failed; see {folder / 'bench.log'}")
    for output in ("picture.png", "picture.y4m"):
        if tools.attempt([tvcosim, "decode", "dac.u8", "--rate", f"{MHZ}MHz", "-o", output], folder, "decode.log") != 0:
            raise DesignError(f"the signal does not decode; see {folder / 'decode.log'}")
    card = Picture.from_ppm((folder / "card.ppm").read_text())
    patches, error = difference(card, Picture.from_y4m((folder / "picture.y4m").read_bytes()))
    result = f"{folder / 'picture.png'}: {patches} patches are within {error:.1f} codes of the card's"
    if error > TOLERANCE:
        raise DesignError(f"{result}, and the limit is {TOLERANCE}")
    return result
