#include "support/x86_vectors.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/bytes.h"
#include "cpu/i80186/i80186.h"
#include "fs/compression/inflate.h"
#include "support/unit.h"

static void add_byte(struct x86_state *state, uint32_t address, uint8_t value)
{
    assert_true(state->byte_count < MOST_VECTOR_BYTES);
    state->bytes[state->byte_count].address = address;
    state->bytes[state->byte_count++].value = value;
}

/* --- Text */

enum { NAME, REGISTERS, MEMORY, FINAL_REGISTERS, FINAL_MEMORY, MASKS, FIELD_COUNT };

static bool next_pair(char **text, uint32_t *key, uint32_t *value)
{
    char *equals = strchr(*text, '=');
    if (!equals)
        return false;
    *key = strtoul(*text, NULL, 16);
    *value = strtoul(equals + 1, text, 16);
    return true;
}

static void parse_state(char *registers, char *memory, struct x86_state *state)
{
    uint32_t key, value = 0;
    for (size_t i = 0; i < V_REGISTERS; i++) {
        assert_true(next_pair(&registers, &key, &value));
        state->registers[i] = value;
    }
    for (state->byte_count = 0; next_pair(&memory, &key, &value);)
        add_byte(state, key, value);
}

void x86_vectors_from_text(const char *path, x86_case_user *use, void *context)
{
    FILE *file = fopen(path, "r");
    assert_non_null(file);
    char *line = NULL;
    for (size_t size = 0; getline(&line, &size, file) > 0;) {
        char *fields[FIELD_COUNT], *rest = NULL;
        for (size_t i = 0; i < FIELD_COUNT; i++)
            assert_non_null(fields[i] = strtok_r(i ? NULL : line, "|", &rest));
        struct x86_case vector;
        snprintf(vector.name, sizeof vector.name, "%s", fields[NAME]);
        parse_state(fields[REGISTERS], fields[MEMORY], &vector.before);
        parse_state(fields[FINAL_REGISTERS], fields[FINAL_MEMORY], &vector.after);
        uint32_t key, mask = UINT16_MAX;
        next_pair(&fields[MASKS], &key, &mask);
        vector.undefined_flags = ~mask;
        use(context, &vector);
    }
    free(line);
    fclose(file);
}

/* --- Where the chips may differ */

enum { TOP_FLAGS = 0xF000, ARITHMETIC_FLAGS = X86_CF | X86_PF | X86_AF | X86_ZF | X86_SF | X86_OF };

struct instruction {
    uint8_t opcode, reg; /* reg is the middle of the byte after the opcode, whatever that is */
    bool repeated;
    uint8_t immediate; /* the last byte */
};

static struct instruction decode(const uint8_t *bytes, size_t length)
{
    struct instruction instruction = {.immediate = bytes[length - 1]};
    for (; length > 1 && memchr("\x26\x2E\x36\x3E\xF0\xF2\xF3", *bytes, 7); bytes++, length--)
        instruction.repeated |= *bytes >= 0xF2;
    instruction.opcode = *bytes;
    if (length > 1)
        instruction.reg = bytes[1] >> 3 & 7;
    return instruction;
}

static uint16_t undefined_after_shift(const struct instruction *instruction, unsigned count)
{
    enum { SHL = 4, SHR, SAR = 7 };
    unsigned width = instruction->opcode & 1 ? 16 : 8;
    bool all_gone = (instruction->reg == SHL || instruction->reg == SHR) && count >= width;
    return (instruction->reg >= SHL && count > 0 ? X86_AF : 0) | (count > 1 ? X86_OF : 0) |
           (all_gone ? X86_CF : 0);
}

/* By Intel's descriptions of the instructions. */
static uint16_t undefined_flags(const struct instruction *instruction, const uint16_t *registers)
{
    enum { TEST = 0, OR = 1, AND = 4, MUL = 4, XOR = 6, DIV = 6 };
    uint8_t opcode = instruction->opcode, reg = instruction->reg;
    switch (opcode) {
    case 0x27: /* DAA */
    case 0x2F: return X86_OF;
    case 0x37: /* AAA */
    case 0x3F: return X86_OF | X86_SF | X86_ZF | X86_PF;
    case 0x69: /* IMUL */
    case 0x6B: return X86_SF | X86_ZF | X86_AF | X86_PF;
    case 0x80:
    case 0x81:
    case 0x83: return reg == OR || reg == AND || reg == XOR ? X86_AF : 0;
    case 0x84: /* TEST */
    case 0x85:
    case 0xA8:
    case 0xA9: return X86_AF;
    case 0xC0:
    case 0xC1: return undefined_after_shift(instruction, instruction->immediate % 32);
    case 0xD0:
    case 0xD1: return undefined_after_shift(instruction, 1);
    case 0xD2:
    case 0xD3: return undefined_after_shift(instruction, registers[V_CX] % 32);
    case 0xD4: /* AAM */
    case 0xD5: return X86_OF | X86_AF | X86_CF;
    case 0xF6:
    case 0xF7:
        return reg >= DIV    ? ARITHMETIC_FLAGS
               : reg >= MUL  ? X86_SF | X86_ZF | X86_AF | X86_PF
               : reg == TEST ? X86_AF
                             : 0;
    default: return opcode / 8 == OR || opcode / 8 == AND || opcode / 8 == XOR ? X86_AF : 0;
    }
}

static bool touches(const struct x86_state *state, uint32_t address)
{
    for (size_t i = 0; i < state->byte_count; i++) {
        if (state->bytes[i].address == address % I80186_ADDRESS_SPACE)
            return true;
    }
    return false;
}

/* A word at offset FFFF: the 8086 takes its high byte from offset 0, and the 80186 from the next address. */
static bool wraps_in_a_segment(const struct x86_state *state)
{
    for (unsigned segment = V_CS; segment <= V_ES; segment++) {
        uint32_t start = state->registers[segment] * 16U;
        if (touches(state, start + UINT16_MAX) && touches(state, start))
            return true;
    }
    return false;
}

static bool differs_on_an_8086(const struct instruction *instruction, const struct x86_case *vector)
{
    enum { DIV = 6, IDIV };
    const uint16_t *before = vector->before.registers;
    uint8_t al = before[V_AX];
    /* A divide error pushes undefined flags; and the 8086 has one for the most negative quotient too. */
    bool trapped = vector->after.registers[V_SP] != before[V_SP];
    if (wraps_in_a_segment(&vector->before) || wraps_in_a_segment(&vector->after))
        return true;
    switch (instruction->opcode) {
    case 0x27: /* DAA and DAS, of what no sum of decimal digits gives */
    case 0x2F:
        return before[V_FLAGS] & X86_AF && !(before[V_FLAGS] & X86_CF) &&
               (al < 6 || (al >= 0x9A && al <= 0x9F));
    case 0xD2: /* it uses all eight bits of the count */
    case 0xD3: return (uint8_t)before[V_CX] >= 32;
    case 0xD4: return trapped;
    case 0xF6: /* REP changes the sign of its quotient */
    case 0xF7:
        return instruction->reg >= DIV && (trapped || (instruction->reg == IDIV && instruction->repeated));
    default: return false;
    }
}

/* --- MOO: chunks, each of which is four letters, a length and its contents. Some hold chunks in turn. */

enum { CHUNK_HEADER = 8, LARGEST_MOO = 256 << 20 };

struct chunks {
    const uint8_t *next, *end;
};

static struct chunks contents_of(const uint8_t *chunk)
{
    return (struct chunks){chunk + CHUNK_HEADER, chunk + CHUNK_HEADER + load_le32(chunk + 4)};
}

/* Passes over the next chunk of that kind, and gives its contents: empty if there is none. */
static struct chunks take_chunk(struct chunks *chunks, const char *kind)
{
    while (chunks->end - chunks->next >= CHUNK_HEADER) {
        const uint8_t *chunk = chunks->next;
        chunks->next = contents_of(chunk).end;
        assert_true(chunks->next <= chunks->end);
        if (memcmp(chunk, kind, 4) == 0)
            return contents_of(chunk);
    }
    return (struct chunks){0};
}

static const uint8_t *find_chunk(struct chunks chunks, const char *kind)
{
    return take_chunk(&chunks, kind).next;
}

/* A register that is not listed stays as it is. False if an address is beyond the 80186's megabyte. */
static bool read_state(struct chunks test, const char *kind, struct x86_state *state)
{
    struct chunks parts = take_chunk(&test, kind);
    const uint8_t *registers = find_chunk(parts, "REGS"), *ram = find_chunk(parts, "RAM ");
    const uint8_t *value = registers + 2;
    for (unsigned i = 0; i < V_REGISTERS; i++) {
        if (load_le16(registers) >> i & 1) {
            state->registers[i] = load_le16(value);
            value += 2;
        }
    }
    state->registers[V_FLAGS] |= TOP_FLAGS; /* an 80286 clears them */
    state->byte_count = 0;
    for (const uint8_t *byte = ram + 4; state->byte_count < load_le32(ram); byte += 5) {
        if (load_le32(byte) >= I80186_ADDRESS_SPACE)
            return false;
        add_byte(state, load_le32(byte), byte[4]);
    }
    return true;
}

/* On the 80286 a case ends with a HLT. False for one that is to be left out. */
static bool read_case(struct chunks test, bool is_80286, struct x86_case *vector)
{
    test.next += 4; /* its number */
    const uint8_t *name = find_chunk(test, "NAME"), *bytes = find_chunk(test, "BYTS");
    snprintf(vector->name, sizeof vector->name, "%.*s", (int)load_le32(name), name + 4);
    if (!read_state(test, "INIT", &vector->before))
        return false;
    memcpy(vector->after.registers, vector->before.registers, sizeof vector->after.registers);
    if (!read_state(test, "FINA", &vector->after) || find_chunk(test, "EXCP"))
        return false;
    vector->after.registers[V_IP] -= is_80286;
    struct instruction instruction = decode(bytes + 4, load_le32(bytes) - is_80286);
    vector->undefined_flags = undefined_flags(&instruction, vector->before.registers);
    return is_80286 || !differs_on_an_8086(&instruction, vector);
}

void x86_vectors_from_moo(const char *path, x86_case_user *use, void *context)
{
    enum { CHIP_NAME = 8 };
    struct buffer packed = {0}, moo = {0};
    assert_int_equal(buffer_read_file(&packed, path, LARGEST_MOO), 0);
    assert_null(inflate_bytes(INFLATE_GZIP, packed.data, packed.length, LARGEST_MOO, &moo,
                              &(struct error_buffer){0}));
    struct chunks file = {moo.data, moo.data + moo.length};
    bool is_80286 = memcmp(find_chunk(file, "MOO ") + CHIP_NAME, "8086", 4) != 0;
    for (struct chunks test; (test = take_chunk(&file, "TEST")).next;) {
        struct x86_case vector;
        if (read_case(test, is_80286, &vector))
            use(context, &vector);
    }
    buffer_free(&packed);
    buffer_free(&moo);
}
