#include "input.h"

enum { NO_BUTTON = -1, PIXELS_PER_NOTCH = 40 };

static int button_of(const SDL_KeyboardEvent *key, int is_typing)
{
    /* A key that is held down to hurry the text must not go on to pick a choice. */
    switch (key->keysym.sym) {
    case SDLK_RETURN: return key->repeat ? NO_BUTTON : EMBERS_CONFIRM;
    case SDLK_SPACE: return key->repeat || is_typing ? NO_BUTTON : EMBERS_CONFIRM;
    case SDLK_UP: return EMBERS_UP;
    case SDLK_DOWN: return EMBERS_DOWN;
    case SDLK_PAGEUP: return EMBERS_PAGE_UP;
    case SDLK_PAGEDOWN: return EMBERS_PAGE_DOWN;
    case SDLK_BACKSPACE: return EMBERS_BACKSPACE;
    default: return NO_BUTTON;
    }
}

int pass_input(embers_viewer viewer, const embers_frame *last_frame, const SDL_Event *event)
{
    int32_t taken = 0;
    if (event->type == SDL_KEYDOWN) {
        int button = button_of(&event->key, last_frame->is_typing);
        if (button != NO_BUTTON) embers_press(viewer, button, &taken);
    } else if (event->type == SDL_TEXTINPUT) {
        embers_type(viewer, event->text.text, &taken);
    } else if (event->type == SDL_MOUSEMOTION) {
        embers_pointer(viewer, EMBERS_POINTER_MOVE, event->motion.x, event->motion.y, &taken);
    } else if ((event->type == SDL_MOUSEBUTTONDOWN || event->type == SDL_MOUSEBUTTONUP)
        && event->button.button == SDL_BUTTON_LEFT) {
        int action = event->type == SDL_MOUSEBUTTONDOWN ? EMBERS_POINTER_DOWN : EMBERS_POINTER_UP;
        embers_pointer(viewer, action, event->button.x, event->button.y, &taken);
    } else if (event->type == SDL_MOUSEWHEEL) {
        int x, y;
        SDL_GetMouseState(&x, &y);
        embers_scroll(viewer, x, y, -event->wheel.y * PIXELS_PER_NOTCH, &taken);
    }
    return taken;
}
