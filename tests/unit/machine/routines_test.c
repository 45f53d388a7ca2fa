/* The library on the 6502 and the 80186. */
#include "support/unit.h"

#include <brazil/brazil.h>
#include <string.h>

enum { CODE = 0x2000, FAR_CODE = 0x12340010, BUDGET = 1000 };

#define WRITE(machine, address, ...)                                                                         \
    assert_true(brazil_write_memory(machine, address, (const uint8_t[]){__VA_ARGS__},                        \
                                    sizeof((const uint8_t[]){__VA_ARGS__})))

static uint32_t get(brazil_machine *machine, unsigned n)
{
    uint32_t value = 0;
    assert_true(brazil_get_register(machine, n, &value));
    return value;
}

static uint64_t count(brazil_machine *machine, enum brazil_counter counter)
{
    uint64_t value = 0;
    assert_true(brazil_count(machine, counter, &value));
    return value;
}

static enum brazil_state call(brazil_machine *machine, uint32_t address)
{
    assert_true(brazil_call(machine, address));
    return brazil_run(machine, BUDGET);
}

static void check_6502_routines(brazil_machine *machine)
{
    WRITE(machine, CODE, 0xCA, 0xD0, 0xFD, 0x4C, 0xEE, 0xFF); /* DEX; BNE back; JMP OSWRCH */
    assert_true(brazil_set_register(machine, BRAZIL_6502_A, '!'));
    assert_true(brazil_set_register(machine, BRAZIL_6502_X, 10));
    uint32_t stack = get(machine, BRAZIL_6502_S);
    assert_int_equal(call(machine, CODE), BRAZIL_RETURNED);
    assert_non_null(strchr(brazil_take_output(machine, BRAZIL_STDOUT, NULL), '!'));
    assert_int_equal(count(machine, BRAZIL_INSTRUCTIONS), 21);
    assert_int_equal(count(machine, BRAZIL_CYCLES), 10 * 2 + 9 * 3 + 2 + 3);
    assert_int_equal(get(machine, BRAZIL_6502_S), stack);

    WRITE(machine, CODE, 0xE8, 0x80, 0xFD); /* INX; BRA back */
    assert_int_equal(call(machine, CODE), BRAZIL_PAUSED);
    assert_int_equal(count(machine, BRAZIL_INSTRUCTIONS), BUDGET);
    assert_int_equal(get(machine, BRAZIL_6502_X), BUDGET / 2 % 256);

    WRITE(machine, CODE, 0x60);
    assert_int_equal(call(machine, CODE), BRAZIL_RETURNED);
    assert_int_equal(brazil_run(machine, BUDGET), BRAZIL_FINISHED);
    assert_int_equal(brazil_exit_status(machine), 0);
    brazil_free(machine);
}

static void a_6502_routine_is_called_from_any_pause(void **state)
{
    (void)state;
    brazil_machine *machine = brazil_new((const char *[]){"--cpu", "6502", "GO", "900", NULL}, NULL, 0);
    assert_false(brazil_call(machine, CODE));
    assert_int_equal(brazil_run(machine, 0), BRAZIL_PAUSED);
    assert_int_equal(get(machine, BRAZIL_6502_PC), 0x900);
    check_6502_routines(machine);

    for (int has_basic = 0; has_basic < 2; has_basic++) {
        machine = brazil_new((const char *[]){"--cpu", "6502", has_basic ? "BASIC" : NULL, NULL}, NULL, 0);
        assert_int_equal(brazil_run(machine, BRAZIL_NO_LIMIT), BRAZIL_NEEDS_INPUT);
        check_6502_routines(machine);
    }
}

static void mistakes_are_refused_and_a_crash_is_told(void **state)
{
    (void)state;
    brazil_machine *machine = brazil_new((const char *[]){"--cpu", "6502", "GO", NULL}, NULL, 0);
    brazil_run(machine, 0);
    assert_false(brazil_set_register(machine, BRAZIL_6502_A, 256));
    assert_false(brazil_set_register(machine, BRAZIL_6502_PC + 1, 0));
    assert_false(brazil_call(machine, 0x10000));
    assert_false(brazil_call_far(machine, CODE));
    assert_false(brazil_find_symbol(machine, "main", &(uint32_t){0}));
    assert_false(brazil_add_swi(machine, 0x200, NULL, NULL));
    assert_int_equal(call(machine, CODE), BRAZIL_FINISHED);
    assert_non_null(strstr(brazil_take_output(machine, BRAZIL_STDERR, NULL), "2000  00      BRK"));
    assert_int_equal(brazil_exit_status(machine), 1);
    brazil_free(machine);
}

static void an_80186_routine_is_near_or_far(void **state)
{
    (void)state;
    for (int has_program = 0; has_program < 2; has_program++) {
        brazil_machine *machine =
            brazil_new((const char *[]){"--cpu", "80186", has_program ? "GO 0:8000" : NULL, NULL}, NULL, 0);
        assert_int_equal(brazil_run(machine, 0), has_program ? BRAZIL_PAUSED : BRAZIL_NEEDS_INPUT);
        WRITE(machine, FAR_CODE, 0x01, 0xC8, 0xE2, 0xFC, 0xC3, 0x40,
              0xCB); /* add ax,cx; loop; ret; inc ax; retf */
        assert_true(brazil_set_register(machine, BRAZIL_80186_AX, 1));
        assert_true(brazil_set_register(machine, BRAZIL_80186_CX, 100));
        uint32_t stack = get(machine, BRAZIL_80186_SP);
        assert_int_equal(call(machine, FAR_CODE), BRAZIL_RETURNED);
        assert_int_equal(count(machine, BRAZIL_INSTRUCTIONS), 201);
        assert_false(brazil_count(machine, BRAZIL_CYCLES, &(uint64_t){0}));
        assert_true(brazil_call_far(machine, FAR_CODE + 5));
        assert_int_equal(brazil_run(machine, BUDGET), BRAZIL_RETURNED);
        assert_int_equal(get(machine, BRAZIL_80186_AX), 5052);
        assert_int_equal(get(machine, BRAZIL_80186_SP), stack);
        assert_int_equal(call(machine, FAR_CODE), BRAZIL_PAUSED);
        assert_int_equal(get(machine, BRAZIL_80186_CX), 0x10000 - BUDGET / 2);
        brazil_free(machine);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_6502_routine_is_called_from_any_pause),
        cmocka_unit_test(mistakes_are_refused_and_a_crash_is_told),
        cmocka_unit_test(an_80186_routine_is_near_or_far),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
