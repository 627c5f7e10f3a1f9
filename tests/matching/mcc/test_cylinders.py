from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial import ConvexHull
from scipy.special import expit, ndtr

from miseal.base.errors import InputError
from miseal.matching.mcc.cylinders import MAX_MINUTIAE, build_cylinders, disc_cells
from miseal.matching.mcc.parameters import PARAMETER_SETS, CylinderParameters, parameter_set


def slow_cylinder(rows, m, p):
    """The definition, cell by cell, with Qhull's hull: (usable, valid, sums)."""
    hull = ConvexHull(rows[:, :2])
    x, y, t = rows[m]
    others = np.delete(rows, m, axis=0)
    steps = (np.arange(p.cells_across) - (p.cells_across - 1) / 2) * 2 * p.radius / p.cells_across
    phi = -np.pi + (np.arange(p.sections) + 0.5) * 2 * np.pi / p.sections
    offset = np.angle(np.exp(1j * (phi[:, None] - (t - others[:, 2]))))
    half = np.pi / p.sections
    mass = ndtr((offset + half) / p.directional_sigma) - ndtr((offset - half) / p.directional_sigma)
    start, end = hull.points[hull.simplices.T]
    valid, sums = [], []
    for v, u in ((v, u) for v in steps for u in steps if np.hypot(u, v) <= p.radius):
        at = np.array([x + u * np.cos(t) + v * np.sin(t), y - u * np.sin(t) + v * np.cos(t)])
        foot = (((at - start) * (end - start)).sum(1) / ((end - start) ** 2).sum(1)).clip(0, 1)
        gap = np.hypot(*(start + foot[:, None] * (end - start) - at).T).min()
        valid.append(gap <= p.hull_margin or (hull.equations @ [*at, 1] <= 0).all())
        sigmas = np.hypot(*(others[:, :2] - at).T) / p.spatial_sigma
        density = np.exp(-(sigmas**2) / 2) / (p.spatial_sigma * np.sqrt(2 * np.pi))
        sums.append(mass @ (density * (sigmas <= 3)))
    near = np.hypot(*(others[:, :2] - [x, y]).T) <= p.radius + 3 * p.spatial_sigma
    usable = np.mean(valid) >= p.min_valid_share and near.sum() >= p.min_neighbours
    return usable, np.array(valid), np.array(sums).T


@pytest.mark.parametrize("cells", ["real", "bit"])
@pytest.mark.parametrize("name", PARAMETER_SETS)
def test_cylinders_follow_the_definition(name, cells, random_minutiae, unpacked):
    p = parameter_set(name, cells)
    rows = np.vstack([random_minutiae(3, count=16), [400, 300, 1.0]])
    template = build_cylinders(rows, p)
    expected = [slow_cylinder(rows, m, p) for m in range(len(rows))]
    assert sorted(template.indices) == [m for m in range(len(rows)) if expected[m][0]]
    assert 0 < len(template) < len(rows)
    mu, tau = p.cell_sigmoid
    for m, valid, values in zip(template.indices, *unpacked(template), strict=True):
        _, slow_valid, sums = expected[m]
        assert (valid == slow_valid).all()
        slow = expit(tau * (sums - mu)) if cells == "real" else sums >= mu
        np.testing.assert_allclose(values, slow * slow_valid, atol=1e-6)


def test_bits_match_the_sdk(real_data, unpacked):
    lines = (real_data / "authors-example" / "minutiae.txt").read_text().splitlines()
    # The list was edited after the SDK made its cylinders; this restores it.
    rows = np.insert(np.loadtxt(lines[4:39]), 33, [130, 330, 117 * 2 * np.pi / 256], axis=0)
    theirs = [line.split() for line in lines[44:80]]
    template = build_cylinders(rows, "sdk")
    assert sorted(template.indices) == [m for m, line in enumerate(theirs) if line[0] == "True"]

    numbers = np.array([theirs[m][1:] for m in template.indices], dtype=int)
    disc = disc_cells(16).ravel()
    their_valid = numbers[:, :256][:, disc]
    their_bits = numbers[:, 256:].reshape(-1, 256, 5)[:, disc].transpose(0, 2, 1)
    valid, bits = unpacked(template)
    assert their_bits.sum() == numbers[:, 256:].sum() > 1000
    assert (bits != their_bits).sum() <= 30
    assert (valid != their_valid).mean() < 0.01


def test_cells_near_a_line_of_minutiae_are_valid_and_others_not(unpacked):
    rows = [(x, 0, 0) for x in range(0, 200, 20)]
    template = build_cylinders(rows, replace(PARAMETER_SETS["sdk"], min_valid_share=0))
    valid = np.zeros((16, 16), bool)
    valid[disc_cells(16)] = unpacked(template)[0][0]
    # The middle minutia's rows lie 4.375, 13.125, 21.875 ... off the line, and Omega is 15.
    assert valid[6:10].all()
    assert valid.sum() == 4 * 16


def test_the_template_keeps_its_own_copy(random_minutiae):
    rows = random_minutiae(0)
    template = build_cylinders(rows)
    rows[:] = 0
    assert (template.minutiae == random_minutiae(0)).all()


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([[1, 2, 0], [3, 4, np.nan]], r"angle, and 1 of 2 have none \(the first is number 2\)"),
        ([[np.inf, 2, 0]], "position"),
        ([[1, 2], [3, 4]], "x, y, angle"),
        ([["a", 2, 3]], "three numbers"),
        (np.zeros((MAX_MINUTIAE + 1, 3)), "one finger"),
    ],
)
def test_unusable_minutiae_are_refused(rows, message):
    with pytest.raises(InputError, match=message):
        build_cylinders(rows)


@pytest.mark.parametrize(
    "change",
    [
        {"cells": "float"},
        {"radius": 0},
        {"spatial_sigma": np.nan},
        {"sections": 2.5},
        {"max_pairs": 3},
        {"min_valid_share": 75},
        {"cell_sigmoid": (1,)},
    ],
)
def test_unusable_parameters_are_named(change):
    with pytest.raises(InputError, match=next(iter(change))):
        CylinderParameters(**change)


def test_an_unknown_set_is_refused():
    with pytest.raises(InputError, match="paper or sdk"):
        build_cylinders([], "SDK2")
