/* A module's own code for the names of its SWIs, which it has in place of a table. */
#include "riscos/manager/manager.h"

#include "base/bytes.h"
#include "riscos/commands/os_calls.h"
#include "riscos/guest.h"

static uint32_t decoder_of(const struct module *module)
{
    uint32_t address = module && module->swi_chunk ? header_address(module, HEADER_SWI_DECODER) : 0;
    return address % 4 == 0 ? address : 0;
}

/* In: R0 the offset in the chunk, R1 buffer, R2 where in it, R3 its size. Out: R2 the end of the name. */
const struct os_error *module_decode_number(struct riscos *riscos, uint32_t number, struct text *name,
                                            bool *found)
{
    const struct module *module = module_of_swi(riscos, number & ~SWI_X);
    *found = decoder_of(module) && !header_address(module, HEADER_SWI_NAMES);
    if (!*found)
        return NULL;
    char decoded[SWI_NAME_SIZE] = "";
    uint32_t block;
    const struct os_error *error = riscos_rma_copy(riscos, decoded, sizeof decoded, &block);
    if (error)
        return error;
    struct os_call call = {.r = {number % SWI_CHUNK_SIZE, block, 0, sizeof decoded}};
    error = os_call_routine(riscos, decoder_of(module), module->instances->private_word, &call);
    if (!error)
        error = guest_read(&riscos->kernel->memory, block, decoded, MIN_OF(call.r[2], sizeof decoded - 1));
    riscos_rma_free(riscos, block);
    text_printf(name, "%s%s", number & SWI_X ? "X" : "", decoded);
    return error;
}

/* In: R0 = -1, R1 name. Out: R0 the offset in the chunk, or less than 0. */
static const struct os_error *offer_name(struct riscos *riscos, const char *name, uint32_t *number,
                                         bool *found)
{
    uint32_t serial = 0;
    for (const struct module *module; !*found && (module = module_after(riscos, serial));) {
        serial = module->serial;
        if (!decoder_of(module))
            continue;
        uint32_t chunk = module->swi_chunk;
        struct os_call call = {.r[0] = UINT32_MAX, .string[1] = name};
        const struct os_error *error =
            os_call_routine(riscos, decoder_of(module), module->instances->private_word, &call);
        if (error == &os_diverted)
            return error;
        *found = !error && call.r[0] < SWI_CHUNK_SIZE;
        if (*found)
            *number = chunk + call.r[0];
    }
    return NULL;
}

const struct os_error *module_decode_name(struct riscos *riscos, const char *name, uint32_t *number,
                                          bool *found)
{
    *found = false;
    const struct os_error *error = offer_name(riscos, name, number, found);
    if (error || *found || *name != 'X')
        return error;
    error = offer_name(riscos, name + 1, number, found);
    if (*found)
        *number |= SWI_X;
    return error;
}
