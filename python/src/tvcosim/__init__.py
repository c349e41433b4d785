"""Bit-accurate golden models of TV encoder chips. The guide is docs/video-source.md."""

from tvcosim._clocks import edges
from tvcosim._encoder import Encoder, Pin, PinKind, chips, modes
from tvcosim._library import Error
from tvcosim._library import version as _version

__all__ = ["Encoder", "Error", "Pin", "PinKind", "chips", "edges", "modes"]
__version__ = _version()
