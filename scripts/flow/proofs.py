"""The proofs in formal/, and the faults that each must find."""

import re
from dataclasses import dataclass
from pathlib import Path

from .tools import UsageError


@dataclass(frozen=True)
class Fault:
    """An edit of one RTL file, and the claim that it must break."""

    file: str
    old: str
    new: str
    claim: str


@dataclass(frozen=True)
class Proof:
    """A top module in formal/, on the RTL of one chip."""

    name: str
    file: str
    top: str
    chip: str
    faults: tuple[Fault, ...]
    depth: int = 2  # of the induction
    reach: int = 6  # steps within which each cover is reached and each fault is found
    cut: str = ""  # a Yosys selection of cells whose outputs may be anything
    two_clocks: bool = False  # a step is then any change of either
    i2c_in: str = ""  # the file whose I2C target gives the parameters

    def defines(self, rtl: Path) -> str:
        """Verilog to read before the proof."""
        if not self.i2c_in:
            return ""
        found = re.search(r"tv_i2c_target #\((.*?)\) u_i2c", (rtl / self.i2c_in).read_text(), re.DOTALL)
        if found is None:
            raise UsageError(f"{rtl / self.i2c_in} has no tv_i2c_target called u_i2c")
        return f"`define I2C_PARAMETERS {' '.join(found[1].split())}\n"


def _i2c(chip: str, file: str, reach: int, *faults: tuple[str, str, str]) -> Proof:
    planted = tuple(Fault("tv_i2c_target.sv", *fault) for fault in faults)
    return Proof(f"i2c-{Path(file).stem}", "i2c.sv", "i2c_of_chip", chip, planted, depth=6, reach=reach, i2c_in=file)


def _limit(top: str, chip: str, file: str, old: str, new: str, cut: str = "") -> Proof:
    fault = Fault(file, old, new, "never_wraps")
    return Proof(top.replace("_", "-"), "limits.sv", top, chip, (fault,), depth=3, cut=cut)


_ACKNOWLEDGES_ANYBODY = ("if (addressed) pull_q <= 1'b1;", "pull_q <= 1'b1;", "pulls_only_when_addressed")
_STOP_ONLY_BETWEEN_BYTES = ("if (condition) begin", "if (condition && bits_q < 4'd2) begin", "recovers_at_any")
_STOP_IS_A_START = ("state_q <= sda ? IDLE : ADDRESS;", "state_q <= ADDRESS;", "recovers_at_any")

PROOFS = (
    _i2c("vp5313", "vp5313/vp5313.sv", 80, _ACKNOWLEDGES_ANYBODY, _STOP_ONLY_BETWEEN_BYTES),
    _i2c("bt868", "bt868/bt868.sv", 110, _STOP_IS_A_START),
    _i2c("ait1168", "ait1168/ait1168.sv", 110, _STOP_IS_A_START),
    _i2c("vt1622", "vt162x/vt162x.sv", 110, _STOP_IS_A_START),
    Proof(
        "fifo",
        "fifo.sv",
        "fifo",
        "bt868",
        (
            Fault("bt868_fifo.sv", "write_q - read_q - 12'd1 >=", "write_q - read_q >=", "flags_an_underflow"),
            Fault("bt868_fifo.sv", ">> 10 == 12'd1", ">> 1 == 12'd1", "flags_an_overflow"),
            Fault("bt868_fifo.sv", "wipe_i : slot[9:0]", "wipe_i : slot5[9:0]", "fetches_what_was_written"),
        ),
        depth=3,
        reach=24,
        cut="*tv_memory*/t:$dff",
    ),
    Proof(
        "handover",
        "handover.sv",
        "handover",
        "vt1622",
        (
            Fault("tv_handover.sv", "arrives_o ? data_i : '0", "data_i", "a_changing_word"),
            Fault("tv_synchroniser.sv", "sync_q <= meta_q;", "sync_q <= x_i;", "the_word_is_whole"),
        ),
        depth=4,
        reach=20,
        two_clocks=True,
    ),
    Proof(
        "ring",
        "ring.sv",
        "ring",
        "vt1622",
        (
            Fault("vt162x_lines.sv", "4'd1 - freed_q) < 4'd8", "4'd1 - freed_q) < 4'd9", "the_writer_keeps_out"),
            Fault("vt162x_lines.sv", "next ^ (next >> 1)", "next", "the_count_crosses"),
        ),
        depth=3,
        reach=28,
        cut="*vt162x/u_registers *vt162x/u_capture *_raster*/w:end_o *_lines*/w:tick",
        two_clocks=True,
    ),
    Proof(
        "crystal",
        "crystal.sv",
        "crystal",
        "ait1168",
        (Fault("ait1168_crystal.sv", "count_d ^ (count_d >> 1)", "count_d ^ (count_q >> 1)", "counts_the_clocks"),),
    ),
    _limit("vp5313_codes", "vp5313", "tv_saturate.sv", "x_i[WIDTH-1:BITS] == '0", "x_i[BITS+:2] == '0"),
    _limit("ait1168_codes", "ait1168", "ait1168_dacs.sv", "[12:0] composite,", "[11:0] composite,"),
    _limit("bt868_codes", "bt868", "bt868_dacs.sv", "[16:0] sum0,", "[15:0] sum0,"),
    _limit("vt162x_codes", "vt1622", "tv_saturate.sv", "{BITS{!x_i[WIDTH-1]}}", "{BITS{x_i[BITS]}}"),
    _limit("edges", "vp5313", "tv_pkg.sv", "moved[9] ?", "moved[9] && gate ?"),
    _limit("genlock_trim", "vp5313", "vp5313_genlock.sv", "[13:0] moved", "[11:0] moved"),
    _limit("bt868_vga_codes", "bt868", "bt868_vga.sv", "code[10] ? 10'd1023 : ", ""),
    _limit("bt868_chroma_gain", "bt868", "bt868_chroma_channel.sv", "product = 16'(", "product = 15'("),
    _limit("vt162x_levels", "vt1622", "vt162x_encoder.sv", "x[17:14] == '0", "x[16:14] == '0", "vt162x_encoder/t:$mul"),
    _limit("bt868_luma_limit", "bt868", "bt868_luma.sv", "sample > 15'sd2559", "sample[12:0] > 2559", "*_luma*/t:$mul"),
    _limit("bt868_flicker", "bt868", "tv_vertical_filter.sv", "[WIDTH:0] mixed;", "[WIDTH-1:0] mixed;"),
    _limit("vt162x_filter", "vt1622", "vt162x_pkg.sv", "sum < 17'h10000 + ", "sum[15:0] < ", "*_filter*/t:$mul"),
    _limit("vt162x_enhancer", "vt1622", "vt162x_enhance.sv", "{8{luma[9:8] != '0}}", "{8{luma[9]}}"),
    _limit("centred_edges", "bt868", "tv_centred_edge.sv", "up < top ?", "up[12:0] < top ?"),
)
