/* Standard input, lent to a debugger while the guest is stopped. */
#include <errno.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

#include "frontend/private.h"
#include "mos/timers.h"

enum { WAIT_MILLISECONDS = 50, NO_BYTE = -1 };

bool frontend_has_terminal(const struct frontend *frontend)
{
    return frontend->input_is_terminal;
}

/* One at a time, so that the rest of a pipe is left for the guest. */
static int read_byte(struct frontend *frontend)
{
    while (mos_poll_host(frontend->mos) != &os_diverted) {
        if (poll(&(struct pollfd){STDIN_FILENO, POLLIN}, 1, WAIT_MILLISECONDS) <= 0)
            continue;
        uint8_t byte;
        ssize_t got = read(STDIN_FILENO, &byte, 1);
        if (got >= 0 || (errno != EINTR && errno != EAGAIN))
            return got > 0 ? byte : NO_BYTE;
    }
    return NO_BYTE;
}

/* The terminal is left released, so that lines typed ahead stay there until the guest wants a key. */
bool frontend_read_line(struct frontend *frontend, const char *prompt, char *line, size_t size)
{
    frontend->input_is_lent = true;
    keyboard_set_grip(&frontend->keyboard, KEYBOARD_RELEASED);
    console_report(frontend->mos, prompt, strlen(prompt));
    size_t length = 0;
    int byte;
    while ((byte = read_byte(frontend)) != NO_BYTE && byte != '\n') {
        if (length < size - 1)
            line[length++] = (char)byte;
    }
    line[length] = '\0';
    if (byte == NO_BYTE && *prompt)
        console_report(frontend->mos, "\n", 1);
    frontend->input_is_lent = false;
    frontend_put_off_frame(frontend);
    return !frontend->mos->stopped && (byte != NO_BYTE || length > 0);
}

void frontend_divert_interrupts(struct frontend *frontend, bool diverts)
{
    frontend->diverts_interrupts = diverts;
}

bool frontend_take_interrupt(struct frontend *frontend)
{
    bool has_interrupt = frontend->has_interrupt;
    frontend->has_interrupt = false;
    return has_interrupt;
}

void frontend_press(struct frontend *frontend, unsigned key)
{
    if (key == KEY_INTERRUPT && frontend->diverts_interrupts)
        frontend->has_interrupt = true;
    else
        console_press(frontend->mos, key);
}
