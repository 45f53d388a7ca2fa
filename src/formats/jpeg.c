#include "formats/jpeg.h"

#include <setjmp.h>
#include <stdio.h>

#include <jpeglib.h>

#include "base/bytes.h"
#include "host/library.h"

const struct os_error error_bad_jpeg = {0x71A, "Incomplete or corrupt JPEG data"};
const struct os_error error_jpeg_too_big = {0x71C, "Not enough memory available to plot JPEG"};

struct libjpeg {
    LIBRARY_FUNCTION(jpeg_std_error);
    LIBRARY_FUNCTION(jpeg_CreateDecompress);
    LIBRARY_FUNCTION(jpeg_mem_src);
    LIBRARY_FUNCTION(jpeg_read_header);
    LIBRARY_FUNCTION(jpeg_start_decompress);
    LIBRARY_FUNCTION(jpeg_read_scanlines);
    LIBRARY_FUNCTION(jpeg_destroy_decompress);
};

struct decoder {
    struct jpeg_decompress_struct jpeg; /* first, so that a callback can find the rest */
    struct jpeg_error_mgr errors;
    struct jpeg_progress_mgr progress;
    struct libjpeg library;
    jmp_buf failure;
};

/* Its structures differ between versions, so it must be the one whose header we have. */
static const struct os_error *load_libjpeg(struct libjpeg *library, struct error_buffer *errors)
{
    static const struct library_symbol symbols[] = {
        LIBRARY_SYMBOL(struct libjpeg, jpeg_std_error),
        LIBRARY_SYMBOL(struct libjpeg, jpeg_CreateDecompress),
        LIBRARY_SYMBOL(struct libjpeg, jpeg_mem_src),
        LIBRARY_SYMBOL(struct libjpeg, jpeg_read_header),
        LIBRARY_SYMBOL(struct libjpeg, jpeg_start_decompress),
        LIBRARY_SYMBOL(struct libjpeg, jpeg_read_scanlines),
        LIBRARY_SYMBOL(struct libjpeg, jpeg_destroy_decompress),
    };
    char name[sizeof "libjpeg.so.62"];
    snprintf(name, sizeof name, "libjpeg.so.%d",
             JPEG_LIB_VERSION < 70 ? JPEG_LIB_VERSION : JPEG_LIB_VERSION / 10);
    return library_load(name, symbols, COUNT_OF(symbols), library, errors);
}

static void fail(j_common_ptr jpeg)
{
    longjmp(((struct decoder *)jpeg)->failure, 1);
}

static void keep_quiet(j_common_ptr jpeg)
{
    (void)jpeg;
}

static void count_scans(j_common_ptr jpeg)
{
    if (((struct decoder *)jpeg)->jpeg.input_scan_number > JPEG_MOST_SCANS)
        fail(jpeg);
}

static uint32_t dots_in_an_inch(const struct jpeg_decompress_struct *jpeg, uint32_t density)
{
    enum { PER_CENTIMETRE = 2 };
    return jpeg->density_unit == PER_CENTIMETRE ? density * 254 / 100 : density;
}

/* Each row is read into its own place, and spread from three bytes a pixel to four from the right. */
static const struct os_error *read_pixels(struct decoder *decoder, struct buffer *pixels)
{
    struct jpeg_decompress_struct *jpeg = &decoder->jpeg;
    size_t width = jpeg->image_width;
    if ((uint64_t)width * jpeg->image_height > JPEG_MOST_PIXELS ||
        !buffer_resize(pixels, 4 * width * jpeg->image_height))
        return &error_jpeg_too_big;
    jpeg->out_color_space = JCS_RGB;
    decoder->library.jpeg_start_decompress(jpeg);
    while (jpeg->output_scanline < jpeg->output_height) {
        JSAMPROW row = pixels->data + 4 * width * jpeg->output_scanline;
        decoder->library.jpeg_read_scanlines(jpeg, &row, 1);
        for (size_t x = width; x-- > 0;)
            store_le32(row + 4 * x, load_le32(row + 3 * x) & 0xFFFFFF);
    }
    return NULL;
}

static const struct os_error *decode(struct decoder *decoder, const struct buffer *data,
                                     struct jpeg_facts *facts, struct buffer *pixels)
{
    struct jpeg_decompress_struct *jpeg = &decoder->jpeg;
    if (setjmp(decoder->failure))
        return &error_bad_jpeg;
    decoder->library.jpeg_CreateDecompress(jpeg, JPEG_LIB_VERSION, sizeof *jpeg);
    jpeg->progress = &decoder->progress;
    decoder->library.jpeg_mem_src(jpeg, data->data, data->length);
    decoder->library.jpeg_read_header(jpeg, TRUE);
    *facts = (struct jpeg_facts){
        .width = jpeg->image_width,
        .height = jpeg->image_height,
        .x_density = dots_in_an_inch(jpeg, jpeg->X_density),
        .y_density = dots_in_an_inch(jpeg, jpeg->Y_density),
        .is_ratio = jpeg->density_unit == 0,
        .is_grey = jpeg->num_components == 1,
    };
    return pixels ? read_pixels(decoder, pixels) : NULL;
}

const struct os_error *jpeg_decode(const struct buffer *data, struct jpeg_facts *facts, struct buffer *pixels,
                                   struct error_buffer *errors)
{
    struct decoder decoder = {.progress.progress_monitor = count_scans};
    const struct os_error *error = load_libjpeg(&decoder.library, errors);
    if (error)
        return error;
    decoder.jpeg.err = decoder.library.jpeg_std_error(&decoder.errors);
    decoder.errors.error_exit = fail;
    decoder.errors.output_message = keep_quiet;
    error = decode(&decoder, data, facts, pixels);
    decoder.library.jpeg_destroy_decompress(&decoder.jpeg);
    return error;
}
