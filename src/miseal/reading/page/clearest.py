"""The short way from an array to an analysis: the clearest print, at the resolution given."""

from dataclasses import replace

import pandas as pd

from miseal.base.records import Mask, Scan
from miseal.prints.checks import checked_roi
from miseal.prints.settings import PrintSettings
from miseal.prints.stages import DEFAULT_SETTINGS, Analysis, analyse_frame
from miseal.reading.page.survey import Survey, survey


def analyse(
    scan: Scan,
    settings: PrintSettings = DEFAULT_SETTINGS,
    roi: Mask | None = None,
    minutiae: pd.DataFrame | None = None,
    surveyed: Survey | None = None,
    intensity: bool = True,
) -> Analysis:
    """Find the scan's clearest print, unless `surveyed` says which is meant, and analyse it."""
    roi = checked_roi(scan, roi)
    frame, spacing, warnings = surveyed or survey(scan, roi)
    analysis = analyse_frame(scan, frame, spacing, settings, roi, minutiae, intensity)
    return replace(analysis, warnings=warnings + analysis.warnings)
