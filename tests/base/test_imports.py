from miseal.base.imports import reached_files

SCRIPT = """
import numpy
import toy.plain
from toy import (
    listed,
)

if TYPE_CHECKING:
    from toy.typed import Thing

    from toy import also_typed

def later():
    from toy.lazy import thing  # import toy.remark
    from toy.unused import thing
"""


def test_it_follows_the_imports_that_run(saved, tmp_path):
    modules = dict.fromkeys(["plain", "listed", "typed", "also_typed", "deep", "behind"], "")
    modules |= {"lazy": "from toy.deep import x\nimport toy.lazy", "unused": "import toy.behind"}
    for name, source in modules.items():
        saved(f"toy/{name}.py", source)
    reached = reached_files(saved("script.py", SCRIPT), tmp_path, unused=["toy.unused"])
    assert {file.stem for file in reached} == {"script", "plain", "listed", "lazy", "deep"}
