/*
 * libembers draws a player's Embers screen in any engine. It needs no .NET on the player's machine.
 *
 *   embers_viewer viewer;
 *   embers_open(&viewer);
 *   embers_connect(viewer, "https://game.example/embers", token);
 *   ...in each frame: pass input, embers_build, then embers_get_mesh or embers_get_pixels, then embers_poll until it is empty.
 *   embers_close(viewer);
 *
 * Errors   A function that can fail returns an embers_result, and embers_error_text gives the cause. No exception leaves the
 *          library. A NULL pointer or a closed viewer is an error like any other, unless a comment allows NULL.
 * Memory   You own what you pass in; the library copies what it keeps. The library owns what it gives out, and each function says
 *          how long that lasts. Free none of it. All text is UTF-8 that ends in a zero byte.
 * Threads  Call from any thread. Calls on one viewer take turns, and different viewers are independent. The library never calls
 *          your code: callbacks wait in a queue for embers_poll. It has threads of its own for the network, and no call waits for
 *          the network.
 * Loading  Keep libSkiaSharp, libHarfBuzzSharp and the folder embers-fonts beside the library. Once loaded, it stays loaded.
 */
#ifndef EMBERS_H
#define EMBERS_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Errors ---- */

typedef int32_t embers_result;
enum {
    EMBERS_OK = 0,
    EMBERS_BAD_ARGUMENT = 1,  /* A NULL pointer, text that is not UTF-8, or a value out of range */
    EMBERS_BAD_VIEWER = 2,    /* The viewer is closed, or was never opened */
    EMBERS_BAD_PACK = 3,      /* A pack is missing, damaged or empty */
    EMBERS_NOT_CONNECTED = 4, /* There is no connection yet */
    EMBERS_UNREACHABLE = 5,   /* The server cannot be reached. The library keeps trying. */
    EMBERS_REFUSED = 6,       /* The server refused the token. The library has stopped trying. */
    EMBERS_FAILED = 7         /* Anything else, such as a machine with no font */
};

/* The cause of this thread's last error, or "". It lasts until this thread's next error. */
const char *embers_error_text(void);

/* The library's version, such as "2.0.0". It lasts for ever. */
const char *embers_version(void);

/* ---- A viewer ---- */

/* One player's screen. It is a number and not a pointer; 0 is never a viewer, and a number is never used twice. */
typedef uint64_t embers_viewer;

embers_result embers_open(embers_viewer *viewer);

/* Ends the connection, and frees all that the viewer has given out. */
embers_result embers_close(embers_viewer viewer);

/* Replaces the packs with these folders or zips, of which later ones win. After an error, the old packs stay. */
embers_result embers_load_packs(embers_viewer viewer, const char *const *paths, int32_t count);

/*
 * Changes a setting from the next frame on. The names, and an example of each value:
 *
 *   language "pt-BR"          text-scale "1.5"       gui-scale "0" (to fit)       disabled-effects "shake glitch"
 *   reduced-motion "true"     no-flashing "true"     ready "false" (during a loading screen)
 *   touch "true"              pixel-ratio "3"        safe-area "0 88 0 68" (left, top, right and bottom, in pixels)
 */
embers_result embers_set(embers_viewer viewer, const char *name, const char *value);

/* ---- What it shows ---- */

/* Starts to watch the screen of the token's player, in place of what it watched before. It reconnects by itself. */
embers_result embers_connect(embers_viewer viewer, const char *server_url, const char *token);

/* Gives a new token, as the answer to EMBERS_EVENT_NEEDS_TOKEN. After EMBERS_REFUSED, it connects again. */
embers_result embers_set_token(embers_viewer viewer, const char *token);

/* EMBERS_OK while it is connected, and otherwise EMBERS_NOT_CONNECTED, EMBERS_UNREACHABLE or EMBERS_REFUSED. */
embers_result embers_connection(embers_viewer viewer);

/* Ends any connection and shows one message with no server, for trying a back end or a pack. */
embers_result embers_preview(embers_viewer viewer, const char *markup);

/* ---- Input ---- */

/* Each of these sets *taken to 1 if a message used the input, and the game should then ignore it. taken may be NULL. */

enum { EMBERS_CONFIRM, EMBERS_UP, EMBERS_DOWN, EMBERS_PAGE_UP, EMBERS_PAGE_DOWN, EMBERS_BACKSPACE };
embers_result embers_press(embers_viewer viewer, int32_t button, int32_t *taken);

/* A mouse or a finger, in the frame's pixels from the top left. A choice is picked at EMBERS_POINTER_UP. */
enum { EMBERS_POINTER_MOVE, EMBERS_POINTER_DOWN, EMBERS_POINTER_UP, EMBERS_POINTER_CANCEL };
embers_result embers_pointer(embers_viewer viewer, int32_t action, float x, float y, int32_t *taken);

/* A turn of the wheel, which scrolls the message at (x, y) down by some pixels. */
embers_result embers_scroll(embers_viewer viewer, float x, float y, float pixels, int32_t *taken);

/* Typed or pasted text, for a message with a field. */
embers_result embers_type(embers_viewer viewer, const char *text, int32_t *taken);

/* Says where the point that [attach NAME] follows is, in pixels, until the next call. With visible 0, its bubble hides. */
embers_result embers_place(embers_viewer viewer, const char *name, int32_t visible, float x, float y);

/* ---- Frames ---- */

typedef struct embers_frame {
    int32_t width, height;
    int32_t is_empty;   /* There is nothing to draw */
    int32_t is_waiting; /* A message waits for the player */
    int32_t is_typing;  /* A field takes text, so Space is a character and not EMBERS_CONFIRM */
} embers_frame;

/* Builds the frame for this instant of the server's clock. Each side is from 1 to 8192 pixels. frame may be NULL. */
embers_result embers_build(embers_viewer viewer, int32_t width, int32_t height, embers_frame *frame);

/*
 * Builds a reference frame: "boxes", "images", "fields", "halos" or "blending". Drawn over opaque black, it should be within 16
 * of 255 of reference/NAME.png in every channel, and within 1.5 on average. frame may be NULL.
 */
embers_result embers_build_reference(embers_viewer viewer, const char *name, embers_frame *frame);

/*
 * Draws the last frame on the CPU, over transparent black. A pixel is four bytes of premultiplied RGBA, and rows run from the top
 * with no padding. size is the buffer's length in bytes, which must be at least width * height * 4.
 */
embers_result embers_get_pixels(embers_viewer viewer, uint8_t *pixels, size_t size);

/* The fields are the shader's inputs, at locations 0 to 4. */
typedef struct embers_vertex {
    float position[2]; /* In pixels from the top left */
    float uv[2];
    float shape[4];
    uint8_t color[4];  /* Premultiplied RGBA, which the shader takes as 0 to 1 */
    float kind;
} embers_vertex;

/* There are two textures, and both are 2D arrays: one of single bytes, and one of premultiplied RGBA. */
enum { EMBERS_NO_TEXTURE = -1, EMBERS_TEXTURE_R8 = 0, EMBERS_TEXTURE_RGBA8 = 1 };

/* One draw call of triangles. */
typedef struct embers_batch {
    int32_t kind;    /* 0 for fields, 1 for halos, 2 for images and 3 for boxes */
    int32_t texture; /* EMBERS_NO_TEXTURE if the shader reads none */
    int32_t first_index, index_count;
} embers_batch;

/* Whole rows of one layer of a texture that have changed. */
typedef struct embers_upload {
    int32_t texture;
    int32_t is_new;                /* First make the texture anew, with this size */
    int32_t width, height, layers; /* The whole texture's size */
    int32_t layer, first_row, row_count;
    const uint8_t *texels;         /* width * row_count of them, with no padding */
} embers_upload;

typedef struct embers_mesh {
    const embers_upload *uploads;
    const embers_vertex *vertices;
    const uint32_t *indices;
    const embers_batch *batches;
    int32_t upload_count, vertex_count, index_count, batch_count;
} embers_mesh;

/*
 * Gives the last frame as triangles. Do the uploads in order, and then draw the batches in order with the shader below. Each
 * upload is given only once, so do them even if you skip the drawing. The arrays last until the viewer's next embers_get_mesh.
 */
embers_result embers_get_mesh(embers_viewer viewer, embers_mesh *mesh);

/* For a graphics device that was lost: the next mesh makes its textures anew. */
embers_result embers_forget_textures(embers_viewer viewer);

/* The source of the shader, whose first lines say how to use it; or NULL for an unknown language. It lasts for ever. */
enum { EMBERS_GLSL, EMBERS_HLSL_VERTEX, EMBERS_HLSL_PIXEL };
const char *embers_shader(int32_t language);

/* ---- Callbacks ---- */

enum {
    EMBERS_EVENT_NONE,        /* The queue is empty */
    EMBERS_EVENT_CONNECTED,
    EMBERS_EVENT_INTERRUPTED, /* text is the cause. Another try follows. */
    EMBERS_EVENT_REFUSED,     /* text is the cause. No try follows. */
    EMBERS_EVENT_NEEDS_TOKEN, /* Get one from your server for embers_set_token. Meanwhile the old one is used. */
    EMBERS_EVENT_TEXT,        /* text is a message's plain text as it appears, for a screen reader */
    EMBERS_EVENT_FOCUS,       /* text is the choice that has the focus, for a screen reader */
    EMBERS_EVENT_CUE,         /* text is the id of an <event/> tag that the reveal has reached */
    EMBERS_EVENT_SOUND,       /* text is the sound of a typewriter that has typed */
    EMBERS_EVENT_CLICK,       /* text is a <click> tag's action, a space, and its value */
    EMBERS_EVENT_LEFT,        /* The message has left the screen */
    EMBERS_EVENT_WARNING      /* text is something that cannot be drawn as it was sent */
};

typedef struct embers_event {
    int32_t type;
    int32_t late_ms;        /* For a cue: how long ago it was due */
    const char *message_id; /* "" if it is about no message */
    const char *text;       /* "" if it has none */
} embers_event;

/* Takes the oldest event. Its text lasts until the viewer's next embers_poll. The queue keeps the newest 4096. */
embers_result embers_poll(embers_viewer viewer, embers_event *event);

#ifdef __cplusplus
}
#endif

#endif
