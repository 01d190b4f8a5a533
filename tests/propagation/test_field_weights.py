import numpy as np
import pytest

import ionoteach as it
from ionoteach.propagation.field_weights import MAX_N_WITH_FIELD, field_weights
from ionoteach.rule import weights


def weighted_mean(layer, fv, n, field):
    nodes = np.abs(np.cos((2 * np.arange((n + 1) // 2) + 1) * np.pi / (2 * n)))
    readings = layer.virtual_height(fv[:, None] * nodes, field)
    return (field_weights(fv, n, field) * readings).sum(axis=1)


@pytest.mark.parametrize("dip", [0, 5, -33, 67, 85, -85, 89])
@pytest.mark.parametrize("n", [60, 61])
def test_the_weights_recover_a_parabola(dip, n):
    layer, fv = it.ParabolicLayer(7, 300, 100), np.array([0, 0.1, 0.9, 1.2, 3.3, 6.65])
    found = weighted_mean(layer, fv, n, it.Field(1.2, dip))
    assert found == pytest.approx(layer.true_height(fv), abs=1e-5)


def test_a_large_n_is_stable():
    layer, fv, field = it.ParabolicLayer(7, 300, 100), np.array([4, 6.95]), it.Field(1.2, 78)
    assert weighted_mean(layer, fv, 200, field) == pytest.approx(layer.true_height(fv), abs=1e-5)
    assert (field_weights(fv, 200, field) > 0).all()


@pytest.mark.parametrize("n", [3, 4])
def test_two_readings_are_exact_for_a_linear_density(n):
    layer, fv = it.LinearLayer(12, 350, 200), np.linspace(0.5, 12, 9)
    found = weighted_mean(layer, fv, n, it.Field(0.8, 55))
    assert found == pytest.approx(layer.true_height(fv), abs=1e-6)


def test_weights_are_positive_and_sum_to_one():
    random = np.random.default_rng(2)
    for n in (1, 2, 5, 10, 23, 40):
        field = it.Field(random.uniform(0.5, 1.7), random.uniform(-85, 85))
        shares = field_weights(random.uniform(0.1, 20, (3, 4)), n, field)
        assert shares.shape == (3, 4, (n + 1) // 2)
        assert shares.sum(axis=-1) == pytest.approx(1, abs=1e-12)
        assert (shares > 0).all()


@pytest.mark.parametrize("field", [None, it.Field(0, 67), it.Field(1e-9, 85), it.Field(1.2, 0)])
def test_they_become_the_papers_weights(field):
    assert weights(5, 10, field) == pytest.approx([0.2] * 5, abs=1e-8)
    assert weights(5, 5, field) == pytest.approx([0.4, 0.4, 0.2], abs=1e-8)


def test_changing_a_result_does_not_change_the_next():
    field = it.Field(1.2, 67)
    field_weights(6.6, 10, field)[:] = 0
    assert field_weights(6.6, 10, field).sum() == pytest.approx(1)


@pytest.mark.parametrize("n", [0, 2.5, MAX_N_WITH_FIELD + 1, 10**9])
def test_an_impossible_n_is_refused(n):
    with pytest.raises(ValueError, match=str(MAX_N_WITH_FIELD)):
        field_weights(5, n, it.Field(1.2, 67))
