from miseal.base.seeds import derive_seed
from miseal.pipeline.signed.labelling import sign_print
from miseal.store.analysed import read_print
from miseal.store.results import write_separation
from miseal.workflow.job import logged, print_folder

with logged(snakemake):
    seed = derive_seed(snakemake.params.seed, "signed", snakemake.wildcards.key)
    found = sign_print(read_print(print_folder(snakemake.input)), seed)
    write_separation(print_folder(snakemake.output), found)
