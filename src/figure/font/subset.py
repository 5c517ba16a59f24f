"""Cuts the figures' two fonts out of the STIX fonts that Matplotlib ships, and lists their glyph widths.

Needs Matplotlib and fontTools. The licence reserves the name STIX, so the subsets have another.
"""
import json
from pathlib import Path

import matplotlib
from fontTools import subset
from fontTools.ttLib import TTFont

SOURCE = Path(matplotlib.get_data_path(), "fonts", "ttf")
HERE = Path(__file__).parent
LETTERS = [*range(0x20, 0x7F), *range(0x391, 0x3CA)]
ACCENTED_AND_CYRILLIC = [*range(0xA0, 0x180), *range(0x400, 0x460)]
SIGNS = map(ord, "–—‘’“”…′−√∞∝≈∼≠≤≥≪≫→←⟨⟩∂∑∫\ufffd")

widths = {}
for face, source, characters in [
    ("regular", "STIXGeneral.ttf", [*LETTERS, *ACCENTED_AND_CYRILLIC, *SIGNS]),
    ("italic", "STIXGeneralItalic.ttf", LETTERS),
]:
    font = TTFont(SOURCE / source, recalcTimestamp=False)
    cutter = subset.Subsetter(subset.Options(hinting=False, layout_features=[], name_IDs=[0, 1, 2, 4, 6]))
    cutter.populate(unicodes=characters)
    cutter.subset(font)
    names = {1: "Figure Serif", 4: f"Figure Serif {face.title()}", 6: f"FigureSerif-{face.title()}"}
    for record in font["name"].names:
        record.string = names.get(record.nameID, record.string)
    font.flavor = "woff"
    font.save(HERE / f"{face}.woff")
    glyphs = sorted(font.getBestCmap().items())
    widths[face] = {
        "characters": "".join(chr(code) for code, _ in glyphs),
        "widths": [round(1000 * font["hmtx"][name][0] / font["head"].unitsPerEm) for _, name in glyphs],
    }
(HERE / "widths.json").write_text(json.dumps(widths, ensure_ascii=False), encoding="utf-8")
