"""Module paths of earlier releases, which still import."""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

MOVES = {
    "basis": "base.provenance",
    "defaults": "base.defaults",
    "errors": "base.errors",
    "figures.marks": "figures.reference_lines",
    "fingerprint": "pipeline.print_model",
    "intake": "pipeline.reading",
    "io.analysed": "store.analysed",
    "io.atomic": "base.atomic",
    "io.cohort": "workflow.cohorts.loading",
    "io.cohorts": "workflow.cohorts",
    "io.cohorts.archive": "workflow.cohorts.archive",
    "io.cohorts.folder": "workflow.cohorts.folder",
    "io.cohorts.member": "workflow.cohorts.member",
    "io.cohorts.sheet": "workflow.cohorts.sheet",
    "io.config": "workflow.config",
    "io.curves": "store.curves",
    "io.evidence": "prints.ridge_support",
    "io.fetch": "workflow.cohorts.fetch",
    "io.fields": "store.fields",
    "io.job": "workflow.job",
    "io.links": "workflow.links",
    "io.patterns": "io.point_patterns",
    "io.posterior": "store.posterior",
    "io.recovery": "workflow.recovery",
    "io.results": "store.results",
    "io.source_digest": "workflow.source_digest",
    "io.stored": "store.documents",
    "jit": "base.jit",
    "outcome": "base.records process.posterior",
    "prints.marks": "prints.foreign_ink",
    "prints.synthetic.patterns": "prints.synthetic.flows",
    "records": "base.records",
    "seeds": "base.seeds",
    "separation": "pipeline.sampling",
    "short_lived": "base.start_up",
    "studies.model.correlation": "studies.model.pair_correlation process.strauss",
    "versions": "base.versions",
}
"""Each old path below `miseal`, and the module that it is now, or the several that share it."""


class MovedModules:
    """A finder and loader for `sys.meta_path`."""

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        package, _, old = name.partition(".")
        is_moved = package == "miseal" and old in MOVES
        return ModuleSpec(name, self) if is_moved else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        old = module.__name__.removeprefix("miseal.")
        homes = [import_module(f"miseal.{new}") for new in MOVES[old].split()]
        if len(homes) == 1:
            sys.modules[module.__name__] = homes[0]
            return
        for home in reversed(homes):
            vars(module).update({k: v for k, v in vars(home).items() if not k.startswith("__")})
