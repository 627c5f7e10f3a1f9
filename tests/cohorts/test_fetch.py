import hashlib
import re
import socket
import threading
import time
import zipfile
from email.utils import formatdate
from http.server import HTTPServer, SimpleHTTPRequestHandler
from types import SimpleNamespace

import pytest
import yaml
from PIL import Image

from miseal.base.errors import InputError
from miseal.cohorts import download
from miseal.cohorts.fetch import MANIFESTS, cohort_prints, fetch_cohort
from miseal.cohorts.loading import load_cohort

FILES = {"1_1.png": b"first", "1 é.png": b"second"}


@pytest.fixture(autouse=True)
def no_proxy(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")


@pytest.fixture
def server(tmp_path, saved):
    """Serves FILES, after answering a path with each of the `mishaps` that are listed for it."""
    requests, mishaps = [], {}

    class Handler(SimpleHTTPRequestHandler):
        def __init__(self, *arguments):
            super().__init__(*arguments, directory=tmp_path / "served")

        def do_GET(self):
            if not mishaps.get(self.path):
                return super().do_GET()
            status, headers = mishaps[self.path].pop(0)
            if status is not None:
                self.send_response(status)
                for header in headers.items():
                    self.send_header(*header)
                self.end_headers()

        def log_request(self, *_):
            requests.append(self.path)

    for name, content in FILES.items():
        saved(f"served/{name}", content)
    with HTTPServer(("127.0.0.1", 0), Handler) as http:
        threading.Thread(target=http.serve_forever, args=(0.01,), daemon=True).start()
        url = f"http://127.0.0.1:{http.server_port}/"
        yield SimpleNamespace(url=url, requests=requests, mishaps=mishaps)
        http.shutdown()


@pytest.fixture(autouse=True)
def waits(monkeypatch):
    """The seconds that each wait would have taken."""
    seconds = []
    monkeypatch.setattr(download, "time", SimpleNamespace(sleep=seconds.append))
    return seconds


@pytest.fixture
def offline():
    """A port that is ours and refuses connections."""
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        yield f"http://127.0.0.1:{reserved.getsockname()[1]}/"


@pytest.fixture
def manifest(saved):
    def write(*places, **more):
        files = {name: {"sha256": hashlib.sha256(data).hexdigest()} for name, data in FILES.items()}
        content = {"format_version": 1, "from": list(places), "files": files, **more}
        return saved("cohort.yaml", yaml.safe_dump(content, sort_keys=False))

    return write


def held(folder):
    return {file.name: file.read_bytes() for file in folder.glob("*")}


def test_only_missing_or_wrong_files_are_fetched(tmp_path, server, manifest):
    folder = fetch_cohort(manifest(server.url), tmp_path / "out")
    assert held(folder) == FILES
    server.requests.clear()
    (folder / "1_1.png").write_bytes(b"fir")
    fetch_cohort(manifest(server.url), folder)
    assert held(folder) == FILES
    assert server.requests == ["/1_1.png"]


def test_a_wrong_file_is_discarded(tmp_path, saved, server, manifest):
    saved("served/1 é.png", "a login page")
    with pytest.raises(InputError, match=r"1 é\.png.*wrong SHA-256"):
        fetch_cohort(manifest(server.url), tmp_path / "out")
    assert held(tmp_path / "out") == {"1_1.png": b"first"}


def test_later_addresses_and_archives_stand_in(tmp_path, server, offline, manifest):
    with zipfile.ZipFile(tmp_path / "served" / "all.zip", "w") as archive:
        for name, content in FILES.items():
            archive.writestr(f"set/{name}", content)
    places = (offline, f"{server.url}moved/", f"{server.url}all.zip")
    assert held(fetch_cohort(manifest(*places), tmp_path / "out")) == FILES
    assert server.requests.count("/all.zip") == 1


def test_offline_says_what_to_do_and_a_mirror_helps(tmp_path, server, offline, manifest):
    with pytest.raises(InputError, match=r"offline(.|\n)*set mirror"):
        fetch_cohort(manifest(offline), tmp_path / "out")
    for name, mirror in (("web", server.url.rstrip("/")), ("local", str(tmp_path / "served"))):
        assert held(fetch_cohort(manifest(offline), tmp_path / name, mirror)) == FILES
        assert held(fetch_cohort(manifest(offline), tmp_path / name)) == FILES


def test_waiting_is_not_tried_when_offline_or_for_a_missing_file(
    tmp_path, server, offline, manifest, waits
):
    with pytest.raises(InputError, match=r"offline.*answers 404"):
        fetch_cohort(manifest(offline, f"{server.url}moved/"), tmp_path / "out")
    assert waits == []


def test_passing_failures_are_retried_with_backoff(tmp_path, server, manifest, waits, caplog):
    hung_up, broken_off = (None, {}), (200, {"Content-Length": 5})
    server.mishaps["/1_1.png"] = [hung_up, (429, {}), (503, {"Retry-After": "soon"}), broken_off]
    assert held(fetch_cohort(manifest(server.url), tmp_path / "out")) == FILES
    assert waits == [2, 4, 8, 16]
    assert re.search(r"Trying again in 4 s, since .* answers 429", caplog.text)


@pytest.mark.parametrize("status", [429, 503, 403])
def test_retry_after_is_honoured_as_seconds_and_as_a_date(
    tmp_path, server, manifest, waits, status
):
    date = formatdate(time.time() + 300, usegmt=True)
    server.mishaps["/1_1.png"] = [(status, {"Retry-After": 45}), (status, {"Retry-After": date})]
    assert held(fetch_cohort(manifest(server.url), tmp_path / "out")) == FILES
    assert waits == [45, pytest.approx(300, abs=60)]


@pytest.mark.parametrize(
    ("mishaps", "cause"),
    [([(429, {})] * 7, "each of 7 attempts"), ([(429, {"Retry-After": 3600})], "wait 60 minutes")],
)
def test_running_again_resumes_after_giving_up(tmp_path, server, manifest, mishaps, cause):
    server.mishaps["/1%20%C3%A9.png"] = mishaps
    with pytest.raises(InputError, match=f"429.*{cause}.\n1 of 2 files.*running again resumes"):
        fetch_cohort(manifest(server.url), tmp_path / "out")
    server.requests.clear()
    assert held(fetch_cohort(manifest(server.url), tmp_path / "out")) == FILES
    assert server.requests == ["/1%20%C3%A9.png"]


def test_a_clone_of_the_repository_is_a_mirror(tmp_path, saved, offline, manifest):
    for name, content in FILES.items():
        saved(f"clone/data/set/{name}", content)
    path = manifest(f"{offline}owner/repository/commit/data/set/")
    assert held(fetch_cohort(path, tmp_path / "out", str(tmp_path / "clone"))) == FILES


def test_an_address_may_name_a_cell_of_its_file(tmp_path, saved, server, manifest):
    for name, content in FILES.items():
        saved(f"served/DB3/{name}", content)
    path = manifest(server.url + "DB{impression}/")
    path.write_text(path.read_text().replace("    sha256", "    impression: 3\n    sha256"))
    assert held(fetch_cohort(path, tmp_path / "out")) == FILES
    assert "/DB3/1_1.png" in server.requests


def test_a_manifests_sheet_is_written_once(tmp_path, server, manifest):
    path = manifest(server.url, sheet=[{"name": "mine", "image": "1_1.png", "dpi": 569}])
    sheet = fetch_cohort(path, tmp_path / "out")
    written = sheet.stat().st_ino
    assert [(p.name, p.dpi) for p in load_cohort(sheet, tmp_path)] == [("mine", 569)]
    assert fetch_cohort(path, tmp_path / "out").stat().st_ino == written


@pytest.mark.parametrize("change", [{"format_version": 2}, {"files": {"../a": {"sha256": ""}}}])
def test_a_bad_manifest_is_refused(tmp_path, offline, manifest, change):
    with pytest.raises(InputError, match="not a cohort manifest"):
        fetch_cohort(manifest(offline, **change), tmp_path / "out")


def test_cells_beside_the_checksums_make_a_sheet(tmp_path, server, manifest):
    path = manifest(server.url, every_print={"dpi": 512})
    path.write_text(path.read_text().replace("  1_1.png:\n", "  1_1.png:\n    name: left_2\n"))
    prints = load_cohort(fetch_cohort(path, tmp_path / "out"), tmp_path)
    assert [(p.name, p.finger, p.dpi) for p in prints] == [
        ("left_2", "left", 512),
        ("1 é", None, 512),
    ]


def test_an_unknown_cohort_lists_the_named_ones(tmp_path):
    with pytest.raises(InputError, match=r"minex: there is no such folder.*nist-minex"):
        cohort_prints("minex", results=tmp_path)


def test_every_address_on_github_is_pinned_to_a_commit():
    text = "".join(manifest.read_text() for manifest in MANIFESTS.glob("*.yaml"))
    revisions = re.findall(r"githubusercontent\.com/[^/]+/[^/]+/([^/]+)/", text)
    assert len(revisions) == 9
    assert all(re.fullmatch("[0-9a-f]{40}", revision) for revision in revisions)


@pytest.mark.parametrize(
    ("name", "count"),
    [("authors-example", 1), ("fvc2002-db1b", 80), ("fvc2002-db3b", 80), ("fvc2004-db3b", 80)],
)
def test_the_shipped_checksums_fit_the_real_files(tmp_path, real_data, name, count):
    assert len(cohort_prints(name, mirror=real_data, results=tmp_path)) == count


def test_nists_raw_files_keep_finger_and_impression(tmp_path, saved, real_data):
    files = yaml.safe_load((MANIFESTS / "nist-minex.yaml").read_text())["files"]
    for file, entry in files.items():
        with Image.open(real_data / "nist-minex" / f"{entry['name']}.png") as image:
            assert entry["size"] == f"{image.width}x{image.height}"
            saved(f"mirror/{file}", image.tobytes())
    prints = cohort_prints("nist-minex", tmp_path / "mirror", tmp_path)
    assert [p.name for p in prints] == [p.name for p in cohort_prints(real_data / "nist-minex")]
    assert len({p.finger for p in prints}) == 66


def test_all_of_nists_prints_come_with_their_people(tmp_path, saved, real_data):
    files = yaml.load((MANIFESTS / "nist-minex-all.yaml").read_text(), yaml.CSafeLoader)["files"]
    for file, entry in files.items():
        with Image.open(real_data / "nist-minex-all" / f"{entry['name']}.png") as image:
            assert entry["size"] == f"{image.width}x{image.height}"
            saved(f"mirror/{file}", image.tobytes())
    prints = cohort_prints("nist-minex-all", tmp_path / "mirror", tmp_path)
    fingers = {(one.person, one.position, one.finger) for one in prints}
    assert (len(prints), len(fingers), len({one.person for one in prints})) == (797, 400, 50)
    assert ("001", "right_index", "00102") in fingers
    assert sum(one.groups["quality"] == "poor" for one in prints) == 67


@pytest.mark.slow
def test_fcj2020_comes_with_its_terms_and_without_the_mislabelled(tmp_path, real_data, caplog):
    prints = cohort_prints("fcj2020", real_data, tmp_path)
    fingers, people = {one.finger for one in prints}, {one.person for one in prints}
    assert (len(prints), len(fingers), len(people)) == (1188, 200, 50)
    assert all(
        one.name == f"{one.person}_{one.position}_{one.groups['impression']}" for one in prints
    )
    absent = {file.name for file in (real_data / "fcj2020").glob("*.bmp")}
    absent -= {one.image.name for one in prints}
    manifest = yaml.load((MANIFESTS / "fcj2020.yaml").read_text(), yaml.CSafeLoader)
    assert absent == set(manifest["left_out"])
    assert re.search("research and education only.*Rahman.*Twelve mislabelled", caplog.text)
