import errno
from pathlib import Path

import pytest

from miseal.base.atomic import atomic_path, staged_folder
from miseal.base.errors import InputError


def contents(folder):
    return {str(p.relative_to(folder)): p.is_file() and p.read_text() for p in folder.rglob("*")}


def test_a_file_appears_only_when_finished(tmp_path):
    target = tmp_path / "new" / "figure.pdf"
    with atomic_path(target) as temporary:
        temporary.write_text("whole")
        assert temporary.suffix == ".pdf"
        assert not target.exists()
    assert contents(target.parent) == {"figure.pdf": "whole"}


def test_an_interruption_keeps_the_old_file(tmp_path, saved):
    target = saved("a.csv", "old")
    with pytest.raises(KeyboardInterrupt), atomic_path(target) as temporary:
        temporary.write_text("ha")
        raise KeyboardInterrupt
    assert contents(tmp_path) == {"a.csv": "old"}


def test_a_full_disk_names_the_users_folder_and_leaves_nothing(tmp_path):
    with (
        pytest.raises(InputError, match="out: cannot be written: the disk is full"),
        staged_folder(tmp_path / "deep" / "out") as stage,
        atomic_path(stage / "a.csv") as temporary,
    ):
        temporary.write_text("ha")
        raise OSError(errno.ENOSPC, "No space left on device")
    assert contents(tmp_path) == {}


@pytest.mark.parametrize("writer", [atomic_path, staged_folder])
@pytest.mark.parametrize("below", ["x", "x/y"])
def test_a_file_in_the_way_is_explained(saved, writer, below):
    with pytest.raises(InputError, match="a file stands"), writer(saved("file", "") / below):
        pass


@pytest.mark.parametrize("exists", [False, True])
def test_staged_files_join_the_others(tmp_path, saved, exists):
    before = {"a": "old", "mine": "kept"} if exists else {}
    for name, text in before.items():
        saved(f"out/{name}", text)
    with staged_folder(tmp_path / "out") as stage:
        (stage / "sub").mkdir()
        (stage / "a").write_text("new")
        (stage / "sub" / "b").write_text("new")
    assert contents(tmp_path / "out") == before | {"a": "new", "sub": False, "sub/b": "new"}
    assert list(tmp_path.iterdir()) == [tmp_path / "out"]


@pytest.mark.parametrize("failing_move", range(4))
def test_a_failure_while_moving_restores_the_folder(tmp_path, saved, monkeypatch, failing_move):
    saved("a", "old"), saved("b", "old")
    moves, replace = iter(range(100)), Path.replace

    def unreliable(source, target):
        if next(moves) == failing_move:
            raise OSError(errno.ENOSPC, "No space left on device")
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", unreliable)
    with pytest.raises(InputError, match="full"), staged_folder(tmp_path) as stage:
        (stage / "a").write_text("new")
        (stage / "b").write_text("new")
    assert contents(tmp_path) == {"a": "old", "b": "old"}
