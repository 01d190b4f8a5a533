"""What a reader returns for each sounding in a file."""

from dataclasses import dataclass

from ionoteach.arguments import Array
from ionoteach.measured.ionogram import Ionogram


@dataclass(frozen=True, eq=False)
class Record:
    """One sounding of a file: its ionogram, and what else the file says.

    Parameters
    ----------
    ionogram : Ionogram
        The traces. A record that is damaged or has no echoes has none, and its notes say why.
    station_profile : pair of arrays, optional
        The station's own inversion, as heights (km) and plasma frequencies (MHz) from the bottom
        to the peak, valley included. It is for comparison only, and stays outside `ionogram` so
        that no inversion can lean on it.
    notes : tuple of str
        What the reader left out or doubts. For a table, the first says what was read.

    Examples
    --------
    >>> import ionoteach as it
    >>> [record] = it.read_ionograms(b"f,h'\\n2,210\\n3,220")
    >>> list(record.ionogram.traces), record.station_profile
    (['trace'], None)
    """

    ionogram: Ionogram
    station_profile: tuple[Array, Array] | None = None
    notes: tuple[str, ...] = ()
