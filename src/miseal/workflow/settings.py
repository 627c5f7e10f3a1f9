"""The workflow's keys. Its own are kept apart, so that a change to them reruns no analysis."""

from miseal.base import settings as shared
from miseal.base.settings import Setting
from miseal.matching.mcc import parameters as mcc

# fmt: off
PRINTS = {
    "prints": Setting(str, "built-in",
        "The prints to run on (the cohort): built-in, the name of a public set such as nist-minex, "
        "a folder, a zip archive, or a sample sheet, which is a table with a row for each print."),
    "outdir": Setting(str, None, "The folder for the results."),
    "select": Setting(
        str, None,
        "Which of the prints to use: the word paper for those that the paper used, or a table that "
        "lists them in a column called name."),
    "minutiae": Setting(str, None, "A folder of marked minutiae, each named after its print."),
    "masks": Setting(str, None, "A folder of masks, each named after its print."),
    "mirror": Setting(str, None,
        "Another web address or folder from which to fetch the files of a public set of prints, "
        "such as nist-minex."),
    "force": Setting("no|yes", "no",
        "Whether results may replace files that miseal did not write, or that you changed."),
    "synthetic_prints": Setting(int, 20, "The size of the built-in cohort.", least=1),
    "synthetic_twins": Setting(int, 2,
        "How many pairs of synthetic twins are made, besides the built-in prints.", least=0),
}
FIGURES = {
    "shown_print": Setting(str, None, "The print of Figures 1, 6 and 7."),
    "patch_area": Setting(
        float, 1451.0, "The area of the regression's patches, in pixels at 500 dpi.",
        least=100, most=40_000),
    "twins": Setting(list, [], "The prints to treat as twins: pairs of names, as in [[a, b]]."),
    "model_draws": Setting(int, 100,
        "How many sets of minutiae are simulated from a model to estimate its pair "
        "correlation.", least=1),
    "twin_draws": Setting(int, 1000,
        "How many times the twin test draws labels, deletes minutiae and scores the "
        "twins.", least=2),
    "mcc_parameters": Setting(
        "|".join(mcc.PARAMETER_SETS), mcc.DEFAULT_PARAMETERS,
        "The parameters of the matcher MCC: those of the article on MCC (paper), or of its "
        "authors' program (sdk)."),
    "mcc_method": Setting("|".join(mcc.METHODS), mcc.DEFAULT_METHOD,
        "How MCC pairs minutiae for its score: by sorting (lss) or by optimal assignment (lsa). "
        "With -r, pairs that agree with each other count more."),
}
VARIANTS = {
    "variants": Setting(
        dict, {}, "Named sets of settings that the target variants compares, as in "
        "{wide: {smoothing: 25}}. workflow/variants.yaml has examples."),
}
STUDIES = {
    "control_prints": Setting(
        int, 8, "How many control prints have only necessary minutiae.", least=2),
    "null_prints": Setting(int, 40, "How many control prints have only random minutiae.", least=2),
    "recovery_prints": Setting(
        int, 20,
        "How many synthetic prints study_recovery makes for each combination of ridge flow, "
        "density of minutiae and known share of random minutiae.", least=1),
    "study_pairs": Setting(int, 12,
        "How many pairs of each kind (twins, unrelated fingers and so on) study_twins "
        "tests.", least=2),
    "study_draws": Setting(int, 200,
        "How many times study_twins repeats the twin test for each pair.", least=19),
    "calibration_patterns": Setting(
        int, 400, "study_calibration's simulated patterns under each label prior.", least=19),
    "recovery_patterns": Setting(
        int, 20, "study_distance's simulated patterns for each interaction distance.", least=2),
    "envelope_draws": Setting(int, 499,
        "How many patterns study_fit simulates for each envelope test, which asks whether a print "
        "stands out among patterns from its fitted model.", least=19),
    "level_patterns": Setting(
        int, 200,
        "On how many simulated patterns study_fit checks the envelope test itself.", least=10),
    "weight_probes": Setting(
        int, 2, "How many fragments of each size study_weight cuts from each finger.", least=1),
    "weight_fingers": Setting(int, 200, "The most fingers that study_weight takes.", least=2),
}
# fmt: on
_OWN = PRINTS | shared.RUNS | FIGURES | VARIANTS | STUDIES
# The workflow's templates all come with their images.
KEYS = {name: one for name, one in (shared.SETTINGS | _OWN).items() if name != "image_height"}
LEFT_TO_THE_FILE = ("extractor", "view")
"""To set one of these, even to its usual value, overrules what a print's own files say."""
DEFAULTS = {name: None if name in LEFT_TO_THE_FILE else one.default for name, one in KEYS.items()}
"""The values in force. None stands for a rule, such as "the print's own ridge spacing"."""
DEFAULTS["sampler"] = "auxiliary"
