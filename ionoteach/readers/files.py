"""Open a file, see from its content what it is, and hand it to the right reader."""

import os
from pathlib import Path

from ionoteach.physics.ionogram import Ionogram
from ionoteach.readers.record import Record
from ionoteach.readers.sao import read_sao


def read_ionograms(path: str | os.PathLike[str]) -> list[Record]:
    """The records of a Digisonde SAO file."""
    with Path(path).open(encoding="latin-1") as lines:
        return [
            Record(Ionogram({}), notes=(str(r),)) if isinstance(r, ValueError) else r
            for r in read_sao(lines)
        ]
