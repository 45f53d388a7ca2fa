/* Standard input, output and error, as the console's host. */
#include <errno.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

#include "frontend/battery.h"
#include "frontend/private.h"

void frontend_check_output(struct frontend *frontend)
{
    if (frontend->output.status)
        mos_stop(frontend->mos, frontend->output.status);
}

void frontend_flush_text(struct frontend *frontend)
{
    plain_text_flush(&frontend->terminal_output);
    plain_text_flush(&frontend->terminal_errors);
}

static void write_output(void *context, const uint8_t *bytes, size_t length)
{
    struct frontend *frontend = context;
    if (frontend->output_is_terminal && frontend->vdu == VDU_TEXT)
        plain_text_write(&frontend->terminal_output, bytes, length);
    else
        sink_write(&frontend->output, bytes, length);
    frontend_check_output(frontend);
    for (size_t i = 0; frontend->output_is_terminal && i < length; i++)
        frontend->column = bytes[i] == '\n' ? 0 : (frontend->column + 1) % INT16_MAX;
}

static void write_error(void *context, const uint8_t *bytes, size_t length)
{
    struct frontend *frontend = context;
    bool is_terminal = isatty(STDERR_FILENO);
    if (frontend->vdu == VDU_ANSI && (is_terminal || !frontend->output_is_terminal))
        ansi_make_way(&frontend->ansi);
    if (is_terminal)
        plain_text_write(&frontend->terminal_errors, bytes, length);
    else
        sink_write(&frontend->errors, bytes, length);
}

static void show_ansi(void *context, uint8_t code)
{
    struct frontend *frontend = context;
    ansi_show(&frontend->ansi, code);
    frontend_check_output(frontend);
}

static void step_back(struct frontend *frontend, struct ansi_text *text, int32_t width)
{
    if (frontend->column % width != 0)
        ansi_add(text, "\b");
    else if (frontend->column > 0)
        ansi_add_format(text, "\033[A\033[%dG", width);
    frontend->column -= frontend->column > 0;
}

/* `text` output has no echo, so the person at the terminal gets one of their own, as from any tty. */
static void show_echo(void *context, uint8_t code)
{
    struct frontend *frontend = context;
    plain_text_flush(&frontend->terminal_output);
    int32_t width = ansi_terminal_size(frontend->echo.descriptor).x;
    struct ansi_text text = {0};
    if (code == VDU_BACK || code == VDU_DELETE) {
        step_back(frontend, &text, width);
        ansi_add(&text, code == VDU_DELETE ? "\033[X" : "");
    } else if (code == VDU_DOWN) {
        ansi_add(&text, "\n");
        frontend->column = 0;
    } else if (vdu_is_printable(code)) {
        ansi_add_unicode(&text, screen_unicode(console_vdu(frontend->mos), code));
        ansi_add(&text, ++frontend->column % width == 0 ? " \b" : ""); /* makes the terminal wrap now */
    }
    sink_write(&frontend->echo, text.bytes.data, text.bytes.length);
    buffer_free(&text.bytes);
}

static ptrdiff_t read_input(void *context, uint8_t *bytes, size_t size)
{
    struct frontend *frontend = context;
    frontend->awaiting_pipe = poll(&(struct pollfd){STDIN_FILENO, POLLIN}, 1, 0) <= 0;
    if (frontend->awaiting_pipe)
        return INPUT_NOT_YET;
    ssize_t got = read(STDIN_FILENO, bytes, size);
    if (got < 0 && (errno == EINTR || errno == EAGAIN)) {
        frontend->awaiting_pipe = true;
        return INPUT_NOT_YET;
    }
    if (got < 0 && errno != EBADF) {
        frontend_complain(frontend,
                          mos_error(frontend->mos, 0, "Cannot read standard input: %s", strerror(errno)));
        mos_stop(frontend->mos, STATUS_USAGE);
    }
    return got > 0 ? got : INPUT_ENDED;
}

void frontend_complain(struct frontend *frontend, const struct os_error *error)
{
    console_report_line(frontend->mos, "brazil: %s", error->text);
}

static void want_keys(void *context)
{
    struct frontend *frontend = context;
    if (frontend->input_is_terminal && !frontend->window && frontend->keyboard.grip != KEYBOARD_TAKEN) {
        keyboard_set_grip(&frontend->keyboard, KEYBOARD_TAKEN);
        keyboard_read(&frontend->keyboard);
    }
}

static void want_mouse(void *context)
{
    struct frontend *frontend = context;
    if (frontend->vdu == VDU_ANSI && frontend->input_is_terminal && frontend->output_is_terminal) {
        want_keys(frontend);
        frontend->ansi.mouse_wanted = true;
    }
}

static void press(void *context, unsigned key)
{
    struct frontend *frontend = context;
    frontend_press(frontend, key);
    if (frontend->input_is_terminal)
        console_tap_key(frontend->mos, key);
}

static void point(void *context, struct point cell, uint8_t buttons)
{
    struct frontend *frontend = context;
    struct point at = ansi_locate(&frontend->ansi, cell);
    console_move_mouse(frontend->mos, at.x, at.y, buttons);
}

static struct joystick read_joystick(void *context, unsigned number)
{
    struct frontend *frontend = context;
    return controllers_read(&frontend->controllers, number);
}

static struct battery read_battery(void *context)
{
    (void)context;
    return battery_read(POWER_SUPPLIES);
}

void frontend_attach_streams(struct frontend *frontend)
{
    enum vdu_choice vdu = frontend->vdu;
    frontend->keyboard = (struct keyboard){frontend->mos, {frontend, press, point}};
    frontend->terminal_output =
        (struct plain_text){.sink = &frontend->output, .vdu = console_vdu(frontend->mos)};
    frontend->terminal_errors = (struct plain_text){.sink = &frontend->errors};
    struct console_host host = {
        .context = frontend,
        .output = vdu == VDU_ANSI  ? OUTPUT_SCREEN
                  : vdu == VDU_RAW ? OUTPUT_RAW
                                   : OUTPUT_TEXT,
        .interactive = frontend->input_is_terminal || vdu == VDU_WINDOW,
        .pictured = frontend->screenshot || vdu == VDU_WINDOW,
        .write = vdu == VDU_WINDOW && frontend->output_is_terminal ? NULL : write_output,
        .write_error = write_error,
        .show = vdu == VDU_ANSI   ? show_ansi
                : vdu == VDU_TEXT ? show_echo
                                  : NULL,
        .read = read_input,
        .want_keys = frontend->input_is_terminal || vdu == VDU_WINDOW ? want_keys : NULL,
        .want_mouse = want_mouse,
        .read_joystick = read_joystick,
        .read_battery = read_battery,
    };
    console_set_host(frontend->mos, &host);
}
