"""The tuned constants of extraction, in the order in which they act.

Lengths are pixels of the working image, in which ridges are about 9 apart, and a sigma is the
standard deviation of a Gaussian smoothing. docs/contributing.md lists what to refit after a
change.
"""

import numpy as np

# Grey levels (tone.py)

BINARY_SHARE = 0.999
"""An image is binarised if this share of its pixels has one of its two extreme levels."""
BACKGROUND_WIDTH = 12
"""The width of the band around the print whose level tells ridges from valleys."""
MIN_BACKGROUND = 500
"""With fewer pixels in that band, ridges are taken to be dark."""
PRINT_PERCENTILES = (15, 85)
"""The percentiles that bound the print's own levels."""
BACKGROUND_REACH = 1.5
"""Background lies within this many such ranges of their middle; beyond is padding."""
THIN_PERCENTILES = (4, 50, 96)
"""The percentiles that stand for line, ground and paper in a thinned print."""
PLAIN_PAPER = 0.08
"""A thinned print's median lies within this share of the contrast of its paper."""
MAX_THIN_COVER = 0.155
"""Thinned ridges cover less than this share of paper. A dry finger's cover more."""
MAX_THIN_COVER_BINARISED = 0.35
"""The same in a binarised image."""
THICKENING_SIGMA = 1.5
"""The smoothing that spreads thinned ridges into a wave."""
SHADING_SIGMA = 8.0
"""The smoothing that gives the shading of a photographed finger."""
MIN_STRETCH = 0.1
"""The least slope of the curve that equalises the grey levels."""
MAX_STRETCH = 8.0
"""Its greatest slope, beyond which the grain of paper and ink would become ridges."""
LEVEL_SIGMA = 2.5
"""The smoothing that gives the local mean, which is subtracted."""
CONTRAST_SIGMA = 4.0
"""The smoothing that gives the local variance, which is divided out."""
TEXTURE_PEAK = 1.4
"""The texture saturates at about the peak of a sine wave of variance 1."""
CONTRAST_FLOOR = 0.2
"""Contrast below this share of the print's usual is not raised to full strength."""

# The region (segmentation.py)

SHRINKAGE = 0.15
"""The soft threshold of the directional waves, as a share of a strong one."""
TEXTURE_LEVEL = 0.15
"""A pixel is textured if what survives exceeds this share of a strong wave."""
VOTE_SIGMA = 4.3
"""The reach of the majority vote among textured pixels."""
MIN_TEXTURE_PART = 0.15
"""A smudge can cut the texture in two: parts of this share of the largest are kept."""
PAPER_SIGMA = 6.0
"""The smoothing of the paper's tone and grain."""
PAPER_MARGIN = 16
"""The width of the image's margin, in which paper is sought."""
MAX_MARGIN_SHARE = 0.33
"""An image that is more margin than this is a fragment, whose margin is ridges and not paper."""
PAPER_GRAIN = (0.02, 0.6)
"""Paper's waves have these shares of a strong one. Weaker is padding, and stronger is ink."""
MIN_GRAIN = 0.13
"""Below this share, the paper's usual grain cannot pass for texture."""
MAX_PAPER_WAVE = 6.5
"""The strongest directional wave over the local standard deviation: ridges have more."""
MIN_PAPER = 0.2
"""The least share of the margin that paper must fill."""
GRAIN_EXCESS = 1.5
"""Blank paper has waves of up to this many times the margin's."""
TONE_TOLERANCE = 2.0
"""Its tone is within this many of the grain's standard deviations of the margin's."""
OPENING_RADIUS = 20
"""Strips narrower than twice this, such as ruled lines and the sensor's edge, are no print."""
FRAGMENT_OPENING = 10
"""The same radius for a fragment."""
MIN_OUTLINE_PART = 0.1
"""A line can cut a print in two: parts of this share of the largest are kept."""

# The backdrop (backdrop.py). Lengths are in nodes, 2 pixels apart, and levels in ridge contrasts

ENVELOPE_REACH = 3
"""Half the side of the square over which the envelopes bridge ridges and valleys."""
PLAIN_SWING = 0.06
"""A plain area's two envelopes are less than this apart."""
PLAIN_RADIUS = 3
"""It holds a disc of this radius."""
PLAIN_SLOPE = 0.3
"""Its level changes by less than this within `STEP_REACH`."""
STEP_REACH = 2
"""The distance over which a step in brightness is measured."""
SLOPE_REACH = 5
"""The longer distance with which that is compared."""
MIN_ABRUPTNESS = 0.55
"""A step makes this share of its change within the shorter reach. An even slope makes 0.4."""
MIN_STEP = 0.7
"""The least height of a step."""
MIN_STEP_AREA = 200
"""The fewest nodes of a step."""
MIN_INSIDE_DEPTH = 9
"""The texture that a step makes outside itself is narrower than twice this."""
MIN_ENCLOSED = 1300
"""Steps enclose so many of every fourth node in a photograph: more than a punch hole has."""
MIN_SHADING = 1.2
"""Both envelopes of a photographed finger vary by more than this."""

# Pieces set on black (cutouts.py)

MAX_CUTOUT_PAGE = 500_000
"""The pixels of the largest page that is searched for such a piece."""
MAX_CUTOUT = 60_000
"""Those of the largest piece. A whole print loses little to its edge."""
MIN_CUTOUT_SOLIDITY = 0.98
"""The least share of its hull that a piece fills. Black ridges or valleys leave far less."""
CUTOUT_PERCENTILES = (10, 70, 90)
"""The percentiles that stand for its ink, its paper and its lightest grey."""

# The sensor's edge (cuts.py)

CUT_SIGMA = 1.0
"""The smoothing before the mixed derivative is taken."""
CUT_TRANSITION = 7
"""The lines over which that spreads an edge."""
MIN_CUT_JUMP = 4.0
"""Inside a cut, the derivative is this many times that of any line outside it."""
MIN_CUT_SHARE = 0.33
"""It is so on this share of the line."""
CUT_DEPTH = 60
"""It stays so for this many lines, unlike that of writing beside a faint print."""
MIN_CUT_ACTIVITY = 1e-4
"""A smaller derivative than this is rounding error."""

# Writing, blots and ruled lines (foreign_ink.py)

INK_FRINGE = 2.5
"""The width of foreign ink's blurred edge."""
BLOT_BLOCK = 12
"""The side of the blocks in which the ridges' strongest ink is measured."""
BLOCKS_AROUND = 9
"""The side, in blocks, of the neighbourhood with which a blot is compared."""
NEARBY_PERCENTILE = 40
"""The percentile of those blocks that stands for the ridges nearby."""
BLOT_EXCESS = 0.35
"""A blot is stronger than the ridges nearby by this share of their contrast."""
MIN_BLOT = 80
"""The fewest pixels of a blot."""
BLOT_GAP = 6
"""Blots within twice this distance are judged together."""
RING_WIDTH = 16
"""The width of the ring of ridges against which they are judged."""
CREST_WIDTH = 9
"""The side of a square that holds both a ridge's crest and a valley's floor."""
MAX_RIDGE_RADIUS = 14
"""A blot that holds a disc of this radius is no well-inked patch of ridges."""
MAX_RIDGE_ELONGATION = 10.0
"""Nor is one that is this many times as long as it is wide."""
MAX_RIDGE_EXCESS = 0.8
"""Nor is one that is stronger than the ring's crests by this share of the ring's contrast."""
STROKE_SIGMA = 1.5
"""The smoothing of the direction of a blot's strokes."""
BESIDE_SIGMA = 12.0
"""The smoothing that carries the direction of the ridges beside it into the blot."""
MIN_RIDGE_AGREEMENT = 0.5
"""The mean cosine of twice the angle between the two, if the strokes are ridges."""
INK_LEVEL = 0.5
"""The normalised texture above which a pixel counts as ink on a line."""
MIN_LINE_LENGTH = 120
"""The length of the shortest ruled line."""
LINE_COVER = 0.88
"""The share of a ruled line that ink covers."""
NEIGHBOUR_RANGE = (0.7, 1.5)
"""The distances, in ridge spacings, of the parallel lines with which it is compared."""
MIN_NEIGHBOUR_LENGTH = 50
"""A shorter line's cover is counted against this length."""
LINE_LEAD = 0.31
"""Ink covers this much more of a ruled line than of any such neighbour."""
LINE_HALF_WIDTH = 2.0
"""Half the width that is masked along a ruled line."""

# The first orientation (orientation.py)

ORIENTATION_BAND = (0.65, 1.7)
"""The frequencies that vote, as multiples of the print's usual one."""
POWER_SIGMA = 4.0
"""The smoothing of each direction's energy."""
VOTE_POWER = 2
"""Each direction votes with this power of its energy, so that a crease is outvoted."""
FAINT_VOTES = 0.1
"""Places with less than this share of the usual votes count for less."""
FINE_SIGMA = 3.0
"""The smoothing of the votes where they agree."""
COARSE_SIGMA = 14.0
"""Their smoothing where they do not."""
VOTE_AGREEMENT = (0.45, 0.8)
"""The range of agreement over which one smoothing gives way to the other."""
FINE_WEIGHT = (0.1, 1.1)
"""The weight of the fine one at the two ends of that range."""
COARSE_WEIGHT = (2.0, 0.0)
"""That of the coarse one."""
GRADIENT_SIGMA = 1.0
"""The smoothing before gradients are taken."""
TENSOR_SIGMA = 4.0
"""The smoothing of their structure tensor."""
CURVATURE_SIGMA = 10.0
"""The reach over which the orientation's variation is measured."""

# Tracing the wave (refinement.py)

SPACING_RANGE = (4.5, 20.0)
"""The finest and the coarsest local ridge spacing."""
REFINEMENTS = 2
"""How often the fields are measured from the wave and the filter is run again."""
ACROSS = 0.42
"""The Gabor filter's standard deviation across the ridges, in ridge spacings."""
FIRST_ALONG = 5.0
"""Its standard deviation along them, in the first pass."""
ALONG_FIT = (0.65, 0.9)
"""The poor and the good fit between which later passes shorten the filter."""
ALONG = (4.5, 2.3)
"""Its standard deviations at those fits: a long one bridges gaps, and a short one keeps detail."""
BINARISED_ALONG = (4.5, 2.0)
"""The same in a binarised image."""
CURVED = (0.05, 0.12)
"""The gradients' orientation takes over as curvature crosses this range."""
CURVED_GAIN = (-0.02, 0.04)
"""It does so only as its gain in fit crosses this one."""
STEERING_SIGMA = 3.5
"""The smoothing of the orientation that steers the next pass."""
STEERING_FREQUENCY_SIGMA = 10.0
"""The smoothing of the frequency that does."""
FIELD_SIGMA = 5.0
"""The smoothing of the final orientation and frequency."""
FULL_WEIGHT = 0.3
"""The wave fades at a minutia, which must still count in the fields: weights stop at this size."""
FIT_SIGMA = 6.0
"""The reach of the local correlation between texture and wave."""
GRAIN_SIGMA = 0.6
"""The smoothing of every texture before it is filtered."""
GRAINY_FIT = (0.6, 0.75)
"""An image is smoothed and traced again if its median fit is below the second of these."""
GRAINY_SIGMA = (1.3, 0.6)
"""That smoothing at those two fits."""
BLANK_POWER = 0.02
"""Added to the texture's variance, so that a blank area does not fit."""
MAX_DEPARTURE = 0.5
"""The largest relative departure of the phase gradient that counts towards its scatter."""

# Two prints that cross (crossing.py)

CROSSING_SIGMA = 16.0
"""The reach over which the evidence of a crossing is averaged."""
CROSSING_DETAIL_SIGMA = 8.0
"""The finer smoothing, for the first wave's strength and the crossing's extent."""
CROSSED_FIT = (0.62, 0.82)
"""The first wave's fit at a crossing. A smudge fits worse, and a single clear print better."""
SECOND_ALONG = 7.0
"""The standard deviation along the ridges of the filter that seeks a second wave."""
SECOND_ACROSS = 0.8
"""That across them, in ridge spacings: wide, so that irregular creases do not pass."""
MIN_CROSSING_ANGLE = np.radians(24)
"""The least angle between the two waves."""
MIN_CROSSING_COVER = 0.75
"""Near the outline, the second wave's fit is averaged over at least this share of the reach."""
EXCESS_INK_EVIDENCE = ((0.0, 0.5), (0.0, 0.125))
"""Two excesses of ink, in ridge contrasts, and what they add to that fit."""
MIN_CROSSING_EVIDENCE = 0.66
"""Two prints cross where the sum exceeds this."""
MIN_SECOND_FIT = 0.5
"""The crossing extends as far as the second wave fits this well."""
MACHINE_STRAIGHTNESS = 0.995
"""A second wave whose doubled direction has a longer mean than this is not a finger's."""
MIN_DOUBLE_INK = 0.25
"""A crossing that has this excess of ink also takes in what is as dark beside it."""

# Quality and the window (quality.py)

QUALITY_SIGMA = 5.0
"""The smoothing of the fit. If quality dipped at each minutia, the window would have holes."""
SCATTER_SIGMA = 9.0
"""The smoothing of the phase gradient's scatter."""
USUAL_SCATTER = 0.08
"""Scatter up to this costs nothing."""
SCATTER_PENALTY = 3.0
"""What each unit of further scatter takes from the fit."""
QUALITY_FIT = (0.4, 0.95)
"""The penalised fits that give quality 0 and 1."""
READABLE = 0.26
"""The least quality in the window."""
MIN_HOLE = 400
"""A poor spot of fewer pixels stays in the window."""
MIN_WINDOW_RADIUS = 8.0
"""What hangs on by less than twice this, such as a second joint, is a part of its own."""
MIN_WINDOW_PART = 0.3
"""Parts of this share of the largest are kept."""
OUTLINE_MARGIN = 10.0
"""The window's distance from the outline, at which a print fades out."""
EDGE_MARGIN = 7.0
"""Its distance from the image's edge, which cuts cleanly."""
BACKDROP_MARGIN = 8.0
"""Its distance from a backdrop."""
OBSCURED_MARGIN = 4.0
"""Quality is 0 within this distance of foreign ink."""
HOLE_MARGIN = 3.0
"""The window's distance from a poor area."""
SINGULARITY_RADIUS = 20.0
"""Its distance from a core or delta."""

# Minutiae (minutiae.py). Lengths are in ridge spacings unless noted

CORE_RADIUS = 0.65
"""Within this distance of a core or a delta, the phase cannot be told."""
MERGE_DISTANCE = 0.45
"""Spirals closer than this are reported once."""
PAIR_ALONG = 1.3
"""Opposite spirals are an artefact within an ellipse that reaches this far along the ridges."""
PAIR_ACROSS = 1.0
"""It reaches this far across them."""
PAIR_QUALITY = (0.3, 0.7)
"""The ellipse shrinks over this range of quality: on clear ridges a small lake is real."""
PAIR_SIZE = (1.0, 0.6)
"""Its relative size at those qualities."""
MINUTIA_MARGIN = 8.0
"""No minutia is listed within this many pixels of the region's edge."""
CROWD_SIGMA = 2.0
"""The reach within which other spirals make a minutia doubtful."""
MINUTIA_LOG_ODDS = {"constant": -1.2, "quality": 5.75, "crowd": -0.39, "ring": 2.83}
"""The log odds that a spiral is a minutia, fitted to its agreement with LEADER."""
MIN_LOG_ODDS = 0.0
"""Outside the window, a spiral is listed if its log odds exceed this."""

# What is refused (../checks.py)

MIN_AREA = 1300
"""The pixels, four ridges square, below which there is nothing to analyse."""
AMPLE_AREA = 15000
"""A print of fewer pixels is a fragment."""
MIN_WINDOW = 4000
"""The pixels that a window needs, within the shares below."""
SCRAP_SHARE = (0.05, 0.15)
"""The least share of its region that a window fills: in a whole print, and in a fragment."""
MAX_SCATTER = 0.117
"""The filter finds waves in any texture, but only ridges keep their step this well."""
FAIR_QUALITY = 0.55
"""Lines without any minutia are refused below this mean quality."""
CLEAN_QUALITY = 0.9
"""Straight lines, or a large area of them, are refused below this one."""
DEAD_STRAIGHT = 0.997
"""Lines are straight if their doubled direction has a longer mean than this."""
