/* A volume's operations on whole objects, as calls of the File and Func entries. */
#include "riscos/files/module_fs/private.h"

#include <string.h>

#include "fs/names.h"
#include "riscos/guest.h"

static struct module_volume *ours(struct volume *volume)
{
    return (struct module_volume *)volume;
}

static const struct os_error *change(struct volume *volume, enum fs_entry entry, const char *path,
                                     struct os_call *call)
{
    const struct os_error *error = object_call(ours(volume), entry, path, call);
    ours(volume)->state->listing.volume = NULL;
    return error;
}

/* Many a small system knows nothing of "$". Where the name may be null, that is a stream's and no root's. */
static const struct os_error *find(struct volume *volume, const char *path, struct fs_info *info)
{
    bool is_image_root = !*path && ours(volume)->system && ours(volume)->system->is_for_images;
    struct os_call call = {.r[0] = is_image_root ? FS_NOTHING : OSFILE_READ_INFO};
    const struct os_error *error = is_image_root ? NULL : object_call(ours(volume), ENTRY_FILE, path, &call);
    *info = (struct fs_info){FS_NOTHING};
    if (error && (uint8_t)error->number != FS_ERROR_NOT_FOUND)
        return error;
    if (!error && call.r[0] != FS_NOTHING)
        *info = (struct fs_info){
            .kind = call.r[0] == FS_DIRECTORY ? FS_DIRECTORY : FS_FILE,
            .load = call.r[2],
            .exec = call.r[3],
            .length = call.r[4],
            .attributes = (uint8_t)call.r[5],
        };
    else if (!*path && !volume_has(ours(volume), SYSTEM_TAKES_NULL_NAMES))
        info->kind = FS_DIRECTORY;
    copy_text(info->name, sizeof info->name, path_leaf(path));
    return NULL;
}

static const struct os_error *set_info(struct volume *volume, const char *path, const struct fs_info *info)
{
    struct os_call call = {.r = {OSFILE_WRITE_INFO, [2] = info->load, info->exec, [5] = info->attributes}};
    return change(volume, ENTRY_FILE, path, &call);
}

static const struct os_error *remove_object(struct volume *volume, const char *path)
{
    return change(volume, ENTRY_FILE, path, &(struct os_call){.r[0] = OSFILE_DELETE});
}

static const struct os_error *make_directory(struct volume *volume, const char *path)
{
    struct fs_info now;
    fs_set_stamp(&now, FILE_TYPE_DATA, files_stamp_now(ours(volume)->state->riscos->mos));
    return change(volume, ENTRY_FILE, path,
                  &(struct os_call){.r = {OSFILE_MAKE_DIRECTORY, [2] = now.load, now.exec}});
}

static const struct os_error *rename_object(struct volume *volume, const char *from, const char *to)
{
    static const struct os_error refused = {FS_ERROR_BAD_RENAME, "Bad rename"};
    char name[FS_PATH_SIZE];
    const char *special = ours(volume)->special;
    struct os_call call = {.r[0] = FUNC_RENAME, .string[2] = name, .string[7] = *special ? special : NULL};
    const struct os_error *error = name_for_module(ours(volume), to, name);
    if (!error)
        error = change(volume, ENTRY_FUNC, from, &call);
    if (error)
        return error;
    return call.r[1] == 0 ? NULL : &refused;
}

/* --- Whole files go by way of the RMA. One that is too big for it is opened instead. */

static const struct os_error *load(struct volume *volume, const char *path, struct buffer *contents)
{
    struct riscos *riscos = ours(volume)->state->riscos;
    if (volume_has(ours(volume), SYSTEM_LOADS_BY_OPENING))
        return volume_read_whole(volume, path, contents);
    struct fs_info info;
    uint32_t block;
    const struct os_error *error = find(volume, path, &info);
    if (error)
        return error;
    if (info.length > RISCOS_RMA_SIZE || riscos_rma_claim(riscos, info.length + 1, &block))
        return volume_read_whole(volume, path, contents);
    error = object_call(ours(volume), ENTRY_FILE, path, &(struct os_call){.r = {OSFILE_LOAD, [2] = block}});
    if (!error)
        error = read_block(riscos->kernel, block, info.length, contents);
    riscos_rma_free(riscos, block);
    return error;
}

static const struct os_error *save(struct volume *volume, const char *path, const struct fs_info *info,
                                   const uint8_t *data)
{
    struct riscos *riscos = ours(volume)->state->riscos;
    struct os_call call = {.r = {OSFILE_CREATE, [2] = info->load, info->exec, 0, info->length}};
    if (!data)
        return change(volume, ENTRY_FILE, path, &call);
    uint32_t block;
    if (volume_has(ours(volume), SYSTEM_SAVES_BY_OPENING) ||
        riscos_rma_copy(riscos, data, info->length, &block))
        return volume_write_whole(volume, path, info, data);
    call.r[0] = OSFILE_SAVE;
    call.r[4] = block;
    call.r[5] = block + info->length;
    const struct os_error *error = change(volume, ENTRY_FILE, path, &call);
    riscos_rma_free(riscos, block);
    return error;
}

/* --- The disc */

/* It is for *Cat's heading, which is not worth an error. */
static const struct os_error *label(struct volume *volume, struct volume_label *label)
{
    *label = (struct volume_label){0};
    copy_text(label->title, sizeof label->title, ours(volume)->disc);
    if (!volume_has(ours(volume), SYSTEM_HAS_IMAGE_EXTENSIONS))
        return NULL;
    struct os_call call = {.r[0] = FUNC_READ_BOOT_OPTION};
    const struct os_error *error = object_call(ours(volume), ENTRY_FUNC, "", &call);
    label->boot_option = error ? 0 : (uint8_t)call.r[2];
    return error == &os_diverted ? error : NULL;
}

static const struct os_error *set_label(struct volume *volume, const struct volume_label *wanted)
{
    struct volume_label old;
    const struct os_error *error = label(volume, &old);
    if (error)
        return error;
    if (strcmp(wanted->title, old.title) != 0)
        return volume_name_disc(ours(volume), wanted->title);
    struct os_call call = {.r = {FUNC_WRITE_BOOT_OPTION, [2] = wanted->boot_option}};
    return change(volume, ENTRY_FUNC, "", &call);
}

static const struct os_error *space(struct volume *volume, struct volume_space *space)
{
    struct os_call call = {.r[0] = FUNC_FREE_SPACE};
    const struct os_error *error = object_call(ours(volume), ENTRY_FUNC, "", &call);
    *space = (struct volume_space){.size = call.r[2], .free = call.r[0]};
    return error;
}

/* It has no `destroy`, since the MOS never owns one. */
const struct volume_operations module_volume_operations = {
    .find = find,
    .entry = module_volume_entry,
    .open = module_volume_open,
    .label = label,
    .space = space,
    .set_info = set_info,
    .remove = remove_object,
    .rename = rename_object,
    .make_directory = make_directory,
    .set_label = set_label,
    .open_channel = module_volume_open_channel,
    .load = load,
    .save = save,
};
