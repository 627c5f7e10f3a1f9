"""Module paths of earlier releases, which still import."""

import sys
from collections.abc import Callable
from importlib import import_module
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from types import CodeType, ModuleType
from typing import Any

_REHOUSED = {
    ("studies.pairs", "studies.weight"): "weighting weighting_summary",
    ("studies.pairs", "matching"): "alignment correspondence",
    ("cli", "cli.commands"): "fields match minutiae priors separate view",
    ("", "base"): "defaults errors jit records seeds versions",
    ("figures", "figures.paper"): "annular_sectors joint_posterior minutia_reasons "
    "pair_correlation posterior_means reference_lines "
    "regression score_differences simulation "
    "twin_intensities twin_prints",
    ("figures", "figures.report"): "claims front_page markup",
    ("io", "store"): "analysed curves fields posterior results",
    ("io", "base"): "atomic",
    ("io.cohorts", "cohorts"): "archive folder member sheet",
    ("io", "workflow"): "config job links recovery source_digest",
    ("io", "cohorts"): "fetch",
    ("pipeline", "pipeline.signed"): "chance",
    ("pipeline", "reading"): "choosing intake",
    ("pipeline.reading", "reading"): "choosing intake",
    ("matching", "matching.mcc"): "cylinders hull parameters relaxation scores similarity",
    ("matching", "matching.ratio"): "anchors calibration growth",
    ("pipeline", "pipeline.paper"): "print_model sampling",
    ("prints", "prints.extraction"): "bandpass cuts enhancement foreign_ink leader minutiae "
    "orientation phase quality segmentation tone",
    ("prints", "reading.page"): "fingers machine_patterns page_map placing survey tiles",
    ("prints.page", "reading.page"): "best_reduction division fingers machine_patterns "
    "page_map placing survey tiles",
    ("prints.page", "prints.extraction"): "backdrop cutouts cuts",
    ("prints", "prints.fields"): "divergence flow intensity singularities",
    ("process", "process.strauss"): "auxiliary auxiliary_chain birth_death collapsed "
    "collapsed_chain control evidence model pattern "
    "quadrature surface table",
    ("workflow.cohorts", "cohorts"): "archive fetch folder loading member several sheet",
}
"""The modules that went from one folder to another under their own name."""
MOVES = {
    f"{old}.{name}".lstrip("."): f"{new}.{name}"
    for (old, new), names in _REHOUSED.items()
    for name in names.split()
} | {
    "basis": "base.provenance",
    "cli.workers": "cli.processes",
    "figures.marks": "figures.paper.reference_lines",
    "figures.study_calibration": "figures.studies.calibration",
    "figures.study_distance": "figures.studies.distance",
    "figures.study_fit": "figures.studies.fit",
    "figures.study_matching": "figures.studies.matching",
    "figures.study_repeatability": "figures.studies.repeatability",
    "figures.study_signed": "figures.studies.signed",
    "figures.study_smoothing": "figures.studies.smoothing",
    "figures.study_twins": "figures.studies.twins",
    "fingerprint": "pipeline.paper.print_model",
    "intake": "pipeline.analysis",
    "io.cohort": "cohorts.loading",
    "io.cohorts": "cohorts",
    "io.evidence": "reading.released",
    "io.masks": "reading.region",
    "io.patterns": "io.point_patterns",
    "io.pictures.oblong": "reading.image_file",
    "io.resolution": "io.dpi_tags reading.resolution reading.released",
    "io.stored": "store.documents",
    "matching.charts": "matching.ratio.batches",
    "matching.probe": "matching.ratio.model matching.ratio.orientations",
    "outcome": "base.records process.posterior",
    "pipeline.common_scale": "reading.resolution",
    "pipeline.match_warnings": "pipeline.mcc_scores",
    "pipeline.reading": "pipeline.analysis reading.intake",
    "pipeline.reading.analysing": "pipeline.analysis",
    "pipeline.reading.common_scale": "reading.resolution",
    "pipeline.reading.saved_marks": "reading.marks.history",
    "pipeline.reading.searched": "reading.marks.search_area",
    "pipeline.reading.slips": "reading.marks.mistakes",
    "pipeline.reading.supplied": "reading.files",
    "pipeline.reading.templates": "pipeline.mcc_scores",
    "pipeline.templates": "pipeline.mcc_scores",
    "pipeline.weighing.sides": "pipeline.sides",
    "pipeline.signed_cohort": "pipeline.signed.cohort",
    "pipeline.signed_settings": "pipeline.signed.fitted",
    "prints.analysis": "reading.page.clearest prints.stages",
    "pipeline.weighing.charting": "pipeline.weighing.encoding",
    "prints.convention_clues": "reading.released",
    "prints.marks": "prints.extraction.foreign_ink",
    "prints.page": "reading.page prints.extraction",
    "prints.page.crowns": "reading.page.arches",
    "prints.page.seams": "reading.page.necks reading.page.creases",
    "prints.patches": "prints.fields.patch_counts",
    "prints.plausibility": "reading.marks",
    "prints.plausibility.agreement": "reading.marks.scorer",
    "prints.plausibility.arrangement": "reading.marks.arrangement",
    "prints.ridge_support": "reading.released",
    "prints.ridged_area": "reading.page.best_reduction",
    "prints.ridges": "prints.extraction.refinement",
    "prints.skin_patches": "reading.page.division",
    "prints.synthetic.patterns": "prints.synthetic.flows",
    "process.signed_chain": "process.signed.chain",
    "process.signed_cohort": "process.signed.cohort",
    "process.signed_model": "process.signed.model",
    "separation": "pipeline.paper.sampling",
    "short_lived": "base.start_up",
    "studies.model.correlation": "studies.model.pair_correlation process.strauss.simulation",
    "studies.pairs.partials": "studies.weight.probes",
    "studies.weight.calibration_fit": "matching.ratio.calibration_fit",
    "studies.weight.comparisons": "studies.weight.trial",
    "studies.weight.measures": "studies.evaluation.measures",
    "workflow.cohorts": "cohorts",
    "workflow.groups": "workflow.snakemake_internals",
    "workflow.worker": "workflow.script_runner",
    "workflow.workers": "workflow.worker_pool",
}
"""Each old path below `miseal`, and the module that it is now, or the several that share it."""


class MovedModules:
    """A finder and loader for `sys.meta_path`."""

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        package, _, old = name.partition(".")
        if package != "miseal" or old not in MOVES:
            return None
        is_package = any(other.startswith(f"{old}.") for other in MOVES)
        return ModuleSpec(name, self, is_package=is_package)  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def get_code(self, name: str) -> CodeType:
        """For `python -m`."""
        new = "miseal." + MOVES[name.removeprefix("miseal.")]
        source = f"import runpy; runpy.run_module({new!r}, run_name='__main__', alter_sys=True)"
        return compile(source, name, "exec")

    def exec_module(self, module: ModuleType) -> None:
        old = module.__name__.removeprefix("miseal.")
        homes = [import_module(f"miseal.{new}") for new in MOVES[old].split()]
        if len(homes) == 1:
            sys.modules[module.__name__] = homes[0]
            return
        for home in reversed(homes):
            vars(module).update({k: v for k, v in vars(home).items() if not k.startswith("__")})


def formerly(package: str, heir: str) -> Callable[[str], Any]:
    """`__getattr__` for a package that took the name of a module, which is now `heir` within it."""

    def released(name: str) -> Any:
        if name.startswith("__") or find_spec(f"{package}.{name}"):
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        return getattr(import_module(f"{package}.{heir}"), name)

    return released


def moved_names(module: str, home: str, names: str) -> None:
    """Let `module` still offer released names that now live in `home`, perhaps a layer above."""

    def released(name: str) -> Any:
        if name not in names.split():
            raise AttributeError(f"module {module!r} has no attribute {name!r}")
        return getattr(import_module(f"miseal.{home}"), name)

    vars(sys.modules[module])["__getattr__"] = released
