/* Every instruction in every form, written for clarity. */
#include "cpu/arm/execute.h"

#include "cpu/arm/alu.h"

#define ARM3_IDENTITY 0x41560300u

/*
 * No real chip has ARMv4's instructions with the ARM3's CP15, so this says both: 1 in the architecture field,
 * and the ARM3's part number. RISC OS 3.1's ARM3Support tests only the part, and UnixLib the whole word.
 */
#define ARM3_WITH_V4_IDENTITY 0x41010300u

static enum arm_stop next(struct arm *cpu)
{
    cpu->r[ARM_PC] = (cpu->r[ARM_PC] + 4) & ARM_PC_MASK;
    return ARM_STOP_NONE;
}

/* As a first operand or a base, R15 reads without the PSR. */
static uint32_t read_bare(const struct arm *cpu, unsigned n, unsigned pipeline)
{
    return n == ARM_PC ? (cpu->r[ARM_PC] + pipeline) & ARM_PC_MASK : cpu->r[n];
}

static uint32_t read_with_psr(const struct arm *cpu, unsigned n, unsigned pipeline)
{
    return read_bare(cpu, n, pipeline) | (n == ARM_PC ? cpu->psr : 0);
}

/* Writes a register and ends the instruction. */
static enum arm_stop finish_with(struct arm *cpu, unsigned n, uint32_t value)
{
    cpu->r[n] = n == ARM_PC ? value & ARM_PC_MASK : value;
    return n == ARM_PC ? ARM_STOP_NONE : next(cpu);
}

/* For write-back and multiplies, which cannot change R15. */
static void write_unless_pc(struct arm *cpu, unsigned n, uint32_t value)
{
    if (n != ARM_PC)
        cpu->r[n] = value;
}

static void set_flags(struct arm *cpu, uint32_t flags)
{
    cpu->psr = (cpu->psr & ARM_CONTROL_MASK) | (flags & ARM_FLAGS_MASK);
}

/* User mode may change only the flags. */
static void write_psr(struct arm *cpu, uint32_t value)
{
    if (arm_mode(cpu) == ARM_USR)
        set_flags(cpu, value);
    else
        arm_set_psr(cpu, value);
}

static unsigned pipeline_of(const struct arm_instruction *in)
{
    return in->operand == ARM_OPERAND_SHIFTED_BY_RS ? ARM_LATE_PIPELINE : ARM_PIPELINE;
}

static struct arm_result second_operand(const struct arm *cpu, const struct arm_instruction *in)
{
    if (in->operand == ARM_OPERAND_IMMEDIATE)
        return arm_immediate(in, cpu->psr);
    unsigned amount = in->amount;
    if (in->operand == ARM_OPERAND_SHIFTED_BY_RS)
        amount = (uint8_t)read_bare(cpu, in->rs, ARM_PIPELINE);
    return arm_shift(read_with_psr(cpu, in->rm, pipeline_of(in)), in->shift, amount, cpu->psr);
}

static enum arm_stop data_operation(struct arm *cpu, const struct arm_instruction *in)
{
    uint32_t first = read_bare(cpu, in->rn, pipeline_of(in));
    struct arm_result result = arm_alu(in->opcode, first, second_operand(cpu, in), cpu->psr);
    if (in->set_flags && in->rd == ARM_PC)
        write_psr(cpu, result.value);
    else if (in->set_flags)
        set_flags(cpu, result.flags);
    return arm_is_comparison(in->opcode) ? next(cpu) : finish_with(cpu, in->rd, result.value);
}

/* The hardware leaves C meaningless, and the result too when Rd is Rm. We keep C and give the product. */
static enum arm_stop multiply(struct arm *cpu, const struct arm_instruction *in)
{
    uint32_t value = read_with_psr(cpu, in->rm, ARM_LATE_PIPELINE) * read_bare(cpu, in->rs, ARM_PIPELINE);
    if (in->accumulate)
        value += read_with_psr(cpu, in->rn, ARM_PIPELINE);
    write_unless_pc(cpu, in->rd, value);
    if (in->set_flags)
        set_flags(cpu, arm_with_sign_and_zero(cpu->psr, value));
    return next(cpu);
}

static enum arm_stop long_multiply(struct arm *cpu, const struct arm_instruction *in)
{
    uint32_t a = read_bare(cpu, in->rm, ARM_PIPELINE), b = read_bare(cpu, in->rs, ARM_PIPELINE);
    uint64_t value = in->is_signed ? (uint64_t)((int64_t)(int32_t)a * (int32_t)b) : (uint64_t)a * b;
    if (in->accumulate)
        value += (uint64_t)read_bare(cpu, in->rd, ARM_PIPELINE) << 32 | read_bare(cpu, in->rn, ARM_PIPELINE);
    uint32_t high = (uint32_t)(value >> 32);
    write_unless_pc(cpu, in->rn, (uint32_t)value);
    write_unless_pc(cpu, in->rd, high);
    if (in->set_flags)
        set_flags(cpu, arm_with_sign_and_zero(cpu->psr, high | (value != 0)));
    return next(cpu);
}

/* Notes an access for watch points, or its failure for the abort handler. */
static enum arm_stop account(struct arm *cpu, uint32_t address, unsigned size, bool written, bool succeeded)
{
    if (!succeeded) {
        cpu->fault_address = address;
        return address >= ARM_ADDRESS_SPACE ? ARM_STOP_ADDRESS_EXCEPTION : ARM_STOP_DATA_ABORT;
    }
    struct arm_access *access = &cpu->access;
    address &= -size;
    if (address != access->address + access->length && address != access->address)
        *access = (struct arm_access){.address = address};
    access->length = address + size - access->address;
    access->read |= !written;
    access->written |= written;
    return ARM_STOP_NONE;
}

static enum arm_stop load(struct arm *cpu, uint32_t address, unsigned size, uint32_t *unit)
{
    return account(cpu, address, size, false, arm_memory_load(cpu->memory, address & -size, size, unit));
}

static enum arm_stop store(struct arm *cpu, uint32_t address, unsigned size, uint32_t value)
{
    return account(cpu, address, size, true, arm_memory_store(cpu->memory, address & -size, size, value));
}

enum arm_stop arm_load_word(struct arm *cpu, uint32_t address, uint32_t *word)
{
    return load(cpu, address, 4, word);
}

enum arm_stop arm_store_word(struct arm *cpu, uint32_t address, uint32_t word)
{
    return store(cpu, address, 4, word);
}

static enum arm_stop transfer(struct arm *cpu, const struct arm_instruction *in)
{
    uint32_t base = read_bare(cpu, in->rn, ARM_PIPELINE), offset = second_operand(cpu, in).value;
    uint32_t moved = in->up ? base + offset : base - offset;
    uint32_t address = in->pre_indexed ? moved : base, unit = 0;
    enum arm_stop stop = in->load
                             ? load(cpu, address, in->size, &unit)
                             : store(cpu, address, in->size, read_with_psr(cpu, in->rd, ARM_LATE_PIPELINE));
    if (stop)
        return stop;
    if (in->write_back)
        write_unless_pc(cpu, in->rn, moved);
    if (!in->load)
        return next(cpu);
    return finish_with(cpu, in->rd, arm_loaded_value(unit, address, in->size, in->is_signed));
}

static enum arm_stop swap(struct arm *cpu, const struct arm_instruction *in)
{
    uint32_t address = read_bare(cpu, in->rn, ARM_PIPELINE), unit = 0;
    enum arm_stop stop = load(cpu, address, in->size, &unit);
    if (!stop)
        stop = store(cpu, address, in->size, read_with_psr(cpu, in->rm, ARM_LATE_PIPELINE));
    return stop ? stop : finish_with(cpu, in->rd, arm_loaded_value(unit, address, in->size, false));
}

/* Only a block's first address can raise an address exception; later ones wrap. */
static uint32_t following_word(uint32_t address)
{
    return (address + 4) & ARM_PC_MASK;
}

/* An abort leaves the earlier registers loaded, but the base as it was, so that it can be tried again. */
static enum arm_stop load_block(struct arm *cpu, const struct arm_instruction *in)
{
    bool jumps = arm_lists(in, ARM_PC);
    enum arm_mode bank = in->set_flags && !jumps ? ARM_USR : arm_mode(cpu);
    uint32_t base = read_bare(cpu, in->rn, ARM_PIPELINE), address = base + arm_block_start(in);
    uint32_t new_base = in->write_back ? base + arm_block_step(in) : base, r15 = 0;
    for (uint32_t list = in->value; list; list &= list - 1, address = following_word(address)) {
        unsigned n = __builtin_ctz(list);
        uint32_t *to = n == ARM_PC ? &r15 : arm_banked(cpu, bank, n);
        enum arm_stop stop = load(cpu, address, 4, to == &cpu->r[in->rn] ? &new_base : to);
        if (stop)
            return stop;
    }
    write_unless_pc(cpu, in->rn, new_base);
    if (!jumps)
        return next(cpu);
    if (in->set_flags)
        write_psr(cpu, r15);
    return finish_with(cpu, ARM_PC, r15);
}

/* Write-back happens after the first store, so a base later in the list is stored with its new value. */
static enum arm_stop store_block(struct arm *cpu, const struct arm_instruction *in)
{
    enum arm_mode bank = in->set_flags ? ARM_USR : arm_mode(cpu);
    uint32_t base = read_bare(cpu, in->rn, ARM_PIPELINE), address = base + arm_block_start(in);
    uint32_t new_base = in->write_back ? base + arm_block_step(in) : base;
    uint32_t r15 = read_with_psr(cpu, ARM_PC, ARM_LATE_PIPELINE);
    for (uint32_t list = in->value; list; list &= list - 1, address = following_word(address)) {
        unsigned n = __builtin_ctz(list);
        const uint32_t *from = n == ARM_PC ? &r15 : arm_banked(cpu, bank, n);
        enum arm_stop stop =
            store(cpu, address, 4, from == &cpu->r[in->rn] && list != in->value ? new_base : *from);
        if (stop)
            return stop;
    }
    write_unless_pc(cpu, in->rn, new_base);
    return next(cpu);
}

static enum arm_stop branch(struct arm *cpu, const struct arm_instruction *in)
{
    if (in->link)
        cpu->r[ARM_LR] = read_with_psr(cpu, ARM_PC, 4);
    return finish_with(cpu, ARM_PC, arm_branch_target(in, cpu->r[ARM_PC]));
}

/* User mode has no saved PSR, and gets the current one. */
static enum arm_stop read_status(struct arm *cpu, const struct arm_instruction *in)
{
    uint32_t psr = in->saved_psr && arm_mode(cpu) != ARM_USR ? cpu->spsr[arm_mode(cpu)] : cpu->psr;
    uint32_t interrupts = psr & (ARM_I | ARM_F);
    write_unless_pc(cpu, in->rd, (psr ^ interrupts) | interrupts >> ARM_CPSR_INTERRUPT_SHIFT);
    return next(cpu);
}

/* There are no 32-bit modes, so only the low two bits of a mode count. */
static enum arm_stop write_status(struct arm *cpu, const struct arm_instruction *in)
{
    uint32_t value = second_operand(cpu, in).value;
    value =
        (value & (ARM_FLAGS_MASK | ARM_MODE_MASK)) | (value << ARM_CPSR_INTERRUPT_SHIFT & (ARM_I | ARM_F));
    uint32_t mask =
        (in->rn & ARM_FIELD_FLAGS ? ARM_FLAGS_MASK : 0) | (in->rn & ARM_FIELD_CONTROL ? ARM_CONTROL_MASK : 0);
    uint32_t *saved = &cpu->spsr[arm_mode(cpu)];
    if (in->saved_psr)
        *saved = (*saved & ~mask) | (value & mask);
    else
        write_psr(cpu, (cpu->psr & ~mask) | (value & mask));
    return next(cpu);
}

static enum arm_stop cache_controller(struct arm *cpu, const struct arm_instruction *in)
{
    enum { TO_ARM = 1 << 20, CONTROL_BITS = 7 };
    unsigned n = in->rn;
    if (arm_mode(cpu) == ARM_USR || n >= ARM_CP15_REGISTERS)
        return ARM_STOP_UNDEFINED;
    if (in->word & TO_ARM) {
        uint32_t identity = cpu->model == ARM_MODEL_ARM3 ? ARM3_IDENTITY : ARM3_WITH_V4_IDENTITY;
        uint32_t value = n == ARM_CP15_IDENTITY ? identity : cpu->cp15[n];
        if (in->rd == ARM_PC)
            set_flags(cpu, value);
        write_unless_pc(cpu, in->rd, value);
    } else if (n >= ARM_CP15_CONTROL) {
        uint32_t value = read_with_psr(cpu, in->rd, ARM_LATE_PIPELINE);
        cpu->cp15[n] = n == ARM_CP15_CONTROL ? value & CONTROL_BITS : value;
    }
    return next(cpu);
}

static enum arm_stop coprocessor(struct arm *cpu, const struct arm_instruction *in)
{
    enum { CP15_TRANSFER_MASK = 0x0F000F10, CP15_TRANSFER = 0x0E000F10 };
    if (cpu->model >= ARM_MODEL_ARM3 && (in->word & CP15_TRANSFER_MASK) == CP15_TRANSFER)
        return cache_controller(cpu, in);
    if (!cpu->coprocessor.execute)
        return ARM_STOP_UNDEFINED;
    enum arm_stop stop = cpu->coprocessor.execute(cpu->coprocessor.context, cpu, in->word);
    return stop ? stop : next(cpu);
}

enum arm_stop arm_execute(struct arm *cpu, const struct arm_instruction *instruction)
{
    cpu->instruction = instruction->word;
    if (!arm_condition_holds(instruction->condition, cpu->psr))
        return next(cpu);
    switch (instruction->kind) {
    case ARM_KIND_NOTHING: return next(cpu);
    case ARM_KIND_DATA: return data_operation(cpu, instruction);
    case ARM_KIND_MULTIPLY: return multiply(cpu, instruction);
    case ARM_KIND_LONG_MULTIPLY: return long_multiply(cpu, instruction);
    case ARM_KIND_TRANSFER: return transfer(cpu, instruction);
    case ARM_KIND_BLOCK:
        return instruction->load ? load_block(cpu, instruction) : store_block(cpu, instruction);
    case ARM_KIND_SWAP: return swap(cpu, instruction);
    case ARM_KIND_BRANCH: return branch(cpu, instruction);
    case ARM_KIND_READ_PSR: return read_status(cpu, instruction);
    case ARM_KIND_WRITE_PSR: return write_status(cpu, instruction);
    case ARM_KIND_COPROCESSOR: return coprocessor(cpu, instruction);
    case ARM_KIND_SWI: return ARM_STOP_SWI;
    default: return ARM_STOP_UNDEFINED;
    }
}

enum arm_stop arm_execute_next(struct arm *cpu)
{
    cpu->budget--;
    cpu->r[ARM_PC] &= ARM_PC_MASK;
    uint32_t word;
    if (!arm_memory_load(cpu->memory, cpu->r[ARM_PC], 4, &word)) {
        cpu->instruction = 0;
        return ARM_STOP_PREFETCH_ABORT;
    }
    struct arm_instruction instruction;
    arm_decode(word, cpu->model, &instruction);
    return arm_execute(cpu, &instruction);
}
