/*
 * Random programs must leave each engine in just the state that single steps do, whatever the host does
 * between runs. For a long run, set BRAZIL_ARM_SEEDS to "FIRST COUNT", and perhaps a number of programs for
 * each seed's machine.
 */
#include <stdio.h>
#include <stdlib.h>

#include "base/bytes.h"
#include "cpu/arm/decode.h"
#include "cpu/arm/disassemble.h"
#include "cpu/arm/jit/cache.h"
#include "support/arm_programs.h"
#include "support/arm_rig.h"
#include "support/arm_twins.h"
#include "support/skips.h"

enum {
    DEFAULT_SEEDS = 250,
    RUNS_PER_PROGRAM = 150,
    RUNS_PER_START = 6,
    SEEDS_PER_LONG_PROGRAM = 16,
    MOST_OVERSHOOT = 1000, /* of a budget */
};

struct trial {
    uint64_t seed;
    struct arm_twins twins;
    struct arm_program program;
    bool has_alias;
};

static uint32_t below(struct trial *trial, uint32_t limit)
{
    return random_below(&trial->seed, limit);
}

static uint32_t bits(struct trial *trial, uint32_t mask)
{
    return random_word(&trial->seed) & mask;
}

static bool is_wild(struct trial *trial)
{
    return below(trial, 64) < trial->program.wildness;
}

static uint32_t interesting_value(struct trial *trial)
{
    static const uint32_t edges[] = {0, 1, 31, 32, 33, 255, 256, 0x7FFFFFFF, 0x80000000, 0xFFFFFFFF};
    return below(trial, 2) ? edges[below(trial, COUNT_OF(edges))] : random_word(&trial->seed);
}

/* Even a tame program gets some, so that they come as a surprise to code that is hot. */
static uint32_t interesting_pointer(struct trial *trial)
{
    static const uint32_t edges[] = {
        0,         TWINS_CODE - 0x100, TWINS_CODE, TWINS_RAM_SIZE,    TWINS_RAM_SIZE + TWINS_CODE,
        TWINS_ROM, TWINS_DEVICE,       0x00012000, ARM_ADDRESS_SPACE, TWINS_RAM_SIZE - 0x80,
    };
    if (!is_wild(trial) && below(trial, 16))
        return TWINS_DATA + 0x800 + bits(trial, below(trial, 16) ? 0xFC : 0xFF);
    return edges[below(trial, COUNT_OF(edges))] + bits(trial, below(trial, 4) ? 0x3C : 0x3F) - 0x20;
}

static uint32_t some_instruction(struct trial *trial)
{
    return TWINS_CODE + 4 * below(trial, trial->program.length);
}

/* Now and then an interrupt waits for the program to allow it. */
static void set_interrupt_lines(struct trial *trial)
{
    unsigned line = below(trial, 24);
    struct arm *cpus[] = {trial->twins.translated.cpu, trial->twins.reference.cpu};
    for (size_t i = 0; i < COUNT_OF(cpus); i++) {
        cpus[i]->irq = line == 0;
        cpus[i]->fiq = line == 1;
        cpus[i]->stop_when_irq_enabled = line == 2;
    }
}

static void restart(struct trial *trial, uint32_t usual_origin)
{
    struct arm_twins *twins = &trial->twins;
    uint32_t origin = !is_wild(trial) ? usual_origin : below(trial, 2) ? TWINS_RAM_SIZE : TWINS_HIGH_RAM;
    set_interrupt_lines(trial);
    arm_twins_set(twins, ARM_PC, (origin + TWINS_CODE) | bits(trial, ~ARM_PC_MASK));
    for (unsigned n = 0; n < ARM_LR; n++)
        arm_twins_set(twins, n, interesting_value(trial));
    uint32_t link = origin + some_instruction(trial);
    arm_twins_set(twins, ARM_LR, link | bits(trial, ~ARM_PC_MASK));
    for (size_t i = 0; i < ARM_PROGRAM_POINTERS; i++)
        arm_twins_set(twins, trial->program.pointers[i], interesting_pointer(trial));
}

static void fill_memory(struct trial *trial)
{
    struct arm_twins *twins = &trial->twins;
    for (uint32_t vector = 0; vector <= 4 * ARM_EXCEPTION_FIQ; vector += 4) {
        bool link_is_past_next = vector >= 4 * ARM_EXCEPTION_DATA_ABORT;
        arm_twins_poke(twins, vector, link_is_past_next ? 0xE25EF004 : 0xE1B0F00E); /* return, skipping it */
    }
    for (uint32_t at = TWINS_DATA + 0x700; at < TWINS_DATA + 0xA00; at += 4)
        arm_twins_poke(twins, at, below(trial, 2) ? interesting_value(trial) : some_instruction(trial));
}

/* --- What the host may do between runs */

/* The regions lie dormant. Any that has a word which comes back different must stay so. */
static void load_program(struct trial *trial, bool differs)
{
    const struct arm_program *program = &trial->program;
    struct arm *cpus[] = {trial->twins.translated.cpu, trial->twins.reference.cpu};
    uint32_t to = below(trial, program->length), from = differs ? below(trial, program->length) : to;
    for (size_t i = 0; i < COUNT_OF(cpus); i++) {
        uint8_t *code = arm_memory_patch(cpus[i]->memory, TWINS_CODE, sizeof program->words);
        for (unsigned word = 0; word < program->length; word++)
            store_le32(code + 4 * word, program->words[word == to ? from : word]);
    }
}

/* A page of code or data stops being RAM for a while, or the alias shows something else. */
static void change_map(struct trial *trial)
{
    uint32_t page = ARM_PAGE_SIZE * (1 + below(trial, TWINS_RAM_SIZE / ARM_PAGE_SIZE - 1));
    unsigned change = below(trial, trial->has_alias ? 3 : 2);
    struct arm *cpus[] = {trial->twins.translated.cpu, trial->twins.reference.cpu};
    for (size_t i = 0; i < COUNT_OF(cpus); i++) {
        if (change == 0)
            arm_memory_unmap(cpus[i]->memory, page, ARM_PAGE_SIZE);
        else if (change == 1)
            arm_memory_map_rom(cpus[i]->memory, page, ARM_PAGE_SIZE);
        else
            arm_memory_map_alias(cpus[i]->memory, TWINS_HIGH_RAM, TWINS_RAM_SIZE, page);
    }
}

static void restore_map(const struct trial *trial, struct arm_memory *memory)
{
    for (uint32_t page = 0; page < TWINS_RAM_SIZE; page += ARM_PAGE_SIZE)
        if (!(memory->pages[page / ARM_PAGE_SIZE] & ARM_PAGE_WRITABLE))
            arm_memory_map_ram(memory, page, ARM_PAGE_SIZE);
    if (trial->has_alias && memory->alias_distance != TWINS_HIGH_RAM)
        arm_memory_map_alias(memory, TWINS_HIGH_RAM, TWINS_RAM_SIZE, 0);
}

/* As if much else had been translated and discarded, so that the cache is soon emptied. */
static void crowd_cache(struct trial *trial)
{
    enum { LAST_START = JIT_CODE_SIZE - JIT_MAX_REGION_SIZE };
    struct jit *jit = trial->twins.translated.cpu->jit;
    uint32_t room = below(trial, 4), of_regions = below(trial, 2);
    if (jit && jit->translator && of_regions)
        jit->region_count = MAX_OF(jit->region_count, JIT_MAX_REGIONS - room);
    else if (jit && jit->translator)
        jit->code.end = MAX_OF(jit->code.end, LAST_START - 256 * room);
}

static void interfere(struct trial *trial)
{
    restore_map(trial, trial->twins.translated.cpu->memory);
    restore_map(trial, trial->twins.reference.cpu->memory);
    if (below(trial, 16) == 0)
        load_program(trial, below(trial, 2));
    if (below(trial, 200) == 0)
        change_map(trial);
    if (below(trial, 400) == 0)
        crowd_cache(trial);
}

/* --- The comparison */

static void list_program(const struct trial *trial)
{
    const struct arm *cpu = trial->twins.reference.cpu;
    struct arm_disassembler how = {ARM_SYNTAX_TRACE, cpu->model};
    for (uint32_t at = TWINS_CODE; at < TWINS_CODE + 4 * trial->program.length; at += 4) {
        char text[ARM_DISASSEMBLY_SIZE];
        arm_disassemble(&how, at, load_le32(cpu->memory->bytes + at), text);
        print_error("%04X  %s\n", at, text);
    }
}

/* On x86-64, only the first machine to translate anything has its window at the fixed address. */
static struct arm *open_earlier_machine(void)
{
    struct arm *cpu = arm_rig_open(ARM_MODEL_ARM, ARM_ENGINE_JIT);
    RIG_PUT(cpu, RIG_CODE, RIG_STOP);
    assert_int_equal(arm_rig_run(cpu, RIG_CODE), ARM_STOP_SWI);
    return cpu;
}

/* Returns how many instructions ran. */
static uint32_t compare_run(struct trial *trial, int32_t budget, uint64_t seed, unsigned run)
{
    struct arm_twins *twins = &trial->twins;
    if (!arm_twins_run(twins, budget)) {
        list_program(trial);
        fail_msg("seed %llu, run %u: %s", (unsigned long long)seed, run, twins->difference);
    }
    if (twins->overshoot > MOST_OVERSHOOT)
        fail_msg("seed %llu, run %u: %u instructions past the budget", (unsigned long long)seed, run,
                 twins->overshoot);
    return budget - twins->reference.cpu->budget;
}

/* Returns how many instructions ran as translated code. */
static uint64_t compare_engines(uint64_t seed, enum arm_engine engine, unsigned programs)
{
    struct trial trial = {.seed = ~seed};
    struct arm_twins *twins = &trial.twins;
    bool is_long = seed % SEEDS_PER_LONG_PROGRAM == 0;
    struct arm *earlier = engine == ARM_ENGINE_JIT && below(&trial, 8) == 0 ? open_earlier_machine() : NULL;
    enum arm_model model = below(&trial, 2) ? ARM_MODEL_ARM : below(&trial, 4);
    trial.has_alias = below(&trial, 3) == 0;
    (trial.has_alias ? arm_twins_open_with_alias : arm_twins_open)(twins, model, engine,
                                                                   1 + below(&trial, 8));
    uint32_t origin = below(&trial, 8) ? 0 : TWINS_HIGH_RAM;
    uint64_t instructions = 0;
    for (unsigned run = 0; run < programs * RUNS_PER_PROGRAM; run++) {
        if (run % RUNS_PER_PROGRAM == 0) {
            arm_program_generate(&trial.program, seed + ((uint64_t)run << 32), is_long);
            fill_memory(&trial);
            load_program(&trial, false);
        }
        if (run % RUNS_PER_START == 0)
            restart(&trial, origin);
        interfere(&trial);
        int32_t budget = 1 + below(&trial, below(&trial, 2) ? 30 : is_long ? 4000 : 600);
        instructions += compare_run(&trial, budget, seed, run);
    }
    const struct jit *jit = twins->translated.cpu->jit;
    struct jit_statistics statistics = jit ? jit_statistics(jit) : (struct jit_statistics){0};
    uint64_t translated =
        jit ? instructions - statistics.interpreted_instructions - statistics.sampled_instructions : 0;
    arm_twins_close(twins);
    if (earlier)
        arm_rig_close(earlier);
    return translated;
}

static uint64_t compare_over_seeds(enum arm_engine engine, uint64_t *count)
{
    char *range = getenv("BRAZIL_ARM_SEEDS");
    uint64_t first = range ? strtoull(range, &range, 10) : 0, translated = 0;
    *count = range ? strtoull(range, &range, 10) : DEFAULT_SEEDS;
    unsigned programs = range && *range ? strtoul(range, NULL, 10) : 1;
    for (uint64_t seed = first; seed < first + *count; seed++)
        translated += compare_engines(seed, engine, programs);
    return translated;
}

static void the_interpreter_agrees_with_single_steps(void **state)
{
    (void)state;
    uint64_t programs;
    compare_over_seeds(ARM_ENGINE_INTERPRETER, &programs);
}

static void need_jit(void)
{
    if (!arm_has_jit()) {
        explain_skip(NO_JIT);
        skip();
    }
}

static void the_jit_agrees_with_single_steps(void **state)
{
    (void)state;
    need_jit();
    uint64_t programs, translated = compare_over_seeds(ARM_ENGINE_JIT, &programs);
    print_message("%llu instructions ran translated\n", (unsigned long long)translated);
    assert_true(translated > 1000 * programs);
}

/* --- Pairs. A back end keeps flags in many forms, and chance seldom brings a given one to a given use. */

/* Each data operation, with and without S and with each kind of operand, comes just after the setter. */
static void make_pairs(struct trial *trial, uint32_t setter, enum arm_condition condition)
{
    enum { SET_FLAGS = 1 << 20 };
    static const uint32_t operands[] = {0x2000005 /* #5 */, 0x3 /* R3 */, 0x63 /* R3,RRX */,
                                        0x413 /* R3,LSL R4 */};
    struct arm_program *program = &trial->program;
    program->length = 0;
    for (uint32_t form = 0; form < 2 * (ARM_MVN + 1); form++) { /* the opcode and S */
        if (arm_is_comparison(form / 2) && form % 2 == 0)
            continue;
        for (size_t i = 0; i < COUNT_OF(operands); i++) {
            uint32_t rn = below(trial, 4), rd = below(trial, 2);
            program->words[program->length++] = setter;
            program->words[program->length++] =
                (uint32_t)condition << 28 | form * SET_FLAGS | rn << 16 | rd << 12 | operands[i];
            program->words[program->length++] = 0xE08050E5 | rd << 16; /* ADD R5,Rd,R5,ROR #1 */
        }
    }
    program->words[program->length++] = 0xEAFFFFFE; /* B to itself */
}

static void every_form_of_the_flags_serves_every_use(void **state)
{
    (void)state;
    /* A region has only what has run, so it must not be made too soon. */
    enum { WARM_UP = 8, RUNS = 3 * WARM_UP };
    static const uint32_t setters[] = {
        0xE1520003, /* CMP R2,R3 */
        0xE0921003, /* ADDS R1,R2,R3 */
        0xE1B01002, /* MOVS R1,R2 */
        0xE1B010A2, /* MOVS R1,R2,LSR #1 */
        0xE1B01081, /* MOVS R1,R1,LSL #1 */
        0xE1B01412, /* MOVS R1,R2,LSL R4 */
        0xE3120001, /* TST R2,#1 */
        0xE3120102, /* TST R2,#&80000000, which sets C */
        0xE0110392, /* MULS R1,R2,R3 */
    };
    need_jit();
    struct trial trial = {0};
    arm_twins_open(&trial.twins, ARM_MODEL_ARM, ARM_ENGINE_JIT, 1);
    jit_set_threshold(trial.twins.translated.cpu->jit, WARM_UP);
    for (size_t i = 0; i < COUNT_OF(setters); i++) {
        for (enum arm_condition condition = ARM_EQ; condition <= ARM_AL; condition++) {
            make_pairs(&trial, setters[i], condition);
            load_program(&trial, false);
            for (unsigned run = 0; run < RUNS; run++) {
                arm_twins_set(&trial.twins, ARM_PC, TWINS_CODE | bits(&trial, ARM_FLAGS_MASK));
                for (unsigned n = 0; n <= 4; n++)
                    arm_twins_set(&trial.twins, n, interesting_value(&trial));
                compare_run(&trial, (int32_t)trial.program.length, 0, run);
            }
        }
    }
    arm_twins_close(&trial.twins);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_interpreter_agrees_with_single_steps),
        cmocka_unit_test(the_jit_agrees_with_single_steps),
        cmocka_unit_test(every_form_of_the_flags_serves_every_use),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
