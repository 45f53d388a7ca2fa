/* Random loops over arrays, most of which can be vectorised, do the same translated as interpreted. */
#include "support/unit.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

#include "base/doubles.h"
#include "cpu/arm/decode.h"
#include "cpu/arm/jit/jit.h"
#include "support/fpa_twins.h"
#include "support/rounds.h"

#define ALWAYS 0xE0000000u

/* The third pointer and the limit have no host register of their own on x86-64. */
enum {
    INDEX = 0,
    FIRST_POINTER = 7,
    POINTERS = 3,
    LIMIT = 10,
    FIXED = 4,
    STRIDE = 5,
    ROW = 6,
    OUTER = 3,
    VARIABLES = 2,
    TEMPORARY = 12
};

/* The data runs from the page that has the end of the code, to the end of RAM. */
enum { DATA = TWINS_CODE + 0x200, DATA_WORDS = (TWINS_RAM_SIZE - DATA) / 4, MOST_LAPS = 70, RUNS = 10 };

struct program {
    struct arm_twins *arms;
    uint64_t *seed;
    uint32_t end;
    bool is_single, falls;
    bool is_indexed; /* if not, the pointers move */
    unsigned moved;  /* pointers that have moved this lap */
    unsigned ready;  /* FPA registers that this lap has set */
};

static bool one_in(struct program *p, uint32_t n)
{
    return random_below(p->seed, n) == 0;
}

static void put(struct program *p, uint32_t word)
{
    arm_twins_poke(p->arms, p->end, word);
    p->end += 4;
}

enum { IMMEDIATE = 1 << 25, SETS_FLAGS = 1 << 20 };

static void put_data_operation(struct program *p, enum arm_opcode opcode, unsigned rd, unsigned rn,
                               uint32_t rest)
{
    put(p, ALWAYS | opcode << 21 | rn << 16 | rd << 12 | rest);
}

static void put_branch(struct program *p, uint32_t condition, uint32_t target)
{
    put(p, condition << 28 | 0x0A000000 | (target - p->end - 8) / 4 % (1 << 24));
}

static unsigned words_of(const struct program *p)
{
    return p->is_single ? 1 : 2;
}

static void put_strided_address(struct program *p)
{
    enum { MULTIPLY_ACCUMULATE = 0x00200090 };
    switch (random_below(p->seed, 3)) {
    case 0: put(p, ALWAYS | MULTIPLY_ACCUMULATE | TEMPORARY << 16 | FIXED << 12 | STRIDE << 8 | INDEX); break;
    case 1:
        put_data_operation(p, ARM_RSB, TEMPORARY, INDEX, 2 << 7 | INDEX);
        put_data_operation(p, ARM_ADD, TEMPORARY, FIXED, 3 << 7 | TEMPORARY);
        break;
    default:
        put_data_operation(p, ARM_ADD, ROW, ROW, STRIDE);
        put_data_operation(p, ARM_MOV, TEMPORARY, 0, ROW);
        break;
    }
}

static void put_transfer(struct program *p, bool loads, unsigned fd)
{
    enum { PRE_INDEXED = 1 << 24, UP = 1 << 23, WRITE_BACK = 1 << 21 };
    uint32_t word = ALWAYS | 0x0C000100 | loads << 20 | !p->is_single << 15 | fd << 12;
    uint32_t offset = PRE_INDEXED | PICK(p->seed, 0, UP) | PICK(p->seed, 0, 0, 1, 2, 4, 7, 8, 64);
    unsigned pointer = FIRST_POINTER + random_below(p->seed, POINTERS);
    if (one_in(p, loads ? 8 : 60)) {
        put(p, word | (one_in(p, 3) ? ARM_PC << 16 | PRE_INDEXED | UP | 200 : FIXED << 16 | offset));
    } else if (loads && one_in(p, 6)) {
        put_strided_address(p);
        put(p, word | TEMPORARY << 16 | offset);
    } else if (p->is_indexed) {
        if (one_in(p, 5)) {
            put(p, ALWAYS | 0x05900000 | VARIABLES << 16 | TEMPORARY << 12 |
                       4 * (pointer - FIRST_POINTER)); /* LDR */
            pointer = TEMPORARY;
        }
        put_data_operation(p, ARM_ADD, TEMPORARY, pointer, (1 + words_of(p)) << 7 | INDEX);
        put(p, word | TEMPORARY << 16 | offset);
    } else if (!(p->moved >> pointer & 1) && one_in(p, 2)) {
        p->moved |= 1u << pointer;
        put(p, word | pointer << 16 | WRITE_BACK | PICK(p->seed, 0, PRE_INDEXED) | (p->falls ? 0 : UP) |
                   words_of(p));
    } else {
        put(p, word | pointer << 16 | offset);
    }
}

/* F0-F3 are usually set before they are read, F4 and F5 are not set, and F6 and F7 are totals. */
static unsigned random_source(struct program *p)
{
    unsigned n = random_below(p->seed, 4);
    return p->ready >> n & 1 ? n : one_in(p, 40) ? random_below(p->seed, FPA_REGISTERS) : 4 + n % 2;
}

static void put_operation(struct program *p)
{
    enum { MONADIC = 0x8000, CONSTANT = 8 };
    uint32_t word = ALWAYS | 0x0E000100 | (p->is_single == one_in(p, 60)) << 7;
    unsigned fd = random_below(p->seed, 4), fn = random_source(p);
    unsigned fm = one_in(p, 5) ? CONSTANT | random_below(p->seed, 8) : random_source(p);
    switch (random_below(p->seed, 8)) {
    case 0: word |= MONADIC | random_below(p->seed, 3) << 20; break;
    case 1:
        word |= PICK(p->seed, FPA_ADF, FPA_ADF, FPA_SUF, FPA_RSF) << 20;
        fd = 6 + fd % 2;
        *(one_in(p, 3) ? &fm : &fn) = fd;
        break;
    case 2:
        word |= PICK(p->seed, FPA_DVF, FPA_DVF, FPA_FDV, FPA_RDF) << 20;
        fm = PICK(p->seed, 4, 5, CONSTANT | fd, fm);
        break;
    default: word |= PICK(p->seed, FPA_ADF, FPA_SUF, FPA_RSF, FPA_MUF, FPA_MUF, FPA_FML) << 20; break;
    }
    put(p, word | fn << 16 | fd << 12 | fm);
    p->ready |= 1u << fd;
}

static void put_total_in_memory(struct program *p)
{
    uint32_t fd = random_below(p->seed, 4), precision = !p->is_single;
    uint32_t transfer =
        ALWAYS | 0x0D800100 | precision << 15 | FIXED << 16 | fd << 12 | PICK(p->seed, 0, 2, 40);
    put(p, transfer | 1 << 20);
    put(p, ALWAYS | 0x0E000100 | PICK(p->seed, FPA_ADF, FPA_SUF) << 20 | fd << 16 | fd << 12 |
               precision << 7 | random_source(p));
    put(p, transfer);
    p->ready &= ~(one_in(p, 10) ? 0 : 1u << fd);
}

static void put_ending(struct program *p)
{
    enum arm_opcode onwards = p->falls ? ARM_SUB : ARM_ADD;
    for (unsigned n = FIRST_POINTER; n < FIRST_POINTER + POINTERS && !p->is_indexed; n++)
        if (!(p->moved >> n & 1))
            put_data_operation(p, onwards, n, n, IMMEDIATE | 4 * words_of(p));
    bool compares = !p->falls || one_in(p, 2), moves_first = compares && one_in(p, 2),
         is_reversed = one_in(p, 3);
    if (moves_first)
        put_data_operation(p, onwards, INDEX, INDEX, IMMEDIATE | 1);
    if (compares)
        put_data_operation(p, one_in(p, 8) ? PICK(p->seed, ARM_TEQ, ARM_CMN) : ARM_CMP, 0,
                           is_reversed ? LIMIT : INDEX, SETS_FLAGS | (is_reversed ? INDEX : LIMIT));
    if (!moves_first)
        put_data_operation(p, onwards, INDEX, INDEX,
                           IMMEDIATE | (compares ? 0 : SETS_FLAGS) |
                               (p->is_indexed ? 1 : PICK(p->seed, 1, 1, 4, 3)));
    uint32_t condition = p->falls == (compares && is_reversed)
                             ? PICK(p->seed, ARM_NE, ARM_LT, ARM_LE, ARM_CC, ARM_LS, ARM_MI)
                             : PICK(p->seed, ARM_NE, ARM_GT, ARM_GE, ARM_HI, ARM_CS, ARM_PL);
    if (one_in(p, 10))
        condition = random_below(p->seed, ARM_NV);
    put_branch(p, condition, TWINS_CODE + 4);
    if (one_in(p, 3)) {
        put_data_operation(p, onwards, LIMIT, LIMIT, IMMEDIATE | 13);
        put_data_operation(p, ARM_SUB, OUTER, OUTER, IMMEDIATE | SETS_FLAGS | 1);
        put_branch(p, ARM_GT, TWINS_CODE);
    }
    put(p, ALWAYS | 0x0F000000); /* SWI 0 stops the run */
}

static void write_program(struct program *p)
{
    put_data_operation(p, ARM_SUB, 1, 1, PICK(p->seed, 0, SETS_FLAGS) | INDEX);
    for (unsigned count = 1 + random_below(p->seed, 9); count > 0; count--) {
        if (p->ready && one_in(p, 5)) {
            put_transfer(p, false, random_source(p));
        } else if (p->ready && one_in(p, 2)) {
            put_operation(p);
        } else {
            unsigned fd = random_below(p->seed, 4);
            put_transfer(p, true, fd);
            p->ready |= 1u << fd;
        }
    }
    while (one_in(p, 4))
        put_total_in_memory(p);
    if (!one_in(p, 4))
        put_transfer(p, false, random_source(p));
    put_ending(p);
}

/* --- Data */

/* Each run has its own scale, and its own share of odd values. */
struct mixture {
    int scale;
    uint32_t rarity;
    bool is_exact;
};

static double random_value(struct program *p, struct mixture mixture)
{
    static const double odd[] = {
        INFINITY, -INFINITY, NAN, 0x1p-1074, 0x1p-1030, 0x1p-140, 0x1.FFFFFEp127, 0x1.FFFFFFFFFFFFFp1023,
        0.1};
    if (one_in(p, mixture.rarity))
        return odd[random_below(p->seed, COUNT_OF(odd))];
    double value = one_in(p, 12)      ? 0
                   : mixture.is_exact ? random_below(p->seed, 4)
                                      : 1 + ldexp(random_word(p->seed), -32) / 3 * PICK(p->seed, 1, 3);
    value = ldexp(one_in(p, 2) ? value : -value, one_in(p, 4) ? 0 : mixture.scale);
    return p->is_single ? (float)value : value;
}

static void poke_value(struct program *p, uint32_t at, double value)
{
    arm_twins_poke(p->arms, at,
                   p->is_single ? float_bits((float)value) : (uint32_t)(double_bits(value) >> 32));
    if (!p->is_single)
        arm_twins_poke(p->arms, at + 4, (uint32_t)double_bits(value));
}

static void fill_array(struct program *p, uint32_t middle, struct mixture mixture)
{
    uint32_t size = 4 * words_of(p), reach = (MOST_LAPS + 40) * size;
    for (uint32_t at = (middle & ~3u) - reach; at < middle + reach && at + size <= TWINS_RAM_SIZE;
         at += size) {
        double value = random_value(p, mixture);
        if (at >= DATA)
            poke_value(p, at, value);
    }
}

static void set_registers(struct program *p, struct mixture mixture)
{
    uint32_t laps = random_below(p->seed, MOST_LAPS);
    uint32_t lower = one_in(p, 3) ? PICK(p->seed, -laps, -20u, INT32_MAX - 20, 5) : 0;
    uint32_t first = p->falls ? lower + laps : lower, skipped = p->is_indexed ? first * 4 * words_of(p) : 0;
    arm_twins_set(p->arms, INDEX, first);
    arm_twins_set(p->arms, LIMIT, p->falls ? lower : lower + laps);
    arm_twins_set(p->arms, TEMPORARY, random_word(p->seed));
    arm_twins_set(p->arms, STRIDE, PICK(p->seed, 0, 8, 16, 24, 24, 6, -8u));
    arm_twins_set(p->arms, ROW, TWINS_DATA + 600);
    arm_twins_set(p->arms, OUTER, 3);
    uint32_t address = 0;
    for (unsigned i = 0; i <= POINTERS; i++) {
        if (i == 0 || one_in(p, 2))
            address = one_in(p, 10) ? PICK(p->seed, TWINS_RAM_SIZE - 128, TWINS_DEVICE - 512, DATA + 600,
                                           TWINS_DEVICE - 128, TWINS_DATA + 1)
                                    : TWINS_DATA + 600 + 8 * random_below(p->seed, 300);
        else
            address += 4 * (random_below(p->seed, 24) - 12) * PICK(p->seed, 1, 2, 2);
        fill_array(p, address, mixture);
        arm_twins_set(p->arms, i < POINTERS ? FIRST_POINTER + i : FIXED,
                      address - (i < POINTERS ? skipped : 0));
    }
    /* Copies of the pointers, which the loop may well store over. */
    uint32_t variables = one_in(p, 4) ? (address + 64) % (TWINS_RAM_SIZE - 16) & ~3u : TWINS_CODE - 16;
    arm_twins_set(p->arms, VARIABLES, one_in(p, 30) ? PICK(p->seed, TWINS_DEVICE, variables + 1) : variables);
    for (unsigned i = 0; i < POINTERS; i++)
        arm_twins_poke(p->arms, variables + 4 * i, p->arms->reference.cpu->r[FIRST_POINTER + i]);
    arm_twins_set(p->arms, ARM_PC, TWINS_CODE | ARM_I | (random_word(p->seed) & ARM_FLAGS_MASK));
}

static void shuffle_state(struct program *p, struct fpa fpas[2])
{
    int limit = p->is_single ? 127 : 1023;
    struct mixture mixture = {
        .scale =
            one_in(p, 2) ? 0 : ((int)random_below(p->seed, 2 * limit) - limit) / (int)PICK(p->seed, 1, 2, 3),
        .rarity = PICK(p->seed, 40, 300, UINT32_MAX, UINT32_MAX),
        .is_exact = one_in(p, 3),
    };
    set_registers(p, mixture);
    uint32_t fpsr = one_in(p, 10) ? random_word(p->seed) : PICK(p->seed, 0, FPA_INEXACT, FPSR_DEFAULT_TRAPS);
    for (unsigned reg = 0; reg < FPA_REGISTERS; reg++) {
        double value = one_in(p, 60) ? 0.1 : random_value(p, mixture);
        for (struct fpa *fpa = fpas; fpa < fpas + 2; fpa++) {
            fpa_set_double(fpa, reg, value);
            fpa_set_fpsr(fpa, fpsr);
        }
    }
}

static bool host_has_vectors(void)
{
#ifdef __x86_64__
    return jit_has_backend() && __builtin_cpu_supports("avx2");
#else
    return false;
#endif
}

static bool was_vectorised(const struct fpa_twins *twins)
{
    const struct jit *jit = twins->arms.translated.cpu->jit;
    return jit && jit_statistics(jit).vectorised_loops > 0;
}

/* Returns whether the loop was vectorised. */
static bool check_loop(long round)
{
    uint64_t seed = (uint64_t)round;
    struct fpa_twins twins;
    fpa_twins_open(&twins, PICK(&seed, 1, 4, WHOLE_LOOP_THRESHOLD));
    struct program p = {.arms = &twins.arms, .seed = &seed, .end = TWINS_CODE};
    p.is_single = one_in(&p, 2);
    p.falls = one_in(&p, 3);
    p.is_indexed = one_in(&p, 2);
    write_program(&p);
    for (int run = 0; run < RUNS; run++) {
        shuffle_state(&p, twins.fpas);
        if (!fpa_twins_run(&twins, 1 + (int32_t)random_below(&seed, 1200)))
            fail_msg("round %ld, run %d: %s", round, run, twins.arms.difference);
    }
    bool vectorised = was_vectorised(&twins);
    fpa_twins_close(&twins);
    return vectorised;
}

static void vectorised_loops_agree_with_the_interpreter(void **state)
{
    (void)state;
    long rounds = rounds_or(400), vectorised = 0;
    for (long round = 0; round < rounds; round++)
        vectorised += check_loop(round);
    if (host_has_vectors())
        assert_in_range(vectorised, rounds / 5, rounds);
    print_message("%ld of %ld loops were vectorised\n", vectorised, rounds);
}

/* --- The ends of the range */

enum { EDGE_LAPS = 24, EDGE_TOTAL = TWINS_DATA + 0x800 };

/* R7 steps through the array, and R4 points at a total. These are doubles; a single clears bits 15 and 7. */
static const struct {
    uint32_t loads[2], operations[3], store;
} edge_loops[] = {
    /* (a - b) a, which underflows first */
    {{0xED978100, 0xED979108}, {0xEE201181, 0xEE111180, 0xEE009181}, 0xED879180},
    /* (a + b)^2, which overflows first */
    {{0xED978100, 0xED979108}, {0xEE001181, 0xEE111181, 0xEE011181}, 0xED879180},
    /* total += a */
    {{0xED978100, 0xED949100}, {0xEE011180}, 0xED849100},
};

static void write_edge_loop(struct program *p, unsigned which)
{
    uint32_t of_transfer = p->is_single ? ~0x8000u : ~0u, of_operation = p->is_single ? ~0x80u : ~0u;
    put_data_operation(p, ARM_MOV, INDEX, 0, IMMEDIATE | EDGE_LAPS);
    for (size_t i = 0; i < COUNT_OF(edge_loops->loads); i++)
        put(p, edge_loops[which].loads[i] & of_transfer);
    for (size_t i = 0; i < COUNT_OF(edge_loops->operations) && edge_loops[which].operations[i]; i++)
        put(p, edge_loops[which].operations[i] & of_operation);
    put(p, edge_loops[which].store & of_transfer);
    put_data_operation(p, ARM_ADD, FIRST_POINTER, FIRST_POINTER, IMMEDIATE | 4 * words_of(p));
    put_data_operation(p, ARM_SUB, INDEX, INDEX, IMMEDIATE | SETS_FLAGS | 1);
    put_branch(p, ARM_NE, TWINS_CODE + 4);
    put(p, ALWAYS | 0x0F000000);
}

/* The values differ only in their last few bits, and are at one end or the other of their binade. */
static void set_edge_state(struct program *p, struct fpa fpas[2], int exponent, bool is_high)
{
    double place = p->is_single ? 0x1p-23 : 0x1p-52, largest = p->is_single ? FLT_MAX : DBL_MAX;
    for (uint32_t i = 0; i < 2 * EDGE_LAPS; i++) {
        double bits = place * (1 + random_below(p->seed, 8));
        poke_value(p, TWINS_DATA + 4 * words_of(p) * i, ldexp(is_high ? 2 - bits : 1 + bits, exponent));
    }
    poke_value(p, EDGE_TOTAL, one_in(p, 2) ? largest : largest / 2);
    if (one_in(p, 8))
        arm_twins_poke(p->arms, EDGE_TOTAL, p->is_single ? 0x7FA00000 : 0x7FF40000); /* a signalling NaN */
    arm_twins_set(p->arms, FIRST_POINTER, TWINS_DATA);
    arm_twins_set(p->arms, FIXED, EDGE_TOTAL);
    arm_twins_set(p->arms, ARM_PC, TWINS_CODE);
    fpa_reset(&fpas[0]);
    fpa_reset(&fpas[1]);
}

static void exceptions_are_raised_at_every_scale(void **state)
{
    (void)state;
    uint64_t seed = 1;
    for (unsigned which = 0; which < 2 * COUNT_OF(edge_loops); which++) {
        struct fpa_twins twins;
        fpa_twins_open(&twins, WHOLE_LOOP_THRESHOLD);
        struct program p = {.arms = &twins.arms, .seed = &seed, .end = TWINS_CODE, .is_single = which % 2};
        write_edge_loop(&p, which / 2);
        int limit = p.is_single ? FLT_MAX_EXP - 2 : DBL_MAX_EXP - 2;
        for (int run = -2 * limit; run <= 2 * limit; run++) {
            set_edge_state(&p, twins.fpas, run / 2, run % 2);
            if (!fpa_twins_run(&twins, 1000))
                fail_msg("loop %u at 2^%d: %s", which, run / 2, twins.arms.difference);
        }
        if (host_has_vectors() && !was_vectorised(&twins))
            fail_msg("loop %u was not vectorised", which);
        fpa_twins_close(&twins);
    }
}

static void a_loop_in_an_inlined_subroutine_is_vectorised_too(void **state)
{
    (void)state;
    enum { CALLER = TWINS_CODE - 12 };
    uint64_t seed = 2;
    for (unsigned which = 0; which < COUNT_OF(edge_loops); which++) {
        struct fpa_twins twins;
        fpa_twins_open(&twins, 4);
        struct program p = {.arms = &twins.arms, .seed = &seed, .end = CALLER};
        put_data_operation(&p, ARM_MOV, FIRST_POINTER, 0, ROW);
        put(&p, ALWAYS | 0x0B000000); /* BL TWINS_CODE */
        put_branch(&p, ARM_AL, CALLER);
        write_edge_loop(&p, which);
        arm_twins_poke(p.arms, p.end - 4, 0xE1B0F00E); /* MOVS PC,R14 */
        struct jit *jit = p.arms->translated.cpu->jit;
        if (jit) /* long enough to see the call come back */
            jit_set_sampling(jit,
                             (struct jit_sampling){.interval = 2000, .length = 700, .samples = 2, .runs = 4});
        for (int run = 0; run < 100; run++) {
            set_edge_state(&p, twins.fpas, one_in(&p, 4) ? (int)random_below(&seed, 2000) - 1000 : 0,
                           run % 2);
            poke_value(&p, EDGE_TOTAL, 0);
            arm_twins_set(p.arms, ROW, TWINS_DATA);
            arm_twins_set(p.arms, ARM_PC, CALLER);
            if (!fpa_twins_run(&twins, 1 + (int32_t)random_below(&seed, 1500)))
                fail_msg("loop %u, run %d: %s", which, run, twins.arms.difference);
        }
        if (host_has_vectors())
            assert_true(was_vectorised(&twins) && jit_statistics(jit).inlined_instructions > 0);
        fpa_twins_close(&twins);
    }
}

/* The last lap is finished after its sums have been done, so nothing in it may take a side exit. */
static void a_load_is_not_troubled_by_the_store_that_was_in_its_place(void **state)
{
    (void)state;
    enum { LAPS = 24, LOAD = TWINS_CODE + 4, WARM_UP = TWINS_CODE + 0x40 };
    const uint32_t loop[] = {
        0xE3A00000 | LAPS, /* MOV R0,#LAPS */
        0xE5941000,        /* LDR R1,[R4] */
        0xECB78102,        /* LDFD F0,[R7],#8 */
        0xEE011189,        /* ADFD F1,F1,#1 */
        0xE2500001,        /* SUBS R0,R0,#1 */
        0x1AFFFFFA,        /* BNE to the LDR */
        0xEF000000,
    };
    const uint32_t warm_up[] = {0xE3A00040 /* MOV R0,#64 */, 0xE2500001, 0x1AFFFFFD, 0xEF000000};
    struct fpa_twins twins;
    fpa_twins_open(&twins, WHOLE_LOOP_THRESHOLD);
    struct arm_twins *arms = &twins.arms;
    for (uint32_t i = 0; i < COUNT_OF(warm_up); i++)
        arm_twins_poke(arms, WARM_UP + 4 * i, warm_up[i]);
    arm_twins_set(arms, ARM_PC, WARM_UP);
    assert_true(fpa_twins_run(&twins, 1000));

    arm_twins_poke(arms, LOAD, 0xE5841000 /* STR R1,[R4], beside the code that was just translated */);
    arm_twins_set(arms, FIXED, TWINS_CODE - 4);
    arm_twins_set(arms, ARM_PC, LOAD);
    assert_true(fpa_twins_run(&twins, 1));

    for (uint32_t i = 0; i < COUNT_OF(loop); i++)
        arm_twins_poke(arms, TWINS_CODE + 4 * i, loop[i]);
    arm_twins_set(arms, FIXED, TWINS_ROM);
    for (int run = 0; run < RUNS; run++) {
        arm_twins_set(arms, FIRST_POINTER, TWINS_DATA);
        arm_twins_set(arms, ARM_PC, TWINS_CODE);
        if (!fpa_twins_run(&twins, 1000))
            fail_msg("run %d: %s", run, arms->difference);
    }
    assert_true(!host_has_vectors() || was_vectorised(&twins));
    fpa_twins_close(&twins);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(vectorised_loops_agree_with_the_interpreter),
        cmocka_unit_test(exceptions_are_raised_at_every_scale),
        cmocka_unit_test(a_loop_in_an_inlined_subroutine_is_vectorised_too),
        cmocka_unit_test(a_load_is_not_troubled_by_the_store_that_was_in_its_place),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
