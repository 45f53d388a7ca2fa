/* When the monitor stops the guest, and where its commands come from. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/bytes.h"
#include "base/encoding.h"
#include "base/latin1.h"
#include "base/utf8.h"
#include "frontend/monitor/private.h"
#include "mos/console/console.h"
#include "mos/timers.h"

enum { LARGEST_SCRIPT = 16 << 20 };

static void before_instruction(void *context, struct debuggee *debuggee);

/* --- Commands */

static bool script_has_more(const struct debug_monitor *monitor)
{
    return monitor->script_read < monitor->script.length;
}

static void read_script_line(struct debug_monitor *monitor, char line[MONITOR_LINE_SIZE])
{
    const char *start = (const char *)monitor->script.data + monitor->script_read;
    size_t length = strcspn(start, "\r\n");
    snprintf(line, MONITOR_LINE_SIZE, "%.*s", (int)length, start);
    monitor->script_read += length + (strncmp(start + length, "\r\n", 2) == 0 ? 2 : 1);
}

/* Takes off the spaces at each end, any comment, and a byte-order mark. */
static const char *trim(char *line)
{
    if (strncmp(line, UTF8_MARK, UTF8_MARK_SIZE) == 0)
        line += UTF8_MARK_SIZE;
    size_t length = strcspn(line, ";#");
    while (length > 0 && strchr(" \t\r", line[length - 1]))
        length--;
    line[length] = '\0';
    return line + strspn(line, " \t");
}

static const struct os_error *obey_line(struct debug_monitor *monitor, char *line, const char *prompt)
{
    if (strlen(line) == MONITOR_LINE_SIZE - 1)
        return mos_error(monitor->mos, 0, "A line has room for only %d characters", MONITOR_LINE_SIZE - 2);
    const char *command = trim(line);
    if (!prompt && !*command)
        command = monitor->repeated;
    if (prompt && *command)
        console_report_line(monitor->mos, "%s%s", prompt, command);
    return *command ? monitor_obey(monitor, command) : NULL;
}

/* The script comes first, and then a terminal. If there is a script, a pipe is left to the guest. */
static void serve_command(struct debug_monitor *monitor)
{
    const struct debuggee *debuggee = monitor->current->debuggee;
    bool is_typed = !script_has_more(monitor) && frontend_has_terminal(monitor->frontend);
    char prompt[sizeof "I/O 80186> "], line[MONITOR_LINE_SIZE];
    snprintf(prompt, sizeof prompt, "%s%s> ", debuggee->is_io_processor ? "I/O " : "", debuggee->kind->name);
    if (script_has_more(monitor)) {
        if (mos_poll_host(monitor->mos) == &os_diverted)
            return;
        read_script_line(monitor, line);
    } else if ((monitor->script_name && !is_typed) ||
               !frontend_read_line(monitor->frontend, is_typed ? prompt : "", line, sizeof line)) {
        monitor_obey(monitor, is_typed ? "quit" : "detach");
        return;
    }
    monitor->line_number++;
    const struct os_error *error = obey_line(monitor, line, is_typed ? NULL : prompt);
    if (error && is_typed) {
        console_report_line(monitor->mos, "%s", error->text);
    } else if (error) {
        console_report_line(monitor->mos, "brazil: %s, line %u: %s",
                            monitor->script_name ? monitor->script_name : "The monitor's input",
                            monitor->line_number, error->text);
        mos_stop(monitor->mos, STATUS_USAGE);
    }
}

static void serve_commands(struct subject *subject)
{
    struct debug_monitor *monitor = subject->monitor;
    monitor->current = subject;
    monitor->is_stopped = true;
    monitor->next_disassembly = (struct location){subject, debuggee_next_address(subject->debuggee)};
    while (monitor->is_stopped && !monitor->mos->stopped)
        serve_command(monitor);
}

static void stop(struct subject *subject)
{
    debuggee_report_state(subject->debuggee);
    serve_commands(subject);
}

/* --- Goals */

static uint32_t linear_stack(const struct debuggee *debuggee)
{
    return debuggee_linear(debuggee, debuggee->kind->stack_address(debuggee));
}

/* An 80186's address can be written in many ways. */
static bool is_at(const struct debuggee *debuggee, uint32_t address)
{
    return debuggee_linear(debuggee, address) == debuggee_linear(debuggee, debuggee_next_address(debuggee));
}

static bool is_at_call(const struct debuggee *debuggee)
{
    return debuggee->kind->forecast(debuggee).flow == FLOW_CALL;
}

/* A step that passes calls becomes a wait for this one to come back. */
static void aim_step(struct goal *goal, const struct debuggee *debuggee)
{
    goal->kind = goal->passes_calls && is_at_call(debuggee) ? GOAL_AFTER_CALL : GOAL_STEP;
    goal->stack = linear_stack(debuggee);
    goal->inner_return = UINT32_MAX;
    if (goal->kind == GOAL_AFTER_CALL)
        goal->address = debuggee_address_following(debuggee, debuggee_next_address(debuggee));
}

/*
 * A routine that takes text from after its call pulls its return address early, makes calls of its own from
 * there, and goes back further on by a return or an indirect jump.
 */
static bool is_after_call(const struct subject *subject, struct goal *goal)
{
    const struct debuggee *debuggee = subject->debuggee;
    uint32_t address = debuggee_next_address(debuggee);
    if (linear_stack(debuggee) < goal->stack)
        return false;
    bool has_jumped = subject->last_flow == FLOW_RETURN || subject->last_flow == FLOW_INDIRECT_JUMP;
    if (address == goal->address || (has_jumped && address != goal->inner_return))
        return true;
    if (is_at_call(debuggee))
        goal->inner_return = debuggee_address_following(debuggee, address);
    return false;
}

/* The routine's own return is the first to take the stack higher than it has been. */
static bool has_returned(const struct subject *subject, struct goal *goal)
{
    bool is_higher = linear_stack(subject->debuggee) > goal->stack;
    goal->stack = MAX_OF(goal->stack, linear_stack(subject->debuggee));
    return is_higher && subject->last_flow == FLOW_RETURN;
}

static bool has_reached(struct subject *subject, struct goal *goal)
{
    const struct debuggee *debuggee = subject->debuggee;
    if (goal->kind == GOAL_START)
        return !debuggee_is_in_system(debuggee);
    if (goal->kind == GOAL_NONE || subject != subject->monitor->current)
        return false;
    if (goal->kind == GOAL_ADDRESS)
        return is_at(debuggee, goal->address);
    if (debuggee_is_in_system(debuggee))
        return false;
    if (goal->kind == GOAL_RETURN)
        return has_returned(subject, goal);
    if (goal->kind == GOAL_AFTER_CALL && !is_after_call(subject, goal))
        return false;
    aim_step(goal, debuggee);
    return --goal->steps == 0;
}

void monitor_resume(struct debug_monitor *monitor, struct goal goal)
{
    const struct debuggee *debuggee = monitor->current->debuggee;
    goal.stack = linear_stack(debuggee);
    if (goal.kind == GOAL_STEP)
        aim_step(&goal, debuggee);
    monitor->goal = goal;
    monitor->is_stopped = false;
    for (struct subject *subject = monitor->subjects; subject < monitor->subjects + monitor->subject_count;
         subject++) {
        subject->touched = NULL;
        stop_points_changed(&subject->points); /* what was poked is not the guest's doing */
        subject->watcher.before = monitor->is_detached ? NULL : before_instruction;
    }
}

/* --- Watching */

static void report_watch(const struct subject *subject, const struct stop_point *point)
{
    enum { MOST_BYTES_SHOWN = 8 };
    struct text_line line = {0};
    debuggee_add_place(&line, subject->debuggee, point->address);
    text_line_add(&line, " was %s by ", point->kind == POINT_READ ? "read" : "written");
    debuggee_add_place(&line, subject->debuggee, subject->last_address);
    text_line_add(&line, ", and holds");
    uint8_t byte;
    for (uint32_t i = 0; i < MIN_OF(point->length, MOST_BYTES_SHOWN) &&
                         !guest_read(&subject->debuggee->memory, point->address + i, &byte, 1);
         i++)
        text_line_add(&line, " %02X", byte);
    console_report_line(subject->monitor->mos, "%s%s", line.bytes,
                        point->length > MOST_BYTES_SHOWN ? " ..." : "");
}

static bool is_at_break_point(const struct subject *subject)
{
    for (unsigned i = 0; i < subject->points.count; i++) {
        const struct stop_point *point = &subject->points.list[i];
        if (point->kind == POINT_BREAK && is_at(subject->debuggee, point->address))
            return true;
    }
    return false;
}

static void note_instruction(struct subject *subject)
{
    const struct debuggee *debuggee = subject->debuggee;
    const struct forecast next = debuggee->kind->forecast(debuggee);
    subject->last_flow = next.flow;
    if (debuggee_is_in_system(debuggee))
        return;
    subject->touched = stop_points_touched(&subject->points, next.data, 1, next.reads, next.writes);
    subject->last_address = debuggee_next_address(debuggee);
    subject->instructions++;
    subject->cycles += next.cycles;
}

static void before_instruction(void *context, struct debuggee *debuggee)
{
    struct subject *subject = context;
    struct debug_monitor *monitor = subject->monitor;
    const struct stop_point *watch = NULL;
    if (subject->points.count > 0 && !debuggee_is_in_system(debuggee)) {
        watch = stop_points_changed(&subject->points);
        watch = watch ? watch : subject->touched;
    }
    if (watch)
        report_watch(subject, watch);
    bool has_run = !subject->is_resuming;
    subject->is_resuming = false;
    if (watch || (has_run && (is_at_break_point(subject) || has_reached(subject, &monitor->goal))))
        stop(subject);
    note_instruction(subject);
    monitor->last_to_run = subject;
}

static void after_crash(void *context, struct debuggee *debuggee, enum fault fault)
{
    (void)debuggee;
    (void)fault;
    struct subject *subject = context;
    struct debug_monitor *monitor = subject->monitor;
    if (monitor->is_detached)
        return;
    monitor->has_crashed = true;
    serve_commands(subject);
    monitor->has_crashed = false;
}

/* Ctrl-C is taken here, so that it reaches a guest that is waiting too. */
static const struct os_error *poll_host(void *context)
{
    struct debug_monitor *monitor = context;
    const struct os_error *error = monitor->host.poll(monitor->host.context);
    struct subject *subject = monitor->last_to_run;
    frontend_divert_interrupts(monitor->frontend, subject && !monitor->is_detached);
    if (error || !frontend_take_interrupt(monitor->frontend) || monitor->is_stopped || !subject)
        return error;
    stop(subject);
    subject->is_resuming = true;
    return NULL;
}

static void sleep_on_host(void *context, uint64_t microseconds)
{
    const struct debug_monitor *monitor = context;
    monitor->host.sleep(monitor->host.context, microseconds);
}

/* --- Opening and closing */

static void add_subject(struct debug_monitor *monitor, struct debuggee *debuggee, bool is_stepped)
{
    struct subject *subject = &monitor->subjects[monitor->subject_count++];
    subject->monitor = monitor;
    subject->debuggee = debuggee;
    subject->points.memory = debuggee->memory;
    subject->watcher = (struct debuggee_watcher){
        .before = is_stepped ? before_instruction : NULL, .crashed = after_crash, .context = subject};
    debuggee_watch(debuggee, &subject->watcher);
}

static const struct os_error *read_script(struct debug_monitor *monitor, const char *path)
{
    int cause = buffer_read_file(&monitor->script, path, LARGEST_SCRIPT);
    if (cause)
        return mos_error(monitor->mos, 0, "%s: %s", path, strerror(cause));
    if (!text_to_guest(&monitor->script, LATIN1_POUND) || !buffer_append(&monitor->script, "", 1))
        return &error_no_host_memory;
    monitor->script.length--; /* the NUL stays behind it */
    monitor->script_name = path;
    return NULL;
}

const struct os_error *debug_monitor_open(struct frontend *frontend, struct machine *machine,
                                          const struct monitor_settings *settings,
                                          struct debug_monitor **opened)
{
    struct debug_monitor *monitor = *opened = calloc(1, sizeof *monitor);
    if (!monitor)
        return &error_no_host_memory;
    const struct debugging *debugging = &machine->debugging;
    bool at_start = settings->at_start || !settings->on_crash;
    if (debugging->processor)
        add_subject(monitor, debugging->processor, at_start);
    if (debugging->io_processor && !(debugging->processor && debuggee_has_segments(debugging->processor)))
        add_subject(monitor, debugging->io_processor, at_start);
    struct mos *mos = monitor->mos = machine->mos;
    monitor->frontend = frontend;
    monitor->goal.kind = at_start ? GOAL_START : GOAL_NONE;
    monitor->next_memory.subject = &monitor->subjects[0];
    monitor->repeated = "";
    monitor->host = mos->host;
    mos->host = (struct mos_host){monitor, poll_host, sleep_on_host};
    return settings->script ? read_script(monitor, settings->script) : NULL;
}

void debug_monitor_close(struct debug_monitor *monitor)
{
    if (!monitor)
        return;
    if (monitor->goal.kind == GOAL_START && !monitor->current &&
        monitor->subjects[0].debuggee->is_io_processor)
        console_report_line(monitor->mos,
                            "brazil: No 6502 code ran, so the monitor was not entered. For the ARM, "
                            "use --gdb.");
    monitor->mos->host = monitor->host;
    buffer_free(&monitor->script);
    free(monitor);
}
