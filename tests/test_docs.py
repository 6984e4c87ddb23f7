"""Run every example in the README and the manual."""

import importlib.util
import os
import re
import shutil
import subprocess
import sys
import sysconfig

import pytest

from coloraide_oklchplus import gradient_stops

from .support import ROOT

PAGES = {
    str(path.relative_to(ROOT)): path.read_text(encoding="utf-8")
    for path in [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
}


def examples(pattern):
    return [
        pytest.param(match, id=f"{page}:{text.count(chr(10), 0, match.start()) + 1}")
        for page, text in PAGES.items()
        for match in re.finditer(pattern, text, re.DOTALL)
    ]


@pytest.fixture
def run(tmp_path):
    """Run a command in a scratch folder that holds a copy of the docs."""
    shutil.copytree(ROOT / "docs", tmp_path / "docs")
    environment = {**os.environ, "MPLBACKEND": "Agg", "PYTHONUTF8": "1"}

    def run(*command):
        options = {"cwd": tmp_path, "env": environment, "encoding": "utf-8", "timeout": 300}
        result = subprocess.run(command, capture_output=True, **options)
        assert result.returncode == 0, result.stderr
        return result

    return run


@pytest.mark.parametrize("example", examples(r"```python\n(.*?)```\n(?:\n```text\n(.*?)```)?"))
def test_python(example, run, tmp_path):
    (tmp_path / "example.py").write_text(example[1], encoding="utf-8")
    result = run(sys.executable, "example.py")
    assert result.stdout == (example[2] or "")
    assert "Warning" not in result.stderr


# The README's two commands make a virtual environment; .ci/run takes them from there and runs them.
@pytest.mark.parametrize("example", examples(r"```sh\n(?!python3 -m venv)(.*?)```"))
def test_shell(example, run):
    for line in example[1].splitlines():
        program, *arguments = line.split()
        if "tests/benchmarks/" in line:
            if not importlib.util.find_spec("numba"):
                pytest.skip("the extra 'fast' is not installed")
            arguments = [ROOT / arguments[0], "--rows", "8", "--rounds", "1"]
        found = shutil.which(program, path=sysconfig.get_path("scripts"))
        output = run(sys.executable if program == "python" else found, *arguments).stdout
        assert "|" in output or '"pairs"' in output
        if "gradients.py" in line:
            assert output in PAGES[os.path.join("docs", "gradients.md")]


def test_the_Windows_commands_are_the_same_commands():
    posix, windows = (
        re.findall(rf"(?m)^{x} -m venv.*", PAGES["README.md"]) for x in ("python3", "py")
    )
    assert len(windows) == 2
    assert [x.replace("python3", "py").replace("/bin/", "\\Scripts\\") for x in posix] == windows


def test_the_map_names_files_that_exist():
    names = re.findall(r"`([\w/.]+(?:\.py|/))`", PAGES[os.path.join("docs", "contributing.md")])
    assert len(names) > 20
    folders = ["oklchplus", "colour_oklchplus", "coloraide_oklchplus", "tests"]
    there = [path.as_posix() for x in folders for path in [ROOT / x, *(ROOT / x).rglob("*")]]
    assert [x for x in names if not any(p.endswith("/" + x.rstrip("/")) for p in there)] == []


def test_quickstart(run):
    result = run(sys.executable, "docs/examples/quickstart.py")
    assert result.stderr == ""
    lines = result.stdout.splitlines()
    assert lines[1:3] == lines[4:6]
    assert lines[2].split()[1:] == ["0.71", "0.38", "0.21"]  # red, from the gold file
    assert lines[6].split()[2::2] == ["#000000", "#6a0000", "#ff0000"]  # a separate prototype's


@pytest.mark.parametrize("output", ["oklab", "hex"])
def test_stop_counts(output):
    page = PAGES[os.path.join("docs", "gradients.md")]
    ramps = re.findall(r"(\w+) to (\w+)", re.search(r"\| Output .*", page)[0])
    options = {"output": output, "method": "oklchplus-even"}
    counts = [len(gradient_stops(ramp, "oklab", **options)) for ramp in ramps]
    assert f"| {output} | {' | '.join(map(str, counts))} |" in page


@pytest.mark.parametrize("page", PAGES)
def test_links(page):
    for target, anchor in re.findall(r"\]\(([^)#]+)#?([^)]*)\)", PAGES[page]):
        path = (ROOT / page).parent / target
        assert path.exists()
        if anchor:
            assert f"# {anchor.replace('-', ' ')}\n" in path.read_text(encoding="utf-8").lower()
