/* The same OSBYTEs and output, given to our MOS and to MOS 3.20. */
#include <string.h>

#include "base/bytes.h"
#include "mos/calls.h"
#include "mos/console/console.h"
#include "mos/console/printer.h"
#include "support/master_rig.h"
#include "support/unit.h"

static struct master_rig *rig_with_rom(void **state)
{
    struct master_rig *rig = *state;
    if (!rig->acorn)
        skip();
    return rig;
}

/* One that raises an error is known. */
static struct osbyte acorn_osbyte(struct master *master, struct osbyte call)
{
    struct m6502 *cpu = master_cpu(master);
    cpu->a = call.a;
    cpu->x = call.x;
    cpu->y = call.y;
    bool returned = master_call(master, MASTER_OSBYTE);
    assert_true(returned || master_error(master));
    return (struct osbyte){call.a, cpu->x, cpu->y, cpu->p & M6502_C, returned && cpu->p & M6502_V};
}

static bool is_among(const char *numbers, unsigned number)
{
    return number != 0 && strchr(numbers, (int)number);
}

static void the_same_osbytes_are_known(void **state)
{
    struct master_rig *rig = rig_with_rom(state);
    master_finish_starting(rig->acorn);
    for (unsigned a = 0; a <= UINT8_MAX; a++) {
        /* These wait for an interrupt, or do not return. */
        if (is_among("\x13\x81\x8E", a)) {
            assert_non_null(mos_find_osbyte(rig->mos, (uint8_t)a));
            continue;
        }
        struct osbyte call = {(uint8_t)a, 0, a < OSBYTE_FIRST_VARIABLE ? 0 : UINT8_MAX};
        bool is_unknown = acorn_osbyte(rig->acorn, call).unknown;
        mos_osbyte(rig->mos, &call);
        if (call.unknown != is_unknown)
            fail_msg("OSBYTE &%02X is %s to the ROM", a, is_unknown ? "unknown" : "known");
    }
}

static void the_variables_start_the_same(void **state)
{
    /* The keyboard's table, the last palette write, the flash counter, the Tube, and the slots of ROMs. */
    static const char different[] = "\xAC\xAD\xB9\xC1\xEA\xBA\xBB\xFC";
    struct master_rig *rig = rig_with_rom(state);
    master_finish_starting(rig->acorn);
    for (unsigned a = OSBYTE_FIRST_VARIABLE; a <= UINT8_MAX; a++) {
        struct osbyte call = {(uint8_t)a, 0, UINT8_MAX};
        uint8_t theirs = acorn_osbyte(rig->acorn, call).x;
        assert_null(mos_osbyte(rig->mos, &call));
        if (call.x != theirs && !is_among(different, a))
            fail_msg("Variable &%02X is &%02X, not &%02X", a, call.x, theirs);
    }
}

enum { GIVES_X = 1, GIVES_Y = 2, GIVES_CARRY = 4 };

/* What each is documented to give, and the values of X that it is given. */
static const struct call {
    uint8_t a, least_x, most_x, gives;
} calls[] = {
    {0x01, 0, 255, GIVES_X},
    {0x04, 0, 2, GIVES_X},
    {0x05, 0, 4, GIVES_X},
    {0x06, 0, 255, GIVES_X},
    {0x07, 0, 8, GIVES_X | GIVES_Y},
    {0x08, 0, 8, GIVES_X | GIVES_Y},
    {0x09, 0, 255, GIVES_X},
    {0x0A, 0, 255, GIVES_X},
    {0x0B, 0, 255, GIVES_X},
    {0x0C, 1, 255, GIVES_X},
    {0x10, 0, 9, GIVES_X},
    {0x11, 1, 4, 0},
    {0x15, 2, 2, 0},
    {0x16, 0, 255, GIVES_X},
    {0x17, 0, 255, GIVES_X},
    {0x18, 0, 255, GIVES_X},
    {0x44, 0, 255, GIVES_X},
    {0x6E, 0, 255, GIVES_X | GIVES_Y},
    {0x72, 0, 1, GIVES_X},
    {0x73, 0, 255, GIVES_X | GIVES_Y},
    {0x7B, 3, 3, GIVES_X},
    {0x80, 0xFC, 0xFD, GIVES_X},
    {0x82, 0, 255, GIVES_X | GIVES_Y},
    {0x83, 0, 255, GIVES_X | GIVES_Y},
    {0x85, 0, 7, GIVES_X | GIVES_Y},
    {0x89, 0, 1, 0},
    {0x8A, 2, 2, GIVES_CARRY},
    {0x8A, 2, 2, GIVES_CARRY},
    {0x90, 0, 255, GIVES_X | GIVES_Y},
    {0x91, 2, 2, GIVES_CARRY},
    {0x98, 2, 2, GIVES_CARRY},
    {0x9C, 0, 255, GIVES_X},
    {0x9E, 0, 255, GIVES_X | GIVES_Y},
    {0xA3, 0, 200, GIVES_X | GIVES_Y},
    {0xDB, 0, 255, GIVES_X | GIVES_Y},
    {0xE1, 0, 255, GIVES_X | GIVES_Y},
    {0xF1, 0, 255, GIVES_X | GIVES_Y},
    {0xF6, 0, 255, GIVES_X | GIVES_Y},
};

static void seeded_osbytes_give_the_same(void **state)
{
    enum { ROUNDS = 20000 };
    static const uint8_t variables[] = {0xB3, 0xB6, 0xBC, 0xBD, 0xC0, 0xC2, 0xC3, 0xC4,
                                        0xC5, 0xED, 0xEF, 0xF1, 0xF2, 0xF5, 0xF6};
    struct master_rig *rig = rig_with_rom(state);
    master_finish_starting(rig->acorn);
    uint64_t seed = 3;
    for (unsigned round = 0; round < ROUNDS; round++) {
        const struct call *call = &calls[random_below(&seed, COUNT_OF(calls))];
        const struct osbyte given = {
            call->a, (uint8_t)(call->least_x + random_below(&seed, call->most_x - call->least_x + 1U)),
            call->a == 0x80  ? UINT8_MAX
            : call->a < 0x80 ? 0
                             : (uint8_t)random_word(&seed)};
        struct osbyte ours = given, theirs = acorn_osbyte(rig->acorn, given);
        assert_null(mos_osbyte(rig->mos, &ours));
        if ((call->gives & GIVES_X && ours.x != theirs.x) || (call->gives & GIVES_Y && ours.y != theirs.y) ||
            (call->gives & GIVES_CARRY && ours.carry != theirs.carry))
            fail_msg("OSBYTE &%02X,&%02X,&%02X gives &%02X,&%02X,%d, not &%02X,&%02X,%d", given.a, given.x,
                     given.y, ours.x, ours.y, ours.carry, theirs.x, theirs.y, theirs.carry);
        for (size_t i = 0; i < COUNT_OF(variables); i++) {
            const uint8_t *variable = mos_variable(rig->mos, variables[i]);
            uint8_t wanted = master_cpu(rig->acorn)->memory[variable - rig->mos->memory];
            if (*variable != wanted)
                fail_msg("After OSBYTE &%02X,&%02X,&%02X, variable &%02X is &%02X, not &%02X", given.a,
                         given.x, given.y, variables[i], *variable, wanted);
        }
    }
}

static const struct os_error *leave_in_buffer(void *context, struct printer_call *call)
{
    (void)context;
    call->state = DRIVER_DORMANT;
    return NULL;
}

static struct osbyte call_both(struct master_rig *rig, struct osbyte call, struct osbyte *theirs)
{
    *theirs = acorn_osbyte(rig->acorn, call);
    assert_null(mos_osbyte(rig->mos, &call));
    return call;
}

static void the_same_bytes_reach_the_printer(void **state)
{
    enum {
        ROUNDS = 20000,
        SELECT_STREAMS = 3,
        SELECT_PRINTER = 5,
        SET_IGNORED = 6,
        REMOVE = 0x91,
        IGNORE_STATE = 0xB6
    };
    static const uint8_t bytes[] = {0,  1,  1,  2,  2,  3,  6,  6,   7,   8,   9,  10,
                                    11, 12, 13, 17, 21, 27, 31, ' ', 'A', 127, 200};
    static const uint8_t streams[] = {0, 0, 0, 0, 2, 4, 8, 10, 12, 0x40, 0x48};
    struct master_rig *rig = rig_with_rom(state);
    struct osbyte theirs;
    *printer_driver(rig->mos) = (struct printer_driver){leave_in_buffer, NULL};
    call_both(rig, (struct osbyte){SELECT_PRINTER, 5}, &theirs);
    uint64_t seed = 4;
    unsigned printed = 0;
    for (unsigned round = 0; round < ROUNDS; round++) {
        uint8_t byte = bytes[random_below(&seed, sizeof bytes)];
        switch (random_below(&seed, 40)) {
        case 0:
            call_both(rig, (struct osbyte){SELECT_STREAMS, streams[random_below(&seed, sizeof streams)]},
                      &theirs);
            break;
        case 1:
            call_both(rig, (struct osbyte){SET_IGNORED, bytes[random_below(&seed, sizeof bytes)]}, &theirs);
            break;
        case 2: call_both(rig, (struct osbyte){IGNORE_STATE, byte & 1 ? 0x80 : 0}, &theirs); break;
        }
        master_cpu(rig->acorn)->a = byte;
        assert_true(master_call(rig->acorn, MASTER_OSWRCH));
        assert_null(mos_oswrch(rig->mos, byte));
        do {
            struct osbyte ours = call_both(rig, (struct osbyte){REMOVE, BUFFER_PRINTER}, &theirs);
            if (ours.carry != theirs.carry || (!ours.carry && ours.y != theirs.y))
                fail_msg("Byte %u is %u, with streams &%02X and status &%02X: the ROM prints %d", round, byte,
                         *mos_variable(rig->mos, 0xEC), master_cpu(rig->acorn)->memory[0xD0],
                         theirs.carry ? -1 : theirs.y);
            printed += !ours.carry;
        } while (!theirs.carry);
    }
    assert_true(printed > ROUNDS / 10);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        MASTER_TEST(the_same_osbytes_are_known),
        MASTER_TEST(the_variables_start_the_same),
        MASTER_TEST(seeded_osbytes_give_the_same),
        MASTER_TEST(the_same_bytes_reach_the_printer),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
