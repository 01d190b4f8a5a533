"""From a radio echo to the true height of the ionosphere. Units: MHz, km, degrees and m⁻³."""

from ionoteach.inversion.abel import abel_height
from ionoteach.inversion.measured.invert import invert
from ionoteach.inversion.measured.profile import Profile
from ionoteach.inversion.rule import true_height
from ionoteach.inversion.rule_table import rule_table
from ionoteach.language import set_language
from ionoteach.physics.ionogram import Ionogram
from ionoteach.physics.layers import ChapmanLayer, KinkLayer, LinearLayer, ParabolicLayer
from ionoteach.physics.magnetoionic import Field, group_index, phase_index
from ionoteach.physics.plasma import electron_density, plasma_frequency
from ionoteach.physics.sounding import virtual_height
from ionoteach.physics.trace import Trace
from ionoteach.physics.wave import wave_echo
from ionoteach.quadrature.gauss import gauss_christoffel
from ionoteach.readers.files import read_ionograms
from ionoteach.readers.synthetic import synthetic_day

__all__ = [
    "ChapmanLayer",
    "Field",
    "Ionogram",
    "KinkLayer",
    "LinearLayer",
    "ParabolicLayer",
    "Profile",
    "Trace",
    "abel_height",
    "electron_density",
    "gauss_christoffel",
    "group_index",
    "invert",
    "phase_index",
    "plasma_frequency",
    "read_ionograms",
    "rule_table",
    "set_language",
    "synthetic_day",
    "true_height",
    "virtual_height",
    "wave_echo",
]
