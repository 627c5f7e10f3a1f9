import json
import os
import subprocess
import sys

import numpy as np
import pytest

from miseal.base.errors import InputError, MissingDependencyError
from miseal.prints.extraction import leader
from miseal.prints.frame import resize
from miseal.prints.settings import PrintSettings
from miseal.reading.page.clearest import analyse

pytestmark = pytest.mark.slow

PROGRAM = """
import sys
import numpy as np
from miseal.base.records import Scan
from miseal.reading.page.clearest import analyse
from miseal.prints.settings import PrintSettings

scan, settings = Scan(np.load(sys.argv[1]), 1000), PrintSettings(extractor="leader")
first, second = (analyse(scan, settings).minutiae for _ in range(2))
assert first.equals(second)
print(first[["x", "y", "angle"]].to_numpy().tolist())
"""


def test_leader_quietly_finds_the_minutiae_of_an_inverted_print_on_a_fine_page(finger, tmp_path):
    try:
        leader.require_leader()
    except MissingDependencyError as error:
        if os.environ.get("CI"):
            raise
        pytest.skip(str(error))
    pixels = finger.scan.pixels
    page = np.pad(pixels, ((200, 0), (100, 0)), constant_values=np.median(pixels[~finger.roi]))
    np.save(tmp_path / "page.npy", 1 - resize(page, tuple(2 * n for n in page.shape)))
    # A process of its own shows what TensorFlow says as it loads, and takes its threads away.
    run = subprocess.run(
        [sys.executable, "-c", PROGRAM, tmp_path / "page.npy"], capture_output=True, text=True
    )
    assert (run.returncode, run.stderr) == (0, "")
    assert run.stdout.startswith("[["), run.stdout
    x, y, angle = np.array(json.loads(run.stdout)).T[..., None]
    true_x, true_y, true_angle = finger.minutiae[["x", "y", "angle"]].to_numpy().T
    near = np.hypot(x / 2 - 100 - true_x, y / 2 - 200 - true_y) < 12
    agrees = near & (np.cos(angle - true_angle) > 0.8)
    assert agrees.any(axis=0).mean() > 0.8
    assert agrees.any(axis=1).mean() > 0.8


def test_its_absence_gives_the_install_command(finger, monkeypatch):
    monkeypatch.setitem(sys.modules, "pyfing", None)
    with pytest.raises(MissingDependencyError, match=r"pip install .*\[leader\]"):
        analyse(finger.scan, PrintSettings(extractor="leader"))


def test_an_unknown_extractor_is_refused():
    with pytest.raises(InputError, match="phase or leader"):
        PrintSettings(extractor="nbis")
