/*
 * Calibration and the loadings, and the commands that restore them. A table of points has three counts, and
 * then for each of the device's channels that many words, in rising order: &BBGGRRDD says what level DD looks
 * like. A table of gamma has a zero, the colours to mix in for black and for white, a SWI to call afterwards,
 * and a count of 1 or 3 lists of 256 levels.
 */
#include "riscos/modules/colour_trans/private.h"

#include "mos/timers.h"
#include "riscos/commands/os_calls.h"
#include "riscos/commands/tail.h"
#include "riscos/guest.h"

enum { POINTS_START = 3, MOST_POINTS = 1024 };                                                 /* in words */
enum { GAMMA_BLACK = 1, GAMMA_WHITE, GAMMA_SWI, GAMMA_LIST_COUNT, GAMMA_START, LEVELS = 256 }; /* likewise */
enum { NO_TABLE, TABLE_OF_POINTS, TABLE_OF_GAMMA };
enum { SERVICE_CALIBRATION_CHANGED = 0x5B };

static const struct os_error bad_table = {ERROR_BAD_CALIBRATION, "Bad calibration table"};

static uint32_t word_of(const struct buffer *table, size_t index)
{
    return load_le32(table->data + 4 * index);
}

static uint32_t kind_of(const struct buffer *table)
{
    if (table->length == 0)
        return NO_TABLE;
    return word_of(table, 0) ? TABLE_OF_POINTS : TABLE_OF_GAMMA;
}

uint32_t calibration_kind(const struct colour_trans *trans)
{
    return kind_of(&trans->calibration);
}

/* --- Reading a table */

/* The words in a table with those counts, or 0 if there could be none. */
static uint32_t points_table_words(const uint32_t counts[CHANNELS])
{
    uint32_t words = POINTS_START;
    for (unsigned channel = 0; channel < CHANNELS; channel++) {
        if (counts[channel] < 2 || counts[channel] > MOST_POINTS)
            return 0;
        words += counts[channel];
    }
    return words;
}

static bool points_are_in_order(const struct buffer *table)
{
    for (size_t channel = 0, first = POINTS_START; channel < CHANNELS; first += word_of(table, channel++)) {
        size_t last = first + word_of(table, channel) - 1;
        if ((uint8_t)word_of(table, first) != 0 || (uint8_t)word_of(table, last) != UINT8_MAX)
            return false;
        for (size_t i = first; i < last; i++) {
            if ((uint8_t)word_of(table, i) > (uint8_t)word_of(table, i + 1))
                return false;
        }
    }
    return true;
}

/* Fills an empty buffer, which the caller frees. */
static const struct os_error *read_table(const struct kernel *kernel, uint32_t address, struct buffer *table)
{
    uint32_t head[GAMMA_START];
    const struct os_error *error = read_words(kernel, address, head, COUNT_OF(head));
    if (error)
        return error;
    uint32_t lists = head[GAMMA_LIST_COUNT], size = 4 * points_table_words(head);
    if (head[0] == 0 && (lists == 1 || lists == CHANNELS))
        size = 4 * GAMMA_START + lists * LEVELS;
    error = size ? read_block(kernel, address, size, table) : &bad_table;
    if (error)
        return error;
    return head[0] == 0 || points_are_in_order(table) ? NULL : &bad_table;
}

/* --- Applying it */

static uint32_t apply_points(const struct buffer *table, uint32_t colour)
{
    int sums[CHANNELS] = {0}; /* with 16 bits of fraction */
    for (size_t device = 0, first = POINTS_START; device < CHANNELS; first += word_of(table, device++)) {
        int level = channel_of(colour, (unsigned)device);
        size_t i = first + 1;
        while ((uint8_t)word_of(table, i) < level)
            i++;
        uint32_t below = word_of(table, i - 1), above = word_of(table, i);
        int fraction = ((level - (uint8_t)below) << 16) / MAX_OF((uint8_t)above - (uint8_t)below, 1);
        for (unsigned channel = 0; channel < CHANNELS; channel++) {
            int low = channel_of(below, channel), high = channel_of(above, channel);
            sums[channel] += (low << 16) + (high - low) * fraction;
        }
    }
    return colour_from_levels((int[]){sums[RED] >> 16, sums[GREEN] >> 16, sums[BLUE] >> 16});
}

/* The greyer the colour, the more nearly each level is scaled by that of `ideal`. */
static uint32_t scale_greys(uint32_t colour, uint32_t ideal)
{
    int levels[CHANNELS], least = UINT8_MAX, most = 1;
    for (unsigned channel = 0; channel < CHANNELS; channel++) {
        levels[channel] = channel_of(colour, channel);
        least = MIN_OF(least, levels[channel]);
        most = MAX_OF(most, levels[channel]);
    }
    for (unsigned channel = 0; channel < CHANNELS; channel++)
        levels[channel] =
            levels[channel] * (most * UINT8_MAX - least * channel_of(~ideal, channel)) / (most * UINT8_MAX);
    return colour_from_levels(levels);
}

static uint32_t apply_gamma(const struct buffer *table, uint32_t colour)
{
    colour = scale_greys(colour, word_of(table, GAMMA_WHITE));
    colour = ~scale_greys(~colour, ~word_of(table, GAMMA_BLACK));
    int levels[CHANNELS];
    for (unsigned channel = 0; channel < CHANNELS; channel++) {
        size_t list = channel % word_of(table, GAMMA_LIST_COUNT);
        levels[channel] =
            table->data[4 * (size_t)GAMMA_START + list * LEVELS + (size_t)channel_of(colour, channel)];
    }
    return colour_from_levels(levels);
}

static const struct os_error *apply_table(struct colour_trans *trans, const struct buffer *table,
                                          uint32_t *colour)
{
    static const struct os_error calls_itself = {ERROR_BAD_CALIBRATION,
                                                 "Bad calibration table: its SWI uses the calibration"};
    if (kind_of(table) == TABLE_OF_POINTS)
        *colour = apply_points(table, *colour);
    if (kind_of(table) != TABLE_OF_GAMMA)
        return NULL;
    *colour = apply_gamma(table, *colour);
    if (!word_of(table, GAMMA_SWI))
        return NULL;
    if (trans->in_calibration_swi)
        return &calls_itself;
    struct os_call call = {.r = {[1] = *colour, [2] = *colour}};
    trans->in_calibration_swi = true;
    const struct os_error *error = os_call(trans->riscos, word_of(table, GAMMA_SWI), &call);
    trans->in_calibration_swi = false;
    *colour = call.r[2];
    return error;
}

const struct os_error *calibrate(struct colour_trans *trans, const struct palette *palette, uint32_t *colour)
{
    return palette->kind == PALETTE_DIRECT ? NULL : apply_table(trans, &trans->calibration, colour);
}

/* ConvertDeviceColour. In: R1 colour, R3 table or 0 for the screen's. Out: R2 the standard colour. */
const struct os_error *swi_convert_device_colour(struct kernel *kernel, struct arm *cpu)
{
    struct colour_trans *trans = module_state(kernel);
    struct buffer given = {0};
    uint32_t colour = cpu->r[1];
    const struct os_error *error = cpu->r[3] ? read_table(kernel, cpu->r[3], &given) : NULL;
    if (!error)
        error = apply_table(trans, cpu->r[3] ? &given : &trans->calibration, &colour);
    if (!error)
        cpu->r[2] = colour;
    buffer_free(&given);
    return error;
}

/* ConvertDevicePalette. In: R0 count, R1 the colours, R2 where the results go, R3 table or 0. */
const struct os_error *swi_convert_device_palette(struct kernel *kernel, struct arm *cpu)
{
    struct colour_trans *trans = module_state(kernel);
    struct buffer given = {0};
    const struct os_error *error = cpu->r[3] ? read_table(kernel, cpu->r[3], &given) : NULL;
    for (uint32_t i = 0; i < cpu->r[0] && !error; i++) {
        uint32_t colour;
        error = guest_read_word(&kernel->memory, cpu->r[1] + 4 * i, &colour);
        if (!error)
            error = apply_table(trans, cpu->r[3] ? &given : &trans->calibration, &colour);
        if (!error)
            error = guest_write_word(&kernel->memory, cpu->r[2] + 4 * i, colour);
        if (!error && i % 4096 == 4095)
            error = mos_poll_host(kernel->mos);
    }
    buffer_free(&given);
    return error;
}

/* --- The screen's table */

/* Takes the buffer over. */
static const struct os_error *install(struct colour_trans *trans, struct buffer *table)
{
    buffer_free(&trans->calibration);
    trans->calibration = *table;
    *table = (struct buffer){0};
    const struct os_error *error = colour_trans_invalidate(trans);
    if (error)
        return error;
    return riscos_service(trans->riscos, (uint32_t[SWI_REGISTERS]){0, SERVICE_CALIBRATION_CHANGED});
}

/* SetCalibration. In: R0 table, or 0 for none. A bad table leaves none. */
const struct os_error *swi_set_calibration(struct kernel *kernel, struct arm *cpu)
{
    struct buffer table = {0};
    const struct os_error *refusal = cpu->r[0] ? read_table(kernel, cpu->r[0], &table) : NULL;
    if (refusal)
        buffer_free(&table);
    const struct os_error *error = install(module_state(kernel), &table);
    return error ? error : refusal;
}

/* ReadCalibration. In: R0 buffer, or 0. Out: R1 the size of the table. */
const struct os_error *swi_read_calibration(struct kernel *kernel, struct arm *cpu)
{
    const struct colour_trans *trans = module_state(kernel);
    cpu->r[1] = (uint32_t)trans->calibration.length;
    return cpu->r[0] ? guest_write(&kernel->memory, cpu->r[0], trans->calibration.data, cpu->r[1]) : NULL;
}

/* --- Commands. *ColourTransMap takes a table's points from the last to the first. */

static struct colour_trans *state_of(void *context)
{
    return ((struct module_instance *)context)->state;
}

static bool take_three(const char *tail, uint32_t numbers[CHANNELS])
{
    return take_number(&tail, &numbers[RED]) && take_number(&tail, &numbers[GREEN]) &&
           take_number(&tail, &numbers[BLUE]) && !*skip_spaces(tail);
}

const struct os_error *command_map_size(void *context, const char *tail)
{
    struct colour_trans *trans = state_of(context);
    uint32_t counts[CHANNELS];
    if (!take_three(tail, counts))
        return &error_syntax;
    uint32_t words = points_table_words(counts);
    if (!words)
        return &bad_table;
    if (!buffer_resize(&trans->map.table, 4 * (size_t)words))
        return &error_no_host_memory;
    for (size_t channel = 0; channel < CHANNELS; channel++)
        store_le32(trans->map.table.data + 4 * channel, counts[channel]);
    trans->map.words_wanted = words - POINTS_START;
    return NULL;
}

const struct os_error *command_map(void *context, const char *tail)
{
    struct colour_trans *trans = state_of(context);
    do {
        uint32_t point;
        if (!take_number(&tail, &point))
            return &error_syntax;
        if (trans->map.words_wanted == 0)
            return &bad_table;
        store_le32(trans->map.table.data + 4 * (size_t)(POINTS_START + --trans->map.words_wanted), point);
    } while (*skip_spaces(tail));
    if (trans->map.words_wanted)
        return NULL;
    return points_are_in_order(&trans->map.table) ? install(trans, &trans->map.table) : &bad_table;
}

const struct os_error *command_loadings(void *context, const char *tail)
{
    struct colour_trans *trans = state_of(context);
    uint32_t loadings[CHANNELS];
    if (!take_three(tail, loadings))
        return &error_syntax;
    trans->loadings = colour_from_levels(
        (int[]){(uint8_t)loadings[RED], (uint8_t)loadings[GREEN], (uint8_t)loadings[BLUE]});
    return colour_trans_invalidate(trans);
}

static const struct os_error *write_command(struct colour_trans *trans, uint32_t handle, const char *name,
                                            const uint32_t *numbers, size_t count)
{
    struct text line;
    text_clear(&line);
    text_add(&line, name);
    for (size_t i = 0; i < count; i++)
        text_printf(&line, " &%X", numbers[i]);
    text_add_char(&line, '\n');
    return os_write(trans->riscos, handle, (const uint8_t *)line.chars, line.length);
}

const struct os_error *write_calibration(struct colour_trans *trans, uint32_t handle, bool even_if_default)
{
    enum { POINTS_IN_LINE = 16 };
    static const uint32_t linear[] = {2, 2, 2, 0, 0x0000FFFF, 0, 0x00FF00FF, 0, 0xFF0000FF};
    uint32_t words[POINTS_START + CHANNELS * MOST_POINTS] = {0}, kind = calibration_kind(trans);
    if (kind == TABLE_OF_GAMMA || (kind == NO_TABLE && !even_if_default))
        return NULL;
    size_t count = kind == NO_TABLE ? COUNT_OF(linear) : trans->calibration.length / 4;
    for (size_t i = 0; i < count; i++) {
        size_t from = i < POINTS_START ? i : count - 1 - (i - POINTS_START);
        words[i] = kind == NO_TABLE ? linear[from] : word_of(&trans->calibration, from);
    }
    const struct os_error *error = write_command(trans, handle, "ColourTransMapSize", words, POINTS_START);
    for (size_t i = POINTS_START; i < count && !error; i += POINTS_IN_LINE)
        error = write_command(trans, handle, "ColourTransMap", words + i, MIN_OF(count - i, POINTS_IN_LINE));
    return error;
}

const struct os_error *write_loadings(struct colour_trans *trans, uint32_t handle)
{
    uint32_t loadings[CHANNELS];
    for (unsigned channel = 0; channel < CHANNELS; channel++)
        loadings[channel] = (uint32_t)channel_of(trans->loadings, channel);
    return write_command(trans, handle, "ColourTransLoadings", loadings, CHANNELS);
}

/* WriteCalibrationToFile. In: R0 bit 0 to write even the default, R1 handle. */
const struct os_error *swi_write_calibration_to_file(struct kernel *kernel, struct arm *cpu)
{
    return write_calibration(module_state(kernel), cpu->r[1], cpu->r[0] & 1);
}

/* WriteLoadingsToFile. In: R1 handle. */
const struct os_error *swi_write_loadings_to_file(struct kernel *kernel, struct arm *cpu)
{
    return write_loadings(module_state(kernel), cpu->r[1]);
}
