/* Setting up the filing systems, and shutting them down. */
#include "mos/files/private.h"

#include <stdio.h>
#include <stdlib.h>

#include "fs/nesting/nesting.h"
#include "mos/calendar.h"
#include "mos/files/file_commands.h"

uint64_t files_stamp_now(struct mos *mos)
{
    return (uint64_t)(mos_date(mos) / MICROSECONDS_PER_CENTISECOND + FS_CENTISECONDS_TO_1970);
}

const struct os_error *files_traced(struct files *files, const char *call, const char *name,
                                    const struct os_error *error)
{
    trace_line(&files->mos->trace, TRACE_FILES, "%s \"%s\"%s%s", call, name, error ? ": " : "",
               error ? error->text : "");
    return error;
}

/* Hard discs and single sectors cost too much to write back at each change, but must not wait for the end. */
static const struct os_error *write_quiet_images(void *context)
{
    struct files *files = context;
    for (size_t i = 0; i < files->disc_count; i++)
        disc_image_flush_if_quiet(files->images[i]);
    return NULL;
}

const struct os_error *files_create(struct mos *mos, const struct files_settings *settings)
{
    struct files *files = calloc(1, sizeof *files);
    if (!files)
        return &error_no_host_memory;
    mos->files = files;
    files->mos = mos;
    files->settings = *settings;
    files->behaviour = settings->behaviour ? settings->behaviour : &mos_file_behaviour;
    files->image_writer = (struct mos_ticker){write_quiet_images, files};
    for (int number = 0; number < DRIVE_COUNT; number++)
        files->drives[number] = (struct drive){{(char)('0' + number)}, &dfs_system};
    files->system = files->root.system = &host_system;
    files_add_system(files, &host_system, &files->root);
    files_add_system(files, &adfs_system, NULL);
    files_add_system(files, &dfs_system, NULL);
    file_calls_add(files);
    sector_calls_add(files);
    file_commands_add(files);
    mos_set_unknown_command(mos, files_run_unknown, files);
    mos_set_file_test(mos, files_can_run, files);
    return files_attach_directory(files, &files->root, "Host", settings->root ? settings->root : ".", true);
}

static bool is_empty(const struct drive *drive)
{
    return !drive->volume && !drive->image;
}

/* The other side of a DFS disc in drive N is drive N + 2. */
static struct drive *free_drive(struct files *files, bool two_sides)
{
    for (struct drive *drive = files->drives; drive + 2 * two_sides < files->drives + DRIVE_COUNT; drive++)
        if (is_empty(drive) && (!two_sides || is_empty(drive + 2)))
            return drive;
    return NULL;
}

static void insert(struct drive *drive, const struct medium *medium, uint32_t side)
{
    drive->volume = medium->sides[side];
    drive->system = drive->volume ? drive->volume->system : &adfs_system;
    drive->image = medium->has_sectors ? medium->image : NULL;
    drive->side = side;
}

/* Opus's volume B in drive 0 is the mount 0B. DOS's files are DOS or, if that is taken, DOS1 for drive 1. */
static bool mount_extra(struct files *files, const struct drive *first_side, struct extra_volume extra)
{
    if (files->mount_count == MOST_MOUNTS) {
        volume_destroy(extra.volume);
        return false;
    }
    const struct drive *numbered = first_side + 2 * extra.side;
    /* Like any other mount, foreign files need no disc of their own filing system to be in a drive. */
    struct drive mount = {.system = extra.is_foreign ? &host_system : extra.volume->system,
                          .volume = extra.volume,
                          .image = first_side->image,
                          .side = extra.side};
    if (extra.is_foreign)
        snprintf(mount.name, sizeof mount.name, "%s%.1s", extra.name,
                 files_find_mount(files, extra.name) ? numbered->name : "");
    else
        snprintf(mount.name, sizeof mount.name, "%.1s%s", numbered->name, extra.name);
    files->mounts[files->mount_count++] = mount;
    return true;
}

const struct os_error *files_add_disc(struct mos *mos, const char *option)
{
    struct files *files = mos->files;
    struct medium medium;
    bool starts = files->settings.starts_first_disc && files->disc_count == 0;
    const struct os_error *error =
        medium_open(option, starts ? MEDIUM_TO_START : MEDIUM_FOR_DRIVE, &mos->errors, &medium);
    if (error)
        return error;
    if (*medium.warning && files->settings.warn)
        files->settings.warn(files->settings.context, medium.warning);
    struct drive *drive = free_drive(files, medium.sides[1]);
    if (!drive) {
        medium_close(&medium);
        return mos_error(mos, FS_ERROR_BAD_DRIVE, "%s: All %d drives are in use", option, DRIVE_COUNT);
    }
    insert(drive, &medium, 0);
    if (medium.sides[1])
        insert(drive + 2, &medium, 1);
    files->images[files->disc_count++] = medium.image;
    bool mounted = true;
    for (size_t i = 0; i < medium.extra_count; i++)
        mounted &= mount_extra(files, drive, medium.extras[i]);
    if (!mounted)
        return mos_error(mos, FS_ERROR_BAD_DRIVE, "%s: There can be only %d mounts and lettered volumes",
                         option, MOST_MOUNTS);
    if (disc_image_writable(medium.image))
        mos_start_ticker(mos, &files->image_writer);
    if (!files_add_system(files, drive->system, drive))
        return mos_error(mos, FS_ERROR_BAD_FILING_SYSTEM, "%s: There can be only %d filing systems", option,
                         MOST_SYSTEMS);
    if (files->disc_count == 1)
        files->system = drive->system;
    return NULL;
}

struct disc_image *files_drive_image(struct mos *mos, unsigned drive)
{
    struct files *files = mos->files;
    for (size_t i = 0; i < DRIVE_COUNT && drive < files->disc_count; i++)
        if (files->drives[i].image == files->images[drive])
            return files->images[drive];
    return NULL;
}

const struct os_error *files_finish(struct mos *mos)
{
    struct files *files = mos->files;
    if (!files)
        return NULL;
    mos->io_claims = 0; /* no guest may come between the files and their saving */
    if (files->provider.finish)
        files->provider.finish(files->provider.context);
    mos_close(mos, 0);
    for (size_t i = 0; i < files->disc_count; i++) {
        const struct os_error *error = disc_image_flush(files->images[i]);
        if (error)
            files_note_loss(files, disc_image_path(files->images[i]), error);
    }
    return files_next_loss(mos);
}

void files_destroy(struct mos *mos)
{
    struct files *files = mos->files;
    if (!files)
        return;
    mos_stop_ticker(mos, &files->image_writer);
    for (size_t handle = 0; handle < HANDLE_COUNT; handle++)
        channel_free(files->channels[handle]);
    volume_destroy(files->root.volume);
    for (size_t i = 0; i < files->mount_count; i++)
        volume_destroy(files->mounts[i].volume);
    for (size_t i = 0; i < DRIVE_COUNT; i++)
        volume_destroy(files->drives[i].volume);
    for (size_t i = 0; i < files->disc_count; i++)
        disc_image_close(files->images[i]);
    free(files);
    mos->files = NULL;
}
