"""From a radio echo to the true height of the ionosphere. Units: MHz, km, degrees and m⁻³."""

from ionoteach.language import set_language
from ionoteach.physics.plasma import electron_density, plasma_frequency
from ionoteach.physics.trace import Trace

__all__ = [
    "Trace",
    "electron_density",
    "plasma_frequency",
    "set_language",
]
