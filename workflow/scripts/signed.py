from miseal.pipeline.signed.labelling import sign_print
from miseal.store.analysed import read_print
from miseal.store.results import write_separation
from miseal.workflow.job import logged, print_folder

with logged(snakemake):
    found = sign_print(read_print(print_folder(snakemake.input)), snakemake.params.seed)
    write_separation(print_folder(snakemake.output), found)
