/* Writes the pixels of one message at 640x480 to a file.  picture FILE LANGUAGE PACK MARKUP */
#include "check.h"

static uint8_t pixels[640 * 480 * 4];

int main(int argc, char **argv)
{
    embers_viewer viewer;
    CHECK(argc == 5);
    OK(embers_open(&viewer));
    OK(embers_set(viewer, "language", argv[2]));
    OK(embers_load_packs(viewer, (const char *const *)argv + 3, 1));
    OK(embers_preview(viewer, argv[4]));
    OK(embers_build(viewer, 640, 480, NULL));
    OK(embers_get_pixels(viewer, pixels, sizeof pixels));

    FILE *file = fopen(argv[1], "wb");
    CHECK(file && fwrite(pixels, sizeof pixels, 1, file) == 1 && fclose(file) == 0);
    return 0;
}
