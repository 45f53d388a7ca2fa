/* What the window's files share. */
#pragma once

#include "base/buffer.h"
#include "frontend/sdl.h"
#include "frontend/terminal/key_decoder.h"
#include "frontend/window/window.h"
#include "mos/vdu/screen.h"

/* clang-format off */
#define WINDOW_FUNCTIONS(each) \
    each(SDL_SetHint) each(SDL_InitSubSystem) each(SDL_QuitSubSystem) each(SDL_GetError) each(SDL_free) \
    each(SDL_GetCurrentVideoDriver) each(SDL_GetDisplayUsableBounds) \
    each(SDL_CreateWindow) each(SDL_DestroyWindow) each(SDL_GetWindowSize) \
    each(SDL_SetWindowSize) each(SDL_SetWindowPosition) \
    each(SDL_GetWindowFlags) each(SDL_SetWindowFullscreen) \
    each(SDL_CreateRenderer) each(SDL_DestroyRenderer) each(SDL_GetRendererOutputSize) \
    each(SDL_RenderClear) each(SDL_RenderCopy) each(SDL_RenderPresent) \
    each(SDL_CreateTexture) each(SDL_DestroyTexture) each(SDL_UpdateTexture) \
    each(SDL_ShowCursor) each(SDL_WarpMouseInWindow) each(SDL_PollEvent) each(SDL_GetClipboardText)
/* clang-format on */

#define WINDOW_MEMBER(name) LIBRARY_FUNCTION(name);

struct window_library {
    WINDOW_FUNCTIONS(WINDOW_MEMBER)
};

struct window {
    struct mos *mos;
    struct window_library sdl;
    SDL_Window *handle;
    SDL_Renderer *renderer;
    SDL_Texture *texture;
    uint32_t *rgb;
    const struct image *image; /* in place of the screen, or NULL */

    struct screen_state shown;
    struct point mouse; /* where the pointer was shown */
    bool cursor_lit, stale;

    uint8_t buttons;
    struct key_decoder text; /* typed and pasted */
    struct buffer pasted;
    size_t pasted_used;
};

/* Where the picture goes in an area of that size: as large as fits, in its own shape. */
SDL_Rect window_picture_area(const struct window *window, int width, int height);

void window_open_input(struct window *window);
