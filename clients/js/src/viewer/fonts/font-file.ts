import * as hb from 'harfbuzzjs';
import { paintGlyph } from './color-glyph.js';
import { inkOf } from './ink.js';
import { addCurve, trace, type Contour, type Point } from './outline.js';

const noLigatures = [new hb.Feature('liga', 0), new hb.Feature('clig', 0)];
const buffer = new hb.Buffer();

/** Collects a glyph's contours in logical pixels, with y growing downwards. */
class Pen {
  readonly contours: Contour[] = [];

  constructor(
    private readonly scale: number,
    private readonly lean: number,
    private readonly tolerance: number,
  ) {}

  private get contour(): Contour {
    return this.contours.at(-1)!;
  }

  moveTo(x: number, y: number): void {
    this.contours.push([this.point(x, y)]);
  }

  lineTo(x: number, y: number): void {
    this.contour.push(this.point(x, y));
  }

  quadraticTo(controlX: number, controlY: number, x: number, y: number): void {
    const control = this.point(controlX, controlY);
    const towardsControl = (end: Point) => ({ x: (end.x + 2 * control.x) / 3, y: (end.y + 2 * control.y) / 3 });
    const from = this.contour.at(-1)!;
    const to = this.point(x, y);
    addCurve(this.contour, from, towardsControl(from), towardsControl(to), to, this.tolerance);
  }

  cubicTo(x1: number, y1: number, x2: number, y2: number, x: number, y: number): void {
    addCurve(this.contour, this.contour.at(-1)!, this.point(x1, y1), this.point(x2, y2), this.point(x, y), this.tolerance);
  }

  private point(x: number, y: number): Point {
    return { x: (x + y * this.lean) * this.scale, y: -y * this.scale };
  }
}

const drawing = new hb.DrawFuncs();
drawing.setMoveToFunc((x, y, pen) => (pen as Pen).moveTo(x, y));
drawing.setLineToFunc((x, y, pen) => (pen as Pen).lineTo(x, y));
drawing.setQuadraticToFunc((x1, y1, x, y, pen) => (pen as Pen).quadraticTo(x1, y1, x, y));
drawing.setCubicToFunc((x1, y1, x2, y2, x, y, pen) => (pen as Pen).cubicTo(x1, y1, x2, y2, x, y));

/** One face of a font file, read by HarfBuzz. */
export class FontFile {
  private readonly font: hb.Font;

  private constructor(private readonly face: hb.Face) {
    this.font = new hb.Font(face);
  }

  static open(bytes: Uint8Array): FontFile {
    return new FontFile(new hb.Face(new hb.Blob(bytes), 0));
  }

  vary(axes: string[], values: ArrayLike<number>): FontFile {
    const varied = new FontFile(this.face);
    varied.font.setVariations(axes.map((axis, index) => new hb.Variation(axis, values[index])));
    return varied;
  }

  glyphOf(codePoint: number): number {
    return this.font.nominalGlyph(codePoint) ?? 0;
  }

  advanceOf(glyph: number): number {
    return this.font.glyphHAdvance(glyph);
  }

  /** Five numbers for each glyph: its id, cluster, advance, and offsets in x and y. */
  shape(
    text: string,
    start: number,
    length: number,
    script: string,
    language: string,
    isRightToLeft: boolean,
    hasLigatures: boolean,
  ): number[] {
    buffer.reset();
    buffer.addText(text, start, length);
    buffer.setDirection(isRightToLeft ? hb.Direction.RTL : hb.Direction.LTR);
    buffer.setScript(script);
    buffer.setLanguage(language.replace(/[^ -~]/g, ''));
    hb.shape(this.font, buffer, hasLigatures ? [] : noLigatures);
    const positions = buffer.getGlyphPositions();
    return buffer.getGlyphInfos().flatMap((info, index) => {
      const { xAdvance, xOffset, yOffset } = positions[index]!;
      return [info.codepoint, info.cluster, xAdvance, xOffset, yOffset];
    });
  }

  /** A glyph's edge, as the bytes of four floats for each segment. */
  trace(glyph: number, em: number, growth: number, lean: number, tolerance: number): Uint8Array {
    const pen = new Pen(em / this.face.upem, lean, tolerance);
    this.font.drawGlyph(glyph, drawing, pen);
    return new Uint8Array(Float32Array.from(trace(pen.contours, growth)).buffer);
  }

  /** The left, top, width and height of a glyph's ink in the font's units, with y growing downwards. */
  bounds(glyph: number): number[] {
    const ink = inkOf(this.font, glyph);
    return ink ? [ink.xBearing, -ink.yBearing, ink.width, -ink.height] : [0, 0, 0, 0];
  }

  /** A colour glyph as premultiplied RGBA, with its bounds stretched to a size. */
  paint(glyph: number, width: number, height: number): Uint8Array {
    return paintGlyph(this.font, glyph, width, height);
  }
}
