#include "riscos/memory/area_handlers.h"

#include "base/bytes.h"
#include "mos/files/files.h"
#include "riscos/errors.h"
#include "riscos/manager/manager.h"
#include "riscos/memory/areas.h"

#define RAM_FS "RamFS"

enum handler_reason { PRE_GROW, POST_GROW, PRE_SHRINK, POST_SHRINK };
enum { NEEDS_PAGE_BLOCK = 1 << 8, PAGE_ENTRY_SIZE = 12, SERVICE_MEMORY_MOVED = 0x4E };

const struct os_error error_memory_not_moved = {ERROR_MEMORY_NOT_MOVED, "Memory cannot be moved"};

/* --- A guest's handler */

/* In: R0 reason, R1 page block, R2 its entries, R3 change, R4 size, R5 that of a page. Out: R3. */
static const struct os_error *call_handler(struct riscos *riscos, const struct area_change *change,
                                           enum handler_reason reason, uint32_t page_block, uint32_t *amount)
{
    bool is_done = reason == POST_GROW || reason == POST_SHRINK;
    struct guest_call call = {
        .address = change->handler,
        .psr = ARM_SVC,
        .r = {reason, page_block, *amount / RISCOS_PAGE_SIZE, *amount,
              is_done ? change->new_size : change->old_size, RISCOS_PAGE_SIZE, [12] = change->workspace},
    };
    const struct os_error *error = kernel_call(riscos->kernel, &call);
    if (error)
        return error;
    *amount = MIN_OF(*amount, call.r[3]);
    if (is_done || !(call.psr & ARM_V))
        return NULL;
    return call.r[0] ? riscos_guest_error(riscos, call.r[0]) : &error_memory_not_moved;
}

/* Pages have no physical numbers here, so a handler that asks for particular ones cannot have them. */
static const struct os_error *tell_of_growth(struct riscos *riscos, const struct area_change *change,
                                             enum handler_reason reason)
{
    static const struct os_error particular = {
        ERROR_MEMORY_NOT_MOVED, "Memory cannot be moved (particular pages cannot be asked for)"};
    const struct guest_memory *memory = &riscos->kernel->memory;
    uint32_t amount = change->new_size - change->old_size, block, first_page = UINT32_MAX;
    if (!(change->flags & NEEDS_PAGE_BLOCK))
        return call_handler(riscos, change, reason, 0, &amount);
    uint32_t size = amount / RISCOS_PAGE_SIZE * PAGE_ENTRY_SIZE;
    const struct os_error *error = riscos_rma_claim(riscos, size, &block);
    if (error)
        return error;
    guest_fill(memory, block, UINT8_MAX, size);
    error = call_handler(riscos, change, reason, block, &amount);
    guest_read_word(memory, block, &first_page);
    riscos_rma_free(riscos, block);
    if (error)
        return error;
    return reason == PRE_GROW && first_page != UINT32_MAX ? &particular : NULL;
}

static const struct os_error *ask_to_shrink(struct riscos *riscos, struct area_change *change)
{
    uint32_t amount = change->old_size - change->new_size;
    const struct os_error *error = call_handler(riscos, change, PRE_SHRINK, 0, &amount);
    change->new_size = change->old_size - (amount - amount % RISCOS_PAGE_SIZE);
    if (error)
        return error;
    return change->new_size == change->old_size ? &error_memory_not_moved : NULL;
}

/* --- The font cache. The Font Manager is told before it shrinks, and after it grows. */

/* The Font Manager's call for the kernel. In: R1 the cache's new size, or -1. Out: R2 the least it can be. */
static const struct os_error *ask_font_manager(struct riscos *riscos, uint32_t size, uint32_t *least)
{
    enum { FONT_CHANGE_AREA = 0x400BF };
    struct swi_registers call = {.r[1] = size};
    const struct os_error *error =
        module_of_swi(riscos, FONT_CHANGE_AREA) ? riscos_swi(riscos, FONT_CHANGE_AREA, &call) : NULL;
    *least = error ? 0 : call.r[2];
    return error == &os_diverted ? error : NULL;
}

static const struct os_error *shrink_font_cache(struct riscos *riscos, struct area_change *change)
{
    uint32_t least;
    const struct os_error *error = ask_font_manager(riscos, UINT32_MAX, &least);
    if (error)
        return error;
    change->new_size = MAX_OF(change->new_size, align_up(MIN_OF(least, change->old_size), RISCOS_PAGE_SIZE));
    if (change->new_size == change->old_size)
        return &error_memory_not_moved;
    return ask_font_manager(riscos, change->new_size, &least);
}

/* --- The RAM disc, which RAMFS formats afresh at each size */

bool area_has_ram_fs(const struct riscos *riscos)
{
    return module_titled(riscos, RAM_FS);
}

static const struct os_error *check_ram_disc_is_empty(struct riscos *riscos)
{
    static const struct os_error not_empty = {ERROR_RAM_DISC_NOT_EMPTY, "RAM filing system not empty"};
    struct fs_info first;
    const struct os_error *error = files_read_entry(riscos->mos, "RAM::0.$", 0, &first);
    if (error)
        return error == &os_diverted ? error : NULL;
    return first.kind == FS_NOTHING ? NULL : &not_empty;
}

/* --- Any area */

const struct os_error *area_will_change(struct riscos *riscos, struct area_change *change)
{
    if (change->number == AREA_RAM_DISC && area_has_ram_fs(riscos))
        return check_ram_disc_is_empty(riscos);
    if (change->number == AREA_FONT_CACHE && change->new_size < change->old_size)
        return shrink_font_cache(riscos, change);
    if (!change->handler)
        return NULL;
    return change->new_size > change->old_size ? tell_of_growth(riscos, change, PRE_GROW)
                                               : ask_to_shrink(riscos, change);
}

const struct os_error *area_has_changed(struct riscos *riscos, const struct area_change *change)
{
    const struct os_error *error = NULL;
    if (change->number == AREA_RAM_DISC && area_has_ram_fs(riscos))
        error = module_reinitialise(riscos, RAM_FS);
    else if (change->number == AREA_FONT_CACHE && change->new_size > change->old_size)
        error = ask_font_manager(riscos, change->new_size, &(uint32_t){0});
    else if (change->handler && change->new_size > change->old_size)
        error = tell_of_growth(riscos, change, POST_GROW);
    else if (change->handler)
        error =
            call_handler(riscos, change, POST_SHRINK, 0, &(uint32_t){change->old_size - change->new_size});
    if (error)
        return error;
    uint32_t r[SWI_REGISTERS] = {change->new_size - change->old_size, SERVICE_MEMORY_MOVED, change->number};
    return riscos_service(riscos, r);
}

const struct os_error *area_announce(struct riscos *riscos, enum area_service service, uint32_t number)
{
    return riscos_service(riscos, (uint32_t[SWI_REGISTERS]){[1] = service, number});
}
