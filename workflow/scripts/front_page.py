import json
import re
from pathlib import Path

import pandas as pd

from miseal.base.atomic import atomic_path
from miseal.base.versions import versions
from miseal.figures.report.exhibits import Run
from miseal.figures.report.front_page import front_page, main_findings, share_sentence
from miseal.io.tables import read_own_table
from miseal.store.documents import read_document
from miseal.studies.signed.findings import TITLES, findings
from miseal.workflow.job import logged

LEADING = ("study_close_non_matches", "study_weight", "study_cohort")


def plain(caption):
    """Without its bold title, and without markup."""
    return re.sub(r"\A\*\*.*?\*\*|\*\*|``", "", caption, flags=re.DOTALL).strip()


with logged(snakemake):
    inputs, params = snakemake.input, snakemake.params
    software = versions(("snakemake", "statsmodels", "scikit-image", "matplotlib", "pandas"))
    rows = []
    for summary in map(read_document, map(Path, inputs.summaries)):
        software |= summary["versions"]
        run = "simulated" if "truth" in summary else "observed"
        rows += [(summary["name"], run, warning) for warning in summary["warnings"]]
    warnings = pd.DataFrame(rows, columns=["print", "minutiae", "warning"])
    prints, titles = read_own_table(inputs.prints), params.titles
    tables = {Path(file).stem: read_own_table(file) for file in inputs.paper}
    comparison, run = tables.get("comparison_annotated"), None
    if tables:
        key = Path(inputs.shown[0]).parent.name
        run = Run(tables, key, prints.set_index("key")["name"][key])
    studies = {Path(file).stem: read_own_table(file) for file in inputs.studies}
    signed = {name: studies[name] for name in TITLES if name in studies}
    found = dict(zip(map(titles.get, signed), findings(signed), strict=True))
    share = read_own_table(inputs.share)
    if not found:
        studies["study_cohort"] = share
        found[titles["study_cohort"]] = TITLES["study_cohort"], share_sentence(share)
    # A table with a column `finding` says in its first row what it found.
    own = {
        titles[n]: (titles[n], t["finding"].iloc[0]) for n, t in studies.items() if "finding" in t
    }
    found = own | found
    leading = [titles[name] for name in LEADING if titles.get(name) in found]
    page = front_page(
        prints,
        comparison,
        {titles[name]: table for name, table in studies.items()},
        warnings,
        params.config,
        software,
        {titles.get(file.stem, file.stem): file for file in map(Path, inputs.figures)},
        found,
        {titles.get(f.stem, f.stem): plain(f.read_text()) for f in map(Path, inputs.captions)},
        leading,
        run,
    )
    texts = {
        snakemake.output.page: page,
        snakemake.output.config: json.dumps(params.config, indent=1),
        snakemake.output.findings: "\n".join(
            [*main_findings(prints, comparison, warnings, share), ""]
        ),
    }
    for file, text in texts.items():
        with atomic_path(file) as temporary:
            temporary.write_text(text, encoding="utf-8")
