/* OS_Heap, against a model of its blocks; and on heaps that the guest has damaged. */
#include "support/unit.h"

#include <string.h>

#include "base/bytes.h"
#include "riscos/errors.h"
#include "riscos/memory/heap.h"

enum { HEAP = 0x100, HEAP_SIZE = 0x4000, RAM_SIZE = 0x8000, BLOCKS = 48 };

struct machine {
    uint8_t bytes[RAM_SIZE];
    struct flat_memory flat;
    struct guest_memory memory;
};

static const struct guest_memory *start(struct machine *machine)
{
    memset(machine->bytes, 0, RAM_SIZE);
    machine->flat = (struct flat_memory){machine->bytes, RAM_SIZE};
    machine->memory = flat_guest_memory(&machine->flat);
    assert_null(heap_initialise(&machine->memory, HEAP, HEAP_SIZE));
    return &machine->memory;
}

static void assert_error(const struct os_error *error, uint32_t number)
{
    assert_int_equal(error ? error->number : 0, number);
}

static void has_risc_os_layout(void **state)
{
    (void)state;
    struct machine machine;
    const struct guest_memory *memory = start(&machine);
    uint32_t first, second, size;
    assert_null(heap_claim(memory, HEAP, 5, &first));
    assert_null(heap_claim(memory, HEAP, 4, &second));
    assert_memory_equal(machine.bytes + HEAP, "Heap", 4);
    assert_int_equal(first, HEAP + 20);
    assert_int_equal(second, first + 16);
    assert_null(heap_block_size(memory, HEAP, first, &size));
    assert_int_equal(size, 16);
    assert_null(heap_free(memory, HEAP, first));
    assert_int_equal(load_le32(machine.bytes + HEAP + 4), 12);
    assert_int_equal(load_le32(machine.bytes + first), 16);
}

static void blocks_keep_their_contents_and_all_comes_back(void **state)
{
    (void)state;
    struct machine machine;
    const struct guest_memory *memory = start(&machine);
    uint32_t address[BLOCKS] = {0}, length[BLOCKS] = {0}, largest, total, failures = 0;
    uint64_t seed = 1;
    for (int step = 0; step < 20000; step++) {
        uint32_t n = random_below(&seed, BLOCKS), wanted = 1 + random_below(&seed, 900);
        for (uint32_t i = 0; address[n] && i < length[n]; i++)
            assert_int_equal(machine.bytes[address[n] + i], n);
        const struct os_error *error;
        if (address[n] && random_below(&seed, 2)) {
            assert_null(heap_free(memory, HEAP, address[n]));
            address[n] = 0;
            continue;
        }
        if (address[n]) {
            error = heap_resize_block(memory, HEAP, &address[n], (int32_t)(wanted - length[n]));
            assert_int_equal(machine.bytes[address[n] + MIN_OF(wanted, length[n]) - 1], n);
        } else {
            assert_null(heap_describe(memory, HEAP, &largest, &total));
            error = heap_claim(memory, HEAP, wanted, &address[n]);
            assert_int_equal(error != NULL, wanted > largest);
        }
        failures += error != NULL;
        if (!error)
            memset(machine.bytes + address[n], (int)n, length[n] = wanted);
    }
    assert_true(failures > 0);
    for (uint32_t n = 0; n < BLOCKS; n++)
        assert_true(!address[n] || !heap_free(memory, HEAP, address[n]));
    assert_null(heap_describe(memory, HEAP, &largest, &total));
    assert_int_equal(total, HEAP_SIZE - 16);
    assert_int_equal(largest, HEAP_SIZE - 20);
}

static void refuses_what_is_not_a_block(void **state)
{
    (void)state;
    struct machine machine;
    const struct guest_memory *memory = start(&machine);
    uint32_t first, second;
    assert_null(heap_claim(memory, HEAP, 40, &first));
    assert_null(heap_claim(memory, HEAP, 40, &second));
    assert_error(heap_free(memory, HEAP, first + 8), ERROR_NOT_A_BLOCK);
    assert_error(heap_free(memory, HEAP, 0), ERROR_NOT_A_BLOCK);
    assert_null(heap_free(memory, HEAP, first));
    assert_error(heap_free(memory, HEAP, first), ERROR_NOT_A_BLOCK);
    store_le32(machine.bytes + first - 4, (uint32_t)-12);
    assert_error(heap_claim(memory, HEAP, 100, &first), ERROR_HEAP_OVERWRITTEN);
    assert_error(heap_claim(memory, HEAP + 4, 1, &first), ERROR_BAD_HEAP);
}

static void changes_size(void **state)
{
    (void)state;
    struct machine machine;
    const struct guest_memory *memory = start(&machine);
    uint32_t block;
    int32_t change = 0x1000;
    assert_null(heap_resize(memory, HEAP, &change));
    assert_null(heap_claim(memory, HEAP, HEAP_SIZE + 4, &block));
    change = -0x2000;
    assert_error(heap_resize(memory, HEAP, &change), ERROR_HEAP_SHRINK);
    assert_int_equal(change, 0x1000 - 24);
    change = RAM_SIZE;
    assert_error(heap_resize(memory, HEAP, &change), ERROR_HEAP_EXTEND);
    assert_null(heap_resize_block(memory, HEAP, &block, -RAM_SIZE));
    assert_int_equal(block, UINT32_MAX);
}

static void a_damaged_heap_is_never_written_outside(void **state)
{
    (void)state;
    static const uint8_t zeros[RAM_SIZE - HEAP - HEAP_SIZE];
    uint64_t seed = 2;
    for (int round = 0; round < 200; round++) {
        struct machine machine;
        const struct guest_memory *memory = start(&machine);
        uint32_t address[8] = {0};
        for (int step = 0; step < 100; step++) {
            uint32_t *block = &address[random_below(&seed, COUNT_OF(address))],
                     size = random_below(&seed, 64);
            switch (random_below(&seed, 4)) {
            case 0: heap_claim(memory, HEAP, size, block); break;
            case 1: heap_free(memory, HEAP, *block); break;
            case 2: heap_resize_block(memory, HEAP, block, (int32_t)size - 24); break;
            default: store_le32(machine.bytes + HEAP + 16 + 4 * size, random_below(&seed, 64) * 4 - 32);
            }
        }
        assert_memory_equal(machine.bytes, zeros, HEAP);
        assert_memory_equal(machine.bytes + HEAP + HEAP_SIZE, zeros, sizeof zeros);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(has_risc_os_layout),
        cmocka_unit_test(blocks_keep_their_contents_and_all_comes_back),
        cmocka_unit_test(refuses_what_is_not_a_block),
        cmocka_unit_test(changes_size),
        cmocka_unit_test(a_damaged_heap_is_never_written_outside),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
