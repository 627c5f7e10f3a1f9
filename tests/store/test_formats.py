"""What a release stored must open in every later one: the folders are never regenerated."""

import json
import shutil
from pathlib import Path

import numpy as np
import pytest

from miseal.base.errors import InputError
from miseal.store.documents import read_document, write_document
from miseal.store.fields import read_fields, write_fields
from miseal.store.results import read_separation, write_separation

FORMAT_1 = Path(__file__).parent / "format_1"


def test_a_separation_of_format_1_opens_whole():
    found = read_separation(FORMAT_1)
    posterior = found.posterior
    assert list(found.table["tag"]) == ["007", "=x", "é"]
    assert list(posterior.used) == [True, False, True]
    assert posterior.labels.shape == (4, 10, 3)
    for name, draws in (("beta", posterior.beta), ("n_random", posterior.n_random)):
        assert found.summary[name]["mean"] == pytest.approx(draws.mean())


def test_a_separation_reads_back_as_it_was_written(tmp_path):
    first = read_separation(FORMAT_1)
    write_separation(tmp_path, first)
    second = read_separation(tmp_path)
    assert second.table.equals(first.table) and second.summary == first.summary
    np.testing.assert_equal(vars(second.posterior), vars(first.posterior))


def test_fields_of_format_1_open_whole_and_read_back(tmp_path):
    fields = read_fields(FORMAT_1 / "fields.npz")
    assert (fields.dpi, fields.intensity.shape) == (500, (6, 8))
    write_fields(tmp_path / "fields.npz", fields)
    np.testing.assert_equal(vars(read_fields(tmp_path / "fields.npz")), vars(fields))


def test_a_later_format_is_refused(tmp_path):
    (tmp_path / "summary.json").write_text('{"format_version": 99}')
    with pytest.raises(InputError, match="Upgrade"):
        read_document(tmp_path / "summary.json")


@pytest.mark.parametrize("name", ["summary.json", "labels.csv", "posterior.nc", "fields.npz"])
def test_a_file_cut_short_is_named(name, tmp_path):
    shutil.copytree(FORMAT_1, tmp_path, dirs_exist_ok=True)
    (tmp_path / name).write_bytes((FORMAT_1 / name).read_bytes()[:40])
    with pytest.raises(InputError, match=name):
        read_separation(tmp_path)
        read_fields(tmp_path / "fields.npz")


def test_documents_are_strict_json(tmp_path):
    write_document(tmp_path / "a.json", {"values": np.array([1.5, np.nan, np.inf])})
    assert json.loads((tmp_path / "a.json").read_text())["values"] == [1.5, None, None]


@pytest.mark.parametrize(("folder", "papers"), [("print", 3), ("template", 0)])
def test_a_separation_of_format_2_opens_whole_and_reads_back(folder, papers, tmp_path):
    first = read_separation(FORMAT_1.with_name("format_2") / folder)
    assert list(first.signed.used) == [True, True, False] and first.posterior.used.sum() == papers
    assert first.signed.n_random.mean() == pytest.approx(
        first.summary["signed"]["n_random"]["mean"]
    )
    write_separation(tmp_path, first)
    second = read_separation(tmp_path)
    assert second.table.equals(first.table) and second.summary == first.summary
    np.testing.assert_equal(vars(second.signed), vars(first.signed))
