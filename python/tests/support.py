"""What scripts/test-bindings has set up: the wheel, installed and as a file, and the C library in a folder."""

import os
import subprocess
from pathlib import Path

REPOSITORY = Path(__file__).resolve().parents[2]
LIBRARY_FOLDER = Path(os.environ.get("TVCOSIM_BUILT", REPOSITORY / "target" / "release"))
WHEEL_FOLDER = Path(os.environ.get("TVCOSIM_WHEELS", REPOSITORY / "target" / "wheels"))
LINK = [f"-L{LIBRARY_FOLDER}", f"-Wl,-rpath,{LIBRARY_FOLDER}", "-ltvcosim_c"]


def run(folder: Path, *command: str | Path, succeeds: bool = True) -> str:
    """What a command prints."""
    done = subprocess.run(command, cwd=folder, text=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, timeout=900)
    assert (done.returncode == 0) == succeeds, done.stdout
    return done.stdout


def rtl_sources(chip: str) -> list[Path]:
    return [REPOSITORY / "rtl" / name for name in (REPOSITORY / "rtl" / f"{chip}.f").read_text().split()]
