import { expect, test } from 'vitest';
import { trace, type Contour } from '../../src/viewer/fonts/outline.js';

const box = (left: number, top: number, right: number, bottom: number): Contour => [
  { x: left, y: top },
  { x: right, y: top },
  { x: right, y: bottom },
  { x: left, y: bottom },
];

function lengthOf(segments: number[]): number {
  let length = 0;
  for (let at = 0; at < segments.length; at += 4) {
    length += Math.hypot(segments[at + 2]! - segments[at]!, segments[at + 3]! - segments[at + 1]!);
  }
  return length;
}

test.each([
  ['strokes that cross', [box(0, 1, 3, 2), box(1, 0, 2, 3)], 12],
  ['strokes that touch', [box(0, 0, 1, 1), box(1, 0, 2, 1)], 6],
  ['strokes that share a side', [box(0, 0, 3, 1), box(0, 0, 1, 3)], 12],
  ['a stroke drawn twice', [box(0, 0, 1, 1), box(0, 0, 1, 1)], 4],
  ['a stroke inside another', [box(0, 0, 3, 3), box(1, 1, 2, 2)], 12],
  ['a hole', [box(0, 0, 3, 3), box(1, 1, 2, 2).reverse()], 16],
])('only the outer edge is left of %s, whichever way the font winds', (_, contours, length) => {
  expect(lengthOf(trace(contours, 0))).toBeCloseTo(length, 2);
  expect(lengthOf(trace(contours.map(contour => contour.toReversed()), 0))).toBeCloseTo(length, 2);
});

test('thickening keeps corners sharp, narrows a hole, and closes a small one', () => {
  const ring = [box(0, 0, 3, 3), box(1, 1, 2, 2).reverse()];

  expect(lengthOf(trace(ring, 0.25))).toBeCloseTo(4 * 3.5 + 4 * 0.5, 2);
  expect(lengthOf(trace(ring, 0.75))).toBeCloseTo(4 * 4.5, 2);
});

test('a contour with no area leaves nothing', () => {
  expect(trace([[{ x: 1, y: 1 }], [{ x: 0, y: 0 }, { x: 1, y: 0 }], []], 0)).toEqual([]);
});
