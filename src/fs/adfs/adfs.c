/* Reading an ADFS disc. */
#include "fs/adfs/private.h"

#include <stdlib.h>
#include <string.h>

#include "base/bytes.h"
#include "fs/held_file.h"
#include "fs/names.h"

const struct os_error *adfs_bad_map(struct disc_image *image, const char *reason)
{
    return error_format(disc_image_errors(image), FS_ERROR_BAD_MAP, "Bad FS map in %s: %s",
                        disc_image_path(image), reason);
}

const struct os_error *adfs_extract(struct adfs *adfs, uint32_t address, uint32_t length, const char *name,
                                    struct buffer *contents)
{
    if (adfs_has_new_map(adfs->format))
        return new_map_extract(&adfs->new_map, (struct object_part){address, 0, length, name}, contents);
    return disc_image_extract(adfs->image, address * DISC_SECTOR_SIZE, length, name, contents);
}

const struct os_error *adfs_store(struct adfs *adfs, uint32_t address, const uint8_t *data, uint32_t length)
{
    if (adfs_has_new_map(adfs->format))
        return new_map_store(&adfs->new_map, (struct object_part){address, 0, length, "a new object"}, data);
    return disc_image_write(adfs->image, address * DISC_SECTOR_SIZE, data, length);
}

const struct os_error *adfs_directory_at(struct adfs *adfs, const char *path,
                                         struct adfs_directory *directory)
{
    uint32_t ancestors[FS_PATH_SIZE / 2];
    const struct os_error *error = adfs_directory_open(adfs, adfs->root, "$", directory);
    for (size_t depth = 0; *path && !error; depth++) {
        char name[FS_NAME_SIZE];
        struct adfs_entry entry;
        if (!path_next(&path, name) || depth == COUNT_OF(ancestors))
            return &error_not_found;
        error = adfs_directory_find(adfs, directory, name, &entry);
        if (error)
            return error;
        if (!*entry.name || !entry.directory)
            return &error_not_found;
        ancestors[depth] = directory->address;
        for (size_t i = 0; i <= depth; i++)
            if (ancestors[i] == entry.address)
                return adfs_broken_directory(adfs, name, "it is inside itself");
        error = adfs_directory_open(adfs, entry.address, name, directory);
    }
    return error;
}

/* The entry has no name if the path's last is not there. */
static const struct os_error *entry_at(struct adfs *adfs, const char *path, struct adfs_entry *entry)
{
    char parent[FS_PATH_SIZE];
    struct adfs_directory directory;
    const char *leaf = path_split(path, parent);
    const struct os_error *error = adfs_directory_at(adfs, parent, &directory);
    if (error)
        return error;
    return adfs_directory_find(adfs, &directory, leaf, entry);
}

static void describe(const struct adfs_entry *entry, struct fs_info *info)
{
    *info = (struct fs_info){FS_NOTHING};
    if (!entry)
        return;
    *info = (struct fs_info){.kind = entry->directory ? FS_DIRECTORY : FS_FILE,
                             .load = entry->load,
                             .exec = entry->exec,
                             .length = entry->length,
                             .attributes = entry->attributes,
                             .sector = entry->address};
    copy_text(info->name, sizeof info->name, entry->name);
}

static const struct os_error *adfs_find(struct volume *volume, const char *path, struct fs_info *info)
{
    struct adfs *adfs = adfs_of(volume);
    struct adfs_entry entry = {
        .name = "$",
        .length = adfs->format == ADFS_BIG_DIRECTORIES ? adfs->new_map.record.root_size
                                                       : small_directory_size(adfs->format),
        .address = adfs->root,
        .attributes = FS_LOCKED | FS_READ,
        .directory = true,
    };
    const struct os_error *error = *path ? entry_at(adfs, path, &entry) : NULL;
    describe(!error && *entry.name ? &entry : NULL, info);
    return error;
}

static const struct os_error *adfs_entry(struct volume *volume, const char *path, uint32_t index,
                                         struct fs_info *info)
{
    struct adfs_directory directory;
    struct adfs_entry entry;
    const struct os_error *error = adfs_directory_at(adfs_of(volume), path, &directory);
    bool exists = !error && index < directory.count;
    if (exists)
        error = adfs_directory_entry(adfs_of(volume), &directory, index, &entry);
    describe(exists && !error ? &entry : NULL, info);
    return error;
}

static const struct os_error *adfs_read(struct volume *volume, const char *path, struct buffer *contents)
{
    struct adfs_entry entry;
    const struct os_error *error = entry_at(adfs_of(volume), path, &entry);
    if (error)
        return error;
    if (!*entry.name)
        return &error_not_found;
    return adfs_extract(adfs_of(volume), entry.address, entry.length, path, contents);
}

/* A directory's title starts as its name. One that cannot be read is reported when it is listed. */
static void read_title(struct adfs *adfs, const struct adfs_entry *entry, struct inf *inf)
{
    struct adfs_directory directory;
    if (!adfs_directory_open(adfs, entry->address, entry->name, &directory) && *directory.title &&
        strcmp(directory.title, entry->name) != 0)
        inf_set_key(inf, "DIRTITLE", directory.title);
}

static const struct os_error *adfs_read_inf(struct volume *volume, const char *path, struct inf *inf)
{
    struct adfs *adfs = adfs_of(volume);
    struct adfs_entry entry;
    const struct os_error *error = entry_at(adfs, path, &entry);
    if (error)
        return error;
    if (!*entry.name)
        return &error_not_found;
    *inf = (struct inf){0};
    /* A long name does not fit in a stored one, and is kept as the host's name alone. */
    if (adfs->format == ADFS_BIG_DIRECTORIES && strlen(entry.name) > STORED_NAME_SIZE)
        return NULL;
    *inf = (struct inf){.stored = entry.stored, .from_catalogue = true};
    if (entry.stored.twin || !adfs_is_good_name(adfs->format, entry.stored.bytes, entry.stored.length))
        inf->verbatim = &adfs_system;
    if (entry.directory)
        read_title(adfs, &entry, inf);
    return NULL;
}

static void title_from_disc_name(const char *name, char title[VOLUME_TITLE_SIZE])
{
    for (; *name; name++)
        *title++ = *name == HARD_SPACE ? ' ' : *name;
    *title = '\0';
}

static const struct os_error *adfs_label(struct volume *volume, struct volume_label *label)
{
    struct adfs *adfs = adfs_of(volume);
    struct adfs_directory root;
    struct old_map map = {.boot_option = adfs->new_map.record.boot_option};
    /* A damaged map costs only the boot option here. */
    if (!adfs_has_new_map(adfs->format))
        old_map_read(adfs, &map);
    const struct os_error *error = adfs_directory_open(adfs, adfs->root, "$", &root);
    if (error)
        return error;
    *label = (struct volume_label){.boot_option = map.boot_option};
    /* A big directory has no title, and any other that was never given one has its name. */
    if (adfs->format == ADFS_BIG_DIRECTORIES)
        title_from_disc_name(adfs->new_map.record.name, label->title);
    else if (strcmp(root.title, "$") != 0)
        copy_text(label->title, sizeof label->title, root.title);
    return NULL;
}

static const struct os_error *adfs_space(struct volume *volume, struct volume_space *space)
{
    struct adfs *adfs = adfs_of(volume);
    if (adfs_has_new_map(adfs->format)) {
        *space = (struct volume_space){adfs->new_map.record.size, new_map_free_space(&adfs->new_map)};
        return NULL;
    }
    struct old_map map;
    const struct os_error *error = old_map_read(adfs, &map);
    *space = (struct volume_space){.size = (uint64_t)map.sectors * DISC_SECTOR_SIZE};
    for (size_t i = 0; i < map.count; i++)
        space->free += (uint64_t)map.free[i].length * DISC_SECTOR_SIZE;
    return error;
}

static const struct os_error *adfs_each_gap(struct volume *volume, gap_visitor *visit, void *context)
{
    static const struct os_error new_map = {FS_ERROR_BAD_MAP,
                                            "The disc has a new map, which lists no free spaces"};
    if (adfs_has_new_map(adfs_of(volume)->format))
        return &new_map;
    struct old_map map;
    const struct os_error *error = old_map_read(adfs_of(volume), &map);
    for (size_t i = 0; i < map.count && !error; i++)
        error = visit(context, map.free[i].start, map.free[i].length);
    return error;
}

static const struct os_error *adfs_open_file(struct volume *volume, const char *path, enum file_access access,
                                             struct volume_file **file)
{
    static const struct whole_file_operations whole = {
        .load = adfs_read, .save = adfs_write, .unit = DISC_SECTOR_SIZE};
    return held_file_open(&whole, volume, path, access, file);
}

static void adfs_destroy(struct volume *volume)
{
    new_map_free(&adfs_of(volume)->new_map);
    free(volume);
}

static const struct volume_operations adfs_operations = {
    .find = adfs_find,
    .entry = adfs_entry,
    .open = adfs_open_file,
    .label = adfs_label,
    .space = adfs_space,
    .each_gap = adfs_each_gap,
    .read_inf = adfs_read_inf,
    .destroy = adfs_destroy,
    .set_info = adfs_set_info,
    .remove = adfs_remove,
    .rename = adfs_rename,
    .make_directory = adfs_make_directory,
    .set_label = adfs_set_label,
    .write_inf = adfs_write_inf,
    .compact = adfs_compact,
};

/* The floppies' shapes are those of the PRM's table of formats. An old hard disc does not record its own. */
static struct disc_record old_map_record(const struct adfs *adfs, const struct volume_label *label)
{
    enum { DOUBLE_DENSITY = 2, LARGEST_FLOPPY = 800 * 1024 };
    bool is_d = adfs->format == ADFS_NEW_DIRECTORIES;
    uint32_t size = disc_image_size(adfs->image);
    bool is_floppy = size <= LARGEST_FLOPPY;
    struct disc_record record = {
        .log2_sector = is_d && is_floppy ? 10 : 8,
        .sectors_per_track = is_d && is_floppy ? 5 : 16,
        .heads = is_d ? 2 : 1,
        .density = is_floppy ? DOUBLE_DENSITY : 0,
        .boot_option = label->boot_option,
        .root = adfs->root * DISC_SECTOR_SIZE,
        .size = size,
    };
    copy_text(record.name, sizeof record.name, label->title);
    return record;
}

bool adfs_describe(struct volume *volume, uint8_t record[ADFS_RECORD_SIZE])
{
    const struct adfs *adfs = adfs_of(volume);
    struct volume_label label;
    memset(record, 0, ADFS_RECORD_SIZE);
    if (volume->operations != &adfs_operations)
        return false;
    if (adfs_has_new_map(adfs->format)) {
        if (adfs->new_map.zones.length > 0)
            memcpy(record, adfs->new_map.zones.data + DISC_RECORD_IN_MAP, DISC_RECORD_SIZE);
        return true;
    }
    if (adfs_label(volume, &label))
        label = (struct volume_label){0};
    const struct disc_record made = old_map_record(adfs, &label);
    disc_record_encode(&made, record);
    return true;
}

struct adfs adfs_on(struct disc_image *image, enum adfs_format format)
{
    return (struct adfs){
        .volume = {&adfs_operations, &adfs_system, disc_image_writable(image), disc_image_errors(image)},
        .image = image,
        .format = format,
        .root = format == ADFS_OLD_DIRECTORIES ? ADFS_OLD_ROOT : ADFS_NEW_DIRECTORY_ROOT,
    };
}

const struct os_error *adfs_open(struct disc_image *image, enum adfs_format format, struct volume **volume)
{
    struct adfs *adfs = malloc(sizeof *adfs);
    if (!adfs)
        return &error_no_host_memory;
    *adfs = adfs_on(image, format);
    struct volume_label label;
    const struct os_error *error = NULL;
    if (adfs_has_new_map(format)) {
        error = new_map_read(&adfs->new_map, image);
        adfs->root = adfs->new_map.record.root;
        /* The record that adfs_identify() saw may be a boot block's, which is not kept up to date. */
        adfs->format = adfs->new_map.record.big_directories ? ADFS_BIG_DIRECTORIES : ADFS_NEW_MAP;
    }
    if (!error)
        error = adfs_label(&adfs->volume, &label);
    if (error)
        adfs_destroy(&adfs->volume);
    else
        *volume = &adfs->volume;
    return error;
}
