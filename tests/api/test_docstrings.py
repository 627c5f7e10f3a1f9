"""Every public name is documented in NumPy's style, with an example that runs."""

import doctest
import inspect
import re
import shutil

import pytest

import miseal
from miseal.io.images import write_image
from miseal.io.minutiae import write_minutiae
from miseal.pipeline.weighing.parameters import MODEL_NAME
from miseal.pipeline.weighing.scoring import CALIBRATION
from miseal.prints.synthetic.generator import synthetic_print
from miseal.store.documents import read_document, write_document
from tests.known_fingers import write_known_fingers

SECTION = re.compile(r"^(\w[\w ]*)\n-{3,}\n", re.MULTILINE)
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def public_things():
    for name in miseal.__all__:
        yield name, (thing := getattr(miseal, name))
        for attribute, member in vars(thing).items() if inspect.isclass(thing) else ():
            member = getattr(member, "__func__", member)
            if attribute[0] != "_" and (inspect.isfunction(member) or isinstance(member, property)):
                yield f"{name}.{attribute}", member


PUBLIC = dict(public_things())
CALLABLE = [name for name, thing in PUBLIC.items() if not isinstance(thing, property)]


def sections_of(thing):
    parts = SECTION.split(inspect.cleandoc(thing.__doc__ or ""))
    return dict(zip(parts[1::2], parts[2::2], strict=True))


def names_in(section):
    lines = (line for line in section.splitlines() if line[:1].strip())
    return {name.strip(" *") for line in lines for name in line.split(" : ")[0].split(",")}


@pytest.mark.parametrize("name", PUBLIC)
def test_it_has_the_sections_that_apply(name):
    thing = PUBLIC[name]
    assert thing.__doc__
    if isinstance(thing, property):
        return
    sections = sections_of(thing)
    assert ">>>" in sections.get("Examples", "")
    if inspect.isclass(thing) and "Parameters" not in sections:
        # Only miseal makes one of these.
        properties = {key for key, value in vars(thing).items() if isinstance(value, property)}
        assert properties <= names_in(sections["Attributes"])
    elif not (inspect.isclass(thing) and issubclass(thing, Exception)):
        signature = inspect.signature(thing)
        if arguments := signature.parameters.keys() - {"self", "cls"}:
            assert names_in(sections["Parameters"]) == arguments
            assert "Error" in sections["Raises"]
        assert "Returns" in sections or signature.return_annotation is None


@pytest.fixture(scope="module")
def example_files(tmp_path_factory):
    """The synthetic prints that the examples speak of."""
    folder = tmp_path_factory.mktemp("examples")
    for finger in range(4):
        for impression in range(2):
            one = synthetic_print(finger, 0, 0, impression)
            write_image(folder / f"prints/{finger + 1}_{impression + 1}.png", one.scan)
    (folder / "gallery").mkdir()
    for name, source in (("print", "1_1"), ("mate", "1_2"), ("other", "2_1")):
        shutil.copy(folder / f"prints/{source}.png", folder / f"{name}.png")
    for name in ("mate.png", "other.png"):
        shutil.copy(folder / name, folder / "gallery")
    write_minutiae(folder / "marks.csv", miseal.analyse(folder / "print.png").minutiae)
    write_known_fingers(folder / "templates", 20, n_minutiae=12)
    write_document(folder / "mine.json", read_document(CALIBRATION) | {"model": MODEL_NAME})
    return folder


@pytest.mark.slow
@pytest.mark.parametrize("name", CALLABLE)
def test_its_examples_run(name, example_files, tmp_path, monkeypatch):
    shutil.copytree(example_files, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    test = doctest.DocTestParser().get_doctest(
        PUBLIC[name].__doc__, {"miseal": miseal}, name, None, 0
    )
    outcome = doctest.DocTestRunner(optionflags=FLAGS).run(test)
    assert outcome.attempted and not outcome.failed
