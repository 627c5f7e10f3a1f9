"""The workflow's keys. Its own are kept apart, so that a change to them reruns no analysis."""

from miseal.base import settings as shared
from miseal.base.settings import Setting
from miseal.matching.mcc import parameters as mcc

# fmt: off
PRINTS = {
    "prints": Setting(str, "built-in", "A named cohort, folder, sample sheet or zip archive."),
    "outdir": Setting(str, None, "The folder for the results; results/<cohort> if empty."),
    "select": Setting(str, None, "paper, or a sheet whose column name lists the prints to use."),
    "minutiae": Setting(str, None, "A folder of marked minutiae, each named after its print."),
    "masks": Setting(str, None, "A folder of masks, each named after its print."),
    "mirror": Setting(str, None, "An address or folder that holds a named cohort's files."),
    "force": Setting("no|yes", None, "Whether results may replace files that are not ours."),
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
    "mcc_parameters": Setting("|".join(mcc.PARAMETER_SETS), None, "The matcher's parameters."),
    "mcc_method": Setting("|".join(mcc.METHODS), None, "The matcher's score."),
}
STUDIES = {
    "control_prints": Setting(int, 8, "Prints of each control in the smoothing study.", least=2),
    "null_prints": Setting(int, 40, "All-random prints beside the cohort.", least=2),
    "recovery_prints": Setting(int, 20, "Prints of each known share, density and flow.", least=1),
    "study_pairs": Setting(int, 12, "Pairs of each kind in the twin study.", least=2),
    "study_draws": Setting(int, 200, "Deletion draws for each of those pairs.", least=19),
    "calibration_patterns": Setting(int, 400, "Patterns under each label prior.", least=19),
    "recovery_patterns": Setting(int, 20, "Patterns for each interaction distance.", least=2),
    "envelope_draws": Setting(int, 499, "Simulations behind an envelope test.", least=19),
    "level_patterns": Setting(int, 200, "Scales the check of that test's level.", least=10),
    "weight_probes": Setting(int, 2, "Probes of each size cut from a finger.", least=1),
    "weight_fingers": Setting(int, 200, "The most fingers in the study of weights.", least=2),
}
# fmt: on
_OWN = PRINTS | shared.RUNS | FIGURES | STUDIES
# The workflow's templates all come with their images.
KEYS = {name: one for name, one in (shared.SETTINGS | _OWN).items() if name != "image_height"}
DEFAULTS = {name: KEYS[name].default if name in _OWN else None for name in KEYS}
"""None leaves a setting to the library."""
DEFAULTS["sampler"] = "auxiliary"
