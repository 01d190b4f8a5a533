"""Lesson 5's prediction for the Chapman layer. The other laws are tested with the rule."""

import pytest

import ionoteach as it
from ionoteach.course.models import chapman_error


@pytest.mark.parametrize("layer", [it.ChapmanLayer(7, 300, 60), it.ChapmanLayer(11, 380, 45)])
@pytest.mark.parametrize("x", [0.02, 0.5, 0.9, 1])
@pytest.mark.parametrize("n", [10, 40, 200])
def test_the_chapman_error_is_predicted_from_the_layer_alone(layer, x, n):
    fv = x * layer.critical_frequency
    error = it.true_height(layer.virtual_height, fv, n) - layer.true_height(fv)
    assert chapman_error(layer, fv, n) == pytest.approx(error, rel=0.04)
