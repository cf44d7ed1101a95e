// What the C# renderer calls. clients/Embers.Browser declares the other side.

import type { ServerAssets } from './assets/server-assets.js';
import type { FontFile } from './fonts/font-file.js';
import { scriptOf, wordEnds } from './fonts/unicode.js';
import type { Painter } from './painting/painter.js';

/** A span of the renderer's memory, which holds until the call returns. */
interface MemoryView<Items> {
  slice(): Items;
}

type Arguments<Method extends keyof FontFile> = Parameters<FontFile[Method]>;

export function importsFor(assets: ServerAssets, fonts: typeof FontFile) {
  return {
    assets: {
      fonts: () => assets.listing.fonts.flatMap(font => [font.id, font.path]),
      packFiles: () => assets.listing.packFiles.flatMap(file => [file.id, file.namespace, file.path, file.kind]),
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
      isWaiting: () => assets.downloads.waitedFor !== null,
    },
    nextToken: (getToken: () => Promise<string>) => getToken(),
    unicode: { scriptOf, wordEnds },
    font: {
      open: (bytes: Uint8Array, index: number) => fonts.open(bytes, index),
      openInstalled: (id: string, index: number) => {
        const bytes = assets.file(id);
        return bytes && fonts.open(bytes, index);
      },
      unitsPerEm: (font: FontFile) => font.unitsPerEm(),
      hasTable: (font: FontFile, tag: string) => font.table(tag).length > 0,
      table: (font: FontFile, tag: string) => font.table(tag),
      vary: (font: FontFile, ...rest: Arguments<'vary'>) => font.vary(...rest),
      glyphOf: (font: FontFile, codePoint: number) => font.glyphOf(codePoint),
      advanceOf: (font: FontFile, glyph: number) => font.advanceOf(glyph),
      shape: (font: FontFile, ...rest: Arguments<'shape'>) => font.shape(...rest),
      trace: (font: FontFile, ...rest: Arguments<'trace'>) => font.trace(...rest),
      bounds: (font: FontFile, glyph: number) => font.bounds(glyph),
      paint: (font: FontFile, ...rest: Arguments<'paint'>) => font.paint(...rest),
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
