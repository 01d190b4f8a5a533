"""Pin the newest releases that have wheels everywhere: `python -m tools.pins`. It needs `uv`."""

import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
_NOTE = "# Written by `python -m tools.pins`.\n"
PYTHONS = ["3.11", "3.12", "3.13", "3.14"]
PLATFORMS = {
    "x86_64-manylinux_2_28": PYTHONS,
    "aarch64-manylinux_2_28": PYTHONS,
    "x86_64-apple-darwin": PYTHONS,
    "aarch64-apple-darwin": PYTHONS,
    "x86_64-pc-windows-msvc": PYTHONS,
    "aarch64-pc-windows-msvc": PYTHONS[1:],  # no release of PyYAML has a wheel for 3.11 there
}


def resolve(*options: str) -> str:
    """One requirement a line. If there is no solution, uv says why."""
    command = ["uv", "pip", "compile", "pyproject.toml", "--quiet", "--no-header", "--no-annotate"]
    return subprocess.check_output([*command, *options], cwd=ROOT, encoding="utf-8")


def main() -> None:
    everywhere = ["--universal", f"--python-version={PYTHONS[0]}"]
    # The extras go first, so that a student's pins never conflict with them.
    constraints = ROOT / ".ci" / "constraints.txt"
    constraints.write_text(_NOTE + resolve(*everywhere, "--all-extras"), encoding="utf-8")
    pinned = f"--constraint={constraints}"
    # Binder runs pip from the repository's root, where "." is this package.
    student = f"{_NOTE}{resolve(*everywhere, pinned, '--extra=binder')}.\n"
    (ROOT / "binder" / "requirements.txt").write_text(student, encoding="utf-8")
    for platform, versions in PLATFORMS.items():
        for version in versions:
            system = [f"--python-platform={platform}", f"--python-version={version}"]
            resolve(pinned, "--extra=test", "--only-binary=:all:", *system)
        print(f"{platform}: wheels for Python {', '.join(versions)}")


if __name__ == "__main__":
    main()
