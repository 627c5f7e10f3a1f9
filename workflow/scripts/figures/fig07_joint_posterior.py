from miseal.figures.paper.joint_posterior import joint_posterior
from miseal.figures.paper.saving import write_paper_figure
from miseal.store.results import read_separation
from miseal.workflow.job import logged, print_folder

with logged(snakemake):
    inputs = snakemake.input
    simulated = read_separation(print_folder(inputs.simulated))
    figure = joint_posterior(simulated, simulated.summary["basis"])
    write_paper_figure(figure, snakemake.output)
