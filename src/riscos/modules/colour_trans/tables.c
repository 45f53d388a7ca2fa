/* Tables that translate a sprite's pixels. */
#include "riscos/modules/colour_trans/private.h"

#include <string.h>

#include "riscos/guest.h"

enum table_flag {
    CURRENT_IF_NO_PALETTE = 1 << 1,
    WITH_TRANSFER_FUNCTION = 1 << 2,
    AS_GCOLS = 1 << 3,
    WITH_WIDE_ENTRIES = 1 << 4,
    AS_COLOURS = 1 << 24,
    TABLE_FLAGS = SPRITE_IS_POINTER | CURRENT_IF_NO_PALETTE | WITH_TRANSFER_FUNCTION | AS_GCOLS |
                  WITH_WIDE_ENTRIES | AS_COLOURS,
};

/* R4 is the buffer, or 0 to be given the size. */
static const struct os_error *deliver_table(struct kernel *kernel, const uint8_t *table, uint32_t size)
{
    if (kernel->cpu->r[4])
        return guest_write(&kernel->memory, kernel->cpu->r[4], table, size);
    kernel->cpu->r[4] = size;
    return NULL;
}

/* --- From 16 or 32 bits to a palette */

static const struct os_error *find_inverse_table(struct colour_trans *trans, const struct palette *palette,
                                                 uint32_t *address)
{
    static const struct palette thousands = {PALETTE_DIRECT, 16};
    struct inverse_table *table = trans->inverse_tables;
    for (; table < trans->inverse_tables + MOST_INVERSE_TABLES; table++) {
        *address = table->address;
        if (table->address && table->loadings == trans->loadings && table->palette.depth == palette->depth &&
            memcmp(table->palette.colours, palette->colours, sizeof palette->colours) == 0)
            return NULL;
    }
    table = &trans->inverse_tables[trans->next_inverse_table++ % MOST_INVERSE_TABLES];
    const struct os_error *error =
        table->address ? NULL : riscos_rma_claim(trans->riscos, COLOURS_32K, &table->address);
    if (error)
        return error;
    uint8_t numbers[COLOURS_32K];
    for (uint32_t pixel = 0; pixel < COLOURS_32K; pixel++)
        numbers[pixel] = (uint8_t)nearest_colour(palette, palette_colour(&thousands, pixel), trans->loadings);
    table->palette = *palette;
    table->loadings = trans->loadings;
    *address = table->address;
    return guest_write(&trans->riscos->kernel->memory, table->address, numbers, sizeof numbers);
}

static const struct os_error *translate_direct(struct colour_trans *trans, const struct palette *to)
{
    struct kernel *kernel = trans->riscos->kernel;
    if (to->kind == PALETTE_DIRECT)
        return deliver_table(kernel, NULL, 0);
    uint32_t address = 0;
    const struct os_error *error = kernel->cpu->r[4] ? find_inverse_table(trans, to, &address) : NULL;
    if (error)
        return error;
    uint8_t table[12];
    store_le32(table, MARK_32K);
    store_le32(table + 4, address);
    store_le32(table + 8, MARK_32K);
    return deliver_table(kernel, table, sizeof table);
}

/* --- From a palette */

/* R7 is the function, and R6 its workspace. */
static const struct os_error *transfer(struct colour_trans *trans, uint32_t *colour)
{
    const struct arm *cpu = trans->riscos->kernel->cpu;
    struct guest_call call = {cpu->r[7] & ARM_PC_MASK, ARM_SVC, .r = {*colour, [12] = cpu->r[6]}};
    const struct os_error *error = kernel_call(trans->riscos->kernel, &call);
    *colour = call.r[0];
    return error;
}

static const struct os_error *translate_entries(struct colour_trans *trans, const struct palette *from,
                                                struct palette *to, uint32_t flags)
{
    struct kernel *kernel = trans->riscos->kernel;
    /* An old program has room for only a byte each, and gets GCOLs of the 256 standard colours. */
    if (to->kind == PALETTE_DIRECT && !(flags & WITH_WIDE_ENTRIES)) {
        flags |= AS_GCOLS;
        *to = (struct palette){PALETTE_STANDARD, 8, .has_tints = true};
        sprite_default_palette(to->depth, to->colours);
    }
    uint8_t table[4 * MOST_PALETTE_ENTRIES];
    uint32_t entry_size = flags & AS_COLOURS ? 4 : (to->depth + 7U) / 8;
    for (unsigned i = 0; i < palette_size(from) && kernel->cpu->r[4]; i++) {
        uint32_t entry = from->colours[i];
        const struct os_error *error = flags & WITH_TRANSFER_FUNCTION ? transfer(trans, &entry) : NULL;
        if (!error && !(flags & AS_COLOURS)) {
            error = calibrate(trans, to, &entry);
            entry = nearest_colour(to, entry, trans->loadings);
            if (flags & AS_GCOLS)
                entry = gcol_of(to, entry);
        }
        if (error)
            return error;
        store_le32(table + (size_t)i * entry_size, entry);
    }
    return deliver_table(kernel, table, entry_size * palette_size(from));
}

/*
 * In: R0 and R1 the source, as a mode and palette or an area and sprite; R2 and R3 the destination's mode and
 * palette; R4 buffer or 0. Out: if 0, R4 the size that is needed.
 */
static const struct os_error *make_table(struct colour_trans *trans, struct arm *cpu, uint32_t flags)
{
    if (flags & ~(uint32_t)TABLE_FLAGS)
        return &error_colour_flags;
    struct palette from, to;
    uint32_t otherwise = flags & CURRENT_IF_NO_PALETTE ? CURRENT_PALETTE : DEFAULT_PALETTE;
    const struct os_error *error = is_sprite_area(trans, cpu->r[0])
                                       ? read_sprite_palette(trans, flags, otherwise, &from)
                                       : read_mode_palette(trans, cpu->r[0], cpu->r[1], &from);
    if (!error)
        error = read_mode_palette(trans, cpu->r[2], cpu->r[3], &to);
    if (error)
        return error;
    return from.kind == PALETTE_DIRECT ? translate_direct(trans, &to)
                                       : translate_entries(trans, &from, &to, flags);
}

/* In RISC OS 2 there were no flags, so R5 counts only for a sprite. */
static uint32_t flags_if_sprite(const struct colour_trans *trans, const struct arm *cpu)
{
    return is_sprite_area(trans, cpu->r[0]) ? cpu->r[5] : 0;
}

const struct os_error *swi_select_table(struct kernel *kernel, struct arm *cpu)
{
    struct colour_trans *trans = module_state(kernel);
    return make_table(trans, cpu, flags_if_sprite(trans, cpu));
}

const struct os_error *swi_select_gcol_table(struct kernel *kernel, struct arm *cpu)
{
    struct colour_trans *trans = module_state(kernel);
    return make_table(trans, cpu, flags_if_sprite(trans, cpu) | AS_GCOLS);
}

const struct os_error *swi_generate_table(struct kernel *kernel, struct arm *cpu)
{
    return make_table(module_state(kernel), cpu, cpu->r[5]);
}
