from miseal.io.tables import read_own_table, write_table
from miseal.matching.alignment import descriptor
from miseal.store.analysed import read_print
from miseal.studies.pairs.pairings import look_alike_ranking
from miseal.studies.roster import fingers_by_key
from miseal.workflow.job import basis_of, logged, print_folders

with logged(snakemake):
    prints, folders = (
        read_own_table(snakemake.input.prints),
        print_folders(snakemake.input.analysed),
    )
    fields = {key: descriptor(read_print(folder).fields) for key, folder in folders.items()}
    ranking = look_alike_ranking(fields, fingers_by_key(prints))
    write_table(snakemake.output[0], ranking.assign(basis=basis_of(prints)))
