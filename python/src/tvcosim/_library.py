"""The C library, which capi/include/tvcosim.h describes."""

import ctypes
import operator
import os
from ctypes import POINTER, c_char_p, c_double, c_int, c_int64, c_size_t, c_uint64, c_void_p
from pathlib import Path
from typing import Any, SupportsIndex


class Error(Exception):
    """A wrong name or value, a closed encoder, a transfer that the chip refused, or a file that cannot be written."""


# Each function's result, then its arguments.
_SIGNATURES: dict[str, list[Any]] = {
    "version": [c_char_p],
    "chips": [c_char_p],
    "modes": [c_char_p, c_char_p],
    "pins": [c_char_p, c_char_p],
    "pin": [c_int, c_char_p, c_char_p, POINTER(c_int), POINTER(c_int)],
    "open": [c_int, c_char_p, c_char_p],
    "close": [c_int, c_int],
    "set": [c_int, c_int, c_char_p, c_uint64],
    "get": [c_int64, c_int, c_char_p],
    "step": [c_int, c_int],
    "run": [c_int, c_int, c_void_p, c_void_p, c_size_t],
    "address": [c_int, c_int],
    "mode_write": [c_int, c_int, c_int, c_char_p, c_int],
    "transfer": [c_int, c_int, c_char_p, c_int, c_char_p, c_int],
    "configure": [c_int, c_int],
    "register": [c_int, c_int, c_int],
    "clock_hz": [c_double, c_int, c_char_p],
    "record": [c_int, c_int, c_char_p, c_double],
}


def _load() -> ctypes.CDLL:
    path = os.environ.get("TVCOSIM_LIBRARY") or next(Path(__file__).parent.glob("libtvcosim_c.*"), None)
    if path is None:
        raise ImportError("tvcosim has no C library here: install it with pip (not -e), or set TVCOSIM_LIBRARY")
    loaded = ctypes.CDLL(str(path))
    loaded.tvcosim_error.restype = c_char_p

    def check(result: float | bytes | None, *_: object) -> Any:  # noqa: ANN401
        if result is None or result == -1:
            raise Error(loaded.tvcosim_error().decode(errors="replace"))
        return result

    for name, (result, *arguments) in _SIGNATURES.items():
        function = getattr(loaded, f"tvcosim_{name}")
        function.restype, function.argtypes, function.errcheck = result, arguments, check
    return loaded


library = _load()


def version() -> str:
    return str(library.tvcosim_version().decode())


def text(value: str | os.PathLike[str]) -> bytes:
    """A name or a path for C, which would stop at a NUL."""
    encoded = os.fsencode(value)
    if b"\0" in encoded:
        raise Error(f"{value!r} has a NUL in it")
    return encoded


def unsigned(name: str, value: SupportsIndex, bits: int) -> int:
    """A number for C, which would drop its high bits."""
    number = operator.index(value)
    if not 0 <= number < 1 << bits:
        raise Error(f"{number} does not fit {name}")
    return number
