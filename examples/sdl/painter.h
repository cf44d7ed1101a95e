/* An OpenGL 3.3 back end for libembers. Copy it as the start of one for your own engine. */
#ifndef PAINTER_H
#define PAINTER_H

#include <SDL.h>
#include <SDL_opengl.h>

#include "embers.h"

typedef struct painter {
    GLuint program, vertex_array, buffers[2], textures[2];
} painter;

/* Opens a window with an OpenGL context, and sets the painter up. On failure it gives NULL and sets SDL's error. */
SDL_Window *painter_open(painter *self, int width, int height);

/* Blends a mesh over the window, which is this many pixels in size. */
void painter_draw(painter *self, const embers_mesh *mesh, int width, int height);

#endif
