/* Gives a second token when it is asked for one, and prints what happens until a message shows.  renew URL TOKEN SECOND_TOKEN */
#include "check.h"

int main(int argc, char **argv)
{
    embers_viewer viewer;
    embers_event event = { 0 };
    CHECK(argc == 4);
    OK(embers_open(&viewer));
    OK(embers_connect(viewer, argv[1], argv[2]));
    while (event.type != EMBERS_EVENT_TEXT) {
        pause_briefly();
        OK(embers_build(viewer, 640, 480, NULL));
        OK(embers_poll(viewer, &event));
        if (event.type == EMBERS_EVENT_NEEDS_TOKEN) {
            OK(embers_set_token(viewer, argv[3]));
            printf("renewed\n");
        } else if (event.type != EMBERS_EVENT_NONE) {
            printf("%s\n", event.type == EMBERS_EVENT_CONNECTED ? "connected" : event.text);
        }
        fflush(stdout);
    }
    return 0;
}
