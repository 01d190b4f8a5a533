"""A synthetic sounding for each student."""

from __future__ import annotations

import numpy as np

from ionoteach.arguments import Refusal
from ionoteach.files.record import Record
from ionoteach.language import _
from ionoteach.measured.synthetic import synthetic_record

#: How much foF2 (MHz), hmF2 and the scale height (km) differ from day to day.
DAY_TO_DAY = (0.5, 15, 3)


def own_record(seed: int | str) -> Record:
    """A synthetic sounding over Kototabang, at an hour and with an F2 layer that `seed` chooses.

    The same seed always gives the same record.

    Parameters
    ----------
    seed : int or str
        A student's number or name.

    Returns
    -------
    Record
        Its `station_profile` is the true profile: heights in km, and plasma frequencies in MHz.

    Examples
    --------
    >>> from ionoteach.exercises import own_record
    >>> own_record(2310442015).ionogram.time == own_record("2310442015").ionogram.time
    True
    """
    if not isinstance(seed, int | np.integer | str):
        raise Refusal(_("The seed must be a whole number, or a text in quotes."))
    random = np.random.default_rng(list(str(seed).encode()))
    return synthetic_record(random.integers(96) / 4, random, DAY_TO_DAY)
