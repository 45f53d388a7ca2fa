/* Putting the board together: its memory map, and the client that the MOS sees. */
#include <stdlib.h>
#include <string.h>

#include "base/bytes.h"
#include "master512/command/command.h"
#include "master512/debuggee.h"
#include "master512/dos/host.h"
#include "master512/firmware.h"
#include "master512/monitor.h"
#include "master512/ports.h"
#include "master512/transfer.h"
#include "mos/calls.h"
#include "tube/client_rom.h"

enum { SMALLEST_RAM = 64 * KILOBYTE, LARGEST_RAM = 896 * KILOBYTE };

/* The real board repeats its upper 256K from 80000h. DOS Plus puts a PC's screen memory in this part. */
enum { SCREEN_WINDOW = 0xB0000, SCREEN_RAM = 0x70000 };

static uint64_t read_clock(void *board)
{
    return master512_ticks(board);
}

static void map_memory(struct i80186 *cpu)
{
    uint32_t rom = x86_linear(ROM_SEGMENT, 0);
    for (uint32_t address = rom; address < I80186_ADDRESS_SPACE; address += FIRMWARE_SIZE)
        i80186_add_window(cpu, (struct i80186_window){address, FIRMWARE_SIZE, rom, false});
    if (cpu->ram_size >= USUAL_RAM_SIZE)
        i80186_add_window(cpu, (struct i80186_window){SCREEN_WINDOW, I80186_SEGMENT_SIZE, SCREEN_RAM, true});
}

/* A span runs on past the end of its segment, as the real board's DMA does. */
static uint8_t *far_span(void *context, uint32_t address, uint32_t *length, enum guest_access access)
{
    struct master512 *board = context;
    struct guest_memory linear = i80186_guest_memory(board->cpu);
    return linear.span(linear.context, x86_linear(address >> 16, address), length, access);
}

static const struct os_error *start(void *context, const struct program *program)
{
    struct master512 *board = context;
    if (board->tube && tube_is_calling(board->tube))
        return tube_start(board->tube, program, USUAL_LOAD_OFFSET);
    const struct os_error *error = firmware_start(board, program);
    if (error == &os_diverted)
        master512_note_program(board, (uint16_t)board->cpu->segment[X86_CS]);
    return error;
}

static const struct os_error *run(void *board)
{
    return master512_run(board);
}

static void prompt(void *board, bool banner)
{
    monitor_prompt(board, banner);
}

static const struct os_error *abandon(void *context)
{
    struct master512 *board = context;
    if (!board->monitor.prompting || board->dos)
        return NULL;
    firmware_abandon_program(board);
    return &os_diverted;
}

static void destroy(void *context)
{
    struct master512 *board = context;
    dos_command_destroy(board->command);
    i80186_chip_destroy(&board->chip);
    if (!board->has_client_rom)
        tube_destroy(board->tube);
    free(board->dos);
    free(board->ram_scratch);
    free(board);
}

static const struct os_error *reported_error(void *context, const char *output)
{
    struct master512 *board = context;
    return client_rom_error_if_shown(board->mos, load_le32(board->cpu->memory + ERROR_POINTER), output);
}

/* At a soft reset the ROM enters its monitor; at any other it tests the RAM and tries to boot DOS Plus. */
static const struct os_error *install_client_rom(struct master512 *board, const char *path)
{
    enum { RESET_ENTRY = FIRMWARE_SIZE - 16, ERASED = 0xFF, VARIABLE_LAST_RESET = 0xFD, SOFT_RESET = 0 };
    struct mos *mos = board->mos;
    uint8_t *rom = board->cpu->memory + x86_linear(ROM_SEGMENT, 0);
    const struct os_error *error = client_rom_read(mos, path, "80186", rom, FIRMWARE_SIZE);
    if (error)
        return error;
    if (rom[RESET_ENTRY] == ERASED)
        return mos_error(mos, 0, "%s is not a client ROM for the 80186: it has no reset code", path);
    if (!master512_create_tube(board))
        return &error_no_host_memory;
    const struct client_rom_processor processor = {
        .context = board,
        .usual_address = USUAL_LOAD_OFFSET,
        .reported_error = reported_error,
        .destroy = destroy,
    };
    error = client_rom_attach(board->tube, path, &processor);
    if (error)
        return error;
    board->has_client_rom = true;
    *mos_variable(mos, VARIABLE_LAST_RESET) = SOFT_RESET;
    return NULL;
}

const struct os_error *master512_create(struct mos *mos, const struct master512_settings *settings,
                                        struct debuggee **debuggee)
{
    uint32_t ram_size = settings->ram_size ? settings->ram_size : USUAL_RAM_SIZE;
    if (ram_size < SMALLEST_RAM || ram_size > LARGEST_RAM)
        return mos_error(mos, 0, "--ram for the 80186 is from %dK to %dK", SMALLEST_RAM / KILOBYTE,
                         LARGEST_RAM / KILOBYTE);
    struct master512 *board = calloc(1, sizeof *board);
    if (!board)
        return &error_no_host_memory;
    board->mos = mos;
    mos->client = (struct mos_client){.context = board,
                                      .memory = {far_span, board},
                                      .start = start,
                                      .run = run,
                                      .prompt = prompt,
                                      .abandon = abandon,
                                      .destroy = destroy};

    struct i80186_board wiring = {
        .context = board,
        .in = master512_read_port,
        .out = master512_write_port,
        .now = read_clock,
        .timer_1_drives_nmi = true,
    };
    board->ram_scratch = malloc(ram_size);
    if (!board->ram_scratch || !i80186_chip_create(&board->chip, ram_size, wiring))
        return &error_no_host_memory;
    board->cpu = board->chip.cpu;
    map_memory(board->cpu);
    master512_start_debuggee(board);
    *debuggee = &board->debuggee;
    master512_add_transfer_call(board);
    dos_watch_oswords(board);
    if (settings->client_rom)
        return install_client_rom(board, settings->client_rom);
    firmware_install(board);
    monitor_add_commands(board);
    return NULL;
}
