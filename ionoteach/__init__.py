"""From a radio echo to the true height of the ionosphere. Units: MHz, km, degrees and m⁻³.

`__init__.pyi` lists the public names. Each is loaded when it is first used.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
__all__.remove("rule")  # a module, to read with `show_source(it.rule)`
