"""Remakes the editor's fonts from Debian's fonts-inter and fonts-noto-core.

    pip install fonttools
    python assets/fonts/make.py

Each weight is two files. `text-*.otf` is Inter cut down to the Latin, Greek and Cyrillic letters.
`signs-*.ttf` has what Inter lacks: accidentals drawn here to match its weight, a serifed I for Roman
numerals, and Noto Music's clefs.
"""

from pathlib import Path
from typing import Any

from fontTools import subset
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.cu2quPen import Cu2QuPen
from fontTools.pens.transformPen import TransformPen
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import TTFont

HERE = Path(__file__).parent
INTER = Path("/usr/share/fonts/opentype/inter")
NOTO_MUSIC = Path("/usr/share/fonts/truetype/noto/NotoMusic-Regular.ttf")

UNITS_PER_EM = 1000
SIGNS = [ord(sign) for sign in "Δ–—‘’“”…·•→−′€"]
LATIN_1 = [*range(0x20, 0x7F), *range(0xA0, 0x100)]
# Device and file names are set in the regular weight only. Combining marks are how macOS spells them.
NAMES = [*range(0x100, 0x250), *range(0x300, 0x370), *range(0x384, 0x3CF), *range(0x400, 0x460)]
NAMES += range(0x1E00, 0x1F00)
# Inter's file, its characters, and the width of an accidental's stem.
WEIGHTS = {
    "regular": ("Inter-Medium.otf", LATIN_1 + SIGNS + NAMES, 66),
    "bold": ("Inter-SemiBold.otf", LATIN_1 + SIGNS, 78),
}
ROMAN_ONE = 0x2160
STAFF_SIGNS = "𝄞𝄢"

# A fontTools pen; the package has no type hints.
Pen = Any


def slab(pen: Pen, left: float, right: float, bottom: float, top: float, rise: float = 0) -> None:
    """A rectangle whose right side is `rise` higher than its left."""
    pen.moveTo((left, bottom))
    pen.lineTo((left, top))
    pen.lineTo((right, top + rise))
    pen.lineTo((right, bottom + rise))
    pen.closePath()


def sharp(pen: Pen, stem: int) -> int:
    slab(pen, 135, 135 + stem, -70, 760)
    slab(pen, 375 - stem, 375, -25, 805)
    for bottom in (110, 410):
        slab(pen, 50, 460, bottom, bottom + stem * 1.5, rise=110)
    return 510


def flat(pen: Pen, stem: int, left: float = 75) -> int:
    inner = left + stem
    slab(pen, left, inner, 50, 810)
    pen.moveTo((inner - 1, 395))
    pen.curveTo((inner + 90, 490), (left + 345, 480), (left + 345, 305))
    pen.curveTo((left + 345, 170), (left + 180, 60), (left, -35))
    pen.lineTo((left, 60))
    pen.lineTo((inner, 95))
    pen.curveTo((inner + 90, 155), (left + 320 - stem, 220), (left + 320 - stem, 300))
    pen.curveTo((left + 320 - stem, 395), (inner + 55, 375), (inner - 1, 305))
    pen.closePath()
    return int(left + 375)


def double_flat(pen: Pen, stem: int) -> int:
    flat(pen, stem)
    return flat(pen, stem, left=430)


def natural(pen: Pen, stem: int) -> int:
    slab(pen, 75, 75 + stem, 130, 805)
    slab(pen, 355 - stem, 355, -70, 600)
    for bottom in (120, 430):
        slab(pen, 75, 355, bottom, bottom + stem * 1.5, rise=70)
    return 430


def double_sharp(pen: Pen, stem: int) -> int:
    left, right, bottom, top, corner = 60, 480, 155, 575, 145
    slab(pen, left + 50, right - 50, bottom + 50 - stem * 0.7, bottom + 50 + stem * 0.7, rise=320)
    slab(pen, left + 50, right - 50, top - 50 - stem * 0.7, top - 50 + stem * 0.7, rise=-320)
    for x in (left, right - corner):
        for y in (bottom, top - corner):
            slab(pen, x, x + corner, y, y + corner)
    return 540


def copy_glyph(pen: Pen, font: TTFont, name: str) -> int:
    scale = UNITS_PER_EM / font["head"].unitsPerEm
    glyph = font.getGlyphSet()[name]
    glyph.draw(TransformPen(pen, (scale, 0, 0, scale, 0, 0)))
    return int(glyph.width * scale)


def serifed_i(inter: TTFont) -> str:
    """The glyph that Inter's feature cv08 puts in place of I."""
    table = inter["GSUB"].table
    feature = next(
        record.Feature for record in table.FeatureList.FeatureRecord if record.FeatureTag == "cv08"
    )
    lookup = table.LookupList.Lookup[feature.LookupListIndex[0]].SubTable[0]
    return str(getattr(lookup, "ExtSubTable", lookup).mapping[inter.getBestCmap()[ord("I")]])


def make_signs(inter: TTFont, stem: int, weight: str) -> None:
    music = TTFont(NOTO_MUSIC)
    glyphs, advances, names = {".notdef": TTGlyphPen(None).glyph()}, {".notdef": 500}, {}
    drawn = {"♯": sharp, "♭": flat, "♮": natural, "𝄪": double_sharp, "𝄫": double_flat}
    for sign in [*drawn, chr(ROMAN_ONE), *STAFF_SIGNS]:
        outline = TTGlyphPen(None)
        pen = Cu2QuPen(outline, max_err=0.5)
        if sign in drawn:
            advance = drawn[sign](pen, stem)
        elif sign in STAFF_SIGNS:
            advance = copy_glyph(pen, music, music.getBestCmap()[ord(sign)])
        else:
            advance = copy_glyph(pen, inter, serifed_i(inter))
        name = names[ord(sign)] = f"u{ord(sign):04X}"
        glyphs[name], advances[name] = outline.glyph(), advance

    builder = FontBuilder(UNITS_PER_EM, isTTF=True)
    builder.setupGlyphOrder(list(glyphs))
    builder.setupCharacterMap(names)
    builder.setupGlyf(glyphs)
    builder.setupHorizontalMetrics({name: (advances[name], glyph.xMin) for name, glyph in glyphs.items()})
    # Inter's line box, so that the two files share a baseline.
    scale = UNITS_PER_EM / inter["head"].unitsPerEm
    ascent, descent = round(inter["hhea"].ascent * scale), round(inter["hhea"].descent * scale)
    builder.setupHorizontalHeader(ascent=ascent, descent=descent)
    builder.setupNameTable({"familyName": "Harmoscope Signs", "styleName": weight})
    builder.setupOS2(sTypoAscender=ascent, sTypoDescender=descent)
    builder.setupPost()
    builder.updateHead(created=inter["head"].created, modified=inter["head"].modified)
    builder.font.recalcTimestamp = False
    builder.save(HERE / f"signs-{weight}.ttf")


def main() -> None:
    for weight, (file, characters, stem) in WEIGHTS.items():
        inter = TTFont(INTER / file, recalcTimestamp=False)
        make_signs(inter, stem, weight)
        options = subset.Options(layout_features=["kern", "mark", "ccmp"], hinting=False, notdef_outline=True)
        subsetter = subset.Subsetter(options)
        subsetter.populate(unicodes=characters)
        subsetter.subset(inter)
        inter.save(HERE / f"text-{weight}.otf")


if __name__ == "__main__":
    main()
