# The target help. Its lines are the rules' own descriptions.

TARGETS = {
    "The paper": ["paper", "enhance", "fields", "minutiae", "separate", "variants", "latex"],
    "One figure": [name.split("_")[0] for name in PAPER_FIGURES],
    "What this project adds": ["views", "studies", "fit"],
    "One study": list(STUDIES),
    "Other": ["report", "manifest", "help"],
}


rule help:
    """List the targets, with a line each."""
    input:
        # Shown as the run is planned. No job follows, so nothing is written to the results.
        lambda wildcards: show_targets() or HOME.parent / "Snakefile",
