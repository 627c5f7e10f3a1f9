import numpy as np
import pytest

from miseal.prints.extraction.bandpass import NORMALS, DirectionalBank
from miseal.prints.extraction.enhancement import enhance
from miseal.prints.grid import Grid


@pytest.mark.parametrize("step", [1, 2])
def test_the_filter_gives_the_phase_of_circular_ridges_in_noise(step):
    y, x = np.indices((121, 130))
    noise = np.random.default_rng(0).normal(0, 0.5, x.shape)
    texture = np.cos(2 * np.pi * np.hypot(x - 64.2, y - 60.3) / 9) + noise
    grid = Grid(texture.shape, step)
    right, down = grid.reduce(x) - 64.2, grid.reduce(y) - 60.3
    radius, everywhere = np.hypot(right, down), np.ones(grid.shape, bool)
    wave = enhance(texture, everywhere, np.arctan2(right, down), 1 / 9, 6.0, 0.45, step)
    ring = (radius > 15) & (radius < 45)
    error = wave.values - np.exp(2j * np.pi * radius / 9)
    assert np.abs(error[ring]).mean() < 0.2
    assert np.median(np.abs(wave.flow[ring])) == pytest.approx(1 / 9, rel=0.03)


@pytest.mark.parametrize("direction", [0, 3, 8, 13])
def test_the_bank_finds_a_wave_packet_in_its_direction_and_place(direction):
    y, x = np.indices((121, 130))
    across = x * np.cos(NORMALS[direction]) - y * np.sin(NORMALS[direction])
    image = np.cos(0.55 * across) * np.exp(-((x - 50) ** 2 + (y - 70) ** 2) / 500)
    bank = DirectionalBank(image.shape)
    waves = bank.split(image)
    assert np.abs(waves).max(axis=(1, 2)).argmax() == direction
    for power in (np.abs(waves[direction]) ** 2, np.abs(bank.join(waves)) ** 2):
        weights = bank.on_image(power)
        centre = np.average(x, weights=weights), np.average(y, weights=weights)
        np.testing.assert_allclose(centre, (50, 70), atol=0.1)
