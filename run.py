"""`python run.py` opens the course, and `python run.py test` runs its tests.

Both work in `.venv`, made on first use. Further arguments go to `ionoteach lab` or to pytest.
"""

import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = str(VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python"))
MADE_IN = VENV / "folder"  # holds the path that this folder had when .venv was made
PINS = ".ci/constraints.txt"
PYTEST = ["pytest", "-n", "logical", "--maxprocesses=4", "--dist=loadfile"]


def install(extra: str) -> None:
    """Install the package with `extra` at the pinned versions, unless that is done already."""
    wanted = (ROOT / PINS).read_bytes() + (ROOT / "pyproject.toml").read_bytes()
    stamp = VENV / f"installed{extra}"
    # Each command in .venv names its Python in full, so a folder that has moved needs a new one.
    usable = Path(PYTHON).exists() and MADE_IN.exists() and MADE_IN.read_bytes() == bytes(ROOT)
    if usable and stamp.exists() and stamp.read_bytes() == wanted:
        return
    print("Installing into .venv. This takes a few minutes, once.", flush=True)
    if not usable:
        subprocess.run([sys.executable, "-m", "venv", "--clear", str(VENV)], check=True)
        MADE_IN.write_bytes(bytes(ROOT))
    pip = [PYTHON, "-m", "pip", "install", "-c", PINS, "-e", f".{extra}"]
    subprocess.run(pip, cwd=ROOT, check=True)
    link_package()
    stamp.write_bytes(wanted)


def link_package() -> None:
    """Point `.venv` at this folder by a relative path, which is ASCII.

    pip writes the full path in UTF-8, but Python 3.11 reads it in the system's own encoding.
    """
    for link in VENV.rglob("*ionoteach*.pth"):
        link.write_text(os.path.relpath(ROOT, link.parent), encoding="ascii")


def main(arguments: list) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("ionoteach needs Python 3.11 or newer.")
    testing = arguments[:1] == ["test"]
    try:
        install("[test]" if testing else "")
    except subprocess.CalledProcessError:
        sys.exit("The installation failed. Mend the cause shown above, and run this again.")
    command = [*PYTEST, *arguments[1:]] if testing else ["ionoteach", "lab", *arguments]
    if testing:
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the cores go to the tests instead
    with subprocess.Popen([PYTHON, "-m", *command], cwd=ROOT if testing else None) as child:
        while True:
            try:
                return child.wait()
            except KeyboardInterrupt:
                continue  # the child hears Ctrl+C too, and decides for itself


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
