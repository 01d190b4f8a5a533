"""How a radio wave travels through the plasma: refractive index, sounding, waves."""

from ionoteach import lazy

__getattr__, __dir__, __all__ = lazy.attach(__name__)
