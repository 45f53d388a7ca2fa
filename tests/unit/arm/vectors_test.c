/*
 * Replays single instructions, as another emulator ran them, on both engines. They are SingleStepTests's for
 * the ARM7TDMI, so only what it shares with an ARM2 is checked: data processing and multiplication, without
 * R15.
 *
 * BRAZIL_ARM_VECTORS may name a file of text to replay in their place. Each line is
 *     name | registers | memory | final registers | final memory | masks
 * and each field after the name is a list of key=hex. The memory is the instruction.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/bytes.h"
#include "cpu/arm/arm.h"
#include "support/corpus.h"
#include "support/unit.h"

enum { RAM_SIZE = 0x10000, CODE = 0x8000, REPEATS = 200 /* enough to have each one translated */ };

struct vector {
    uint32_t instruction;
    uint32_t before[16], after[16];
    uint32_t ignored[16]; /* the bits of each final register that are not compared */
};

static void replay_on(enum arm_engine engine, const struct vector *vector)
{
    struct arm_memory *memory = arm_memory_create();
    struct arm *cpu = arm_create(ARM_MODEL_ARM2, engine, memory);
    arm_memory_map_ram(memory, 0, RAM_SIZE);
    assert_true(arm_memory_store(memory, vector->before[ARM_PC] & ARM_PC_MASK, 4, vector->instruction));
    assert_true(arm_memory_store(memory, vector->after[ARM_PC] & ARM_PC_MASK, 4, 0xEF000000));

    for (int repeat = 0; repeat < REPEATS; repeat++) {
        arm_set_r15(cpu, vector->before[ARM_PC]);
        memcpy(cpu->r, vector->before, ARM_PC * sizeof *cpu->r);
        cpu->budget = 1000;
        assert_int_equal(arm_run(cpu), ARM_STOP_SWI);
        for (unsigned n = 0; n < 16; n++) {
            uint32_t value = n == ARM_PC ? arm_r15(cpu) : cpu->r[n];
            if ((value ^ vector->after[n]) & ~vector->ignored[n])
                fail_msg("After %08X, R%u is %08X, not %08X", vector->instruction, n, value,
                         vector->after[n]);
        }
    }
    arm_destroy(cpu);
    arm_memory_destroy(memory);
}

static void replay(const struct vector *vector)
{
    replay_on(ARM_ENGINE_INTERPRETER, vector);
    replay_on(ARM_ENGINE_JIT, vector);
}

/* --- Text */

enum { NAME, REGISTERS, MEMORY, FINAL_REGISTERS, FINAL_MEMORY, MASKS, FIELDS };

static bool next_pair(char **text, int key_base, uint32_t *key, uint32_t *value)
{
    *text += strspn(*text, " r\n");
    if (!**text)
        return false;
    *key = strtoul(*text, text, key_base);
    *value = strtoul(*text + 1, text, 16);
    return true;
}

static struct vector parse_line(char *line)
{
    char *fields[FIELDS], *rest = NULL;
    for (int i = 0; i < FIELDS; i++) {
        fields[i] = strtok_r(i ? NULL : line, "|", &rest);
        assert_non_null(fields[i]);
    }
    struct vector vector = {0};
    uint32_t key, value;
    while (next_pair(&fields[REGISTERS], 10, &key, &value))
        vector.before[key % 16] = value;
    while (next_pair(&fields[FINAL_REGISTERS], 10, &key, &value))
        vector.after[key % 16] = value;
    while (next_pair(&fields[MASKS], 10, &key, &value))
        vector.ignored[key % 16] = ~value;
    while (next_pair(&fields[MEMORY], 16, &key, &value))
        vector.instruction |= value << 8 * (key % 4);
    return vector;
}

static unsigned replay_text(const char *path)
{
    FILE *file = fopen(path, "r");
    assert_non_null(file);
    char *line = NULL;
    unsigned count = 0;
    for (size_t size = 0; getline(&line, &size, file) > 0; count++) {
        struct vector vector = parse_line(line);
        replay(&vector);
    }
    free(line);
    fclose(file);
    return count;
}

/* --- The published files. A case is its length, and parts that each start with a length and a kind. */

enum { FILE_HEADER = 8, PART_HEADER = 8, CPSR_WORD = 31 };
enum { INITIAL_STATE, FINAL_STATE, TRANSACTIONS, OPCODES, PARTS };

static uint32_t field(uint32_t word, unsigned bit)
{
    return word >> bit & 15;
}

static bool is_multiply(uint32_t word)
{
    return (word & 0x0FC000F0) == 0x90;
}

/* R15 has no flags in it there; and MUL's result is undefined here if Rd is Rm. */
static bool is_the_same_on_an_arm2(uint32_t word)
{
    bool has_rm = !(word >> 25 & 1), has_rs = has_rm && word >> 4 & 1;
    bool is_status_transfer = (word & 0x01900000) == 0x01000000;
    bool is_other_class = word >> 26 & 3 || (has_rs && word >> 7 & 1 && !is_multiply(word));
    if (is_status_transfer || is_other_class || field(word, 16) == ARM_PC || field(word, 12) == ARM_PC)
        return false;
    if ((has_rm && field(word, 0) == ARM_PC) || (has_rs && field(word, 8) == ARM_PC))
        return false;
    return !is_multiply(word) || field(word, 16) != field(word, 0);
}

/* The registers that its mode could see become those of user mode. */
static void read_state(const uint8_t *state, uint32_t pc, uint32_t registers[16])
{
    /*
     * By the low bits of the mode: FIQ, IRQ, SVC, abort and undefined. The banks follow the user's registers.
     */
    static const struct {
        unsigned first_word, count;
    } banks[16] = {[1] = {16, 7}, [2] = {27, 2}, [3] = {23, 2}, [7] = {25, 2}, [11] = {29, 2}};
    uint32_t cpsr = load_le32(state + 4 * CPSR_WORD);
    unsigned first_banked = ARM_PC - banks[cpsr & 15].count;
    for (size_t n = 0; n < ARM_PC; n++)
        registers[n] =
            load_le32(state + 4 * (n < first_banked ? n : banks[cpsr & 15].first_word + n - first_banked));
    registers[ARM_PC] = pc | (cpsr & (ARM_N | ARM_Z | ARM_C | ARM_V));
}

static struct vector parse_case(const uint8_t *next)
{
    const uint8_t *parts[PARTS];
    next += 4;
    for (int i = 0; i < PARTS; i++, next += load_le32(next))
        parts[i] = next + PART_HEADER;
    struct vector vector = {.instruction = load_le32(parts[OPCODES])};
    read_state(parts[INITIAL_STATE], CODE, vector.before);
    read_state(parts[FINAL_STATE], CODE + 4, vector.after);
    if (is_multiply(vector.instruction) && vector.instruction >> 20 & 1)
        vector.ignored[ARM_PC] = ARM_C; /* MULS leaves it meaningless */
    return vector;
}

static unsigned replay_published(void)
{
    glob_t files = {0};
    if (!corpus_glob("vectors/arm7tdmi", "*.json.bin", &files))
        skip();
    unsigned count = 0;
    for (size_t i = 0; i < files.gl_pathc; i++) {
        struct buffer file = {0};
        assert_int_equal(buffer_read_file(&file, files.gl_pathv[i], INT32_MAX), 0);
        for (size_t at = FILE_HEADER; at < file.length; at += load_le32(file.data + at)) {
            struct vector vector = parse_case(file.data + at);
            if (is_the_same_on_an_arm2(vector.instruction)) {
                replay(&vector);
                count++;
            }
        }
        buffer_free(&file);
    }
    globfree(&files);
    return count;
}

static void every_vector_passes(void **state)
{
    (void)state;
    const char *text = getenv("BRAZIL_ARM_VECTORS");
    unsigned count = text ? replay_text(text) : replay_published();
    print_message("%u vectors\n", count);
    assert_true(count > (text ? 0 : 5000));
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_vector_passes)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
