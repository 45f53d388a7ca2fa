#include "kernel/instruction_trace.h"

#include <stdio.h>
#include <string.h>

enum { CHANGE_SIZE = sizeof " R15=00000000" };

static void describe_changes(const struct arm *cpu, const uint32_t before[ARM_PC], uint32_t psr, char *text)
{
    *text = '\0';
    for (unsigned n = 0; n < ARM_PC; n++) {
        if (cpu->r[n] != before[n])
            text += snprintf(text, CHANGE_SIZE, " R%u=%08X", n, cpu->r[n]);
    }
    if (cpu->psr != psr)
        snprintf(text, CHANGE_SIZE, " PSR=%08X", cpu->psr);
}

static enum arm_stop step(struct kernel_watcher *watcher)
{
    struct kernel *kernel = watcher->kernel;
    struct arm *cpu = kernel->cpu;
    uint32_t address = cpu->r[ARM_PC], psr = cpu->psr, before[ARM_PC], word;
    memcpy(before, cpu->r, sizeof before);
    /* The ROM holds only traps into host code, which --trace calls describes better. */
    bool shown = !kernel_in_rom(kernel, address) && !guest_read_word(&kernel->memory, address, &word);
    enum arm_stop stop = kernel_step(watcher);
    if (shown) {
        const struct symbol *symbol = symbols_find(&kernel->symbols, address);
        if (symbol && symbol->address == address)
            trace_line(&kernel->mos->trace, TRACE_INSTRUCTIONS, "%s:", symbol->name);
        char instruction[ARM_DISASSEMBLY_SIZE], changes[16 * CHANGE_SIZE];
        kernel_disassemble(kernel, ARM_SYNTAX_TRACE, address, word, instruction);
        describe_changes(cpu, before, psr, changes);
        trace_line(&kernel->mos->trace, TRACE_INSTRUCTIONS, "%08X %08X  %-*s%s", address, word,
                   *changes ? 40 : 0, instruction, changes);
    }
    return stop;
}

void instruction_trace_attach(struct kernel *kernel, struct kernel_watcher *watcher)
{
    kernel_watch(kernel, watcher, step);
}
