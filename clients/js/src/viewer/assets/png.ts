// A browser that guards against fingerprinting gives noise when a canvas is read back, and some browsers scale a picture down
// with jagged edges. So PNGs are decoded and scaled here.

import { convertIndexedToRgb, decode } from 'fast-png';

/** Premultiplied RGBA. */
export interface Pixels {
  width: number;
  height: number;
  pixels: Uint8Array;
}

/** Null if the bytes are not a PNG of a usual kind. */
export function decodePng(bytes: Uint8Array): Pixels | null {
  try {
    const png = decode(bytes);
    if (!png.palette && (png.depth < 8 || png.transparency)) {
      return null;
    }

    const isIndexed = png.palette && png.channels === 1;
    const samples = isIndexed ? convertIndexedToRgb(png) : png.data;
    const channels = samples.length / (png.width * png.height);
    const toGreen = channels < 3 ? 0 : 1;
    const most = png.depth === 16 ? 65_535 : 255;
    const pixels = new Uint8ClampedArray(png.width * png.height * 4);
    for (let from = 0, to = 0; to < pixels.length; from += channels, to += 4) {
      const alpha = channels % 2 === 0 ? (samples[from + channels - 1]! * 255) / most : 255;
      pixels[to] = (samples[from]! * alpha) / most;
      pixels[to + 1] = (samples[from + toGreen]! * alpha) / most;
      pixels[to + 2] = (samples[from + 2 * toGreen]! * alpha) / most;
      pixels[to + 3] = alpha;
    }
    return { width: png.width, height: png.height, pixels: new Uint8Array(pixels.buffer) };
  } catch {
    return null;
  }
}

/** Scales a picture with a triangle filter, which is bilinear upwards and takes in every pixel downwards. */
export function scalePixels(picture: Pixels, width: number, height: number): Uint8Array {
  const turned = scaleRows(picture.pixels, picture.width, picture.height, width);
  return new Uint8Array(new Uint8ClampedArray(scaleRows(turned, picture.height, width, height)).buffer);
}

/** Scales each row to a length, and gives the rows as columns. */
function scaleRows(source: ArrayLike<number>, length: number, rows: number, wanted: number): Float32Array {
  const result = new Float32Array(wanted * rows * 4);
  const step = length / wanted;
  const reach = Math.max(1, step);
  for (let to = 0; to < wanted; to++) {
    const centre = (to + 0.5) * step - 0.5;
    const first = Math.max(0, Math.ceil(centre - reach));
    const count = Math.min(length - 1, Math.floor(centre + reach)) - first + 1;
    const weights = Array.from({ length: count }, (_, index) => 1 - Math.abs(first + index - centre) / reach);
    const total = weights.reduce((sum, weight) => sum + weight);
    for (let row = 0; row < rows; row++) {
      for (let sample = 0; sample < 4 * count; sample++) {
        result[(to * rows + row) * 4 + (sample & 3)]! +=
          (source[(row * length + first) * 4 + sample]! * weights[sample >> 2]!) / total;
      }
    }
  }
  return result;
}
