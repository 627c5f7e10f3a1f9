"""No file of the user's is lost, and our own are replaced without a question."""

import errno
import os
import shutil
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import miseal
from miseal.base import atomic
from miseal.base.errors import InputError
from miseal.store import ownership, state
from miseal.store.results import FILES
from miseal.store.saving import Output, saving, saving_file

pytestmark = pytest.mark.filterwarnings("error:.*may have been edited")

HERE = Path(__file__).parent
EXTRACTED = "x,y,angle,type,quality\n" + "".join(
    f"{n}.25,7.125001,1.23456789012345,ending,0.5\n" for n in range(3)
)


def put(path, text="new", **how):
    with saving_file(path, **how) as file:
        file.write_text(text)


def put_over_an_edit(path, text="new"):
    """Gives the file that was set aside."""
    before, edited = set(path.parent.iterdir()), path.read_bytes()
    with pytest.warns(UserWarning, match=rf"{path.name} may have been edited.*{path.name}\.old"):
        put(path, text)
    (kept,) = set(path.parent.iterdir()) - before
    assert kept.read_bytes() == edited and path.read_text() == text
    return kept


def test_our_file_is_replaced_and_each_edit_of_it_is_set_aside(tmp_path):
    put(file := tmp_path / "a.txt", "first")
    put(file, "second")
    file.write_text("corrected")
    put(file, force=True)
    assert file.read_text() == "new" and list(tmp_path.iterdir()) == [file]
    for name in ("a.txt.old", "a.txt.old1"):
        file.write_text(f"for {name}")
        assert put_over_an_edit(file).name == name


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
    for number, home in enumerate([tmp_path / "a", tmp_path / "b", tmp_path / "a", "relative"]):
        monkeypatch.setenv("XDG_STATE_HOME", str(home))
        put(file := tmp_path / "a.iso", str(number))
    file.write_text("corrected")
    put_over_an_edit(file)
    assert sorted(one.name for one in tmp_path.iterdir()) == ["a", "a.iso", "a.iso.old", "b"]


def test_notes_go_with_their_folder_and_not_with_its_name(tmp_path, saved, has_attributes):
    put(tmp_path / "out" / "s.txt", "1")
    edit((tmp_path / "out").rename(tmp_path / "moved") / "s.txt", "1", "2")
    put_over_an_edit(tmp_path / "moved" / "s.txt")
    with pytest.raises(InputError, match="did not write"):
        put(saved("out/s.txt", "mine"))


def test_the_state_serves_where_there_are_no_attributes(tmp_path, monkeypatch):
    monkeypatch.delattr(os, "setxattr", raising=False)
    test_our_file_is_replaced_and_each_edit_of_it_is_set_aside(tmp_path)
    put(tmp_path / "out" / "s.csv", "a,b,score\n1\n")
    put((moved := (tmp_path / "out").rename(tmp_path / "moved")) / "s.csv", "a,b,score\n2\n")
    assert [file.name for file in moved.iterdir()] == ["s.csv"]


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


RANKING = "probe,reference,rank,log10_lr,score\np,r,1,2.5,2.5\n"
PAIRS = (HERE / "format_2" / "weight" / "pairs.csv").read_text()
LABELS = (HERE / "format_2" / "print" / "labels.csv").read_text()
LOOK_ALIKES = {
    "a mark added": (EXTRACTED + "5,6,1.5,ending,1\n", EXTRACTED),
    "a mark moved": (EXTRACTED.replace("1.25,", "4.25,"), EXTRACTED),
    "a mark deleted": (EXTRACTED.rsplit("\n", 2)[0] + "\n", EXTRACTED),
    "a note typed": (PAIRS.rstrip() + " checked\n", PAIRS),
    "a label changed": (LABELS.replace("0.", "1.", 1), LABELS),
    "a column added": (RANKING.replace("\n", ",seen\n"), RANKING),
    "a column put first": ("".join(f"k,{line}\n" for line in RANKING.split()), RANKING),
    "headings restyled": ("A,B,Score\nme,you,3\n", "a,b,score\n"),
    "a remark above": ("Case 7\n\n" + RANKING, RANKING),
    "the user's own": ("a,b,score\nme,you,3\n", "a,b,score\n"),
    "saved by Excel": ("\ufeff" + PAIRS.replace(",", ";").replace("\n", "\r\n"), PAIRS),
    "saved as Unicode text": (PAIRS.replace(",", "\t").encode("utf-16"), PAIRS),
    "saved by R": ('"","a","b","score"\n"1","me","you",3\n', "a,b,score\n"),
    "JSON on one line": ('{"format_version":2}', '{\n "format_version": 2\n}\n'),
    "a template": ("1 2 3 4\n", "1 2 3 4\n5 6 7 8\n"),
}  # fmt: skip


@pytest.mark.parametrize("case", LOOK_ALIKES)
def test_a_file_that_only_looks_like_ours_is_set_aside(saved, case):
    old, new = LOOK_ALIKES[case]
    put_over_an_edit(saved("a.csv", old), new)


def test_a_copy_that_equals_the_new_file_needs_no_proof(saved, tmp_path):
    put(file := saved("a.csv", PAIRS), PAIRS)
    assert list(tmp_path.iterdir()) == [file]


@pytest.mark.parametrize("old", ["x,y,angle\n1,2,3\n", "name,age\nme,3\n", RANKING, "Dear Ann"])
def test_a_file_of_another_kind_is_refused(saved, tmp_path, old):
    with pytest.raises(InputError, match="would be overwritten"):
        put(file := saved("a.csv", old), EXTRACTED)
    assert file.read_text() == old and list(tmp_path.iterdir()) == [file]


def test_marks_do_not_become_ours_because_we_converted_them(saved, tmp_path):
    put(tmp_path / "converted" / "a.csv", EXTRACTED)
    put_over_an_edit(saved("a.csv", EXTRACTED), EXTRACTED.replace("1.25,", "4.25,"))


def test_an_edit_behind_a_link_is_set_aside(saved, tmp_path):
    (link := tmp_path / "link.csv").symlink_to(saved("elsewhere/a.csv", "a,b,score\n1\n"))
    assert not put_over_an_edit(link, "a,b,score\n").is_symlink() and link.is_symlink()


def test_an_edited_table_is_set_aside_before_it_is_removed_as_outdated(saved, tmp_path):
    own = saved("prints.csv", text := "name,usable,reason\na,True,checked\n")
    with pytest.warns(UserWarning, match="prints.csv.old"), Output(tmp_path) as output:
        output.land(output.stage(), [own.name])
    assert [file.read_text() for file in tmp_path.iterdir()] == [text] and not own.exists()


def test_the_state_stays_small_and_knows_the_latest_files(tmp_path, monkeypatch):
    monkeypatch.delattr(os, "setxattr", raising=False)
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path))
    monkeypatch.setattr(state, "MAX_LOG_BYTES", 1000)
    for number in range(1000):
        (file := tmp_path / f"{number}.csv").write_text(f"a,b,score\n{number}\n")
        ownership.remember(file)
    notes = list(filter(Path.is_file, state.state_folder().rglob("*")))
    assert sum(note.stat().st_size for note in notes) <= state.N_LOGS * 1000
    assert len(notes) <= state.N_LOGS + 1
    assert ownership.is_as_written(file) and ownership.is_as_written(tmp_path / "0.csv") is None


def test_old_and_surplus_files_leave_the_state(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path))
    files = {days: state.state_file("finished", str(days)) for days in (1, 2, 3, 100)}
    for days, file in files.items():
        file.parent.mkdir(parents=True, exist_ok=True)
        file.touch()
        os.utime(file, (time.time() - days * 86400,) * 2)
    for most, kept in ((10, [1, 2, 3]), (2, [1, 2])):
        monkeypatch.setattr(state, "MAX_FILES", most)
        (state.state_folder() / "swept").unlink(missing_ok=True)
        put(tmp_path / "a", str(most))
        assert [days for days, file in files.items() if file.exists()] == kept


def test_the_note_of_an_earlier_release_still_proves_a_file(saved, tmp_path):
    file = saved("a.txt", "ours")
    (note := state.state_file("written", file.resolve())).parent.mkdir(parents=True)
    note.write_text(ownership.checksum(file))
    put(file)
    assert list(tmp_path.iterdir()) == [file]


@pytest.fixture(scope="module")
def result():
    return miseal.load(HERE / "format_2" / "template")


@pytest.mark.parametrize("release", ["format_1", "format_2/print"])
def test_a_releases_result_is_set_aside_and_our_moved_one_replaced(result, tmp_path, release):
    shutil.copytree(HERE / release, tmp_path / "out")
    with pytest.warns(UserWarning, match=r"3 files may have been edited.*labels\.csv\.old"):
        result.save(tmp_path / "out")
    miseal.load(HERE / release).save(moved := (tmp_path / "out").rename(tmp_path / "moved"))
    assert len(list(moved.glob("*.old*"))) == 3


def test_only_the_edited_file_of_a_plain_copy_is_set_aside(result, tmp_path):
    result.save(tmp_path / "out")
    copy = shutil.copytree(tmp_path / "out", tmp_path / "copy", copy_function=shutil.copyfile)
    edit(copy / "labels.csv", "0.", "1.")
    edited = (copy / "labels.csv").read_bytes()
    with pytest.warns(UserWarning, match=r"labels\.csv may have been edited"):
        miseal.load(HERE / "format_2" / "print").save(copy)
    assert {file.name: file.read_bytes() for file in copy.glob("*.old*")} == {
        "labels.csv.old": edited
    }


@pytest.mark.parametrize("name", FILES)
def test_a_users_namesake_stops_a_save(result, saved, tmp_path, name):
    own = saved(name, "x,y,temperature,note\n")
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


def test_a_file_system_without_locks_is_written_to(tmp_path, monkeypatch):
    def no_locks(*arguments):
        raise OSError(errno.ENOLCK, "No locks available")

    monkeypatch.setattr(pytest.importorskip("fcntl"), "flock", no_locks)
    with Output(tmp_path) as first:
        put(file := tmp_path / "a")
        assert first.stage().is_dir()
    assert list(tmp_path.iterdir()) == [file]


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
