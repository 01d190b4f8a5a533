"""A lesson's own cells, run with no kernel, and changed as its prose invites."""

import io
from contextlib import redirect_stdout

from tests.released.test_promises import run_cell
from tools import lessons


class Cells:
    """Runs the lesson's imports, and then the cells with these `ids`."""

    def __init__(self, lesson, *ids):
        self._code = {cell.id: cell.source for cell in lessons.source_cells(lesson)}
        self.names = {}
        self._results = {name: _run(self._code[name], self.names) for name in ("imports", *ids)}

    def value(self, name, *changes):
        """What the cell's last line shows, after each (old, new) of `changes`."""
        return self._result(name, changes)[0]

    def printed(self, name, *changes):
        """What ends each line that the cell prints: the part after its label."""
        return [line.rpartition(": ")[2] for line in self._result(name, changes)[1].splitlines()]

    def _result(self, name, changes):
        code = self._code[name]
        for old, new in changes:
            assert old in code
            code = code.replace(old, new)
        return _run(code, dict(self.names)) if changes else self._results[name]


def _run(code, names):
    with redirect_stdout(io.StringIO()) as printed:
        return run_cell(code, names), printed.getvalue()
