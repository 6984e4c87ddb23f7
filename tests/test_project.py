"""The workflow, the metadata and the README agree, and the tests keep to their layout."""

import re
import tomllib

import pytest

from .support import ROOT

WORKFLOW = (ROOT / ".github" / "workflows" / "tests.yml").read_text(encoding="utf-8")


def test_the_workflow_runs_the_READMEs_test_command():
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    install, test = re.search(
        r"bin/(pip install.*) && .venv/bin/(python -m pytest.*)", readme
    ).groups()
    assert f"run: python -m {install}\n      - run: {test}\n" in WORKFLOW


def test_the_workflow_runs_on_the_oldest_and_the_newest_Python():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    oldest, *_, newest = re.findall(r"Python :: (3\.\d+)", " ".join(project["classifiers"]))
    assert project["requires-python"] == f">={oldest}"
    assert f'python: ["{oldest}", "{newest}"]' in WORKFLOW


def test_no_test_module_imports_another():
    pattern = r"(?m)^\s*(?:from|import) .*\btest_\w+"
    paths = (ROOT / "tests").rglob("*.py")
    assert [path.name for path in paths if re.search(pattern, path.read_text("utf-8"))] == []


@pytest.mark.parametrize("profile", [b"02:46:31"])
def test_bytes_are_left_out_of_a_tests_ID(profile, request):
    assert request.node.name.endswith("[profile]")
