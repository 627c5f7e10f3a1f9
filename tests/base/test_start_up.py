import subprocess
import sys

DEFERRING = """
import sys
from miseal.base.start_up import defer_unused_numpy

defer_unused_numpy()
import numpy, scipy.fft

assert "numpy.f2py.rules" not in sys.modules
from numpy.testing import assert_allclose

assert_allclose(scipy.fft.fft([1, 1]), [2, 0])
assert numpy.f2py.get_include()
"""


def test_deferred_parts_of_numpy_load_only_when_they_are_used():
    subprocess.run([sys.executable, "-c", DEFERRING], check=True)
