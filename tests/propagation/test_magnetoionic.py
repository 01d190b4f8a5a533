import mpmath as mp
import numpy as np
import pytest

import ionoteach as it
from ionoteach.propagation.magnetoionic import group_kernel


def textbook_index(plasma, f, field, mode, collisions=0):
    """The Appleton–Hartree formula as it is printed, for mpmath to evaluate."""
    x, y = (mp.mpf(plasma) / f) ** 2, mp.mpf(field.gyrofrequency) / f
    u = 1 - 1j * collisions / (2e6 * mp.pi * f)
    along, across = y * mp.sin(mp.radians(field.dip)), y * mp.cos(mp.radians(field.dip))
    root = mp.sqrt(across**4 + 4 * along**2 * (u - x) ** 2) * (1 if mode == "O" else -1)
    return mp.sqrt(1 - x / (u + (root - across**2) / (2 * (u - x))))


def textbook_indices(plasma, f, field, mode, collisions=0):
    with mp.workdps(60):
        group = mp.diff(lambda g: g * textbook_index(plasma, g, field, mode, collisions), f)
        return float(textbook_index(plasma, mp.mpf(f), field, mode, collisions).real), float(
            group.real
        )


@pytest.mark.parametrize("mode", ["O", "X"])
@pytest.mark.parametrize("collisions", [0, 1e3, 3e6])
def test_indices_match_the_printed_formula(mode, collisions):
    random = np.random.default_rng(1)
    for dip in [0, 85, -85, 89.9, *random.uniform(-89, 89, 12)]:
        for gyrofrequency in (0, random.uniform(0.5, 1.6)):
            field = it.Field(gyrofrequency, dip)
            f = random.uniform(0.2 if mode == "O" else 1.7, 12)
            turning = f if mode == "O" else np.sqrt(f * (f - gyrofrequency))
            plasma = turning * (1 - 10 ** random.uniform(-6, 0))
            arguments = plasma, f, field, mode, collisions
            found = it.phase_index(*arguments), it.group_index(*arguments)
            assert found == pytest.approx(textbook_indices(*arguments), rel=1e-8)


@pytest.mark.parametrize("dip", [0, 20, 67, -85])
def test_the_ordinary_index_keeps_its_digits_next_to_reflection(dip):
    arguments = 5 - 1e-13, 5.0, it.Field(1.2, dip), "O"
    assert it.group_index(*arguments) == pytest.approx(textbook_indices(*arguments)[1], rel=1e-11)


@pytest.mark.parametrize("dip", [0, 30, -67, 85])
def test_the_kernel_is_finite_at_reflection_and_at_zero_frequency(dip):
    field, t = it.Field(1.2, dip), np.linspace(0.05, 1, 9)
    assert group_kernel(np.array(0.0), 4.0, field) == pytest.approx(1 / np.cos(np.radians(dip)))
    assert group_kernel(t, 0.0, field) == pytest.approx(group_kernel(t, 1e-9, field))
    for mode, level in [("O", 16), ("X", 4 * 2.8)]:
        index = it.group_index(np.sqrt(level * (1 - t**2)), 4, field, mode)
        assert group_kernel(t, 4.0, field, mode) == pytest.approx(index * t, rel=1e-11)


def test_reflection_and_beyond():
    for field in (None, it.Field(1.2, 50)):
        assert it.phase_index(5, 5, field) == 0
        assert it.group_index(5, 5, field) == np.inf
        assert np.isnan(it.phase_index(5.01, 5, field))
        assert np.isnan(it.group_index(5.01, 5, field))
        assert np.isfinite(it.group_index(5, 5, field, collision_frequency=1e4))


def test_empty_space_and_shapes():
    assert it.group_index(0, 1.2, it.Field(1.2, 40), "X") == 1
    assert type(it.phase_index(1, 2)) is float
    assert it.group_index([[0], [1]], [3, 4, 5], it.Field(1, 30)).shape == (2, 3)
    mixed = it.group_index(4, 5, collision_frequency=[0, 1e6])
    assert mixed == pytest.approx([5 / 3, it.group_index(4, 5, collision_frequency=1e6)])


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: it.Field(1.2, 90), "dip"),
        (lambda: it.Field(1.2, -120), "dip"),
        (lambda: it.Field(1.2, np.nan), "dip"),
        (lambda: it.Field(-1, 10), "gyrofrequency"),
        (lambda: it.Field([1, 2], 10), "gyrofrequency must be one number"),
        (lambda: it.group_index(1, 0), "frequency"),
        (lambda: it.group_index(1, 2, (1.2, 67)), "Field"),
        (lambda: it.group_index(1, 2, mode="Z"), "mode"),
        (lambda: it.phase_index(1, 2, collision_frequency=-1), "collision"),
    ],
)
def test_bad_arguments_are_named(call, words):
    with pytest.raises(ValueError, match=words):
        call()
