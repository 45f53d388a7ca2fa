/*
 * Replays single instructions on both engines. They are SingleStepTests's, recorded from an 8086 and an
 * 80286, not an 80186. BRAZIL_80186_VECTORS may name a file of text to replay in their
 * place: see x86_vectors.h.
 */
#include <stdlib.h>

#include "cpu/i80186/cache.h"
#include "support/corpus.h"
#include "support/unit.h"
#include "support/x86_rig.h"
#include "support/x86_vectors.h"

struct replay {
    struct i80186 *cpu;
    size_t cases, failures;
};

static uint32_t *register_at(struct i80186 *cpu, size_t position)
{
    uint32_t *order[V_IP] = {&cpu->r[X86_AX],       &cpu->r[X86_BX],       &cpu->r[X86_CX],
                             &cpu->r[X86_DX],       &cpu->segment[X86_CS], &cpu->segment[X86_SS],
                             &cpu->segment[X86_DS], &cpu->segment[X86_ES], &cpu->r[X86_SP],
                             &cpu->r[X86_BP],       &cpu->r[X86_SI],       &cpu->r[X86_DI]};
    return order[position];
}

static void set_state(struct i80186 *cpu, const struct x86_state *state)
{
    for (size_t i = 0; i < V_IP; i++)
        *register_at(cpu, i) = state->registers[i];
    cpu->ip = state->registers[V_IP];
    i80186_set_flags(cpu, state->registers[V_FLAGS]);
    x86_cache_flush(cpu);
    for (size_t i = 0; i < state->byte_count; i++) {
        cpu->memory[state->bytes[i].address] = state->bytes[i].value;
        cpu->marks[state->bytes[i].address] = 0;
    }
}

static bool has_state(struct i80186 *cpu, const struct x86_state *state, uint16_t undefined_flags)
{
    bool same = cpu->ip == state->registers[V_IP] &&
                !((i80186_flags(cpu) ^ state->registers[V_FLAGS]) & ~undefined_flags);
    for (size_t i = 0; i < V_IP; i++)
        same &= *register_at(cpu, i) == state->registers[i];
    for (size_t i = 0; i < state->byte_count; i++)
        same &= cpu->memory[state->bytes[i].address] == state->bytes[i].value;
    return same;
}

static void run_one_handler(struct i80186 *cpu)
{
    struct x86_op *block = x86_cache_fill(cpu);
    block[1].run = x86_handle_flushed;
    x86_choose_handler (&block->instruction)(cpu, block, 1);
}

static void replay_vector(void *context, const struct x86_case *vector)
{
    void (*const engines[])(struct i80186 *) = {i80186_step, run_one_handler};
    struct replay *replay = context;
    replay->cases++;
    for (size_t engine = 0; engine < COUNT_OF(engines); engine++) {
        set_state(replay->cpu, &vector->before);
        engines[engine](replay->cpu);
        if (!has_state(replay->cpu, &vector->after, vector->undefined_flags) && replay->failures++ < 20)
            print_message("engine %zu fails %s\n", engine, vector->name);
    }
}

static void expect_no_failures(struct replay *replay, size_t fewest_cases)
{
    i80186_destroy(replay->cpu);
    print_message("%zu cases, %zu failures\n", replay->cases, replay->failures);
    assert_true(replay->cases >= fewest_cases && replay->failures == 0);
}

static void replay_published(const char *folder, size_t fewest_cases)
{
    glob_t files = {0};
    if (!corpus_glob(folder, "*.MOO.gz", &files))
        skip();
    struct replay replay = {.cpu = x86_rig_create(I80186_ADDRESS_SPACE)};
    for (size_t i = 0; i < files.gl_pathc; i++)
        x86_vectors_from_moo(files.gl_pathv[i], replay_vector, &replay);
    globfree(&files);
    expect_no_failures(&replay, fewest_cases);
}

static void agrees_with_an_8086(void **state)
{
    (void)state;
    replay_published("vectors/8086", 500000);
}

static void agrees_with_an_80286(void **state)
{
    (void)state;
    replay_published("vectors/80286", 90000);
}

static void agrees_with_the_text(void **state)
{
    (void)state;
    struct replay replay = {.cpu = x86_rig_create(I80186_ADDRESS_SPACE)};
    x86_vectors_from_text(getenv("BRAZIL_80186_VECTORS"), replay_vector, &replay);
    expect_no_failures(&replay, 1);
}

int main(void)
{
    const struct CMUnitTest published[] = {cmocka_unit_test(agrees_with_an_8086),
                                           cmocka_unit_test(agrees_with_an_80286)};
    const struct CMUnitTest text[] = {cmocka_unit_test(agrees_with_the_text)};
    return getenv("BRAZIL_80186_VECTORS") ? cmocka_run_group_tests(text, NULL, NULL)
                                          : cmocka_run_group_tests(published, NULL, NULL);
}
