/* The file of --printer, which stands for a printer that is set to feed a line at each carriage return. */
#include "mos/console/printer.h"

#include <string.h>

#include "base/bytes.h"
#include "mos/console/private.h"

enum { BYTES_BETWEEN_WRITES = 0x4000 };

static const struct os_error *cannot_write(struct mos *mos, int cause)
{
    return mos_error(mos, 0, "Cannot write the printer's output to %s: %s",
                     mos->console->printer.file.host.path, strerror(cause));
}

const struct os_error *printer_connect(struct mos *mos, const char *path)
{
    int cause = output_file_open(&mos->console->printer.file.host, path);
    return cause ? cannot_write(mos, cause) : NULL;
}

/* How many bytes follow ESC and that letter, for Epson's FX-80. Those that end in a list are not followed. */
static unsigned parameter_count(uint8_t letter)
{
    static const char *const letters[] = {"!-/3ACIJNQRSUWijlprsx", "$%?KLYZ\\", "*:^"};
    for (unsigned i = 0; i < COUNT_OF(letters) && letter; i++) {
        if (strchr(letters[i], letter))
            return i + 1;
    }
    return 0;
}

/* Says whether the byte is part of an escape sequence. A bit image's last two parameters are its length. */
static bool follow_sequence(struct escape_sequence *sequence, uint8_t byte)
{
    if (sequence->wants_letter) {
        *sequence = (struct escape_sequence){.letter = byte, .parameters_left = parameter_count(byte)};
    } else if (sequence->parameters_left) {
        if (--sequence->parameters_left == 0 && strchr("KLYZ*^", sequence->letter))
            sequence->data_left =
                (sequence->last_parameter + 256U * byte) * (sequence->letter == '^' ? 2 : 1);
        sequence->last_parameter = byte;
    } else if (sequence->data_left) {
        sequence->data_left--;
    } else {
        sequence->wants_letter = byte == ASCII_ESCAPE;
        return sequence->wants_letter;
    }
    return true;
}

/* A slow reader is waited for even when the guest has finished, but not past --timeout or a signal. */
static bool can_wait(struct mos *mos)
{
    if (mos_was_cut_short(mos))
        return false;
    bool had_stopped = mos->stopped;
    mos->stopped = false;
    mos_poll_host(mos);
    bool is_cut_short = mos->stopped;
    mos->stopped |= had_stopped;
    return !is_cut_short;
}

static void write_pending(struct console *console)
{
    struct printer_file *file = &console->printer.file;
    size_t done = 0, written;
    file->is_writing = true;
    do {
        const uint8_t *rest = file->pending.length ? file->pending.data + done : NULL;
        file->failure = output_file_write(&file->host, rest, file->pending.length - done, &written);
        done += written;
    } while (done < file->pending.length && !file->failure && (written || can_wait(console->mos)));
    file->pending.length = 0;
    file->is_writing = false;
    if (file->failure)
        mos_stop(console->mos, STATUS_ERROR);
}

void printer_file_flush(struct console *console)
{
    const struct printer_file *file = &console->printer.file;
    if (file->pending.length && !file->failure && !file->is_writing)
        write_pending(console);
}

const struct os_error *printer_file_put(struct console *console, uint8_t byte, bool feeds_line)
{
    struct printer_file *file = &console->printer.file;
    if (!follow_sequence(&file->sequence, byte) && feeds_line)
        byte = '\n';
    if (!buffer_append(&file->pending, &byte, 1))
        return &error_no_host_memory;
    return file->pending.length < BYTES_BETWEEN_WRITES ? NULL : console_flush(console->mos);
}

const struct os_error *printer_finish(struct mos *mos)
{
    struct printer_file *file = &mos->console->printer.file;
    if (!file->host.path)
        return NULL;
    console_flush(mos);
    if (!file->failure)
        write_pending(mos->console); /* so that a run that prints nothing leaves an empty file */
    int cause = output_file_close(&file->host);
    const struct os_error *error =
        file->failure || cause ? cannot_write(mos, file->failure ? file->failure : cause) : NULL;
    file->host.path = NULL;
    return error;
}

void printer_file_destroy(struct printer_file *file)
{
    if (file->host.path)
        output_file_close(&file->host);
    buffer_free(&file->pending);
}
