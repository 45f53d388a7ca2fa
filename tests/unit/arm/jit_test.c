/* What the JIT promises beyond right answers: when it translates again, its bounds, and its manners. */
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>

#include "cpu/arm/jit/cache.h"
#include "support/arm_rig.h"
#include "support/skips.h"

#define ADD_R0(constant) (0xE2800000u | (constant))
#define SUBS_R2_1 0xE2522001u
#define BNE_BACK(words) (0x1AFFFFFEu - (words))

enum { ROUNDS = 20000, FEW = 12, END_OF_RAM = RIG_CODE + 2 * ARM_PAGE_SIZE };

static struct arm *open_jit(void)
{
    return arm_rig_open(ARM_MODEL_ARM, ARM_ENGINE_JIT);
}

static uint32_t run_rounds(struct arm *cpu, uint32_t address)
{
    cpu->r[0] = 0;
    cpu->r[2] = ROUNDS;
    assert_int_equal(arm_rig_run(cpu, address), ARM_STOP_SWI);
    return cpu->r[0];
}

static void expect_mostly_translated(const struct arm *cpu)
{
    struct jit_statistics statistics = jit_statistics(cpu->jit);
    assert_in_range(statistics.translations, 1, 4 * FEW);
    assert_in_range(statistics.interpreted_instructions, 0, ROUNDS / 20);
}

/*
 * More paths meet than a join has versions, so some materialise their flags there. N and Z are dead, and what
 * was known of them after the TST must not be used in working out V from the CMP.
 */
static void dead_flags_do_not_mislead_a_crowded_join(void **state)
{
    (void)state;
    enum { PATHS = 8, PATH_WORDS = 6, JOIN = RIG_CODE + 4 * PATHS * PATH_WORDS, TRIES = 50 };
    struct arm *cpu = open_jit();
    for (uint32_t n = 0; n < PATHS; n++) {
        uint32_t words_left = (PATHS - n) * PATH_WORDS;
        RIG_PUT(cpu, RIG_CODE + 4 * n * PATH_WORDS, 0xE3580000 | n /* CMP R8,#n */,
                0x1A000003 /* BNE, to the next */, 0xE3500001 | n << 16 /* CMP Rn,#1 */,
                0x3A000000 | (words_left - 4) /* BCC, to the end */, 0xE3180001 /* TST R8,#1 */,
                0xEA000000 | ((words_left - 7) & 0xFFFFFF) /* B, to the join */);
        cpu->r[n] = 0x80000001;
    }
    jit_set_threshold(cpu->jit, 2 * PATHS); /* so that every path has run before it is translated */
    RIG_PUT(cpu, JOIN, 0xE1B0C000 /* MOVS R12,R0 */, RIG_STOP);
    for (uint32_t i = 0; i < TRIES * PATHS; i++) {
        cpu->r[8] = i % PATHS;
        assert_int_equal(arm_rig_run(cpu, RIG_CODE), ARM_STOP_SWI);
        assert_int_equal(cpu->psr & ARM_FLAGS_MASK, ARM_N | ARM_C);
    }
    arm_rig_close(cpu);
}

/* The push learns that R13 may be misaligned before the pop does. The pop needs no code, so has no guard. */
static void a_needless_pop_does_not_vouch_for_the_stack(void **state)
{
    (void)state;
    struct arm *cpu = open_jit();
    jit_set_threshold(cpu->jit, FEW);
    RIG_PUT(cpu, RIG_CODE, 0xE92D0001 /* STMDB R13!,{R0} */, 0xE3520000 /* CMP R2,#0 */,
            0x0A000001 /* BEQ, to the end */, 0xE8BD0001 /* LDMIA R13!,{R0} */,
            0xE89D0008 /* LDMIA R13,{R3} */, RIG_STOP);
    RIG_PUT(cpu, RIG_DATA, 0x12345678);
    for (int i = 0; i < 6 * FEW; i++) {
        int stage = i / (2 * FEW);
        cpu->r[ARM_SP] = RIG_DATA + (stage > 0);
        cpu->r[2] = stage != 1;
        assert_int_equal(arm_rig_run(cpu, RIG_CODE), ARM_STOP_SWI);
        assert_int_equal(cpu->r[3], 0x12345678);
    }
    arm_rig_close(cpu);
}

static void variables_beside_code_cause_no_retranslation(void **state)
{
    (void)state;
    struct arm *cpu = open_jit();
    arm_memory_map_rom(cpu->memory, RIG_CODE - ARM_PAGE_SIZE, ARM_PAGE_SIZE); /* as there is below the RMA */
    RIG_PUT(cpu, RIG_CODE, ADD_R0(3), 0xE5810000 /* STR R0,[R1] */, 0xE9810005 /* STMIB R1,{R0,R2} */,
            SUBS_R2_1, BNE_BACK(4), RIG_STOP);
    cpu->r[1] = RIG_CODE + 24;
    assert_int_equal(run_rounds(cpu, RIG_CODE), 3 * ROUNDS);
    assert_int_equal(arm_rig_word(cpu, RIG_CODE + 28), 3 * ROUNDS);
    expect_mostly_translated(cpu);
    arm_rig_close(cpu);
}

/* Each would otherwise find out by a fault of its own, and have the rest translated again. */
static void block_stores_beside_code_are_foreseen(void **state)
{
    (void)state;
    enum { STORES = 100, LAPS = 1000 };
    struct arm *cpu = open_jit();
    jit_set_threshold(cpu->jit, FEW);
    RIG_PUT(cpu, RIG_CODE + 0x800, SUBS_R2_1, BNE_BACK(1), RIG_STOP);
    run_rounds(cpu, RIG_CODE + 0x800); /* so that the page has translated code */
    for (uint32_t i = 0; i < STORES; i++)
        RIG_PUT(cpu, RIG_CODE + 4 * i, 0xE90D0005 /* STMDB R13,{R0,R2} */);
    RIG_PUT(cpu, RIG_CODE + 4 * STORES, SUBS_R2_1, BNE_BACK(STORES + 1), RIG_STOP);
    cpu->r[ARM_SP] = RIG_CODE + ARM_PAGE_SIZE;
    cpu->r[2] = LAPS;
    assert_int_equal(arm_rig_run(cpu, RIG_CODE), ARM_STOP_SWI);
    assert_int_equal(arm_rig_word(cpu, cpu->r[ARM_SP] - 4), 1);
    assert_in_range(jit_statistics(cpu->jit).translations, 1, 4);
    arm_rig_close(cpu);
}

/* The page holds the code, the variables and the end of RAM. */
static struct arm *open_jit_on_one_large_page(void)
{
    struct arm *cpu = open_jit();
    jit_set_page_size(cpu->jit, 64 << 10);
    arm_memory_unmap(cpu->memory, END_OF_RAM, RIG_RAM_SIZE - END_OF_RAM);
    return cpu;
}

static void transfers_that_a_large_host_page_stops_stay_translated(void **state)
{
    (void)state;
    struct arm *cpu = open_jit_on_one_large_page();
    RIG_PUT(cpu, RIG_CODE, 0xE92D0005 /* STMDB R13!,{R0,R2} */, 0xE59D3000 /* LDR R3,[R13] */,
            0xE2833003 /* ADD R3,R3,#3 */, 0xE58D3000 /* STR R3,[R13] */, 0xE8BD0005 /* LDMIA R13!,{R0,R2} */,
            SUBS_R2_1, BNE_BACK(6), RIG_STOP);
    cpu->r[ARM_SP] = END_OF_RAM;
    assert_int_equal(run_rounds(cpu, RIG_CODE), 3 * ROUNDS);
    expect_mostly_translated(cpu);

    cpu->r[ARM_SP] = END_OF_RAM + 4;
    assert_int_equal(arm_rig_run(cpu, RIG_CODE), ARM_STOP_DATA_ABORT);
    assert_int_equal(cpu->fault_address, END_OF_RAM);
    assert_int_equal(arm_rig_word(cpu, END_OF_RAM), 0);
    arm_rig_close(cpu);
}

/* On AArch64 this region is also too long for the shortest kind of branch. */
static void a_stack_on_such_a_page_is_foreseen(void **state)
{
    (void)state;
    enum { STORES = 390, LAPS = 50 };
    struct arm *cpu = open_jit_on_one_large_page();
    for (uint32_t i = 0; i < STORES; i++)
        RIG_PUT(cpu, RIG_CODE + 4 * i, 0xE90D1FFF /* STMDB R13,{R0-R12} */);
    RIG_PUT(cpu, RIG_CODE + 4 * STORES, SUBS_R2_1, BNE_BACK(STORES + 1), RIG_STOP);
    cpu->r[ARM_SP] = END_OF_RAM;
    cpu->r[2] = LAPS;
    assert_int_equal(arm_rig_run(cpu, RIG_CODE), ARM_STOP_SWI);
    assert_int_equal(arm_rig_word(cpu, END_OF_RAM - 4 * 11), 1);
    assert_in_range(jit_statistics(cpu->jit).interpreted_instructions, 0, 3 * STORES);
    arm_rig_close(cpu);
}

static void a_patched_word_that_a_large_host_page_hides_is_not_translated_for_ever(void **state)
{
    (void)state;
    struct arm *cpu = open_jit_on_one_large_page();
    RIG_PUT(cpu, RIG_CODE, 0xE2023001 /* AND R3,R2,#1 */, 0xE54F3004 /* STRB R3, to the next word */,
            ADD_R0(0), SUBS_R2_1, BNE_BACK(4), RIG_STOP);
    assert_int_equal(run_rounds(cpu, RIG_CODE), ROUNDS / 2);
    assert_in_range(jit_statistics(cpu->jit).translations, 1, 4 * FEW);
    arm_rig_close(cpu);
}

static void a_negative_index_stays_translated(void **state)
{
    (void)state;
    struct arm *cpu = open_jit();
    RIG_PUT(cpu, RIG_CODE, 0xE7914183 /* LDR R4,[R1,R3,LSL #3] */, 0xE0800004 /* ADD R0,R0,R4 */, SUBS_R2_1,
            BNE_BACK(3), RIG_STOP);
    RIG_PUT(cpu, RIG_DATA, 7);
    cpu->r[1] = RIG_DATA + 8;
    cpu->r[3] = UINT32_MAX;
    assert_int_equal(run_rounds(cpu, RIG_CODE), 7 * ROUNDS);
    expect_mostly_translated(cpu);
    arm_rig_close(cpu);
}

/* As when a sprite has once been drawn off the end of the screen. */
static void a_store_that_has_aborted_is_not_interpreted_for_ever(void **state)
{
    (void)state;
    struct arm *cpu = open_jit();
    RIG_PUT(cpu, RIG_CODE, ADD_R0(1), 0xE5810000 /* STR R0,[R1] */, SUBS_R2_1, BNE_BACK(3), RIG_STOP);
    for (int time = 0; time < 2; time++) {
        cpu->r[1] = RIG_RAM_SIZE;
        for (int i = 0; i < FEW; i++)
            assert_int_equal(arm_rig_run(cpu, RIG_CODE), ARM_STOP_DATA_ABORT);
        cpu->r[1] = RIG_DATA;
        run_rounds(cpu, RIG_CODE);
        uint64_t interpreted = jit_statistics(cpu->jit).interpreted_instructions;
        assert_int_equal(run_rounds(cpu, RIG_CODE), ROUNDS);
        assert_int_equal(arm_rig_word(cpu, RIG_DATA), ROUNDS);
        assert_in_range(jit_statistics(cpu->jit).interpreted_instructions - interpreted, 0, FEW);
    }
    arm_rig_close(cpu);
}

static void a_store_that_keeps_reaching_an_alias_is_not_translated_again(void **state)
{
    (void)state;
    struct arm *cpu = open_jit();
    arm_memory_map_alias(cpu->memory, RIG_RAM_SIZE, ARM_PAGE_SIZE, RIG_DATA);
    RIG_PUT(cpu, RIG_CODE, 0xE2023004 /* AND R3,R2,#4 */, 0xE7812003 /* STR R2,[R1,R3] */, SUBS_R2_1,
            BNE_BACK(3), RIG_STOP);
    cpu->r[1] = RIG_RAM_SIZE - 4;
    run_rounds(cpu, RIG_CODE);
    uint64_t translations = jit_statistics(cpu->jit).translations;
    for (int repeat = 0; repeat < 2; repeat++)
        run_rounds(cpu, RIG_CODE);
    assert_int_equal(arm_rig_word(cpu, RIG_DATA), 4);
    assert_int_equal(jit_statistics(cpu->jit).translations, translations);
    arm_rig_close(cpu);
}

static void a_patched_constant_stays_translated(void **state)
{
    (void)state;
    struct arm *cpu = open_jit();
    RIG_PUT(cpu, RIG_CODE, 0xE2023001 /* AND R3,R2,#1 */, 0xE54F3004 /* STRB R3, to the next word */,
            ADD_R0(0), SUBS_R2_1, BNE_BACK(4), RIG_STOP);
    assert_int_equal(run_rounds(cpu, RIG_CODE), ROUNDS / 2);
    expect_mostly_translated(cpu);
    arm_rig_close(cpu);
}

static void an_instruction_that_alternates_stays_translated(void **state)
{
    (void)state;
    struct arm *cpu = open_jit();
    RIG_PUT(cpu, RIG_CODE, 0xE0233004 /* EOR R3,R3,R4 */, 0xE50F3004 /* STR R3, to the next word */, 0,
            SUBS_R2_1, BNE_BACK(4), RIG_STOP);
    cpu->r[3] = ADD_R0(5);
    cpu->r[4] = ADD_R0(5) ^ 0xE2400001; /* SUB R0,R0,#1 */
    assert_int_equal(run_rounds(cpu, RIG_CODE), 2 * ROUNDS);
    expect_mostly_translated(cpu);
    arm_rig_close(cpu);
}

static void code_that_stops_changing_is_translated_again(void **state)
{
    (void)state;
    struct arm *cpu = open_jit();
    RIG_PUT(cpu, RIG_CODE, 0, SUBS_R2_1, BNE_BACK(2), RIG_STOP);
    for (int version = 0; version < FEW; version++) {
        RIG_PUT(cpu, RIG_CODE, version % 2 ? ADD_R0(1) : 0xEAFFFFFF /* B to the next word */);
        assert_int_equal(run_rounds(cpu, RIG_CODE), version % 2 ? ROUNDS : 0);
    }
    for (int repeat = 0; repeat < 20; repeat++)
        run_rounds(cpu, RIG_CODE);
    uint64_t interpreted = jit_statistics(cpu->jit).interpreted_instructions;
    assert_int_equal(run_rounds(cpu, RIG_CODE), ROUNDS);
    assert_in_range(jit_statistics(cpu->jit).interpreted_instructions - interpreted, 0, FEW);
    arm_rig_close(cpu);
}

static void host_writes_through_a_repeat_reach_translated_code(void **state)
{
    (void)state;
    struct arm *cpu = open_jit();
    arm_memory_map_repeats(cpu->memory, RIG_RAM_SIZE, 4 * RIG_RAM_SIZE);
    struct guest_memory memory = arm_guest_memory(cpu->memory);
    RIG_PUT(cpu, RIG_CODE, ADD_R0(1), SUBS_R2_1, BNE_BACK(2), RIG_STOP);
    assert_int_equal(run_rounds(cpu, RIG_CODE + RIG_RAM_SIZE), ROUNDS);
    assert_null(guest_write_word(&memory, RIG_CODE + 2 * RIG_RAM_SIZE, ADD_R0(2)));
    assert_int_equal(run_rounds(cpu, RIG_CODE + RIG_RAM_SIZE), 2 * ROUNDS);
    expect_mostly_translated(cpu);
    arm_rig_close(cpu);
}

/* RISC OS has a second mapping of the screen, which moves when the screen's memory changes size. */
static void code_in_an_alias_changes_when_the_alias_moves(void **state)
{
    (void)state;
    struct arm *cpu = open_jit();
    for (uint32_t addend = 1; addend <= 2; addend++) {
        uint32_t original = RIG_CODE + addend * ARM_PAGE_SIZE;
        RIG_PUT(cpu, original, ADD_R0(addend), SUBS_R2_1, BNE_BACK(2), RIG_STOP);
        arm_memory_map_alias(cpu->memory, RIG_RAM_SIZE, ARM_PAGE_SIZE, original);
        assert_int_equal(run_rounds(cpu, RIG_RAM_SIZE), addend * ROUNDS);
    }
    arm_memory_unmap(cpu->memory, RIG_RAM_SIZE, ARM_PAGE_SIZE);
    assert_int_equal(arm_rig_run(cpu, RIG_RAM_SIZE), ARM_STOP_PREFETCH_ABORT);
    arm_rig_close(cpu);
}

/* Calls a guest subroutine, and throws away the code that it must return to. */
static enum arm_stop call_back_and_flush(void *context, struct arm *cpu, enum arm_stop stop)
{
    (void)context;
    if (cpu->instruction == RIG_STOP)
        return stop;
    uint32_t resume = cpu->r[ARM_PC] + 4;
    cpu->r[ARM_PC] = RIG_DATA;
    assert_int_equal(arm_run(cpu), ARM_STOP_SWI);
    if (cpu->r[2] % 1000 == 0)
        jit_flush(cpu->jit);
    cpu->r[ARM_PC] = resume;
    return ARM_STOP_NONE;
}

static void a_service_may_run_the_guest_and_flush(void **state)
{
    (void)state;
    struct arm *cpu = open_jit();
    cpu->service.serve = call_back_and_flush;
    RIG_PUT(cpu, RIG_CODE, 0xEF000001, SUBS_R2_1, BNE_BACK(2), RIG_STOP);
    RIG_PUT(cpu, RIG_DATA, ADD_R0(5), RIG_STOP);
    assert_int_equal(run_rounds(cpu, RIG_CODE), 5 * ROUNDS);
    arm_rig_close(cpu);
}

static void code_shared_by_many_regions_can_become_data(void **state)
{
    (void)state;
    enum { CALLERS = 300, SHARED = RIG_CODE + 4 * CALLERS };
    struct arm *cpu = open_jit();
    RIG_PUT(cpu, SHARED, ADD_R0(1), RIG_STOP);
    for (uint32_t caller = 0; caller < CALLERS; caller++) {
        RIG_PUT(cpu, RIG_CODE + 4 * caller, 0xEA000000 | ((CALLERS - caller - 2) & 0xFFFFFF));
        assert_int_equal(run_rounds(cpu, RIG_CODE + 4 * caller), 1);
    }
    assert_int_equal(cpu->memory->watcher.translated[SHARED / 4], UINT8_MAX);
    RIG_PUT(cpu, SHARED, ADD_R0(2));
    assert_int_equal(cpu->memory->watcher.translated[SHARED / 4], 0);
    assert_int_equal(run_rounds(cpu, RIG_CODE + 8), 2);
    arm_rig_close(cpu);
}

/* Puts a loop that adds a constant in a page of its own, as loading a program would. */
static void load_adder(struct arm *cpu, uint32_t constant)
{
    const uint32_t words[] = {ADD_R0(constant), SUBS_R2_1, BNE_BACK(2), RIG_STOP};
    uint8_t *page = arm_memory_patch(cpu->memory, RIG_CODE, ARM_PAGE_SIZE);
    for (size_t i = 0; i < COUNT_OF(words); i++)
        store_le32(page + 4 * i, words[i]);
}

static void a_program_that_is_loaded_again_is_not_translated_again(void **state)
{
    (void)state;
    struct arm *cpu = open_jit();
    jit_set_threshold(cpu->jit, FEW);
    load_adder(cpu, 1);
    assert_int_equal(run_rounds(cpu, RIG_CODE), ROUNDS);
    uint64_t translations = jit_statistics(cpu->jit).translations;
    for (int load = 0; load < FEW; load++) {
        load_adder(cpu, 1);
        assert_int_equal(run_rounds(cpu, RIG_CODE), ROUNDS);
    }
    assert_int_equal(jit_statistics(cpu->jit).translations, translations);
    RIG_PUT(cpu, RIG_CODE, ADD_R0(2));
    assert_int_equal(run_rounds(cpu, RIG_CODE), 2 * ROUNDS);
    expect_mostly_translated(cpu);
    arm_rig_close(cpu);
}

static void programs_loaded_in_turn_are_not_taken_for_patches(void **state)
{
    (void)state;
    struct arm *cpu = open_jit();
    jit_set_threshold(cpu->jit, FEW);
    for (uint32_t load = 0; load < FEW; load++) {
        load_adder(cpu, load % 5);
        assert_int_equal(run_rounds(cpu, RIG_CODE), load % 5 * ROUNDS);
        assert_int_equal(jit_word_at(cpu->jit, RIG_CODE)->rewrites, 0);
    }
    expect_mostly_translated(cpu);
    arm_rig_close(cpu);
}

static unsigned count_regions(const struct jit *jit)
{
    unsigned count = 0;
    for (unsigned i = 0; i < jit->region_count; i++)
        count += jit->arena->regions[i] || jit->arena->dormant[i];
    return count;
}

/* Each starts at the same address, and then has a part in a place of its own. */
static void run_overlays_in_turn(struct arm *cpu, uint32_t overlays)
{
    enum { LOADS = 400 };
    for (uint32_t load = 0; load < LOADS; load++) {
        uint32_t which = load % overlays, part = RIG_CODE + 0x100 * (1 + which);
        load_adder(cpu, 1 + which);
        RIG_PUT(cpu, part, ADD_R0(9), RIG_STOP);
        assert_int_equal(run_rounds(cpu, RIG_CODE), (1 + which) * ROUNDS);
        assert_int_equal(run_rounds(cpu, part), 9);
    }
}

static void a_few_overlays_that_take_turns_are_translated_once(void **state)
{
    (void)state;
    struct arm *cpu = open_jit();
    run_overlays_in_turn(cpu, 3);
    assert_in_range(jit_statistics(cpu->jit).translations, 1, 2 * FEW);
    arm_rig_close(cpu);
}

static void many_overlays_that_take_turns_do_not_pile_up(void **state)
{
    (void)state;
    struct arm *cpu = open_jit();
    run_overlays_in_turn(cpu, FEW);
    assert_in_range(count_regions(cpu->jit), 1, 5 * FEW);
    arm_rig_close(cpu);
}

/* As when a program compiles new code again and again, behind the same prologue. */
static void code_that_never_comes_back_is_forgotten(void **state)
{
    (void)state;
    enum { LOADS = 250, PROLOGUE = RIG_CODE + 0x100 };
    struct arm *cpu = open_jit();
    RIG_PUT(cpu, PROLOGUE, ADD_R0(9), RIG_STOP);
    for (uint32_t load = 0; load < LOADS; load++) {
        load_adder(cpu, load);
        assert_int_equal(run_rounds(cpu, PROLOGUE), 9);
        assert_int_equal(run_rounds(cpu, RIG_CODE), load * ROUNDS);
    }
    assert_in_range(count_regions(cpu->jit), 1, LOADS / 2); /* of two for each load */
    arm_rig_close(cpu);
}

/* After each interpreted load, a path that knows nothing of the flags starts beside those that skip it. */
static void paths_that_never_meet_do_not_fill_a_region_with_copies(void **state)
{
    (void)state;
    enum { BLOCKS = 90, LAPS = 100, MOST_CODE = 128 << 10 };
    struct arm *cpu = open_jit();
    jit_set_threshold(cpu->jit, FEW);
    for (uint32_t block = 0; block < BLOCKS; block++)
        RIG_PUT(cpu, RIG_CODE + 16 * block, 0xE1500002 /* CMP R0,R2 */, 0x07931064 /* LDREQ R1,[R3,R4,RRX] */,
                0x0A001000 /* BEQ, far away */, 0xE90D1FFF /* STMDB R13,{R0-R12} */);
    RIG_PUT(cpu, RIG_CODE + 16 * BLOCKS, SUBS_R2_1, BNE_BACK(4 * BLOCKS + 1), RIG_STOP);
    cpu->r[ARM_SP] = RIG_DATA;
    cpu->r[2] = LAPS;
    assert_int_equal(arm_rig_run(cpu, RIG_CODE), ARM_STOP_SWI);
    const struct jit_region *region = jit_region_entered_at(cpu->jit, RIG_CODE);
    assert_non_null(region);
    assert_in_range(region->source_count, 4 * BLOCKS, 4 * BLOCKS + 2);
    assert_in_range(region->code_end - region->code_start, 1, MOST_CODE);
    arm_rig_close(cpu);
}

static void a_full_cache_is_emptied(void **state)
{
    (void)state;
    struct arm *cpu = open_jit();
    enum { BLOCKS = 300, ROOM = 100 };
    cpu->jit->region_count = JIT_MAX_REGIONS - ROOM; /* as if the rest had been discarded */
    for (uint32_t block = 0; block < BLOCKS; block++)
        RIG_PUT(cpu, 4 * block, 0xE24FF004 /* SUB PC,PC,#4 */);
    RIG_PUT(cpu, 4 * BLOCKS, RIG_STOP);
    assert_int_equal(arm_rig_run(cpu, 0), ARM_STOP_SWI);
    assert_int_equal(cpu->jit->region_count, BLOCKS + 1 - ROOM);
    assert_int_equal(arm_rig_run(cpu, 0), ARM_STOP_SWI);
    assert_int_equal(cpu->jit->region_count, BLOCKS + 1);
    assert_int_equal(RIG_BUDGET - cpu->budget, BLOCKS + 1);
    arm_rig_close(cpu);
}

static void no_page_is_writable_and_executable(void **state)
{
    (void)state;
    struct arm *cpu = open_jit();
    RIG_PUT(cpu, RIG_CODE, ADD_R0(1), SUBS_R2_1, BNE_BACK(2), RIG_STOP);
    run_rounds(cpu, RIG_CODE);
    expect_mostly_translated(cpu);
    FILE *maps = fopen("/proc/self/maps", "r");
    assert_non_null(maps);
    for (char line[512]; fgets(line, sizeof line, maps);)
        assert_null(strstr(line, " rwx"));
    fclose(maps);
    arm_rig_close(cpu);
}

/* Adds up its own memory until it runs off the end. */
static void *sum_to_the_end(void *context)
{
    struct arm *cpu = context;
    for (int repeat = 0; repeat < 20; repeat++) {
        cpu->r[1] = RIG_DATA;
        if (arm_rig_run(cpu, RIG_CODE) != ARM_STOP_DATA_ABORT)
            return NULL;
    }
    return cpu;
}

static void machines_on_one_thread_or_several_keep_apart(void **state)
{
    (void)state;
    struct arm *cpus[3];
    pthread_t threads[COUNT_OF(cpus)];
    for (uint32_t i = 0; i < COUNT_OF(cpus); i++) {
        cpus[i] = open_jit();
        RIG_PUT(cpus[i], RIG_CODE, 0xE4913004 /* LDR R3,[R1],#4 */, 0xE0800003 /* ADD R0,R0,R3 */,
                0xEAFFFFFC);
        RIG_PUT(cpus[i], RIG_RAM_SIZE - 4, i + 1);
    }
    for (uint32_t turn = 0; turn < 2 * COUNT_OF(cpus); turn++) {
        struct arm *cpu = cpus[turn % COUNT_OF(cpus)];
        cpu->r[1] = RIG_DATA;
        cpu->r[ARM_PC] = RIG_CODE;
        cpu->budget = 1000;
        assert_int_equal(arm_run(cpu), ARM_STOP_BUDGET);
    }
    for (uint32_t i = 0; i < COUNT_OF(cpus); i++)
        assert_int_equal(pthread_create(&threads[i], NULL, sum_to_the_end, cpus[i]), 0);
    for (uint32_t i = 0; i < COUNT_OF(cpus); i++) {
        void *finished;
        assert_int_equal(pthread_join(threads[i], &finished), 0);
        assert_non_null(finished);
        assert_int_equal(cpus[i]->r[0], 20 * (i + 1));
        arm_rig_close(cpus[i]);
    }
}

static volatile sig_atomic_t host_faults;

static void count_host_fault(int number)
{
    host_faults += number == SIGSEGV;
}

static void the_hosts_own_faults_are_passed_on(void **state)
{
    (void)state;
    struct sigaction own = {.sa_handler = count_host_fault}, original;
    sigaction(SIGSEGV, &own, &original);
    struct arm *cpu = open_jit();
    RIG_PUT(cpu, RIG_CODE, 0xE5910000 /* LDR R0,[R1] */);
    cpu->r[1] = RIG_RAM_SIZE;
    assert_int_equal(arm_rig_run(cpu, RIG_CODE), ARM_STOP_DATA_ABORT);
    assert_int_equal(host_faults, 0);
    raise(SIGSEGV);
    assert_int_equal(host_faults, 1);
    arm_rig_close(cpu);
    sigaction(SIGSEGV, &original, NULL);
}

int main(void)
{
    if (!arm_has_jit()) {
        explain_skip(NO_JIT);
        return ALL_SKIPPED;
    }
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(dead_flags_do_not_mislead_a_crowded_join),
        cmocka_unit_test(a_needless_pop_does_not_vouch_for_the_stack),
        cmocka_unit_test(variables_beside_code_cause_no_retranslation),
        cmocka_unit_test(block_stores_beside_code_are_foreseen),
        cmocka_unit_test(transfers_that_a_large_host_page_stops_stay_translated),
        cmocka_unit_test(a_stack_on_such_a_page_is_foreseen),
        cmocka_unit_test(a_patched_word_that_a_large_host_page_hides_is_not_translated_for_ever),
        cmocka_unit_test(a_negative_index_stays_translated),
        cmocka_unit_test(a_store_that_has_aborted_is_not_interpreted_for_ever),
        cmocka_unit_test(a_store_that_keeps_reaching_an_alias_is_not_translated_again),
        cmocka_unit_test(a_patched_constant_stays_translated),
        cmocka_unit_test(an_instruction_that_alternates_stays_translated),
        cmocka_unit_test(code_that_stops_changing_is_translated_again),
        cmocka_unit_test(host_writes_through_a_repeat_reach_translated_code),
        cmocka_unit_test(code_in_an_alias_changes_when_the_alias_moves),
        cmocka_unit_test(a_service_may_run_the_guest_and_flush),
        cmocka_unit_test(code_shared_by_many_regions_can_become_data),
        cmocka_unit_test(a_program_that_is_loaded_again_is_not_translated_again),
        cmocka_unit_test(programs_loaded_in_turn_are_not_taken_for_patches),
        cmocka_unit_test(a_few_overlays_that_take_turns_are_translated_once),
        cmocka_unit_test(many_overlays_that_take_turns_do_not_pile_up),
        cmocka_unit_test(code_that_never_comes_back_is_forgotten),
        cmocka_unit_test(paths_that_never_meet_do_not_fill_a_region_with_copies),
        cmocka_unit_test(a_full_cache_is_emptied),
        cmocka_unit_test(no_page_is_writable_and_executable),
        cmocka_unit_test(machines_on_one_thread_or_several_keep_apart),
        cmocka_unit_test(the_hosts_own_faults_are_passed_on),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
