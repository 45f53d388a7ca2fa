/* The bare board: RAM, the ROM, and the Tube on IRQ and FIQ. */
#include "brazil/client_rom.h"

#include <stdlib.h>
#include <string.h>

#include "base/bytes.h"
#include "brazil/brazil_os.h"
#include "brazil/bus.h"
#include "cpu/arm/decode.h"
#include "cpu/arm/disassemble.h"
#include "mos/timers.h"
#include "tube/client_rom.h"

struct board {
    struct mos *mos;
    struct arm_memory *memory;
    struct arm *cpu;
    struct tube_wiring wiring;
    int32_t withheld; /* of the budget, to end a run early */
};

static void yield(const struct tube_wiring *wiring)
{
    struct board *board = wiring->client.context;
    if (board->cpu->budget > 0) {
        board->withheld += board->cpu->budget;
        board->cpu->budget = 0;
    }
}

static enum arm_stop trace_step(struct board *board)
{
    struct arm *cpu = board->cpu;
    uint32_t address = cpu->r[ARM_PC],
             word = load_le32(board->memory->bytes + arm_memory_resolve(board->memory, address));
    char text[ARM_DISASSEMBLY_SIZE];
    arm_disassemble(&(struct arm_disassembler){ARM_SYNTAX_TRACE, cpu->model}, address, word, text);
    trace_line(&board->mos->trace, TRACE_INSTRUCTIONS, "%08X  %08X  %s", address, word, text);
    return arm_step(cpu);
}

static const struct os_error *run(void *context, uint32_t instructions)
{
    struct board *board = context;
    struct arm *cpu = board->cpu;
    bool traced = tracing(&board->mos->trace, TRACE_INSTRUCTIONS);
    cpu->budget = (int32_t)instructions;
    board->withheld = 0;
    tube_wiring_apply_lines(&board->wiring);
    while (cpu->budget > 0) {
        int32_t before = cpu->budget;
        enum arm_stop stop = traced ? trace_step(board) : arm_run(cpu);
        if (stop >= ARM_STOP_UNDEFINED && stop <= ARM_STOP_ADDRESS_EXCEPTION)
            arm_take_exception(cpu, (enum arm_exception)stop);
        cpu->budget = MIN_OF(cpu->budget, before - 1);
    }
    mos_count(board->mos, instructions - board->withheld - cpu->budget);
    return NULL;
}

/* The Supervisor reports a trap with a line that says which, and then the registers. */
static const struct os_error *reported_trap(void *context, const char *output)
{
    struct board *board = context;
    const char *end = strstr(output, "\nRegister dump (stored at"), *start = end;
    while (start && start > output && start[-1] != '\n')
        start--;
    return start == end ? NULL : mos_error(board->mos, 0, "%.*s", (int)(end - start), start);
}

static void destroy(void *context)
{
    struct board *board = context;
    if (board->cpu)
        arm_destroy(board->cpu);
    if (board->memory)
        arm_memory_destroy(board->memory);
    free(board);
}

/* After a reset the real board shows the ROM at 0 too, for long enough to branch into it. */
static const struct os_error *install_rom(struct board *board, const char *path)
{
    enum { CONDITION_SHIFT = 28 };
    uint8_t *rom = arm_memory_patch(board->memory, BRAZIL_ROM, BRAZIL_ROM_SIZE);
    const struct os_error *error = client_rom_read(board->mos, path, "ARM", rom, BRAZIL_ROM_SIZE);
    if (error)
        return error;
    if (load_le32(rom) >> CONDITION_SHIFT != ARM_AL)
        return mos_error(board->mos, 0, "%s is not a client ROM for the ARM: it has no reset code", path);
    arm_memory_map_rom(board->memory, BRAZIL_ROM, BRAZIL_ROM_SIZE);
    memcpy(arm_memory_patch(board->memory, 0, ARM_PAGE_SIZE), rom, ARM_PAGE_SIZE);
    return NULL;
}

static const struct os_error *assemble(struct board *board, enum arm_model model, enum arm_engine engine,
                                       uint32_t ram_size, const char *path)
{
    struct mos *mos = board->mos;
    board->memory = arm_memory_create();
    board->wiring =
        (struct tube_wiring){.mos = mos, .client = {.context = board, .run = run}, .yield = yield};
    board->wiring.tube = tube_create(mos, &board->wiring.client);
    if (!board->memory || !board->wiring.tube)
        return &error_no_host_memory;
    const struct os_error *error = brazil_os_map_ram(mos, board->memory, &ram_size);
    if (error)
        return error;
    error = install_rom(board, path);
    if (error)
        return error;
    board->cpu = arm_create(model, engine, board->memory);
    if (!board->cpu)
        return &error_no_host_memory;
    brazil_connect_tube(&board->wiring, board->cpu);
    mos->client.memory = arm_guest_memory(board->memory);
    const struct client_rom_processor processor = {
        .context = board,
        .usual_address = BRAZIL_USER_RAM,
        .reported_error = reported_trap,
        .destroy = destroy,
    };
    return client_rom_attach(board->wiring.tube, path, &processor);
}

const struct os_error *brazil_client_rom_create(struct mos *mos, enum arm_model model, enum arm_engine engine,
                                                uint32_t ram_size, const char *path)
{
    struct board *board = calloc(1, sizeof *board);
    if (!board)
        return &error_no_host_memory;
    board->mos = mos;
    const struct os_error *error = assemble(board, model, engine, ram_size, path);
    if (error) {
        tube_destroy(board->wiring.tube);
        destroy(board);
    }
    return error;
}
