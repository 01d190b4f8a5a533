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
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil
from playwright.sync_api import Browser, Page, sync_playwright

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
_OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
_SETTINGS = {
    # Every cell must be in the page, not only those in view.
    "notebook-extension/tracker": {"windowingMode": "none"},
    "apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
}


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


def open_notebook(browser: Browser, address: str, name: str, height: int = 900) -> Page:
    """A page with the notebook `name` open, alone, and its kernel ready."""
    page = browser.new_page(viewport={"width": 1280, "height": height})
    page.set_default_timeout(180_000)
    page.goto(address.format(f"lab/workspaces/{secrets.token_hex(4)}/tree/{name}.ipynb"))
    page.wait_for_function(
        "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel?.status == 'idle'"
    )
    page.evaluate("jupyterapp.shell.collapseLeft()")
    return page


def run_all(page: Page) -> None:
    """Run every cell, and wait for the pictures."""
    page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
    page.wait_for_function(
        """[...document.querySelectorAll('.jp-OutputArea-output > .jupyter-widgets')]
            .every(output => output.querySelector('.widget-image')?.naturalWidth)
        && !document.body.innerText.includes('Loading widget')"""
    )


def close_notebook(page: Page) -> None:
    """End the notebook's kernel and close its page."""
    page.evaluate("jupyterapp.shell.currentWidget.sessionContext.shutdown()")
    page.close()
