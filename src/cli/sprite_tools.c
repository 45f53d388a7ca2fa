#include "cli/sprite_tools.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "cli/listed_file.h"
#include "formats/recognise.h"
#include "frontend/messages.h"
#include "frontend/sprite_list.h"
#include "fs/fs.h"
#include "fs/nesting/nesting.h"
#include "host/files.h"
#include "mos/mos.h"

static bool is_typed_as_sprites(const char *path)
{
    const char *comma = strrchr(path, ',');
    return comma && strcasecmp(comma, ",ff9") == 0;
}

static const struct os_error *list(const char *path, const struct buffer *file, struct error_buffer *errors)
{
    struct sprite_list list = {path};
    const struct os_error *error = sprite_list_read(&list, file->data, file->length, NULL, 0, errors);
    for (size_t i = 0; i < list.count; i++) {
        char line[SPRITE_LINE_SIZE];
        sprite_list_line(&list.sprites[i], line);
        puts(line);
    }
    sprite_list_free(&list);
    return fflush(stdout) == 0 ? error : host_error(errors, "standard output", errno);
}

bool sprite_tools_list(const char *path, int *status)
{
    struct buffer file = {0};
    struct error_buffer errors;
    bool holds_sprites = !medium_is_named(path) && listed_file_read(path, FS_LARGEST_FILE, &file) &&
                         (is_sprite_file(file.data, file.length) ||
                          (is_typed_as_sprites(path) && !recognise_file(file.data, file.length)));
    const struct os_error *error = holds_sprites ? list(path, &file, &errors) : NULL;
    if (error)
        complain("%s", error->text);
    buffer_free(&file);
    *status = error ? STATUS_USAGE : STATUS_OK;
    return holds_sprites;
}
