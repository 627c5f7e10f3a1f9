"""Fill numba's cache once, so that the tests' processes need not each compile the same code."""

import warnings

import miseal
from miseal.prints.synthetic.generator import synthetic_print

warnings.simplefilter("ignore")
first, second = (
    miseal.analyse(synthetic_print(0, 0, impression=number).scan.pixels, dpi=500)
    for number in range(2)
)
miseal.weigh(first, second)
miseal.match(first, second)
for sampler in ("collapsed", "auxiliary"):
    first.separate(sampler=sampler, iterations=100)
