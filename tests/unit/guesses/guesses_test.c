/* Each guess at its edges, and its one line in the trace. */
#include <string.h>

#include "base/bytes.h"
#include "guesses/c_libraries.h"
#include "guesses/programs.h"
#include "guesses/waiting.h"
#include "support/unit.h"

struct rig {
    struct trace trace;
    struct guesses guesses;
    unsigned lines;
};

static void count_line(void *context, const char *line)
{
    struct rig *rig = context;
    assert_memory_equal(line, "guess: ", strlen("guess: "));
    rig->lines++;
}

static struct guesses *start(struct rig *rig)
{
    *rig = (struct rig){.trace = {TRACE_CALLS, count_line, rig}, .guesses.trace = &rig->trace};
    return &rig->guesses;
}

static const struct host_streams terminal = {0}, pipes = {.piped_input = true, .piped_output = true};

static void unixlib_is_given_only_the_streams_that_are_pipes(void **state)
{
    (void)state;
    struct rig rig;
    struct guesses *guesses = start(&rig);
    assert_null(guess_unix_tty(guesses, terminal));
    assert_string_equal(guess_unixlib_redirections(guesses, terminal), "");
    assert_int_equal(rig.lines, 0);
    assert_string_equal(guess_unix_tty(guesses, pipes), "stdio:");
    assert_string_equal(guess_unixlib_redirections(guesses, pipes), " <rawstdin: >stdout: 2>stderr:");
    assert_string_equal(guess_unixlib_redirections(guesses, (struct host_streams){.piped_input = true}),
                        " <rawstdin:");
    assert_int_equal(rig.lines, 2);
}

static void ansilib_declares_c_and_has_no_stubs(void **state)
{
    (void)state;
    struct rig rig;
    struct guesses *guesses = start(&rig);
    const uint32_t words[] = {0, 'C', 16, 0x8000, 0x8018, 0x8004};
    uint8_t code[sizeof words];
    for (size_t i = 0; i < COUNT_OF(words); i++)
        store_le32(code + 4 * i, words[i]);
    for (uint32_t size = 0; size < sizeof code; size++)
        assert_string_equal(guess_ansilib_redirections(guesses, pipes, code, size, 0x8000), "");
    assert_int_equal(rig.lines, 0);
    assert_string_not_equal(guess_ansilib_redirections(guesses, pipes, code, sizeof code, 0x8000), "");
    store_le32(code, 0xEF0A0681);
    assert_string_equal(guess_ansilib_redirections(guesses, pipes, code, sizeof code, 0x8000), "");
    assert_int_equal(rig.lines, 1);
}

static void ctrl_d_needs_both_handlers(void **state)
{
    (void)state;
    struct rig rig;
    struct guesses *guesses = start(&rig);
    assert_false(guess_wants_ctrl_d(guesses, (struct keyboard_reader){.handles_aborts = true}));
    assert_false(guess_wants_ctrl_d(guesses, (struct keyboard_reader){.handles_callbacks = true}));
    for (unsigned ends = 0; ends < 20; ends++)
        assert_int_equal(guess_wants_ctrl_d(guesses, (struct keyboard_reader){true, true, ends}), ends < 16);
    assert_int_equal(rig.lines, 1);
}

static void images_exits_and_traps(void **state)
{
    (void)state;
    struct rig rig;
    struct guesses *guesses = start(&rig);
    assert_false(guess_image_is_whole(guesses, 100, 100) || guess_image_is_whole(guesses, 100, 117));
    assert_false(guess_r0_is_return_code(guesses, 0xE3A0E000, 256) || guess_r0_is_return_code(guesses, 0, 1));
    struct trap_history history = {0};
    for (unsigned trap = 0; trap < 100; trap++)
        assert_false(guess_trap_is_endless(guesses, &history, 0x8000, true));
    assert_int_equal(rig.lines, 0);
    assert_true(guess_image_is_whole(guesses, 100, 116));
    assert_true(guess_r0_is_return_code(guesses, 0xE3A0E000, 255));
    for (unsigned trap = 1; trap <= 17; trap++)
        assert_int_equal(guess_trap_is_endless(guesses, &history, 0x9000, false), trap == 17);
    assert_int_equal(rig.lines, 3);
}

/* How many polls, a tenth of a second apart, it takes to be sure; or 0. */
static unsigned polls_needed(struct guesses *guesses, uint64_t instructions_between, uint32_t writes_between)
{
    struct key_polls polls = {0};
    for (uint32_t i = 1; i <= 100; i++) {
        struct moment now = {100000 * (uint64_t)i, instructions_between * i, writes_between * i};
        if (guess_only_polls_keyboard(guesses, &polls, now))
            return i;
    }
    return 0;
}

static void a_program_that_prints_or_computes_is_not_waiting(void **state)
{
    (void)state;
    struct rig rig;
    struct guesses *guesses = start(&rig);
    assert_int_equal(polls_needed(guesses, 100, 1), 0);
    assert_int_equal(polls_needed(guesses, 10000, 0), 0);
    assert_int_equal(rig.lines, 0);
    assert_int_equal(polls_needed(guesses, 100, 0), 31);
    assert_int_equal(rig.lines, 1);
}

static void ctrl_d_ends_the_input_only_at_an_empty_prompt(void **state)
{
    (void)state;
    struct rig rig;
    struct guesses *guesses = start(&rig);
    struct typed_line line = {0};
    for (const char *key = "a\4\r"; *key; key++)
        assert_false(guess_key_ends_input(guesses, &line, (uint8_t)*key, false, 0));
    assert_false(guess_key_ends_input(guesses, &line, 4, false, 1));
    assert_false(guess_key_ends_input(guesses, &line, 0, true, 1));
    assert_true(guess_key_ends_input(guesses, &line, 4, false, 1));
    assert_int_equal(rig.lines, 1);
}

static void games_dos_and_the_tube(void **state)
{
    (void)state;
    struct rig rig;
    struct guesses *guesses = start(&rig);
    assert_false(guess_keys_are_stale(guesses, false, true) || guess_keys_are_stale(guesses, true, false));
    assert_false(guess_loop_is_idle(guesses, true, true) || guess_loop_is_idle(guesses, false, false));
    assert_false(guess_dos_polls_keyboard(guesses, 48) || guess_dos_waits_for_key(guesses, 498));
    assert_false(guess_only_polls_tube(guesses, 199, 400) || guess_only_polls_tube(guesses, 200, 1601));
    assert_int_equal(rig.lines, 0);
    for (int twice = 0; twice < 2; twice++) {
        assert_true(guess_keys_are_stale(guesses, true, true));
        assert_true(guess_loop_is_idle(guesses, true, false));
        assert_true(guess_dos_polls_keyboard(guesses, 50));
        assert_true(guess_dos_waits_for_key(guesses, 500));
        assert_true(guess_only_polls_tube(guesses, 200, 1600));
    }
    assert_int_equal(rig.lines, 5);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(unixlib_is_given_only_the_streams_that_are_pipes),
        cmocka_unit_test(ansilib_declares_c_and_has_no_stubs),
        cmocka_unit_test(ctrl_d_needs_both_handlers),
        cmocka_unit_test(images_exits_and_traps),
        cmocka_unit_test(a_program_that_prints_or_computes_is_not_waiting),
        cmocka_unit_test(ctrl_d_ends_the_input_only_at_an_empty_prompt),
        cmocka_unit_test(games_dos_and_the_tube),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
