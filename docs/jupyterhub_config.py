"""JupyterHub for one class: see hosting.md."""

from importlib.util import find_spec
from pathlib import Path

c = get_config()  # noqa: F821  JupyterHub provides it

# Only this machine can reach the hub. An HTTPS proxy in front of it serves the class.
c.JupyterHub.bind_url = "http://127.0.0.1:8000"

# Members of this Unix group log in with their own passwords, and work as their own accounts.
c.PAMAuthenticator.allowed_groups = {"students"}
c.LocalProcessSpawner.popen_kwargs = {"umask": 0o077}  # files are private, in /tmp too

c.Spawner.default_url = "/lab/tree/00-start.ipynb"
c.Spawner.http_timeout = 300  # seconds: the whole class logs in at once
c.Spawner.environment = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
package = Path(find_spec("ionoteach").origin).parent
c.Spawner.args = [
    # No question about Jupyter's news over the first lesson.
    f"--LabApp.app_settings_dir={package / 'command' / 'lab_settings'}",
    # A kernel's TCP ports are open to every account on the machine. Sockets in the home are not.
    "--KernelManager.transport=ipc",
    # Each open lesson has a kernel. Give its memory back after an hour unused.
    "--MappingKernelManager.cull_idle_timeout=3600",
    "--MappingKernelManager.cull_connected=True",
    "--ServerApp.shutdown_no_activity_timeout=3600",
]
