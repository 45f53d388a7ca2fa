#include "mos/configuration.h"

#include <errno.h>
#include <string.h>

#include "host/files.h"
#include "host/replacement.h"
#include "mos/arguments.h"
#include "mos/calls.h"
#include "mos/commands.h"
#include "mos/console/console.h"
#include "mos/sound/sound.h"
#include "mos/vdu/driver.h"

/* RISC OS's layout, of which the Master's is the start. */
enum {
    CMOS_LOCKS = 11,
    CMOS_DELAY = 12,
    CMOS_REPEAT = 13,
    CMOS_IGNORE = 14,
    CMOS_PORTS = 15,
    CMOS_OPTIONS = 16,
    CMOS_DUMP_FORMAT = 132,
    CMOS_MODE = 196,
    CMOS_OF_ARCHIMEDES = 240, /* the size of other emulators' files */
};

enum { NO_SCROLL = 0x08, MOST_FIELDS = 3 };

const struct os_error error_bad_configuration = {0, "Bad configure option"};

/* Some bits of a byte, and the least number that they stand for. */
struct field {
    uint8_t mask, least;
};

/* A keyword has numbers, or On and Off, or is by itself one choice of several. */
static const struct setting {
    const char *keyword, *syntax;
    uint8_t address;
    struct field fields[MOST_FIELDS];
    enum { NUMBERS, OFF_IF_SET, CHOICE } kind;
    uint8_t bits; /* of a choice */
} settings[] = {
    {"Baud", "<1 to 8>", CMOS_PORTS, {{0x1C, 1}}},
    {"Boot", "", CMOS_OPTIONS, {{0x10}}, CHOICE, 0x10},
    {"Caps", "", CMOS_LOCKS, {{0x38}}, CHOICE, 0x20},
    {"Cache", "On|Off", CMOS_FLAGS, {{CMOS_CACHE_OFF}}, OFF_IF_SET},
    {"Data", "<0 to 7>", CMOS_OPTIONS, {{0xE0}}},
    {"Delay", "<0 to 255>", CMOS_DELAY, {{0xFF}}},
    {"DumpFormat", "<0 to 15>", CMOS_DUMP_FORMAT, {{0x0F}}},
    {"Ignore", "<0 to 255>", CMOS_IGNORE, {{0xFF}}},
    {"Loud", "", CMOS_OPTIONS, {{0x02}}, CHOICE, 0x02},
    {"Mode", "<0 to 255>", CMOS_MODE, {{0xFF}}},
    {"NoBoot", "", CMOS_OPTIONS, {{0x10}}, CHOICE, 0},
    {"NoCaps", "", CMOS_LOCKS, {{0x38}}, CHOICE, 0x10},
    {"NoScroll", "", CMOS_OPTIONS, {{NO_SCROLL}}, CHOICE, NO_SCROLL},
    {"Print", "<0 to 7>", CMOS_PORTS, {{0xE0}}},
    {"Quiet", "", CMOS_OPTIONS, {{0x02}}, CHOICE, 0},
    {"Repeat", "<0 to 255>", CMOS_REPEAT, {{0xFF}}},
    {"Scroll", "", CMOS_OPTIONS, {{NO_SCROLL}}, CHOICE, 0},
    {"ShCaps", "", CMOS_LOCKS, {{0x38}}, CHOICE, 0x08},
    {"SoundDefault", "<0 or 1> <0 to 7> <1 to 16>", CMOS_SOUND_DEFAULT, {{0x80}, {0x70}, {0x0F, 1}}},
};

static const struct setting *find(const char *line, const char **tail)
{
    for (const struct setting *setting = settings; setting < settings + COUNT_OF(settings); setting++) {
        if ((*tail = command_match(line, setting->keyword)))
            return setting;
    }
    return NULL;
}

/* --- *Configure */

/* Sets the setting's bits of `*byte`. */
static bool parse_value(const struct setting *setting, number_parser *parse, const char *tail, uint8_t *byte)
{
    uint8_t mask = setting->fields[0].mask;
    if (setting->kind == OFF_IF_SET) {
        const char *off = command_match(tail, "Off");
        tail = off ? off : command_match(tail, "On");
        *byte = off ? *byte | mask : *byte & ~mask;
    } else if (setting->kind == CHOICE) {
        *byte = (*byte & ~mask) | setting->bits;
    }
    for (size_t i = 0; setting->kind == NUMBERS && i < MOST_FIELDS && setting->fields[i].mask; i++) {
        struct field field = setting->fields[i];
        int shift = __builtin_ctz(field.mask);
        uint32_t number;
        if (!parse(&tail, &number) || number - field.least > (uint32_t)field.mask >> shift)
            return false;
        *byte = (uint8_t)((*byte & ~field.mask) | (number - field.least) << shift);
        parse_character(&tail, ',');
    }
    return tail && !*tail;
}

const struct os_error *configuration_set(struct mos *mos, number_parser *parse, const char *tail)
{
    const struct os_error *error = NULL;
    for (size_t i = 0; !*tail && i < COUNT_OF(settings) && !error; i++)
        error = mos_printf(mos, "%-*s%s\n", *settings[i].syntax ? 13 : 0, settings[i].keyword,
                           settings[i].syntax);
    if (!*tail)
        return error;
    const struct setting *setting = find(tail, &tail);
    if (!setting)
        return &error_bad_configuration;
    uint8_t byte = mos->cmos[setting->address];
    if (!parse_value(setting, parse, tail, &byte))
        return mos_error(mos, error_syntax.number, "Syntax: *Configure %s %s", setting->keyword,
                         setting->syntax);
    mos->cmos[setting->address] = byte;
    return NULL;
}

/* --- *Status */

static const struct os_error *show(struct mos *mos, const struct setting *setting)
{
    uint8_t byte = mos->cmos[setting->address];
    if (setting->kind == CHOICE)
        return (byte & setting->fields[0].mask) == setting->bits ? mos_printf(mos, "%s\n", setting->keyword)
                                                                 : NULL;
    const struct os_error *error = mos_printf(mos, "%-12s", setting->keyword);
    for (size_t i = 0; i < MOST_FIELDS && setting->fields[i].mask && !error; i++) {
        struct field field = setting->fields[i];
        unsigned value = (byte & field.mask) >> __builtin_ctz(field.mask);
        error = setting->kind == NUMBERS ? mos_printf(mos, " %u", value + field.least)
                                         : mos_print(mos, value ? " Off" : " On");
    }
    if (error)
        return error;
    return mos_osnewl(mos);
}

const struct os_error *configuration_show(struct mos *mos, const char *tail)
{
    const char *rest = "";
    const struct setting *wanted = *tail ? find(tail, &rest) : NULL;
    if (*tail && (!wanted || *rest))
        return &error_bad_configuration;
    /* To name one choice is to ask which of them is made. */
    const struct os_error *error = NULL;
    for (const struct setting *setting = settings; setting < settings + COUNT_OF(settings) && !error;
         setting++) {
        if (!wanted ||
            (setting->address == wanted->address && setting->fields[0].mask == wanted->fields[0].mask))
            error = show(mos, setting);
    }
    return error;
}

static const struct os_error *command_configure(void *context, const char *tail)
{
    return configuration_set(context, parse_number, tail);
}

static const struct os_error *command_status(void *context, const char *tail)
{
    return configuration_show(context, tail);
}

static const struct command commands[] = {
    {"CONFIGURE", "[<keyword> [<value>...]]", "Sets an option in CMOS RAM, or lists them.",
     command_configure},
    {"STATUS", "[<keyword>]", "Shows the options in CMOS RAM.", command_status},
};

/* --- Starting and ending */

static const struct os_error *load(struct mos *mos, const char *path)
{
    struct buffer contents = {0};
    int cause = host_file_read(path, MOS_CMOS_SIZE, &contents);
    size_t length = contents.length;
    bool fits = length == MOS_CMOS_SIZE || length == CMOS_OF_ARCHIMEDES;
    if (!cause && fits)
        memcpy(mos->cmos, contents.data, length);
    buffer_free(&contents);
    if (cause == EFBIG || (!cause && !fits && length > 0))
        return mos_error(mos, 0, "%s is not a CMOS file, which has %d bytes", path, MOS_CMOS_SIZE);
    return cause && cause != ENOENT ? mos_error(mos, 0, "Cannot read %s: %s", path, strerror(cause)) : NULL;
}

const struct os_error *configuration_start(struct mos *mos, const char *path)
{
    static const struct command_table table = {"MOS", commands, COUNT_OF(commands), true};
    mos_add_commands(mos, &table, mos);
    mos->cmos[CMOS_LOCKS] = 0x10; /* NoCaps */
    mos->cmos[CMOS_DELAY] = 50;
    mos->cmos[CMOS_REPEAT] = 8;
    mos->cmos[CMOS_IGNORE] = '\n';
    mos->cmos[CMOS_PORTS] = 0x2C;   /* Print 1, Baud 4 */
    mos->cmos[CMOS_OPTIONS] = 0x82; /* Data 4, Loud */
    mos->cmos[CMOS_DUMP_FORMAT] = 4;
    return path ? load(mos, path) : NULL;
}

void configuration_apply(struct mos *mos)
{
    enum { VARIABLE_DELAY = 0xC4, VARIABLE_REPEAT = 0xC5, VARIABLE_PRINTER = 0xF5, VARIABLE_IGNORE = 0xF6 };
    *mos_variable(mos, VARIABLE_DELAY) = mos->cmos[CMOS_DELAY];
    *mos_variable(mos, VARIABLE_REPEAT) = mos->cmos[CMOS_REPEAT];
    *mos_variable(mos, VARIABLE_PRINTER) = mos->cmos[CMOS_PORTS] >> 5;
    *mos_variable(mos, VARIABLE_IGNORE) = mos->cmos[CMOS_IGNORE];
    struct vdu *vdu = console_vdu(mos);
    if (mos->cmos[CMOS_OPTIONS] & NO_SCROLL)
        vdu->cursor_flags |= CURSOR_DELAYS_NEWLINE;
    if (mos->cmos[CMOS_MODE])
        vdu_select_numbered_mode(vdu, mos->cmos[CMOS_MODE]);
}

const struct os_error *configuration_save(struct mos *mos, const char *path)
{
    if (!path)
        return NULL;
    struct buffer old = {0};
    bool same = !host_file_read(path, MOS_CMOS_SIZE, &old) && old.length >= CMOS_OF_ARCHIMEDES &&
                memcmp(old.data, mos->cmos, old.length) == 0;
    size_t length = old.length == CMOS_OF_ARCHIMEDES ? CMOS_OF_ARCHIMEDES : MOS_CMOS_SIZE;
    buffer_free(&old);
    int cause = same ? 0 : host_file_replace(path, mos->cmos, length);
    return cause ? mos_error(mos, 0, "Cannot save the CMOS file %s: %s", path, strerror(cause)) : NULL;
}
