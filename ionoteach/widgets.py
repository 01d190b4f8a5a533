"""The explorers that notebooks show. Each lies in its lesson's folder, under `course/`."""

from typing import TYPE_CHECKING

from ionoteach import lazy

if TYPE_CHECKING:  # the public names, each loaded when it is first used
    from .course.lesson1_echoes.explorers import pulse_explorer as pulse_explorer
    from .course.lesson1_echoes.explorers import sweep_explorer as sweep_explorer
    from .course.lesson2_example.explorers import example_explorer as example_explorer
    from .course.lesson2_example.explorers import origin_explorer as origin_explorer
    from .course.lesson2_example.explorers import readings_explorer as readings_explorer
    from .course.lesson3_abel.explorers import angle_explorer as angle_explorer
    from .course.lesson3_abel.explorers import kernel_explorer as kernel_explorer
    from .course.lesson4_orthogonality.explorers import exactness_explorer as exactness_explorer
    from .course.lesson4_orthogonality.explorers import gram_explorer as gram_explorer
    from .course.lesson5_exact.explorers import quadrature_explorer as quadrature_explorer
    from .course.lesson6_methods.explorers import methods_explorer as methods_explorer
    from .course.lesson6_methods.explorers import peak_explorer as peak_explorer
    from .course.lesson6_methods.explorers import singularity_explorer as singularity_explorer
    from .course.lesson7_hidden.explorers import budget_explorer as budget_explorer
    from .course.lesson7_hidden.explorers import noise_explorer as noise_explorer
    from .course.lesson7_hidden.explorers import start_explorer as start_explorer
    from .course.lesson7_hidden.explorers import valley_explorer as valley_explorer
    from .course.lesson7_hidden.profile_explorer import profile_explorer as profile_explorer
    from .course.lesson8_field.explorers import collisions_explorer as collisions_explorer
    from .course.lesson8_field.explorers import dip_explorer as dip_explorer
    from .course.lesson8_field.explorers import field_weights_explorer as field_weights_explorer
    from .course.lesson8_field.explorers import wave_explorer as wave_explorer
    from .course.lesson9_real.explorers import day_explorer as day_explorer
    from .course.lesson9_real.explorers import file_explorer as file_explorer
    from .course.lesson9_real.picture.explorer import picture_explorer as picture_explorer

    __all__: list[str]
else:
    __getattr__, __dir__, __all__ = lazy.attach(__name__)
