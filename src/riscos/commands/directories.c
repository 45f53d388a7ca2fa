/* The commands that select and list directories. Nearly all are a reason of OS_FSControl. */
#include "riscos/commands/handlers.h"

#include <string.h>

#include "mos/timers.h"

static const struct os_error *with_nothing(void *context, enum fs_control_reason reason, const char *tail)
{
    if (*tail)
        return &error_syntax;
    return os_fs_control(riscos_of_command(context), reason, NULL);
}

static const struct os_error *with_optional_name(void *context, enum fs_control_reason reason,
                                                 const char *tail)
{
    struct text name;
    if (!is_optional_name(tail, &name))
        return &error_syntax;
    return os_fs_control(riscos_of_command(context), reason, name.chars);
}

/* --- Selecting */

const struct os_error *star_dir(void *context, const char *tail)
{
    return with_optional_name(context, FSCONTROL_SET_DIRECTORY, tail);
}

const struct os_error *star_lib(void *context, const char *tail)
{
    return with_optional_name(context, FSCONTROL_SET_LIBRARY, tail);
}

const struct os_error *star_urd(void *context, const char *tail)
{
    return with_optional_name(context, FSCONTROL_SET_USER_ROOT, *tail ? tail : "$");
}

const struct os_error *star_no_dir(void *context, const char *tail)
{
    return with_nothing(context, FSCONTROL_UNSET_DIRECTORY, tail);
}

const struct os_error *star_no_lib(void *context, const char *tail)
{
    return with_nothing(context, FSCONTROL_UNSET_LIBRARY, tail);
}

const struct os_error *star_no_urd(void *context, const char *tail)
{
    return with_nothing(context, FSCONTROL_UNSET_USER_ROOT, tail);
}

const struct os_error *star_back(void *context, const char *tail)
{
    return with_nothing(context, FSCONTROL_BACK, tail);
}

const struct os_error *star_up(void *context, const char *tail)
{
    uint32_t levels = 1;
    take_number(&tail, &levels);
    if (*tail)
        return &error_syntax;
    struct text name;
    text_clear(&name);
    text_add(&name, "@");
    for (; levels > 0 && !name.overflowed; levels--)
        text_add(&name, ".^");
    return os_fs_control(riscos_of_command(context), FSCONTROL_SET_DIRECTORY, name.chars);
}

/* --- Listing */

const struct os_error *star_cat(void *context, const char *tail)
{
    return with_optional_name(context, FSCONTROL_CATALOGUE, tail);
}

const struct os_error *star_lcat(void *context, const char *tail)
{
    return with_optional_name(context, FSCONTROL_CATALOGUE_LIBRARY, tail);
}

const struct os_error *star_ex(void *context, const char *tail)
{
    return with_optional_name(context, FSCONTROL_EXAMINE, tail);
}

const struct os_error *star_lex(void *context, const char *tail)
{
    return with_optional_name(context, FSCONTROL_EXAMINE_LIBRARY, tail);
}

const struct os_error *star_info(void *context, const char *tail)
{
    return *tail ? with_optional_name(context, FSCONTROL_INFO, tail) : &error_syntax;
}

const struct os_error *star_file_info(void *context, const char *tail)
{
    return *tail ? with_optional_name(context, FSCONTROL_FILE_INFO, tail) : &error_syntax;
}

/* Appends a line for each name. They are read one at a time, into the guest's block of FS_NAME_SIZE bytes. */
static const struct os_error *gather_names(struct riscos *riscos, const char *directory, const char *pattern,
                                           uint32_t block, struct buffer *list)
{
    for (uint32_t place = 0; place != UINT32_MAX;) {
        struct os_call call = {
            .r[0] = GBPB_READ_ENTRY_NAMES,
            .string[1] = directory,
            .r[2] = block,
            .r[3] = 1,
            .r[4] = place,
            .r[5] = FS_NAME_SIZE,
            .string[6] = pattern,
        };
        const struct os_error *error = mos_check_escape(riscos->mos);
        if (!error)
            error = os_call(riscos, OS_GBPB, &call);
        if (error)
            return error;
        place = call.r[4];
        if (call.r[3] == 0)
            continue;
        char name[FS_NAME_SIZE];
        error = guest_read_string(&riscos->kernel->memory, block, END_AT_NUL, name, sizeof name);
        if (error)
            return error;
        if (!buffer_append(list, name, strlen(name)) || !buffer_append(list, "\n", 1))
            return &error_no_host_memory;
    }
    return NULL;
}

const struct os_error *star_enum_dir(void *context, const char *tail)
{
    struct riscos *riscos = riscos_of_command(context);
    struct text directory, file;
    if (!take_name(&tail, &directory) || !take_name(&tail, &file))
        return &error_syntax;
    uint32_t block;
    const struct os_error *error = riscos_rma_claim(riscos, FS_NAME_SIZE, &block);
    if (error)
        return error;
    struct buffer list = {0};
    error = gather_names(riscos, directory.chars, *tail ? tail : "*", block, &list);
    riscos_rma_free(riscos, block);
    if (!error)
        error = os_save_file(riscos, file.chars, FILE_TYPE_TEXT, &list);
    buffer_free(&list);
    return error;
}
