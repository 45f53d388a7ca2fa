/* malloc and its relations, and the kernel's allocation calls. */
#include "riscos/modules/clib/allocation.h"

#include <string.h>

#include "riscos/modules/clib/exit.h"
#include "riscos/modules/clib/heap.h"
#include "riscos/modules/clib/os.h"

enum {
    SMALLEST_TAKING = 2048 * 4,
    EXTENSION_OVERHEAD = 32,
    LARGEST_ALIGNMENT = 1 << 24,
    SLOT_FREE = LIBRARY_ENTRY(67),
};

static uint32_t claim_rma(struct clib_call *call, uint32_t size)
{
    struct swi_registers swi = {{MODULE_CLAIM, 0, 0, MAX_OF(size, 1)}};
    return (int32_t)size >= 0 && clib_swi(call, OS_MODULE, &swi) ? swi.r[2] : 0;
}

/*
 * An OS_Heap block follows a word that holds its size, that word included. What aligned_alloc gives follows
 * a negative one: the way back to the start of its block.
 */
static uint32_t rma_block_holding(struct clib_call *call, uint32_t pointer)
{
    int32_t before = is_readable(call, pointer - 4, 4) ? (int32_t)load_word(call, pointer - 4) : 0;
    return pointer + MIN_OF(before, 0);
}

static uint32_t rma_block_size(struct clib_call *call, uint32_t pointer)
{
    uint32_t block = rma_block_holding(call, pointer);
    return load_word(call, block - 4) - 4 - (pointer - block);
}

/* The heap that new blocks come from, or 0 for the RMA. */
static uint32_t current_heap(struct clib_call *call)
{
    const struct kernel_statics *statics = kernel_statics(call);
    return statics->is_module && !in_user_mode(call) ? 0 : get(statics->heap);
}

/* Asks whoever owns the memory above the heap for some of it. */
static bool extend_heap(struct clib_call *call, uint32_t heap, uint32_t size)
{
    struct kernel_statics *statics = kernel_statics(call);
    if (!get(statics->extend_slot) || size > INT32_MAX - EXTENSION_OVERHEAD)
        return false;
    uint32_t result = KERNEL_STATIC(call, scratch);
    uint32_t wanted = MAX_OF(align_up(size, 4) + EXTENSION_OVERHEAD, SMALLEST_TAKING);
    uint32_t given = clib_call_guest(call, get(statics->extend_slot), wanted, result);
    return given >= wanted && clib_heap_extend(call, heap, load_word(call, result), given);
}

uint32_t clib_allocate(struct clib_call *call, uint32_t size)
{
    uint32_t heap = current_heap(call);
    if (!heap)
        return claim_rma(call, size);
    uint32_t pointer = clib_heap_allocate(call, heap, size);
    if (!pointer && extend_heap(call, heap, size))
        pointer = clib_heap_allocate(call, heap, size);
    return pointer;
}

uint32_t clib_allocate_lasting(struct clib_call *call, uint32_t size)
{
    return kernel_statics(call)->is_module ? claim_rma(call, size) : clib_allocate(call, size);
}

/* Returns the heap that a block is in, or 0 for the RMA. A pointer that is in neither ends the program. */
static uint32_t heap_holding(struct clib_call *call, uint32_t pointer, const char *function)
{
    uint32_t heap = get(kernel_statics(call)->heap);
    enum heap_verdict verdict = heap ? clib_heap_check(call, heap, pointer) : HEAP_FOREIGN;
    if (verdict == HEAP_IN_USE)
        return heap;
    if (verdict == HEAP_OVERWRITTEN)
        clib_die(call, "%s failed, (heap overwritten)", function);
    else if (verdict == HEAP_ALREADY_FREE)
        clib_die(call, "%s failed, (block already free)", function);
    else if (!is_in_rma(pointer))
        clib_die(call, "%s failed, (bad user block)", function);
    return 0;
}

void clib_free(struct clib_call *call, uint32_t pointer)
{
    if (!pointer)
        return;
    uint32_t heap = heap_holding(call, pointer, "free");
    if (heap)
        clib_heap_free(call, heap, pointer);
    else
        clib_swi(call, OS_MODULE,
                 &(struct swi_registers){{MODULE_FREE, 0, rma_block_holding(call, pointer)}});
}

/* The client's procedures run on a small stack of their own, since its real one is full. */
static uint32_t call_on_extension_stack(struct clib_call *call, uint32_t procedure, uint32_t argument)
{
    uint32_t *sp = stack_pointer(call), *sl = stack_limit(call), old_sp = *sp, old_sl = *sl;
    uint32_t base = get(kernel_statics(call)->extension_stack);
    if (base && in_user_mode(call)) {
        const struct stack_chunk *current = overlay(call, old_sl - STACK_LIMIT_OFFSET, sizeof *current);
        memmove(overlay(call, base, sizeof *current), current, sizeof *current);
        *sp = base + EXTENSION_STACK_SIZE;
        *sl = base + STACK_LIMIT_OFFSET;
    }
    guest_word *disabled = &kernel_statics(call)->disable_stack_extension;
    add(disabled, 1);
    uint32_t result = clib_call_guest(call, procedure, argument, 0);
    add(disabled, -1);
    if (call->error != &os_diverted) {
        *sp = old_sp;
        *sl = old_sl;
    }
    return result;
}

uint32_t clib_allocate_stack(struct clib_call *call, uint32_t size, uint32_t *deallocate)
{
    const struct kernel_statics *statics = kernel_statics(call);
    if (get(statics->allocate)) {
        *deallocate = get(statics->deallocate);
        return call_on_extension_stack(call, get(statics->allocate), size);
    }
    /*
     * After a tail call SP is back in the old chunk while SL is still in the new one. The callee's stack
     * check notices that only if the new chunk is the higher.
     */
    *deallocate = clib_slot_address(call, SLOT_FREE);
    uint32_t heap = current_heap(call), pointer = heap ? clib_heap_allocate_high(call, heap, size) : 0;
    return pointer ? pointer : clib_allocate(call, size);
}

void clib_free_stack(struct clib_call *call, uint32_t pointer, uint32_t deallocate)
{
    if (deallocate == clib_slot_address(call, SLOT_FREE))
        clib_free(call, pointer);
    else if (deallocate)
        call_on_extension_stack(call, deallocate, pointer);
}

static uint32_t c_malloc(struct clib_call *call)
{
    return clib_allocate(call, arg(call, 0));
}

static uint32_t c_calloc(struct clib_call *call)
{
    uint32_t size;
    if (__builtin_mul_overflow(arg(call, 0), arg(call, 1), &size))
        return 0;
    uint32_t pointer = clib_allocate(call, size);
    uint8_t *bytes = pointer ? writable(call, pointer, size) : NULL;
    if (bytes)
        memset(bytes, 0, size);
    return pointer;
}

static uint32_t c_aligned_alloc(struct clib_call *call)
{
    uint32_t alignment = arg(call, 0), size = arg(call, 1);
    if (__builtin_popcount(alignment) != 1 || alignment > LARGEST_ALIGNMENT || size > INT32_MAX)
        return 0;
    uint32_t pointer = clib_allocate(call, MAX_OF(size, 1) + alignment), heap = current_heap(call);
    uint32_t aligned = align_up(pointer, alignment);
    if (aligned != pointer && heap)
        clib_heap_free_start(call, heap, pointer, aligned);
    else if (aligned != pointer)
        store_word(call, aligned - 4, pointer - aligned);
    return aligned;
}

static uint32_t c_free(struct clib_call *call)
{
    clib_free(call, arg(call, 0));
    return 0;
}

static uint32_t c_realloc(struct clib_call *call)
{
    uint32_t old = arg(call, 0), size = arg(call, 1);
    if (!old)
        return clib_allocate(call, size);
    if (size == 0)
        return c_free(call);
    uint32_t heap = heap_holding(call, old, "realloc");
    if (heap && clib_heap_resize(call, heap, old, size))
        return old;
    uint32_t kept = heap ? clib_heap_block_size(call, old) : rma_block_size(call, old);
    uint32_t pointer = clib_allocate(call, size);
    if (pointer) {
        move_bytes(call, pointer, old, MIN_OF(kept, size));
        clib_free(call, old);
    }
    return pointer;
}

/* In: R0 words wanted, R1 where to put the address. Out: R0 words given, which may be fewer. */
static uint32_t kernel_alloc(struct clib_call *call)
{
    uint32_t heap = current_heap(call),
             size = MAX_OF(MIN_OF(arg(call, 0), INT32_MAX / 4) * 4, SMALLEST_TAKING);
    if (heap && clib_heap_limit(call, heap) - clib_heap_top(call, heap) < size + EXTENSION_OVERHEAD)
        extend_heap(call, heap, size);
    uint32_t address = heap ? clib_heap_take(call, heap, &size) : claim_rma(call, size);
    store_word(call, arg(call, 1), address);
    return address ? size / 4 : 0;
}

static uint32_t register_allocs(struct clib_call *call)
{
    put(&kernel_statics(call)->allocate, arg(call, 0));
    put(&kernel_statics(call)->deallocate, arg(call, 1));
    return 0;
}

static uint32_t register_slotextend(struct clib_call *call)
{
    guest_word *procedure = &kernel_statics(call)->extend_slot;
    uint32_t old = get(*procedure);
    put(procedure, arg(call, 0));
    return old;
}

/* For arrays of variable length, which count as stack. */
static uint32_t allocate_automatic(struct clib_call *call)
{
    uint32_t pointer = clib_allocate(call, arg(call, 0));
    if (!pointer)
        clib_fail(call, &clib_stack_overflow);
    return pointer;
}

static const struct clib_entry entries[] = {
    {KERNEL_ENTRY(25), "_kernel_register_allocs", register_allocs, "xx>"},
    {KERNEL_ENTRY(26), "_kernel_alloc", kernel_alloc, "dx>d"},
    {KERNEL_ENTRY(46), "_kernel_register_slotextend", register_slotextend, "x>x"},
    {LIBRARY_ENTRY(66), "calloc", c_calloc, "dd>x"},
    {SLOT_FREE, "free", c_free, "x>"},
    {LIBRARY_ENTRY(68), "malloc", c_malloc, "d>x"},
    {LIBRARY_ENTRY(69), "realloc", c_realloc, "xd>x"},
    {LONG_LONG_ENTRY(0), "__rt_allocauto", allocate_automatic, "d>x"},
    {LONG_LONG_ENTRY(1), "__rt_freeauto", c_free, "x>"},
    {EXTRA_ENTRY(18), "aligned_alloc", c_aligned_alloc, "dd>x"},
};
CLIB_ENTRIES(clib_allocation_entries, entries);
