/*
 * Unit-tests a 6502 routine from host C: every pair of operands, and how many cycles the slowest takes.
 *
 *     cl65 -t none --start-addr 0x800 -Ln multiply.labels -o multiply multiply.s
 *     cc -o test_6502 test_6502.c $(pkg-config --cflags --libs brazil)
 *     ./test_6502 ./multiply multiply.labels
 */
#include <brazil/brazil.h>

#include <inttypes.h>
#include <stdio.h>

enum { MOST_INSTRUCTIONS = 1000, KEPT_IN_Y = 0xA5 };

struct subject {
    brazil_machine *machine;
    uint32_t routine, product;
    uint64_t most_cycles;
};

/* Returns what went wrong, or NULL. */
static const char *check(struct subject *subject, unsigned a, unsigned x)
{
    brazil_machine *machine = subject->machine;
    if (!brazil_set_register(machine, BRAZIL_6502_A, a) || !brazil_set_register(machine, BRAZIL_6502_X, x) ||
        !brazil_set_register(machine, BRAZIL_6502_Y, KEPT_IN_Y) || !brazil_call(machine, subject->routine))
        return brazil_error(machine);
    if (brazil_run(machine, MOST_INSTRUCTIONS) != BRAZIL_RETURNED)
        return "it did not return";

    uint8_t product[2];
    uint32_t y;
    uint64_t cycles;
    if (!brazil_read_memory(machine, subject->product, product, sizeof product) ||
        !brazil_get_register(machine, BRAZIL_6502_Y, &y) || !brazil_count(machine, BRAZIL_CYCLES, &cycles))
        return brazil_error(machine);
    if (cycles > subject->most_cycles)
        subject->most_cycles = cycles;
    if (product[0] + 256U * product[1] != a * x)
        return "the product is wrong";
    return y == KEPT_IN_Y ? NULL : "Y has changed";
}

static bool check_all(struct subject *subject)
{
    brazil_machine *machine = subject->machine;
    brazil_run(machine, 0); /* loads the program */
    if (!brazil_find_symbol(machine, "multiply", &subject->routine) ||
        !brazil_find_symbol(machine, "product", &subject->product)) {
        printf("FAIL %s\n", brazil_error(machine));
        return false;
    }
    for (unsigned pair = 0; pair <= UINT16_MAX; pair++) {
        const char *failure = check(subject, pair / 256, pair % 256);
        if (failure) {
            /* After a crash, the error stream has the registers and the instruction. */
            printf("FAIL %u * %u: %s\n%s", pair / 256, pair % 256, failure,
                   brazil_take_output(machine, BRAZIL_STDERR, NULL));
            return false;
        }
    }
    printf("ok   65536 products, in at most %" PRIu64 " cycles\n", subject->most_cycles);
    return true;
}

int main(int argc, char **argv)
{
    char message[256] = "Usage: test_6502 PROGRAM LABELS";
    struct subject subject = {0};
    if (argc == 3)
        subject.machine = brazil_new((const char *[]){"--cpu", "6502", "--labels", argv[2], argv[1], NULL},
                                     message, sizeof message);
    if (!subject.machine) {
        fprintf(stderr, "%s\n", message);
        return 2;
    }
    bool passed = check_all(&subject);
    brazil_free(subject.machine);
    return !passed;
}
