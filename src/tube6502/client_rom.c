/* The bare board: 64K or 256K of RAM, and the Tube on IRQ and NMI. */
#include "tube6502/client_rom.h"

#include <stdlib.h>

#include "base/bytes.h"
#include "mos/io/io_processor.h"
#include "mos/m6502/system.h"
#include "mos/timers.h"
#include "tube/client_rom.h"
#include "tube6502/bus.h"

enum { ROM_START = 0xF800, ROM_SIZE = 0x800 };

struct board {
    struct mos *mos;
    struct m6502 cpu;
    struct m6502_debuggee tools;
    struct m6502_bus bus;
    struct flat_memory flat;
    uint8_t memory[M6502_TURBO_MEMORY_SIZE];
};

static const struct os_error *run(void *context, uint32_t instructions)
{
    struct board *board = context;
    struct mos *mos = board->mos;
    struct m6502 *cpu = &board->cpu;
    tube_wiring_apply_lines(&board->bus.wiring);
    cpu->budget = (int32_t)instructions;
    enum m6502_stop stop = m6502_run_watched(&board->tools);
    if (stop == M6502_STOP_WAIT && !tube_is_waiting(board->bus.wiring.tube))
        return mos_wait(mos, clock_microseconds(&mos->clock) + MICROSECONDS_PER_CENTISECOND);
    if (stop != M6502_STOP_HALT)
        return NULL;
    debuggee_crash(&board->tools.debuggee, FAULT_INSTRUCTION);
    return mos_error(mos, 0, "Processor halted at &%04X", cpu->pc);
}

static const struct os_error *reported_error(void *context, const char *output)
{
    struct board *board = context;
    return client_rom_error_if_shown(board->mos, load_le16(board->memory + ERROR_POINTER), output);
}

static const struct os_error *start_language(void *context)
{
    struct board *board = context;
    return board->mos->io_processor ? io_enter_first_language(board->mos) : NULL;
}

/* The real ROM copies itself to the RAM beneath it, and is then switched out; so it starts there. */
static const struct os_error *install_rom(struct board *board, const char *path)
{
    const struct os_error *error =
        client_rom_read(board->mos, path, "6502", board->memory + ROM_START, ROM_SIZE);
    if (error)
        return error;
    board->cpu.pc = load_le16(board->memory + M6502_RESET_VECTOR);
    if (board->cpu.pc < ROM_START)
        return mos_error(board->mos, 0, "%s is not a client ROM for the 6502: it has no reset code", path);
    return NULL;
}

static const struct os_error *assemble(struct board *board, uint32_t ram_size, const char *path)
{
    struct mos *mos = board->mos;
    struct tube_wiring *wiring = &board->bus.wiring;
    board->cpu =
        (struct m6502){.p = M6502_I | M6502_UNUSED, .bit_instructions = true, .memory = board->memory};
    board->flat = (struct flat_memory){board->memory, ram_size ? ram_size : M6502_MEMORY_SIZE};
    m6502_debuggee_start(&board->tools, mos, &board->cpu, &board->flat, false);
    m6502_bus_connect(&board->bus, mos, &board->cpu, (struct tube_client){.context = board, .run = run});
    if (ram_size == M6502_TURBO_MEMORY_SIZE)
        m6502_bus_fit_turbo(&board->bus, false);
    wiring->tube = tube_create(mos, &wiring->client);
    if (!wiring->tube)
        return &error_no_host_memory;
    const struct os_error *error = install_rom(board, path);
    if (error)
        return error;
    mos->client.memory = flat_guest_memory(&board->flat);
    const struct client_rom_processor processor = {
        .context = board,
        .usual_address = USER_RAM,
        .reported_error = reported_error,
        .start_language = start_language,
        .destroy = free,
    };
    return client_rom_attach(wiring->tube, path, &processor);
}

const struct os_error *tube6502_client_rom_create(struct mos *mos, uint32_t ram_size, const char *path,
                                                  struct debuggee **debuggee)
{
    const struct os_error *error = m6502_bus_check_ram(mos, ram_size);
    if (error)
        return error;
    struct board *board = calloc(1, sizeof *board);
    if (!board)
        return &error_no_host_memory;
    board->mos = mos;
    error = assemble(board, ram_size, path);
    if (error) {
        tube_destroy(board->bus.wiring.tube);
        free(board);
        return error;
    }
    *debuggee = &board->tools.debuggee;
    return NULL;
}
