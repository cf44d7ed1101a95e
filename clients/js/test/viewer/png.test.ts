import { encode } from 'fast-png';
import { expect, test } from 'vitest';
import { decodePng, scalePixels } from '../../src/viewer/assets/png.js';

test.each([
  ['RGBA', { channels: 4, data: new Uint8Array([255, 0, 100, 51]) }, [51, 0, 20, 51]],
  ['RGB of 16 bits', { channels: 3, depth: 16 as const, data: new Uint16Array([65_535, 0, 257]) }, [255, 0, 1, 255]],
  ['grey with alpha', { channels: 2, data: new Uint8Array([100, 51]) }, [20, 20, 20, 51]],
  ['a palette', { channels: 1, data: new Uint8Array([1]), palette: [[0, 0, 0], [9, 8, 7]] }, [9, 8, 7, 255]],
])('a PNG in %s is decoded with no canvas, and premultiplied', (_, image, pixel) => {
  expect([...decodePng(encode({ width: 1, height: 1, ...image }))!.pixels]).toEqual(pixel);
});

test('a picture that is scaled far down takes in every pixel, so that fine stripes become grey', () => {
  const stripes = Uint8Array.from({ length: 128 * 64 * 4 }, (_, sample) => ((sample >> 2) % 2) * 255);

  const small = scalePixels({ width: 128, height: 64, pixels: stripes }, 9, 5);

  expect(small).toHaveLength(9 * 5 * 4);
  expect([...small].filter(sample => Math.abs(sample - 128) > 6)).toEqual([]);
});
