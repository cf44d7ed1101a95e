/* A game in C that shows a player's screen. docs/engines.md says how to build it.  game [URL TOKEN [PACK]...] */
#include <stdio.h>
#include <stdlib.h>

#include "input.h"
#include "painter.h"

static void require(embers_result result)
{
    if (result != EMBERS_OK) {
        fprintf(stderr, "%s\n", embers_error_text());
        exit(1);
    }
}

/* A real game plays sounds here, acts on cues, and asks its own server for a token when one is needed. */
static void take_events(embers_viewer viewer)
{
    embers_event event;
    while (embers_poll(viewer, &event) == EMBERS_OK && event.type != EMBERS_EVENT_NONE) {
        if (event.type == EMBERS_EVENT_REFUSED) require(embers_connection(viewer));
        if (event.type == EMBERS_EVENT_TEXT) printf("%s\n", event.text);
        if (event.type == EMBERS_EVENT_WARNING || event.type == EMBERS_EVENT_INTERRUPTED) fprintf(stderr, "%s\n", event.text);
    }
    fflush(stdout);
}

int main(int argc, char **argv)
{
    painter painter;
    SDL_Window *window = painter_open(&painter, 1280, 720);
    if (!window) {
        fprintf(stderr, "%s\n", SDL_GetError());
        return 1;
    }

    embers_viewer viewer;
    require(embers_open(&viewer));
    if (argc < 3) {
        require(embers_preview(viewer, "[scale 3]<rainbow><wave>Hello from C"));
    } else {
        require(embers_load_packs(viewer, (const char *const *)argv + 3, argc - 3));
        require(embers_connect(viewer, argv[1], argv[2]));
    }

    embers_frame frame = { 0 };
    SDL_GL_SetSwapInterval(1);
    for (int is_running = 1; is_running;) {
        SDL_Event event;
        while (SDL_PollEvent(&event)) {
            if (!pass_input(viewer, &frame, &event) && event.type == SDL_QUIT) is_running = 0;
        }

        int width, height;
        embers_mesh mesh;
        SDL_GL_GetDrawableSize(window, &width, &height);
        require(embers_build(viewer, width, height, &frame));
        require(embers_get_mesh(viewer, &mesh));
        glClearColor(0.13f, 0.2f, 0.27f, 1);
        glClear(GL_COLOR_BUFFER_BIT);
        painter_draw(&painter, &mesh, width, height);
        SDL_GL_SwapWindow(window);
        take_events(viewer);
    }

    embers_close(viewer);
    SDL_Quit();
    return 0;
}
