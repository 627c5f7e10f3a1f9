"""What goes wrong for users, through the real workflow and in a working directory of their own."""

import io
import json
import os
import re
import resource
import shutil
import signal
import socket
import subprocess
import sys
import time
import zipfile
from pathlib import Path

import pytest
import yaml
from PIL import Image

from miseal.base.records import Scan
from miseal.cohorts.loading import key_of
from miseal.io.images import write_image
from miseal.io.tables import read_own_table
from miseal.prints.synthetic.generator import synthetic_print
from miseal.workflow.config import checked_config
from miseal.workflow.recovery import LOCKS, RUNS, take_over
from tests.scenery import slap

ROOT = Path(__file__).parents[2]
NAME = 'Zoë\'s "left" {thumb} $(touch hacked) v1.2'
ARCHIVE = "Bob's {2020} $HOME #1.zip"
OUTDIR = 'my {résults} "a" `touch hacked`; #2'
LABELS = f"prints/{key_of(NAME)}/labels.csv"
TIMEOUT_SECONDS = 600
QUICK = ("--configfile", ROOT / "workflow" / "quick.yaml")
PROFILES = {
    folder.name: folder for folder in sorted(Path(__file__).with_name("profiles").iterdir())
}
PROFILES["today"] = ROOT / "workflow" / "profiles" / "slurm"
ANALYSIS = {"synthesise", "enhance_print", "estimate_fields", "extract_minutiae", "analyse"}

# The tests share one run.
pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("mishaps")]


class User:
    def __init__(self, folder, **settings):
        self.folder, self.settings = folder, {"sampler": "collapsed", **settings}

    def start(self, *arguments, limit=None, **settings):
        command = [sys.executable, "-m", "snakemake", "--snakefile", ROOT / "Snakefile", *arguments]
        command += ["--cores", "1", "--scheduler", "greedy", "--rerun-incomplete", "--config"]
        command += [f"{key}={value}" for key, value in (self.settings | settings).items()]
        return subprocess.Popen(
            command,
            cwd=self.folder,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            start_new_session=True,
            preexec_fn=limit,
        )

    def run(self, *arguments, fails=False, **settings):
        run = self.start(*arguments, **settings)
        said = run.communicate(timeout=TIMEOUT_SECONDS)[0]
        assert bool(run.returncode) == fails, said[-5000:]
        return said


def jobs(said):
    """The jobs that were run or planned, by the names of their logs."""
    return set(re.findall(r"log: .*/logs/(\S+)\.log$", said, re.MULTILINE))


def pack(archive, images):
    """A zip with a sheet as a German Excel saves it. `images` are contents by print name."""
    rows = ["Name;Image"] + [
        '"{}";"scans\\it\'s {{{}}} é.png"'.format(name.replace('"', '""'), number)
        for number, name in enumerate(images)
    ]
    with zipfile.ZipFile(archive, "w") as zipped:
        zipped.writestr("samples.csv", "\r\n".join([*rows, ";", ""]).encode("utf-8-sig"))
        for number, content in enumerate(images.values()):
            zipped.writestr(f"scans/it's {{{number}}} é.png", content)


@pytest.fixture(scope="module")
def images(tmp_path_factory):
    file, blank = tmp_path_factory.mktemp("images") / "print.png", io.BytesIO()
    write_image(file, synthetic_print(0, 0).scan)
    Image.new("L", (388, 374), 255).save(blank, "PNG")
    return {NAME: file.read_bytes(), "empty card": blank.getvalue()}


@pytest.fixture(scope="module")
def skipped(tmp_path_factory, images):
    """A user who has separated an awkward archive without its unusable print, and what was said."""
    user = User(tmp_path_factory.mktemp("user"), prints=ARCHIVE, outdir=OUTDIR, on_unusable="skip")
    pack(user.folder / ARCHIVE, images)
    return user, user.run("separate", "enhance", "fields", "minutiae")


@pytest.fixture
def plain(tmp_path, images):
    """A user with the same print in a plain folder."""
    (tmp_path / "scans").mkdir()
    (tmp_path / "scans" / f"{NAME}.png").write_bytes(images[NAME])
    return User(tmp_path, prints="scans", outdir="out")


def copy_of(user, folder):
    shutil.copytree(user.folder, folder, symlinks=True, dirs_exist_ok=True)
    return User(folder, **user.settings)


def has_the_same_labels(plain, skipped):
    ours, theirs = plain.folder / "out" / LABELS, skipped[0].folder / OUTDIR / LABELS
    return ours.read_bytes() == theirs.read_bytes()


def test_i_mistyped_a_setting(tmp_path):
    said = User(tmp_path).run("--dry-run", fails=True, iteratons=5)
    assert said.endswith("\nError: There is no setting 'iteratons'. Did you mean 'iterations'?\n")
    assert "Traceback" not in said


def test_i_mistyped_a_column(tmp_path):
    (tmp_path / "sheet.csv").write_text("image,minutae\na.png,a.txt\n")
    said = User(tmp_path).run("--dry-run", fails=True, prints="sheet.csv")
    assert re.search("minutae.*minutiae", said)
    assert "Traceback" not in said


@pytest.mark.parametrize("folder", ["2024_01", "007", "{a}", "a: b", "run #2", "the Smiths'", "no"])
def test_my_folder_looks_like_yaml(folder):
    schema = ROOT / "workflow" / "schemas" / "config.schema.yaml"
    assert checked_config({"outdir": 0}, schema, [f"outdir={folder}"]) == {"outdir": folder}


def test_my_zip_has_an_excel_sheet_and_awkward_names(skipped):
    user, _ = skipped
    out = user.folder / OUTDIR
    assert list(read_own_table(out / "tables" / "prints.csv")["name"]) == [NAME, "empty card"]
    assert (out / LABELS).with_name("overview.png").is_file()
    assert not list(user.folder.rglob("hacked"))


def test_each_stage_has_a_picture_of_every_print(skipped):
    pictures = skipped[0].folder / OUTDIR / "pictures"
    for stage in ("enhanced", "fields", "minutiae"):
        usable, blank = (
            Image.open(pictures / key_of(name) / f"{stage}.png") for name in (NAME, "empty card")
        )
        # The picture of an unusable print is a strip that gives the reason.
        assert usable.height / usable.width > 0.5 > blank.height / blank.width


def test_i_want_to_go_on_without_an_unusable_print(skipped):
    user, said = skipped
    assert re.search(r"Going on without empty card: .*\{1\} é\.png.*blank", said)
    planned = jobs(user.run("paper", "--dry-run"))
    assert {f"simulate/{key_of(NAME)}", "report"} <= planned
    assert not any("empty" in job for job in planned)


@pytest.mark.parametrize("target", ["separate", "paper"])
def test_an_unusable_print_stops_my_run_before_any_sampling(skipped, tmp_path, target):
    user = copy_of(skipped[0], tmp_path)
    said = user.run(target, fails=True, on_unusable="stop")
    assert re.search("empty card.*blank", said)
    assert "on_unusable=skip" in said
    assert jobs(said) == {"roster"}


def test_i_added_a_print(skipped, tmp_path, images):
    user = copy_of(skipped[0], tmp_path)
    assert not jobs(user.run("separate"))
    pack(tmp_path / ARCHIVE, {**images, "late": images[NAME]})
    ran = jobs(user.run("separate"))
    assert "roster" in ran
    own = {f"{step}/late" for step in (*ANALYSIS - {"synthesise"}, "signed", "miseal", "overview")}
    assert {job for job in ran if "/" in job} == own


def test_my_variants_repeat_only_the_stages_that_their_settings_reach(skipped, tmp_path):
    variants = {
        "prior": {"gamma_a": 3},
        "network": {"extractor": "leader"},
        "coarse": {"dpi": 480},
        "../coarse & {wide}": {"dpi": 480, "smoothing": 25},
    }
    (tmp_path / "variants.json").write_text(json.dumps({"variants": variants}))
    user = copy_of(skipped[0], tmp_path)
    said = user.run("variants", "--dry-run", "--configfile", "variants.json")
    assert set(re.findall(r"^rule (\w+_(?:print|fields|minutiae)):", said, re.MULTILINE)) == {
        "variant2_extract_minutiae",
        *(f"variant3_{stage}" for stage in ANALYSIS - {"synthesise", "analyse"}),
        "variant4_estimate_fields",
    }
    assert said.count("checkpoint roster_ready:") == 1
    assert [path.parent.name for path in tmp_path.rglob("unpacked")] == [OUTDIR]


def test_my_scans_are_slaps(tmp_path):
    write_image(tmp_path / "hand.png", Scan(slap(20)[0]))
    User(tmp_path).run("out/tables/prints.csv", prints="hand.png", outdir="out", print="all")
    prints = read_own_table(tmp_path / "out" / "tables" / "prints.csv")
    assert list(prints["name"][prints["usable"]]) == [f"hand-{number}" for number in range(1, 5)]


def test_i_started_twice_and_then_killed_my_run(plain, skipped):
    first = plain.start("separate")
    try:
        deadline = time.monotonic() + TIMEOUT_SECONDS
        while not list(plain.folder.glob("out/logs/miseal/*.log")):
            assert first.poll() is None and time.monotonic() < deadline
            time.sleep(0.02)
        os.killpg(first.pid, signal.SIGSTOP)
        assert "cannot be locked" in plain.run("separate", fails=True)
    finally:
        os.killpg(first.pid, signal.SIGKILL)
        first.communicate()
    (plain.folder / "out" / ".partial-0123456789ab.csv").write_text("x,y")

    said = plain.run(f"out/{LABELS}")
    assert "The last run was killed" in said
    assert jobs(said) == {f"miseal/{key_of(NAME)}"}
    assert has_the_same_labels(plain, skipped)
    assert not list(plain.folder.rglob(".partial-*"))


@pytest.mark.parametrize(
    ("host", "locked", "is_cleared"),
    [
        (socket.gethostname(), "out", True),
        ("login2", "out", False),
        (socket.gethostname(), "out2", False),
    ],
)
def test_the_lock_may_be_another_hosts_or_folders(tmp_path, monkeypatch, host, locked, is_cleared):
    monkeypatch.chdir(tmp_path)
    take_over(Path("out"))
    (marker,) = RUNS.rglob("*.run")
    marker.unlink()
    marker.with_name(f"{host}@dead.run").touch()
    LOCKS.mkdir()
    (lock := LOCKS / "0.output.lock").write_text(f"{locked}/report.html\n")
    assert take_over(Path("out")) == is_cleared
    assert lock.exists() != is_cleared


def test_my_disk_filled_up(plain, skipped):
    def small_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000))

    said = plain.run(f"out/{LABELS}", fails=True, limit=small_files)
    assert "cannot be written" in said
    assert not [*plain.folder.glob("out/stages/*/*"), *plain.folder.glob("out/analysis/*")]
    plain.run(f"out/{LABELS}")
    assert has_the_same_labels(plain, skipped)


def groups_of(profile):
    return yaml.safe_load((profile / "config.yaml").read_text())["groups"]


def planned_on_a_cluster(user, profile):
    """The rules of the jobs that would share a cluster's job, and what was said."""
    said = user.run("paper", "studies", "views", "fig04", "-n", "--profile", profile, *QUICK)
    planned = re.findall(r"^ *jobid: (\d+)$", said, re.MULTILINE)
    assert len(planned) == len(set(planned))
    return set(re.findall(r"^ +rule (\w+):", said, re.MULTILINE)), said


@pytest.mark.parametrize("profile", PROFILES)
def test_i_try_a_releases_cluster_profile_before_i_submit(tmp_path, profile):
    grouped, said = planned_on_a_cluster(User(tmp_path), PROFILES[profile])
    assert grouped >= {*ANALYSIS, *groups_of(PROFILES[profile])}
    assert "checkpoint" not in said


@pytest.mark.parametrize("profile", ["d63ac6b", "today"])
def test_no_group_but_the_cohorts_analysis_outlasts_the_checkpoint(tmp_path, profile):
    """Snakemake would merge it with a new one, run its members twice, and then stall."""
    grouped, said = planned_on_a_cluster(User(tmp_path, on_unusable="skip"), PROFILES[profile])
    assert grouped >= ANALYSIS and said.count("rule analyse:") == 3
    # A job that waits for the checkpoint is made anew after it, and so forms a new group.
    for rule, inputs in re.findall(r"^ +rule (\w+):\n +input: (.*)", said, re.MULTILINE):
        assert rule in ANALYSIS or "<TBD>" in inputs, rule


@pytest.mark.parametrize("profile", ["d63ac6b", "today"])
def test_a_run_that_knows_its_unusable_prints_needs_no_checkpoint(tmp_path, skipped, profile):
    grouped, said = planned_on_a_cluster(copy_of(skipped[0], tmp_path), PROFILES[profile])
    assert {"synthesise", "simulate", "fig04_regression"} <= grouped
    assert "checkpoint" not in said and "simulate/empty" not in said


def test_my_sheet_holds_markup(plain):
    markup = "</script><b>50%41"
    sheet = (
        f'name,finger,image\n{markup},{markup},"scans/{NAME.replace(chr(34), 2 * chr(34))}.png"\n'
    )
    (plain.folder / "sheet.csv").write_text(sheet, encoding="utf-8")
    plain.run("out/tables/table1.csv", prints="sheet.csv")
    plain.run("out/tables/table1.csv", "--report", "page.html", prints="sheet.csv")
    assert list(read_own_table(plain.folder / "out" / "tables" / "prints.csv")["finger"]) == [
        markup
    ]
    assert markup not in (plain.folder / "page.html").read_text(encoding="utf-8")
