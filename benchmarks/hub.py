"""A real JupyterHub on loopback, from the recipe in docs/, with students who are thrown away."""

import os
import secrets
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path

import psutil

from tools.browser import free_port, server

ROOT = Path(__file__).resolve().parents[1]
RECIPE = ROOT / "docs" / "jupyterhub_config.py"


@dataclass(frozen=True)
class Hub:
    """Where the hub listens, its process, the folder of homes, and who may log in."""

    address: str
    process: psutil.Process
    homes: Path
    names: list[str]
    password: str


@contextmanager
def running_hub(students: int, accounts: bool) -> Iterator[Hub]:
    """The recipe on free ports. `accounts` makes a Unix account for each student, and needs root.

    Without it all work as the present user, so only the hub itself keeps them apart.
    """
    if not shutil.which("configurable-http-proxy"):
        raise ValueError("JupyterHub needs its proxy: npm install -g configurable-http-proxy")
    group, password = f"io{secrets.token_hex(2)}", secrets.token_urlsafe(24)
    names = [f"{group}-{number}" for number in range(1, students + 1)]
    with ExitStack() as stack:
        # The path must be short, as the kernels' sockets lie below it.
        homes = Path(stack.enter_context(tempfile.TemporaryDirectory(dir="/tmp")))
        state = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        port = free_port()
        settings: dict[str, object] = {
            "JupyterHub.bind_url": f"http://127.0.0.1:{port}",
            "JupyterHub.hub_bind_url": f"http://127.0.0.1:{free_port()}",
            "JupyterHub.db_url": f"sqlite:///{state / 'hub.sqlite'}",
            "JupyterHub.cookie_secret_file": str(state / "secret"),
            "ConfigurableHTTPProxy.api_url": f"http://127.0.0.1:{free_port()}",
            "ConfigurableHTTPProxy.pid_file": str(state / "proxy.pid"),
            "PAMAuthenticator.allowed_groups": {group},
        }
        if accounts:
            stack.enter_context(_accounts(group, names, password, homes))
        else:
            for name in names:
                shutil.copytree(ROOT / "notebooks", homes / name)
            settings |= {
                "JupyterHub.authenticator_class": "dummy",
                "DummyAuthenticator.password": password,
                "DummyAuthenticator.allowed_users": set(names),
                "JupyterHub.spawner_class": "simple",
                "SimpleLocalProcessSpawner.home_dir_template": str(homes / "{username}"),
                "Spawner.cmd": ["jupyterhub-singleuser", "--allow-root"],
            }
        config = state / "config.py"
        changes = "".join(f"c.{name} = {value!r}\n" for name, value in settings.items())
        config.write_text(RECIPE.read_text(encoding="utf-8") + changes, encoding="utf-8")
        path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
        command = [sys.executable, "-m", "jupyterhub", "-f", str(config)]
        process = stack.enter_context(server(command, port, {"PATH": path}))
        yield Hub(f"http://127.0.0.1:{port}", process, homes, names, password)


@contextmanager
def _accounts(group: str, names: list[str], password: str, homes: Path) -> Iterator[None]:
    """Accounts made as the recipe makes them. Only what was made here is removed."""
    if os.geteuid():
        raise ValueError("Only root can make accounts.")
    homes.chmod(0o755)  # as /home is
    with ExitStack() as undo:
        subprocess.run(["groupadd", group], check=True)
        undo.callback(subprocess.run, ["groupdel", group])
        for name in names:
            options = ["-m", "-k", str(ROOT / "notebooks"), "-K", "HOME_MODE=0700", "-G", group]
            subprocess.run(["useradd", *options, "-b", str(homes), name], check=True)
            undo.callback(subprocess.run, ["userdel", name])
            subprocess.run(["chpasswd"], input=f"{name}:{password}\n".encode(), check=True)
        try:
            subprocess.run([sys.executable, "-c", ""], user=names[0], cwd=homes, check=True)
        except (OSError, subprocess.CalledProcessError):
            raise ValueError(f"Other accounts cannot run {sys.executable}.") from None
        yield
