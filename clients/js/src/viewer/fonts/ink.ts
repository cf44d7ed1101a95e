// harfbuzzjs finds the picture of a bitmap glyph, but is built without the code that says where the picture goes.

import type * as hb from 'harfbuzzjs';

/** A glyph's ink in the font's units, with y growing upwards, so that its height is negative. */
export function inkOf(font: hb.Font, glyph: number): hb.GlyphExtents | undefined {
  try {
    return inkInCbdt(font.face, glyph) ?? inkInSbix(font.face, glyph) ?? font.glyphExtents(glyph);
  } catch (error) {
    if (error instanceof RangeError) {
      // A damaged table has led outside itself.
      return undefined;
    }
    throw error;
  }
}

function tableOf(face: hb.Face, tag: string): DataView | undefined {
  const bytes = face.referenceTable(tag);
  return bytes && new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** Of records that each hold one size of the pictures, where the largest is. */
function largest(count: number, placeOf: (index: number) => number, sizeAt: (place: number) => number): number {
  let best = placeOf(0);
  for (let index = 1; index < count; index++) {
    best = sizeAt(placeOf(index)) > sizeAt(best) ? placeOf(index) : best;
  }
  return best;
}

function scaled(left: number, top: number, width: number, height: number, scale: number): hb.GlyphExtents {
  return { xBearing: left * scale, yBearing: top * scale, width: width * scale, height: -height * scale };
}

function inkInCbdt(face: hb.Face, glyph: number): hb.GlyphExtents | undefined {
  const index = tableOf(face, 'CBLC');
  const data = tableOf(face, 'CBDT');
  if (!index || !data) {
    return undefined;
  }

  const pixelsPerEm = (strike: number) => index.getUint8(strike + 45);
  const strike = largest(index.getUint32(4), number => 8 + 48 * number, pixelsPerEm);
  const ranges = index.getUint32(strike);
  for (let range = ranges; range < ranges + 8 * index.getUint32(strike + 8); range += 8) {
    const place = glyph - index.getUint16(range);
    if (place >= 0 && glyph <= index.getUint16(range + 2)) {
      const header = ranges + index.getUint32(range + 4);
      const hasLongOffsets = index.getUint16(header) === 1;
      const offset = hasLongOffsets ? index.getUint32(header + 8 + 4 * place) : index.getUint16(header + 8 + 2 * place);
      const at = index.getUint32(header + 4) + offset;
      const scale = face.upem / pixelsPerEm(strike);
      return scaled(data.getInt8(at + 2), data.getInt8(at + 3), data.getUint8(at + 1), data.getUint8(at), scale);
    }
  }
  return undefined;
}

function inkInSbix(face: hb.Face, glyph: number): hb.GlyphExtents | undefined {
  const table = tableOf(face, 'sbix');
  if (!table) {
    return undefined;
  }

  const pixelsPerEm = (strike: number) => table.getUint16(strike);
  const strike = largest(table.getUint32(4), number => table.getUint32(8 + 4 * number), pixelsPerEm);
  const at = strike + table.getUint32(strike + 4 + 4 * glyph);
  const png = at + 8;
  if (table.getUint32(png) !== 0x89504e47) {
    return undefined;
  }

  const height = table.getUint32(png + 20);
  const scale = face.upem / pixelsPerEm(strike);
  return scaled(table.getInt16(at), table.getInt16(at + 2) + height, table.getUint32(png + 16), height, scale);
}
