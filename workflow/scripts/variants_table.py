import json
from urllib.parse import unquote

from miseal.io.tables import read_own_table, write_table
from miseal.studies.paper.variants import variants_table
from miseal.workflow.job import logged

with logged(snakemake):
    variants = json.loads(unquote(snakemake.params.variants))
    comparisons = dict(zip(variants, map(read_own_table, snakemake.input), strict=True))
    write_table(snakemake.output[0], variants_table(variants, comparisons))
