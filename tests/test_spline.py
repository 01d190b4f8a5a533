import numpy as np
import pytest
from scipy.interpolate import CubicSpline

import ionoteach as it


@pytest.mark.parametrize("count", [2, 3, 4, 5, 40])
def test_a_smooth_trace_is_read_as_scipys_cubic_spline(count):
    f = np.linspace(1, 6, count) + np.random.default_rng(count).uniform(0, 0.1, count)
    virtual, between = 200 + 10 * f + np.exp(f / 2), np.linspace(f[0], f[-1], 300)
    assert it.Trace(f, virtual)(between) == pytest.approx(CubicSpline(f, virtual)(between), 1e-12)


@pytest.mark.parametrize("seed", range(20))
def test_no_trace_overshoots_its_echoes(seed):
    rng = np.random.default_rng(seed)
    f = np.cumsum(rng.choice([0.05, 0.1, 3.0], 3 + seed))
    virtual = 300 + np.cumsum(rng.choice([0, 0, 2.5, -2.5, 150], f.size))
    read = it.Trace(f, virtual)(np.linspace(f[:-1], f[1:], 30))
    assert read[0] == pytest.approx(virtual[:-1])
    assert (read >= np.minimum(virtual[:-1], virtual[1:]) - 1e-9).all()
    assert (read <= np.maximum(virtual[:-1], virtual[1:]) + 1e-9).all()
