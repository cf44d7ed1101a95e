/* Plays through the example's painter and input until a message says "The end", and holds its pixels to the CPU's.
 *   play URL TOKEN [PACK]... */
#include "check.h"
#include "input.h"
#include "painter.h"

enum { WIDTH = 640, HEIGHT = 480, TOLERANCE = 16 };

static uint8_t cpu[HEIGHT * WIDTH * 4], gpu[HEIGHT * WIDTH * 4];

static struct {
    long frames, inked, total, wrong;
} match;

static void compare(embers_viewer viewer, const embers_frame *frame)
{
    OK(embers_get_pixels(viewer, cpu, sizeof cpu));
    glReadPixels(0, 0, frame->width, frame->height, GL_RGBA, GL_UNSIGNED_BYTE, gpu);
    for (int y = 0; y < frame->height; y++) {
        for (int x = 0; x < frame->width; x++) {
            const uint8_t *expected = &cpu[(y * frame->width + x) * 4];
            const uint8_t *drawn = &gpu[((frame->height - 1 - y) * frame->width + x) * 4];
            int worst = 0;
            for (int channel = 0; channel < 3; channel++) worst = SDL_max(worst, abs(expected[channel] - drawn[channel]));
            match.inked += expected[3] != 0;
            match.total += worst;
            match.wrong += worst > TOLERANCE;
        }
    }
    match.frames++;
}

static void draw(painter *painter, embers_viewer viewer, const embers_frame *frame)
{
    embers_mesh mesh;
    OK(embers_get_mesh(viewer, &mesh));
    glClear(GL_COLOR_BUFFER_BIT);
    painter_draw(painter, &mesh, frame->width, frame->height);
    if (!frame->is_empty) compare(viewer, frame);
    CHECK(glGetError() == GL_NO_ERROR);
}

static void report(const char *what)
{
    printf("%s: %ld %ld %ld %ld\n", what, match.frames, match.inked, match.total, match.wrong);
    SDL_zero(match);
}

static void answer(embers_viewer viewer, const embers_frame *frame)
{
    if (frame->is_typing) pass_input(viewer, frame, &(SDL_Event){ .text = { .type = SDL_TEXTINPUT, .text = "Zoë" } });
    pass_input(viewer, frame, &(SDL_Event){ .key = { .type = SDL_KEYDOWN, .keysym.sym = SDLK_RETURN } });
}

static int hears_the_end(embers_viewer viewer)
{
    int is_over = 0;
    embers_event event;
    while (embers_poll(viewer, &event) == EMBERS_OK && event.type != EMBERS_EVENT_NONE) {
        if (event.type == EMBERS_EVENT_TEXT) printf("text: %s\n", event.text);
        if (event.type == EMBERS_EVENT_WARNING) printf("warning: %s\n", event.text);
        CHECK(event.type != EMBERS_EVENT_REFUSED);
        is_over |= strcmp(event.text, "The end") == 0;
    }
    return is_over;
}

int main(int argc, char **argv)
{
    painter painter;
    embers_viewer viewer;
    embers_frame frame;
    SDL_Window *window = painter_open(&painter, WIDTH, HEIGHT);
    CHECK(window);
    OK(embers_open(&viewer));

    const char *references[] = { "boxes", "images", "fields", "halos", "blending" };
    for (size_t i = 0; i < SDL_arraysize(references); i++) {
        OK(embers_build_reference(viewer, references[i], &frame));
        draw(&painter, viewer, &frame);
    }
    report("reference");

    OK(embers_load_packs(viewer, (const char *const *)argv + 3, argc - 3));
    OK(embers_connect(viewer, argv[1], argv[2]));
    await_event(viewer, EMBERS_EVENT_CONNECTED);
    printf("connected\n");
    fflush(stdout);
    for (Uint32 next_answer = 0; !hears_the_end(viewer); SDL_Delay(30)) {
        OK(embers_build(viewer, WIDTH, HEIGHT, &frame));
        draw(&painter, viewer, &frame);
        SDL_GL_SwapWindow(window);
        if (frame.is_waiting && SDL_GetTicks() >= next_answer) {
            answer(viewer, &frame);
            next_answer = SDL_GetTicks() + 400;
        }
    }
    report("demo");
    OK(embers_close(viewer));
    return 0;
}
