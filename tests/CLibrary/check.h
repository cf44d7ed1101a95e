/* What the C library's test programs share. Each ends at its first failed check, and says where. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "embers.h"

#define CHECK(condition) \
    do { \
        if (!(condition)) { \
            fprintf(stderr, "%s:%d: %s is false. The last error: %s\n", __FILE__, __LINE__, #condition, embers_error_text()); \
            exit(1); \
        } \
    } while (0)

#define OK(call) CHECK((call) == EMBERS_OK)
#define FAILS(call, result, cause) CHECK((call) == (result) && strstr(embers_error_text(), cause))

static inline void pause_briefly(void)
{
    nanosleep(&(struct timespec){ .tv_nsec = 5000000 }, NULL);
}

/* Skips other events. It builds frames meanwhile, since most events come from those. The test's time limit ends the wait. */
static inline embers_event await_event(embers_viewer viewer, int32_t type)
{
    for (embers_event event;;) {
        OK(embers_poll(viewer, &event));
        if (event.type == type) return event;
        if (event.type == EMBERS_EVENT_NONE) {
            pause_briefly();
            OK(embers_build(viewer, 640, 480, NULL));
        }
    }
}
