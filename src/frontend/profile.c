#include "frontend/profile.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/buffer.h"
#include "base/bytes.h"

enum { SLOTS_IN_PAGE = ARM_PAGE_SIZE / 4, PAGES = ARM_PAGES };

struct count {
    uint64_t instructions, cycles;
};

/* One processor's counts. There is a slot for each address at which an instruction can start. */
struct tally {
    const struct debuggee *debuggee; /* NULL for the ARM */
    struct debuggee_watcher watcher;
    struct slot {
        struct count count;
        uint32_t address;
    } * pages[PAGES]; /* each is made when it first runs */
    struct count system;
    bool incomplete;
};

struct profile {
    struct kernel_watcher watcher;
    struct mos *mos;
    const char *path;
    FILE *file;
    struct tally processor, io_processor;
};

/* A symbol; or, where there is none, a stretch of instructions that all ran equally often. */
struct profile_row {
    const struct tally *tally;
    const char *name;
    uint32_t first, last;
    uint64_t each;
    struct count count;
    uint64_t weight; /* its cycles, if the profile has them; else its instructions */
};

/* --- Counting */

static void add_count(struct count *to, struct count more)
{
    to->instructions += more.instructions;
    to->cycles += more.cycles;
}

static void count_at(struct tally *tally, uint32_t index, uint32_t address, unsigned cycles)
{
    struct slot **page = &tally->pages[index / SLOTS_IN_PAGE];
    if (!*page)
        *page = calloc(SLOTS_IN_PAGE, sizeof **page);
    if (!*page) {
        tally->incomplete = true;
        return;
    }
    struct slot *slot = &(*page)[index % SLOTS_IN_PAGE];
    slot->address = address;
    add_count(&slot->count, (struct count){1, cycles});
}

static enum arm_stop step_arm(struct kernel_watcher *watcher)
{
    struct profile *profile = (struct profile *)watcher;
    uint32_t address = watcher->kernel->cpu->r[ARM_PC] & ARM_PC_MASK;
    count_at(&profile->processor, address / 4, address, 0);
    return kernel_step(watcher);
}

/* The system's work is mostly done by the host, so it has no cycles worth counting. */
static void count_instruction(void *context, struct debuggee *debuggee)
{
    struct tally *tally = context;
    const struct debuggee_kind *kind = debuggee->kind;
    uint32_t address = debuggee_next_address(debuggee);
    if (kind->is_system(debuggee, address))
        tally->system.instructions++;
    else
        count_at(tally, debuggee_linear(debuggee, address), address,
                 kind->has_cycles ? kind->forecast(debuggee).cycles : 0);
}

static void watch(struct tally *tally, struct debuggee *debuggee)
{
    tally->debuggee = debuggee;
    tally->watcher = (struct debuggee_watcher){.before = count_instruction, .context = tally};
    debuggee_watch(debuggee, &tally->watcher);
}

const struct os_error *profile_open(struct machine *machine, const char *path, struct profile **opened)
{
    const struct debugging *debugging = &machine->debugging;
    FILE *file = fopen(path, "w");
    if (!file)
        return mos_error(machine->mos, 0, "Cannot write %s: %s", path, strerror(errno));
    struct profile *profile = *opened = calloc(1, sizeof *profile);
    if (!profile) {
        fclose(file);
        return &error_no_host_memory;
    }
    profile->mos = machine->mos;
    profile->path = path;
    profile->file = file;
    if (machine->kernel)
        kernel_watch(machine->kernel, &profile->watcher, step_arm);
    else
        watch(&profile->processor, debugging->processor);
    bool is_about_6502 =
        machine->settings.processor == PROCESSOR_6502 || debugging->labels.m6502.by_name.count > 0;
    if (is_about_6502 && debugging->io_processor)
        watch(&profile->io_processor, debugging->io_processor);
    return NULL;
}

/* --- Gathering */

static const char *name_at(const struct profile *profile, const struct tally *tally, uint32_t address)
{
    const struct symbol *symbol = tally->debuggee ? debuggee_routine_at(tally->debuggee, address)
                                                  : symbols_find(&profile->watcher.kernel->symbols, address);
    return symbol ? symbol->name : NULL;
}

static uint32_t next_instruction(const struct debuggee *debuggee, uint32_t address)
{
    return debuggee ? debuggee_address_following(debuggee, address) : address + 4;
}

static bool continues(const struct profile_row *last, const struct profile_row *next)
{
    if (last->tally != next->tally || last->name != next->name)
        return false;
    return last->name ||
           (last->each == next->each && next_instruction(last->tally->debuggee, last->last) == next->first);
}

static bool add_place(struct buffer *places, const struct profile_row *place)
{
    struct profile_row *last =
        places->length ? (struct profile_row *)(places->data + places->length) - 1 : NULL;
    if (place->count.instructions == 0)
        return true;
    if (!last || !continues(last, place))
        return buffer_append(places, place, sizeof *place);
    last->last = place->last;
    add_count(&last->count, place->count);
    return true;
}

/* Frees the tally's pages. False if the host has been short of memory. */
static bool gather(const struct profile *profile, struct tally *tally, struct buffer *places)
{
    bool complete = !tally->incomplete;
    for (uint32_t page = 0; page < PAGES; page++) {
        for (uint32_t i = 0; tally->pages[page] && i < SLOTS_IN_PAGE; i++) {
            const struct slot *slot = &tally->pages[page][i];
            complete &= add_place(places, &(struct profile_row){
                                              .tally = tally,
                                              .name = name_at(profile, tally, slot->address),
                                              .first = slot->address,
                                              .last = slot->address,
                                              .each = slot->count.instructions,
                                              .count = slot->count,
                                          });
        }
        free(tally->pages[page]);
    }
    const struct profile_row system = {
        .tally = tally, .name = "(system)", .first = UINT32_MAX, .count = tally->system};
    return add_place(places, &system) && complete;
}

/* --- Writing */

static int busiest_first(const void *left, const void *right)
{
    const struct profile_row *a = left, *b = right;
    if (a->weight != b->weight)
        return a->weight > b->weight ? -1 : 1;
    return a->first < b->first ? -1 : 1;
}

static void describe(const struct profile *profile, const struct profile_row *place, struct text_line *line)
{
    const struct debuggee *debuggee = place->tally->debuggee;
    if (place->name) {
        text_line_add(line, "%s%s", place->name,
                      debuggee && debuggee->is_io_processor ? " (I/O processor)" : "");
    } else if (debuggee) {
        debuggee_add_address(line, debuggee, place->first);
        text_line_add(line, "-");
        debuggee_add_address(line, debuggee, place->last);
    } else {
        text_line_add(line, "&%08X-&%08X%s", place->first, place->last,
                      kernel_in_rom(profile->watcher.kernel, place->first) ? " (ROM)" : "");
    }
}

static void write_row(FILE *file, bool has_cycles, struct count count, double share, const char *place)
{
    fprintf(file, "%14" PRIu64, count.instructions);
    if (has_cycles)
        fprintf(file, " %14" PRIu64, count.cycles);
    fprintf(file, " %6.2f%%  %s\n", share, place);
}

static void write_places(const struct profile *profile, struct profile_row *places, size_t count)
{
    const struct debuggee *debuggee = profile->processor.debuggee;
    bool has_cycles = debuggee && debuggee->kind->has_cycles;
    struct count total = {0};
    for (size_t i = 0; i < count; i++) {
        places[i].weight = has_cycles ? places[i].count.cycles : places[i].count.instructions;
        add_count(&total, places[i].count);
    }
    if (count > 0)
        qsort(places, count, sizeof *places, busiest_first);
    uint64_t whole = MAX_OF(has_cycles ? total.cycles : total.instructions, 1);
    fprintf(profile->file, "%14s%*s %7s  %s\n", "instructions", has_cycles ? 15 : 0,
            has_cycles ? "cycles" : "", "share", "place");
    for (size_t i = 0; i < count; i++) {
        struct text_line line = {0};
        describe(profile, &places[i], &line);
        write_row(profile->file, has_cycles, places[i].count, 100.0 * places[i].weight / whole, line.bytes);
    }
    write_row(profile->file, has_cycles, total, 100.0, "total");
}

const struct os_error *profile_close(struct profile *profile)
{
    if (!profile)
        return NULL;
    struct buffer places = {0};
    bool complete = gather(profile, &profile->processor, &places);
    complete &= gather(profile, &profile->io_processor, &places);
    write_places(profile, (struct profile_row *)places.data, places.length / sizeof(struct profile_row));
    buffer_free(&places);

    const struct os_error *error = complete ? NULL : &error_no_host_memory;
    bool failed = ferror(profile->file);
    if (fclose(profile->file) != 0 || failed)
        error = mos_error(profile->mos, 0, "Cannot write %s: %s", profile->path, strerror(errno));
    free(profile);
    return error;
}
