"""Show the main explorers on a page with no code. Other options, such as --port, go to Voilà."""

from __future__ import annotations

import tempfile
from argparse import ArgumentParser, Namespace
from importlib.util import find_spec
from pathlib import Path

from ionoteach.arguments import Refusal
from ionoteach.command.lab import PRIVATE_KERNELS, SHORT
from ionoteach.language import LANGUAGES

_CODE = """\
from ionoteach import set_language
from ionoteach.course.projector import explorer_tabs

set_language({language!r})
explorer_tabs()"""
# The page needs no other extension, and some of JupyterLab's fail in Voilà.
_WIDGETS_ONLY = [
    "--VoilaConfiguration.extension_allowlist=@jupyter-widgets/jupyterlab-manager",
    "--VoilaConfiguration.extension_allowlist=@voila-dashboards/widgets-manager8",
    "--VoilaConfiguration.extension_allowlist=anywidget",
]
# Voilà links to icons on the internet, which a lecture room with poor Wi-Fi would wait for.
_OFFLINE = {"Content-Security-Policy": "style-src 'self' 'unsafe-inline'; frame-ancestors 'self'"}


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--lang", choices=LANGUAGES, default="en", help="default: en")
    parser.set_defaults(server_options=[])


def run(arguments: Namespace) -> int:
    if find_spec("voila") is None:
        raise Refusal("The projector page needs Voilà. Install it with: pip install voila")

    import nbformat
    from voila.app import Voila

    notebook = nbformat.v4.new_notebook(
        cells=[nbformat.v4.new_code_cell(_CODE.format(language=arguments.lang))],
        metadata={"kernelspec": {"name": "python3", "display_name": "", "language": "python"}},
    )
    # Voilà can serve the files beside its notebook, so the notebook gets a folder to itself.
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        path = Path(folder, "ionoteach.ipynb")
        path.write_text(nbformat.writes(notebook), encoding="utf-8")
        sockets = (
            [*PRIVATE_KERNELS, f"--Voila.connection_dir_root={SHORT}"] if PRIVATE_KERNELS else []
        )
        Voila.launch_instance(
            [str(path), *_WIDGETS_ONLY, *sockets, *arguments.server_options],
            ip="127.0.0.1",
            auto_token=True,
            tornado_settings={"headers": _OFFLINE},
        )
    return 0
