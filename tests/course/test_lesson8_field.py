"""Lesson 8: its checks name the mistakes, and the numbers in its prose are right."""

import mpmath
import numpy as np
import pytest

import ionoteach as it
from ionoteach import widgets
from ionoteach.course.field_and_waves import d_region_loss
from ionoteach.course.lesson7_hidden.twins import Daytime, twin_ionograms
from ionoteach.exercises import check
from ionoteach.methods.lamination import lamination_height

LAYER = it.ParabolicLayer(7, 300, 100)


@pytest.mark.parametrize(
    ("name", "right", "mistakes"),
    [
        ("gyrofrequency", 1.15, {0.6: "gap", 1.2: "estimate", 1.26: "extraordinary"}),
        ("weight", 0.43, {0.5: "Equal", 0.57: "lower reading", 0.49: "add up"}),
        ("ignoring", 2.6, {-2.6: "sign", 0: "not to the rule", 297.7: "Subtract"}),
        ("power", 1, {0.01: "fraction", 5: "doubles", 10: "amplitude", 20: "loss in dB"}),
    ],
)
def test_checks(name, right, mistakes):
    assert check(f"field.{name}", right)
    for answer, words in mistakes.items():
        verdict = check(f"field.{name}", answer)
        assert verdict.correct is False
        assert words in verdict.message


@pytest.mark.parametrize(("dip", "rise"), [(0, 0), (20, 1.3), (89, 8.8)])
def test_the_rise_of_the_ordinary_echo(dip, rise):
    found = LAYER.virtual_height(5, it.Field(1.2, dip)) - LAYER.virtual_height(5)
    assert found == pytest.approx(rise, abs=0.05)


@pytest.mark.parametrize(("dip", "error"), [(20, 1.2), (67, 7.1)])
def test_the_error_of_ignoring_the_field(dip, error):
    height = it.true_height(lambda f: LAYER.virtual_height(f, it.Field(1.2, dip)), 6.3, n=40)
    assert height - LAYER.true_height(6.3) == pytest.approx(error, abs=0.05)


def test_two_weights_by_hand_are_the_packages():
    field, linear = it.Field(1.2, 67), it.LinearLayer(7, 300, 100)
    table = it.rule_table(lambda f: linear.virtual_height(f, field), 6.3, 4, field=field)
    by_hand = np.linalg.solve([[1, 1], table.virtual_height], [1, 281])
    assert table.weight == pytest.approx(by_hand)


def test_collisions_and_the_band_of_partial_reflection():
    assert LAYER.echo_loss(5, 1e4) == pytest.approx(13, abs=0.5)
    shift = LAYER.full_wave_virtual_height(5, 1e5) - LAYER.virtual_height(5)
    assert abs(shift) == pytest.approx(0.24e-3, abs=0.005e-3)
    loss = it.ParabolicLayer(7, 110, 1).echo_loss([7 - 0.0167, 7 + 0.0167])
    assert 10 ** (-loss / 10) == pytest.approx([0.9, 0.1], abs=0.002)


def test_the_widgets_say_what_the_prose_says():
    dip, weights = widgets.dip_explorer(), widgets.field_weights_explorer()
    assert "0.001 km with the paper's" in weights.sentence  # it opens at a dip of 0°
    dip.sliders["dip"].value, weights.sliders["dip"].value = 20, 67
    assert "1.3 km" in dip.sentence
    assert "7.099 km" in weights.sentence


def test_the_shift_by_collisions_is_that_of_the_ray_to_second_order():
    def exact(collisions):
        def phase_path(f):  # f ∫ n dh up to the complex height of reflection, in ym
            x = f / 7 * mpmath.sqrt(1 - 1j * collisions / (2e6 * mpmath.pi * f))
            return f * (1 - (1 - x**2) / x * mpmath.atanh(x)).real / 2

        return 100e6 * mpmath.diff(phase_path, 5)

    explorer = widgets.collisions_explorer()
    for exponent, words, millimetres in (2, "0.00024 mm", 1), (4, "2.4 mm", 1), (6, "24 m", 1e3):
        explorer.sliders["exponent"].value = exponent
        assert explorer.sentence.endswith(f"by {words}.")
        with mpmath.workdps(40):
            shift = float(abs(exact(10**exponent) - exact(0)))
        assert shift == pytest.approx(float(words.split()[0]) * millimetres, rel=0.01)


def test_the_d_region_takes_the_lowest_frequencies():
    f = np.array([1.0, 2, 5])
    law = 20 / np.log(10) * 1e6 * 20 / 299_792.458 * 0.3**2 / f**2
    assert d_region_loss(f) == pytest.approx(law, rel=0.03)
    assert d_region_loss(f).round().tolist() == [53, 13, 2]
    waves = it.wave_echo(lambda h: np.where(h < 90, 0.3, 9), f, 70, 91, lambda h: 1e6 * (h < 90))
    assert d_region_loss(f[1:]) == pytest.approx(waves.loss[1:], rel=0.03)

    explorer = widgets.collisions_explorer()
    assert "loses 0.1 dB" in explorer.sentence
    explorer.choices["d_region"].value = True
    assert "loses 2.2 dB" in explorer.sentence


def mu(fn, f, fh, angle, sign):
    x, y = fn**2 / f**2, fh / f
    a = (y * np.cos(angle)) ** 2 / (2 * (1 - x))
    return np.sqrt(1 - x / (1 - a + sign * np.hypot(a, y * np.sin(angle))))


def group(fn, f, fh, dip, sign, angle=np.radians, y_follows=True):
    low, high = (
        g * mu(fn, g, fh if y_follows else fh * g / f, angle(dip), sign)
        for g in (f - 1e-5, f + 1e-5)
    )
    return (high - low) / 2e-5


def phase(fn, f, fh, dip, sign):
    return mu(fn, f, fh, np.radians(dip), sign)


@pytest.mark.parametrize(
    ("function", "words"),
    [
        (group, "either trace"),
        (phase, "phase index"),
        (lambda *case: 2 * group(*case), "two steps"),
        (lambda *case: 1 / phase(*case), "no longer"),
        (lambda *case: phase(*case) ** 2, "its root"),
        (lambda *case: group(*case) - phase(*case), "second term"),
        (lambda *case: (group(*case) - phase(*case)) / case[1], "the product"),
        (lambda *case: group(*case, y_follows=False), "Y depends"),
        (lambda *case: group(*case, angle=float), "radians"),
        (lambda *case: group(*case, angle=lambda dip: np.radians(90 - dip)), "swapped"),
        (lambda *case: group(*case[:4], 1), "other wave"),
    ],
)
def test_the_students_group_index(function, words):
    verdict = check("field.index", function)
    assert words in verdict.message
    assert verdict.correct is (words == "either trace")


def test_two_slabs_that_only_the_extraordinary_wave_tells_apart():
    assert np.sqrt(4.05 * (4.05 - 1.2)) == pytest.approx(3.4, abs=0.005)
    thickness = np.array([100 / group(fn, 3.4, 1.2, 0, 1) for fn in (2, 3)])
    added = thickness * [group(fn, 4.05, 1.2, 0, -1) for fn in (2, 3)]
    assert thickness.round().tolist() == [81, 47]
    assert round(added[1] - added[0]) == 14


def test_invert_tells_the_twins_apart_as_the_lesson_says():
    truths, ionograms = twin_ionograms(width=80, depth=0.3)
    assert truths == pytest.approx([210.4, 197.5], abs=0.05)
    assert [it.invert(both, 5).true_height[0] for both in ionograms] == pytest.approx(truths, abs=2)


def test_the_twins_extraordinary_traces_are_most_alike_at_a_dip_near_40():
    day, f = Daytime(80, 0.3), np.array([3.8, 4, 4.5, 5, 6])
    below, above = np.sin(np.linspace(0.01, 1.569, 60)), np.linspace(0.005, 1, 200) ** 2
    plasma = np.append(3 * below, 3 + 3 * above)

    def difference(dip):
        field = it.Field(1.2, dip)
        trace = it.Trace(plasma, it.virtual_height(day.plasma_frequency, plasma, field))
        profiles = day.plasma_frequency, (lamination_height(trace, plasma, field), plasma)
        return np.abs(np.subtract(*(it.virtual_height(p, f, field, "X") for p in profiles))).max()

    assert difference(40) < min(difference(0), difference(67)) / 4
