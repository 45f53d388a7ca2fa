/* Building paths, and moving them to and from the guest. */
#include "riscos/modules/draw/path.h"

#include <math.h>

#include "mos/errors.h"
#include "riscos/errors.h"

enum { END_MARKER_SIZE = 8, LARGEST_ELEMENT = 28 };

const struct os_error error_draw_address = {ERROR_DRAW_ADDRESS, "Invalid address"};
const struct os_error error_path_not_flat = {ERROR_DRAW_NOT_FLAT, "Path needs to be flattened"};
const struct os_error error_line_style = {ERROR_DRAW_CAP_OR_JOIN, "Invalid cap and join specification"};
static const struct os_error too_long = {ERROR_TOO_COMPLEX, "Path has more than 1048576 elements"};

uint32_t vector_length(struct point vector)
{
    uint64_t square = (uint64_t)((int64_t)vector.x * vector.x) + (uint64_t)((int64_t)vector.y * vector.y);
    uint64_t root = (uint64_t)sqrt((double)square);
    return (uint32_t)(root * root > square ? root - 1 : root);
}

void path_add_element(struct path *path, const struct element *element)
{
    if (path->error)
        return;
    if (path_length(path) == PATH_MOST_ELEMENTS)
        path->error = &too_long;
    else if (!buffer_append(&path->elements, element, sizeof *element))
        path->error = &error_no_host_memory;
    if (is_move(element->type))
        path->start = element->to;
}

void path_add(struct path *path, enum element_type type, struct point to)
{
    path_add_element(path, &(struct element){.type = type, .to = to});
}

void path_close(struct path *path, enum element_type type)
{
    path_add(path, type, path->start);
}

void path_free(struct path *path)
{
    buffer_free(&path->elements);
    *path = (struct path){0};
}

size_t subpath_length(const struct path *path, size_t first)
{
    size_t end = first + 1;
    while (end < path_length(path) && !is_move(path_begin(path)[end].type))
        end++;
    return end - first;
}

static void include(struct box *box, struct point point)
{
    box->low = (struct point){MIN_OF(box->low.x, point.x), MIN_OF(box->low.y, point.y)};
    box->high = (struct point){MAX_OF(box->high.x, point.x), MAX_OF(box->high.y, point.y)};
}

struct box path_bounds(const struct path *path)
{
    struct box box = {{INT32_MAX, INT32_MAX}, {INT32_MIN, INT32_MIN}};
    for (size_t i = 0; i < path_length(path); i++) {
        const struct element *element = &path_begin(path)[i];
        include(&box, element->to);
        if (element->type == PATH_BEZIER) {
            include(&box, element->control[0]);
            include(&box, element->control[1]);
        }
    }
    return box;
}

/* --- In the guest's memory */

static uint32_t element_size(enum element_type type)
{
    if (is_close(type))
        return 4;
    return type == PATH_BEZIER ? LARGEST_ELEMENT : 12;
}

static struct point load_draw_point(const uint8_t *at)
{
    return (struct point){(int32_t)load_le32(at), (int32_t)load_le32(at + 4)};
}

static void store_draw_point(uint8_t *at, struct point point)
{
    store_le32(at, (uint32_t)point.x);
    store_le32(at + 4, (uint32_t)point.y);
}

static const struct os_error *read_points(const struct guest_memory *memory, struct element *element)
{
    uint8_t bytes[LARGEST_ELEMENT];
    uint32_t size = element_size(element->type);
    const struct os_error *error = guest_read(memory, element->address, bytes, size);
    if (error)
        return error;
    element->to = load_draw_point(bytes + size - 8);
    if (element->type == PATH_BEZIER) {
        element->control[0] = load_draw_point(bytes + 4);
        element->control[1] = load_draw_point(bytes + 12);
    }
    return NULL;
}

const struct os_error *path_read(const struct guest_memory *memory, uint32_t address, struct path *path)
{
    static const struct os_error bad_element = {ERROR_DRAW_BAD_ELEMENT, "Bad path element"};
    static const struct os_error out_of_order = {ERROR_DRAW_SEQUENCE, "Path elements out of order"};
    bool is_open = false;
    /* Continuations count, so a path that leads back into itself is too long. */
    for (uint32_t count = 0; count <= PATH_MOST_ELEMENTS && !path->error; count++) {
        uint32_t word;
        const struct os_error *error =
            address % 4 ? &error_draw_address : guest_read_word(memory, address, &word);
        if (error)
            return error;
        struct element element = {.type = word & 0xFF, .to = path->start, .address = address};
        if (element.type == PATH_END)
            return NULL;
        if (element.type > PATH_LINE)
            return &bad_element;
        if (element.type == PATH_CONTINUE) {
            error = guest_read_word(memory, address + 4, &address);
            if (error)
                return error;
            continue;
        }
        if (!is_open && !is_move(element.type))
            return &out_of_order;
        is_open = !is_close(element.type);
        error = is_open ? read_points(memory, &element) : NULL;
        if (error)
            return error;
        path_add_element(path, &element);
        address += element_size(element.type);
    }
    return path->error ? path->error : &too_long;
}

uint32_t path_size(const struct path *path)
{
    uint32_t size = END_MARKER_SIZE;
    for (size_t i = 0; i < path_length(path); i++)
        size += element_size(path_begin(path)[i].type);
    return size;
}

static const struct os_error *write_element(const struct guest_memory *memory, uint32_t address,
                                            const struct element *element)
{
    uint8_t bytes[LARGEST_ELEMENT];
    uint32_t size = element_size(element->type);
    store_le32(bytes, element->type);
    store_draw_point(bytes + 4, element->control[0]);
    store_draw_point(bytes + 12, element->control[1]);
    if (!is_close(element->type))
        store_draw_point(bytes + size - 8, element->to);
    return guest_write(memory, address, bytes, size);
}

const struct os_error *path_write(const struct guest_memory *memory, const struct path *path, uint32_t *end)
{
    static const struct os_error full = {ERROR_DRAW_PATH_FULL, "Output path full"};
    uint32_t room, needed = path_size(path) - END_MARKER_SIZE;
    const struct os_error *error = guest_read_word(memory, *end + 4, &room);
    if (error)
        return error;
    if (room < needed)
        return &full;
    for (size_t i = 0; i < path_length(path); i++) {
        error = write_element(memory, *end, &path_begin(path)[i]);
        if (error)
            return error;
        *end += element_size(path_begin(path)[i].type);
    }
    uint8_t marker[END_MARKER_SIZE] = {PATH_END};
    store_le32(marker + 4, room - needed);
    return guest_write(memory, *end, marker, sizeof marker);
}

const struct os_error *path_write_in_place(const struct guest_memory *memory, const struct path *path)
{
    const struct os_error *error = NULL;
    for (size_t i = 0; i < path_length(path) && !error; i++)
        error = write_element(memory, path_begin(path)[i].address, &path_begin(path)[i]);
    return error;
}
