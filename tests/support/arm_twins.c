/* Two ARMs with the same memory, one on each engine, run in step and compared. */
#include "support/arm_twins.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/bytes.h"
#include "cpu/arm/execute.h"
#include "cpu/arm/jit/jit.h"

static uint32_t read_device(void *context, uint32_t offset, unsigned size)
{
    struct arm_twin *twin = context;
    return twin->device = twin->device * 31 + offset + size;
}

static void write_device(void *context, uint32_t offset, uint32_t value, unsigned size)
{
    struct arm_twin *twin = context;
    twin->device = twin->device * 33 + offset + value + size;
    twin->cpu->irq = value % 4 == 1;
}

static uint32_t swi_leaf(struct arm_leaf_call *call)
{
    call->failed = call->r[2] % 4 == 1;
    call->cost = call->r[3] % 4;
    if (!call->failed)
        call->r[1] ^= call->r[3];
    return call->r[0] + call->r[2];
}

static uint32_t subroutine_leaf(struct arm_leaf_call *call)
{
    uint32_t result = swi_leaf(call);
    if (!call->failed)
        arm_memory_store(call->context, call->r[1] % TWINS_RAM_SIZE, 1, result);
    return result;
}

static struct arm_leaf find_leaf(void *memory, enum arm_stop stop, uint32_t address, uint32_t instruction)
{
    (void)address;
    if (stop == ARM_STOP_SWI && instruction % 4 == 2)
        return (struct arm_leaf){swi_leaf, memory, 2, .clears = instruction << 26 & ARM_FLAGS_MASK};
    if (stop == ARM_STOP_UNDEFINED && (instruction & 0x0FFFFFFE) == TWINS_TRAP)
        return (struct arm_leaf){subroutine_leaf, memory, 3, .restores_psr = instruction % 2};
    return (struct arm_leaf){0};
}

/* What translated code is to do with a leaf. */
static enum arm_stop serve_by_leaf(struct arm *cpu, enum arm_stop stop, struct arm_leaf leaf)
{
    struct arm_leaf_call call = {.context = leaf.context};
    memcpy(call.r, cpu->r, sizeof call.r);
    call.r[0] = leaf.run(&call);
    if (call.failed)
        return stop;
    memcpy(cpu->r, call.r, sizeof call.r);
    cpu->budget -= (int32_t)(leaf.cost + call.cost);
    cpu->psr &= ~leaf.clears;
    uint32_t r15 = stop == ARM_STOP_SWI ? cpu->r[ARM_PC] + 4 : cpu->r[ARM_LR];
    uint32_t writable = !leaf.restores_psr ? 0 : arm_mode(cpu) == ARM_USR ? ARM_FLAGS_MASK : ~ARM_PC_MASK;
    arm_set_r15(cpu, (r15 & (ARM_PC_MASK | writable)) | (cpu->psr & ~writable));
    return ARM_STOP_NONE;
}

/* An odd SWI is served in host code, which changes a register and a flag, and writes to memory. */
static enum arm_stop serve(void *context, struct arm *cpu, enum arm_stop stop)
{
    struct arm_leaf leaf = find_leaf(context, stop, cpu->r[ARM_PC], cpu->instruction);
    if (leaf.run)
        return serve_by_leaf(cpu, stop, leaf);
    if (stop != ARM_STOP_SWI || cpu->instruction % 2 == 0)
        return stop;
    arm_memory_store(cpu->memory, cpu->r[1] % TWINS_RAM_SIZE, 1, cpu->r[0]);
    cpu->r[0] += cpu->instruction;
    cpu->psr ^= ARM_V;
    cpu->r[ARM_PC] = (cpu->r[ARM_PC] + 4) & ARM_PC_MASK;
    return ARM_STOP_NONE;
}

static void open_twin(struct arm_twin *twin, enum arm_model model, enum arm_engine engine, bool has_alias)
{
    struct arm_memory *memory = arm_memory_create();
    *twin = (struct arm_twin){memory ? arm_create(model, engine, memory) : NULL, 0};
    if (!twin->cpu)
        abort();
    arm_memory_map_ram(memory, 0, TWINS_RAM_SIZE);
    if (has_alias) {
        arm_memory_map_alias(memory, TWINS_HIGH_RAM, TWINS_RAM_SIZE, 0);
    } else {
        arm_memory_map_repeats(memory, TWINS_RAM_SIZE, ARM_ADDRESS_SPACE);
        arm_memory_unmap(memory, TWINS_ROM, TWINS_HIGH_RAM - TWINS_ROM);
    }
    arm_memory_map_rom(memory, TWINS_ROM, ARM_PAGE_SIZE);
    arm_memory_map_device(memory, TWINS_DEVICE, ARM_PAGE_SIZE,
                          (struct arm_device){read_device, write_device, twin});
    twin->cpu->service = (struct arm_service){serve, memory, find_leaf};
}

static void open_twins(struct arm_twins *twins, enum arm_model model, enum arm_engine engine,
                       unsigned threshold, bool has_alias)
{
    static const uint32_t patience[] = {300, 0, UINT32_MAX}; /* optimise soon, at once, or never */
    open_twin(&twins->translated, model, engine, has_alias);
    open_twin(&twins->reference, model, ARM_ENGINE_INTERPRETER, has_alias);
    if (twins->translated.cpu->jit) {
        jit_set_threshold(twins->translated.cpu->jit, threshold);
        jit_set_optimising_threshold(twins->translated.cpu->jit, patience[threshold % COUNT_OF(patience)]);
        if (threshold == 6 || threshold == 7)
            jit_set_page_size(twins->translated.cpu->jit, threshold == 6 ? 16 << 10 : 64 << 10);
        struct jit_sampling often = {
            .interval = 20 * threshold, .length = 60, .samples = 1 + threshold % 2, .runs = 4};
        if (threshold % 4 != 1)
            jit_set_sampling(twins->translated.cpu->jit, often);
    }
}

void arm_twins_open(struct arm_twins *twins, enum arm_model model, enum arm_engine engine, unsigned threshold)
{
    open_twins(twins, model, engine, threshold, false);
}

void arm_twins_open_with_alias(struct arm_twins *twins, enum arm_model model, enum arm_engine engine,
                               unsigned threshold)
{
    open_twins(twins, model, engine, threshold, true);
}

static void close_twin(struct arm_twin *twin)
{
    struct arm_memory *memory = twin->cpu->memory;
    arm_destroy(twin->cpu);
    arm_memory_destroy(memory);
}

void arm_twins_close(struct arm_twins *twins)
{
    close_twin(&twins->translated);
    close_twin(&twins->reference);
}

void arm_twins_poke(struct arm_twins *twins, uint32_t address, uint32_t word)
{
    store_le32(arm_memory_patch(twins->translated.cpu->memory, address, 4), word);
    store_le32(arm_memory_patch(twins->reference.cpu->memory, address, 4), word);
}

void arm_twins_set(struct arm_twins *twins, unsigned n, uint32_t value)
{
    if (n == ARM_PC) {
        arm_set_r15(twins->translated.cpu, value);
        arm_set_r15(twins->reference.cpu, value);
    } else {
        twins->translated.cpu->r[n] = twins->reference.cpu->r[n] = value;
    }
}

static bool agree(struct arm_twins *twins, const char *what, uint32_t which, uint32_t found,
                  uint32_t expected)
{
    if (found != expected)
        snprintf(twins->difference, sizeof twins->difference, "%s %X is %08X, not %08X, on reaching %08X",
                 what, which, found, expected, arm_r15(twins->reference.cpu));
    return found == expected;
}

static bool states_agree(struct arm_twins *twins)
{
    struct arm *found = twins->translated.cpu, *expected = twins->reference.cpu;
    if (!agree(twins, "register", ARM_PC, arm_r15(found), arm_r15(expected)))
        return false;
    for (enum arm_mode mode = ARM_USR; mode <= ARM_SVC; mode++) {
        if (!agree(twins, "saved PSR", mode, found->spsr[mode], expected->spsr[mode]))
            return false;
        for (unsigned n = 0; n < ARM_PC; n++)
            if (!agree(twins, "register", n, *arm_banked(found, mode, n), *arm_banked(expected, mode, n)))
                return false;
    }
    if (memcmp(found->memory->bytes, expected->memory->bytes, TWINS_RAM_SIZE) != 0)
        for (uint32_t at = 0; at < TWINS_RAM_SIZE; at++)
            if (!agree(twins, "byte", at, found->memory->bytes[at], expected->memory->bytes[at]))
                return false;
    return agree(twins, "device", 0, twins->translated.device, twins->reference.device) &&
           agree(twins, "fault address", 0, found->fault_address, expected->fault_address);
}

/* An interrupt that can be taken comes before the stop that the host has asked for. */
static enum arm_stop step(struct arm *cpu)
{
    bool takes_interrupt = (cpu->irq && !(cpu->psr & ARM_I)) || (cpu->fiq && !(cpu->psr & ARM_F));
    return arm_is_interrupted(cpu) && !takes_interrupt ? ARM_STOP_IRQ_ENABLED : arm_serve(cpu, arm_step(cpu));
}

bool arm_twins_run(struct arm_twins *twins, int32_t budget)
{
    struct arm *cpu = twins->translated.cpu, *reference = twins->reference.cpu;
    cpu->budget = reference->budget = budget;
    enum arm_stop stop = arm_run(cpu), expected = ARM_STOP_NONE;
    twins->overshoot = 0;
    while (!expected && (reference->budget > cpu->budget || arm_is_interrupted(reference))) {
        twins->overshoot += reference->budget <= 0;
        expected = step(reference);
    }
    if (!agree(twins, "stop", 0, stop, expected ? expected : ARM_STOP_BUDGET) ||
        !agree(twins, "budget", 0, cpu->budget, reference->budget) || !states_agree(twins))
        return false;
    if (expected == ARM_STOP_IRQ_ENABLED) {
        cpu->stop_when_irq_enabled = reference->stop_when_irq_enabled = false;
        return true;
    }
    if (expected && expected <= ARM_STOP_ADDRESS_EXCEPTION) {
        arm_take_exception(cpu, (enum arm_exception)stop);
        arm_take_exception(reference, (enum arm_exception)stop);
    }
    return !expected || agree(twins, "instruction", 0, cpu->instruction, reference->instruction);
}
