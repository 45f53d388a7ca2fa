#include "frontend/sprite_list.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/encoding.h"
#include "base/utf8.h"
#include "fs/fs.h"
#include "fs/names.h"
#include "riscos/sprites/sprites.h"

static bool is_named(const struct filed_sprite *sprite, const char *typed)
{
    char pattern[FS_NAME_SIZE];
    snprintf(pattern, sizeof pattern, "%s", typed);
    string_from_utf8(pattern);
    return name_matches(pattern, sprite->header.name);
}

static bool is_wanted(const struct filed_sprite *sprite, const char *const *names, size_t name_count)
{
    bool wanted = name_count == 0;
    for (size_t i = 0; i < name_count && !wanted; i++)
        wanted = is_named(sprite, names[i]);
    return wanted;
}

static bool has_sprite(const struct sprite_list *list, const char *name)
{
    for (size_t i = 0; i < list->count; i++) {
        if (is_named(&list->sprites[i], name))
            return true;
    }
    return false;
}

const struct os_error *sprite_list_read(struct sprite_list *list, const uint8_t *bytes, size_t length,
                                        const char *const *names, size_t name_count,
                                        struct error_buffer *errors)
{
    struct sprite_chain chain;
    if (!sprite_file_open(bytes, length, &chain))
        return error_format(errors, 0, "%s does not start as a sprite file does", list->file);
    struct buffer found = {0};
    size_t seen = 0;
    for (struct filed_sprite sprite; sprite_picture_next(&chain, sprite_numbered_mode, &sprite); seen++) {
        if (is_wanted(&sprite, names, name_count) && !buffer_append(&found, &sprite, sizeof sprite)) {
            buffer_free(&found);
            return &error_no_host_memory;
        }
    }
    list->sprites = (void *)found.data;
    list->count = found.length / sizeof *list->sprites;
    bool is_cut_short = sprite_file_is_cut_short(bytes, length);
    if (is_cut_short || chain.left > 0)
        return error_format(errors, 0, "%s is %s after %zu whole sprite%s", list->file,
                            is_cut_short ? "cut short" : "damaged", seen, seen == 1 ? "" : "s");
    for (size_t i = 0; i < name_count; i++) {
        if (!has_sprite(list, names[i])) {
            list->count = 0;
            return error_format(errors, 0, "%s has no sprite called %s: --list gives their names", list->file,
                                names[i]);
        }
    }
    return seen == 0 ? error_format(errors, 0, "%s holds no sprites", list->file) : NULL;
}

const struct os_error *sprite_list_drop_faulty(struct sprite_list *list, struct error_buffer *errors)
{
    const struct os_error *error = NULL;
    size_t kept = 0;
    for (size_t i = 0; i < list->count; i++) {
        const struct filed_sprite *sprite = &list->sprites[i];
        if (!sprite->fault) {
            list->sprites[kept++] = *sprite;
        } else if (!error) {
            char cause[SPRITE_LINE_SIZE];
            sprite_describe(sprite, cause, sizeof cause);
            error =
                error_format(errors, 0, "%s: the sprite %s is %s", list->file, sprite->header.name, cause);
        }
    }
    list->count = kept;
    return error;
}

void sprite_list_free(struct sprite_list *list)
{
    free(list->sprites);
}

void sprite_list_line(const struct filed_sprite *sprite, char line[SPRITE_LINE_SIZE])
{
    size_t length = 0;
    for (size_t i = 0; i <= SPRITE_NAME_LENGTH; i++) {
        uint8_t character = (uint8_t)sprite->header.name[i];
        length += utf8_encode(character == 0                  ? ' '
                              : unicode_is_control(character) ? '?'
                                                              : character,
                              line + length);
    }
    sprite_describe(sprite, line + length, SPRITE_LINE_SIZE - length);
}
