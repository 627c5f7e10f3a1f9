import json
from pathlib import Path

import pandas as pd

from miseal.base.atomic import atomic_path
from miseal.base.versions import versions
from miseal.figures.front_page import front_page
from miseal.io.tables import read_own_table
from miseal.store.documents import read_document
from miseal.workflow.job import logged

with logged(snakemake):
    inputs, params = snakemake.input, snakemake.params
    software = versions(("snakemake", "statsmodels", "scikit-image", "matplotlib", "pandas"))
    warnings = []
    for summary in map(read_document, map(Path, inputs.summaries)):
        software |= summary["versions"]
        run = "simulated" if "truth" in summary else "observed"
        warnings += [(summary["name"], run, warning) for warning in summary["warnings"]]
    page = front_page(
        read_own_table(inputs.prints),
        next(map(read_own_table, inputs.comparison), None),
        {params.titles[Path(file).stem]: read_own_table(file) for file in inputs.studies},
        pd.DataFrame(warnings, columns=["print", "minutiae", "warning"]),
        params.config,
        software,
    )
    texts = {
        snakemake.output.page: page,
        snakemake.output.config: json.dumps(params.config, indent=1),
    }
    for file, text in texts.items():
        with atomic_path(file) as temporary:
            temporary.write_text(text, encoding="utf-8")
