/* The monitor's commands. Numbers are hexadecimal, and a segment that is left out is the last one typed. */
#include "master512/monitor.h"

#include <ctype.h>
#include <stdio.h>

#include "base/bytes.h"
#include "base/digits.h"
#include "master512/dos/boot.h"
#include "master512/firmware.h"
#include "master512/transfer.h"
#include "mos/arguments.h"
#include "mos/commands.h"
#include "mos/prompt.h"
#include "mos/timers.h"

enum { USUAL_DUMP_LENGTH = 0x80, LONGEST_LINE = 255 };

static const struct os_error error_backwards = {MASTER512_ERROR, "The end offset is below the start"};
static const struct os_error error_not_resident = {MASTER512_ERROR, "DOS Plus has replaced the monitor"};

/* --- Arguments. Each leaves `*text` alone if it fails. */

/* Unlike the other systems, this monitor takes a number of any length, and keeps its last four digits. */
static bool parse_digits(const char **text, uint16_t *value)
{
    const char *at = *text;
    uint16_t number = 0;
    for (; digit_value(*at) < 16; at++)
        number = (uint16_t)(number << 4 | digit_value(*at));
    if (at == *text)
        return false;
    *text = at;
    *value = number;
    return true;
}

static bool parse_offset(const char **text, uint16_t *offset)
{
    const char *at = *text;
    if (!parse_digits(&at, offset) || (*at != '\0' && skip_spaces(at) == at))
        return false;
    *text = skip_spaces(at);
    return true;
}

static void parse_segment(struct master512 *board, const char **text)
{
    const char *at = *text;
    uint16_t segment;
    if (parse_digits(&at, &segment) && *at == ':') {
        board->monitor.segment = segment;
        *text = skip_spaces(at + 1);
    }
}

static bool parse_address(struct master512 *board, const char **text, uint16_t *offset)
{
    parse_segment(board, text);
    return parse_offset(text, offset);
}

struct range {
    uint32_t start, end; /* the end is not part of it */
};

/* An end of 0 is the end of the segment. */
static bool parse_range(struct master512 *board, const char **text, struct range *range)
{
    uint16_t start, end;
    if (!parse_address(board, text, &start) || !parse_offset(text, &end))
        return false;
    *range = (struct range){start, end ? end : I80186_SEGMENT_SIZE};
    return true;
}

/* --- Commands */

static uint8_t peek(const struct master512 *board, uint32_t offset)
{
    return (uint8_t)i80186_load(board->cpu, x86_linear(board->monitor.segment, offset), false);
}

const struct os_error *monitor_dump_line(struct master512 *board, uint16_t offset)
{
    char hex[3 * DUMP_LINE_BYTES + 1], text[DUMP_LINE_BYTES + 1] = {0};
    for (size_t i = 0; i < DUMP_LINE_BYTES; i++) {
        uint8_t byte = peek(board, offset + i);
        snprintf(hex + 3 * i, sizeof hex - 3 * i, "%02X ", byte);
        text[i] = byte >= ' ' && byte <= '~' ? (char)byte : '.';
    }
    return mos_printf(board->mos, "%04X:%04X %s%s", board->monitor.segment, offset, hex, text);
}

/* Escape stops a listing between its lines. */
static const struct os_error *end_listed_line(struct mos *mos)
{
    const struct os_error *error = mos_osnewl(mos);
    if (error)
        return error;
    return mos_check_escape(mos);
}

static const struct os_error *command_dump(void *context, const char *tail)
{
    struct master512 *board = context;
    uint16_t start = board->monitor.next_dump, typed;
    uint32_t last = start + USUAL_DUMP_LENGTH - DUMP_LINE_BYTES;
    if (parse_address(board, &tail, &typed)) {
        start = typed;
        last = MIN_OF(start + USUAL_DUMP_LENGTH, UINT16_MAX);
        /* Acorn's ROM shows the first line whatever the end is, and reads no further. */
        if (parse_offset(&tail, &typed)) {
            last = MAX_OF(start, typed);
            tail = "";
        }
    }
    if (*tail)
        return &error_syntax;

    for (uint32_t at = start; at <= last; at += DUMP_LINE_BYTES) {
        board->monitor.next_dump = (uint16_t)(at + DUMP_LINE_BYTES);
        const struct os_error *error = monitor_dump_line(board, at);
        if (error)
            return error;
        error = end_listed_line(board->mos);
        if (error)
            return error;
    }
    return NULL;
}

static const struct os_error *command_dos(void *context, const char *tail)
{
    struct master512 *board = context;
    return *tail ? &error_syntax : board->dos ? &error_not_resident : dos_boot(board);
}

static const struct os_error *command_fill(void *context, const char *tail)
{
    struct master512 *board = context;
    struct range range;
    uint16_t value;
    if (!parse_range(board, &tail, &range) || !parse_offset(&tail, &value) || *tail)
        return &error_syntax;
    if (range.end < range.start)
        return &error_backwards;
    uint16_t segment = board->monitor.segment;
    const struct os_error *error =
        master512_check_ram(board, far_address(segment, range.start), range.end - range.start, "Fill");
    for (uint32_t at = range.start; at < range.end && !error; at++) {
        bool high = value > UINT8_MAX && (at - range.start) % 2;
        i80186_store(board->cpu, x86_linear(segment, at), high ? value >> 8 : value, false);
    }
    return error;
}

static const struct os_error *command_go(void *context, const char *tail)
{
    struct master512 *board = context;
    uint16_t offset;
    if (!parse_address(board, &tail, &offset) || *tail)
        return &error_syntax;
    return board->dos ? &error_not_resident : firmware_call(board, board->monitor.segment, offset);
}

static const struct os_error *command_monitor(void *context, const char *tail)
{
    struct master512 *board = context;
    if (*tail)
        return &error_syntax;
    if (board->dos)
        return &error_not_resident;
    if (!board->running)
        return NULL;
    firmware_abandon_program(board);
    return &os_diverted;
}

static const struct os_error *command_edit(void *context, const char *tail)
{
    uint16_t offset;
    return parse_address(context, &tail, &offset) && !*tail ? monitor_edit(context, offset) : &error_syntax;
}

static bool matches(const struct master512 *board, uint32_t offset, const uint8_t *wanted, size_t length)
{
    size_t same = 0;
    while (same < length && peek(board, offset + same) == wanted[same])
        same++;
    return same == length;
}

static const struct os_error *command_search(void *context, const char *tail)
{
    struct master512 *board = context;
    struct range range;
    if (!parse_range(board, &tail, &range) || *tail != '"')
        return &error_syntax;
    uint8_t wanted[LONGEST_LINE];
    size_t length;
    const struct os_error *error = parse_escaped(&tail, wanted, sizeof wanted, &length);
    if (error)
        return error;
    if (length == 0)
        return &error_bad_string;
    if (range.end < range.start)
        return &error_backwards;

    for (uint32_t at = range.start; at + length <= range.end; at++) {
        if (!matches(board, at, wanted, length))
            continue;
        error = mos_printf(board->mos, "%04X:%04X", board->monitor.segment, at);
        if (error)
            return error;
        error = end_listed_line(board->mos);
        if (error)
            return error;
    }
    return NULL;
}

static const struct os_error *command_transfer(void *context, const char *tail)
{
    struct master512 *board = context;
    struct block_transfer transfer = {.access = ACCESS_CURRENT_ROM};
    uint16_t offset;
    if (!parse_offset(&tail, &transfer.io_address) || !parse_address(board, &tail, &offset) ||
        !parse_offset(&tail, &transfer.length))
        return &error_syntax;
    int direction = toupper((unsigned char)*tail);
    if (direction != 'R' && direction != 'W')
        return &error_syntax;
    transfer.address = far_address(board->monitor.segment, offset);
    transfer.type = direction == 'W' ? TUBE_PAGES_TO_HOST : TUBE_PAGES_TO_CLIENT;
    return master512_transfer(board, &transfer);
}

static const struct command commands[] = {
    {"D", "[<segment>:][<start> [<end>]]", "Shows memory in hex and as text.", command_dump},
    {"DOS", "", "Starts DOS Plus from the disc in drive 0.", command_dos},
    {"F", "[<segment>:]<start> <end+1> <byte|word>", "Fills memory with a value.", command_fill},
    {"GO", "[<segment>:]<offset>", "Calls the code at an address.", command_go},
    {"MON", "", "Leaves a program for the monitor.", command_monitor},
    {"S", "[<segment>:]<offset>", "Edits memory on the screen, until Escape.", command_edit},
    {"SR", "[<segment>:]<start> <end+1> \"<string>\"", "Lists the places where a string is.", command_search},
    {"TFER", "<I/O address> [<segment>:]<offset> <length> R|W", "Reads or writes the I/O processor's memory.",
     command_transfer},
};

void monitor_add_commands(struct master512 *board)
{
    static const struct command_table table = {
        .topic = "Monitor",
        .commands = commands,
        .count = COUNT_OF(commands),
        .full_names = true,
    };
    mos_add_commands(board->mos, &table, board);
}

/* --- The prompt */

static const struct os_error *serve_line(struct master512 *board)
{
    char line[LONGEST_LINE + 1];
    const struct os_error *error = mos_poll(board->mos);
    if (!error)
        error = mos_prompt(board->mos, "*", line, sizeof line);
    if (!error)
        error = mos_oscli(board->mos, line);
    return error == &os_diverted ? master512_run(board) : error;
}

void monitor_prompt(struct master512 *board, bool banner)
{
    struct mos *mos = board->mos;
    if (banner)
        mos_printf(mos, "Brazil Tube 80186 %uK\n\n", board->cpu->ram_size / KILOBYTE);
    board->monitor.prompting = true;
    while (!mos->stopped) {
        const struct os_error *error = serve_line(board);
        if (error && error != &os_diverted)
            mos_printf(mos, "\n%s\n", error->text);
    }
}
