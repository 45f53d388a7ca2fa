/* The volumes: one for each disc and special field that has been named, and one for each image. */
#include "riscos/files/module_fs/private.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "fs/names.h"
#include "mos/timers.h"
#include "riscos/errors.h"

static bool is_within(const char *name, const char *outer)
{
    char start[FS_PATH_SIZE];
    size_t length = strlen(outer);
    copy_text(start, length + 1, name);
    return length == 0 || (name_compare(start, outer) == 0 && (!name[length] || name[length] == '.'));
}

/* --- Opening and closing images */

/* For update if it can be, since nobody says beforehand whether the image is to be changed. */
static const struct os_error *open_image_file(struct module_volume *volume)
{
    enum { FLAGS = OPEN_MUST_EXIST | OPEN_NOT_DIRECTORY };
    struct mos *mos = volume->state->riscos->mos;
    const struct os_error *error =
        mos_open(mos, OPEN_UPDATE | FLAGS, volume->root_name, &volume->image_handle);
    if (error && error != &os_diverted)
        error = mos_open(mos, OPEN_INPUT | FLAGS, volume->root_name, &volume->image_handle);
    return error;
}

const struct os_error *image_open(struct module_volume *volume)
{
    static const struct os_error not_ready = {FS_ERROR_OPEN, "The image is being opened or closed"};
    if (volume->image != IMAGE_CLOSED)
        return volume->image == IMAGE_OPEN ? NULL : &not_ready;
    volume->image = IMAGE_CHANGING;
    const struct os_error *error = open_image_file(volume);
    if (!error) {
        struct os_call call = {.r = {FUNC_NEW_IMAGE, volume->image_handle}};
        error = volume_call(volume, ENTRY_FUNC, &call);
        volume->inner_image_handle = call.r[1];
        if (error)
            error = os_close(volume->state->riscos, volume->image_handle, error);
    }
    volume->image = error ? IMAGE_CLOSED : IMAGE_OPEN;
    return error;
}

/* If the module fails, it may not have written all that it holds: that is a loss, if it wrote anything. */
static const struct os_error *image_close(struct module_volume *volume)
{
    static const struct os_error unfinished = {FS_ERROR_DISC, "Its image filing system did not finish"};
    struct mos *mos = volume->state->riscos->mos;
    const struct os_error *error = files_close_volume(mos, &volume->volume);
    /* It stays open if the module is at work in it, or if a copy or a busy channel still has a file there. */
    if (volume->image != IMAGE_OPEN || volume->running > 0 || volume->open_files > 0)
        return error;
    volume->image = IMAGE_CHANGING;
    struct os_call call = {.r = {FUNC_IMAGE_CLOSING, volume->inner_image_handle}};
    const struct os_error *closing = volume_call(volume, ENTRY_FUNC, &call);
    struct file_status status;
    if (!files_status(mos, volume->image_handle, &status)) {
        if (closing && status.modified)
            files_lose_output(mos, volume->image_handle, closing == &os_diverted ? &unfinished : closing);
        closing = first_error(closing, mos_close(mos, volume->image_handle));
    }
    volume->image = IMAGE_CLOSED;
    volume->state->listing.volume = NULL;
    return first_error(error, closing);
}

static int innermost_first(const void *a, const void *b)
{
    size_t first = strlen((*(struct module_volume *const *)a)->root_name);
    size_t second = strlen((*(struct module_volume *const *)b)->root_name);
    return (first < second) - (first > second);
}

/* The open images at or within that name. */
static size_t list_images(const struct module_fs *state, const char *name,
                          struct module_volume *images[MOST_MODULE_VOLUMES])
{
    size_t count = 0;
    for (size_t i = 0; i < MOST_MODULE_VOLUMES && state->volumes[i]; i++)
        if (state->volumes[i]->image == IMAGE_OPEN && is_within(state->volumes[i]->root_name, name))
            images[count++] = state->volumes[i];
    qsort(images, count, sizeof(struct module_volume *), innermost_first);
    return count;
}

const struct os_error *images_release(struct module_fs *state, const char *name, uint32_t *count)
{
    struct module_volume *images[MOST_MODULE_VOLUMES];
    for (size_t i = 0, found = list_images(state, name, images); i < found; i++) {
        if (images[i]->open_files > 0 || images[i]->running > 0)
            continue;
        const struct os_error *error = image_close(images[i]);
        if (error)
            return error;
        ++*count;
    }
    return NULL;
}

/* With all that is open in them. */
static const struct os_error *close_images_within(struct module_fs *state, const char *name)
{
    struct module_volume *images[MOST_MODULE_VOLUMES];
    const struct os_error *error = NULL;
    for (size_t i = 0, found = list_images(state, name, images); i < found; i++)
        error = first_error(error, image_close(images[i]));
    return error;
}

const struct os_error *volumes_withdraw(struct module_system *system)
{
    struct module_fs *state = system->riscos->module_fs;
    struct mos *mos = system->riscos->mos;
    const struct os_error *error = NULL;
    for (size_t i = 0; i < MOST_MODULE_VOLUMES && state->volumes[i]; i++) {
        struct module_volume *volume = state->volumes[i];
        if (volume->system != system)
            continue;
        error = first_error(error, close_images_within(state, volume->root_name));
        error = first_error(error, files_close_volume(mos, &volume->volume));
    }
    /* The module may have used more of them while it was closing its files. */
    for (size_t i = 0; i < MOST_MODULE_VOLUMES && state->volumes[i]; i++) {
        if (state->volumes[i]->system == system) {
            state->volumes[i]->system = NULL;
            files_leave_volume(mos, &state->volumes[i]->volume);
        }
    }
    state->listing.volume = NULL;
    return error;
}

/* --- Finding a volume */

static bool is_idle(const struct module_volume *volume)
{
    return volume->open_files == 0 && volume->running == 0 && volume->image != IMAGE_CHANGING &&
           !files_volume_in_use(volume->state->riscos->mos, &volume->volume);
}

/* A new one while there is room; after that, the idle one that was used longest ago. */
static const struct os_error *find_vacancy(struct module_fs *state, struct module_volume **vacancy)
{
    static const struct os_error too_many = {FS_ERROR_TOO_MANY_OPEN, "Too many discs and images are in use"};
    struct module_volume *oldest = NULL;
    for (size_t i = 0; i < MOST_MODULE_VOLUMES; i++) {
        if (!state->volumes[i]) {
            *vacancy = state->volumes[i] = calloc(1, sizeof **vacancy);
            return *vacancy ? NULL : &error_no_host_memory;
        }
    }
    for (size_t i = 0; i < MOST_MODULE_VOLUMES; i++) {
        struct module_volume *volume = state->volumes[i];
        if ((!oldest || volume->last_used < oldest->last_used) && is_idle(volume))
            oldest = volume;
    }
    const struct os_error *error = oldest && oldest->image == IMAGE_OPEN ? image_close(oldest) : NULL;
    if (error)
        return error;
    *vacancy = oldest;
    state->listing.volume = NULL;
    return oldest && oldest->image == IMAGE_CLOSED && is_idle(oldest) ? NULL : &too_many;
}

/* `named` is the system that a guest sees it on: for an image, that of the file. */
static const struct os_error *find_volume(struct module_system *system, const struct filing_system *named,
                                          const char *root_name, struct module_volume **found)
{
    struct module_fs *state = system->riscos->module_fs;
    for (size_t i = 0; i < MOST_MODULE_VOLUMES && state->volumes[i]; i++) {
        *found = state->volumes[i];
        bool is_host_name = !named->is_provided; /* which may have a twin in another case */
        if ((*found)->system == system &&
            (is_host_name ? strcmp : name_compare)((*found)->root_name, root_name) == 0) {
            (*found)->last_used = ++state->look_ups;
            return NULL;
        }
    }
    const struct os_error *error = find_vacancy(state, found);
    if (error)
        return error;
    struct module_volume *volume = *found;
    *volume = (struct module_volume){.state = state, .system = system, .last_used = ++state->look_ups};
    copy_text(volume->root_name, sizeof volume->root_name, root_name);
    volume->volume = (struct volume){
        .operations = &module_volume_operations,
        .system = named,
        .writable = !(system->information & SYSTEM_READ_ONLY),
        .errors = &system->riscos->mos->errors,
        .root_name = volume->root_name,
        .opens_anything = system->information & SYSTEM_OPENS_ANYTHING,
    };
    return NULL;
}

static void name_root(const struct module_system *system, const char *special, const char *disc,
                      char name[FS_PATH_SIZE])
{
    snprintf(name, FS_PATH_SIZE, "%s%s%s:%s%s%s$", system->name, *special ? "#" : "", special,
             *disc ? ":" : "", disc, *disc ? "." : "");
}

const struct os_error *volume_of_disc(struct module_system *system, const char *special, const char *disc,
                                      struct module_volume **volume)
{
    char name[FS_PATH_SIZE];
    name_root(system, special, disc, name);
    const struct os_error *error = find_volume(system, &system->system, name, volume);
    if (error)
        return error;
    copy_text((*volume)->special, FS_NAME_SIZE, special);
    copy_text((*volume)->disc, FS_NAME_SIZE, disc);
    return NULL;
}

const struct os_error *volume_name_disc(struct module_volume *volume, const char *name)
{
    struct os_call call = {.r[0] = FUNC_NAME_DISC, .string[2] = name};
    const struct os_error *error = object_call(volume, ENTRY_FUNC, "", &call);
    if (error || !volume->system || !*volume->disc)
        return error;
    char old[FS_PATH_SIZE], new[FS_PATH_SIZE], moved[FS_PATH_SIZE];
    copy_text(old, sizeof old, volume->root_name);
    copy_text(volume->disc, sizeof volume->disc, name);
    name_root(volume->system, volume->special, volume->disc, new);
    for (size_t i = 0; i < MOST_MODULE_VOLUMES && volume->state->volumes[i]; i++) {
        char *root_name = volume->state->volumes[i]->root_name;
        if (is_within(root_name, old) && path_moved(root_name, old, new, moved))
            copy_text(root_name, FS_PATH_SIZE, moved);
    }
    return NULL;
}

/* --- What the MOS asks for */

struct disc_name {
    char special[FS_NAME_SIZE], disc[FS_NAME_SIZE];
};

static const struct os_error *read_answer(struct riscos *riscos, bool given, uint32_t address,
                                          char name[FS_NAME_SIZE])
{
    name[0] = '\0';
    return given ? guest_read_string(&riscos->kernel->memory, address, END_AT_CONTROL, name, FS_NAME_SIZE)
                 : NULL;
}

static const struct os_error *canonicalise(struct module_system *system, struct disc_name *name)
{
    static const uint8_t blank[2 * FS_NAME_SIZE] = {0};
    struct riscos *riscos = system->riscos;
    uint32_t block;
    const struct os_error *error = riscos_rma_copy(riscos, blank, sizeof blank, &block);
    if (error)
        return error;
    struct os_call call = {
        .r = {FUNC_CANONICALISE, [3] = block, block + FS_NAME_SIZE, FS_NAME_SIZE, FS_NAME_SIZE},
        .string[1] = *name->special ? name->special : NULL,
        .string[2] = *name->disc ? name->disc : NULL,
    };
    error = system_call(system, ENTRY_FUNC, &call);
    if (!error)
        error = read_answer(riscos, call.r[1], block, name->special);
    if (!error)
        error = read_answer(riscos, call.r[2], block + FS_NAME_SIZE, name->disc);
    riscos_rma_free(riscos, block);
    return error;
}

static const struct os_error *find_disc(void *context, const struct filing_system *named, const char *special,
                                        const char *disc, struct volume **found)
{
    struct module_fs *state = context;
    struct module_system *system = &state->systems[(const struct module_system *)named - state->systems];
    if (*special && !(system->information & SYSTEM_HAS_SPECIAL_FIELDS))
        return mos_error(state->riscos->mos, ERROR_FS_NOT_SPECIAL,
                         "Filing system %s: does not support special fields", system->name);
    struct disc_name name;
    copy_text(name.special, sizeof name.special, special);
    copy_text(name.disc, sizeof name.disc, disc);
    const struct os_error *error =
        system->information & SYSTEM_HAS_IMAGE_EXTENSIONS ? canonicalise(system, &name) : NULL;
    if (!error && (!system->is_present || system->is_for_images))
        error = &error_system_removed;
    struct module_volume *volume;
    if (!error)
        error = volume_of_disc(system, name.special, name.disc, &volume);
    if (!error)
        *found = &volume->volume;
    return error;
}

static bool is_image(void *context, const struct fs_info *file)
{
    return image_system_of(context, file);
}

static const struct os_error *find_image(void *context, const struct filing_system *named, const char *name,
                                         const struct fs_info *file, struct volume **found)
{
    struct module_volume *volume;
    const struct os_error *error = find_volume(image_system_of(context, file), named, name, &volume);
    if (error)
        return error;
    *found = &volume->volume;
    return image_open(volume);
}

/* The service call comes to module_fs_service() too. */
static const struct os_error *release(void *context, const char *name)
{
    struct module_fs *state = context;
    if (state->is_releasing)
        return NULL;
    state->is_releasing = true;
    struct os_call call = {.r[1] = SERVICE_CLOSE_FILE, .string[2] = name};
    const struct os_error *error = os_call(state->riscos, OS_SERVICE_CALL, &call);
    state->is_releasing = false;
    return error;
}

static const struct os_error *close_images(void *context)
{
    return close_images_within(context, "");
}

/*
 * Lets the guest run again, for its modules to close their files. A run that was cut short gets no more time,
 * and this step can be cut short too: what the files held then counts as lost.
 */
static void finish(void *context)
{
    struct mos *mos = ((struct module_fs *)context)->riscos->mos;
    if (mos_was_cut_short(mos))
        return;
    bool stopped = mos->stopped;
    int status = mos->status;
    mos->stopped = false;
    mos_close(mos, 0);
    if (mos_was_cut_short(mos))
        return;
    mos->stopped = stopped;
    mos->status = status;
}

struct files_provider volumes_provider(struct module_fs *state)
{
    return (struct files_provider){
        .find_disc = find_disc,
        .is_image = is_image,
        .find_image = find_image,
        .release = release,
        .close_images = close_images,
        .finish = finish,
        .context = state,
    };
}
