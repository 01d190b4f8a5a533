import numpy as np
import pytest
from scipy.constants import c
from scipy.integrate import solve_ivp

import ionoteach as it

THICK = it.ParabolicLayer(7, 300, 100)
THIN = it.ParabolicLayer(7, 110, 3)  # K = 440
KM_PER_SECOND = c / 1e3
DB_PER_NEPER = 20 / np.log(10)


def test_the_wave_solution_meets_the_ray_away_from_the_peak():
    f = np.array([0, 1, 4, 6.9])
    assert THICK.full_wave_virtual_height(f) == pytest.approx(THICK.virtual_height(f), abs=1e-4)
    assert THICK.echo_loss(f[1:]) == pytest.approx(0, abs=1e-8)


@pytest.mark.parametrize("collisions", [0, 1e4, 1e5])
def test_the_closed_form_matches_the_integrated_wave_equation(collisions):
    f = np.array([3, 5, 6.5, 6.9, 6.98, 7, 7.005])
    echo = it.wave_echo(THIN.plasma_frequency, f, 107, 113, collisions)
    # The closed form leaves out the echoes from the edges, which stand out as the main one fades.
    ripple = 0.004 * THIN.half_thickness * 10 ** (echo.loss / 20)
    assert (abs(THIN.full_wave_virtual_height(f, collisions) - echo.virtual_height) < ripple).all()
    # Each of the two edges reflects an amplitude of 1/4Kx³.
    amplitudes = 10 ** (-THIN.echo_loss(f, collisions) / 20), 10 ** (-echo.loss / 20)
    assert (abs(np.subtract(*amplitudes)) < 1 / (2 * 440 * (f / 7) ** 3)).all()


def test_the_thick_layer_at_its_critical_frequency():
    echo = it.wave_echo(THICK.plasma_frequency, 7, 200, 400)
    assert THICK.full_wave_virtual_height(7) == pytest.approx(echo.virtual_height, abs=0.05)
    assert echo.loss == pytest.approx(10 * np.log10(2), abs=1e-3)


def test_the_grid_solution_matches_an_ode_solver():
    layer = it.ParabolicLayer(7, 100.2, 0.2)

    def collisions(h):
        return 1e6 * np.exp(100 - h)

    def reflection(f):
        k = 2e6 * np.pi * f / KM_PER_SECOND

        def slope(h, e):
            u = 1 - 1j * collisions(h) / (2e6 * np.pi * f)
            return [e[1], -(k**2) * (1 - (layer.plasma_frequency(h) / f) ** 2 / u) * e[0]]

        e, de = solve_ivp(slope, (100.4, 100), [1, -1j * k], method="DOP853", rtol=1e-10).y[:, -1]
        return (1j * k * e + de) / (1j * k * e - de)

    lower, upper = reflection(6.799), reflection(6.801)
    echo = it.wave_echo(layer.plasma_frequency, 6.8, 100, 100.4, collisions)
    path = -np.angle(upper / lower) / 2e3 * KM_PER_SECOND / (4 * np.pi)
    assert echo.virtual_height == pytest.approx(100 + path, abs=1e-3)
    assert echo.loss == pytest.approx(-10 * np.log10(abs(lower * upper)), abs=1e-2)


def test_few_collisions_absorb_in_proportion_to_group_path_minus_phase_path():
    f = np.array([2.0, 5, 6.5])
    x = f / 7
    phase_path = 200 + 50 * (1 - (1 - x**2) / x * np.arctanh(x))
    nepers = 1e3 * (THICK.virtual_height(f) - phase_path) / KM_PER_SECOND
    assert THICK.echo_loss(f, 1e3) == pytest.approx(DB_PER_NEPER * nepers, rel=1e-5)


def test_collisions_move_the_height_only_in_the_second_order():
    shift = [THICK.full_wave_virtual_height(6, nu) - THICK.virtual_height(6) for nu in (1e5, 2e5)]
    assert shift[1] / shift[0] == pytest.approx(4, rel=0.01)
    assert -0.01 < shift[0] < 0
    faint = THICK.full_wave_virtual_height(6, 100) - THICK.full_wave_virtual_height(6)
    assert faint == pytest.approx(1e-6 * shift[0], rel=0.01, abs=0)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: THICK.full_wave_virtual_height(-1), "frequency"),
        (lambda: THICK.echo_loss(5, -1), "collision"),
        (lambda: it.wave_echo(THIN.plasma_frequency, 5, 113, 107), "above its bottom"),
        (lambda: it.wave_echo(THIN.plasma_frequency, 40, 0, 4000), "wavelengths"),
    ],
)
def test_bad_arguments_are_named(call, words):
    with pytest.raises(ValueError, match=words):
        call()
