from .course.field_and_waves import collisions_explorer as collisions_explorer
from .course.field_and_waves import dip_explorer as dip_explorer
from .course.field_and_waves import field_weights_explorer as field_weights_explorer
from .course.field_and_waves import wave_explorer as wave_explorer
from .course.lesson1_echoes import pulse_explorer as pulse_explorer
from .course.lesson1_echoes import sweep_explorer as sweep_explorer
from .course.lesson2_example import example_explorer as example_explorer
from .course.lesson2_example import origin_explorer as origin_explorer
from .course.lesson2_example import readings_explorer as readings_explorer
from .course.lesson3_abel import angle_explorer as angle_explorer
from .course.lesson3_abel import kernel_explorer as kernel_explorer
from .course.lesson4_orthogonality import exactness_explorer as exactness_explorer
from .course.lesson4_orthogonality import gram_explorer as gram_explorer
from .course.lesson5_exact import quadrature_explorer as quadrature_explorer
from .course.lesson6_methods import methods_explorer as methods_explorer
from .course.lesson6_methods import peak_explorer as peak_explorer
from .course.lesson6_methods import singularity_explorer as singularity_explorer
from .course.lesson7_hidden.explorers import budget_explorer as budget_explorer
from .course.lesson7_hidden.explorers import noise_explorer as noise_explorer
from .course.lesson7_hidden.explorers import start_explorer as start_explorer
from .course.lesson7_hidden.explorers import valley_explorer as valley_explorer
from .course.lesson7_hidden.sketch import profile_explorer as profile_explorer
from .course.lesson9_real import day_explorer as day_explorer
from .course.lesson9_real import picture_explorer as picture_explorer
from .drawing.explore import explore as explore
from .viewer.file_explorer import file_explorer as file_explorer

__all__: list[str]
