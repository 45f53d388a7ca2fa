/* Reading label files. Each line is offered to every format, so a file may hold other output too. */
#include "formats/label_entries.h"

#include <string.h>
#include <strings.h>

#include "base/digits.h"
#include "base/encoding.h"
#include "base/latin1.h"

/* A file gives no lengths, and what follows the last label is not all part of it. */
enum { LONGEST_6502_ROUTINE = 0x1000, LONGEST_80186_ROUTINE = 0x10000, ZERO_PAGE_END = 0x100 };
enum { MOST_WORDS = 6 };

void label_reader_add(struct label_reader *reader, struct labels *labels, enum label_kind kind,
                      uint32_t address, const char *scope, const char *name)
{
    reader->failed |= !labels_add(labels, kind, address, scope, name);
    reader->found++;
}

static bool starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

static bool ends_with(const char *text, const char *end)
{
    size_t length = strlen(text);
    return length >= strlen(end) && strcasecmp(text + length - strlen(end), end) == 0;
}

/* Hexadecimal digits, and then exactly `suffix`. */
static bool is_hex(const char *word, const char *suffix, uint32_t *value)
{
    return digits_read(&word, 16, value) == DIGITS_READ && strcasecmp(word, suffix) == 0;
}

/* --- The 6502 */

static enum label_kind kind_for_6502(const char *name, uint32_t address)
{
    enum { GENERATED_LENGTH = sizeof "L0012" - 1 };
    uint32_t number;
    if (starts_with(name, "__") && ends_with(name, "__")) /* ld65's own, such as __BSS_SIZE__ */
        return LABEL_CONSTANT;
    /* cc65 numbers its branches' targets like this; but a disassembler's L1234 is at &1234. */
    bool is_generated = *name == 'L' && strlen(name) == GENERATED_LENGTH && is_hex(name + 1, "", &number) &&
                        number != address;
    if (*name == '@' || is_generated)
        return LABEL_LOCAL;
    return ends_with(name, "end") ? LABEL_REGION : LABEL_ROUTINE;
}

/* The top half of an address such as &FFFF1900 only says which processor it is in. */
void label_reader_add_6502(struct label_reader *reader, uint32_t address, const char *scope, const char *name)
{
    label_reader_add(reader, &reader->sets->m6502, kind_for_6502(name, address), (uint16_t)address, scope,
                     name);
}

/* [{'start':6400L,'.start.loop':6402L}]. With both -d and -dd, one of the commas is missing. */
static void read_beebasm(struct label_reader *reader, char *list)
{
    for (char *name = strchr(list, '\''), *end; name && (end = strstr(++name, "':"));
         name = strchr(end + 1, '\'')) {
        const char *digits = end + strlen("':");
        uint32_t address;
        *end = '\0';
        digits += strspn(digits, " ");
        if (digits_read(&digits, 10, &address) == DIGITS_READ && *name)
            label_reader_add_6502(reader, address, "", name + (*name == '.'));
    }
}

/* al 001023 ._main, as VICE reads it; other assemblers write the address as C:1023. */
static void read_vice_label(struct label_reader *reader, const char *number, const char *name)
{
    uint32_t address;
    if (is_hex(number + (starts_with(number, "C:") ? 2 : 0), "", &address))
        label_reader_add_6502(reader, address, "", name + (*name == '.'));
}

/* _main 001979 RLA, with two to a line. The flags say whether it is referred to, and a label or an equate. */
static void read_exports(struct label_reader *reader, char **words, size_t count)
{
    uint32_t value;
    for (; count >= 3 && is_hex(words[1], "", &value); words += 3, count -= 3) {
        if (strchr(words[2], 'L'))
            label_reader_add_6502(reader, value, "", words[0]);
        else
            label_reader_add(reader, &reader->sets->m6502, LABEL_CONSTANT, value, "", words[0]);
    }
}

/* --- The 80186 */

/* 0016:0038 EXEC. Before the name may come Abs, or TLINK's "idle" for one that nothing uses. */
static void read_public(struct label_reader *reader, char **words, size_t count)
{
    const char *at = words[0];
    uint32_t segment, offset;
    if (strlen(at) != strlen("0000:0000") || digits_read(&at, 16, &segment) != DIGITS_READ || *at != ':' ||
        !is_hex(at + 1, "", &offset))
        return;
    bool is_absolute = count > 2 && strcasecmp(words[1], "Abs") == 0;
    bool is_marked = is_absolute || (count > 2 && strcasecmp(words[1], "idle") == 0);
    /* TLINK's detailed map of segments starts its lines in the same way. */
    if (count > 2 && starts_with(words[2], "C="))
        return;
    label_reader_add(reader, &reader->sets->i80186, is_absolute ? LABEL_CONSTANT : LABEL_ROUTINE,
                     segment << 16 | offset, "", words[1 + is_marked]);
}

/* 00160H 0029EH 0013FH DOS CODE: the start, the last byte, the length and the name. */
static void read_segment(struct label_reader *reader, char **words)
{
    uint32_t start, last, length;
    if (is_hex(words[0], "H", &start) && is_hex(words[1], "H", &last) && is_hex(words[2], "H", &length) &&
        length > 0)
        label_reader_add(reader, &reader->sets->i80186, LABEL_REGION, start / 16 << 16 | start % 16, "",
                         words[3]);
}

/* 101 101 start.loop: where it is in the file, where it runs, and the name. */
static void read_nasm_symbol(struct label_reader *reader, char **words)
{
    uint32_t real, address;
    if (is_hex(words[0], "", &real) && is_hex(words[1], "", &address) && address <= UINT16_MAX)
        label_reader_add(reader, &reader->sets->i80186, strchr(words[2], '.') ? LABEL_LOCAL : LABEL_ROUTINE,
                         address, "", words[2]);
}

/* --- Lines */

static void read_line(struct label_reader *reader, char *line)
{
    reader->is_nasm_map |= starts_with(line, "- NASM Map file");
    if (starts_with(line, "Exports list by ") || starts_with(line, "Imports list"))
        reader->is_in_exports = starts_with(line, "Exports list by name");
    if (strstr(line, "[{'")) {
        read_beebasm(reader, strstr(line, "[{'"));
        return;
    }
    char *words[MOST_WORDS], *rest;
    size_t count = 0;
    while (count < MOST_WORDS && (words[count] = strtok_r(count ? NULL : line, " \t", &rest)))
        count++;
    if (count == 2 && labels_read_debug_record(reader, words[0], words[1]))
        return;
    if (reader->is_in_exports)
        read_exports(reader, words, count);
    else if (count == 3 && strcmp(words[0], "al") == 0)
        read_vice_label(reader, words[1], words[2]);
    else if (count == 3 && reader->is_nasm_map)
        read_nasm_symbol(reader, words);
    else if (count >= 2 && strchr(words[0], ':'))
        read_public(reader, words, count);
    else if (count >= 4)
        read_segment(reader, words);
}

const char *labels_read(struct label_sets *sets, struct buffer *file)
{
    static const char line_ends[] = "\r\n\f\032", too_big[] = "needs more memory than there is";
    if (!text_to_guest(file, LATIN1_POUND) || !buffer_append(file, "", 1))
        return too_big;
    struct label_reader reader = {.sets = sets};
    for (char *rest, *line = strtok_r((char *)file->data, line_ends, &rest); line;
         line = strtok_r(NULL, line_ends, &rest))
        read_line(&reader, line);
    buffer_free(&reader.segments);
    buffer_free(&reader.spans);
    buffer_free(&reader.scopes);
    reader.failed |= !labels_add(&sets->m6502, LABEL_BOUNDARY, ZERO_PAGE_END, "", "");
    reader.failed |= !labels_index(&sets->m6502, LONGEST_6502_ROUTINE);
    reader.failed |= !labels_index(&sets->i80186, LONGEST_80186_ROUTINE);
    if (reader.failed)
        return too_big;
    return reader.found > 0
               ? NULL
               : "has no labels. They can come from beebasm -d or -dd; ld65 -Ln, -m or --dbgfile, "
                 "after ca65 -g; a DOS linker's map; or NASM's [map all]";
}
