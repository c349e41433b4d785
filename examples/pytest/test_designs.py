"""Makes each design of your tvcosim.toml a test of pytest's. Copy this file to any folder of your repository."""

import functools
import json
import subprocess
from pathlib import Path
from typing import Any

import pytest


@functools.cache
def check(*arguments: str) -> Any:  # noqa: ANN401
    """The JSON of `tvcosim check`. Each command runs once, however many tests ask for it."""
    command = ["tvcosim", "check", "--json", *arguments]
    return json.loads(subprocess.run(command, cwd=Path(__file__).parent, stdout=subprocess.PIPE).stdout)


def designs() -> list[str]:
    listed = check("--list")
    assert "error" not in listed, listed["error"]["message"]
    return sorted({name.split("/")[0] for name in listed["checks"]})


@pytest.mark.parametrize("design", designs())
def test_the_design_passes_its_checks(design: str) -> None:
    result = check(design)
    if result["verdict"] != "pass":
        problems = [f"{one['name']}: {one['message']}" for one in result["checks"] if one["verdict"] != "pass"]
        pytest.fail("\n".join(problems), pytrace=False)


@pytest.mark.parametrize("design", designs())
def test_the_sync_pulse_is_within_our_own_margin(design: str) -> None:
    """A test of your own can hold any figure to a tighter limit than the standard's."""
    results = [one["result"] or {} for one in check(design)["checks"]]
    figures = [figure for result in results for figure in result.get("measure", {}).get("figures", [])]
    widths = [figure["value"] for figure in figures if figure["name"] == "sync_width"]
    if not widths:
        pytest.skip("none of this design's checks measures its signal")
    assert widths == pytest.approx([4.7] * len(widths), abs=0.08), "in microseconds"
