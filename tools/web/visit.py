"""For tests and benchmarks: a built site under a sub-path, with no other address in reach."""

import gzip
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit
from urllib.request import url2pathname

from playwright.sync_api import Browser, BrowserContext, Page

SUB_PATH = "/someone/course"
NOTEBOOK = "jupyterapp.shell.currentWidget"

_LOADED = """async () => {
    const all = selector => [...document.querySelectorAll(selector)];
    await document.fonts.ready;
    const used = [...document.fonts].filter(font => font.status == 'loaded').map(f => f.family);
    const fonts = all('style').flatMap(style => [...style.sheet.cssRules])
        .filter(rule => rule instanceof CSSFontFaceRule && used.includes(rule.style.fontFamily))
        .map(rule => new URL(rule.style.src.split('"')[1], location).href);
    const parts = all('script[src], img, [rel=stylesheet]');
    return [location.href, ...fonts, ...parts.map(e => e.currentSrc || e.src || e.href)];
}"""


class Host(ThreadingHTTPServer):
    """Serves `folder` on loopback. As the browser's proxy, it also refuses every other address."""

    def __init__(self, folder: Path) -> None:
        super().__init__(("127.0.0.1", 0), _Handler)
        self.folder = folder
        self.sent: set[Path] = set()
        self.outside: list[str] = []  # what the pages asked for elsewhere
        self.origin = f"http://127.0.0.1:{self.server_port}"
        self.address = self.origin + SUB_PATH

    def reader(self, browser: Browser, **options: Any) -> BrowserContext:
        """A new reader, with nothing cached or stored."""
        proxy: Any = {"server": self.origin, "bypass": "127.0.0.1"}
        context = browser.new_context(proxy=proxy, **options)
        context.set_default_timeout(600_000)
        context.on("request", lambda request: self._note(request.url))
        return context

    def _note(self, address: str) -> None:
        heartbeat = f"{self.origin}/api/service-worker-heartbeat"  # answered inside the browser
        if address.startswith("http") and not address.startswith((self.address, heartbeat)):
            self.outside.append(address)

    def megabytes(self) -> float:
        """The size of the files sent so far, gzipped."""
        return sum(map(gzipped_size, self.sent.copy())) / 1e6


class _Handler(SimpleHTTPRequestHandler):
    server: Host
    extensions_map = {".mjs": "text/javascript", ".wasm": "application/wasm"}

    def translate_path(self, path: str) -> str:
        self.directory = str(self.server.folder)
        if not path.startswith(SUB_PATH + "/"):
            return ""
        file = Path(super().translate_path(path.removeprefix(SUB_PATH)))
        if file.is_file():
            self.server.sent.add(file)
        return super().translate_path(path.removeprefix(SUB_PATH))

    def log_message(self, *message: Any) -> None:
        pass


@cache
def gzipped_size(file: Path) -> int:
    """Bytes on the wire from a server that compresses."""
    return min(len(gzip.compress(file.read_bytes(), 6)), file.stat().st_size)


def page_files(page: Page) -> set[Path]:
    """All that the page, at a file:// address, loads once every menu has been through its list."""
    addresses = page.evaluate(_LOADED)
    files = {Path(url2pathname(urlsplit(a).path)) for a in addresses if a.startswith("file:")}
    for shown in [file for file in files if file.stem.endswith(("-wide", "-narrow"))]:
        stem, *_menus, layout = shown.name.split("-")
        files |= {*shown.parent.glob(f"{stem}-*.js"), *shown.parent.glob(f"{stem}-*{layout}")}
    return files


@contextmanager
def hosted(folder: Path) -> Iterator[Host]:
    """Serve `folder` while the block runs."""
    with Host(folder) as host:
        threading.Thread(target=host.serve_forever, daemon=True).start()
        try:
            yield host
        finally:
            host.shutdown()


def wait_for_kernel(page: Page) -> None:
    """Wait until JupyterLite shows a notebook whose kernel is ready."""
    page.wait_for_function(
        f"window.{NOTEBOOK.replace('.', '?.')}?.sessionContext?.session?.kernel?.status == 'idle'"
    )


def run_cells(page: Page) -> list[dict[str, Any]]:
    """Run all the cells of the open notebook, and return their outputs."""
    page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
    return page.evaluate(f"{NOTEBOOK}.model.toJSON().cells.flatMap(cell => cell.outputs ?? [])")
