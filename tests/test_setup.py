"""./run on a machine made of mocks: its PATH holds no real Python, R, browser, apt-get or sudo."""

import re
import shutil
import subprocess
import sys
import tomllib
import zipfile
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

pytestmark = pytest.mark.slow

ROOT = Path(__file__).parents[1]
UTILITIES = "bash cat cksum cp dirname env ln mkdir readlink rm touch"

# Each mock logs its call. Files in $STATE say what is installed and what fails.
MOCKS = {
    "python3": """
        case "$*" in
        *ensurepip*) echo "$0" ;;
        "-m venv"*) rm -rf "${!#}"; mkdir -p "${!#}/bin"; cp "$0" "${!#}/bin/python" ;;
        *"pip "*requirements-*) [[ ! -e $STATE/extra-fails ]] ;;
        *"pip "*--requirement*) [[ ! -e $STATE/pip-fails ]] ;;
        *"pip "*" install "*rpy2*) [[ ! -e $STATE/broken-${!#} ]] && touch "$STATE/rpy2" ;;
        *"import rpy2"*) [[ -e $STATE/rpy2 ]] ;;
        *"import miseal"*) [[ -e $STATE/conda-has-miseal ]] ;;
        "-m snakemake"* | "-m pytest"*) printf '%s\\n' "$0" "${@:2}" ;;
        esac""",
    "R": "[[ -e $STATE/own-r ]] && echo /opt/R || echo /usr/lib/R",
    "Rscript": """
        case "$*" in
        *spatstat*) [[ -e $STATE/r-cran-spatstat ]] ;;
        *getRversion*) [[ -e $STATE/new-r ]] ;;
        esac""",
    "dpkg-query": '[[ -e $STATE/${!#} ]] && echo "install ok installed"',
    **dict.fromkeys(
        ("conda", "mamba", "micromamba"),
        """
        mkdir -p "$5/bin"
        [[ ! -e $STATE/conda-fails ]] && cp "$STATE/../mocks/python3" "$5/bin/python" """,
    ),
    "dpkg": "",
    "chromium": "",
    "apt-get": """
        [[ -e $STATE/apt-fails ]] && exit 100
        for word; do [[ $word == -* ]] || touch "$STATE/$word"; done
        [[ $* != *chromium* ]] || cp "$STATE/../mocks/chromium" "$STATE/../bin"
        [[ $* != *r-base-core* ]] || cp "$STATE"/../mocks/{R,Rscript} "$STATE/../bin" """,
    "id": "[[ -e $STATE/root ]] && echo 0 || echo 1000",
    "sudo": '[[ ! -e $STATE/sudo-refuses ]] && { [[ $1 == -* ]] || exec "$@"; }',
}
DEBIAN = ("apt-get", "dpkg", "dpkg-query")
R = ("R", "Rscript")


class Machine:
    def __init__(self, folder):
        self.folder = folder
        self.checkout = folder / "it's a chéckout"
        shutil.copytree(ROOT / "envs", self.checkout / "envs")
        for name in ("run", "pyproject.toml"):
            shutil.copy(ROOT / name, self.checkout)
        for name in ("bin", "mocks", "state"):
            (folder / name).mkdir()
        for name in UTILITIES.split():
            (folder / "bin" / name).symlink_to(shutil.which(name))
        for name, body in MOCKS.items():
            mock = folder / "mocks" / name
            mock.write_text(f'#!/usr/bin/env bash\necho "{name} $*" >>"$STATE/log"\n{body}\n')
            mock.chmod(0o755)
        self.has("python3", "id")

    def has(self, *names):
        """Programs join the PATH; any other name is a fact about the machine."""
        for name in names:
            if name in MOCKS:
                shutil.copy(self.folder / "mocks" / name, self.folder / "bin")
            else:
                (self.folder / "state" / name).touch()

    def loses(self, fact):
        (self.folder / "state" / fact).unlink()

    def run(self, *arguments, status=0, program="run", **variables):
        log = self.folder / "state" / "log"
        log.write_text("")
        folders = {"PATH": "bin", "STATE": "state", "HOME": "home"}
        done = subprocess.run(
            [self.checkout / program, *arguments],
            env={name: str(self.folder / place) for name, place in folders.items()} | variables,
            cwd=self.folder,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
        )
        assert done.returncode == status, done.stderr
        self.said, self.calls = done.stderr, log.read_text()
        return done.stdout.splitlines()


@pytest.fixture
def machine(tmp_path):
    return Machine(tmp_path.resolve())


@pytest.fixture
def ready(machine):
    machine.has(*R, "r-cran-spatstat")
    machine.run()
    return machine


def test_a_fresh_debian_gets_everything_and_the_second_call_only_runs(machine):
    machine.has(*DEBIAN, "root", "sudo")
    machine.run()
    assert "installing with apt-get: r-base-core r-cran-spatstat" in machine.said
    assert "rpy2==3.5.17" in machine.calls and "import rpy2" in machine.calls
    assert "sudo" not in machine.calls
    machine.run()
    assert machine.said == ""
    assert machine.calls.count("\n") == 1


def test_sudo_is_used_for_what_is_missing_and_nothing_else(machine):
    machine.has(*DEBIAN, "sudo", "python3-dev")
    machine.run()
    assert "sudo apt-get: r-base-core r-cran-spatstat r-base-dev libtirpc-dev\n" in machine.said
    assert not re.search("sudo.*(pip|python)", machine.calls)
    assert "going on without" not in machine.said


@pytest.mark.parametrize(
    ("facts", "advice"),
    [
        (DEBIAN, "as root, apt-get install r-base-core r-cran-spatstat"),
        ((*DEBIAN, "sudo", "sudo-refuses"), "as root, apt-get install"),
        ((), "install R 4.2 or newer"),
        ((*DEBIAN, *R, "root", "own-r"), 'install.packages("spatstat"'),
    ],
)
def test_without_r_it_says_what_to_install_goes_on_and_notices_it_later(machine, facts, advice):
    machine.has(*facts)
    assert machine.run()[1] == "snakemake"
    assert advice in machine.said and "apt-get" not in machine.calls
    machine.run()
    assert advice in machine.said and "sudo" not in machine.calls
    assert machine.said.count("\n") == 1
    machine.has(*R, "r-cran-spatstat")
    machine.run()
    assert "rpy2==" in machine.calls and "going on without" not in machine.said


@pytest.mark.parametrize(
    ("facts", "tried"),
    [((), ["3.5.17"]), (["new-r"], ["3.6.9"]), (["broken-rpy2==3.5.17"], ["3.5.17", "3.6.9"])],
)
def test_an_existing_r_is_left_alone_and_chooses_rpy2(machine, facts, tried):
    machine.has(*DEBIAN, *R, "root", "own-r", "r-cran-spatstat", *facts)
    machine.run()
    assert re.findall(r"rpy2==(\S+)", machine.calls) == tried
    assert "apt-get" not in machine.calls and "going on without" not in machine.said


def test_a_conda_environment_with_the_project_replaces_the_venv(machine):
    machine.has(*DEBIAN, "root", "conda-has-miseal")
    conda = machine.folder / "conda"
    (conda / "bin").mkdir(parents=True)
    for name in ("python", "snakemake"):
        shutil.copy(machine.folder / "mocks" / "python3", conda / "bin" / name)
    assert machine.run(CONDA_PREFIX=str(conda))[0] == str(conda / "bin" / "python")
    assert not (machine.checkout / ".venv").exists()
    machine.run("leader", "browser", program="envs/setup.sh", status=1, CONDA_PREFIX=str(conda))
    assert "pip install -e '.[leader,browser]'" in machine.said
    machine.loses("conda-has-miseal")
    assert ".venv" in machine.run(CONDA_PREFIX=str(conda))[0]
    assert "micromamba on the PATH" in machine.said and "apt-get" not in machine.calls


@pytest.mark.parametrize("program", ["conda", "mamba", "micromamba"])
@pytest.mark.parametrize("facts", [(), (*DEBIAN, "sudo", "sudo-refuses"), (*R, "root", "own-r")])
def test_without_root_conda_builds_the_environment_once(machine, program, facts):
    machine.has(program, *facts)
    python = machine.run()[0]
    assert re.search(f"^{program} env create .*/envs/conda.yaml$", machine.calls, re.MULTILINE)
    assert "--editable" in machine.calls and "going on without" not in machine.said
    # R cannot run from a path with a space, as the checkout's has.
    assert re.fullmatch(r"[\w/.-]+-conda/bin/python", str(Path(python).resolve()))
    assert not (machine.checkout / ".venv").exists()
    assert machine.run()[0] == python and machine.calls.count("\n") == 1
    with (machine.checkout / "envs" / "conda.yaml").open("a") as file:
        file.write("      - another==1\n")
    machine.run()
    assert "env create" in machine.calls


@pytest.mark.parametrize(
    ("facts", "arguments"),
    [((*DEBIAN, "root"), ""), ((*R, "r-cran-spatstat"), ""), ((), "--sdm apptainer conda")],
)
def test_conda_is_left_alone_where_r_comes_otherwise(machine, facts, arguments):
    machine.has("conda", *facts)
    assert ".venv" in machine.run(*arguments.split())[0]
    assert "env create" not in machine.calls and "going on without" not in machine.said


def test_a_failed_conda_leaves_a_run_without_r_and_is_tried_again(machine):
    machine.has("micromamba", "conda-fails")
    assert ".venv" in machine.run()[0] and "micromamba failed" in machine.said
    machine.loses("conda-fails")
    assert "-conda/" in machine.run()[0]


def test_a_failed_set_up_is_finished_by_the_next_call(machine):
    machine.has(*DEBIAN, "root", "pip-fails", "apt-fails")
    assert machine.run(status=1) == []
    assert "call ./run again" in machine.said
    half = machine.checkout / ".venv/lib/python3.11/site-packages/numpy-2.dist-info"
    half.mkdir(parents=True)
    machine.loses("pip-fails")
    machine.run()
    assert "going on without R" in machine.said and not half.exists()
    machine.loses("apt-fails")
    machine.run()
    assert "rpy2==" in machine.calls and "--requirement" not in machine.calls


def test_changed_requirements_are_installed_into_the_same_venv(ready):
    with (ready.checkout / "envs" / "requirements.txt").open("a") as file:
        file.write("another==1\n")
    ready.run()
    assert "--requirement" in ready.calls and "-m venv" not in ready.calls


def test_a_moved_checkout_gets_a_new_venv(ready):
    ready.checkout = ready.checkout.rename(ready.folder / "moved")
    ready.run()
    assert "-m venv" in ready.calls


def test_without_python_it_says_which_is_needed(machine):
    (machine.folder / "bin" / "python3").unlink()
    machine.run(status=1)
    assert "Python 3.11 or newer" in machine.said


@pytest.mark.parametrize(
    ("arguments", "all_cores"),
    [
        ([], True),
        (["separate", "--config", "prints=a b/*$(x)'", "outdir=", "--", ""], True),
        (["--config", "prints=X"], True),
        (["-c1"], False),
        (["-n", "--cores=1"], False),
        (["--profile", "workflow/profiles/slurm"], False),
    ],
)
def test_arguments_reach_snakemake_untouched(ready, arguments, all_cores):
    python, *passed = ready.run(*arguments)
    ours = ["snakemake", "--snakefile", str(ready.checkout / "Snakefile"), "--scheduler", "greedy"]
    local = ["--cores", "all", "--scheduler-subsample", "24"]
    assert passed == [*ours, *local * all_cores, "--rerun-incomplete", *arguments]
    # Snakemake does not quote the path of Python.
    assert re.fullmatch(r"[\w/.-]+", python)
    assert Path(python).samefile(ready.checkout / ".venv" / "bin" / "python")


@pytest.mark.parametrize("arguments", ["--config seed=1 paper", "-C 1=2", "--configfile=none.yaml"])
def test_settings_that_snakemake_would_crash_on_get_one_line(ready, arguments):
    assert ready.run(*arguments.split(), status=1) == []
    assert re.fullmatch(r"Error: .*(paper|1=2|none\.yaml).* if it is a target\.\n", ready.said)


def test_arguments_reach_pytest(ready):
    passed = ready.run("test", "-k", "a or b")
    assert (passed[1], passed[-2:]) == ("pytest", ["-k", "a or b"])


def test_only_the_tests_get_a_browser_and_only_once(ready):
    ready.has(*DEBIAN, "root")
    ready.run("views")
    assert "chromium" not in ready.calls and "requirements-" not in ready.calls
    ready.run("test")
    assert "installing with apt-get: chromium" in ready.said
    assert "installing with apt-get: firefox-esr" in ready.said
    assert "requirements-browser.txt" in ready.calls and "leader" not in ready.calls
    ready.run("test")
    assert ready.said == "" and ready.calls.count("\n") == 1


def test_without_a_browser_the_tests_run_and_one_is_noticed_later(ready):
    ready.has(*DEBIAN, "sudo", "sudo-refuses")
    assert ready.run("test")[1] == "pytest"
    assert "apt-get install chromium" in ready.said and "requirements-" not in ready.calls
    ready.run("test")
    assert "going on without a browser" in ready.said and "sudo" not in ready.calls
    ready.run("test", MISEAL_BROWSER=str(ready.folder / "mocks" / "chromium"))
    assert "requirements-browser.txt" in ready.calls and "without" not in ready.said


def test_without_playwright_the_tests_run(ready):
    ready.has("chromium", "extra-fails")
    assert ready.run("test")[1] == "pytest"
    assert "going on without Playwright" in ready.said


@pytest.mark.parametrize(
    ("arguments", "wanted"),
    [
        (["views", "--config", "prints=a b", "extractor=leader"], True),
        (["-C", "extractor='leader'", "-n"], True),
        (["--config=extractor=leader"], True),
        (["--configfile", "my settings.yaml"], True),
        (["--configfile=leader.json"], True),
        (["--configfiles", "leader.json", "phase.yaml"], False),
        (["--config", "extractor=phase", "--configfile", "leader.json"], False),
        (["--configfile", "phase.yaml", "--config", "prints=leader"], False),
        (["variants", "--configfile", "variants.yaml"], True),
        (["variants", "--config", "variants={a: {extractor: leader}}"], True),
        (["variants", "--configfile", "phase.yaml"], False),
    ],
)
def test_leader_is_installed_when_it_is_chosen(ready, arguments, wanted):
    (ready.folder / "my settings.yaml").write_bytes(b"seed: 1\r\nextractor:  'leader' # why\r\n")
    (ready.folder / "leader.json").write_text('{"seed": 1, "extractor": "leader"}')
    both = "variants:\n  a: {extractor: leader}\n  b: {extractor: phase}\n"
    (ready.folder / "variants.yaml").write_text(both)
    (ready.folder / "phase.yaml").write_text("extractor: phase\n# extractor: leader\n")
    ready.run(*arguments)
    assert ("requirements-leader.txt" in ready.calls) == wanted


def test_a_failed_leader_stops_the_run_and_is_tried_again_until_it_is_there(ready):
    (ready.checkout / "config.yaml").write_text("extractor: leader\n")
    ready.has("extra-fails")
    assert ready.run(status=1) == [] and "leader could not be installed" in ready.said
    ready.loses("extra-fails")
    ready.run()
    assert "requirements-leader.txt" in ready.calls
    ready.run()
    assert "pip" not in ready.calls


def test_extras_can_be_asked_for_by_name(ready):
    ready.run("leader", program="envs/setup.sh")
    assert "requirements-leader.txt" in ready.calls
    ready.run("leeder", program="envs/setup.sh", status=1)
    assert "Choose from: leader browser" in ready.said


def pins_in(name):
    lines = (ROOT / "envs" / name).read_text().splitlines()
    return dict(re.fullmatch(r"([\w-]+)==([\w.]+)", line).groups() for line in lines[1:])


@pytest.mark.parametrize("extra", ["workflow", "dev", "leader", "browser", "nbis"])
def test_the_pins_are_plain_and_satisfy_pyproject(extra):
    pins = pins_in("requirements.txt")
    if extra not in ("workflow", "dev"):
        pins |= pins_in(f"requirements-{extra}.txt")
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    for needed in map(
        Requirement, project["dependencies"] + project["optional-dependencies"][extra]
    ):
        if not needed.marker or needed.marker.evaluate(
            {"sys_platform": "linux", "platform_machine": "x86_64"}
        ):
            pinned = pins.get(canonicalize_name(needed.name))
            assert pinned and pinned in needed.specifier, f"{needed}: run envs/pin.py"


def test_a_wheel_holds_every_file_of_the_package(tmp_path):
    litter = shutil.ignore_patterns("__pycache__", "*.egg-info", ".*")
    source = shutil.copytree(ROOT / "src", tmp_path / "src", ignore=litter)
    for name in ("pyproject.toml", "README.md"):
        shutil.copy(ROOT / name, tmp_path)
    files = {str(file.relative_to(source)) for file in source.rglob("*") if file.is_file()}
    build = "from setuptools.build_meta import build_wheel; build_wheel('dist')"
    subprocess.run([sys.executable, "-c", build], cwd=tmp_path, check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("dist/*.whl"))) as wheel:
        assert "miseal/viewer/assets/print.js" in files and not files - set(wheel.namelist())


def test_the_conda_file_stands_alone_with_the_same_pins():
    """Snakemake copies it, and the script of its name, to another folder."""
    import yaml

    *_, pip = yaml.safe_load((ROOT / "envs" / "conda.yaml").read_text())["dependencies"]
    assert pip["pip"] == (ROOT / "envs" / "requirements.txt").read_text().splitlines()[1:]


@pytest.mark.parametrize("copied", [False, True])
def test_the_conda_script_installs_this_checkout(machine, copied):
    script = machine.checkout / "envs" / "conda.post-deploy.sh"
    (machine.folder / "conda" / "bin").mkdir(parents=True)
    shutil.copy(machine.folder / "mocks" / "python3", machine.folder / "conda" / "bin" / "python")
    folders = {"PATH": "bin", "STATE": "state", "CONDA_PREFIX": "conda"}
    variables = {name: str(machine.folder / folder) for name, folder in folders.items()}
    if copied:
        script = shutil.copy(script, machine.folder)
        variables["MISEAL_CHECKOUT"] = str(machine.checkout)
    subprocess.run([shutil.which("bash"), script], env=variables, check=True)
    assert Path(
        (machine.folder / "state" / "log").read_text().split("--editable ")[1].strip()
    ).samefile(machine.checkout)
