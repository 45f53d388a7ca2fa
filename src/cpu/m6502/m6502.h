/* The 65C02. It knows no operating system, and counts instructions, not cycles. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum {
    M6502_C = 0x01,
    M6502_Z = 0x02,
    M6502_I = 0x04,
    M6502_D = 0x08,
    M6502_B = 0x10,
    M6502_UNUSED = 0x20,
    M6502_V = 0x40,
    M6502_N = 0x80,
};

enum {
    M6502_MEMORY_SIZE = 0x10000,
    M6502_TURBO_MEMORY_SIZE = 0x40000,
    M6502_STACK = 0x100,
    M6502_TURBO_BANKS = 0x300,
    M6502_NMI_VECTOR = 0xFFFA,
    M6502_RESET_VECTOR = 0xFFFC,
    M6502_IRQ_VECTOR = 0xFFFE,
};

/* All but the first leave `pc` at the instruction. */
enum m6502_stop {
    M6502_STOP_BUDGET,
    M6502_STOP_HALT,      /* STP */
    M6502_STOP_WAIT,      /* WAI, with no interrupt line raised */
    M6502_STOP_OPCODE_07, /* only without the bit instructions */
};

struct m6502_window {
    uint16_t start, size;
};

/* Data transfers within the windows go to these instead of memory. Page 0, the stack and code never do. */
struct m6502_device {
    struct m6502_window reads, writes;
    uint8_t (*read)(void *context, uint16_t address);
    void (*write)(void *context, uint16_t address, uint8_t value);
    void *context;
};

struct m6502 {
    uint16_t pc;
    uint8_t a, x, y, s, p;
    int32_t budget;
    bool irq;              /* a level */
    bool nmi;              /* an edge: cleared when it is taken */
    bool yield;            /* a device sets this to end the run early; the run clears it */
    bool bit_instructions; /* Rockwell's RMB, SMB, BBR and BBS, which the Master's own 65C12 lacks */
    /* Acorn's Turbo board: (zp) and (zp),Y take two more address bits from page 3, beside the high byte. */
    bool turbo;
    uint8_t *memory; /* M6502_MEMORY_SIZE bytes, or M6502_TURBO_MEMORY_SIZE if `turbo` is ever set */
    struct m6502_device device;
    enum m6502_stop stop; /* the executor's own */
};

enum m6502_stop m6502_run(struct m6502 *cpu);

/* Takes any interrupt that is due. m6502_run() does this for itself. */
void m6502_take_interrupt(struct m6502 *cpu);

/* Of the instruction at `pc`. The stack and pointers do not count as its data. */
struct m6502_forecast {
    unsigned cycles;
    uint32_t data;
    bool reads, writes;
};

struct m6502_forecast m6502_forecast(const struct m6502 *cpu);

static inline void m6502_push(struct m6502 *cpu, uint8_t value)
{
    cpu->memory[M6502_STACK + cpu->s--] = value;
}

static inline uint8_t m6502_pull(struct m6502 *cpu)
{
    return cpu->memory[M6502_STACK + ++cpu->s];
}

/* As JSR does, so that RTS goes to `address`. */
static inline void m6502_push_return(struct m6502 *cpu, uint16_t address)
{
    address--;
    m6502_push(cpu, address >> 8);
    m6502_push(cpu, (uint8_t)address);
}

static inline void m6502_set_flag(struct m6502 *cpu, uint8_t flag, bool set)
{
    cpu->p = set ? cpu->p | flag : cpu->p & ~flag;
}

enum { M6502_DISASSEMBLY_SIZE = 24 };

/* Returns the instruction's length. */
unsigned m6502_disassemble(const struct m6502 *cpu, uint16_t address, char text[M6502_DISASSEMBLY_SIZE]);
