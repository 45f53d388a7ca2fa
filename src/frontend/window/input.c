/* The window's keys, mouse and clipboard. */
#include <string.h>

#include "frontend/window/private.h"
#include "mos/console/host.h"

enum { NO_KEY = 0, LONGEST_PASTE = 16 << 20 };

static void press(void *context, unsigned key)
{
    struct window *window = context;
    console_press(window->mos, key);
}

void window_open_input(struct window *window)
{
    window->text = (struct key_decoder){window, press};
}

/* --- Keys */

/* The keys that SDL makes no text of. */
static unsigned special_key(SDL_Keycode code)
{
    if (code >= SDLK_F1 && code <= SDLK_F10)
        return KEY_F0 + (unsigned)(code - SDLK_F1 + 1) % 10;
    switch (code) {
    case SDLK_RETURN:
    case SDLK_KP_ENTER: return '\r';
    case SDLK_TAB: return '\t';
    case SDLK_BACKSPACE: return VDU_DELETE;
    case SDLK_DELETE: return KEY_DELETE_RIGHT;
    case SDLK_ESCAPE: return KEY_ESCAPE;
    case SDLK_HOME: return KEY_HOME;
    case SDLK_END: return KEY_COPY;
    case SDLK_LEFT: return KEY_LEFT;
    case SDLK_RIGHT: return KEY_RIGHT;
    case SDLK_DOWN: return KEY_DOWN;
    case SDLK_UP: return KEY_UP;
    case SDLK_PAGEDOWN: return KEY_DOWN | KEY_SHIFT;
    case SDLK_PAGEUP: return KEY_UP | KEY_SHIFT;
    default: return NO_KEY;
    }
}

/* RISC OS also numbers each side's Shift, Ctrl and Alt. */
static void hold_modifiers(struct mos *mos, unsigned modifiers)
{
    enum { LEFT = 3, RIGHT = 6 };
    static const struct {
        uint8_t number;
        unsigned left, right;
    } keys[] = {
        {KEY_NUMBER_SHIFT, KMOD_LSHIFT, KMOD_RSHIFT},
        {KEY_NUMBER_CTRL, KMOD_LCTRL, KMOD_RCTRL},
        {KEY_NUMBER_ALT, KMOD_LALT, KMOD_RALT},
    };
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        console_hold_key(mos, keys[i].number, modifiers & (keys[i].left | keys[i].right));
        console_hold_key(mos, keys[i].number + LEFT, modifiers & keys[i].left);
        console_hold_key(mos, keys[i].number + RIGHT, modifiers & keys[i].right);
    }
}

/* Games use the BBC Micro's colon key, which is where a PC has its apostrophe. */
static uint8_t key_number(SDL_Keycode code)
{
    enum { CAPS_LOCK = 0x40 };
    if (code == SDLK_CAPSLOCK)
        return CAPS_LOCK;
    if (code == SDLK_QUOTE || code == SDLK_DELETE)
        return console_key_number(code == SDLK_QUOTE ? ':' : VDU_DELETE);
    return console_key_number(special_key(code)   ? special_key(code)
                              : code < VDU_DELETE ? (unsigned)code
                                                  : NO_KEY);
}

static void paste(struct window *window)
{
    char *text = window->sdl.SDL_GetClipboardText();
    if (text && *text && window->pasted.length + strlen(text) <= LONGEST_PASTE)
        buffer_append(&window->pasted, text, strlen(text));
    window->sdl.SDL_free(text);
}

static void feed_pasted_text(struct window *window)
{
    while (window->pasted_used < window->pasted.length &&
           console_key_room(window->mos) > 2 * LONGEST_KEY_SEQUENCE)
        key_decoder_feed(&window->text, &window->pasted.data[window->pasted_used++], 1);
    if (window->pasted_used == window->pasted.length)
        window->pasted_used = window->pasted.length = 0;
}

static void toggle_full_screen(struct window *window)
{
    bool is_full = window->sdl.SDL_GetWindowFlags(window->handle) & SDL_WINDOW_FULLSCREEN;
    window->sdl.SDL_SetWindowFullscreen(window->handle, is_full ? 0 : SDL_WINDOW_FULLSCREEN_DESKTOP);
}

static void key_down(struct window *window, SDL_Keysym key)
{
    bool shift = key.mod & KMOD_SHIFT, ctrl = key.mod & KMOD_CTRL;
    unsigned special = special_key(key.sym);
    if ((key.sym == SDLK_INSERT && shift) || (key.sym == SDLK_v && ctrl && shift)) {
        paste(window);
    } else if (key.sym == SDLK_F11) {
        toggle_full_screen(window);
    } else if (special == KEY_ESCAPE || (key.sym == SDLK_c && ctrl)) {
        window->pasted_used = window->pasted.length = 0;
        press(window, special == KEY_ESCAPE ? KEY_ESCAPE : KEY_INTERRUPT);
    } else if (special >= KEY_F0 && special < KEY_ESCAPE) {
        press(window, special | (shift ? KEY_SHIFT : 0) | (ctrl ? KEY_CTRL : 0));
    } else if (special) {
        press(window, special);
    } else if (ctrl && key.sym >= '@' && key.sym <= 'z') {
        press(window, key.sym & 0x1F);
    }
}

/* --- The mouse */

static SDL_Rect mouse_area(const struct window *window)
{
    int width = 0, height = 0;
    window->sdl.SDL_GetWindowSize(window->handle, &width, &height);
    return window_picture_area(window, width, height);
}

/* Only while the host's mouse is in the window: a guest may not snatch it from another. */
static void follow_guest_mouse(const struct window *window)
{
    if (!console_take_mouse_placing(window->mos) ||
        !(window->sdl.SDL_GetWindowFlags(window->handle) & SDL_WINDOW_MOUSE_FOCUS))
        return;
    SDL_Rect area = mouse_area(window);
    struct point units = window->shown.units, at = console_mouse_position(window->mos);
    if (box_holds((struct box){{0, 0}, {units.x - 1, units.y - 1}}, at))
        window->sdl.SDL_WarpMouseInWindow(window->handle, area.x + at.x * area.w / units.x,
                                          area.y + area.h - 1 - at.y * area.h / units.y);
}

static void move_mouse(struct window *window, int x, int y)
{
    enum { KEY_NUMBER_LEFT_BUTTON = 9 }; /* then the middle and the right */
    SDL_Rect area = mouse_area(window);
    struct point units = window->shown.units;
    x = MIN_OF(MAX_OF(x - area.x, 0), area.w - 1);
    y = MIN_OF(MAX_OF(y - area.y, 0), area.h - 1);
    console_move_mouse(window->mos, x * units.x / area.w, (area.h - 1 - y) * units.y / area.h,
                       window->buttons);
    for (uint8_t i = 0; i < 3; i++)
        console_hold_key(window->mos, KEY_NUMBER_LEFT_BUTTON + i, window->buttons & MOUSE_LEFT >> i);
}

static void click(struct window *window, const SDL_MouseButtonEvent *event)
{
    uint8_t button = event->button <= SDL_BUTTON_RIGHT ? MOUSE_LEFT >> (event->button - SDL_BUTTON_LEFT) : 0;
    window->buttons = event->state == SDL_PRESSED ? window->buttons | button : window->buttons & ~button;
    move_mouse(window, event->x, event->y);
}

void window_read_events(struct window *window)
{
    follow_guest_mouse(window);
    for (SDL_Event event; window->sdl.SDL_PollEvent(&event);) {
        switch (event.type) {
        case SDL_QUIT: mos_stop(window->mos, STATUS_OK); break;
        case SDL_WINDOWEVENT: window->stale = true; break;
        case SDL_TEXTINPUT:
            key_decoder_feed(&window->text, (const uint8_t *)event.text.text, strlen(event.text.text));
            break;
        case SDL_KEYDOWN:
        case SDL_KEYUP:
            hold_modifiers(window->mos, event.key.keysym.mod);
            console_hold_key(window->mos, key_number(event.key.keysym.sym), event.type == SDL_KEYDOWN);
            if (event.type == SDL_KEYDOWN)
                key_down(window, event.key.keysym);
            break;
        case SDL_MOUSEMOTION: move_mouse(window, event.motion.x, event.motion.y); break;
        case SDL_MOUSEBUTTONDOWN:
        case SDL_MOUSEBUTTONUP: click(window, &event.button); break;
        default: break;
        }
    }
    feed_pasted_text(window);
}
