"""The figures that notebooks show. Each lies in its lesson's folder, under `course/`."""

from typing import TYPE_CHECKING

from ionoteach import lazy

if TYPE_CHECKING:  # the public names, each loaded when it is first used
    from .course.lesson0_start.figures import ionosphere_figure as ionosphere_figure
    from .course.lesson1_echoes.figures import echo_figure as echo_figure
    from .course.lesson1_echoes.figures import sounding_figure as sounding_figure
    from .course.lesson2_example.figures import example_figure as example_figure
    from .course.lesson3_abel.figures import abel_figure as abel_figure
    from .course.lesson3_abel.figures import swap_figure as swap_figure
    from .course.lesson4_orthogonality.figures import weights_figure as weights_figure
    from .course.lesson5_exact.figures import density_figure as density_figure
    from .course.lesson6_methods.figures import rematch_figure as rematch_figure
    from .course.lesson7_hidden.figures import cusp_figure as cusp_figure
    from .course.lesson8_field.figures import field_figure as field_figure
    from .course.lesson9_real.figures import synthetic_record_figure as synthetic_record_figure
    from .course.lesson9_real.synthetic_picture import picture_figure as picture_figure
    from .course.lesson11_project.figures import project_figure as project_figure
else:
    __getattr__, __dir__, __all__ = lazy.attach(__name__)
