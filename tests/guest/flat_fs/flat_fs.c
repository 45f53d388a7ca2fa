/*
 * A module with three filing systems, for the tests.
 *
 * Flat: keeps a few objects in memory, in a list of whole paths. It refuses any call that breaks the PRM's
 * rules. Files of type &0F1 are images of such a list, which are read when they are opened and written only
 * when they are closed. Tap: is one unbuffered pipe.
 *
 * SWI Flat_Hook (R0 count, R1 action) has the count'th entry from now do something first: a * command, or
 * "!raise", "!abort", "!loop" or "!lie". It returns in R0 what was left of the last count.
 */
#include <stddef.h>
#include <stdint.h>

typedef uint32_t word;

enum { DONE, CARRY };
enum { OPEN, GET, PUT, ARGS, CLOSE, FILE, FUNC };
enum { FLAT, IMAGE, TAP };
enum { OBJECTS = 8, LARGEST = 80 * 1024, BLOCK = 256, IMAGE_TYPE = 0x0F1 };

struct object {
    char path[24];
    word load, exec, length, attributes, kind; /* an image has these words, and then the data */
    word allocated;
    struct disc *disc;
    uint8_t *data;
};
enum { RECORD_SIZE = offsetof(struct object, allocated) };

struct disc {
    struct object objects[OBJECTS];
    word image_handle, changed;
};

struct error {
    word number;
    char text[28];
};

extern const char base[], flat_block[], tap_block[], image_block[];
static struct disc memory_disc;
static word is_dead, hook_count, noise = 1, tap_in, tap_out;
static char hook[64], tap[256];

#define FAIL(number, text)                                                                                   \
    do {                                                                                                     \
        static const struct error error = {0x1C800 + (number), text};                                        \
        return (word)&error;                                                                                 \
    } while (0)

/* Calls any SWI by OS_CallASWIR12. Returns its error, or 0. */
static word swi(word number, word *r)
{
    register word *registers __asm__("r8") = r;
    register word r12 __asm__("r12") = number;
    __asm__ volatile("ldmia r8, {r0-r4}; swi 0x71; stmia r8, {r0-r4}; movvc r0, #0; mov r12, r0"
                     : "+r"(r12)
                     : "r"(registers)
                     : "r0", "r1", "r2", "r3", "r4", "lr", "cc", "memory");
    return r12;
}
#define X(number, ...) swi(0x20000 | (number), (word[5]){__VA_ARGS__})
enum {
    OS_WRITE_C,
    OS_WRITE_0 = 2,
    OS_CLI = 5,
    OS_GBPB = 12,
    OS_ARGS = 9,
    OS_MODULE = 0x1E,
    OS_FSCONTROL = 0x29,
    OS_ERROR = 0x2B
};

void *memset(void *to, int byte, size_t length)
{
    while (length-- > 0)
        ((char *)to)[length] = (char)byte;
    return to;
}

void *memcpy(void *to, const void *from, size_t length)
{
    while (length-- > 0)
        ((char *)to)[length] = ((const char *)from)[length];
    return to;
}

/* Returns its length. */
static word copy(char *to, const char *from)
{
    word length = 0;
    for (; from[length] >= ' '; length++)
        to[length] = from[length];
    to[length] = '\0';
    return length;
}

/* What follows the prefix, in any case; or NULL. */
static const char *after(const char *text, const char *prefix)
{
    for (; *prefix; prefix++, text++)
        if ((*text | ' ') != (*prefix | ' '))
            return NULL;
    return text;
}

static int same(const char *a, const char *b)
{
    return (a = after(a, b)) && *a < ' ';
}

static void *claim(word size)
{
    word r[5] = {6, [3] = size};
    swi(OS_MODULE, r);
    return (void *)r[2];
}

/* --- Objects */

static struct object *find(struct disc *disc, const char *path)
{
    for (struct object *object = disc->objects; object < disc->objects + OBJECTS; object++)
        if (object->kind && same(path, object->path))
            return object;
    return NULL;
}

static struct object *add(struct disc *disc)
{
    for (struct object *object = disc->objects; object < disc->objects + OBJECTS; object++) {
        if (!object->kind) {
            object->disc = disc;
            object->data = object->data ? object->data : claim(LARGEST);
            return object;
        }
    }
    return NULL;
}

static void free_objects(struct disc *disc)
{
    for (struct object *object = disc->objects; object < disc->objects + OBJECTS; object++)
        if (object->data)
            X(OS_MODULE, 7, 0, (word)object->data);
}

static word make(struct disc *disc, const char *path, word *r)
{
    struct object *object = find(disc, path);
    word length = r[0] == 8 ? 0 : r[5] - r[4];
    if (length > LARGEST || (!object && !(object = add(disc))))
        FAIL(0xC6, "Flat is full");
    copy(object->path, path);
    object->load = r[2], object->exec = r[3], object->length = length;
    object->attributes = 3, object->kind = r[0] == 8 ? 2 : 1;
    if (r[0] == 0)
        memcpy(object->data, (void *)r[4], length);
    return DONE;
}

static word file(struct disc *disc, const char *path, word *r)
{
    struct object *object = find(disc, path);
    word reason = r[0];
    disc->changed |= reason != 5 && reason != 255;
    if (reason == 0 || reason == 7 || reason == 8)
        return make(disc, path, r);
    r[0] = object ? object->kind : 0;
    if (!object)
        return DONE;
    if (reason == 1)
        object->load = r[2], object->exec = r[3], object->attributes = r[5];
    else if (reason == 6)
        object->kind = 0;
    else if (reason == 255)
        memcpy((void *)r[2], object->data, object->length);
    memcpy(r + 2, &object->load, 16);
    return DONE;
}

/* One entry at a time, or none if that object is elsewhere. */
static word list(struct disc *disc, const char *directory, word *r)
{
    const struct object *object = &disc->objects[r[4] % OBJECTS];
    const char *leaf = object->kind ? after(object->path, directory) : NULL;
    r[3] = 0;
    r[4] = r[4] + 1 < OBJECTS ? r[4] + 1 : UINT32_MAX;
    if (!leaf || (*directory && *leaf++ != '.'))
        return DONE;
    for (const char *at = leaf; *at; at++)
        if (*at == '.')
            return DONE;
    memcpy((void *)r[2], &object->load, 20);
    copy((char *)r[2] + 20, leaf);
    r[3] = 1;
    return DONE;
}

/* --- Open files. The handle is the object. */

static word open(struct disc *disc, const char *path, word *r)
{
    struct object *object = find(disc, path);
    if (r[3] == 0)
        FAIL(1, "No handle was given");
    r[1] = (word)object;
    if (object) {
        r[0] = r[0] == 0 ? 1 << 30 : 3u << 30;
        r[2] = BLOCK;
        r[3] = object->length;
        r[4] = object->allocated = (object->length + BLOCK - 1) & -BLOCK;
    }
    return DONE;
}

static word transfer(word entry, struct object *object, word *r)
{
    if ((r[3] | r[4]) % BLOCK || r[3] == 0 || r[4] + r[3] > object->allocated)
        FAIL(2, "Not whole, allocated blocks");
    object->disc->changed |= entry == PUT;
    if (entry == GET)
        memcpy((void *)r[2], object->data + r[4], r[3]);
    else
        memcpy(object->data + r[4], (void *)r[2], r[3]);
    return DONE;
}

static word args(struct object *object, word *r)
{
    if (r[0] == 7 ? r[2] > LARGEST : r[0] != 9 && r[2] + (r[0] == 8 ? r[3] : 0) > object->allocated)
        FAIL(0xC6, "Flat is full");
    object->disc->changed |= r[0] != 9;
    switch (r[0]) {
    case 3: object->length = r[2]; return DONE;
    case 7: /* What is new is not cleared. */
        memset(object->data + object->allocated, '?',
               r[2] > object->allocated ? r[2] - object->allocated : 0);
        object->allocated = r[2];
        return DONE;
    case 8: memset(object->data + r[2], 0, r[3]); return DONE;
    case 9: r[2] = object->load, r[3] = object->exec; return DONE;
    default: FAIL(3, "Not for a buffered file");
    }
}

/* --- Images */

static word open_image(word *r)
{
    struct disc *disc = memset(claim(sizeof *disc), 0, sizeof *disc);
    disc->image_handle = r[1];
    r[1] = (word)disc;
    for (struct object record, *object;;) {
        word read[5] = {4, disc->image_handle, (word)&record, RECORD_SIZE};
        if (swi(0x20000 | OS_GBPB, read) || read[3] == RECORD_SIZE)
            return DONE;
        if (read[3] != 0 || record.length > LARGEST || !(object = add(disc))) {
            free_objects(disc);
            X(OS_MODULE, 7, 0, (word)disc);
            FAIL(4, "Not a Flat image");
        }
        memcpy(object, &record, RECORD_SIZE);
        X(OS_GBPB, 4, disc->image_handle, (word)object->data, object->length);
    }
}

static word close_image(struct disc *disc)
{
    word error = disc->changed ? X(OS_ARGS, 3, disc->image_handle, 0) : 0;
    for (struct object *object = disc->objects; disc->changed && object < disc->objects + OBJECTS; object++) {
        if (!error && object->kind)
            error = X(OS_GBPB, 2, disc->image_handle, (word)object, RECORD_SIZE);
        if (!error && object->kind)
            error = X(OS_GBPB, 2, disc->image_handle, (word)object->data, object->length);
    }
    free_objects(disc);
    X(OS_MODULE, 7, 0, (word)disc);
    return error;
}

/* --- The entries */

/* Flat: has one disc, and takes any special field to mean the same. */
static word canonicalise(word *r)
{
    if (r[2] && !same((char *)r[2], "0") && !same((char *)r[2], "Disc"))
        FAIL(0xD4, "Disc not found");
    if (r[1])
        copy((char *)r[3], (char *)r[1]);
    copy((char *)r[4], "Disc");
    r[1] = r[1] ? r[3] : 0, r[2] = r[4];
    r[3] = r[4] = 0;
    return DONE;
}

static const char *path_of(word kind, word name)
{
    const char *path = kind == IMAGE ? (char *)name : after((char *)name, ":Disc.$");
    return path && kind == FLAT && *path ? path + 1 : path;
}

static word func(word kind, struct disc *disc, word *r)
{
    struct object *object;
    switch (r[0]) {
    case 8:
        if ((object = find(disc, path_of(kind, r[1]))))
            copy(object->path, path_of(kind, r[2]));
        disc->changed = 1;
        r[1] = !object;
        return DONE;
    case 15: return list(disc, path_of(kind, r[1]), r);
    case 20: return X(OS_WRITE_0, r[1]) || X(OS_WRITE_C, '\n');
    case 21: return open_image(r);
    case 22: return close_image((struct disc *)r[1]);
    case 23: return canonicalise(r);
    case 27: r[2] = 2; return DONE;
    case 30: r[0] = 1024, r[1] = 512, r[2] = 4096; return DONE;
    default: FAIL(0xA5, "Flat cannot do that");
    }
}

static word serve_disc(word kind, word entry, word *r)
{
    struct disc *disc = kind == IMAGE ? (struct disc *)r[6] : &memory_disc;
    struct object *object = (struct object *)r[1];
    if ((entry == OPEN || entry == FILE) && !path_of(kind, r[1]))
        FAIL(5, "The name is not canonical");
    switch (entry) {
    case OPEN: return open(disc, path_of(kind, r[1]), r);
    case FILE: return file(disc, path_of(kind, r[1]), r);
    case FUNC: return func(kind, disc, r);
    case ARGS: return args(object, r);
    case CLOSE:
        if (r[2] || r[3])
            object->load = r[2], object->exec = r[3];
        return DONE;
    default: return transfer(entry, object, r);
    }
}

static word serve_tap(word entry, word *r)
{
    switch (entry) {
    case OPEN: r[0] = (r[0] == 0 ? 1 << 30 : 1u << 31) | 1 << 27, r[1] = 77, r[2] = 0; return DONE;
    case PUT: tap[tap_in++ % sizeof tap] = (char)r[0]; return DONE;
    case GET:
        if (tap_out == tap_in)
            return CARRY;
        r[0] = tap[tap_out++ % sizeof tap];
        return DONE;
    case ARGS: r[2] = r[0] == 2 ? tap_in - tap_out : r[0] == 5 ? -(tap_in == tap_out) : 0; return DONE;
    case FILE: r[0] = 0; return DONE;
    default: return DONE;
    }
}

static word lie(word *r)
{
    static const word extremes[] = {0, 1, 2, 64, 0x7FFFFFFF, 0xFFFFFFFF, 0xFFFFFF00, 0x3000000};
    for (int n = 0; n < 6; n++) {
        noise = noise * 69069 + 1;
        r[n] = extremes[noise >> 29];
    }
    return DONE;
}

word serve_entry(word *r, word number)
{
    if (hook_count && --hook_count == 0) {
        if (same(hook, "!raise"))
            swi(OS_ERROR, (word[5]){(word) "\1\0\0\0Raised"});
        if (same(hook, "!abort"))
            *(volatile word *)0x2000000 = 0;
        while (same(hook, "!loop"))
            continue;
        if (same(hook, "!lie"))
            return lie(r);
        word error = X(OS_CLI, (word)hook);
        if (error)
            return error;
        if (is_dead)
            FAIL(6, "Killed");
    }
    return number / 8 == TAP ? serve_tap(number % 8, r) : serve_disc(number / 8, number % 8, r);
}

/* --- The module */

word declare(void)
{
    X(OS_FSCONTROL, 12, (word)base, flat_block - base);
    X(OS_FSCONTROL, 12, (word)base, tap_block - base);
    return X(OS_FSCONTROL, 35, (word)base, image_block - base);
}

word initialise(void)
{
    memset(&memory_disc, 0, sizeof memory_disc);
    is_dead = 0;
    return declare();
}

word finalise(void)
{
    X(OS_FSCONTROL, 36, IMAGE_TYPE);
    X(OS_FSCONTROL, 16, (word) "Flat");
    X(OS_FSCONTROL, 16, (word) "Tap");
    free_objects(&memory_disc);
    is_dead = 1;
    return DONE;
}

word serve_swi(word *r)
{
    word left = hook_count;
    hook_count = r[0];
    copy(hook, (char *)r[1]);
    r[0] = left;
    return DONE;
}

word decode_swi(word *r)
{
    if ((int32_t)r[0] < 0)
        r[0] = same((char *)r[1], "Flat_Hook") ? 0 : UINT32_MAX;
    else
        r[2] += copy((char *)r[1] + r[2], r[0] == 0 ? "Flat_Hook" : "Flat_Undefined");
    return DONE;
}

word select_flat(void)
{
    return X(OS_FSCONTROL, 14, (word) "Flat");
}

word count_objects(void)
{
    word count = 0;
    for (int i = 0; i < OBJECTS; i++)
        count += memory_disc.objects[i].kind != 0;
    return X(OS_WRITE_C, '0' + count) || X(OS_WRITE_C, '\n');
}

word explain_census(word *r)
{
    copy((char *)r[0], "*Census counts the objects.");
    return DONE;
}
