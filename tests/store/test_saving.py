"""No file of the user's is lost, and our own are replaced without a question."""

import os
import shutil
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import miseal
from miseal.base import atomic
from miseal.base.errors import InputError
from miseal.store.results import FILES
from miseal.store.saving import Output, saving, saving_file

HERE = Path(__file__).parent
EXTRACTED = "x,y,angle,type,quality\n" + "".join(
    f"{n}.25,7.125001,1.23456789012345,ending,0.5\n" for n in range(3)
)


def put(path, text="new", **how):
    with saving_file(path, **how) as file:
        file.write_text(text)


def test_our_file_is_replaced_until_it_is_changed(tmp_path):
    put(file := tmp_path / "a.txt", "first")
    put(file, "second")
    file.write_text("corrected")
    with pytest.raises(InputError, match=r"a\.txt would be overwritten.*changed.*--force"):
        put(file)
    assert file.read_text() == "corrected"
    put(file, force=True)
    assert file.read_text() == "new" and list(tmp_path.iterdir()) == [file]


def test_an_empty_file_is_replaced_unless_it_is_read_only(saved):
    put(file := saved("a.csv", ""))
    file.chmod(0o444)
    with pytest.raises(InputError, match="read-only"):
        put(file, "other")


def test_an_input_is_known_under_another_name(tmp_path):
    put(file := tmp_path / "a.csv", "ours")
    (link := tmp_path / "link.csv").symlink_to(file)
    with pytest.raises(InputError, match="is an input"):
        put(file, inputs=[link])


def test_our_marks_do_not_make_way_for_our_scores(tmp_path):
    put(file := tmp_path / "a.csv", EXTRACTED)
    with pytest.raises(InputError, match="minutiae"):
        put(file, "a,b,score\n")


def test_a_pipe_and_a_link_are_written_into(tmp_path, saved):
    os.mkfifo(pipe := tmp_path / "pipe")
    with ThreadPoolExecutor(1) as pool:
        heard = pool.submit(pipe.read_text)
        put(pipe)
    (link := tmp_path / "link").symlink_to(target := saved("target", ""))
    put(link)
    assert heard.result() == target.read_text() == "new" and pipe.is_fifo() and link.is_symlink()


@pytest.mark.parametrize("writer", [saving, saving_file, atomic.staged_folder])
def test_a_loop_of_links_is_named(tmp_path, writer):
    (loop := tmp_path / "loop").symlink_to("loop")
    with pytest.raises(InputError, match="loop: cannot be written"), writer(loop):
        pass


@pytest.mark.parametrize(
    "old",
    [
        "x,y,angle\n1,2,3\n",
        EXTRACTED + "5,6,1.5,ending,1\n",
        EXTRACTED.replace("1.25,", "4.25,"),
        EXTRACTED.rsplit("\n", 2)[0] + "\n",
        EXTRACTED.replace("\n", "\r\n"),
    ],
    ids=["own", "added", "moved", "deleted", "saved by Excel"],
)
def test_marks_that_a_release_wrote_are_the_users_once_corrected(saved, old):
    file = saved("a.csv", old)
    with pytest.raises(InputError, match="would be overwritten"):
        put(file, EXTRACTED)
    assert file.read_bytes() == old.encode()


def test_marks_that_only_look_like_ours_are_replaced_but_kept(saved, tmp_path):
    put(saved("same.csv", EXTRACTED), EXTRACTED.replace("12345,", "12346,"))
    put(saved("a.csv", EXTRACTED), EXTRACTED.replace("0.25,7.125001", "0.25,7.125002"))
    assert sorted(file.name for file in tmp_path.iterdir()) == ["a.csv", "a.csv.old", "same.csv"]
    assert (tmp_path / "a.csv.old").read_text() == EXTRACTED


def test_a_minutia_that_is_no_longer_found_is_no_correction(saved, tmp_path):
    put(saved("a.csv", EXTRACTED), EXTRACTED.rsplit("\n", 2)[0] + "\n")
    assert (tmp_path / "a.csv.old").read_text() == EXTRACTED


@pytest.fixture(scope="module")
def result():
    return miseal.load(HERE / "format_2" / "template")


@pytest.mark.parametrize("release", ["format_1", "format_2/print"])
def test_a_releases_result_is_replaced_and_so_is_a_moved_one(result, tmp_path, release):
    shutil.copytree(HERE / release, tmp_path / "out")
    result.save(tmp_path / "out")
    miseal.load(HERE / release).save((tmp_path / "out").rename(tmp_path / "moved"))


@pytest.mark.parametrize("name", FILES)
def test_a_users_namesake_stops_a_save(result, saved, tmp_path, name):
    own = saved(name, "x,y,p_necessary,note\n")
    with pytest.raises(InputError, match=f"{name} would be overwritten.*force=True"):
        result.save(tmp_path)
    assert list(tmp_path.iterdir()) == [own] and own.stat().st_size == 21


@pytest.mark.parametrize("writer", [saving, atomic.staged_folder])
def test_saves_at_one_moment_leave_one_whole_result(tmp_path, writer):
    def save(folder, together, text):
        with writer(folder) as stage:
            for name in "abc":
                (stage / name).write_text(text)
            together.wait(60)

    for attempt in map(str, range(10)):
        with ThreadPoolExecutor(4) as pool:
            list(pool.map(save, [tmp_path / attempt] * 4, [threading.Barrier(4)] * 4, "1234"))
        texts = [file.read_text() for file in (tmp_path / attempt).iterdir()]
        assert texts == texts[:1] * 3


def test_a_held_folder_refuses_another_run(tmp_path, monkeypatch):
    monkeypatch.setattr(atomic, "PATIENCE_SECONDS", 0)
    with Output(tmp_path) as first:
        first.hold()
        with pytest.raises(InputError, match="another run is writing"):
            put(tmp_path / "a")
        assert first.stage().is_dir()


def test_what_force_replaced_is_the_users_again_when_it_is_put_back(saved, tmp_path):
    own = saved("a", "mine")
    with Output(tmp_path, force=True) as output:
        ((stage := output.stage()) / "a").write_text("ours")
        output.land(stage)
        output.undo()
    assert own.read_text() == "mine"
    with pytest.raises(InputError, match="did not write"):
        put(own)
