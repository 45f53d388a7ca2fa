/* Random changes to new-map ADFS discs. After each, a second reader checks the disc against a model. */
#include "support/unit.h"

#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/bytes.h"
#include "base/sizes.h"
#include "fs/adfs/adfs.h"
#include "fs/names.h"
#include "support/adfs_audit.h"
#include "support/corpus.h"
#include "support/files_rig.h"

enum { MOST_OBJECTS = 400, STEPS = 300, DEEPEST_PATH = 300, LONGEST = 200 * KILOBYTE };

struct subject {
    const char *name;
    enum adfs_format format;
    uint32_t size; /* 0 for a hard disc */
    uint32_t long_file;
};

struct model_object {
    char path[FS_PATH_SIZE];
    bool directory;
    uint32_t length, load;
    uint64_t digest;
};

struct trial {
    struct error_buffer errors;
    struct disc_image *image;
    struct volume *volume;
    uint64_t seed;
    uint32_t long_file;
    bool long_names;
    unsigned refusals, names_made;
    size_t count;
    struct model_object objects[MOST_OBJECTS];
    struct adfs_audit most; /* of each thing that an audit counts */
    uint8_t data[LONGEST];
};

static uint32_t below(struct trial *trial, uint32_t limit)
{
    return random_below(&trial->seed, limit);
}

/* Quick, and changed by any sector that is wrong or out of place. */
static uint64_t digest_of(const uint8_t *data, size_t length)
{
    uint64_t digest = length > 0 ? data[length - 1] : 0;
    for (size_t at = 0; at < length; at += 61)
        digest = (digest ^ data[at]) * 0x100000001B3;
    return digest;
}

static void compare_object(void *context, const struct audited_object *found)
{
    const struct trial *trial = context;
    const struct model_object *object = trial->objects;
    while (object < trial->objects + trial->count && strcmp(object->path, found->path) != 0)
        object++;
    assert_true(object < trial->objects + trial->count);
    assert_int_equal(found->directory, object->directory);
    assert_int_equal(found->load, object->load);
    if (!object->directory) {
        assert_int_equal(found->length, object->length);
        assert_int_equal(digest_of(found->data, found->length), object->digest);
    }
}

static void adopt_object(void *context, const struct audited_object *found)
{
    struct trial *trial = context;
    assert_true(trial->count < MOST_OBJECTS);
    struct model_object *object = &trial->objects[trial->count++];
    *object =
        (struct model_object){.directory = found->directory, .length = found->length, .load = found->load};
    object->digest = found->directory ? 0 : digest_of(found->data, found->length);
    copy_text(object->path, sizeof object->path, found->path);
}

static uint32_t check_disc(struct trial *trial)
{
    struct adfs_audit audit = {compare_object, trial};
    struct volume_space space;
    assert_string_equal(adfs_audit(disc_image_bytes(trial->image), &audit), "");
    assert_int_equal(audit.objects, trial->count);
    assert_null(trial->volume->operations->space(trial->volume, &space));
    assert_int_equal(space.free, audit.free_bytes);
    trial->most.fragmented = MAX_OF(trial->most.fragmented, audit.fragmented);
    trial->most.shared = MAX_OF(trial->most.shared, audit.shared);
    trial->most.grown_directories = MAX_OF(trial->most.grown_directories, audit.grown_directories);
    return audit.free_bytes;
}

/* The model has no sectors, so it lets the disc refuse. The audit then shows that nothing has changed. */
static bool succeeded(struct trial *trial, const struct os_error *error)
{
    if (error && error->number != FS_ERROR_DISC_FULL && error->number != FS_ERROR_DIRECTORY_FULL)
        fail_msg("%s", error->text);
    trial->refusals += error != NULL;
    return !error;
}

static struct model_object *any_object(struct trial *trial)
{
    return trial->count > 0 ? &trial->objects[below(trial, (uint32_t)trial->count)] : NULL;
}

/* A name that is new, in the directory that some object is, or is in. */
static void new_path(struct trial *trial, char path[FS_PATH_SIZE])
{
    const struct model_object *near = any_object(trial);
    char name[FS_NAME_SIZE] = "";
    copy_text(path, FS_PATH_SIZE, near && strlen(near->path) < DEEPEST_PATH ? near->path : "");
    if (near && !near->directory)
        path_split(path, path);
    size_t length = (size_t)sprintf(name, "%c%u", "aB!_z"[below(trial, 5)], trial -> names_made++);
    memset(name + length, 'x', below(trial, trial->long_names ? 120 : 7));
    assert_true(path_append(path, name));
}

static void save_file(struct trial *trial)
{
    struct model_object *old = below(trial, 4) == 0 ? any_object(trial) : NULL;
    struct model_object file = {.load = random_word(&trial->seed)};
    old = old && !old->directory ? old : NULL;
    if (old)
        copy_text(file.path, FS_PATH_SIZE, old->path);
    else
        new_path(trial, file.path);
    file.length = below(trial, 2) ? below(trial, trial->long_file) : below(trial, 8) ? below(trial, 1500) : 0;
    for (size_t at = 0; at < file.length; at += 4)
        store_le32(trial->data + at, random_word(&trial->seed));
    file.digest = digest_of(trial->data, file.length);
    const struct fs_info info = {FS_FILE, .load = file.load, .length = file.length,
                                 .attributes = FS_USUAL_ACCESS};
    if (!succeeded(trial, volume_save(trial->volume, file.path, &info, trial->data)))
        return;
    *(old ? old : &trial->objects[trial->count++]) = file;
    struct buffer contents = {0};
    assert_null(volume_load(trial->volume, file.path, &contents));
    assert_true(contents.length == file.length &&
                (!file.length || !memcmp(contents.data, trial->data, file.length)));
    buffer_free(&contents);
}

static void make_directory(struct trial *trial)
{
    struct model_object directory = {.directory = true};
    new_path(trial, directory.path);
    if (succeeded(trial, trial->volume->operations->make_directory(trial->volume, directory.path)))
        trial->objects[trial->count++] = directory;
}

static void remove_object(struct trial *trial)
{
    struct model_object *object = any_object(trial);
    if (!object)
        return;
    bool has_contents = false;
    for (size_t i = 0; i < trial->count; i++)
        has_contents |= &trial->objects[i] != object && path_within(trial->objects[i].path, object->path);
    assert_int_equal(error_number(trial->volume->operations->remove(trial->volume, object->path)),
                     has_contents ? FS_ERROR_DIRECTORY_NOT_EMPTY : 0);
    if (!has_contents)
        *object = trial->objects[--trial->count];
}

static void rename_object(struct trial *trial)
{
    const struct model_object *object = any_object(trial);
    char from[FS_PATH_SIZE], to[FS_PATH_SIZE], moved[FS_PATH_SIZE];
    new_path(trial, to);
    if (!object || path_within(to, object->path))
        return;
    copy_text(from, FS_PATH_SIZE, object->path);
    for (size_t i = 0; i < trial->count; i++)
        if (path_within(trial->objects[i].path, from) && !path_moved(trial->objects[i].path, from, to, moved))
            return;
    if (!succeeded(trial, trial->volume->operations->rename(trial->volume, from, to)))
        return;
    for (size_t i = 0; i < trial->count; i++)
        if (path_within(trial->objects[i].path, from) && path_moved(trial->objects[i].path, from, to, moved))
            copy_text(trial->objects[i].path, FS_PATH_SIZE, moved);
}

static void set_address(struct trial *trial)
{
    struct model_object *object = any_object(trial);
    if (!object)
        return;
    object->load = random_word(&trial->seed);
    assert_null(trial->volume->operations->set_info(trial->volume, object->path,
                                                    &(struct fs_info){.load = object->load}));
}

/* Leaves the disc empty. */
static void run_trial(struct trial *trial, unsigned steps)
{
    static void (*const actions[])(struct trial *) = {
        save_file,     save_file,     save_file,     save_file,     save_file,   save_file,
        remove_object, remove_object, rename_object, rename_object, set_address, make_directory};
    for (unsigned step = 0; step < steps; step++) {
        actions[below(trial, COUNT_OF(actions))](trial);
        check_disc(trial);
    }
    assert_true(trial->refusals < steps / 2);
    while (trial->count > 0)
        remove_object(trial);
}

static struct trial *start_trial(uint32_t size, uint32_t long_file)
{
    const char *seed = getenv("BRAZIL_SEED");
    struct trial *trial = calloc(1, sizeof *trial);
    trial->seed = seed ? strtoull(seed, NULL, 10) : 1;
    trial->long_file = long_file;
    trial->image = disc_image_blank("disc", (struct disc_layout){size}, &trial->errors);
    return trial;
}

static void end_trial(struct trial *trial)
{
    volume_destroy(trial->volume);
    disc_image_close(trial->image);
    free(trial);
}

static void agrees_with_the_model(void **state)
{
    const struct subject *subject = *state;
    uint32_t size = subject->size ? subject->size : adfs_new_hard_disc_size(subject->format, 0, 0),
             found_size;
    struct trial *trial = start_trial(size, subject->long_file);
    trial->long_names = subject->format == ADFS_BIG_DIRECTORIES;
    assert_null(adfs_format(trial->image, subject->format));
    assert_int_equal(adfs_identify(trial->image, &found_size), subject->format);
    assert_string_equal(adfs_format_name(subject->format, found_size), subject->name);
    assert_null(adfs_open(trial->image, subject->format, &trial->volume));
    uint32_t free_at_first = check_disc(trial);
    run_trial(trial, STEPS);
    /* A big root keeps the size that it grew to. */
    assert_true(trial->long_names ? check_disc(trial) > free_at_first - 32 * KILOBYTE
                                  : check_disc(trial) == free_at_first);
    /* The usual seed reaches what is hard. On F and G, no file is small enough to share. */
    if (!getenv("BRAZIL_SEED")) {
        assert_true(!subject->size || (trial->most.fragmented > 0 && trial->refusals > 0));
        assert_true(subject->size > 800 * KILOBYTE || trial->most.shared > 0);
        assert_true(!trial->long_names || trial->most.grown_directories > 0);
    }
    end_trial(trial);
}

static void change_real_disc(const char *path)
{
    struct buffer bytes = {0};
    uint32_t size;
    assert_int_equal(buffer_read_file(&bytes, path, LARGEST_DISC_IMAGE), 0);
    struct trial *trial = start_trial((uint32_t)bytes.length, 20 * KILOBYTE);
    assert_null(disc_image_write(trial->image, 0, bytes.data, bytes.length));
    if (adfs_identify(trial->image, &size) == ADFS_NEW_MAP) {
        assert_string_equal(adfs_audit(&bytes, &(struct adfs_audit){adopt_object, trial}), "");
        assert_null(adfs_open(trial->image, ADFS_NEW_MAP, &trial->volume));
        run_trial(trial, STEPS / 4);
        check_disc(trial);
    }
    buffer_free(&bytes);
    end_trial(trial);
}

/* These also show that the audit accepts what RISC OS wrote. */
static void real_discs_take_changes(void **state)
{
    (void)state;
    char blank_e[PATH_MAX], blank_f[PATH_MAX];
    glob_t found = {0};
    if (!corpus_find("blank-e-800.adf", blank_e) || !corpus_find("blank-f-1600.adf", blank_f) ||
        !corpus_glob("found/adf", "*/*.adf", &found))
        skip();
    change_real_disc(blank_e);
    change_real_disc(blank_f);
    for (size_t i = 0; i < found.gl_pathc; i++)
        change_real_disc(found.gl_pathv[i]);
    globfree(&found);
}

int main(void)
{
    struct subject subjects[] = {
        {"ADFS E", ADFS_NEW_MAP, 800 * KILOBYTE, 50 * KILOBYTE},
        {"ADFS E+", ADFS_BIG_DIRECTORIES, 800 * KILOBYTE, 50 * KILOBYTE},
        {"ADFS F", ADFS_NEW_MAP, 1600 * KILOBYTE, 100 * KILOBYTE},
        {"ADFS F+", ADFS_BIG_DIRECTORIES, 1600 * KILOBYTE, 100 * KILOBYTE},
        {"ADFS G", ADFS_NEW_MAP, 3200 * KILOBYTE, LONGEST},
        {"ADFS hard disc, new map", ADFS_NEW_MAP, .long_file = 6 * KILOBYTE},
        {"ADFS hard disc, new map, long names", ADFS_BIG_DIRECTORIES, .long_file = 6 * KILOBYTE},
    };
    struct CMUnitTest tests[COUNT_OF(subjects) + 1] = {cmocka_unit_test(real_discs_take_changes)};
    for (size_t i = 0; i < COUNT_OF(subjects); i++)
        tests[i + 1] =
            (struct CMUnitTest){subjects[i].name, agrees_with_the_model, .initial_state = &subjects[i]};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
