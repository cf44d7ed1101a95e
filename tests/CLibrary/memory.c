/* Prints its resident memory in kilobytes after each 10,000 of 100,000 frames of a live screen.  memory URL TOKEN */
#include <unistd.h>

#include "check.h"

static long resident_kilobytes(void)
{
    long pages;
    FILE *file = fopen("/proc/self/statm", "r");
    CHECK(file && fscanf(file, "%*d %ld", &pages) == 1);
    fclose(file);
    return pages * sysconf(_SC_PAGESIZE) / 1024;
}

int main(int argc, char **argv)
{
    embers_viewer viewer;
    CHECK(argc == 3);
    OK(embers_open(&viewer));
    OK(embers_connect(viewer, argv[1], argv[2]));
    await_event(viewer, EMBERS_EVENT_TEXT);
    for (int frames = 1; frames <= 100000; frames++) {
        embers_mesh mesh;
        embers_event event;
        OK(embers_connection(viewer));
        OK(embers_pointer(viewer, EMBERS_POINTER_MOVE, frames % 640, 240, NULL));
        OK(embers_place(viewer, "npc:7", 1, frames % 640, 240));
        OK(embers_build(viewer, 640, 480, NULL));
        OK(embers_get_mesh(viewer, &mesh));
        CHECK(mesh.vertex_count > 0);
        do OK(embers_poll(viewer, &event));
        while (event.type != EMBERS_EVENT_NONE);
        if (frames % 10000 == 0) printf("%ld\n", resident_kilobytes());
    }
    OK(embers_close(viewer));
    return 0;
}
