/* A sprite file as PROGRAM: converted, shown or listed, according to where the output goes. */
#include "frontend/private.h"

#include "frontend/screenshot.h"
#include "frontend/sprite_list.h"
#include "mos/timers.h"

static const struct os_error *make_image(const struct sprite_list *list, size_t first, size_t count,
                                         struct image *image, struct error_buffer *errors)
{
    if (sprites_make_image(list->sprites + first, count, image))
        return NULL;
    return error_format(errors, 0, "%s would make a picture of over %d million pixels", list->file,
                        IMAGE_MOST_PIXELS / 1000000);
}

static const struct os_error *convert(struct frontend *frontend, const struct sprite_list *list,
                                      const char *path)
{
    struct image image;
    const struct os_error *error = make_image(list, 0, list->count, &image, &frontend->mos->errors);
    if (!error)
        error = screenshot_save(&image, path, &frontend->mos->errors);
    image_free(&image);
    return error;
}

/* It stays until a key is pressed or the window is closed. */
static const struct os_error *show_in_window(struct frontend *frontend, const struct sprite_list *list)
{
    struct image image;
    const struct os_error *error = make_image(list, 0, list->count, &image, &frontend->mos->errors);
    if (!error) {
        window_show_image(frontend->window, &image);
        error = mos_osrdch(frontend->mos, &(uint8_t){0}, &(bool){false});
        window_show_image(frontend->window, NULL);
    }
    image_free(&image);
    return error;
}

/* A picture may be taller than the terminal, which scrolls; but not wider. */
static const struct os_error *add_picture(struct frontend *frontend, const struct sprite_list *list,
                                          size_t index, struct ansi_text *text)
{
    enum { USUAL_COLUMNS = 80 };
    struct image image;
    const struct os_error *error = make_image(list, index, 1, &image, &frontend->mos->errors);
    if (error)
        return error;
    struct point cells = {frontend->ansi.screen.terminal.x, INT16_MAX};
    if (cells.x == INT16_MAX && frontend->graphics.kind == GRAPHICS_BLOCKS)
        cells.x = USUAL_COLUMNS;
    struct point size =
        graphics_fit(&frontend->graphics, (struct point){(int32_t)image.width, (int32_t)image.height}, cells);
    if (!graphics_add(&frontend->graphics, text, &image, size, false))
        error = &error_no_host_memory;
    ansi_add(text, "\r\n");
    image_free(&image);
    return error;
}

/* Each sprite has a line, and below it its picture if that can be shown. One that is alone needs no line. */
static const struct os_error *print(struct frontend *frontend, const struct sprite_list *list)
{
    bool has_pictures = frontend->vdu == VDU_ANSI;
    if (has_pictures) {
        ansi_make_way(&frontend->ansi);
        graphics_find_out(&frontend->graphics);
    }
    struct ansi_text text = {.true_colour = frontend->ansi.roll.text.true_colour, .exact_colours = true};
    const struct os_error *error = NULL;
    for (size_t i = 0; i < list->count && !error && !frontend->mos->stopped; i++) {
        char line[SPRITE_LINE_SIZE];
        sprite_list_line(&list->sprites[i], line);
        if (!has_pictures || list->count > 1) {
            ansi_add(&text, line);
            ansi_add(&text, "\n");
        }
        if (has_pictures)
            error = add_picture(frontend, list, i, &text);
        sink_write(&frontend->output, text.bytes.data, text.bytes.length);
        text.bytes.length = 0;
        frontend_check_output(frontend);
        if (!error)
            error = mos_check_escape(frontend->mos);
    }
    buffer_free(&text.bytes);
    return error;
}

static const struct os_error *present(struct frontend *frontend, const struct sprite_list *list,
                                      const char *path)
{
    const struct os_error *error = path ? convert(frontend, list, path) : NULL;
    if (error || (path && !frontend->window))
        return error;
    return frontend->window ? show_in_window(frontend, list) : print(frontend, list);
}

const struct os_error *frontend_show_sprites(void *context, const struct program *file,
                                             const char *const *names, size_t name_count)
{
    struct frontend *frontend = context;
    const char *path = frontend->screenshot;
    frontend->screenshot = NULL; /* the empty screen is of no use, even after a failure */
    struct sprite_list list = {file->name};
    struct error_buffer errors, more_errors;
    const struct os_error *error =
        sprite_list_read(&list, file->data, file->length, names, name_count, &errors);
    const struct os_error *fault = sprite_list_drop_faulty(&list, &more_errors);
    console_flush(frontend->mos);
    const struct os_error *failure = list.count > 0 ? present(frontend, &list, path) : NULL;
    sprite_list_free(&list);
    if (failure || !(error || fault))
        return failure;
    return mos_error(frontend->mos, 0, "%s", error ? error->text : fault->text);
}
