"""The tuned constants of finding the prints on a page, in the order in which they act.

Unless noted, lengths are in ridge spacings and areas in their squares, since a finger has about as
many ridges at any age and resolution.
"""

import numpy as np

# The strongest wave in each tile (tiles.py). Spacings are in the reduced view's pixels

TILE_SPACING = (2.1, 8.0)
"""The spacings that a tile can measure."""
LEVELLED_SPACING = 4.5
"""Coarser waves are damped, which levels the spectrum of shading and edges."""
MIN_PEAK_SHARE = 0.35
"""A tile shows ridges if its strongest wave holds this share of the power."""
MIN_CONTRAST = 5e-4
"""A weaker wave, in grey levels from 0 to 1, counts as none."""
MAX_FREQUENCY = 0.48
"""Finer waves, in cycles per pixel, are ignored."""
MAX_PEAK_WIDTH = ((3.4, 4.6), (1.5, 1.2))
"""Two spacings, and a peak's greatest width in bins at each. A wave makes 0.6 and a stroke 1.3."""
MIN_LATTICE_ANGLE = np.radians(40)
"""A tile's second wave lies at least at this angle to its first."""
MIN_BLOCK = 4
"""Of a tile and its eight neighbours, so many show ridges in a print."""
LARGE_VIEW = 10_000_000
"""A view of more pixels is looked at only if the next coarser one shows no ridges well."""
OBLIQUE = np.radians(15)
"""There, only waves this far from the page's sides count, since a form's lines run along them."""
MAX_VIEW_PIXELS = 40_000_000
"""A larger page is not scanned so coarsely that its finest view would show ridges."""
MAX_CLOSE_VIEW = 500_000
"""The pixels of the largest view that is searched closely for a fragment."""
FILLED_SHARE = 0.25
"""The finer view is skipped if this share of the tiles shows ridges."""
MIN_FILLED_TILES = 30
"""They must be at least so many."""
MIN_SHARP_SPACING = 3.2
"""Their spacing must be above this."""
MAX_STRAIGHTNESS = 0.8
"""Their doubled direction must have a shorter mean than this."""
MAX_FINER_ROUGHNESS = 0.8
"""The finer view must be less rough than this share. Of an alias, it would be the rougher."""

# The reduction that shows the ridges best (best_reduction.py)

MIN_RIDGED_TILES = 4
"""The fewest tiles with ridges in a reduction that is considered."""
SOLID_BLOCK = 7
"""Of a tile and its eight neighbours. Prints have such blocks; what lies along edges has not."""
FRINGE_WEIGHT = 0.1
"""The weight of a tile with ridges outside such a block."""
DAMPING = 1.35
"""Halving a view weakens a wave by more than this only if it has become too fine to be seen."""
TRUEST_SPACING = 4.25
"""Tiles measure this spacing with the least bias."""
ECHO_STRAIGHTNESS = 0.85
"""Waves whose fourfold direction has a longer mean may be the moire of a finer pattern."""

# Rulers, screens and text (machine_patterns.py)

WAVE_SHARES = (0.4, 0.6, 0.95)
"""Three shares of a tile's power that its wave may hold."""
DIRECTION_TOLERANCES = np.radians((3.5, 2.0, 0.7))
"""How exactly the tile measures a direction at each."""
LATTICE_BALANCE = 0.5
"""Dots make waves that cross, the second with at least this share of the first's power."""
MIN_PATTERN_TILES = 8
"""The fewest tiles of a pattern."""
PATTERN_TURNS = np.radians((0.4, 1.0))
"""Two median departures of a pattern from its direction."""
MIN_PATTERN_AREAS = (80, 250)
"""The least area at each: the less exactly it keeps its direction, the larger it must be."""
MIN_PATTERN_RUN = 3.5
"""Tiles across the waves. A single ruled line or edge fills fewer."""
MAX_BEND = np.radians(18)
"""Ridges that carry a straight part on stay within this angle of it."""
MAX_STRETCH = 1.2
"""They stay within this ratio of its spacing."""
RIM_TILES = 2
"""They are sought this many tiles around it."""
MIN_BENT_TILES = 3
"""The fewest such bent tiles that show a part to be a finger's."""
MIN_BENT_OF_RIM = 0.5
"""They must also be this share of its rim."""
CLEAN_SHARE = 0.85
"""A tile with so pure a wave is neither cut nor text: a few bent ones suffice."""
MIN_BENT_OF_PART = 0.15
"""Less pure ones must be as many as this share of the part."""
AMPLE_BENT = 0.7
"""So many, as a share of the part, suffice wherever they lie."""

# The map of skin (page_map.py)

LEVEL_WIDTH = 5
"""The side, in quarter spacings, of the mean that is subtracted to leave fine detail."""
TEXTURE_SIGMA = 0.7
"""The smoothing of that detail's strength."""
NEARBY_SIGMA = 6.0
"""The reach of the ridges with whose texture a cell's is compared."""
SKIN_TEXTURE = 0.4
"""Skin has at least this share of their texture."""
SKIN_REACH = 7.0
"""It reaches this far beyond clear ridges, since a print's rim and smudges are poor."""
MAX_HOLE = 250
"""A smaller hole in it is filled."""
GLARING_TEXTURE = 3.0
"""Texture this many times the ridges' would hide them, and is painted over."""
OUTLINE_CLOSING = 10.0
"""It is spared within the ridges' outline, closed by a disc of this radius."""
GLARE_FRINGE = 2.0
"""The margin that is painted over with it."""
MIN_GLARE = 70
"""A smaller spot hides nothing, and is often the print's own well-inked rim."""
MAX_ENCLOSED = 0.9
"""Glare that encloses more than this share of the ridges is the print's own edge."""
SOLID_RADIUS = 4.0
"""Ridges that hold a disc of this radius are a print, whatever pattern lies over them."""
SOLID_FRINGE = 1.5
"""The rim of such ridges that a pattern may still claim."""
MAX_OVERLAP = 0.5
"""A pattern that lies under ridges by more than this share is their screen, or part of them."""

# Patches of skin (division.py)

MIN_PATCH_RADIUS = 3.5
"""Of the largest disc in a patch of skin. A ruler's ticks or a line of text make less."""
MIN_PATCH_AREA = 45
"""The least area with ridges in such a patch."""
MIN_TURNING = 0.06
"""Its ridges turn at least this much, from 0 if straight to 1 in a whorl."""
CLEAN_CLARITY = 0.5
"""A large patch may be straighter if its tiles' mean squared share of power reaches this."""
MIN_TIP_RADIUS = 7.0
"""Of the largest disc in a fingertip."""
MIN_TIP_AREA = 220
"""The least area with ridges in a fingertip."""
BEYOND_PAGE = 8
"""How far skin is taken to go on where the page's edge cuts it."""
CRACK = 3.0
"""The widest gap that is closed before a patch is searched for necks."""

# Where ridges arch (arches.py)

ARCH_RING = (3, 13)
"""The radii between which ridges must follow circles about an arch's centre."""
MIN_ARCHING = 0.44
"""How well they must, from 0 if straight to 1 in a whorl."""
ARCHES_APART = 22
"""Nearer centres are one, as the two ends of a long whorl are."""
MIN_ARCH_DEPTH = 3.0
"""A centre lies at least this far inside the skin."""
MAX_GAP = 10.0
"""The widest smudge or crease across a finger."""

# Necks between fingers (necks.py)

DISC_NECKS = ((18.0, 0.8), (45.0, 0.95))
"""Discs further apart than the first are two patches, if the skin narrows to the second share."""
ABREAST = 1.45
"""Fingers pressed together barely narrow, but their centres lie this many radii apart sideways."""
ABREAST_NECK = 0.95
"""The share to which the skin narrows between such fingers."""
MAX_NECK = 0.82
"""The widest straight neck that parts two tips, as a share of their width."""
MIN_SIDE = 700
"""The area on either side of it."""
MAX_ARCHED_NECK = 0.92
"""The widest such neck if ridges arch on both sides."""
MIN_ARCHED_SIDE = 620
"""The area on either side of that one."""
NECK_CLEARANCE = 2
"""Half a neck's thickness, in which no arch's centre lies."""
MAX_NECK_CROSSING = 0.45
"""Ridges run through a neck by at most this much, from -1 along it to 1 across it."""

# Pieces that creases part (creases.py)

ONE_TIP = 26.0
"""The pieces of one tip are centred this near its arch, and its lower joint is not."""
MIN_TIP_SOLIDITY = 0.88
"""Together they fill this share of their convex hull."""
MAX_CREASE = 6.0
"""The widest crease in a palm."""
MIN_PALM_RADIUS = 28.0
"""Creased skin may be a palm if it holds a disc of this radius."""
MIN_PALM_SOLIDITY = 0.93
"""It may also if it fills this share of its hull, without the notches between fingers."""
MAX_FINGERTIP_AREA = 4500
"""A larger piece of it is no fingertip, even rolled."""
MAX_PALM_AREA = 20_000
"""A larger palm stays in pieces, since it has more minutiae than can be weighed at once."""

# Fingertips, joints and fragments (fingers.py)

SLIVER_SHARE = 0.45
"""A patch at the page's edge with less than this share of the widest's radius is a neighbour."""
MIN_TIP_TURNING = 0.25
"""The ridges of a lower joint turn less than this, and those of a fingertip more."""
JOINT_REACH = 75.0
"""A lower joint lies within this distance of its tip."""
JOINT_BEARING = np.radians(40)
"""It lies within this angle of straight below its tip, or of across its own ridges."""
SAME_FINGER = 30.0
"""A patch that is no tip is part of a finger whose centre is nearer than this."""
SCAR_WIDTH = 3.0
"""It is so only if no gap of twice this width lies between them."""
MIN_FRAGMENT = 12
"""The least area with ridges in a fragment."""
MAX_STRAIGHT = 500
"""The largest area of straight ridges that is taken for a fragment."""
BUSY = 0.5
"""A cell is busy if it has this share of the fragment's texture."""
FRAGMENT_SHARE = 0.12
"""A fragment is at least this share of the page's busy cells."""

# The working image (survey.py). Lengths are in pixels unless noted

WORKING_SPACING = (7.5, 11.5)
"""A print outside this range of spacings is resampled to the typical one."""
LOCAL_SPACING = (5.5, 15.5)
"""The spacings that single places of a finger show at 500 dpi."""
FRAGMENT_AREA = 33_000
"""A smaller print may be a fragment, whose spacing need not be its finger's."""
CHILDS_SPACING = 6.8
"""It is a child's whole print instead if its spacing is below this."""
CHILDS_AREA = 400
"""It must then also have this many square spacings."""
PAGE_MARGIN = 7
"""The ridge spacings that are kept around a finger's skin."""
ROI_MARGIN = 20
"""The margin that is kept around a user's region."""
MAX_WORKING_PIXELS = 6_000_000
"""A larger working image is refused."""
