/* The executor's state and addressing modes. All of it is inlined, so that it lives in host registers. */
#pragma once

#include "base/inline.h"
#include "cpu/m6502/m6502.h"

#define INLINE INLINE_IN_EACH_CASE

struct core {
    struct m6502 *cpu; /* holds S, and the I and D flags */
    uint8_t *memory;
    uint16_t pc;
    uint8_t a, x, y;
    uint8_t sign, nonzero; /* N is the top bit of the one; Z is set when the other is 0 */
    bool carry, overflow;
    int32_t budget;
};

/* Where an operand is. The kind is a constant in every instruction, so tests of it cost nothing. */
struct operand {
    enum { IN_A, IN_CODE, IN_PAGE_ZERO, ANYWHERE } kind;
    uint32_t address;
    uint8_t opcode;
};

/* Ends the inner loop after this instruction, keeping what is left of the budget. */
INLINE void look_outside(struct core *core)
{
    core->cpu->budget += core->budget - 1;
    core->budget = 1;
}

INLINE uint8_t fetch(struct core *core)
{
    return core->memory[core->pc++];
}

INLINE uint16_t word_at(const struct core *core, uint16_t address)
{
    return core->memory[address] | core->memory[(uint16_t)(address + 1)] << 8;
}

INLINE uint16_t pointer_at(const struct core *core, uint8_t address)
{
    return core->memory[address] | core->memory[(uint8_t)(address + 1)] << 8;
}

INLINE uint32_t indexed_pointer_at(const struct core *core, uint8_t address, uint8_t index)
{
    uint32_t sum = pointer_at(core, address) + index;
    if (__builtin_expect(!core->cpu->turbo, 1))
        return (uint16_t)sum;
    uint32_t bank = core->memory[M6502_TURBO_BANKS + (uint8_t)(address + 1)];
    return (sum + bank * M6502_MEMORY_SIZE) % M6502_TURBO_MEMORY_SIZE;
}

INLINE uint16_t fetch_word(struct core *core)
{
    core->pc += 2;
    return word_at(core, core->pc - 2);
}

INLINE bool is_in(const struct m6502_window *window, struct operand operand)
{
    return operand.kind == ANYWHERE && __builtin_expect(operand.address - window->start < window->size, 0);
}

INLINE uint8_t load(struct core *core, struct operand operand)
{
    const struct m6502_device *device = &core->cpu->device;
    if (!is_in(&device->reads, operand))
        return operand.kind == IN_A ? core->a : core->memory[operand.address];
    look_outside(core);
    return device->read(device->context, (uint16_t)operand.address);
}

INLINE void store(struct core *core, struct operand operand, uint8_t value)
{
    const struct m6502_device *device = &core->cpu->device;
    if (operand.kind == IN_A) {
        core->a = value;
    } else if (!is_in(&device->writes, operand)) {
        core->memory[operand.address] = value;
    } else {
        look_outside(core);
        device->write(device->context, (uint16_t)operand.address, value);
    }
}

/* Each mode is an expression for its operand's kind and address. */
#define MODE_implied IN_A, 0
#define MODE_accumulator IN_A, 0
#define MODE_bit_zero IN_A, 0 /* these two fetch for themselves, if the processor has them */
#define MODE_bit_relative IN_A, 0
#define MODE_immediate IN_CODE, core.pc++
#define MODE_relative IN_CODE, core.pc++
#define MODE_zero IN_PAGE_ZERO, fetch(&core)
#define MODE_zero_x IN_PAGE_ZERO, (uint8_t)(fetch(&core) + core.x)
#define MODE_zero_y IN_PAGE_ZERO, (uint8_t)(fetch(&core) + core.y)
#define MODE_zero_indirect ANYWHERE, indexed_pointer_at(&core, fetch(&core), 0)
#define MODE_zero_x_indirect ANYWHERE, pointer_at(&core, fetch(&core) + core.x)
#define MODE_zero_indirect_y ANYWHERE, indexed_pointer_at(&core, fetch(&core), core.y)
#define MODE_absolute ANYWHERE, fetch_word(&core)
#define MODE_absolute_x ANYWHERE, (uint16_t)(fetch_word(&core) + core.x)
#define MODE_absolute_y ANYWHERE, (uint16_t)(fetch_word(&core) + core.y)
#define MODE_indirect ANYWHERE, word_at(&core, fetch_word(&core))
#define MODE_indirect_x ANYWHERE, word_at(&core, fetch_word(&core) + core.x)
