"""Small static fonts, cut from Source Serif 4 to the characters of one report.

Left to itself, WeasyPrint would subset and instantiate the variable font for every size and weight, which takes
longer than all the rest of a report.
"""

from __future__ import annotations

from base64 import b64encode
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, lru_cache
from io import BytesIO
from typing import Any

from fontpkg_source_serif_4 import ROOT
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.recordingPen import DecomposingRecordingPen
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import TTFont, newTable
from fontTools.ttLib.tables._k_e_r_n import KernTable_format_0

from structdsl.render.press import FONT_URL

FAMILY = "Report Serif"
"""The licence keeps the original's name for unmodified copies."""

_OPTICAL_SIZE = 14  # the font's default, and so the size for which its kerning is stored
_ASCENT, _DESCENT = 900, 300
_MOST_PAIRS = 10_000  # what a `kern` table can hold


@dataclass(frozen=True)
class Face:
    name: str
    weight: int
    italic: bool


REGULAR = Face("Regular", 400, False)
BOLD = Face("Bold", 620, False)
ITALIC = Face("Italic", 400, True)
BOLD_ITALIC = Face("BoldItalic", 620, True)


def text_width(text: str, size: float) -> float:
    """In the regular face, without kerning. A character that the font lacks is taken to be square."""
    font = _source(italic=False)
    names, metrics, em = _names(italic=False), font["hmtx"], font["head"].unitsPerEm
    return sum(metrics[names[ord(letter)]][0] if ord(letter) in names else em for letter in text) * size / em


@lru_cache(maxsize=16)
def font_url(face: Face, characters: frozenset[str]) -> str:
    source, names = _source(italic=face.italic), _names(italic=face.italic)
    mapping = {code: names[code] for code in sorted(map(ord, characters)) if code in names}
    order = [".notdef", *dict.fromkeys(mapping.values())]
    glyphs = {name: _glyph(face, name) for name in order}
    builder = FontBuilder(source["head"].unitsPerEm)
    builder.updateHead(created=source["head"].created, modified=source["head"].modified)
    builder.setupGlyphOrder(order)
    builder.setupCharacterMap(mapping)
    builder.setupGlyf({name: glyph for name, (glyph, _) in glyphs.items()})
    builder.setupHorizontalMetrics({name: (advance, glyph.xMin) for name, (glyph, advance) in glyphs.items()})
    builder.setupHorizontalHeader(ascent=_ASCENT, descent=-_DESCENT)
    notices = {"copyright": source["name"].getDebugName(0), "licenseDescription": source["name"].getDebugName(13)}
    builder.setupNameTable(
        {"familyName": FAMILY, "styleName": face.name, "psName": f"ReportSerif-{face.name}", **notices}, mac=False
    )
    builder.setupOS2(usWeightClass=face.weight, usWinAscent=_ASCENT, usWinDescent=_DESCENT, fsType=0)
    builder.setupPost(keepGlyphNames=False)
    builder.font["kern"] = _kern_table(source, set(order))
    file = BytesIO()
    builder.save(file)
    return FONT_URL + b64encode(file.getvalue()).decode()


@cache
def _source(*, italic: bool) -> Any:
    file = ROOT / "files" / f"SourceSerif4{'-Italic' if italic else ''}[opsz,wght].ttf"
    return TTFont(BytesIO(file.read_bytes()), lazy=True)


@cache
def _names(*, italic: bool) -> dict[int, str]:
    return _source(italic=italic).getBestCmap()


@cache
def _glyph_set(face: Face) -> Any:
    is_default = face.weight == REGULAR.weight
    location = None if is_default else {"wght": face.weight, "opsz": _OPTICAL_SIZE}
    return _source(italic=face.italic).getGlyphSet(location=location)


@cache
def _glyph(face: Face, name: str) -> tuple[Any, int]:
    """Its outline, with any components drawn in, and its advance."""
    glyph = _glyph_set(face)[name]
    recording, pen = DecomposingRecordingPen(_glyph_set(face)), TTGlyphPen(None)
    glyph.draw(recording)
    recording.replay(pen)
    return pen.glyph(), round(glyph.width)


def _kern_table(source: Any, names: set[str]) -> Any:
    pairs: dict[tuple[str, str], int] = {}
    for subtable in _kerning_subtables(source):
        for left, right, value in _pairs(subtable, names):
            pairs.setdefault((left, right), getattr(value, "XAdvance", 0))
    strongest = sorted((pair for pair in pairs if pairs[pair]), key=lambda pair: (-abs(pairs[pair]), pair))
    subtable = KernTable_format_0()
    subtable.coverage, subtable.kernTable = 1, {pair: pairs[pair] for pair in strongest[:_MOST_PAIRS]}
    table = newTable("kern")
    table.version, table.kernTables = 0, [subtable]
    return table


def _kerning_subtables(source: Any) -> Iterator[Any]:
    table = source["GPOS"].table
    features = (record.Feature for record in table.FeatureList.FeatureRecord if record.FeatureTag == "kern")
    for index in next(features).LookupListIndex:
        for wrapper in table.LookupList.Lookup[index].SubTable:
            subtable = getattr(wrapper, "ExtSubTable", wrapper)
            if subtable.LookupType == 2:
                yield subtable


def _pairs(subtable: Any, names: set[str]) -> Iterator[tuple[str, str, Any]]:
    """OpenType lists pairs glyph by glyph (format 1) or class by class (format 2)."""
    for index, left in enumerate(subtable.Coverage.glyphs):
        if left not in names:
            continue
        if subtable.Format == 1:
            records = subtable.PairSet[index].PairValueRecord
            yield from ((left, record.SecondGlyph, record.Value1) for record in records if record.SecondGlyph in names)
        else:
            row = subtable.Class1Record[subtable.ClassDef1.classDefs.get(left, 0)].Class2Record
            yield from ((left, right, row[subtable.ClassDef2.classDefs.get(right, 0)].Value1) for right in names)
