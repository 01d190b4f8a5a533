"""Pin the newest releases for every platform: `python -m tools.pins`. It needs `uv` on the PATH."""

import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
_NOTE = "# Written by `python -m tools.pins`.\n"


def resolve(*options: str) -> list[str]:
    """One requirement a line, with markers where platforms or Python versions differ."""
    command = ["uv", "pip", "compile", "pyproject.toml", "--universal", "--python-version=3.11"]
    command += ["--quiet", "--no-header", "--no-annotate", *options]
    return subprocess.check_output(command, cwd=ROOT, encoding="utf-8").splitlines(keepends=True)


def main() -> None:
    # The extras go first, so that a student's pins never conflict with them.
    constraints = ROOT / ".ci" / "constraints.txt"
    constraints.write_text(_NOTE + "".join(resolve("--all-extras")), encoding="utf-8")
    student = "".join(resolve("--constraint", str(constraints)))
    # Binder runs pip from the repository's root, where "." is this package.
    (ROOT / "binder" / "requirements.txt").write_text(f"{_NOTE}{student}.\n", encoding="utf-8")


if __name__ == "__main__":
    main()
