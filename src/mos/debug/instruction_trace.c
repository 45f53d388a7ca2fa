#include "mos/debug/instruction_trace.h"

enum { INSTRUCTION_WIDTH_FOR_6502 = 38, INSTRUCTION_WIDTH_FOR_80186 = 56 };

static void note_instruction(void *context, struct debuggee *debuggee)
{
    struct debuggee_trace *trace = context;
    uint32_t address = debuggee_next_address(debuggee);
    trace->line.length = 0;
    /* --trace calls describes the system's work better. */
    if (debuggee->kind->is_system(debuggee, address))
        return;
    const char *label = debuggee_label_at(debuggee, address);
    if (label)
        trace_line(&debuggee->mos->trace, TRACE_INSTRUCTIONS, "%s:", label);
    debuggee_add_instruction(&trace->line, debuggee, address);
    for (unsigned n = 0; n < debuggee->kind->register_count; n++)
        trace->registers[n] = debuggee->kind->get_register(debuggee, n);
}

static void show_instruction(void *context, struct debuggee *debuggee)
{
    const struct debuggee_trace *trace = context;
    const struct debuggee_kind *kind = debuggee->kind;
    if (trace->line.length == 0)
        return;
    struct text_line changes = {0};
    for (unsigned n = 0; n < kind->register_count; n++) {
        const struct debuggee_register *row = &kind->registers[n];
        uint16_t value = kind->get_register(debuggee, n);
        if (value != trace->registers[n] && !row->is_program_counter)
            text_line_add(&changes, " %s=%0*X", row->name, row->digits, value);
    }
    int width = debuggee_has_segments(debuggee) ? INSTRUCTION_WIDTH_FOR_80186 : INSTRUCTION_WIDTH_FOR_6502;
    trace_line(&debuggee->mos->trace, TRACE_INSTRUCTIONS, "%-*s%s", changes.length ? width : 0,
               trace->line.bytes, changes.bytes);
}

void debuggee_trace_attach(struct debuggee *debuggee, struct debuggee_trace *trace)
{
    trace->watcher =
        (struct debuggee_watcher){.before = note_instruction, .after = show_instruction, .context = trace};
    debuggee_watch(debuggee, &trace->watcher);
}
