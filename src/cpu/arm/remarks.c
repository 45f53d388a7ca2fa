/* The hazards are those of the ARM2 and ARM3, in the words of RISC OS 3.10's Debugger. */
#include "cpu/arm/remarks.h"

#include <stddef.h>

#include "base/bytes.h"

enum { CACHE_CONTROLLER = 15, BANKED_REGISTERS = 0x7F00 };

enum coprocessor_class { NOT_COPROCESSOR, DATA_TRANSFER, DATA_OPERATION, REGISTER_TRANSFER };

static enum coprocessor_class class_of(const struct arm_instruction *in)
{
    if (in->kind != ARM_KIND_COPROCESSOR)
        return NOT_COPROCESSOR;
    if (!(in->word >> 25 & 1))
        return DATA_TRANSFER;
    return in->word >> 4 & 1 ? REGISTER_TRANSFER : DATA_OPERATION;
}

const char *arm_remark(const struct arm_instruction *in)
{
    static const char *const cache_registers[] = {
        "ARM3 ID", "ARM3 Flush", "ARM3 Control", "ARM3 Cacheable", "ARM3 Updateable", "ARM3 Disruptive",
    };
    if (in->kind == ARM_KIND_SWAP)
        return "ARM3 or later";
    if (class_of(in) != REGISTER_TRANSFER || in->rs != CACHE_CONTROLLER)
        return NULL;
    return in->rn < COUNT_OF(cache_registers) ? cache_registers[in->rn] : "ARM3 - Bad reg";
}

static uint32_t operand_registers(const struct arm_instruction *in)
{
    if (in->operand == ARM_OPERAND_IMMEDIATE)
        return 0;
    return 1u << in->rm | (in->operand == ARM_OPERAND_SHIFTED_BY_RS ? 1u << in->rs : 0);
}

/* A bit for each register that is read or written. */
static uint32_t registers_used(const struct arm_instruction *in)
{
    uint32_t rd = 1u << in->rd, rn = 1u << in->rn, rm = 1u << in->rm, rs = 1u << in->rs;
    switch (in->kind) {
    case ARM_KIND_NOTHING:
    case ARM_KIND_DATA:
        return (arm_is_comparison(in->opcode) ? 0 : rd) | (arm_is_move(in->opcode) ? 0 : rn) |
               operand_registers(in);
    case ARM_KIND_MULTIPLY: return rd | rm | rs | (in->accumulate ? rn : 0);
    case ARM_KIND_LONG_MULTIPLY: return rd | rn | rm | rs;
    case ARM_KIND_TRANSFER: return rd | rn | operand_registers(in);
    case ARM_KIND_BLOCK: return rn | in->value;
    case ARM_KIND_SWAP: return rd | rn | rm;
    case ARM_KIND_BRANCH: return in->link ? 1u << ARM_LR : 0;
    case ARM_KIND_SWI: return 1u << ARM_LR;
    case ARM_KIND_COPROCESSOR:
        return class_of(in) == DATA_TRANSFER ? rn : class_of(in) == REGISTER_TRANSFER ? rd : 0;
    default: return 0;
    }
}

static bool uses_user_bank(const struct arm_instruction *in)
{
    return in->kind == ARM_KIND_BLOCK && in->set_flags && !arm_lists(in, ARM_PC);
}

/* After TEQP and its like, or an LDM of the user's registers, the banks take a cycle to settle. */
static bool unsettles_banks(const struct arm_instruction *in)
{
    bool is_data = in->kind == ARM_KIND_DATA || in->kind == ARM_KIND_NOTHING;
    return (is_data && arm_is_comparison(in->opcode) && in->rd == ARM_PC) ||
           (uses_user_bank(in) && in->load && !in->write_back);
}

const char *arm_warning(const struct arm_instruction *in, const uint32_t *previous)
{
    if (in->kind == ARM_KIND_MULTIPLY && (in->rd == in->rm || in->rd == ARM_PC))
        return "*** Rd=Rm or Rd=R15";
    if (in->condition == ARM_NV)
        return "*** Use of NV";
    if (uses_user_bank(in) && in->write_back)
        return "*** ! and ^";
    if (!previous)
        return NULL;
    struct arm_instruction before;
    arm_decode(*previous, ARM_MODEL_ARM3, &before);
    if (class_of(&before) == DATA_OPERATION && in->kind == ARM_KIND_SWI)
        return "*** SWI after CDP";
    return unsettles_banks(&before) && registers_used(in) & BANKED_REGISTERS ? "*** Not R8-R14" : NULL;
}
