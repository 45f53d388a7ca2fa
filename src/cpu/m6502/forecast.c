/*
 * What the next instruction will touch, and how long it will take on a 65C02. Each opcode's least time agrees
 * with BeebEm's table for the second processor, which lacks only WAI and STP.
 */
#include "cpu/m6502/m6502.h"

#include "cpu/m6502/core.h"
#include "cpu/m6502/opcodes.h"

/* The time of an instruction that only reads, and crosses no page. */
/* clang-format off */
enum {
    CYCLES_implied = 2, CYCLES_accumulator = 2, CYCLES_immediate = 2, CYCLES_relative = 2,
    CYCLES_zero = 3, CYCLES_zero_x = 4, CYCLES_zero_y = 4, CYCLES_bit_zero = 3, CYCLES_bit_relative = 5,
    CYCLES_zero_indirect = 5, CYCLES_zero_x_indirect = 6, CYCLES_zero_indirect_y = 5,
    CYCLES_absolute = 4, CYCLES_absolute_x = 4, CYCLES_absolute_y = 4,
    CYCLES_indirect = 6, CYCLES_indirect_x = 6,
};

enum mode {
    IS_implied, IS_accumulator, IS_immediate, IS_relative, IS_zero, IS_zero_x, IS_zero_y, IS_bit_zero,
    IS_bit_relative, IS_zero_indirect, IS_zero_x_indirect, IS_zero_indirect_y, IS_absolute, IS_absolute_x,
    IS_absolute_y, IS_indirect, IS_indirect_x,
};
/* clang-format on */

#define ROW(opcode, name, mode) {#name, IS_##mode, CYCLES_##mode},

static const struct instruction {
    char name[4];
    uint8_t mode, cycles;
} instructions[] = {M6502_OPCODES(ROW)};

/* `names` has four characters for each. */
static bool is_among(const struct instruction *instruction, const char *names)
{
    for (const char *name = instruction->name;; names += 4) {
        if (names[0] == name[0] && names[1] == name[1] && names[2] == name[2])
            return true;
        if (!names[3])
            return false;
    }
}

/* The address of the data; and before any index was added, where that may cross a page. */
static uint32_t find_data(const struct m6502 *cpu, enum mode mode, uint32_t *base)
{
    const struct core core = {.cpu = &(struct m6502){.turbo = cpu->turbo}, .memory = cpu->memory};
    uint16_t word = word_at(&core, cpu->pc + 1);
    uint8_t byte = (uint8_t)word;
    *base = word;
    switch (mode) {
    case IS_absolute: return word;
    case IS_absolute_x: return (uint16_t)(word + cpu->x);
    case IS_absolute_y: return (uint16_t)(word + cpu->y);
    case IS_zero_x: return *base = (uint8_t)(byte + cpu->x);
    case IS_zero_y: return *base = (uint8_t)(byte + cpu->y);
    case IS_zero_x_indirect: return *base = pointer_at(&core, byte + cpu->x);
    case IS_zero_indirect: return *base = indexed_pointer_at(&core, byte, 0);
    case IS_zero_indirect_y:
        *base = indexed_pointer_at(&core, byte, 0);
        return indexed_pointer_at(&core, byte, cpu->y);
    default: return *base = byte;
    }
}

/* A branch's top two bits choose the flag, and the next says which value it is taken on. */
static unsigned branch_penalty(const struct m6502 *cpu, uint8_t opcode, bool tests_memory)
{
    enum { BRA = 0x80 };
    static const uint8_t flags[] = {M6502_N, M6502_V, M6502_C, M6502_Z};
    uint16_t next = cpu->pc + (tests_memory ? 3 : 2);
    uint16_t target = next + (int8_t)cpu->memory[(uint16_t)(next - 1)];
    uint8_t tested = cpu->memory[cpu->memory[(uint16_t)(cpu->pc + 1)]];
    bool taken = tests_memory ? (tested >> (opcode >> 4 & 7) & 1) == opcode >> 7
                              : opcode == BRA || !(cpu->p & flags[opcode >> 6]) == !(opcode & 0x20);
    return taken ? 1 + (target >> 8 != next >> 8) : 0;
}

/* 0 for an instruction whose time follows from its mode. */
static unsigned fixed_cycles(const struct m6502 *cpu, uint8_t opcode)
{
    /* clang-format off */
    static const uint8_t cycles[] = {
        [0x00] = 7, [0x20] = 6, [0x40] = 6, [0x60] = 6, /* BRK, JSR, RTI, RTS */
        [0x4C] = 3, [0x6C] = 6, [0x7C] = 6,             /* JMP */
        [0x08] = 3, [0x48] = 3, [0x5A] = 3, [0xDA] = 3, /* pushes */
        [0x28] = 4, [0x68] = 4, [0x7A] = 4, [0xFA] = 4, /* pulls */
        [0xCB] = 3, [0xDB] = 3, [0x5C] = 8, [0xFF] = 0, /* WAI, STP, and the slow NOP */
    };
    /* clang-format on */
    bool is_quick_nop = opcode % 8 == 3 || (opcode % 8 == 7 && !cpu->bit_instructions);
    return cycles[opcode] ? cycles[opcode] : is_quick_nop;
}

struct m6502_forecast m6502_forecast(const struct m6502 *cpu)
{
    uint8_t opcode = cpu->memory[cpu->pc];
    const struct instruction *instruction = &instructions[opcode];
    enum mode mode = instruction->mode;
    struct m6502_forecast forecast = {.cycles = fixed_cycles(cpu, opcode)};
    if (forecast.cycles > 0)
        return forecast;
    forecast.cycles = instruction->cycles + (cpu->p & M6502_D && is_among(instruction, "adc sbc"));
    if (mode == IS_relative || mode == IS_bit_relative)
        forecast.cycles += branch_penalty(cpu, opcode, mode == IS_bit_relative);
    if (mode <= IS_relative)
        return forecast;

    uint32_t base;
    bool stores = is_among(instruction, "sta stx sty stz"), counts = is_among(instruction, "inc dec");
    bool modifies = counts || is_among(instruction, "asl lsr rol ror tsb trb smb rmb");
    bool may_cross = mode == IS_absolute_x || mode == IS_absolute_y || mode == IS_zero_indirect_y;
    forecast.data = find_data(cpu, mode, &base);
    forecast.reads = !stores && !is_among(instruction, "nop");
    forecast.writes = stores || modifies;
    forecast.cycles +=
        (modifies ? 2 : 0) + (may_cross && (stores || counts || base >> 8 != forecast.data >> 8));
    return forecast;
}
