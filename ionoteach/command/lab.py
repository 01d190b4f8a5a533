"""The subcommands that open the course in a browser: `lab` and `projector`."""

from __future__ import annotations

import os
import shlex
import sys
import sysconfig
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from contextlib import ExitStack, chdir
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.parse import quote

from ionoteach.arguments import Refusal
from ionoteach.language import _, edition

DEFAULT_FOLDER = "my-course"
#: Turns off Jupyter's question about its news, which would cover the first lesson.
SETTINGS = Path(__file__).with_name("lab_settings")
#: Every account on a machine can listen at a kernel's TCP ports. Windows has nothing else.
PRIVATE_KERNELS = [] if os.name == "nt" else ["--KernelManager.transport=ipc"]
#: A socket's path may have 103 bytes, of which Jupyter's name for it takes 50.
_LONGEST_SOCKET_FOLDER, SHORT = 53, "/tmp"


def _lab_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("folder", nargs="?", metavar="FOLDER", help=f"default: {DEFAULT_FOLDER}")
    parser.set_defaults(server_options=[])


def lab(arguments: Namespace) -> int:
    """Lay the course out in a folder, and open it in JupyterLab. Other options go to JupyterLab."""
    from ionoteach.command.copies import lay_out  # the other commands need not wait for nbformat

    name, options = _folder_and_options(arguments)
    folder = Path(name).expanduser().resolve()
    first, notice = lay_out(folder, edition(arguments.lang), arguments.lang)
    where = _("The course is in {folder}. Files already there were kept.", folder=first.parent)
    print(f"{where}\n{notice}".rstrip(), file=sys.stderr)

    from jupyter_core.paths import jupyter_runtime_dir
    from jupyterlab.labapp import LabApp

    page = f"/lab/tree/{quote(first.relative_to(folder).as_posix())}"
    ours = [f"--ServerApp.root_dir={folder}", f"--LabApp.default_url={page}"]
    ours += [f"--LabApp.app_settings_dir={SETTINGS}", *PRIVATE_KERNELS, *_terminal_options()]
    with ExitStack() as stack:
        if PRIVATE_KERNELS and len(os.fsencode(jupyter_runtime_dir())) > _LONGEST_SOCKET_FOLDER:
            os.environ["JUPYTER_RUNTIME_DIR"] = stack.enter_context(TemporaryDirectory(dir=SHORT))
        stack.enter_context(chdir(folder))  # a terminal opens where the server runs
        LabApp.launch_instance([*ours, *options])
    return 0


def _terminal_options() -> list[str]:
    """Let JupyterLab's terminal find `ionoteach`, and this Python."""
    os.environ["PATH"] = os.pathsep.join([sysconfig.get_path("scripts"), *os.get_exec_path()])
    if os.name == "nt":
        return []
    # Unless it is named, Jupyter may start it as a login shell, whose profile resets the PATH.
    shell = shlex.quote(os.environ.get("SHELL") or "sh")
    return [f"--ServerApp.terminado_settings=shell_command={shell}"]


def _folder_and_options(arguments: Namespace) -> tuple[str, list[str]]:
    """Tell FOLDER from the value of one of JupyterLab's options, as in `lab --port 9000`."""
    folder, options = arguments.folder, list(arguments.server_options)
    if folder is not None:
        before = arguments.words[arguments.words.index(folder, 1) - 1]
        if before not in options or not _takes_value(before):
            return folder, options
        options.insert(options.index(before) + 1, folder)
    for i, word in enumerate(options):
        if not word.startswith("-") and not (i and _takes_value(options[i - 1])):
            return options.pop(i), options
    return DEFAULT_FOLDER, options


def _takes_value(word: str) -> bool:
    from jupyter_server.serverapp import flags
    from jupyterlab.labapp import LabApp

    is_option = word.startswith("-") and "=" not in word
    return is_option and word.lstrip("-") not in {*flags, *LabApp().flags}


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


def _projector_arguments(parser: ArgumentParser) -> None:
    parser.set_defaults(server_options=[])


def projector(arguments: Namespace) -> int:
    """Show the main explorers on a page with no code. Other options, as --port, go to Voilà."""
    if find_spec("voila") is None:
        raise Refusal("The projector page needs Voilà. Install it with: pip install voila")

    import nbformat
    from voila.app import Voila

    notebook = nbformat.v4.new_notebook(
        cells=[nbformat.v4.new_code_cell(_CODE.format(language=arguments.lang))],
        metadata={"kernelspec": {"name": "python3", "display_name": "", "language": "python"}},
    )
    # Voilà can serve the files beside its notebook, so the notebook gets a folder to itself.
    with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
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


SUBCOMMANDS: dict[Callable[[Namespace], int], Callable[[ArgumentParser], None]] = {
    lab: _lab_arguments,
    projector: _projector_arguments,
}
