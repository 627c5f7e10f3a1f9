import numpy as np
import pytest


@pytest.fixture(scope="session")
def random_minutiae():
    """Rows as a template file holds them: whole pixels and 256 directions, so there are ties."""

    def make(seed, count=36, size=240):
        rng = np.random.default_rng(seed)
        angles = rng.integers(0, 256, count) * 2 * np.pi / 256
        return np.column_stack([rng.integers(0, size, (count, 2)), angles])

    return make


@pytest.fixture(scope="session")
def moved():
    """Turn minutiae counter-clockwise on screen, and shift them."""

    def move(rows, turn, shift):
        z = (rows[:, 0] + 1j * rows[:, 1]) * np.exp(-1j * turn) + shift
        return np.column_stack([z.real, z.imag, rows[:, 2] + turn])

    return move


@pytest.fixture(scope="session")
def unpacked():
    """A template's `valid[cylinder, cell]` and `cells[cylinder, section, cell]` as plain arrays."""
    from miseal.matching.mcc.cylinders import disc_cells

    def unpack(template):
        if template.parameters.cells == "real":
            return template.valid > 0, template.cells.astype(float)
        count = disc_cells(template.parameters.cells_across).sum()
        valid, cells = (
            np.unpackbits(words.view(np.uint8), axis=-1, bitorder="little")[..., :count]
            for words in (template.valid, template.cells)
        )
        return valid > 0, cells.astype(float)

    return unpack
