"""What Windows lacks or forbids, imitated on any system."""

import os
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from miseal.base import atomic, windows
from miseal.base.errors import InputError
from miseal.cohorts.archive import unpack
from miseal.cohorts.member import file_name, key_of
from miseal.io.images import write_image
from miseal.prints.synthetic.generator import synthetic_print
from miseal.store.manifest import write_manifest
from miseal.store.ownership import checksum
from miseal.store.saving import saving
from miseal.store.state import state_folder
from miseal.viewer.quoting import shell_line
from tests.known_fingers import write_known_fingers

WITHOUT_POSIX = """
import multiprocessing.resource_tracker, os, signal, sys, warnings

for module in ("fcntl", "grp", "pty", "pwd", "resource", "termios", "tty"):
    sys.modules[module] = None
for name in (
    "O_DIRECTORY O_NOFOLLOW O_NONBLOCK chown fork getxattr killpg listxattr mkfifo "
    "sched_getaffinity setsid setxattr statvfs"
).split():
    vars(os).pop(name, None)
for name in "SIGALRM SIGCHLD SIGHUP SIGPIPE SIGQUIT SIGUSR1 alarm".split():
    vars(signal).pop(name, None)
warnings.filterwarnings("ignore", "only soft file lock")
# Without an encoding, Windows reads and writes text in its code page.
warnings.filterwarnings("error", category=EncodingWarning, module="miseal")

from miseal.base import windows

windows.IS_WINDOWS = True

from miseal.cli.main import main

if __name__ == "__main__":
    for call in sys.argv[1:]:
        sys.argv[1:] = call.split()
        assert main() == 0, call
"""
CALLS = (
    "--help",
    "minutiae scans --out marks --jobs 2",
    "minutiae scans --out marks --jobs 1 --polarity dark",
    "minutiae marks --out templates --format iso --jobs 1",
    "fields scans/a.png --out fields",
    "separate marks --out separated --jobs 1",
    "view scans/a.png --out a.html --iterations 200",
    "weigh marks/a.csv templates/指.iso --out weight",
    "gallery marks --out gallery --jobs 1",
    "search marks/a.csv --gallery gallery --out ranking.csv --pages pages --jobs 1",
    "match marks --jobs 1",
    "verify .",
    "evaluate known --pieces --out evaluation --jobs 2",
)


@pytest.fixture
def on_windows(monkeypatch):
    monkeypatch.setattr(windows, "IS_WINDOWS", True)


@pytest.mark.slow
def test_the_commands_run_without_what_only_posix_has(tmp_path, saved):
    for impression, name in enumerate("a指"):
        write_image(tmp_path / "scans" / f"{name}.png", synthetic_print(5, 0, 0, impression).scan)
    write_known_fingers(tmp_path / "known", 3)
    outputs = {"scans/指.png": checksum(tmp_path / "scans" / "指.png")}
    write_manifest(tmp_path, {"settings": {}, "versions": {}, "inputs": {}, "outputs": outputs})
    ran = subprocess.run(
        [sys.executable, "-X", "warn_default_encoding", saved("run.py", WITHOUT_POSIX), *CALLS],
        cwd=tmp_path,
        env=os.environ | {"PYTHONIOENCODING": "cp1252"},
        capture_output=True,
    )
    assert ran.returncode == 0, ran.stderr.decode(errors="replace")
    assert "a,b,score\na,指,0." in ran.stdout.decode()
    assert not [*tmp_path.rglob(".partial*"), *tmp_path.rglob("*.old")]


@pytest.mark.parametrize("refusals", [2, 100])
def test_a_file_that_another_program_holds_open(tmp_path, monkeypatch, on_windows, refusals):
    def save(text):
        with saving(tmp_path) as stage:
            for name in ("a.csv", "b.csv"):
                (stage / name).write_text(text)

    def held_open(source, target):
        if source == tmp_path / "b.csv" and next(attempts) < refusals:
            (error := PermissionError(13, "used by another process")).winerror = 32
            raise error
        return replace(source, target)

    save("was")
    (tmp_path / "b.csv").write_text("old")
    attempts, replace = iter(range(100)), Path.replace
    monkeypatch.setattr(atomic, "RETRY_SECONDS", (0, 0, 0))
    monkeypatch.setattr(Path, "replace", held_open)
    if is_for_good := refusals == 100:
        with pytest.raises(InputError, match=r"b\.csv: .*open in another program\. Close it"):
            save("new")
    else:
        with pytest.warns(UserWarning, match="kept as"):
            save("new")
    assert [file.read_text() for file in sorted(tmp_path.iterdir())] == (
        ["was", "old"] if is_for_good else ["new", "new", "old"]
    )


@pytest.mark.parametrize("name", ["..\\up", "C:print", "a?", "CON", "nul.1", "thumb."])
def test_a_name_that_windows_forbids_gets_another(name, monkeypatch, tmp_path):
    monkeypatch.setattr(windows, "IS_WINDOWS", False)
    assert file_name(name) == name
    monkeypatch.setattr(windows, "IS_WINDOWS", True)
    assert file_name(name) == key_of(name) and not windows.refuses_name(file_name(name))


def test_an_archive_cannot_name_another_drive(tmp_path, on_windows):
    with zipfile.ZipFile(archive := tmp_path / "a.zip", "w") as zipped:
        zipped.writestr("C:/a.png", b"x")
    with pytest.raises(InputError, match="does not allow the name"):
        unpack(archive, tmp_path)


def test_the_state_lies_in_the_users_application_data(tmp_path, monkeypatch, on_windows):
    monkeypatch.delenv("XDG_STATE_HOME")
    monkeypatch.setenv("LOCALAPPDATA", str(tmp_path))
    assert state_folder() == tmp_path / "miseal"


@pytest.mark.parametrize(
    ("name", "line"),
    [
        (r"C:\scans\a.png", r"miseal C:\scans\a.png --dpi 500"),
        ("Ann's R&D, left.png", 'miseal "Ann\'s R&D, left.png" --dpi 500'),
        ("my scans\\", r'miseal "my scans\\" --dpi 500'),
        ("Ann's $5 %PATH%.png", "& miseal 'Ann''s $5 %PATH%.png' --dpi 500  # for PowerShell"),
    ],
)
def test_a_command_is_quoted_for_the_shells_of_windows(on_windows, name, line):
    assert shell_line(["miseal", name, "--dpi", "500"]) == line
