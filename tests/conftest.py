import gc
import os
from collections import Counter
from itertools import chain
from pathlib import Path

import numpy as np
import pytest

import ionoteach as it

# Each file runs in one process. The longest start first, so that no core is left idle at the end.
LONGEST_FILES = [
    "test_site.py",
    "test_jupyterlab.py",
    "test_lite.py",
    "test_notebooks.py",
    "test_explorers.py",
    "test_promises.py",
    "test_real_use.py",
]


def pytest_addoption(parser):
    parser.addoption("--all", action="store_true", help="also run the tests marked slow")


def pytest_configure(config):
    config.option.loadscopereorder = False  # xdist would start with the files of the most tests


def pytest_collection_modifyitems(config, items):
    rank = {name: place for place, name in enumerate(LONGEST_FILES)}
    items.sort(key=lambda item: rank.get(item.path.name, len(rank)))
    if not config.getoption("all"):
        config.hook.pytest_deselected(items=[i for i in items if i.get_closest_marker("slow")])
        items[:] = [item for item in items if not item.get_closest_marker("slow")]


def pytest_terminal_summary(terminalreporter, config):
    """With --durations, also add the times up by file, which is how the work is shared out."""
    if config.getoption("durations"):
        seconds = Counter()
        for report in chain.from_iterable(terminalreporter.stats.values()):
            if isinstance(report, pytest.TestReport):
                seconds[report.fspath] += report.duration
        terminalreporter.section("slowest files")
        for path, total in seconds.most_common(config.getoption("durations")):
            terminalreporter.write_line(f"{total:6.0f}s {path}")


@pytest.fixture(autouse=True, scope="module")
def quick_collections():
    """A new explorer collects garbage. Spare it the search through all that has been imported."""
    gc.collect()
    gc.freeze()


@pytest.fixture(autouse=True)
def english():
    yield
    it.set_language("en")


@pytest.fixture(scope="session")
def ionograms():
    """The folder of real ionograms, whose licence keeps them out of the repository."""
    folder = os.environ.get("IONOTEACH_TEST_DATA")
    if not folder:
        pytest.skip("IONOTEACH_TEST_DATA does not name a folder of real ionograms")
    return Path(folder)


@pytest.fixture(scope="session")
def reference(ionograms):
    """Independently computed traces of two model layers, kept beside the ionograms."""
    folder = ionograms.resolve().parent / "reference"
    if not folder.is_dir():
        pytest.skip("there is no folder 'reference' beside IONOTEACH_TEST_DATA")
    return {
        name: np.genfromtxt(folder / f"{name}.csv", delimiter=",", names=True, encoding="utf-8")
        for name in ("parabolic", "chapman")
    }


@pytest.fixture(scope="session")
def browser():
    """Headless Chromium."""
    from tools.browser import CHROMIUM, chromium

    if not CHROMIUM:
        pytest.skip("there is no chromium on the PATH")
    with chromium() as running:
        yield running


@pytest.fixture(scope="session")
def shared_lab(browser):
    from tools.browser import running_lab

    with running_lab(browser) as running:
        yield running


@pytest.fixture
def lab(shared_lab, request):
    """The one JupyterLab of the run. The test's notebooks are closed after it.

    If the test passed, the next one gets its page, with a new notebook and a new kernel.
    """
    failures = request.session.testsfailed
    yield shared_lab
    shared_lab.close_pages(keep_one=request.session.testsfailed == failures)


@pytest.fixture(autouse=True)
def callback_errors_fail(monkeypatch):
    """ipywidgets only logs an error that is raised in `on_click` or `on_msg`."""

    def call(dispatcher, *args, **kwargs):
        for callback in dispatcher.callbacks:
            callback(*args, **kwargs)

    monkeypatch.setattr("ipywidgets.CallbackDispatcher.__call__", call)


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report():
    return no_skip((yield))


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    return no_skip((yield))


def no_skip(report):
    """Where everything is installed, a skip would hide a test, so it counts as a failure."""
    if report.skipped and os.environ.get("IONOTEACH_NO_SKIP"):
        report.outcome, report.longrepr = "failed", f"must not skip: {report.longrepr[2]}"
    return report
