"""Run every example in the README and the manual."""

import importlib.util
import inspect
import os
import re
import shutil
import subprocess
import sys
import sysconfig

import colour
import matplotlib.pyplot as plt
import numpy as np
import pytest

from coloraide_oklchplus import Color, css_gradient, gradient_stops
from colour_oklchplus.evaluation.scoring.trials import WHITE
from colour_oklchplus.evaluation.study.datasets import combvd
from oklchplus import PAPER

from .coloraide_oklchplus.support import hex_by_brute_force
from .colour_oklchplus.oracle import expected_delta_E
from .support import PAGES, PRESETS_BY_NAME, ROOT, has_figures

# For each, a package that it needs beyond the extra "test", and the arguments for a short run.
BENCHMARKS = {
    "tests/benchmarks/speed.py": ("numba", "--rows 8 --rounds 1"),
    "tests/benchmarks/huge_files.py": ("fcntl", ""),
    "tests/benchmarks/training.py": ("adv_lib", "--quick"),
}


def examples(pattern):
    return [
        pytest.param(
            match,
            id=f"{page}:{text.count(chr(10), 0, match.start()) + 1}",
            marks=pytest.mark.slow if "tests/benchmarks/" in match[0] else (),
        )
        for page, text in PAGES.items()
        for match in re.finditer(pattern, text, re.DOTALL)
    ]


@pytest.fixture
def run(tmp_path):
    """Run a command in a scratch folder that holds a copy of the docs."""
    shutil.copytree(ROOT / "docs", tmp_path / "docs")
    environment = {**os.environ, "MPLBACKEND": "Agg", "PYTHONUTF8": "1"}
    environment["TORCHDYNAMO_DISABLE"] = "1"  # The benchmark would compile for over a minute.

    def run(*command):
        options = {"cwd": tmp_path, "env": environment, "encoding": "utf-8", "timeout": 300}
        result = subprocess.run(command, capture_output=True, **options)
        assert result.returncode == 0, result.stderr
        return result

    return run


def skip_without_its_framework(code):
    for module, name in {"torch": "PyTorch", "jax": "JAX"}.items():
        if f"import {module}" in code:
            pytest.importorskip(module, reason=f"{name} is not installed")


each_example = pytest.mark.parametrize(
    "example", examples(r"```python\n(.*?)```\n(?:\n```text\n(.*?)```)?")
)


@pytest.mark.slow
@each_example
def test_python_in_a_new_process(example, run, tmp_path):
    skip_without_its_framework(example[1])
    (tmp_path / "example.py").write_text(example[1], encoding="utf-8")
    result = run(sys.executable, "example.py")
    assert result.stdout == (example[2] or "")
    assert "Warning" not in result.stderr


@each_example
def test_python(example, run, tmp_path, monkeypatch, capsys):
    """This spares each example the second that importing colour-science takes."""
    if "__main__" in example[1]:  # It starts workers, which import it again.
        return test_python_in_a_new_process(example, run, tmp_path)
    skip_without_its_framework(example[1])
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(os, "environ", os.environ.copy())
    exec(example[1], {"__name__": "example"})
    plt.close("all")
    assert capsys.readouterr().out == (example[2] or "")
    assert "oklchplus" in "".join(re.findall(r"(?m)^(?:import|from) .*", example[1]))


# .ci/run takes the commands that install anything from the manual, and runs them itself.
@pytest.mark.parametrize(
    "example", examples(r"```sh\n(?!python3 -m venv|pip install)(.*?)```\n(?:\n```text\n(.*?)```)?")
)
def test_shell(example, run, tmp_path):
    for line in example[1].splitlines():
        program, *arguments = line.split()
        if "tests/benchmarks/" in line:
            package, shortening = BENCHMARKS[arguments[0]]
            if not importlib.util.find_spec(package):
                pytest.skip(f"{package} is not installed")
            arguments = [ROOT / arguments[0], *shortening.split()]
        pictures = [tmp_path / name for name in arguments if str(name).endswith(".png")]
        for picture in pictures:
            picture.unlink(missing_ok=True)
        found = shutil.which(program, path=sysconfig.get_path("scripts"))
        output = run(sys.executable if program == "python" else found, *arguments).stdout
        assert "|" in output or "tonal_scales.py" in line  # That one only draws.
        assert all(picture.exists() for picture in pictures)
        if example[2]:  # A sample of the output, with "..." for lines that are left out.
            assert re.fullmatch(".*".join(map(re.escape, example[2].split("...\n"))), output, re.S)
        if line.startswith("python docs/examples/"):  # Any table that it prints is on its page.
            assert output in example.string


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
    middle = hex_by_brute_force(Color.interpolate(["black", "red"], space="oklab"), 0.5)
    assert lines[6].split()[2::2] == ["#000000", middle, "#ff0000"]


def test_the_READMEs_CSS_gradient_leaves_black_at_once():
    call = re.search(r"`(css_gradient\(.*?\))`", PAGES["README.md"])[1]
    CSS = eval(call, {"css_gradient": css_gradient, "colors": ["black", "white"]})
    lightness, percent = np.array(re.findall(r"oklab\((\S+) 0 0\) ([\d.]+)%", CSS), float).T
    at_a_fifth = Color("oklab", [float(np.interp(20, percent, lightness)), 0, 0])
    assert at_a_fifth.get("lab.l") == pytest.approx(20, abs=2)


def test_stop_counts():
    page = " ".join(PAGES[os.path.join("docs", "gradients.md")].split())
    ramps = re.findall(r"(\w+) to (\w+)", re.search(r"\| In CIEDE2000 (\| \w+ to \w+ )+", page)[0])
    assert len(ramps) == 5
    spans = []
    for output in ("oklab", "hex"):
        options = {"output": output, "method": "oklchplus-even"}
        counts = [len(gradient_stops(ramp, "oklab", **options)) for ramp in ramps]
        spans += min(counts), max(counts)
    assert has_figures("gradients.md", *spans)


@pytest.mark.parametrize("page", PAGES)
def test_links(page):
    for target, anchor in re.findall(r"\]\((?!https://arxiv)([^)#]+)#?([^)]*)\)", PAGES[page]):
        path = (ROOT / page).parent / target
        assert path.exists()
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", path.read_text(encoding="utf-8").lower())
            assert anchor in [re.sub(r"[^\w -]", "", x).replace(" ", "-") for x in headings]


def as_listed(name, value):
    """A public name with its arguments and their defaults, unless the host defines them."""
    maker = value.__init__ if isinstance(value, type) else value
    if not (inspect.isfunction(maker) and "oklchplus" in maker.__module__):
        return name
    arguments = inspect.signature(value).parameters.values()
    plain = inspect.Signature([x.replace(annotation=x.empty) for x in arguments])
    text = str(plain).replace(repr(PAPER), "PAPER").replace(repr(WHITE), "D65")
    return name + text.replace("'", '"')


def test_the_reference_page_lists_every_public_name():
    sections = PAGES[os.path.join("docs", "api.md")].split("\n## ")[1:]
    assert len(sections) == 4
    for section in sections:
        module = importlib.import_module(section.split()[0])
        expected = [as_listed(name, getattr(module, name)) for name in module.__all__]
        assert sorted(re.findall(r"(?m)^\| `(.+?)` \|", section)) == sorted(expected)


def test_the_tolerances_table():
    a, b = combvd()[0].Lab
    theirs = colour.delta_E(a, b)
    for name in PRESETS_BY_NAME:
        plain = expected_delta_E(a, b, parameters=name)
        ours = plain * (rate := round(theirs.sum() / plain.sum()))
        near = [(ours / theirs * x)[abs(theirs / x - 1) < 0.2] for x in (1, 2, 5)]
        cells = ["{:.1f} to {:.1f}".format(*np.percentile(x, [5, 95])) for x in near]
        cells += [f"{np.mean((ours > x) != (theirs > x)):.0%}" for x in (1, 2)]
        row = f"| {name} | {rate} | {' | '.join(cells)} |"
        assert row in PAGES[os.path.join("docs", "tolerances.md")]


@pytest.mark.parametrize("page", PAGES)
def test_one_spelling_of_colour(page):
    code_and_names = r"(?s)```.*?```|`.*?`|\]\(.*?\)|\w+_oklchplus|ColorAide|colour-science"
    prose = re.sub(
        code_and_names + "|colorimetric|Color Diff|ColorChecker", "", PAGES[page]
    ).lower()
    assert len(set(re.findall(r"colou?r", prose))) == 1


def test_the_power_correction_in_the_results():
    (call,) = re.findall(r"`(colour.difference.*?)`", PAGES[os.path.join("docs", "results.md")])
    assert eval(call, {"colour": colour, "dE": 4.0}) == pytest.approx(1.43 * 4**0.70)
