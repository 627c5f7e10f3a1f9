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


def edit(path, old, new):
    """As the editors do that put a new file in its place."""
    text = path.read_text()
    path.unlink()
    path.write_text(text.replace(old, new, 1))


@pytest.fixture
def has_attributes(tmp_path):
    try:
        os.setxattr(tmp_path, "user.test", b"")
    except (OSError, AttributeError):
        pytest.skip("the file system has no extended attributes")


def test_our_file_is_known_whatever_became_of_the_state(tmp_path, monkeypatch, has_attributes):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("HOME", "nowhere")
    for number, state in enumerate([tmp_path / "a", tmp_path / "b", tmp_path / "a", "relative"]):
        monkeypatch.setenv("XDG_STATE_HOME", str(state))
        put(file := tmp_path / "a.iso", str(number))
    file.write_text("corrected")
    with pytest.raises(InputError, match="changed"):
        put(file)
    assert sorted(one.name for one in tmp_path.iterdir()) == ["a", "a.iso", "b"]


def test_notes_go_with_their_folder_and_not_with_its_name(tmp_path, saved, has_attributes):
    put(tmp_path / "out" / "s.csv", "a,b,score\n1\n")
    edit((tmp_path / "out").rename(tmp_path / "moved") / "s.csv", "1", "2")
    with pytest.raises(InputError, match="changed"):
        put(tmp_path / "moved" / "s.csv", "a,b,score\n")
    put(saved("out/s.csv", "a,b,score\nof a release\n"), "a,b,score\n")


def test_the_state_serves_where_there_are_no_attributes(tmp_path, monkeypatch):
    monkeypatch.delattr(os, "setxattr", raising=False)
    test_our_file_is_replaced_until_it_is_changed(tmp_path)


def test_only_true_forces(saved):
    with pytest.raises(InputError, match="force is 'no'"):
        put(saved("a", "mine"), force="no")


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


@pytest.mark.parametrize(
    ("name", "text"),
    [("a.csv", EXTRACTED), ("a.xyt", "1 2 3 4\n"), ("labels.csv", "x,y,p_necessary,note\n")],
)
def test_our_marks_do_not_make_way_for_our_scores(tmp_path, name, text):
    put(file := tmp_path / name, text)
    with pytest.raises(InputError, match=f"something else{'.*minutiae' * (name == 'a.csv')}"):
        put(file, "a,b,score\n")


def test_a_link_may_lead_to_a_new_folder(tmp_path):
    (link := tmp_path / "link").symlink_to("new/a.csv")
    put(link)
    assert (tmp_path / "new" / "a.csv").read_text() == "new"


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


def test_corrected_labels_are_known_in_a_plain_copy(result, tmp_path):
    result.save(tmp_path / "out")
    (copy := tmp_path / "copy").mkdir()
    for name in FILES:
        shutil.copyfile(tmp_path / "out" / name, copy / name)
    edit(copy / "labels.csv", "0.", "1.")
    with pytest.raises(InputError, match=r"labels\.csv would be overwritten.*changed"):
        result.save(copy)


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
