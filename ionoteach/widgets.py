"""The explorers that notebooks show.

`widgets.pyi` lists the public names. Each is loaded when it is first used.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub("ionoteach", __file__)
