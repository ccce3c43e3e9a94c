"""The measures of the printed page, in points."""

PAGE_WIDTH = 595.276  # A4
PAGE_HEIGHT = 841.89
LINE_WIDTH = 474.0
SIDE_MARGIN = (PAGE_WIDTH - LINE_WIDTH) / 2
TOP_MARGIN = 52.0
BOTTOM_MARGIN = 58.0

SHEETS = {"a4": (PAGE_WIDTH, PAGE_HEIGHT), "letter": (612.0, 792.0)}
"""Width and height. The line is as long on either, so only the page breaks differ."""

TEXT_SIZE = 10.0
TABLE_SIZE = 9.5
SMALL_SIZE = 9.0
