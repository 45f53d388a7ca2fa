/* The mouse: where the host says that it is, within the bounds that the guest has set. */
#include "mos/console/private.h"

static struct mouse within_bounds(const struct console *console, struct mouse mouse)
{
    const struct box *bounds = &console->mouse.bounds;
    if (console->mouse.is_bounded) {
        mouse.x = MIN_OF(MAX_OF(mouse.x, bounds->low.x), bounds->high.x);
        mouse.y = MIN_OF(MAX_OF(mouse.y, bounds->low.y), bounds->high.y);
    }
    return mouse;
}

void console_move_mouse(struct mos *mos, int32_t x, int32_t y, uint8_t buttons)
{
    struct console *console = mos->console;
    console->host_events++;
    bool changed = buttons != console->mouse.now.buttons;
    console->mouse.now = (struct mouse){x, y, buttons, (uint32_t)clock_centiseconds(&mos->clock)};
    if (changed && console->mouse.count < MOUSE_QUEUE_SIZE)
        console->mouse.changes[(console->mouse.first + console->mouse.count++) % MOUSE_QUEUE_SIZE] =
            console->mouse.now;
}

static void want_mouse(const struct console *console)
{
    if (console->host.want_mouse)
        console->host.want_mouse(console->host.context);
}

struct mouse console_read_mouse(struct mos *mos)
{
    struct console *console = mos->console;
    want_mouse(console);
    console->mouse.now.time = (uint32_t)clock_centiseconds(&mos->clock);
    if (console->mouse.count == 0)
        return within_bounds(console, console->mouse.now);
    console->mouse.count--;
    return within_bounds(console, console->mouse.changes[console->mouse.first++ % MOUSE_QUEUE_SIZE]);
}

struct point console_mouse_position(const struct mos *mos)
{
    struct mouse mouse = within_bounds(mos->console, mos->console->mouse.now);
    return (struct point){mouse.x, mouse.y};
}

struct point console_ask_mouse_position(struct mos *mos)
{
    want_mouse(mos->console);
    return console_mouse_position(mos);
}

void console_bound_mouse(struct mos *mos, const struct box *bounds)
{
    if (bounds && box_is_empty(*bounds))
        return;
    mos->console->mouse.is_bounded = bounds;
    if (bounds)
        mos->console->mouse.bounds = *bounds;
}

void console_place_mouse(struct mos *mos, struct point at)
{
    struct console *console = mos->console;
    if (console->mouse.is_bounded && !box_holds(console->mouse.bounds, at))
        return;
    console->mouse.now.x = at.x;
    console->mouse.now.y = at.y;
    console->mouse.was_placed = true;
}

bool console_take_mouse_placing(struct mos *mos)
{
    bool was_placed = mos->console->mouse.was_placed;
    mos->console->mouse.was_placed = false;
    return was_placed;
}
