"""From a radio echo to the true height of the ionosphere. Units: MHz, km, degrees and m⁻³."""

from ionoteach.language import set_language
from ionoteach.physics.ionogram import Ionogram
from ionoteach.physics.layers import ChapmanLayer, KinkLayer, LinearLayer, ParabolicLayer
from ionoteach.physics.magnetoionic import Field, group_index, phase_index
from ionoteach.physics.plasma import electron_density, plasma_frequency
from ionoteach.physics.trace import Trace
from ionoteach.readers.files import read_ionograms

__all__ = [
    "ChapmanLayer",
    "Field",
    "KinkLayer",
    "LinearLayer",
    "ParabolicLayer",
    "Ionogram",
    "Trace",
    "electron_density",
    "group_index",
    "phase_index",
    "plasma_frequency",
    "read_ionograms",
    "set_language",
]
