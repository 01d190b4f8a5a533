"""run.py, on a real environment into which a stand-in for pip installs a tiny package."""

import os
import runpy
import shlex
import shutil
import subprocess
import sys
import venv
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]


@pytest.fixture
def start(monkeypatch):
    """`start(folder)` prepares .venv as `python run.py` does, and returns its Python."""
    real_run = subprocess.run

    def run(command, **options):
        if command[1:3] == ["-m", "venv"]:
            return venv.create(command[-1], clear=True, symlinks=os.name != "nt")
        if command[1:3] != ["-m", "pip"]:
            return real_run(command, **options)
        prepare.installations += 1
        folder, python = options["cwd"], Path(command[0])
        [packages] = (folder / ".venv").rglob("site-packages")
        (packages / "_editable_impl_ionoteach.pth").write_text(str(folder), encoding="utf-8")
        launcher = f"#!/bin/sh\nexec {shlex.quote(str(python))} -c 'import tiny'\n"
        python.with_name("ionoteach").write_text(launcher, encoding="utf-8")
        python.with_name("ionoteach").chmod(0o755)

    def prepare(folder):
        if not folder.exists():
            (folder / ".ci").mkdir(parents=True)
            for name in ("run.py", "pyproject.toml", ".ci/constraints.txt"):
                shutil.copy(ROOT / name, folder / name)
            (folder / "tiny.py").write_text("print('found')", encoding="ascii")
        script = runpy.run_path(str(folder / "run.py"))
        script["install"]("")
        return Path(script["PYTHON"])

    prepare.installations = 0
    monkeypatch.setattr(subprocess, "run", run)
    return prepare


def test_the_command_works_after_each_renaming_and_only_a_renaming_installs_again(tmp_path, start):
    folder = tmp_path.resolve() / "course"
    start(folder)
    for name in ("kelas satu", "Ani's $HOME (2)", "fisika-é", "plain"):
        folder = folder.rename(folder.with_name(name))
        python = start(folder)
        commands = [[python, "-c", "import tiny"]]
        commands += [] if sys.platform == "win32" else [[python.with_name("ionoteach")]]
        for command in commands:
            assert subprocess.check_output(command, cwd=tmp_path).strip() == b"found"
    assert "course" not in python.with_name("activate").read_text(encoding="utf-8")
    start(folder)
    assert start.installations == 5


def test_a_folder_whose_name_is_not_in_the_systems_encoding(tmp_path, start):
    python = start(tmp_path.resolve() / "Álvaro 物理")
    legacy = os.environ | {"LC_ALL": "C"}  # as Windows, which reads files in a code page
    said = subprocess.check_output([python, "-c", "import tiny"], cwd=tmp_path, env=legacy)
    assert said.strip() == b"found"
