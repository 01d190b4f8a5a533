"""Lay the course out in a folder, and open it in JupyterLab. Other options go to JupyterLab."""

from __future__ import annotations

import os
import shlex
import sys
import sysconfig
from argparse import ArgumentParser, Namespace
from contextlib import ExitStack, chdir
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.parse import quote

from ionoteach.language import LANGUAGES, _, edition, set_language

DEFAULT_FOLDER = "my-course"
#: Turns off Jupyter's question about its news, which would cover the first lesson.
SETTINGS = Path(__file__).with_name("lab_settings")
#: Every account on a machine can listen at a kernel's TCP ports. Windows has nothing else.
PRIVATE_KERNELS = [] if os.name == "nt" else ["--KernelManager.transport=ipc"]
#: A socket's path may have 103 bytes, of which Jupyter's name for it takes 50.
_LONGEST_SOCKET_FOLDER, SHORT = 53, "/tmp"


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("folder", nargs="?", metavar="FOLDER", help=f"default: {DEFAULT_FOLDER}")
    parser.add_argument("--lang", choices=LANGUAGES, default="en", help="the edition (default: en)")
    parser.set_defaults(server_options=[])


def run(arguments: Namespace) -> int:
    from ionoteach.command.copies import lay_out  # the other commands need not wait for nbformat

    name, options = _folder_and_options(arguments)
    folder = Path(name).expanduser().resolve()
    set_language(arguments.lang)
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
