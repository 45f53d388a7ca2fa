/* Stack extension. A function that moves to a new chunk has its return address replaced, to move it back. */
#include "riscos/modules/clib/stack.h"

#include "riscos/modules/clib/allocation.h"
#include "riscos/modules/clib/heap.h"

enum {
    /* Chunks double up to this, so that deep recursion crosses few boundaries. */
    LARGEST_USUAL_CHUNK = 64 * 1024,
    RESERVE_SIZE = 16 * 1024,
    LONGEST_CHAIN = 1 << 16,
    SMALL_FRAME = 256, /* what a function may use after a check that names no size */
    ROOM_TO_CALL = 128,
    /* The most that an entry saves below its frame pointer: 13 more words, and F4 to F7. */
    LARGEST_SAVE_AREA = (13 + 4 * 3) * 4,
    MOST_ARGUMENT_WORDS = 1 << 20,
};

bool clib_is_chunk(struct clib_call *call, uint32_t address)
{
    return is_readable(call, address, sizeof(struct stack_chunk)) &&
           load_word(call, address) == STACK_CHUNK_MARK;
}

static bool chunk_holds(struct clib_call *call, uint32_t chunk, uint32_t address)
{
    return address > chunk && address - chunk <= get(chunk_at(call, chunk)->size);
}

static uint32_t search_chain(struct clib_call *call, uint32_t chunk, uint32_t address, size_t link)
{
    for (unsigned steps = 0; steps < LONGEST_CHAIN && clib_is_chunk(call, chunk); steps++) {
        if (chunk_holds(call, chunk, address))
            return chunk;
        chunk = load_word(call, chunk + link);
    }
    return 0;
}

uint32_t clib_chunk_holding(struct clib_call *call, uint32_t chunk, uint32_t address)
{
    uint32_t found = search_chain(call, chunk, address, offsetof(struct stack_chunk, previous));
    return found ? found : search_chain(call, chunk, address, offsetof(struct stack_chunk, next));
}

bool clib_chunk_follows(struct clib_call *call, uint32_t later, uint32_t earlier)
{
    return later != earlier &&
           search_chain(call, earlier, later + 1, offsetof(struct stack_chunk, next)) == later;
}

bool clib_leaves_chunk(struct clib_call *call, uint32_t link)
{
    return code_address(link) == clib_slot_address(call, ROUTINE_LEAVE_CHUNK);
}

static void free_chunks_after(struct clib_call *call, uint32_t chunk)
{
    uint32_t next = get(chunk_at(call, chunk)->next);
    put(&chunk_at(call, chunk)->next, 0);
    while (next && clib_is_chunk(call, next)) {
        struct stack_chunk doomed = *chunk_at(call, next);
        put(&chunk_at(call, next)->mark, 0);
        clib_free_stack(call, next, get(doomed.deallocate));
        next = get(doomed.next);
    }
}

void clib_trim_stack(struct clib_call *call, uint32_t chunk)
{
    uint32_t spare = get(chunk_at(call, chunk)->next);
    if (spare)
        free_chunks_after(call, spare);
}

/* Returns a chunk to follow `current`, with room for a frame of that size; or 0. */
static uint32_t next_chunk(struct clib_call *call, uint32_t current, uint32_t frame_size)
{
    uint32_t least = MAX_OF(align_up(frame_size + STACK_LIMIT_OFFSET + SMALL_FRAME, 8), STACK_CHUNK_SMALLEST);
    uint32_t spare = get(chunk_at(call, current)->next);
    if (spare && get(chunk_at(call, spare)->size) >= least)
        return spare;
    free_chunks_after(call, current);

    uint32_t usual = MIN_OF(get(chunk_at(call, current)->size), LARGEST_USUAL_CHUNK / 2) * 2;
    uint32_t size = align_up(MAX_OF(least, usual), 8), deallocate;
    uint32_t address = clib_allocate_stack(call, size, &deallocate);
    if (!address && size > least)
        address = clib_allocate_stack(call, size = least, &deallocate);
    if (!address)
        return 0;

    struct stack_chunk *chunk = chunk_at(call, address), *previous = chunk_at(call, current);
    *chunk = (struct stack_chunk){.statics = previous->statics, .client_offset = previous->client_offset};
    put(&chunk->mark, STACK_CHUNK_MARK);
    put(&chunk->previous, current);
    put(&chunk->size, size);
    put(&chunk->deallocate, deallocate);
    put(&previous->next, address);
    return address;
}

/* Moves SL on to a new chunk, and returns its top; or fails. */
static uint32_t enter_chunk(struct clib_call *call, uint32_t frame_size)
{
    uint32_t current = *stack_limit(call) - STACK_LIMIT_OFFSET, fp = *frame_pointer(call);
    if (!in_user_mode(call) || frame_size > INT32_MAX || !clib_is_chunk(call, current) ||
        get(kernel_statics(call)->disable_stack_extension) ||
        get(kernel_statics(call)->later_disable_stack_extension)) {
        clib_fail(call, &clib_stack_overflow);
        return 0;
    }

    /* A tail call has left the current chunk empty, with its way out still in the link. Use it again. */
    uint32_t link = load_word(call, fp + FRAME_LINK), previous = get(chunk_at(call, current)->previous);
    if (clib_leaves_chunk(call, link) && previous && !chunk_holds(call, current, *stack_pointer(call))) {
        link = get(chunk_at(call, current)->link);
        current = previous;
    }

    uint32_t chunk = next_chunk(call, current, frame_size);
    if (!chunk) {
        clib_fail(call, &clib_stack_overflow);
        return 0;
    }
    put(&chunk_at(call, chunk)->link, link);
    store_word(call, fp + FRAME_LINK,
               clib_slot_address(call, ROUTINE_LEAVE_CHUNK) | (link - code_address(link)));
    if (!call->error)
        *stack_limit(call) = chunk + STACK_LIMIT_OFFSET;
    return chunk + get(chunk_at(call, chunk)->size);
}

/* C's way: the frame and the arguments stay, and only SP moves. For a large frame IP is the SP wanted. */
static uint32_t split(struct clib_call *call)
{
    bool is_large = call->entry->with.value;
    uint32_t top = enter_chunk(call, is_large ? *stack_pointer(call) - *scratch_register(call) : 0);
    if (!call->error)
        *stack_pointer(call) = top;
    return arg(call, 0);
}

/* Pascal's way: the frame, which SP is below already, moves with its arguments. IP counts their words. */
static uint32_t move_frame(struct clib_call *call)
{
    uint32_t words = call->entry->with.value ? MIN_OF(*scratch_register(call), MOST_ARGUMENT_WORDS) : 0;
    uint32_t fp = *frame_pointer(call), sp = *stack_pointer(call);
    uint32_t end = load_word(call, fp + FRAME_SP) + 4 * words, start = MAX_OF(sp, fp - LARGEST_SAVE_AREA);
    uint32_t distance = enter_chunk(call, end - sp) - end;
    move_bytes(call, start + distance, start, end - start);
    if (!call->error) {
        *frame_pointer(call) += distance;
        *stack_pointer(call) += distance;
    }
    return arg(call, 0);
}

static uint32_t leave_chunk(struct clib_call *call)
{
    uint32_t address = *stack_limit(call) - STACK_LIMIT_OFFSET;
    struct stack_chunk chunk = *chunk_at(call, address);
    if (get(chunk.mark) != STACK_CHUNK_MARK || !get(chunk.previous)) {
        clib_fail(call, &clib_stack_overflow);
        return 0;
    }
    *stack_limit(call) = get(chunk.previous) + STACK_LIMIT_OFFSET;
    free_chunks_after(call, address);
    clib_return_to(call, get(chunk.link));
    return 0;
}

static uint32_t current_chunk(struct clib_call *call)
{
    return *stack_limit(call) - STACK_LIMIT_OFFSET;
}

bool clib_find_stack(struct clib_call *call)
{
    uint32_t sp = *stack_pointer(call), named = current_chunk(call);
    uint32_t chunk = clib_chunk_holding(call, named, sp);
    if (!chunk)
        named = chunk = clib_chunk_holding(call, get(kernel_statics(call)->root_chunk), sp);
    if (!chunk || sp - chunk < sizeof(struct stack_chunk) + ROOM_TO_CALL)
        return false;
    *stack_limit(call) = named + STACK_LIMIT_OFFSET;
    return true;
}

void clib_reserve_stack(struct clib_call *call)
{
    struct kernel_statics *statics = kernel_statics(call);
    uint32_t heap = get(statics->heap);
    if (heap && !get(statics->stack_reserve) && clib_heap_limit(call, heap) - heap > 8 * RESERVE_SIZE)
        put(&statics->stack_reserve, clib_heap_allocate(call, heap, RESERVE_SIZE));
}

void clib_release_stack_reserve(struct clib_call *call)
{
    guest_word *reserve = &kernel_statics(call)->stack_reserve;
    uint32_t pointer = get(*reserve);
    put(reserve, 0);
    clib_free(call, pointer);
}

static const struct clib_entry entries[] = {
    {KERNEL_ENTRY(27), "_kernel_stkovf_split_0frame", split, ">", {false}},
    {KERNEL_ENTRY(28), "_kernel_stkovf_split", split, ">", {true}},
    {KERNEL_ENTRY(29), "_kernel_stkovf_copyargs", move_frame, ">", {true}},
    {KERNEL_ENTRY(30), "_kernel_stkovf_copy0args", move_frame, ">", {false}},
    {KERNEL_ENTRY(44), "_kernel_current_stack_chunk", current_chunk, ">x"},
    {LIBRARY_ENTRY(4), "x$stack_overflow", split, ">", {false}},
    {LIBRARY_ENTRY(5), "x$stack_overflow_1", split, ">", {true}},
    {ROUTINE_LEAVE_CHUNK, "(leave a stack chunk)", leave_chunk, ">"},
};
CLIB_ENTRIES(clib_stack_entries, entries);
