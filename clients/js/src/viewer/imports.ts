// What the C# renderer calls. clients/Embers.Browser declares the other side.

import type { ServerAssets } from './assets/server-assets.js';
import { CutFace } from './fonts/cut-face.js';
import type { FontFile } from './fonts/font-file.js';
import { ServedFont } from './fonts/served-font.js';
import { scriptOf, wordEnds } from './fonts/unicode.js';
import type { Painter } from './painting/painter.js';

/** A span of the renderer's memory, which holds until the call returns. */
interface MemoryView<Items> {
  slice(): Items;
}

type Arguments<Method extends Exclude<keyof ServedFont, 'face'>> = Parameters<ServedFont[Method]>;

export function importsFor(assets: ServerAssets, fonts: typeof FontFile) {
  return {
    assets: {
      fonts: () => assets.listing.fonts.flatMap(font => [font.id, font.path]),
      packFiles: () => assets.listing.packFiles.flatMap(file => [file.id, file.namespace, file.path, file.kind]),
      version: () => assets.listing.version,
      file: (id: string) => assets.file(id),
      imageSize: (id: string) => {
        const picture = assets.picture(id);
        if (picture === undefined) {
          return null;
        }
        return picture ? [picture.width, picture.height] : [];
      },
      imagePixels: (id: string) => assets.picture(id)?.pixels ?? null,
      mayDraw: (font: number, codePoint: number, inColor: boolean) =>
        assets.mayDraw(assets.listing.fonts[font]?.id ?? '', codePoint, inColor),
      line: (key: string, language: string) => assets.lines.find(key, language),
      misses: () => assets.downloads.misses,
      isWaiting: () => assets.downloads.waitedFor !== null,
    },
    nextToken: (getToken: () => Promise<string>) => getToken(),
    unicode: { scriptOf, wordEnds },
    font: {
      open: (id: string, index: number) => {
        const faces = assets.faces(id);
        return faces && new ServedFont(faces[index] ?? CutFace.empty(assets.downloads), fonts);
      },
      empty: () => new ServedFont(CutFace.empty(assets.downloads), fonts),
      unitsPerEm: (font: ServedFont) => font.face.description.unitsPerEm,
      hasTable: (font: ServedFont, tag: string) => tag in font.face.description.tables,
      table: (font: ServedFont, tag: string) => font.table(tag),
      covers: (font: ServedFont, codePoint: number) => font.face.covers(codePoint),
      vary: (font: ServedFont, ...rest: Arguments<'vary'>) => font.vary(...rest),
      glyphOf: (font: ServedFont, codePoint: number) => font.glyphOf(codePoint),
      advanceOf: (font: ServedFont, glyph: number) => font.advanceOf(glyph),
      shape: (font: ServedFont, ...rest: Arguments<'shape'>) => font.shape(...rest),
      trace: (font: ServedFont, ...rest: Arguments<'trace'>) => font.trace(...rest),
      bounds: (font: ServedFont, glyph: number) => font.bounds(glyph),
      paint: (font: ServedFont, ...rest: Arguments<'paint'>) => font.paint(...rest),
    },
    painter: {
      allocate: (painter: Painter, ...rest: Parameters<Painter['allocate']>) => painter.allocate(...rest),
      upload: (
        painter: Painter,
        texture: number,
        isColor: boolean,
        width: number,
        layer: number,
        firstRow: number,
        pixels: MemoryView<Uint8Array>,
      ) => painter.upload(texture, isColor, width, layer, firstRow, pixels.slice()),
      paint: (painter: Painter, quads: MemoryView<Uint8Array>, batches: MemoryView<Int32Array>) =>
        painter.paint(quads.slice(), batches.slice()),
    },
  };
}
