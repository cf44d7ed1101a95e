#!/usr/bin/env python3
"""Writes bars.ttf, a variable font whose one letter is a bar a tenth as wide as its weight. It needs fontTools."""
import pathlib

from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib.tables.TupleVariation import TupleVariation

bar = TTGlyphPen(None)
bar.moveTo((0, 0))
for corner in [(0, 70), (10, 70), (10, 0)]:
    bar.lineTo(corner)
bar.closePath()

font = FontBuilder(100, isTTF=True)
font.setupGlyphOrder([".notdef", "I"])
font.setupCharacterMap({ord("I"): "I"})
font.setupGlyf({".notdef": TTGlyphPen(None).glyph(), "I": bar.glyph()})
font.setupHorizontalMetrics({".notdef": (100, 0), "I": (100, 0)})
font.setupHorizontalHeader(ascent=80, descent=-20)
font.setupNameTable({"familyName": "Bars", "styleName": "Thin"})
font.setupOS2()
font.setupPost()
font.setupFvar([("wght", 100, 100, 900, "Weight")], [])
widen = [(0, 0), (0, 0), (80, 0), (80, 0)] + [(0, 0)] * 4
font.setupGvar({"I": [TupleVariation({"wght": (0, 1, 1)}, widen)]})
font.save(pathlib.Path(__file__).with_name("bars.ttf"))
