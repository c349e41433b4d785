"""Builds the C library with cargo and puts it in the package. TVCOSIM_LIBRARY names one that is built already."""

import json
import os
import shutil
import subprocess
from pathlib import Path

from setuptools import Distribution, setup
from setuptools.command.build_py import build_py

MANIFEST = Path(__file__).resolve().parent.parent / "capi" / "Cargo.toml"


def built_library() -> Path:
    if library := os.environ.get("TVCOSIM_LIBRARY"):
        return Path(library)
    if not MANIFEST.exists() or not shutil.which("cargo"):
        raise SystemExit("error: the package is built from a whole copy of tvcosim's sources, with Rust's cargo")
    command = ["cargo", "build", "--release", "--locked", "--package", "tvcosim-c", "--manifest-path", str(MANIFEST)]
    log = subprocess.check_output([*command, "--message-format=json-render-diagnostics"], text=True)
    files = [Path(file) for line in log.splitlines() for file in json.loads(line).get("filenames", [])]
    return next(file for file in files if file.stem.endswith("tvcosim_c") and file.suffix in (".so", ".dylib", ".dll"))


class BuildWithLibrary(build_py):
    def run(self) -> None:
        super().run()
        library = built_library()
        shutil.copy(library, Path(self.build_lib) / "tvcosim" / f"libtvcosim_c{library.suffix}")


class PlatformDistribution(Distribution):
    def has_ext_modules(self) -> bool:
        return True


setup(cmdclass={"build_py": BuildWithLibrary}, distclass=PlatformDistribution)
