/* The sprites that a person has chosen from a file. */
#pragma once

#include "formats/sprites/picture.h"

/* Set the file's name, and zero the rest. */
struct sprite_list {
    const char *file;
    struct filed_sprite *sprites; /* which point into the file's bytes */
    size_t count;
};

/*
 * Takes those that match any of the names, which may have wildcards; with no names, all. A damaged file gives
 * what comes before the damage, as well as the error.
 */
const struct os_error *sprite_list_read(struct sprite_list *list, const uint8_t *bytes, size_t length,
                                        const char *const *names, size_t name_count,
                                        struct error_buffer *errors);

/* Leaves only those that can be shown. The error is about the first that cannot. */
const struct os_error *sprite_list_drop_faulty(struct sprite_list *list, struct error_buffer *errors);

void sprite_list_free(struct sprite_list *list);

enum { SPRITE_LINE_SIZE = 160 };

/* Its name and description, in UTF-8. */
void sprite_list_line(const struct filed_sprite *sprite, char line[SPRITE_LINE_SIZE]);
