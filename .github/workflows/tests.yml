name: Tests

on:
  push:
    branches: [main]
  pull_request:
  schedule:
    - cron: "17 3 * * 1"
  workflow_dispatch:

permissions:
  contents: read

jobs:
  lint:
    name: ruff and mypy
    runs-on: ubuntu-latest
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - run: python -m pip install -c .ci/constraints.txt -e ".[test,lint,slides,projector,web,hub]"
      - run: ruff check .
      - run: ruff format --check .
      - run: mypy

  pinned:
    name: The README's command (${{ matrix.os }}, Python ${{ matrix.python }})
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
        python: ["3.11", "3.13"]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ matrix.python }}
      - run: python run.py test

  newest:
    name: The newest releases, with every extra
    if: github.event_name == 'schedule' || github.event_name == 'workflow_dispatch'
    runs-on: ubuntu-latest
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.x"
          check-latest: true
      - run: sudo apt-get update && sudo apt-get install -y poppler-utils
      - run: npm install -g configurable-http-proxy
      - name: Fail if the browser tests would skip
        run: chromium --version
      - run: python -m pip install --upgrade --upgrade-strategy eager -e ".[test,slides,projector,web,hub]"
      - run: python -m pytest --all
