import numpy as np
import pytest


@pytest.fixture(params=range(12))
def rng(request):
    """Runs a test once for each of some seeds."""
    return np.random.default_rng(request.param)


@pytest.fixture(params=[1, 0.25], ids=["integers", "floats"])
def unit(request):
    """Makes small integers into either kind of number, with sums that are exact in both."""
    return request.param
