"""A real JupyterLab on loopback and a headless Chromium, for tests, benchmarks and screenshots."""

import json
import os
import secrets
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import nbformat
import psutil
from nbformat import NotebookNode
from playwright.sync_api import Browser, Page, sync_playwright

from ionoteach import widgets
from tools import lessons

#: The explorers that need no argument.
EXPLORERS = [name for name in widgets.__all__ if name.endswith("_explorer")]
CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
WIDTH, HEIGHT = 1280, 900  # of the usual screen
_OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
_SETTINGS = {
    # Every cell must be in the page, not only those in view.
    "notebook-extension/tracker": {"windowingMode": "none"},
}
# Such an error goes to no cell, so running the notebook would not show it.
_HEAR_CALLBACK_ERRORS = """() => {
    window.callbackErrors = [];
    jupyterapp.shell.currentWidget.sessionContext.iopubMessage.connect((_, message) => {
        if (message.header.msg_type == 'error' && message.parent_header.msg_type == 'comm_msg')
            callbackErrors.push(`${message.content.ename}: ${message.content.evalue}`);
    });
}"""
_OPEN = "async path => void await jupyterapp.commands.execute('docmanager:open', {path})"
_EMPTY_THE_PAGE = """async () => {
    for (const widget of [...jupyterapp.shell.widgets('main')].filter(widget => widget.context)) {
        await widget.sessionContext?.shutdown();
        widget.dispose();
    }
}"""


def free_port() -> int:
    """A loopback port that nothing listens on."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@contextmanager
def server(
    command: Sequence[str], port: int, environment: Mapping[str, str] | None = None
) -> Iterator[psutil.Process]:
    """Run `command` and wait until it listens on `port`. Afterwards end it, with its children."""
    with tempfile.TemporaryFile() as log:
        process = psutil.Popen(
            command,
            stdin=subprocess.DEVNULL,
            stdout=log,
            stderr=log,
            env={**os.environ, **(environment or {})},
        )
        try:
            deadline = time.monotonic() + 180
            while not _listening(port):
                if process.poll() is not None or time.monotonic() > deadline:
                    log.seek(0)
                    raise RuntimeError(log.read().decode("utf-8", "replace"))
                time.sleep(0.1)
            yield process
        finally:
            with suppress(psutil.NoSuchProcess):
                family = [process, *process.children(recursive=True)]
                process.terminate()
                for survivor in psutil.wait_procs(family, timeout=5)[1]:
                    survivor.kill()


def _listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@contextmanager
def jupyterlab(
    folder: Path, language: str = "en", environment: Mapping[str, str] | None = None
) -> Iterator[str]:
    """Run `ionoteach lab` in `folder`. Yields its address, with {} where a page's path goes."""
    port, token = free_port(), secrets.token_hex(16)
    command = [sys.executable, "-m", "ionoteach", "lab", str(folder), f"--lang={language}"]
    command += [
        "--no-browser",
        "--allow-root",
        f"--port={port}",
        "--LabApp.expose_app_in_browser=True",
    ]
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home:
        for name, values in _SETTINGS.items():
            path = Path(home, "lab", "user-settings", "@jupyterlab", f"{name}.jupyterlab-settings")
            path.parent.mkdir(parents=True)
            path.write_text(json.dumps(values), encoding="utf-8")
        private = {"JUPYTER_TOKEN": token, "JUPYTER_CONFIG_DIR": home, "JUPYTER_DATA_DIR": home}
        with server(command, port, {**private, **(environment or {})}):
            yield f"http://127.0.0.1:{port}/{{}}?token={token}"


@contextmanager
def chromium() -> Iterator[Browser]:
    """Headless Chromium, from the PATH."""
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=_OFFLINE)
        yield browser
        browser.close()


def open_notebook(
    browser: Browser,
    address: str,
    name: str,
    height: int = HEIGHT,
    width: int = WIDTH,
    without: str = "",
    **options: Any,
) -> Page:
    """A page with the notebook `name` open, alone, and its kernel ready.

    `without` names an extension that the page is not given. `options` are those of Playwright's
    `new_page`, such as `device_scale_factor`.
    """
    page = browser.new_page(viewport={"width": width, "height": height}, **options)
    page.set_default_timeout(180_000)
    if without:
        page.route(f"**/lab/extensions/{without}/**", lambda request: request.abort())
    page.goto(address.format(f"lab/workspaces/{secrets.token_hex(4)}/tree/{name}.ipynb"))
    return _when_ready(page)


def _when_ready(page: Page) -> Page:
    page.wait_for_function(
        "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel?.status == 'idle'"
    )
    page.evaluate("jupyterapp.shell.collapseLeft()")
    page.evaluate(_HEAR_CALLBACK_ERRORS)
    return page


def run_all(page: Page) -> None:
    """Run every cell, and wait for the pictures."""
    page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
    page.wait_for_function(
        """[...document.querySelectorAll('.jp-OutputArea-output > .jupyter-widgets')]
            .every(output => output.querySelector('.widget-image')?.naturalWidth != 0)
        && !document.body.textContent.includes('Loading widget')"""
    )


def close_notebook(page: Page, keep_page: bool = False) -> None:
    """End the notebook's kernel and close its page. Fails if a widget's callback has raised."""
    errors = page.evaluate("window.callbackErrors ?? []")
    if page.locator("body[data-jp-deck-mode=presenting]").count():
        # JupyterLab remembers a slide show, and would open the next notebook as one.
        with page.expect_response(lambda reply: "settings/jupyterlab-slideshow" in reply.url):
            page.evaluate("jupyterapp.commands.execute('deck:stop')")
    page.evaluate("jupyterapp.shell.currentWidget.sessionContext?.shutdown()")
    if keep_page and not errors:
        page.evaluate(_EMPTY_THE_PAGE)
    else:
        page.close()
    if errors:
        raise RuntimeError(f"A widget's callback raised: {errors}")


def notebook_of(*cells: str) -> NotebookNode:
    """A notebook of these code cells."""
    return nbformat.v4.new_notebook(
        cells=[nbformat.v4.new_code_cell(cell) for cell in cells],
        metadata={"kernelspec": {"name": "python3", "display_name": "Python 3"}},
    )


@dataclass
class Lab:
    """A running JupyterLab and a browser, which many notebooks can share."""

    browser: Browser
    address: str
    folder: Path
    pages: list[Page] = field(default_factory=list)
    _spare: Page | None = None  # JupyterLab takes longer to load than most lessons take to run
    _reusable: Page | None = None  # the last page that was opened on the usual screen

    def open(self, notebook: NotebookNode | str, **options: Any) -> Page:
        """Open a new notebook, or the one of this name. `options` are those of `open_notebook`."""
        name = notebook if isinstance(notebook, str) else secrets.token_hex(4)
        if not isinstance(notebook, str):
            nbformat.write(notebook, self.folder / f"{name}.ipynb")
        plain = set(options) <= {"height"}
        if plain and self._spare:
            page, self._spare = self._spare, None
            page.set_viewport_size({"width": WIDTH, "height": options.get("height", HEIGHT)})
            page.evaluate(_OPEN, f"{name}.ipynb")
            _when_ready(page)
        else:
            page = open_notebook(self.browser, self.address, name, **options)
        if plain:
            self._reusable = page
        self.pages.append(page)
        return page

    def run(self, *cells: str, **options: Any) -> Page:
        """A notebook of these code cells, run."""
        run_all(page := self.open(notebook_of(*cells), **options))
        return page

    def lesson(self, name: str, language: str = "en", **options: Any) -> Page:
        """The lesson as its source now has it, run."""
        run_all(page := self.open(lessons.notebook(name, language), **options))
        return page

    def close_pages(self, keep_one: bool = False) -> None:
        """Close every notebook that is still open. `keep_one` leaves a page for the next one."""
        with ExitStack() as closing:
            while self.pages:
                if not (page := self.pages.pop()).is_closed():
                    closing.callback(self._close, page, keep_one and page is self._reusable)

    def _close(self, page: Page, keep: bool) -> None:
        close_notebook(page, keep_page=keep)
        if keep:
            self._spare = page


@contextmanager
def running_lab(browser: Browser) -> Iterator[Lab]:
    """A `Lab` in a temporary folder."""
    with (
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder,
        jupyterlab(Path(folder)) as address,
    ):
        yield Lab(browser, address, Path(folder))
