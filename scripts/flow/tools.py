"""Runs outside tools, and runs each again only when what it reads has changed."""

import functools
import hashlib
import json
import os
import re
import resource
import shlex
import shutil
import subprocess
import sys
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


class FlowError(Exception):
    """What stops a step. The exit codes are tvcosim's."""

    code = 1


class DesignError(FlowError):
    """The design does not pass."""


class UsageError(FlowError):
    """The input is bad."""

    code = 2


class ToolError(FlowError):
    """A tool is missing, or it failed."""

    code = 3


def exit_with(main: Callable[[], int]) -> None:
    """Runs a command line, and turns its errors into a message and an exit code."""
    try:
        sys.exit(main())
    except (FlowError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(error.code if isinstance(error, FlowError) else ToolError.code)
    except KeyboardInterrupt:
        sys.exit(130)


def locate(tool: str) -> Path:
    """The program that a name stands for."""
    found = shutil.which(tool)
    if found is None:
        raise ToolError(f"{tool} is not on the PATH")
    return Path(found)


@functools.cache
def fingerprint(tool: str) -> str:
    """Changes when the tool is installed anew. Asking a WebAssembly tool for its version would take seconds."""
    status = locate(tool).stat()
    return f"{status.st_size} {status.st_mtime_ns}"


def attempt(command: Sequence[str], folder: Path, log: str) -> int:
    """Runs a command in a folder, with all its output in a log there, and gives its exit code."""
    program = locate(command[0]).absolute()
    folder.mkdir(parents=True, exist_ok=True)
    before = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
    with (folder / log).open("w") as file:
        print(f"$ {shlex.join(command)}", file=file, flush=True)
        done = subprocess.run([program, *command[1:]], cwd=folder, stdout=file, stderr=file, check=False)
        print(f"$ # {resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime - before:.1f} CPU s", file=file)
    return done.returncode


def run(command: Sequence[str], folder: Path, log: str) -> None:
    """As `attempt`, for a command that must succeed."""
    if attempt(command, folder, log) != 0:
        lines = (folder / log).read_text(errors="replace").splitlines()[1:-1]
        cause = [line for line in lines if "error" in line.lower()][:5] or lines[-5:]
        raise ToolError("\n  ".join([f"{command[0]} failed; see {folder / log}", *cause]))


def make(command: Sequence[str], folder: Path, *, reads: Iterable[Path], writes: Sequence[str]) -> None:
    """Runs a command, unless it has already made these files from the same input. The first names the log."""
    key = hashlib.sha256(repr((fingerprint(command[0]), list(command))).encode())
    for path in reads:
        key.update(hashlib.sha256(path.read_bytes()).digest())
    stem = Path(writes[0]).stem
    stamp = folder / f"{stem}.key"
    if all((folder / name).exists() for name in (stamp.name, *writes)) and stamp.read_text() == key.hexdigest():
        return
    stamp.unlink(missing_ok=True)
    print(f"making {folder / writes[0]}", file=sys.stderr, flush=True)
    run(command, folder, f"{stem}.log")
    stamp.write_text(key.hexdigest())


def yosys(script: Iterable[str], folder: Path, *, reads: Iterable[Path], writes: Sequence[str]) -> None:
    """As `make`, for a Yosys script, which stays in the folder."""
    folder.mkdir(parents=True, exist_ok=True)
    path = folder / f"{Path(writes[0]).stem}.ys"
    path.write_text("".join(f"{line}\n" for line in script))
    make(["yosys", "-d", "-s", path.name], folder, reads=[path, *reads], writes=writes)


def listed(rtl: Path, top: str) -> list[str]:
    """The files of a top module, as its list names them."""
    path = rtl / f"{top}.f"
    if not path.is_file():
        raise UsageError(f"{rtl} has no {path.name}; `tvcosim rtl export DIR` makes a copy to edit")
    text = path.read_text(encoding="utf-8-sig", errors="replace")
    names = [name for line in text.splitlines() if (name := line.split("//")[0].strip())]
    if not names:
        raise UsageError(f"{path} lists no files")
    for name in names:
        if not (rtl / name).is_file():
            raise UsageError(f"{path}: {name!r} is not a file")
    return names


def gather(base: Path, names: Iterable[str], folder: Path) -> list[Path]:
    """Copies sources into a folder's src/, so that no path of the user's gets into a script or a netlist."""
    copies = []
    for name in names:
        copy = folder / "src" / Path(name).name
        if not re.fullmatch(r"[\w .+-]+", copy.name):
            raise UsageError(f"{copy.name!r} cannot be named in a Yosys script; use letters, digits and . _ + -")
        if copy in copies:
            raise UsageError(f"two sources are called {copy.name}")
        copy.parent.mkdir(parents=True, exist_ok=True)
        copy.write_bytes((base / name).read_bytes())
        copies.append(copy)
    return copies


def rules(folder: Path) -> tuple[list[Path], list[str]]:
    """Copies rules.v as `gather` does, and gives the Yosys commands that flatten a design and apply it."""
    script = "proc; flatten; opt_expr; opt_clean -purge; wreduce; opt_clean; techmap -map src/rules.v; opt_clean -purge"
    return gather(Path(__file__).parent, ["rules.v"], folder), script.split("; ")


def read_verilog(sources: Iterable[Path], options: str = "") -> str:
    """The Yosys command that reads what `gather` copied."""
    return f"read_verilog -sv {options} " + " ".join(f'"src/{source.name}"' for source in sources)


def program(variable: str, default: str) -> str:
    """The path of the program that an environment variable names, or else of the default."""
    return str(locate(os.environ.get(variable) or default).absolute())


def tvcosim() -> str:
    """The path of our own program."""
    return program("TVCOSIM", "tvcosim")


def cosimulate(options: Sequence[str], folder: Path, name: str) -> int:
    """Gives the steps of a `tvcosim run`, which must pass."""
    code = attempt([tvcosim(), "run", *options, "--out", name, "--json"], folder, f"{name}.log")
    log = folder / f"{name}.log"
    if code != 0:
        raise (DesignError if code == 1 else ToolError)(f"the run of {name} failed; see {log}")
    text = log.read_text()
    return int(json.JSONDecoder().raw_decode(text, text.index("\n{") + 1)[0]["steps"])
