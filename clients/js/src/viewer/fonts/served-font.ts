import type { CutFace, Piece } from './cut-face.js';
import type { FontFile } from './font-file.js';

const numbersPerGlyph = 5;

/**
 * The browser's side of the renderer's IFontFile. The renderer sees the glyph ids of the whole font, whichever piece a glyph came
 * in, so its atlas holds each glyph once. Text whose piece has not come yet has no glyphs.
 */
export class ServedFont {
  private readonly files = new WeakMap<Piece, FontFile>();

  /** For each glyph that the renderer has been given: a piece that has it, and its id there. */
  private readonly homes = new Map<number, [FontFile, number]>();

  constructor(
    readonly face: CutFace,
    private readonly reader: typeof FontFile,
    private readonly variation?: [axes: string[], values: number[]],
  ) {}

  table(tag: string): Uint8Array {
    return Uint8Array.from(atob(this.face.description.tables[tag] ?? ''), byte => byte.charCodeAt(0));
  }

  vary(axes: string[], values: ArrayLike<number>): ServedFont {
    return new ServedFont(this.face, this.reader, [axes, Array.from(values)]);
  }

  glyphOf(codePoint: number): number {
    const piece = this.face.pieceFor([codePoint]);
    return piece ? this.originalOf(piece, this.fileOf(piece).glyphOf(codePoint)) : 0;
  }

  /** Five numbers for each glyph: its id, cluster, advance, and offsets in x and y. */
  shape(...run: Parameters<FontFile['shape']>): number[] {
    const [text, start, length] = run;
    const piece = this.face.pieceFor(Array.from(text.slice(start, start + length), character => character.codePointAt(0)!));
    if (!piece) {
      return [];
    }
    const numbers = this.fileOf(piece).shape(...run);
    return numbers.map((number, at) => (at % numbersPerGlyph === 0 ? this.originalOf(piece, number) : number));
  }

  advanceOf(glyph: number): number {
    return this.atHome(glyph, (file, id) => file.advanceOf(id)) ?? 0;
  }

  trace(glyph: number, em: number, growth: number, lean: number, tolerance: number): Uint8Array {
    return this.atHome(glyph, (file, id) => file.trace(id, em, growth, lean, tolerance)) ?? new Uint8Array();
  }

  bounds(glyph: number): number[] {
    return this.atHome(glyph, (file, id) => file.bounds(id)) ?? [0, 0, 0, 0];
  }

  paint(glyph: number, width: number, height: number): Uint8Array {
    return this.atHome(glyph, (file, id) => file.paint(id, width, height)) ?? new Uint8Array(width * height * 4);
  }

  private atHome<Result>(glyph: number, read: (file: FontFile, id: number) => Result): Result | undefined {
    const home = this.homes.get(glyph);
    return home && read(...home);
  }

  private originalOf(piece: Piece, glyph: number): number {
    const original = piece.originals[glyph] ?? glyph;
    if (!this.homes.has(original)) {
      this.homes.set(original, [this.fileOf(piece), glyph]);
    }
    return original;
  }

  private fileOf(piece: Piece): FontFile {
    let file = this.files.get(piece);
    if (!file) {
      file = this.reader.open(piece.file);
      file = this.variation ? file.vary(...this.variation) : file;
      this.files.set(piece, file);
    }
    return file;
  }
}
