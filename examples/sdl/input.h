#ifndef INPUT_H
#define INPUT_H

#include <SDL.h>

#include "embers.h"

/* Passes one of SDL's events to a viewer. Gives 1 if a message took it, and the game should then ignore it. */
int pass_input(embers_viewer viewer, const embers_frame *last_frame, const SDL_Event *event);

#endif
