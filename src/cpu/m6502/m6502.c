/* The executor: each instruction ends with its own jump to the next, which the host predicts far better. */
#include "cpu/m6502/m6502.h"

#include "base/bytes.h"
#include "cpu/m6502/instructions.h"
#include "cpu/m6502/opcodes.h"

#define LABEL(opcode, name, mode) &&opcode_##opcode,

#define EXECUTE(opcode, name, mode)                                                                          \
    opcode_##opcode : do_##name(&core, (struct operand){MODE_##mode, 0x##opcode});                           \
    if (__builtin_expect(--core.budget == 0, 0))                                                             \
        goto done;                                                                                           \
    goto *labels[fetch(&core)];

/* Runs until the budget is used, or an instruction calls look_outside(). */
static void execute(struct m6502 *cpu) /* NOLINT(readability-function-size): 256 expansions of one macro */
{
    static const void *const labels[] = {M6502_OPCODES(LABEL)};
    struct core core = {
        .cpu = cpu,
        .memory = cpu->memory,
        .pc = cpu->pc,
        .a = cpu->a,
        .x = cpu->x,
        .y = cpu->y,
        .budget = cpu->budget,
    };
    unpack_flags(&core, cpu->p);
    cpu->budget = 0;
    goto *labels[fetch(&core)];
    M6502_OPCODES(EXECUTE)
done:
    cpu->p = pack_flags(&core);
    cpu->pc = core.pc;
    cpu->a = core.a;
    cpu->x = core.x;
    cpu->y = core.y;
}

/* Stacks the PC and the flags as an interrupt does, and goes to `address`. */
static void interrupt(struct m6502 *cpu, uint16_t address)
{
    m6502_push_return(cpu, cpu->pc + 1);
    m6502_push(cpu, (cpu->p | M6502_UNUSED) & ~M6502_B);
    cpu->p = (cpu->p | M6502_I) & ~M6502_D;
    cpu->pc = address;
}

void m6502_take_interrupt(struct m6502 *cpu)
{
    if (cpu->nmi)
        interrupt(cpu, load_le16(cpu->memory + M6502_NMI_VECTOR));
    else if (cpu->irq && !(cpu->p & M6502_I))
        interrupt(cpu, load_le16(cpu->memory + M6502_IRQ_VECTOR));
    cpu->nmi = false;
}

enum m6502_stop m6502_run(struct m6502 *cpu)
{
    cpu->stop = M6502_STOP_BUDGET;
    cpu->yield = false;
    while (cpu->budget > 0 && cpu->stop == M6502_STOP_BUDGET && !cpu->yield) {
        m6502_take_interrupt(cpu);
        execute(cpu);
    }
    return cpu->stop;
}
