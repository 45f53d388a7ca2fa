/* What each instruction does, for the executor. */
#pragma once

#include "cpu/m6502/core.h"

#define INSTRUCTION(name)                                                                                    \
    INLINE void do_##name(struct core *core, __attribute__((unused)) struct operand operand)

INLINE uint8_t set_nz(struct core *core, uint8_t value)
{
    return core->sign = core->nonzero = value;
}

INLINE uint8_t pack_flags(const struct core *core)
{
    return (core->sign & M6502_N) | (core->overflow ? M6502_V : 0) | M6502_UNUSED | M6502_B |
           (core->cpu->p & (M6502_D | M6502_I)) | (core->nonzero ? 0 : M6502_Z) | core->carry;
}

INLINE void unpack_flags(struct core *core, uint8_t flags)
{
    core->cpu->p = core->sign = flags;
    core->nonzero = !(flags & M6502_Z);
    core->overflow = flags & M6502_V;
    core->carry = flags & M6502_C;
}

INLINE void push(struct core *core, uint8_t value)
{
    core->memory[M6502_STACK + core->cpu->s--] = value;
}

INLINE uint8_t pull(struct core *core)
{
    return core->memory[M6502_STACK + ++core->cpu->s];
}

INLINE void push_word(struct core *core, uint16_t value)
{
    push(core, value >> 8);
    push(core, (uint8_t)value);
}

INLINE uint16_t pull_word(struct core *core)
{
    uint8_t low = pull(core);
    return low | pull(core) << 8;
}

INLINE void compare(struct core *core, uint8_t left, uint8_t right)
{
    core->carry = left >= right;
    set_nz(core, left - right);
}

INLINE void branch_if(struct core *core, struct operand operand, bool taken)
{
    if (taken)
        core->pc += (int8_t)load(core, operand);
}

INLINE void shift(struct core *core, struct operand operand, bool left, bool bit_in)
{
    uint8_t value = load(core, operand);
    core->carry = left ? value >> 7 : value & 1;
    store(core, operand, set_nz(core, left ? value << 1 | bit_in : value >> 1 | bit_in << 7));
}

INLINE void test_and_change(struct core *core, struct operand operand, bool set)
{
    uint8_t value = load(core, operand);
    core->nonzero = value & core->a;
    store(core, operand, set ? value | core->a : value & ~core->a);
}

INLINE void allow_interrupt(struct core *core)
{
    if (core->cpu->irq)
        look_outside(core);
}

INLINE void add_binary(struct core *core, uint8_t value)
{
    unsigned sum = core->a + value + core->carry;
    core->overflow = (core->a ^ sum) & (value ^ sum) & M6502_N;
    core->carry = sum >> 8;
    core->a = set_nz(core, (uint8_t)sum);
}

/* The decimal rules, for digits above 9 too, are the 65C02's in Bruce Clark's "Decimal Mode" tutorial. */
INSTRUCTION(adc)
{
    uint8_t value = load(core, operand);
    if (!(core->cpu->p & M6502_D)) {
        add_binary(core, value);
        return;
    }
    unsigned low = (core->a & 0x0F) + (value & 0x0F) + core->carry;
    unsigned sum = (core->a & 0xF0) + (value & 0xF0) + (low > 9 ? ((low + 6) & 0x0F) + 0x10 : low);
    core->overflow = (core->a ^ sum) & (value ^ sum) & M6502_N;
    core->carry = sum >= 0xA0;
    core->a = set_nz(core, (uint8_t)(core->carry ? sum + 0x60 : sum));
}

INSTRUCTION(sbc)
{
    uint8_t value = load(core, operand);
    bool low_borrows = (core->a & 0x0F) < (value & 0x0F) + !core->carry;
    add_binary(core, ~value);
    if (core->cpu->p & M6502_D)
        core->a = set_nz(core, core->a - (core->carry ? 0 : 0x60) - (low_borrows ? 6 : 0));
}

INSTRUCTION(bit)
{
    uint8_t value = load(core, operand);
    core->nonzero = value & core->a;
    if (operand.kind != IN_CODE) {
        core->sign = value;
        core->overflow = value & M6502_V;
    }
}

INSTRUCTION(brk)
{
    push_word(core, core->pc + 1);
    push(core, pack_flags(core));
    core->cpu->p = (core->cpu->p | M6502_I) & ~M6502_D;
    core->pc = word_at(core, M6502_IRQ_VECTOR);
}

/* The run ends with the PC at the instruction. */
INLINE void stop_here(struct core *core, enum m6502_stop stop)
{
    core->pc--;
    core->cpu->stop = stop;
    look_outside(core);
}

INLINE uint8_t bit_of_opcode(struct operand operand)
{
    return 1 << (operand.opcode >> 4 & 7);
}

/* Without the bit instructions, their opcodes are one-byte NOPs. */
INLINE void change_bit(struct core *core, struct operand operand, bool set)
{
    if (core->cpu->bit_instructions) {
        uint8_t *byte = &core->memory[fetch(core)];
        *byte = set ? *byte | bit_of_opcode(operand) : *byte & ~bit_of_opcode(operand);
    } else if (operand.opcode == 0x07) {
        stop_here(core, M6502_STOP_OPCODE_07);
    }
}

INLINE void branch_on_bit(struct core *core, struct operand operand, bool set)
{
    if (core->cpu->bit_instructions) {
        bool is_set = core->memory[fetch(core)] & bit_of_opcode(operand);
        branch_if(core, (struct operand){IN_CODE, core->pc++}, is_set == set);
    }
}

/* clang-format off */
INSTRUCTION(lda) { core->a = set_nz(core, load(core, operand)); }
INSTRUCTION(ldx) { core->x = set_nz(core, load(core, operand)); }
INSTRUCTION(ldy) { core->y = set_nz(core, load(core, operand)); }
INSTRUCTION(sta) { store(core, operand, core->a); }
INSTRUCTION(stx) { store(core, operand, core->x); }
INSTRUCTION(sty) { store(core, operand, core->y); }
INSTRUCTION(stz) { store(core, operand, 0); }

INSTRUCTION(tax) { core->x = set_nz(core, core->a); }
INSTRUCTION(tay) { core->y = set_nz(core, core->a); }
INSTRUCTION(txa) { core->a = set_nz(core, core->x); }
INSTRUCTION(tya) { core->a = set_nz(core, core->y); }
INSTRUCTION(tsx) { core->x = set_nz(core, core->cpu->s); }
INSTRUCTION(txs) { core->cpu->s = core->x; }

INSTRUCTION(pha) { push(core, core->a); }
INSTRUCTION(phx) { push(core, core->x); }
INSTRUCTION(phy) { push(core, core->y); }
INSTRUCTION(php) { push(core, pack_flags(core)); }
INSTRUCTION(pla) { core->a = set_nz(core, pull(core)); }
INSTRUCTION(plx) { core->x = set_nz(core, pull(core)); }
INSTRUCTION(ply) { core->y = set_nz(core, pull(core)); }
INSTRUCTION(plp) { unpack_flags(core, pull(core)); allow_interrupt(core); }

INSTRUCTION(and) { core->a = set_nz(core, core->a & load(core, operand)); }
INSTRUCTION(ora) { core->a = set_nz(core, core->a | load(core, operand)); }
INSTRUCTION(eor) { core->a = set_nz(core, core->a ^ load(core, operand)); }
INSTRUCTION(cmp) { compare(core, core->a, load(core, operand)); }
INSTRUCTION(cpx) { compare(core, core->x, load(core, operand)); }
INSTRUCTION(cpy) { compare(core, core->y, load(core, operand)); }

INSTRUCTION(inc) { store(core, operand, set_nz(core, load(core, operand) + 1)); }
INSTRUCTION(dec) { store(core, operand, set_nz(core, load(core, operand) - 1)); }
INSTRUCTION(inx) { core->x = set_nz(core, core->x + 1); }
INSTRUCTION(iny) { core->y = set_nz(core, core->y + 1); }
INSTRUCTION(dex) { core->x = set_nz(core, core->x - 1); }
INSTRUCTION(dey) { core->y = set_nz(core, core->y - 1); }

INSTRUCTION(asl) { shift(core, operand, true, false); }
INSTRUCTION(rol) { shift(core, operand, true, core->carry); }
INSTRUCTION(lsr) { shift(core, operand, false, false); }
INSTRUCTION(ror) { shift(core, operand, false, core->carry); }
INSTRUCTION(tsb) { test_and_change(core, operand, true); }
INSTRUCTION(trb) { test_and_change(core, operand, false); }
INSTRUCTION(smb) { change_bit(core, operand, true); }
INSTRUCTION(rmb) { change_bit(core, operand, false); }

INSTRUCTION(bra) { branch_if(core, operand, true); }
INSTRUCTION(bpl) { branch_if(core, operand, !(core->sign & M6502_N)); }
INSTRUCTION(bmi) { branch_if(core, operand, core->sign & M6502_N); }
INSTRUCTION(bvc) { branch_if(core, operand, !core->overflow); }
INSTRUCTION(bvs) { branch_if(core, operand, core->overflow); }
INSTRUCTION(bcc) { branch_if(core, operand, !core->carry); }
INSTRUCTION(bcs) { branch_if(core, operand, core->carry); }
INSTRUCTION(bne) { branch_if(core, operand, core->nonzero); }
INSTRUCTION(beq) { branch_if(core, operand, !core->nonzero); }
INSTRUCTION(bbs) { branch_on_bit(core, operand, true); }
INSTRUCTION(bbr) { branch_on_bit(core, operand, false); }

INSTRUCTION(jmp) { core->pc = (uint16_t)operand.address; }
INSTRUCTION(jsr) { push_word(core, core->pc - 1); core->pc = (uint16_t)operand.address; }
INSTRUCTION(rts) { core->pc = pull_word(core) + 1; }
INSTRUCTION(rti) { do_plp(core, operand); core->pc = pull_word(core); }

INSTRUCTION(clc) { core->carry = false; }
INSTRUCTION(sec) { core->carry = true; }
INSTRUCTION(clv) { core->overflow = false; }
INSTRUCTION(cld) { core->cpu->p &= ~M6502_D; }
INSTRUCTION(sed) { core->cpu->p |= M6502_D; }
INSTRUCTION(cli) { core->cpu->p &= ~M6502_I; allow_interrupt(core); }
INSTRUCTION(sei) { core->cpu->p |= M6502_I; }

INSTRUCTION(nop) { (void)core; }
INSTRUCTION(stp) { stop_here(core, M6502_STOP_HALT); }
INSTRUCTION(wai) { if (!core->cpu->irq) stop_here(core, M6502_STOP_WAIT); }
/* clang-format on */
