"""The workflow's keys. Its own are kept apart, so that a change to them reruns no analysis."""

from miseal.base import settings as shared
from miseal.base.settings import Setting
from miseal.matching.mcc import parameters as mcc

# fmt: off
PRINTS = {
    "prints": Setting(str, "built-in", "A named cohort, folder, sample sheet or zip archive."),
    "outdir": Setting(str, None, "The folder for the results."),
    "select": Setting(
        str, None,
        "Which prints to use: paper for the paper's, or a sheet with the column name."),
    "minutiae": Setting(str, None, "A folder of marked minutiae, each named after its print."),
    "masks": Setting(str, None, "A folder of masks, each named after its print."),
    "mirror": Setting(str, None, "An address or folder that holds a named cohort's files."),
    "force": Setting("no|yes", "no", "Whether results may replace files that are not ours."),
    "synthetic_prints": Setting(int, 20, "The size of the built-in cohort.", least=1),
    "synthetic_twins": Setting(int, 2, "The twin pairs beside the built-in cohort.", least=0),
}
FIGURES = {
    "shown_print": Setting(str, None, "The print of Figures 1, 6 and 7."),
    "patch_area": Setting(
        float, 1451.0, "The area of the regression's patches, in pixels at 500 dpi.",
        least=100, most=40_000),
    "twins": Setting(list, [], "Pairs of print names, as in [[a, b]]."),
    "model_draws": Setting(int, 100, "Patterns for a model's pair correlation.", least=1),
    "twin_draws": Setting(int, 1000, "Draws of the twin test.", least=2),
    "mcc_parameters": Setting(
        "|".join(mcc.PARAMETER_SETS), mcc.DEFAULT_PARAMETERS, "The matcher's parameters."),
    "mcc_method": Setting("|".join(mcc.METHODS), mcc.DEFAULT_METHOD, "The matcher's score."),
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
        int, 20, "study_recovery's prints for each known share, density and flow.", least=1),
    "study_pairs": Setting(int, 12, "study_twins' pairs of each kind.", least=2),
    "study_draws": Setting(int, 200, "study_twins' draws of the twin test for a pair.", least=19),
    "calibration_patterns": Setting(
        int, 400, "study_calibration's simulated patterns under each label prior.", least=19),
    "recovery_patterns": Setting(
        int, 20, "study_distance's simulated patterns for each interaction distance.", least=2),
    "envelope_draws": Setting(int, 499, "study_fit's simulations in an envelope test.", least=19),
    "level_patterns": Setting(
        int, 200, "study_fit's simulated patterns on which that test is itself checked.", least=10),
    "weight_probes": Setting(
        int, 2, "study_weight's fragments of each size that are cut from a finger.", least=1),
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
