// The shader that draws an Embers frame. It is GLSL 3.30 and GLSL ES 3.00. Put these lines before it:
//
//   #version 330 core            or  #version 300 es
//   #define EMBERS_VERTEX        or  #define EMBERS_FRAGMENT
//
// Its output is premultiplied sRGB, so blend ONE, ONE_MINUS_SRC_ALPHA, with no culling and no depth test.
// One program draws every batch. A software rasteriser runs every branch, so there it pays to build a program for each kind of
// batch, with a line such as "#define EMBERS_KIND 0".
// With neither stage defined, it gives only embersShade, for an engine that has its own inputs and outputs.

#ifdef GL_ES
precision highp float;
precision highp sampler2DArray;
#define EMBERS_LINEAR
#else
#define EMBERS_LINEAR noperspective
#endif

#ifndef EMBERS_VERTEX

// The batch's texture: bilinear, clamped, with no mipmaps and no sRGB decoding.
uniform sampler2DArray embersTexture;

// A rounded rectangle. uv counts pixels from its centre; shape is its half width, half height, radius and stroke.
float embersBox(vec2 uv, vec4 shape) {
    vec2 beyond = abs(uv) - shape.xy + shape.z;
    float inside = shape.z - length(max(beyond, 0.0)) - min(max(beyond.x, beyond.y), 0.0) + 0.5;
    float hole = shape.w > 0.0 ? clamp(inside - shape.w, 0.0, 1.0) : 0.0;
    return clamp(inside, 0.0, 1.0) - hole;
}

// The colour of one pixel. kind is 0 for a field, 1 for a halo, 2 for an image and 3 for a box.
// For all but a box, shape is the slope, bias, falloff and texture layer.
vec4 embersShade(int kind, vec2 uv, vec4 shape, vec4 color) {
    if (kind == 3) {
        return color * embersBox(uv, shape);
    }

    vec4 texel = textureLod(embersTexture, vec3(uv, shape.w), 0.0);
    if (kind == 2) {
        return color * texel;
    }

    float coverage = clamp(texel.r * shape.x + shape.y, 0.0, 1.0);
    if (kind == 0) {
        return color * coverage;
    }

#ifdef EMBERS_FALLOFF_IS_2
    return color * (coverage * coverage);
#else
    return color * pow(coverage, shape.z);
#endif
}

#endif

#ifdef EMBERS_VERTEX

// From pixels to clip space: a scale in xy and an offset in zw. For y up it is (2 / width, -2 / height, -1, 1).
uniform vec4 embersToClip;

layout(location = 0) in vec2 vertexPosition;
layout(location = 1) in vec2 vertexUv;
layout(location = 2) in vec4 vertexShape;
layout(location = 3) in vec4 vertexColor;
layout(location = 4) in float vertexKind;
#define EMBERS_VARYING out

#else
#define EMBERS_VARYING in
#endif

#if defined(EMBERS_VERTEX) || defined(EMBERS_FRAGMENT)
EMBERS_LINEAR EMBERS_VARYING vec2 quadUv;
EMBERS_LINEAR EMBERS_VARYING vec4 boxColor;
flat EMBERS_VARYING vec4 quadColor;
flat EMBERS_VARYING vec4 quadShape;
flat EMBERS_VARYING float quadKind;
#endif

#ifdef EMBERS_VERTEX

void main() {
    gl_Position = vec4(vertexPosition * embersToClip.xy + embersToClip.zw, 0.0, 1.0);
    quadUv = vertexUv;
    boxColor = vertexColor;
    quadColor = vertexColor;
    quadShape = vertexShape;
    quadKind = vertexKind;
}

#endif

#ifdef EMBERS_FRAGMENT

#ifndef EMBERS_KIND
#define EMBERS_KIND int(quadKind)
#endif

layout(location = 0) out vec4 pixel;

void main() {
    pixel = embersShade(EMBERS_KIND, quadUv, quadShape, EMBERS_KIND == 3 ? boxColor : quadColor);
}

#endif
