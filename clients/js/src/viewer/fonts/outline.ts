// Turns a glyph's contours into what the distance field needs: straight segments that do not cross.
// On the desktop Skia does this.

export interface Point {
  x: number;
  y: number;
}

/** A closed polygon. Its last point leads back to its first. */
export type Contour = Point[];

interface Edge {
  from: Point;
  to: Point;
  cuts: { along: number; at: Point }[];
}

/** A corner may stick out by this many times the growth before it is cut off. It is Skia's default. */
const miterLimit = 4;

/** Far less than a texel, in logical pixels. */
const hair = 1e-5;

/** Adds a cubic curve as chords, by the same rule as Outline.AddCurve. */
export function addCurve(contour: Contour, a: Point, b: Point, c: Point, d: Point, tolerance: number): void {
  const firstBend = Math.hypot(a.x - 2 * b.x + c.x, a.y - 2 * b.y + c.y);
  const secondBend = Math.hypot(b.x - 2 * c.x + d.x, b.y - 2 * c.y + d.y);
  const wanted = Math.ceil(Math.sqrt((0.75 * Math.max(firstBend, secondBend)) / tolerance));
  const steps = Math.min(Math.max(wanted, 1), 64);
  for (let step = 1; step < steps; step++) {
    const t = step / steps;
    const s = 1 - t;
    const mix = (axis: 'x' | 'y') =>
      s * s * s * a[axis] + 3 * s * s * t * b[axis] + 3 * s * t * t * c[axis] + t * t * t * d[axis];
    contour.push({ x: mix('x'), y: mix('y') });
  }
  contour.push(d);
}

/**
 * The edge of all that the contours fill by the non-zero rule, moved outwards by `growth`, as x and y of each segment's two ends.
 */
export function trace(contours: Contour[], growth: number): number[] {
  const polygons = contours.map(withoutRepeats).filter(contour => contour.length > 2);
  const outwards = Math.sign(polygons.reduce((sum, contour) => sum + signedArea(contour), 0));

  // Each contour grows by a hair of its own. Strokes that only touch then overlap, and no two edges lie on one line.
  const edges = polygons.flatMap((contour, index) => {
    const distance = growth + hair * (1 + ((index * Math.SQRT2) % 1));
    return edgesOf(grow(contour, distance * outwards));
  });
  cutAtCrossings(edges);
  return edges.flatMap(edge => outerPieces(edge, edges));
}

function withoutRepeats(contour: Contour): Contour {
  return edgesOf(contour)
    .filter(({ from, to }) => Math.hypot(to.x - from.x, to.y - from.y) > hair)
    .map(edge => edge.from);
}

function edgesOf(contour: Contour): Edge[] {
  return contour.map((from, index) => ({ from, to: contour[(index + 1) % contour.length]!, cuts: [] }));
}

function signedArea(contour: Contour): number {
  return edgesOf(contour).reduce((sum, { from, to }) => sum + from.x * to.y - to.x * from.y, 0);
}

function grow(contour: Contour, distance: number): Contour {
  const sides = edgesOf(contour).map(({ from, to }) => {
    const length = Math.hypot(to.x - from.x, to.y - from.y);
    return { length, x: (to.y - from.y) / length, y: (from.x - to.x) / length };
  });
  return contour.flatMap((corner, index) => {
    const before = sides.at(index - 1)!;
    const after = sides[index]!;
    const moved = (x: number, y: number) => ({ x: corner.x + x * distance, y: corner.y + y * distance });
    const cosine = before.x * after.x + before.y * after.y;
    const sine = before.x * after.y - before.y * after.x;
    const isConvex = sine * distance >= 0;
    const hasMiter = isConvex
      ? 1 + cosine >= 2 / miterLimit ** 2
      : Math.abs(distance * sine) < ((1 + cosine) * Math.min(before.length, after.length)) / 2;
    if (hasMiter) {
      return [moved((before.x + after.x) / (1 + cosine), (before.y + after.y) / (1 + cosine))];
    }

    // A tight inner corner goes round by its own point. The loop that this makes is inside the glyph, and is merged away.
    return isConvex
      ? [moved(before.x, before.y), moved(after.x, after.y)]
      : [moved(before.x, before.y), corner, moved(after.x, after.y)];
  });
}

function cutAtCrossings(edges: Edge[]): void {
  for (let i = 0; i < edges.length; i++) {
    for (let j = 0; j < i; j++) {
      cutAtCrossing(edges[i]!, edges[j]!);
    }
  }
}

function cutAtCrossing(first: Edge, second: Edge): void {
  if (first.from === second.to || first.to === second.from) {
    return;
  }

  const ax = first.to.x - first.from.x;
  const ay = first.to.y - first.from.y;
  const bx = second.to.x - second.from.x;
  const by = second.to.y - second.from.y;
  const gapX = second.from.x - first.from.x;
  const gapY = second.from.y - first.from.y;
  const turn = ax * by - ay * bx;
  const alongFirst = (gapX * by - gapY * bx) / turn;
  const alongSecond = (gapX * ay - gapY * ax) / turn;
  if (alongFirst > 0 && alongFirst < 1 && alongSecond > 0 && alongSecond < 1) {
    const at = { x: first.from.x + alongFirst * ax, y: first.from.y + alongFirst * ay };
    first.cuts.push({ along: alongFirst, at });
    second.cuts.push({ along: alongSecond, at });
  }
}

function outerPieces(edge: Edge, edges: Edge[]): number[] {
  const ends = [...edge.cuts.sort((a, b) => a.along - b.along).map(cut => cut.at), edge.to];
  const pieces: number[] = [];
  let from = edge.from;
  for (const to of ends) {
    if (bordersOnNothing(edge, { x: (from.x + to.x) / 2, y: (from.y + to.y) / 2 }, edges)) {
      pieces.push(from.x, from.y, to.x, to.y);
    }
    from = to;
  }
  return pieces;
}

/** Whether the winding number is zero on one side of an edge, at a point of it. */
function bordersOnNothing(edge: Edge, point: Point, edges: Edge[]): boolean {
  const isSteep = Math.abs(edge.to.y - edge.from.y) >= Math.abs(edge.to.x - edge.from.x);
  const crossing = isSteep ? crossingOfRow : crossingOfColumn;
  let winding = 0;
  for (const other of edges) {
    if (other !== edge) {
      winding += crossing(other, point);
    }
  }

  const own = Math.sign(isSteep ? edge.to.y - edge.from.y : edge.to.x - edge.from.x);
  return winding === 0 || winding + own === 0;
}

function crossingOfRow({ from, to }: Edge, { x, y }: Point): number {
  const spans = from.y <= y !== to.y <= y;
  return spans && from.x + ((y - from.y) / (to.y - from.y)) * (to.x - from.x) > x ? Math.sign(to.y - from.y) : 0;
}

function crossingOfColumn({ from, to }: Edge, { x, y }: Point): number {
  const spans = from.x <= x !== to.x <= x;
  return spans && from.y + ((x - from.x) / (to.x - from.x)) * (to.y - from.y) > y ? Math.sign(to.x - from.x) : 0;
}
