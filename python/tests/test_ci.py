"""The GitHub Action, the GitLab template and the pytest example, in a repository that holds only a user's encoder.

Neither service runs here. Their shell steps are read from the YAML files and run with the variables that the services
document. The steps that use other actions are left out.
"""

import html
import json
import os
import re
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree

import pytest
import yaml
from support import REPOSITORY, WHEEL_FOLDER, run

ACTION = yaml.safe_load((REPOSITORY / "action.yml").read_text())
GITLAB = yaml.safe_load((REPOSITORY / "examples" / "ci" / "gitlab.yml").read_text())
SOURCE = "rtl/encoder,v1.v"


@dataclass
class Job:
    passed: bool
    log: str
    artifact: Path
    summary: str = ""

    def commands(self) -> list[str]:
        """The lines of the log that GitHub's runner would obey."""
        obeyed = re.sub(r"^::stop-commands::(\S+)\n.*?^::\1::\n", "", self.log, flags=re.DOTALL | re.MULTILINE)
        return [line for line in obeyed.splitlines() if line.lstrip().startswith("::") or "##[" in line]

    def junit(self) -> dict[str, str]:
        cases = ElementTree.parse(self.artifact / "junit.xml").iter("testcase")
        return {case.attrib["name"]: case[0].tag if len(case) else "pass" for case in cases}


def shell(script: str, folder: Path, variables: dict[str, str]) -> subprocess.CompletedProcess[str]:
    """Runs a step on a machine that has no tvcosim yet."""
    path = [folder for folder in os.environ["PATH"].split(":") if not Path(folder, "tvcosim").exists()]
    variables = os.environ | variables | {"PATH": ":".join([*variables.get("PATH", "").splitlines(), *path])}
    command = ["bash", "--noprofile", "--norc", "-eo", "pipefail", "-c", script]
    return subprocess.run(
        command, cwd=folder, env=variables, text=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT
    )


def github(repository: Path, **given: str) -> Job:
    inputs = {name: about["default"] for name, about in ACTION["inputs"].items()} | given
    temp = repository.parent / "runner"
    files = {f"GITHUB_{name}": temp / name for name in ("ENV", "OUTPUT", "PATH", "STEP_SUMMARY")}
    for file in files.values():
        file.write_text("")

    def filled(text: str) -> str:
        return re.sub(r"\$\{\{ inputs\.(\S+) \}\}", lambda found: inputs[found[1]], text)

    log, passed = "", True
    for step in (step for step in ACTION["runs"]["steps"] if "run" in step):
        assert "${{" not in step["run"]
        variables = {name: str(file) for name, file in files.items()}
        variables |= {"GITHUB_ACTION_PATH": str(REPOSITORY), "RUNNER_TEMP": str(temp)}
        variables |= dict(line.split("=", 1) for line in files["GITHUB_ENV"].read_text().splitlines())
        variables |= {name: filled(value) for name, value in step.get("env", {}).items()}
        variables["PATH"] = files["GITHUB_PATH"].read_text()
        done = shell(step["run"], repository / filled(step.get("working-directory", ".")), variables)
        log, passed = log + done.stdout, done.returncode == 0
        if not passed:
            break
    artifact = repository / filled(ACTION["runs"]["steps"][-1]["with"]["path"])
    return Job(passed, log, artifact, files["GITHUB_STEP_SUMMARY"].read_text())


def gitlab(repository: Path) -> Job:
    job = GITLAB[".tvcosim"] | GITLAB["tvcosim"]
    variables = job["variables"] | {"TVCOSIM_WHEEL": str(next(WHEEL_FOLDER.glob("*.whl")))}
    done = shell("\n".join(job["before_script"] + job["script"]), repository, variables)
    assert all((repository / report).is_file() for report in job["artifacts"]["reports"].values()), done.stdout
    return Job(done.returncode == 0, done.stdout, repository / job["artifacts"]["paths"][0])


def pytest_example(repository: Path, succeeds: bool) -> str:
    return run(repository, sys.executable, "-m", "pytest", "-p", "no:cacheprovider", "tests", succeeds=succeeds)


@pytest.fixture
def repository(tmp_path: Path) -> Path:
    """A user's repository after `tvcosim init`. It checks one input, and both services share the tests' built RTL."""
    folder = tmp_path / "my encoder"
    for inner in "rtl", "tests", "tools", "out/ci", "../runner/tvcosim":
        (folder / inner).mkdir(parents=True)
    shutil.copy(REPOSITORY / "examples" / "own-encoder" / "ntsc4fsc.v", folder / SOURCE)
    shutil.copy(REPOSITORY / "examples" / "pytest" / "test_designs.py", folder / "tests")
    (folder / "tools" / "tvcosim").symlink_to(REPOSITORY)
    run(folder, "git", "init", "--quiet")
    run(folder, "tvcosim", "init", SOURCE, "--top", "ntsc4fsc")
    edit(folder / "tvcosim.toml", '"bars75", ', "")
    tools = json.loads(run(folder, "tvcosim", "doctor", "--json"))["tools"]
    for cache in "out/ci/built-rtl", "../runner/tvcosim/built-rtl":
        (folder / cache).symlink_to(next(tool["detail"] for tool in tools if tool["name"] == "cache"))
    return folder


def edit(path: Path, old: str, new: str) -> None:
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))


def test_green_then_red_on_a_fault_then_green_once_it_is_accepted(repository: Path) -> None:
    run(repository / "rtl", "tvcosim", "check", "--accept")
    job = github(repository)
    assert (job.passed, job.commands(), job.junit()) == (True, [], {"ntsc4fsc/testcard": "pass"}), job.log
    assert "the same as the baseline" in job.summary
    assert "2 passed" in pytest_example(repository, succeeds=True)

    edit(repository / SOURCE, "156 * r", "155 * r")
    shutil.rmtree(job.artifact)
    job = github(repository)
    assert (job.passed, job.junit()) == (False, {"ntsc4fsc/testcard": "failure"}), job.log
    assert "the output has changed" in job.summary and "tvcosim check --accept" in job.summary
    [annotation] = job.commands()
    assert annotation.startswith("::error title=tvcosim ntsc4fsc/testcard,file=tvcosim.toml,line=6::error: ntsc4fsc: ")
    kept = {path.name for path in job.artifact.rglob("*")}
    assert {"report.html", "picture.png", "before.png", "change.png"} <= kept
    assert any(name.endswith(".vcd") for name in kept), kept
    job = gitlab(repository)
    assert (job.passed, job.junit()) == (False, {"ntsc4fsc/testcard": "failure"}), job.log

    run(repository, "tvcosim", "check", "--accept")
    for job in github(repository), gitlab(repository):
        assert (job.passed, job.junit()) == (True, {"ntsc4fsc/testcard": "pass"}), job.log
    assert json.loads((job.artifact / "gitlab-code-quality.json").read_text()) == []


def test_an_error_is_shown_at_its_line_and_its_text_stays_text(repository: Path) -> None:
    text = "100%0A </pre> ``` <b> ##[error]"
    (repository / SOURCE).write_text(f'module ntsc4fsc;\n  wire wire = "{text}";\nendmodule\n')
    (repository / "tvcosim.toml").rename(repository / "rtl" / "tvcosim.toml")
    edit(repository / "rtl" / "tvcosim.toml", "dut.toml", "../dut.toml")

    job = github(repository, folder="rtl", checks=" ntsc4fsc/testcard\n\n")
    assert (job.passed, job.junit()) == (False, {"ntsc4fsc/testcard": "error"}), job.log
    [annotation] = job.commands()
    assert ",file=rtl/encoder%2Cv1.v,line=2::" in annotation and text.replace("%", "%25") in annotation
    assert html.escape(text) in job.summary and job.summary.count("</pre>") == 1
    [issue] = json.loads((job.artifact / "gitlab-code-quality.json").read_text())
    assert issue["location"] == {"path": SOURCE, "lines": {"begin": 2}}

    (repository / "tests").rename(repository / "rtl" / "tests")
    assert "does not build" in pytest_example(repository / "rtl", succeeds=False)


def test_a_job_that_checks_nothing_fails_and_an_input_is_no_command(repository: Path) -> None:
    job = github(repository, checks="$(touch made)")
    assert not job.passed and "unknown check `$(touch made)`" in job.summary
    job = github(repository, packages="ghdl;touch made")
    assert not job.passed and "is not the name of a package" in job.log
    assert not (repository / "made").exists()

    (repository / "tvcosim.toml").unlink()
    job = github(repository)
    assert (job.passed, job.junit()) == (False, {"project": "error"}), job.log
    assert "there is no tvcosim.toml" in job.summary
    assert "there is no tvcosim.toml" in pytest_example(repository, succeeds=False)


def test_the_cache_of_built_rtl_is_emptied_only_once_it_is_old(tmp_path: Path) -> None:
    entry = tmp_path / "built-rtl" / "design.so"
    entry.parent.mkdir()
    wheel = f"TVCOSIM_WHEEL={next(WHEEL_FOLDER.glob('*.whl'))}"
    for days, stays in (12, True), (15, False):
        run(tmp_path, "touch", "--date", f"{days} days ago", entry)
        run(tmp_path, "env", wheel, REPOSITORY / "scripts" / "ci-install", ".")
        assert entry.exists() == stays
