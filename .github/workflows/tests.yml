name: Tests

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
        python: ["3.11", "3.14"]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    env:
      # On Ubuntu's runners, `chromium` is a snapshot that aborts for want of a sandbox.
      CHROMIUM: ${{ matrix.os == 'ubuntu-latest' && 'google-chrome' || '' }}
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ matrix.python }}
      # The README's test command. The runner is new, so it needs no virtual environment.
      - run: python -m pip install -q -e ".[test]"
      - run: python -m pytest -q -n auto --dist loadfile

  lint:
    runs-on: ubuntu-latest
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - run: python -m pip install -q -e ".[test,fast]" -r .ci/tools.txt
      - run: ruff check .
      - run: ruff format --check .
      - run: mypy
      - run: mypy tests/typed_program.py
