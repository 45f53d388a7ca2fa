#include "frontend/window/controllers.h"

#include <stdlib.h>

#include "base/bytes.h"
#include "frontend/sdl.h"

enum { MOST_CONTROLLERS = 4, FULL_TILT = 127, SWITCH_TILT = 64, PAD_BUTTONS = 4, STICK_BUTTONS = 8 };

/* clang-format off */
#define CONTROLLER_FUNCTIONS(each) \
    each(SDL_SetHint) each(SDL_InitSubSystem) each(SDL_QuitSubSystem) \
    each(SDL_NumJoysticks) each(SDL_IsGameController) each(SDL_JoystickGetDeviceInstanceID) \
    each(SDL_GameControllerEventState) each(SDL_JoystickEventState) each(SDL_JoystickUpdate) \
    each(SDL_GameControllerOpen) each(SDL_GameControllerClose) \
    each(SDL_GameControllerGetAxis) each(SDL_GameControllerGetButton) \
    each(SDL_JoystickOpen) each(SDL_JoystickClose) each(SDL_JoystickGetAttached) \
    each(SDL_JoystickInstanceID) each(SDL_JoystickNumAxes) each(SDL_JoystickNumHats) \
    each(SDL_JoystickGetAxis) each(SDL_JoystickGetHat) each(SDL_JoystickGetButton)
/* clang-format on */

#define CONTROLLER_MEMBER(name) LIBRARY_FUNCTION(name);
#define CONTROLLER_SYMBOL(name) LIBRARY_SYMBOL(struct controller_library, name),

/* A device keeps its port until it is unplugged, so one player's leaving does not move another. */
struct port {
    SDL_Joystick *stick;     /* NULL if the port is free */
    SDL_GameController *pad; /* the same device, if SDL knows it as a gamepad */
};

struct controller_library {
    CONTROLLER_FUNCTIONS(CONTROLLER_MEMBER)
    struct port ports[MOST_CONTROLLERS];
};

static struct controller_library *start(void)
{
    static const struct library_symbol symbols[] = {CONTROLLER_FUNCTIONS(CONTROLLER_SYMBOL)};
    struct error_buffer errors;
    struct controller_library *sdl = calloc(1, sizeof *sdl);
    if (sdl && !library_load(SDL_LIBRARY, symbols, COUNT_OF(symbols), sdl, &errors)) {
        sdl->SDL_SetHint(SDL_HINT_NO_SIGNAL_HANDLERS, "1");
        if (sdl->SDL_InitSubSystem(SDL_INIT_GAMECONTROLLER) == 0) {
            /* There may be no window to take events from the queue. */
            sdl->SDL_GameControllerEventState(SDL_IGNORE);
            sdl->SDL_JoystickEventState(SDL_IGNORE);
            return sdl;
        }
    }
    free(sdl);
    return NULL;
}

static void unplug(const struct controller_library *sdl, struct port *port)
{
    if (port->pad)
        sdl->SDL_GameControllerClose(port->pad);
    if (port->stick)
        sdl->SDL_JoystickClose(port->stick);
    *port = (struct port){0};
}

/* Gives the device the first free port, unless it has one. */
static void plug_in(struct controller_library *sdl, int device)
{
    struct port *free_port = NULL;
    for (size_t i = MOST_CONTROLLERS; i-- > 0;) {
        struct port *port = &sdl->ports[i];
        if (!port->stick)
            free_port = port;
        else if (sdl->SDL_JoystickInstanceID(port->stick) == sdl->SDL_JoystickGetDeviceInstanceID(device))
            return;
    }
    if (!free_port)
        return;
    free_port->stick = sdl->SDL_JoystickOpen(device);
    if (free_port->stick && sdl->SDL_IsGameController(device))
        free_port->pad = sdl->SDL_GameControllerOpen(device);
}

/* Devices may come and go at any time. */
static void update(struct controller_library *sdl)
{
    sdl->SDL_JoystickUpdate();
    for (struct port *port = sdl->ports; port < sdl->ports + MOST_CONTROLLERS; port++) {
        if (port->stick && !sdl->SDL_JoystickGetAttached(port->stick))
            unplug(sdl, port);
    }
    for (int device = 0; device < sdl->SDL_NumJoysticks(); device++)
        plug_in(sdl, device);
}

/* A direction pad or a hat is a switched joystick, and overrides the axis. */
static int8_t tilt(int axis, bool less, bool more)
{
    return (int8_t)(less != more ? (more - less) * SWITCH_TILT : axis * FULL_TILT / SDL_JOYSTICK_AXIS_MAX);
}

static struct joystick read_pad(const struct controller_library *sdl, SDL_GameController *pad)
{
    struct joystick joystick = {
        .x = tilt(sdl->SDL_GameControllerGetAxis(pad, SDL_CONTROLLER_AXIS_LEFTX),
                  sdl->SDL_GameControllerGetButton(pad, SDL_CONTROLLER_BUTTON_DPAD_LEFT),
                  sdl->SDL_GameControllerGetButton(pad, SDL_CONTROLLER_BUTTON_DPAD_RIGHT)),
        .y = tilt(-sdl->SDL_GameControllerGetAxis(pad, SDL_CONTROLLER_AXIS_LEFTY),
                  sdl->SDL_GameControllerGetButton(pad, SDL_CONTROLLER_BUTTON_DPAD_DOWN),
                  sdl->SDL_GameControllerGetButton(pad, SDL_CONTROLLER_BUTTON_DPAD_UP)),
        .is_present = true,
    };
    for (int button = 0; button < PAD_BUTTONS; button++)
        joystick.buttons |= sdl->SDL_GameControllerGetButton(pad, SDL_CONTROLLER_BUTTON_A + button) << button;
    return joystick;
}

static struct joystick read_stick(const struct controller_library *sdl, SDL_Joystick *stick)
{
    int axes = sdl->SDL_JoystickNumAxes(stick);
    uint8_t hat = sdl->SDL_JoystickNumHats(stick) > 0 ? sdl->SDL_JoystickGetHat(stick, 0) : SDL_HAT_CENTERED;
    struct joystick joystick = {
        .x = tilt(axes > 0 ? sdl->SDL_JoystickGetAxis(stick, 0) : 0, hat & SDL_HAT_LEFT, hat & SDL_HAT_RIGHT),
        .y = tilt(axes > 1 ? -sdl->SDL_JoystickGetAxis(stick, 1) : 0, hat & SDL_HAT_DOWN, hat & SDL_HAT_UP),
        .is_present = true,
    };
    for (int button = 0; button < STICK_BUTTONS; button++)
        joystick.buttons |= sdl->SDL_JoystickGetButton(stick, button) << button;
    return joystick;
}

struct joystick controllers_read(struct controllers *controllers, unsigned number)
{
    if (!controllers->tried)
        *controllers = (struct controllers){true, start()};
    struct controller_library *sdl = controllers->sdl;
    if (!sdl || number >= MOST_CONTROLLERS)
        return (struct joystick){0};
    const struct port *port = &sdl->ports[number];
    bool was_free = !port->stick;
    update(sdl);
    if (!port->stick)
        return (struct joystick){0};
    if (was_free)
        sdl->SDL_JoystickUpdate(); /* for its first reading */
    return port->pad ? read_pad(sdl, port->pad) : read_stick(sdl, port->stick);
}

void controllers_close(struct controllers *controllers)
{
    struct controller_library *sdl = controllers->sdl;
    for (size_t i = 0; sdl && i < MOST_CONTROLLERS; i++)
        unplug(sdl, &sdl->ports[i]);
    if (sdl)
        sdl->SDL_QuitSubSystem(SDL_INIT_GAMECONTROLLER);
    free(sdl);
    *controllers = (struct controllers){0};
}
