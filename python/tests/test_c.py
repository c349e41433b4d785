"""The header and the library, from C and C++."""

import re
from pathlib import Path

import pytest
from support import LIBRARY_FOLDER, LINK, REPOSITORY, run

import tvcosim

INCLUDE = REPOSITORY / "capi" / "include"


@pytest.mark.parametrize(
    ("compiler", "link"),
    [("cc -std=c99", LINK), ("c++ -std=c++11 -x c++", ["-x", "none", LIBRARY_FOLDER / "libtvcosim_c.a", "-ldl"])],
)
def test_a_wrong_argument_is_an_error(tmp_path: Path, compiler: str, link: list[str | Path]) -> None:
    flags = ["-Wall", "-Wextra", "-Wpedantic", "-Werror", "-pthread", f"-I{INCLUDE}"]
    run(tmp_path, *compiler.split(), *flags, REPOSITORY / "capi" / "tests" / "library.c", *link)
    assert run(tmp_path, "./a.out") == f"{len(tvcosim.chips())} chips\n"
    assert [path.name for path in tmp_path.iterdir()] == ["a.out"]


def test_the_header_declares_what_the_library_exports(tmp_path: Path) -> None:
    declared = set(re.findall(r"^[a-z].*?(tvcosim_\w+)\(", (INCLUDE / "tvcosim.h").read_text(), re.MULTILINE))
    exported = re.findall(r" T (\w+)", run(tmp_path, "nm", "-D", LIBRARY_FOLDER / "libtvcosim_c.so"))
    assert declared | {"tvcosim_dpi_step"} == set(exported)
