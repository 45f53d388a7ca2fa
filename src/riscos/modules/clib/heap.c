/*
 * The heap: blocks with two-word headers, laid end to end up to `top`. Free blocks wait in lists by size,
 * and are joined only by an occasional sweep. Freeing leaves a block's contents alone, because old programs
 * read what they have just freed.
 */
#include "riscos/modules/clib/heap.h"

#include <string.h>

#include "riscos/modules/clib/exit.h"

enum {
    GRAIN = 8,
    SMALL_LISTS = 32, /* one for each size below SMALL_LISTS * GRAIN; then one for each power of two */
    SMALL_BITS = 8,
    LISTS = SMALL_LISTS + 20,
    LARGEST_BLOCK = 1 << 27,
    LONGEST_SEARCH = 8,
    BLOCK_FREE = 1,
    BLOCK_GUARD = 0x3C5A96E1,
};

struct header {
    guest_word guard; /* in a free block, the next in its list */
    guest_word size;  /* with the header, plus BLOCK_FREE */
};

struct heap {
    guest_word top, limit;
    guest_word freed; /* bytes, since the last sweep */
    guest_word taken; /* the block that clib_heap_take() last added to */
    guest_word lists[LISTS];
};

enum { HEADER = sizeof(struct header) };

/* A heap as one call sees it. */
struct arena {
    struct clib_call *call;
    struct heap *heap;
    uint32_t first; /* the lowest block */
};

static struct arena open_arena(struct clib_call *call, uint32_t heap)
{
    return (struct arena){call, overlay(call, heap, sizeof(struct heap)), heap + sizeof(struct heap)};
}

static struct header *header_of(struct clib_call *call, uint32_t block)
{
    return overlay(call, block, HEADER);
}

static uint32_t block_size_for(uint32_t size)
{
    return align_up(MAX_OF(size, 1), GRAIN) + HEADER;
}

/* A header is kept back at the limit, to span the gap to any memory that is added. */
static uint32_t room_at_top(const struct arena *arena)
{
    uint32_t top = get(arena->heap->top), limit = get(arena->heap->limit);
    return top < limit && limit - top >= HEADER ? limit - top - HEADER : 0;
}

static unsigned list_for(uint32_t size)
{
    if (size < SMALL_LISTS * GRAIN)
        return size / GRAIN;
    return MIN_OF(SMALL_LISTS + (31 - __builtin_clz(size)) - SMALL_BITS, LISTS - 1);
}

/* The size of a block whose header makes sense, with BLOCK_FREE; otherwise 0. */
static uint32_t checked_size(const struct arena *arena, uint32_t block)
{
    uint32_t top = get(arena->heap->top);
    if (block < arena->first || block >= top)
        return 0;
    const struct header *header = header_of(arena->call, block);
    uint32_t size = get(header->size) & ~BLOCK_FREE;
    bool is_free = get(header->size) & BLOCK_FREE;
    if (size < HEADER || size % GRAIN != 0 || size > top - block)
        return 0;
    return is_free || get(header->guard) == BLOCK_GUARD ? get(header->size) : 0;
}

static uint32_t overwritten(const struct arena *arena)
{
    clib_die(arena->call, "malloc failed, (heap overwritten)");
    return 0;
}

static uint32_t mark_used(const struct arena *arena, uint32_t block, uint32_t size)
{
    struct header *header = header_of(arena->call, block);
    put(&header->guard, BLOCK_GUARD);
    put(&header->size, size);
    return block + HEADER;
}

static void mark_free(const struct arena *arena, uint32_t block, uint32_t size)
{
    guest_word *list = &arena->heap->lists[list_for(size)];
    struct header *header = header_of(arena->call, block);
    header->guard = *list;
    put(&header->size, size | BLOCK_FREE);
    put(list, block);
}

/* Uses the start of a block, and frees the rest if it is of any use. */
static uint32_t split(const struct arena *arena, uint32_t block, uint32_t size, uint32_t wanted)
{
    if (size - wanted < HEADER + GRAIN)
        return mark_used(arena, block, size);
    mark_free(arena, block + wanted, size - wanted);
    return mark_used(arena, block, wanted);
}

static uint32_t search_list(const struct arena *arena, guest_word *link, uint32_t wanted, uint32_t tries)
{
    for (; tries > 0 && get(*link); tries--) {
        uint32_t block = get(*link), size = checked_size(arena, block);
        if (!(size & BLOCK_FREE))
            return overwritten(arena);
        struct header *header = header_of(arena->call, block);
        if (size - BLOCK_FREE >= wanted) {
            *link = header->guard;
            return split(arena, block, size - BLOCK_FREE, wanted);
        }
        link = &header->guard;
    }
    return 0;
}

static uint32_t from_lists(const struct arena *arena, uint32_t wanted, uint32_t tries)
{
    uint32_t pointer = 0;
    for (unsigned list = list_for(wanted); list < LISTS && !pointer; list++) {
        if (get(arena->heap->lists[list]))
            pointer = search_list(arena, &arena->heap->lists[list], wanted, tries);
    }
    return pointer;
}

static uint32_t from_top(const struct arena *arena, uint32_t wanted)
{
    if (wanted > room_at_top(arena))
        return 0;
    uint32_t block = get(arena->heap->top);
    put(&arena->heap->top, block + wanted);
    return mark_used(arena, block, wanted);
}

/* Joins neighbouring free blocks, and gives the last run of them back to the top. */
static void sweep(const struct arena *arena)
{
    struct heap *heap = arena->heap;
    memset(heap->lists, 0, sizeof heap->lists);
    put(&heap->freed, 0);
    uint32_t top = get(heap->top), run = arena->first;
    for (uint32_t block = run; block < top;) {
        uint32_t size = checked_size(arena, block);
        if (size == 0) {
            overwritten(arena);
            return;
        }
        if (!(size & BLOCK_FREE)) {
            if (run < block)
                mark_free(arena, run, block - run);
            run = block + size;
        }
        block += size & ~BLOCK_FREE;
    }
    put(&heap->top, run);
}

static uint32_t bytes_below_top(const struct arena *arena)
{
    return get(arena->heap->top) - arena->first;
}

uint32_t clib_heap_create(struct clib_call *call, uint32_t base, uint32_t limit)
{
    base = align_up(base, GRAIN);
    limit &= ~(GRAIN - 1);
    if (base > limit || limit - base < sizeof(struct heap) + HEADER)
        return 0;
    struct arena arena = open_arena(call, base);
    memset(arena.heap, 0, sizeof(struct heap));
    put(&arena.heap->top, arena.first);
    put(&arena.heap->limit, limit);
    return base;
}

uint32_t clib_heap_allocate(struct clib_call *call, uint32_t heap, uint32_t size)
{
    if (size > LARGEST_BLOCK)
        return 0;
    struct arena arena = open_arena(call, heap);
    uint32_t wanted = block_size_for(size), pointer = from_lists(&arena, wanted, LONGEST_SEARCH);

    /* Sweeping only after half of the heap has been freed spreads its cost over those calls. */
    if (!pointer && get(arena.heap->freed) <= bytes_below_top(&arena) / 2)
        pointer = from_top(&arena, wanted);
    if (pointer || call->error)
        return pointer;
    if (get(arena.heap->freed))
        sweep(&arena);
    pointer = from_lists(&arena, wanted,
                         MIN_OF(bytes_below_top(&arena), LARGEST_BLOCK) / (SMALL_LISTS * GRAIN) + 1);
    return pointer ? pointer : from_top(&arena, wanted);
}

uint32_t clib_heap_allocate_high(struct clib_call *call, uint32_t heap, uint32_t size)
{
    struct arena arena = open_arena(call, heap);
    if (get(arena.heap->freed) > bytes_below_top(&arena) / 2)
        sweep(&arena);
    uint32_t pointer = size <= LARGEST_BLOCK ? from_top(&arena, block_size_for(size)) : 0;
    return pointer ? pointer : clib_heap_allocate(call, heap, size);
}

uint32_t clib_heap_take(struct clib_call *call, uint32_t heap, uint32_t *size)
{
    struct arena arena = open_arena(call, heap);
    uint32_t wanted = align_up(MIN_OF(*size, LARGEST_BLOCK), GRAIN), block = get(arena.heap->taken);
    if (wanted + HEADER > room_at_top(&arena))
        sweep(&arena);
    if (!block || block + checked_size(&arena, block) != get(arena.heap->top)) {
        block = get(arena.heap->top);
        from_top(&arena, HEADER);
    }
    uint32_t address = get(arena.heap->top);
    *size = MIN_OF(wanted, room_at_top(&arena));
    if (*size == 0 || block == address) {
        *size = 0;
        return 0;
    }
    put(&arena.heap->taken, block);
    put(&arena.heap->top, address + *size);
    mark_used(&arena, block, address + *size - block);
    return address;
}

enum heap_verdict clib_heap_check(struct clib_call *call, uint32_t heap, uint32_t pointer)
{
    struct arena arena = open_arena(call, heap);
    if (pointer < arena.first + HEADER || pointer >= get(arena.heap->limit))
        return HEAP_FOREIGN;
    if (pointer >= get(arena.heap->top))
        return HEAP_ALREADY_FREE;
    uint32_t size = checked_size(&arena, pointer - HEADER);
    if (size == 0)
        return HEAP_OVERWRITTEN;
    return size & BLOCK_FREE ? HEAP_ALREADY_FREE : HEAP_IN_USE;
}

uint32_t clib_heap_block_size(struct clib_call *call, uint32_t pointer)
{
    return get(header_of(call, pointer - HEADER)->size) - HEADER;
}

void clib_heap_free(struct clib_call *call, uint32_t heap, uint32_t pointer)
{
    struct arena arena = open_arena(call, heap);
    uint32_t size = clib_heap_block_size(call, pointer) + HEADER;
    mark_free(&arena, pointer - HEADER, size);
    add(&arena.heap->freed, size);
}

void clib_heap_free_start(struct clib_call *call, uint32_t heap, uint32_t pointer, uint32_t start)
{
    struct arena arena = open_arena(call, heap);
    mark_used(&arena, start - HEADER, clib_heap_block_size(call, pointer) + HEADER - (start - pointer));
    mark_used(&arena, pointer - HEADER, start - pointer);
    clib_heap_free(call, heap, pointer);
}

bool clib_heap_resize(struct clib_call *call, uint32_t heap, uint32_t pointer, uint32_t size)
{
    if (size > LARGEST_BLOCK)
        return false;
    struct arena arena = open_arena(call, heap);
    uint32_t block = pointer - HEADER, old = clib_heap_block_size(call, pointer) + HEADER;
    uint32_t wanted = block_size_for(size);
    if (wanted <= old) {
        split(&arena, block, old, wanted);
        add(&arena.heap->freed, old - wanted);
        return true;
    }
    if (block + old != get(arena.heap->top) || wanted - old > room_at_top(&arena))
        return false;
    put(&arena.heap->top, block + wanted);
    mark_used(&arena, block, wanted);
    return true;
}

bool clib_heap_extend(struct clib_call *call, uint32_t heap, uint32_t address, uint32_t size)
{
    struct arena arena = open_arena(call, heap);
    uint32_t limit = get(arena.heap->limit), start = align_up(address, GRAIN);
    if (address < limit || size < 2 * HEADER || address + size < address)
        return false;
    if (address - limit >= GRAIN) {
        uint32_t rest = room_at_top(&arena), top = get(arena.heap->top);
        if (rest > 0)
            mark_free(&arena, top, rest);
        mark_used(&arena, top + rest, start - (top + rest));
        put(&arena.heap->top, start);
    }
    put(&arena.heap->limit, (address + size) & ~(GRAIN - 1));
    return true;
}

uint32_t clib_heap_top(struct clib_call *call, uint32_t heap)
{
    return get(open_arena(call, heap).heap->top);
}

uint32_t clib_heap_limit(struct clib_call *call, uint32_t heap)
{
    return get(open_arena(call, heap).heap->limit);
}
