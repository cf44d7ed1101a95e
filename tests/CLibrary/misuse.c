/* Every mistake gives an error, and leaves the viewer working.  misuse DEAD_URL LIVE_URL TOKEN DAMAGED_PACK EMPTY_PACK */
#include <math.h>
#include <pthread.h>

#include "check.h"

static uint8_t pixels[64 * 64 * 4];

static void null_pointers(embers_viewer viewer)
{
    FAILS(embers_open(NULL), EMBERS_BAD_ARGUMENT, "viewer is NULL");
    FAILS(embers_load_packs(viewer, NULL, 1), EMBERS_BAD_ARGUMENT, "paths is NULL");
    FAILS(embers_load_packs(viewer, (const char *[]){ NULL }, 1), EMBERS_BAD_ARGUMENT, "A path is NULL");
    FAILS(embers_set(viewer, NULL, "1"), EMBERS_BAD_ARGUMENT, "name is NULL");
    FAILS(embers_set(viewer, "language", NULL), EMBERS_BAD_ARGUMENT, "value is NULL");
    FAILS(embers_connect(viewer, NULL, "token"), EMBERS_BAD_ARGUMENT, "server_url is NULL");
    FAILS(embers_connect(viewer, "url", NULL), EMBERS_BAD_ARGUMENT, "token is NULL");
    FAILS(embers_set_token(viewer, NULL), EMBERS_BAD_ARGUMENT, "token is NULL");
    FAILS(embers_preview(viewer, NULL), EMBERS_BAD_ARGUMENT, "markup is NULL");
    FAILS(embers_type(viewer, NULL, NULL), EMBERS_BAD_ARGUMENT, "text is NULL");
    FAILS(embers_place(viewer, NULL, 1, 0, 0), EMBERS_BAD_ARGUMENT, "name is NULL");
    FAILS(embers_build_reference(viewer, NULL, NULL), EMBERS_BAD_ARGUMENT, "name is NULL");
    FAILS(embers_poll(viewer, NULL), EMBERS_BAD_ARGUMENT, "event is NULL");
    OK(embers_build(viewer, 64, 64, NULL));
    FAILS(embers_get_pixels(viewer, NULL, sizeof pixels), EMBERS_BAD_ARGUMENT, "pixels is NULL");
    FAILS(embers_get_mesh(viewer, NULL), EMBERS_BAD_ARGUMENT, "mesh is NULL");
    OK(embers_press(viewer, EMBERS_CONFIRM, NULL));
    OK(embers_load_packs(viewer, NULL, 0));
}

static void bad_values(embers_viewer viewer)
{
    embers_mesh mesh;
    FAILS(embers_get_mesh(viewer, &mesh), EMBERS_BAD_ARGUMENT, "Call embers_build first");
    FAILS(embers_build(viewer, 0, 64, NULL), EMBERS_BAD_ARGUMENT, "from 1 to 8192");
    FAILS(embers_build(viewer, INT32_MAX, INT32_MAX, NULL), EMBERS_BAD_ARGUMENT, "from 1 to 8192");
    OK(embers_build(viewer, 64, 64, NULL));
    FAILS(embers_get_pixels(viewer, pixels, sizeof pixels - 1), EMBERS_BAD_ARGUMENT, "takes 16384 bytes");
    FAILS(embers_build_reference(viewer, "none", NULL), EMBERS_BAD_ARGUMENT, "no reference frame 'none'");
    FAILS(embers_load_packs(viewer, NULL, -1), EMBERS_BAD_ARGUMENT, "count");
    FAILS(embers_set(viewer, "colour", "red"), EMBERS_BAD_ARGUMENT, "no setting 'colour'");
    FAILS(embers_set(viewer, "text-scale", "1,5"), EMBERS_BAD_ARGUMENT, "takes a number");
    FAILS(embers_set(viewer, "text-scale", "NaN"), EMBERS_BAD_ARGUMENT, "from 0.25 to 8");
    FAILS(embers_set(viewer, "safe-area", "1 2 3"), EMBERS_BAD_ARGUMENT, "four whole numbers");
    FAILS(embers_preview(viewer, "caf\xE9"), EMBERS_BAD_ARGUMENT, "not UTF-8");
    FAILS(embers_press(viewer, 99, NULL), EMBERS_BAD_ARGUMENT, "no button 99");
    FAILS(embers_pointer(viewer, -1, 0, 0, NULL), EMBERS_BAD_ARGUMENT, "no pointer action");
    FAILS(embers_pointer(viewer, EMBERS_POINTER_MOVE, NAN, 0, NULL), EMBERS_BAD_ARGUMENT, "x is not a finite");
    FAILS(embers_connect(viewer, "127.0.0.1:5080", "token"), EMBERS_BAD_ARGUMENT, "starts with http://");
    FAILS(embers_set_token(viewer, "token"), EMBERS_NOT_CONNECTED, "embers_connect");
    CHECK(embers_shader(-1) == NULL && embers_shader(3) == NULL && strstr(embers_shader(EMBERS_HLSL_PIXEL), "SV_Target"));
}

static void no_viewer(embers_viewer viewer)
{
    embers_mesh mesh;
    embers_event event;
    embers_result results[] = {
        embers_close(viewer), embers_load_packs(viewer, NULL, 0), embers_set(viewer, "ready", "true"),
        embers_connect(viewer, "url", "token"), embers_set_token(viewer, "token"), embers_connection(viewer),
        embers_preview(viewer, "Hi"), embers_press(viewer, EMBERS_UP, NULL), embers_pointer(viewer, 0, 0, 0, NULL),
        embers_scroll(viewer, 0, 0, 1, NULL), embers_type(viewer, "a", NULL), embers_place(viewer, "a", 1, 0, 0),
        embers_build(viewer, 64, 64, NULL), embers_build_reference(viewer, "boxes", NULL), embers_forget_textures(viewer),
        embers_get_pixels(viewer, pixels, sizeof pixels), embers_get_mesh(viewer, &mesh), embers_poll(viewer, &event),
    };
    for (size_t i = 0; i < sizeof results / sizeof *results; i++) FAILS(results[i], EMBERS_BAD_VIEWER, "is closed");
}

static void bad_packs(embers_viewer viewer, const char *damaged, const char *empty)
{
    FAILS(embers_load_packs(viewer, (const char *[]){ "no-such-pack" }, 1), EMBERS_BAD_PACK, "there is no such pack");
    FAILS(embers_load_packs(viewer, &damaged, 1), EMBERS_BAD_PACK, "damaged");
    FAILS(embers_load_packs(viewer, &empty, 1), EMBERS_BAD_PACK, "assets/<namespace>/");
}

static void bad_servers(embers_viewer viewer, const char *dead, const char *live, const char *token)
{
    FAILS(embers_connection(viewer), EMBERS_NOT_CONNECTED, "has not been called");
    OK(embers_connect(viewer, dead, token));
    await_event(viewer, EMBERS_EVENT_INTERRUPTED);
    FAILS(embers_connection(viewer), EMBERS_UNREACHABLE, "refused");
    await_event(viewer, EMBERS_EVENT_NEEDS_TOKEN);

    OK(embers_connect(viewer, live, "not-a-token"));
    await_event(viewer, EMBERS_EVENT_REFUSED);
    FAILS(embers_connection(viewer), EMBERS_REFUSED, "not a viewer's token");
    OK(embers_set_token(viewer, token));
    CHECK(strcmp(await_event(viewer, EMBERS_EVENT_TEXT).text, "Still here") == 0);
    OK(embers_connection(viewer));
}

static void *draw_until_closed(void *viewer)
{
    embers_mesh mesh;
    embers_result result;
    do {
        result = embers_build(*(embers_viewer *)viewer, 64, 64, NULL);
        if (result == EMBERS_OK) result = embers_get_mesh(*(embers_viewer *)viewer, &mesh);
    } while (result == EMBERS_OK);
    FAILS(result, EMBERS_BAD_VIEWER, "is closed");
    return NULL;
}

static void close_while_others_draw(embers_viewer viewer)
{
    pthread_t threads[3];
    for (int i = 0; i < 3; i++) CHECK(pthread_create(&threads[i], NULL, draw_until_closed, &viewer) == 0);
    pause_briefly();
    OK(embers_close(viewer));
    for (int i = 0; i < 3; i++) pthread_join(threads[i], NULL);
}

int main(int argc, char **argv)
{
    embers_viewer viewer;
    CHECK(argc == 6 && strcmp(embers_error_text(), "") == 0);
    OK(embers_open(&viewer));
    bad_values(viewer);
    null_pointers(viewer);
    bad_packs(viewer, argv[4], argv[5]);
    bad_servers(viewer, argv[1], argv[2], argv[3]);
    close_while_others_draw(viewer);
    no_viewer(viewer);
    no_viewer(0);
    no_viewer(UINT64_MAX);
    printf("%s\n", embers_version());
    return 0;
}
