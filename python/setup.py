"""Builds the program and the C library with one call of cargo, and puts both in the wheel.

Cargo's target folder is the checkout's, or CARGO_TARGET_DIR, so what is built already is not built again. TVCOSIM_BUILT
names a folder that has both files, and then cargo is not needed. TVCOSIM_LIBRARY names another C library to take.
"""

import functools
import json
import os
import shutil
import subprocess
from pathlib import Path

from setuptools import Command, Distribution, setup
from setuptools.command.bdist_wheel import bdist_wheel
from setuptools.command.build_py import build_py

MANIFEST = Path(__file__).resolve().parent.parent / "Cargo.toml"
PROGRAM, LIBRARY = "tvcosim", "libtvcosim_c.so"


@functools.cache
def built_folder() -> Path:
    if folder := os.environ.get("TVCOSIM_BUILT"):
        return Path(folder)
    if not MANIFEST.exists() or not shutil.which("cargo"):
        raise SystemExit("error: the wheel is built from a whole copy of tvcosim's sources, with Rust's cargo")
    command = ["cargo", "build", "--release", "--locked", "--package", "tvcosim", "--package", "tvcosim-c"]
    command += ["--manifest-path", str(MANIFEST), "--message-format=json-render-diagnostics"]
    messages = map(json.loads, subprocess.check_output(command, text=True).splitlines())
    return next(Path(message["executable"]).parent for message in messages if message.get("executable"))


class BuildWithLibrary(build_py):
    def run(self) -> None:
        super().run()
        library = os.environ.get("TVCOSIM_LIBRARY") or built_folder() / LIBRARY
        shutil.copy(library, Path(self.build_lib) / "tvcosim" / LIBRARY)


class BuildProgram(Command):
    """Stands in for `build_scripts`, which takes only text. So pip installs the program itself, not a launcher."""

    def initialize_options(self) -> None:
        self.build_dir: str | None = None

    def finalize_options(self) -> None:
        self.set_undefined_options("build", ("build_scripts", "build_dir"))

    def get_source_files(self) -> list[str]:
        return []

    def run(self) -> None:
        self.mkpath(str(self.build_dir))
        shutil.copy(built_folder() / PROGRAM, str(self.build_dir))


class WheelForAnyPython(bdist_wheel):
    """The package calls the library through ctypes, so the wheel depends on the machine but not on Python's version."""

    def get_tag(self) -> tuple[str, str, str]:
        return "py3", "none", super().get_tag()[2]


class PlatformDistribution(Distribution):
    def has_ext_modules(self) -> bool:
        return True


setup(
    scripts=[PROGRAM],
    cmdclass={"build_py": BuildWithLibrary, "build_scripts": BuildProgram, "bdist_wheel": WheelForAnyPython},
    distclass=PlatformDistribution,
)
