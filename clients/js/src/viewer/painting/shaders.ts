// Pixels are shaded by embers.glsl, as on the desktop. Only the way in differs: the quads are read straight from the renderer's
// memory, which is uploaded as a texture, since writing vertices would be slow in the WebAssembly interpreter.

import shading from '../../../../../Embers.Drawing/Shaders/embers.glsl';

/** The 32-bit words of the renderer's Quad. */
export const wordsInQuad = 18;
export const quadsInRow = 64;

export const vertexShader = `#version 300 es
uniform highp usampler2D quads;
uniform vec2 viewport;
uniform float margin;
flat out vec4 place;
flat out vec4 toLocal;
flat out vec4 texels;
flat out vec4 shape;
flat out vec4 color;
flat out vec4 bottomColor;

uint word(int field) {
  int quad = gl_VertexID / 6;
  return texelFetch(quads, ivec2(quad % ${quadsInRow} * ${wordsInQuad} + field, quad / ${quadsInRow}), 0).r;
}
float number(int field) { return uintBitsToFloat(word(field)); }
vec2 pair(int field) { return vec2(number(field), number(field + 1)); }
vec4 rgba(int field) { return vec4((uvec4(word(field)) >> uvec4(0, 8, 16, 24)) & 255u) / 255.0; }

void main() {
  vec2 origin = pair(0);
  vec2 across = pair(2);
  vec2 down = pair(4);
  vec2 size = vec2(length(across), length(down));
  color = rgba(11);
  bottomColor = rgba(12);
  texels = vec4(pair(6), pair(8));
  shape = vec4(number(13), number(14), number(15), float(word(10)));

  // A box's edge is smoothed in a margin round it, and its texels count pixels from its centre.
  if (margin > 0.0) {
    origin -= margin * (across / size.x + down / size.y);
    across *= 1.0 + 2.0 * margin / size.x;
    down *= 1.0 + 2.0 * margin / size.y;
    texels = vec4(-size / 2.0 - margin, size / 2.0 + margin);
    shape = vec4(size / 2.0, number(16), number(17));
  }

  place = vec4(origin, viewport);
  toLocal = vec4(down.y, -down.x, -across.y, across.x) / (across.x * down.y - across.y * down.x);

  // Rasterisers round corners to a grid, some as coarsely as 1/16 of a pixel. So the triangles are made a little too large, and
  // the fragment shader decides which pixels are inside.
  int corner = int[6](0, 1, 2, 2, 1, 3)[gl_VertexID % 6];
  vec2 local = vec2(corner & 1, corner >> 1);
  local += (local - 0.5) * 0.5 / vec2(length(across), length(down));
  vec2 pixel = origin + local.x * across + local.y * down;
  gl_Position = vec4((pixel / viewport * 2.0 - 1.0) * vec2(1.0, -1.0), 0.0, 1.0);
}`;

export const boxKind = 3;

export const fragmentShader = (kind: number) => `#version 300 es
${shading}
flat in vec4 place;
flat in vec4 toLocal;
flat in vec4 texels;
flat in vec4 shape;
flat in vec4 color;
flat in vec4 bottomColor;
out vec4 result;

void main() {
  vec2 fromOrigin = vec2(gl_FragCoord.x, place.w - gl_FragCoord.y) - place.xy;
  vec2 local = vec2(dot(toLocal.xy, fromOrigin), dot(toLocal.zw, fromOrigin));
  vec2 uv = mix(texels.xy, texels.zw, local);
  vec4 shaded = ${kind} == ${boxKind}
    ? embersShade(${boxKind}, uv, shape, mix(color, bottomColor, local.y))
    : embersShade(${kind}, uv / vec2(textureSize(embersTexture, 0).xy), shape, color);
  bool isInside = all(greaterThanEqual(local, vec2(0.0))) && all(lessThan(local, vec2(1.0)));
  result = isInside ? shaded : vec4(0.0);
}`;
