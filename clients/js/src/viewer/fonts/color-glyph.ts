// Paints emoji. One is either a picture, or layered shapes, for which HarfBuzz calls back with what to draw on a 2D canvas.

import * as hb from 'harfbuzzjs';
import { newContext, premultipliedPixels, type Context } from '../assets/pixels.js';
import { decodePng, scalePixels } from '../assets/png.js';

const white = { red: 255, green: 255, blue: 255, alpha: 255 };

/** Further from the pen than any glyph reaches, in a font's units. */
const far = 32_768;

/** By HarfBuzz's number for each mode. A canvas lacks the first and the third. */
const compositeModes: (GlobalCompositeOperation | null)[] = [
  null, 'copy', null, 'source-over', 'destination-over', 'source-in', 'destination-in', 'source-out', 'destination-out',
  'source-atop', 'destination-atop', 'xor', 'lighter', 'screen', 'overlay', 'darken', 'lighten', 'color-dodge', 'color-burn',
  'hard-light', 'soft-light', 'difference', 'exclusion', 'multiply', 'hue', 'saturation', 'color', 'luminosity',
];

/** A canvas for each group that is open. The last is the one that is painted on. */
let groups: Context[] = [];
const top = () => groups.at(-1)!;

const painting = new hb.PaintFuncs();
painting.setPushTransformFunc((xx, yx, xy, yy, dx, dy) => {
  top().save();
  top().transform(xx, yx, xy, yy, dx, dy);
});
painting.setPopTransformFunc(() => top().restore());
painting.setPushClipGlyphFunc((glyph, font) => clip(new Path2D(font.glyphToPath(glyph))));
painting.setPushClipRectangleFunc((left, bottom, right, upper) => {
  clip(new Path2D(`M${left} ${bottom}H${right}V${upper}H${left}Z`));
});
painting.setPopClipFunc(() => top().restore());
painting.setColorFunc((_, color) => fill(css(color)));
painting.setLinearGradientFunc((line, x0, y0, x1, y1, x2, y2) => {
  // The colours run at right angles to the line from the first point to the third.
  const normalX = y2 - y0;
  const normalY = x0 - x2;
  const reach = ((x1 - x0) * normalX + (y1 - y0) * normalY) / (normalX ** 2 + normalY ** 2 || 1);
  fillGradient(line, top().createLinearGradient(x0, y0, x0 + normalX * reach, y0 + normalY * reach));
});
painting.setRadialGradientFunc((line, x0, y0, r0, x1, y1, r1) => {
  fillGradient(line, top().createRadialGradient(x0, y0, Math.max(0, r0), x1, y1, Math.max(0, r1)));
});
painting.setSweepGradientFunc((line, x, y, startAngle) => fillGradient(line, top().createConicGradient(startAngle, x, y)));
painting.setPushGroupFunc(() => {
  const group = newContext(top().canvas.width, top().canvas.height);
  group.setTransform(top().getTransform());
  groups.push(group);
});
painting.setPopGroupFunc(mode => {
  const group = groups.pop()!;
  const operation = compositeModes[mode];
  if (operation) {
    top().save();
    top().resetTransform();
    top().globalCompositeOperation = operation;
    top().drawImage(group.canvas, 0, 0);
    top().restore();
  }
});

/** Premultiplied RGBA, with the glyph's ink stretched to the size. */
export function paintGlyph(font: hb.Font, glyph: number, width: number, height: number): Uint8Array {
  const png = font.getGlyphColorPng(glyph);
  const picture = png && decodePng(png);
  if (picture) {
    return scalePixels(picture, width, height);
  }

  const context = newContext(width, height);
  const ink = font.glyphExtents(glyph);
  if (ink?.width && ink.height) {
    context.scale(width / ink.width, height / ink.height);
    context.translate(-ink.xBearing, -ink.yBearing);
    groups = [context];
    font.paintGlyph(glyph, painting, undefined, 0, white);
  }
  return premultipliedPixels(context);
}

function clip(path: Path2D): void {
  top().save();
  top().clip(path);
}

function fill(style: string | CanvasGradient): void {
  top().fillStyle = style;
  top().fillRect(-far, -far, 2 * far, 2 * far);
}

function fillGradient(line: hb.ColorLine, gradient: CanvasGradient): void {
  for (const stop of line.colorStops) {
    gradient.addColorStop(Math.min(Math.max(stop.offset, 0), 1), css(stop.color));
  }
  fill(gradient);
}

function css({ red, green, blue, alpha }: hb.Color): string {
  return `rgb(${red} ${green} ${blue} / ${alpha / 255})`;
}
