/* OSWRCH: the output streams, and what the host is given of them. */
#include <stdio.h>
#include <string.h>

#include "base/encoding.h"
#include "mos/console/private.h"
#include "mos/timers.h"

enum { FIRST_TELETEXT_CONTROL = 0x80, LAST_TELETEXT_CONTROL = 0x9F };

static void hand_over(struct console *console)
{
    size_t length = console->output.length;
    if (length == 0)
        return;
    console->output.length = 0;
    console->output.line_open = console->output_bytes[length - 1] != '\n';
    if (console->host.write)
        console->host.write(console->host.context, console->output_bytes, length);
}

const struct os_error *console_flush(struct mos *mos)
{
    hand_over(mos->console);
    printer_file_flush(mos->console);
    return console_stopped(mos->console);
}

void console_put(struct console *console, uint8_t byte)
{
    console->output_bytes[console->output.length++] = byte;
    if (console->output.length == OUTPUT_BUFFER_SIZE)
        hand_over(console);
}

const struct os_error *console_write_bytes(struct mos *mos, const uint8_t *bytes, size_t length)
{
    for (size_t i = 0; i < length; i++)
        console_put(mos->console, bytes[i]);
    return console_stopped(mos->console);
}

static void show(struct console *console, uint8_t code)
{
    hand_over(console);
    if (console->host.show)
        console->host.show(console->host.context, code);
}

static void put_text(struct console *console, uint8_t code)
{
    if (console->output.echoing) {
        if (console->host.interactive)
            show(console, code);
    } else if (code >= FIRST_TELETEXT_CONTROL && code <= LAST_TELETEXT_CONTROL &&
               console->vdu->mode.kind == MODE_TELETEXT) {
        console_put(console, ' ');
    } else if (vdu_is_printable(code) || code == VDU_DOWN) {
        console_put(console, code);
    }
}

static const struct os_error *send_to_vdu(struct console *console, uint8_t byte)
{
    if (console->host.output == OUTPUT_RAW)
        console_put(console, byte);
    int code = vdu_write(console->vdu, byte);
    const struct os_error *error = console->vdu->unfinished ? vdu_finish(console->vdu) : NULL;
    if (error)
        return error;
    if (code == VDU_BELL && console->output.ring_bell &&
        console->output.ring_bell(console->output.bell_context))
        return NULL;
    if (code != VDU_INCOMPLETE && console->host.output == OUTPUT_TEXT)
        put_text(console, (uint8_t)code);
    else if (code != VDU_INCOMPLETE && console->host.output == OUTPUT_SCREEN)
        show(console, (uint8_t)code);
    return NULL;
}

const struct os_error *console_count_slow_write(struct console *console)
{
    enum { WRITES_BETWEEN_POLLS = 256, PIXELS_BETWEEN_POLLS = 1 << 22 };
    uint64_t *pixels = &console->vdu->common->pixels_drawn;
    if (++console->output.slow_writes % WRITES_BETWEEN_POLLS && *pixels < PIXELS_BETWEEN_POLLS)
        return console_stopped(console);
    *pixels = 0;
    return mos_poll_host(console->mos);
}

unsigned console_bytes_drawn(const struct mos *mos)
{
    return mos->console->output.slow_writes + mos->console->output.queued_bytes;
}

/* Kept out of line, so that the usual case need save no registers. */
__attribute__((noinline)) static const struct os_error *send_to_streams(struct console *console, uint8_t byte)
{
    uint8_t streams = *console_variable(console, VARIABLE_OUTPUT_STREAMS);
    const struct vdu_extension *extension = &console->vdu->common->extension;
    bool concerns_printer = console->vdu->printing || streams & STREAM_PRINTER || byte == VDU_PRINTER_ON;
    const struct os_error *error = concerns_printer ? printer_follow_output(console, byte) : NULL;
    if (!error && !(streams & STREAM_NO_VDU))
        error = streams & STREAM_DIVERTED && extension->divert ? extension->divert(extension->context, byte)
                                                               : send_to_vdu(console, byte);
    if (!error)
        error = console_count_slow_write(console);
    if (error)
        return error;
    bool spooling = *console_variable(console, VARIABLE_SPOOL_HANDLE) && !(streams & STREAM_NO_SPOOL);
    return spooling ? console_write_spool(console, byte) : NULL;
}

static bool has_plain_streams(const struct console *console)
{
    return !((*console_variable(console, VARIABLE_OUTPUT_STREAMS) &
              (STREAM_NO_VDU | STREAM_PRINTER | STREAM_DIVERTED)) |
             *console_variable(console, VARIABLE_SPOOL_HANDLE));
}

static inline bool put_quickly(struct console *console, uint8_t byte)
{
    size_t length = console->output.length;
    if (byte >= FIRST_TELETEXT_CONTROL || length >= OUTPUT_BUFFER_SIZE - 1 || console->output.echoing ||
        console->host.output == OUTPUT_SCREEN || !has_plain_streams(console) ||
        !vdu_print_quickly(console->vdu, byte))
        return false;
    console->output_bytes[length] = byte;
    console->output.length = length + 1;
    return true;
}

const struct os_error *console_wrch(void *console, uint8_t byte)
{
    return put_quickly(console, byte) ? NULL : send_to_streams(console, byte);
}

bool console_wrch_quickly(struct mos *mos, uint8_t byte)
{
    return mos->vectors.wrch.call == console_wrch && put_quickly(mos->console, byte);
}

bool console_writes_to_screen_alone(const struct console *console)
{
    return console->mos->vectors.wrch.call == console_wrch && has_plain_streams(console) &&
           !console->vdu->printing;
}

/* Only the last byte of a VDU sequence does anything, unless the bytes themselves are wanted. */
static size_t queue_sequence(struct console *console, const uint8_t *bytes, size_t length)
{
    if (bytes[0] >= ' ' || console->host.output == OUTPUT_RAW || !has_plain_streams(console))
        return 0;
    size_t count = vdu_queue_sequence(console->vdu, bytes, length);
    console->output.queued_bytes += (unsigned)count;
    return count;
}

const struct os_error *console_write(struct mos *mos, const uint8_t *bytes, size_t length)
{
    struct console *console = mos->console;
    const struct os_error *error = NULL;
    for (size_t i = 0; i < length && !error; i++) {
        if (mos->vectors.wrch.call != console_wrch) {
            error = mos_oswrch(mos, bytes[i]);
        } else if (!put_quickly(console, bytes[i])) {
            i += queue_sequence(console, bytes + i, length - i);
            error = send_to_streams(console, bytes[i]);
        }
    }
    return error;
}

const struct os_error *console_echo(struct console *console, uint8_t byte)
{
    bool was_echoing = console->output.echoing;
    console->output.echoing = true;
    const struct os_error *error = mos_oswrch(console->mos, byte);
    console->output.echoing = was_echoing;
    return error;
}

const struct os_error *console_report(struct mos *mos, const char *text, size_t length)
{
    struct console *console = mos->console;
    hand_over(console);
    if (console->host.write_error)
        console->host.write_error(console->host.context, (const uint8_t *)text, length);
    return console_stopped(console);
}

const struct os_error *console_report_line(struct mos *mos, const char *format, ...)
{
    char line[4 * ERROR_TEXT_SIZE], shown[2 * sizeof line];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    string_show_controls(line, shown, sizeof shown - 1);
    size_t length = strlen(shown);
    shown[length] = '\n';
    return console_report(mos, shown, length + 1);
}
