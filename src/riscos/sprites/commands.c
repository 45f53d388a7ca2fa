/* SpriteUtils, whose commands work on the system area; and SpriteExtend, whose reasons are in dispatch.c. */
#include "riscos/sprites/private.h"

#include "mos/timers.h"
#include "riscos/commands/os_calls.h"
#include "riscos/commands/tail.h"
#include "riscos/module.h"

static const struct os_error *with_one_name(void *context, const char *tail, enum sprite_reason reason,
                                            uint32_t r3)
{
    struct text name;
    if (!is_one_name(tail, &name))
        return &error_syntax;
    return os_call(riscos_of_command(context), OS_SPRITE_OP,
                   &(struct os_call){.r[0] = reason, .string[2] = name.chars, .r[3] = r3});
}

static const struct os_error *with_two_names(void *context, const char *tail, enum sprite_reason reason)
{
    struct text first, second;
    if (!take_name(&tail, &first) || !is_one_name(tail, &second))
        return &error_syntax;
    return os_call(riscos_of_command(context), OS_SPRITE_OP,
                   &(struct os_call){.r[0] = reason, .string[2] = first.chars, .string[3] = second.chars});
}

#define ONE_NAME(handler, reason, r3)                                                                        \
    static const struct os_error *handler(void *context, const char *tail)                                   \
    {                                                                                                        \
        return with_one_name(context, tail, reason, r3);                                                     \
    }

ONE_NAME(star_schoose, REASON_SELECT, 0)
ONE_NAME(star_sget, REASON_GET, 0)
ONE_NAME(star_sflipx, REASON_FLIP_ABOUT_X, 0)
ONE_NAME(star_sflipy, REASON_FLIP_ABOUT_Y, 0)
ONE_NAME(star_sload, REASON_LOAD, 0)
ONE_NAME(star_smerge, REASON_MERGE, 0)
ONE_NAME(star_ssave, REASON_SAVE, 0)
ONE_NAME(star_screen_save, REASON_SCREEN_SAVE, true)
ONE_NAME(star_screen_load, REASON_SCREEN_LOAD, 0)

static const struct os_error *star_srename(void *context, const char *tail)
{
    return with_two_names(context, tail, REASON_RENAME);
}

static const struct os_error *star_scopy(void *context, const char *tail)
{
    return with_two_names(context, tail, REASON_COPY);
}

static const struct os_error *star_sdelete(void *context, const char *tail)
{
    const struct os_error *error = &error_syntax;
    for (struct text name; take_name(&tail, &name);) {
        error = with_one_name(context, name.chars, REASON_DELETE, 0);
        if (error)
            break;
    }
    return error;
}

static const struct os_error *with_no_name(void *context, const char *tail, struct os_call *call)
{
    return *skip_spaces(tail) >= ' ' ? &error_syntax
                                     : os_call(riscos_of_command(context), OS_SPRITE_OP, call);
}

static const struct os_error *star_snew(void *context, const char *tail)
{
    return with_no_name(context, tail, &(struct os_call){.r[0] = REASON_CLEAR_AREA});
}

static const struct os_error *star_sinfo(void *context, const char *tail)
{
    struct os_call area = {.r[0] = REASON_READ_AREA};
    const struct os_error *error = with_no_name(context, tail, &area);
    if (error)
        return error;
    return mos_printf(riscos_of_command(context)->mos,
                      "System sprites status:\n  %u Kbytes system sprites workspace\n  %u byte(s) free\n"
                      "  %u system sprite(s) defined\n",
                      area.r[2] / 1024, area.r[2] - area.r[5], area.r[3]);
}

static const struct os_error *print_name(struct riscos *riscos, uint32_t buffer, uint32_t number)
{
    char name[SPRITE_NAME_LENGTH + 1];
    struct os_call call = {.r = {REASON_READ_NAME, 0, buffer, sizeof name, number}};
    const struct os_error *error = os_call(riscos, OS_SPRITE_OP, &call);
    if (error)
        return error;
    error = guest_read_string(&riscos->kernel->memory, buffer, END_AT_CONTROL, name, sizeof name);
    if (error)
        return error;
    error = mos_check_escape(riscos->mos);
    if (error)
        return error;
    return mos_printf(riscos->mos, "%s\n", name);
}

static const struct os_error *star_slist(void *context, const char *tail)
{
    struct riscos *riscos = riscos_of_command(context);
    struct os_call area = {.r[0] = REASON_READ_AREA};
    const struct os_error *error = with_no_name(context, tail, &area);
    if (error)
        return error;
    if (area.r[3] == 0)
        return mos_printf(riscos->mos, "No system sprites defined\n");
    uint32_t buffer;
    error = riscos_rma_claim(riscos, SPRITE_NAME_LENGTH + 1, &buffer);
    if (error)
        return error;
    for (uint32_t number = 1; number <= area.r[3] && !error; number++)
        error = print_name(riscos, buffer, number);
    riscos_rma_free(riscos, buffer);
    return error;
}

static const struct command commands[] = {
    {"SChoose", "<name>", "Chooses the system sprite that PLOT draws.", star_schoose},
    {"SGet", "<name>", "Makes a system sprite of the rectangle between the last two points.", star_sget},
    {"SFlipX", "<name>", "Turns a system sprite upside down.", star_sflipx},
    {"SFlipY", "<name>", "Turns a system sprite left to right.", star_sflipy},
    {"SDelete", "<name> [<name>...]", "Deletes system sprites.", star_sdelete},
    {"SList", "", "Lists the system sprites.", star_slist},
    {"SLoad", "<file>", "Replaces the system sprites with those of a file.", star_sload},
    {"SMerge", "<file>", "Adds a file's sprites to the system's.", star_smerge},
    {"SNew", "", "Deletes all the system sprites.", star_snew},
    {"SSave", "<file>", "Saves the system sprites.", star_ssave},
    {"SInfo", "", "Shows how full the system sprite area is.", star_sinfo},
    {"SRename", "<name> <new name>", "Renames a system sprite.", star_srename},
    {"SCopy", "<name> <new name>", "Copies a system sprite.", star_scopy},
    {"ScreenSave", "<file>", "Saves the graphics window and the palette as a sprite file.", star_screen_save},
    {"ScreenLoad", "<file>", "Shows a file's first sprite, in a mode that suits it.", star_screen_load},
};

const struct builtin_module sprite_utils_module = {
    .title = "SpriteUtils",
    .version = 107,
    .roms_own_works = true,
    .commands = commands,
    .command_count = COUNT_OF(commands),
};
