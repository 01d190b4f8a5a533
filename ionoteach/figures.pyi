from .course.field_and_waves import field_figure as field_figure
from .course.lesson1_echoes import echo_figure as echo_figure
from .course.lesson1_echoes import ionosphere_figure as ionosphere_figure
from .course.lesson1_echoes import sounding_figure as sounding_figure
from .course.lesson2_example import example_figure as example_figure
from .course.lesson3_abel import abel_figure as abel_figure
from .course.lesson3_abel import swap_figure as swap_figure
from .course.lesson4_orthogonality import weights_figure as weights_figure
from .course.lesson5_exact import density_figure as density_figure
from .course.lesson6_methods import rematch_figure as rematch_figure
from .course.lesson7_hidden.explorers import cusp_figure as cusp_figure
from .course.lesson9_real import picture_figure as picture_figure
from .course.lesson9_real import synthetic_record_figure as synthetic_record_figure
from .viewer.plots import project_figure as project_figure

__all__: list[str]
