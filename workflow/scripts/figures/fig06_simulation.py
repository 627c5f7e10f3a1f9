from miseal.base.provenance import describe
from miseal.figures.paper.saving import write_paper_figure
from miseal.figures.paper.simulation import simulation
from miseal.io.tables import read_own_table
from miseal.store.analysed import read_print
from miseal.store.results import read_separation
from miseal.workflow.job import logged, print_folder

with logged(snakemake):
    inputs = snakemake.input
    shown, table1 = read_print(print_folder(inputs.analysed)), read_own_table(inputs.table1)
    simulated = read_separation(print_folder(inputs.simulated))
    pair = table1.loc[table1["print"] == shown.name, ["first", "second"]].to_numpy().ravel()[:2]
    basis = f"(a) {describe([shown])} (b) to (e) {simulated.summary['basis']}"
    figure = simulation(shown, simulated, pair, basis)
    write_paper_figure(figure, snakemake.output)
