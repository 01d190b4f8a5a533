from . import rule as rule
from .abel import abel_height as abel_height
from .files.read import read_ionograms as read_ionograms
from .language import set_language as set_language
from .layers import ChapmanLayer as ChapmanLayer
from .layers import KinkLayer as KinkLayer
from .layers import Layer as Layer
from .layers import LinearLayer as LinearLayer
from .layers import ParabolicLayer as ParabolicLayer
from .measured.invert import invert as invert
from .measured.ionogram import Ionogram as Ionogram
from .measured.profile import Profile as Profile
from .measured.synthetic import synthetic_day as synthetic_day
from .paper import rule_table as rule_table
from .plasma import electron_density as electron_density
from .plasma import plasma_frequency as plasma_frequency
from .profile_layer import ProfileLayer as ProfileLayer
from .propagation.magnetoionic import Field as Field
from .propagation.magnetoionic import group_index as group_index
from .propagation.magnetoionic import phase_index as phase_index
from .propagation.sounding import virtual_height as virtual_height
from .propagation.wave import wave_echo as wave_echo
from .quadrature import gauss_christoffel as gauss_christoffel
from .rule import true_height as true_height
from .trace import Trace as Trace

__all__: list[str]
