import os
from pathlib import Path

import pytest
from hypothesis import settings

ROOT = Path(__file__).parents[1]

settings.register_profile("quick", derandomize=True, deadline=None, max_examples=25, database=None)
settings.load_profile("quick")

SLOW_FIXTURES = {"real_data", "needs_r", "playwright"}


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """The quick tier needs neither real prints, nor R, nor a browser."""
    for item in items:
        if SLOW_FIXTURES & set(item.fixturenames):
            item.add_marker(pytest.mark.slow)


@pytest.fixture(scope="session", autouse=True)
def own_state_folder(tmp_path_factory):
    """What miseal notes of the files that it wrote stays out of the user's home."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("XDG_STATE_HOME", str(tmp_path_factory.mktemp("state")))
        yield


@pytest.fixture(scope="session")
def real_data():
    """The folder of third-party prints and known answers, which cannot ship with the project."""
    folder = Path(os.environ.get("MISEAL_DATA", ROOT.parent / "shared" / "data"))
    if not (folder / "authors-example").is_dir():
        is_expected = os.environ.get("CI") and (ROOT.parent / "shared").is_dir()
        end = pytest.fail if is_expected else pytest.skip
        end(f"no real prints in {folder}: set MISEAL_DATA to the folder that holds them")
    return folder.resolve()


@pytest.fixture(scope="session")
def needs_r():
    """Skip where R, spatstat or rpy2 is missing; in CI that is a failure."""
    from miseal.base.errors import MissingDependencyError
    from miseal.process.spatstat import require_spatstat

    try:
        require_spatstat()
    except MissingDependencyError as error:
        if os.environ.get("CI"):
            raise
        pytest.skip(str(error))


@pytest.fixture
def saved(tmp_path):
    """Write text or bytes under a name, and give the path."""

    def save(name, content):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save
