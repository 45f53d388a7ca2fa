/*
 * What <stdatomic.h> calls. No interrupt falls inside a call to the library, so each is atomic as it stands
 * and its memory order does not matter. The names and numbers are those of the stubs of 6.20. That the
 * arguments are those of C11's functions of the same names, in the same order, is a guess.
 */
#include "riscos/modules/clib/call.h"

static unsigned object_size(const struct clib_call *call)
{
    return call->entry->with.value;
}

static uint64_t load_object(struct clib_call *call, unsigned index)
{
    return load_integer(call, arg(call, index), object_size(call));
}

static void store_object(struct clib_call *call, unsigned index, uint64_t value)
{
    store_integer(call, arg(call, index), value, object_size(call));
}

static uint64_t operand(struct clib_call *call, unsigned index)
{
    return object_size(call) == sizeof(uint64_t) ? long_arg(call, index) : arg(call, index);
}

static uint32_t load(struct clib_call *call)
{
    return return_long(call, load_object(call, 0));
}

#define READ_MODIFY_WRITE(name, expression)                                                                  \
    static uint32_t name(struct clib_call *call)                                                             \
    {                                                                                                        \
        uint64_t old = load_object(call, 0), value = operand(call, 1);                                       \
        store_object(call, 0, expression);                                                                   \
        return return_long(call, old);                                                                       \
    }

READ_MODIFY_WRITE(exchange, value)
READ_MODIFY_WRITE(fetch_add, old + value)
READ_MODIFY_WRITE(fetch_xor, old ^ value)
READ_MODIFY_WRITE(fetch_or, old | value)
READ_MODIFY_WRITE(fetch_and, (old & value))

/* In: the object, a pointer to the value expected, and the value desired. */
static uint32_t compare_exchange(struct clib_call *call)
{
    uint64_t found = load_object(call, 0);
    bool is_expected = found == load_object(call, 1);
    if (is_expected)
        store_object(call, 0, operand(call, 2));
    else
        store_object(call, 1, found);
    return is_expected;
}

static uint32_t test_and_set(struct clib_call *call)
{
    bool was_set = load_byte(call, arg(call, 0));
    store_byte(call, arg(call, 0), true);
    return was_set;
}

static uint32_t clear(struct clib_call *call)
{
    store_byte(call, arg(call, 0), false);
    return 0;
}

/* Every object is lock-free, and one processor needs no fence. */
static uint32_t constant(struct clib_call *call)
{
    return call->entry->with.value;
}

// clang-format off
#define FOUR_SIZES(first, name, handler, trace, long_trace) \
    {ATOMIC_ENTRY(first), "_kernel_atomic_" name "_1", handler, trace, {1}}, \
    {ATOMIC_ENTRY(first) + 1, "_kernel_atomic_" name "_2", handler, trace, {2}}, \
    {ATOMIC_ENTRY(first) + 2, "_kernel_atomic_" name "_4", handler, trace, {4}}, \
    {ATOMIC_ENTRY(first) + 3, "_kernel_atomic_" name "_8", handler, long_trace, {8}}
// clang-format on

static const struct clib_entry entries[] = {
    {ATOMIC_ENTRY(0), "_kernel_atomic_is_lock_free", constant, "x>d", {true}},
    FOUR_SIZES(1, "store", exchange, "xx>", "xl>"),
    FOUR_SIZES(5, "load", load, "x>x", "x>l"),
    FOUR_SIZES(9, "exchange", exchange, "xx>x", "xl>l"),
    FOUR_SIZES(13, "compare_exchange_weak", compare_exchange, "xxx>d", "xxl>d"),
    FOUR_SIZES(17, "compare_exchange_strong", compare_exchange, "xxx>d", "xxl>d"),
    FOUR_SIZES(21, "fetch_add", fetch_add, "xx>x", "xl>l"),
    FOUR_SIZES(25, "fetch_xor", fetch_xor, "xx>x", "xl>l"),
    FOUR_SIZES(29, "fetch_or", fetch_or, "xx>x", "xl>l"),
    FOUR_SIZES(33, "fetch_and", fetch_and, "xx>x", "xl>l"),
    {ATOMIC_ENTRY(37), "_kernel_atomic_thread_fence", constant, "d>"},
    {ATOMIC_ENTRY(38), "_kernel_atomic_flag_test_and_set_explicit", test_and_set, "x>d"},
    {ATOMIC_ENTRY(39), "_kernel_atomic_flag_clear_explicit", clear, "x>"},
};
CLIB_ENTRIES(clib_atomic_entries, entries);
