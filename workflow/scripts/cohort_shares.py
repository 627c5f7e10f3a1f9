import pandas as pd

from miseal.io.tables import read_own_table, write_table
from miseal.store.documents import read_document
from miseal.store.results import SUMMARY
from miseal.studies.roster import fingers_by_key
from miseal.studies.signed.cohort import papers_share
from miseal.studies.signed.findings import PAPERS
from miseal.studies.signed.people import first_impressions, people_of
from miseal.studies.signed.signs import COHORT, RANDOM
from miseal.workflow.job import basis_of, logged, print_folders


def shares(group, prints, pooled):
    fingers, rows = fingers_by_key(read_own_table(prints)), []
    for prior in ("none", "paper"):
        folders = print_folders(snakemake.input[prior])
        summaries = {
            key: read_document(folders[key] / SUMMARY) for key in first_impressions(fingers)
        }
        share = papers_share(summaries, people_of(fingers))
        rows.append({"quantity": PAPERS.format(prior), **share._asdict(), "prints": len(summaries)})
    return pd.concat([pooled, pd.DataFrame(rows)]).assign(group=group, basis=basis_of(pooled))


with logged(snakemake):
    inputs = snakemake.input
    table = read_own_table(inputs.pooled)
    if "skipped" not in table:
        random = shares(RANDOM, inputs.null_prints, read_own_table(inputs.null_pooled))
        table = pd.concat([shares(COHORT, inputs.prints, table), random])
    write_table(snakemake.output[0], table)
