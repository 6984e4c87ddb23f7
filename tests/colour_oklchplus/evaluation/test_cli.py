import errno
import json
import os
import re
import subprocess
import sys
from importlib import metadata
from unittest.mock import Mock, patch

import colour
import numpy as np
import pytest

from colour_oklchplus.evaluation import Pairs, _cli, read_pairs, score
from colour_oklchplus.evaluation._cli import main
from oklchplus import FLARE, Parameters
from tests.colour_oklchplus.oracle import expected_delta_E, sample
from tests.support import ROOT, close, python, stress

from .support import SAMPLE

STORED = ROOT / "tests" / "stored"
MAIN = "import sys; from colour_oklchplus.evaluation._cli import main; sys.exit(main())"


def paths(value, prefix=()):
    """Every path of keys through a report, with the kind of value at its end."""
    if not isinstance(value, dict):
        return {(*prefix, type(value).__name__)}
    return {path for key, inner in value.items() for path in paths(inner, (*prefix, key))}


@pytest.mark.parametrize("name", ["paper", "score", "fit"])
def test_the_JSON_keeps_the_keys_of_every_format(command, name):
    arguments = [] if name == "paper" else [SAMPLE]
    found = paths(json.loads(command(name, *arguments, "--json")[1]))
    for version in (1, 2, 3, 4, 5, 6):
        stored = json.loads((STORED / f"{name}-{version}.json").read_text())
        if name == "paper":  # This row is filled only by newer releases of ColorAide.
            del stored["rivals"]["HELMLAB, ColorAide"]
        if (name, version) == ("fit", 2):  # The later ones are of that preset too.
            found = paths(json.loads(command(name, SAMPLE, "--preset", "balanced", "--json")[1]))
        assert paths(stored) <= found


def test_a_report_with_unused_titles_keeps_its_keys(command, tmp_path):
    stored = json.loads((STORED / "score-titled-4.json").read_text())
    (tmp_path / "titled.csv").write_text("Tiles in the north booth\n" + SAMPLE.read_text())
    report = json.loads(command("score", tmp_path / "titled.csv", "--json")[1])
    assert paths(stored) <= paths(report)
    assert report["unused_titles"] == stored["unused_titles"]


def test_version(command, capsys):
    with pytest.raises(SystemExit, match="0"):
        command("--version")
    assert capsys.readouterr().out == f"oklchplus-eval {metadata.version('oklchplus')}\n"


def by_hand(parameters):
    """The sample's differences, ours and CIEDE2000's, and its dV."""
    rows = np.loadtxt(SAMPLE, delimiter=",", skiprows=1)
    a, b = rows[:, :3], rows[:, 3:6]
    return expected_delta_E(a, b, parameters=parameters), colour.delta_E(a, b), rows[:, 6]


def test_fit_prints_its_scalar(command):
    report = json.loads(command("fit", SAMPLE, "--json")[1])
    ours, theirs, _ = by_hand(Parameters(**report["parameters"]))
    close(report["scalar"] / (theirs.sum() / ours.sum()), 1, 1e-3)
    assert f"scalar={report['scalar']:.4g} " in report["units"]


@pytest.mark.parametrize(
    ("version", "encoding"),
    [(2, "utf-8-sig"), (2, "utf-16"), *((version, "utf-8") for version in (1, 3, 4, 5, 6))],
)
def test_a_refit_is_scored_on_another_file(command, tmp_path, version, encoding):
    text = (STORED / f"fit-{version}.json").read_text()
    (tmp_path / "fit.json").write_text(text, encoding=encoding)
    report = json.loads(
        command("score", SAMPLE, "--parameters", tmp_path / "fit.json", "--json")[1]
    )
    ours, theirs, dV = by_hand(Parameters(**json.loads(text)["parameters"]))
    close(report["scores"]["Oklch+ refitted"]["STRESS"], stress(ours, dV), 0.02)
    close(report["scalar"] / (theirs.sum() / ours.sum()), 1, 1e-3)


def test_score_takes_parameters_for_every_group():
    report = score(read_pairs(SAMPLE), parameters="balanced")
    assert report["scores"]["Oklch+ refitted"] == report["scores"]["Oklch+ balanced"]
    XYZ = sample((2, 8), "CIE XYZ")
    grouped = score(Pairs(*XYZ, np.ones(8), group=list("aaaabbbb")), parameters=FLARE)
    assert (
        grouped["mean_over_groups"]["Oklch+ refitted"]
        == grouped["mean_over_groups"]["Oklch+ flare"]
    )


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Parameters(alpha=1)", "Expecting value"),
        ('{"scores": {}}', "it has no 'parameters'"),
        ('{"parameters": {"alpha": 1, "n": 1}}', "it has no 'sigma'"),
        ('{"parameters": {"alpha": 1, "n": 1, "sigma": -1}}', "sigma must be"),
        ('{"parameters": {"alpha": 1, "n": 1, "sigma": 1, "tow": 1}}', "tow"),
        ("[]", "list indices"),
    ],
)
def test_bad_parameters_are_blamed_on_their_own_file(command, tmp_path, text, cause):
    (tmp_path / "fit.json").write_text(text)
    status, output, error = command("score", SAMPLE, "--parameters", tmp_path / "fit.json")
    assert (status, output, error.count("\n")) == (1, "", 1)
    assert re.search(f"fit.json: this is not what .*{cause}", error)


@pytest.mark.parametrize("name", ["score", "fit"])
def test_a_reader_that_has_gone(name):
    """As `head` has, by the time that the report is printed."""
    reading, writing = os.pipe()
    os.close(reading)
    command = [sys.executable, "-c", MAIN, name, SAMPLE]
    result = subprocess.run(command, stdout=writing, stderr=subprocess.PIPE, text=True, timeout=120)
    both = subprocess.run(command, stdout=writing, stderr=writing, timeout=120)
    os.close(writing)
    assert (result.returncode, both.returncode) == (0, 0)
    assert all(line.endswith("...") for line in result.stderr.splitlines())


@pytest.mark.parametrize(("name", "stream"), [("score", "stdout"), ("fit", "stderr")])
def test_a_reader_that_has_gone_on_Windows(name, stream):
    streams = {"stdout": Mock(encoding="utf-8"), "stderr": Mock()}
    for mock in streams.values():  # From Python 3.14, argparse asks if it may print in colour.
        mock.fileno.return_value = -1
    streams[stream].write.side_effect = OSError(errno.EINVAL, "Invalid argument")
    with patch.multiple(sys, **streams), patch.object(_cli, "os") as system:
        assert main([name, str(SAMPLE)]) == 0
    assert system.dup2.called
    assert "pairs" in streams["stdout"].write.call_args_list[0].args[0]


def test_progress_that_nobody_reads_loses_no_report():
    reading, writing = os.pipe()
    os.close(reading)
    command = [sys.executable, "-c", MAIN, "fit", "--json", SAMPLE]
    result = subprocess.run(command, stdout=subprocess.PIPE, stderr=writing, timeout=120)
    os.close(writing)
    assert (result.returncode, json.loads(result.stdout)["pairs"]) == (0, 24)


def test_closed_streams(command):
    with patch.object(sys, "stderr", None):
        status, output, _ = command("fit", SAMPLE, "--json")
    assert (status, json.loads(output)["pairs"]) == (0, 24)
    with patch.object(sys, "stdout", None):
        status, _, error = command("score", SAMPLE)
    assert (status, error.count("\n")) == (1, 1)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux has /dev/full")
def test_a_full_disk():
    with open("/dev/full", "w") as full:
        command = [sys.executable, "-c", MAIN, "score", SAMPLE]
        result = subprocess.run(
            command, stdout=full, stderr=subprocess.PIPE, text=True, timeout=120
        )
    assert result.returncode == 1
    assert re.fullmatch("oklchplus-eval: error: the report cannot be written.*\n", result.stderr)


def test_Ctrl_C(command):
    with patch.object(_cli, "score", side_effect=KeyboardInterrupt):
        assert command("score", SAMPLE) == (130, "", "oklchplus-eval: interrupted\n")


def test_EINVAL_from_a_file_is_an_error(command):
    """Windows raises it for a name such as "pairs?.csv" too."""
    with patch.object(_cli, "read_pairs", side_effect=OSError(errno.EINVAL, "Invalid argument")):
        assert command("score", SAMPLE)[0] == 1


def test_imports_point_downwards():
    folder = ROOT / "colour_oklchplus" / "evaluation"
    for job, barred in {"scoring": "reading|study", "reading": "study"}.items():
        texts = [path.read_text(encoding="utf-8") for path in (folder / job).glob("*.py")]
        assert len(texts) > 3
        assert not re.findall(rf"from \.\.(?:{barred}| import)", "".join(texts))


def test_without_the_extra(tmp_path):
    printed = python(
        """
        import contextlib, sys
        sys.modules.update(dict.fromkeys(["scipy", "matplotlib", "vsl_ial", "openpyxl"]))
        from colour_oklchplus.evaluation._cli import main
        with contextlib.redirect_stderr(sys.stdout):
            print(main(["paper", "--figures", "figures"]))
    """,
        cwd=tmp_path,
    )
    message, status = printed.splitlines()
    assert "needs scipy, vsl_ial, matplotlib: install oklchplus[eval]" in message
    assert status == "1"
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("preset", ["paper", "balanced"])
def test_a_refit_that_is_no_better_says_to_keep_the_preset(command, preset):
    output = command("fit", SAMPLE, "--preset", preset)[1]
    theirs = {"paper": "the paper's parameters", "balanced": "the balanced preset"}[preset]
    text = " ".join(output.split())
    assert f"does not beat {theirs}. Keep {theirs}." in text
    assert "A preset's STRESS changes under cross-validation too, because" in text
    assert output.splitlines()[-1].startswith("Parameters(")
