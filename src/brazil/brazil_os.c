/* Brazil's memory map, and how it joins the kernel to the MOS. */
#include "brazil/private.h"

#include <stdlib.h>

/* System RAM. The stacks and the register dump are where Executive 1.00 has them; `fpe` claims &FF4. */
static const struct kernel_layout layout = {
    .rom = BRAZIL_ROM,
    .rom_size = BRAZIL_ROM_SIZE,
    .command = 0x200,
    .command_size = COMMAND_SIZE,
    .error_buffer = 0xA00,
    .svc_stack = 0xE00,
    .start_time = 0xE10,
    .register_dump = 0xE40,
    .irq_stack = 0xF00,
};

enum { OUT_OF_LINE_SCRATCH = 0xE20 };
enum { FIRST_MEMC = 0xE0304 }; /* what UpdateMEMC reads from Executive 1.00 */

/* Executive 1.00 ignores a call that nobody serves. */
static const struct os_error *other_swi(void *context, uint32_t number)
{
    struct brazil *brazil = context;
    if (number >= SWI_FIRST_UNUSED && !kernel_has_default(brazil->kernel, HANDLER_UNUSED_SWI))
        return kernel_enter_unused_swi_handler(brazil->kernel, number);
    trace_line(&brazil->mos->trace, TRACE_CALLS, "SWI &%X is unknown, and was ignored", number);
    return NULL;
}

static void fail(void *context, uint32_t number, const struct os_error *error)
{
    (void)number;
    struct brazil *brazil = context;
    kernel_enter_error_handler(brazil->kernel, error);
}

static void take_callback(void *context)
{
    struct brazil *brazil = context;
    brazil->kernel->callback_wanted = false;
    if (!kernel_has_default(brazil->kernel, HANDLER_CALLBACK))
        kernel_enter_callback(brazil->kernel);
}

static const struct os_error *run(void *context)
{
    struct brazil *brazil = context;
    const struct os_error *error = kernel_run_program(brazil->kernel, NULL, NULL);
    brazil->in_gos = false;
    return error == &os_diverted ? NULL : error;
}

static void prompt(void *context, bool banner)
{
    struct brazil *brazil = context;
    if (banner)
        mos_printf(brazil->mos, "Acorn ARM Second Processor %uK\n\n", brazil->ram_size / 1024);
    brazil->has_prompt = true;
    supervisor_enter(brazil);
    run(brazil);
}

static const struct os_error *take_interrupts(void *context)
{
    struct brazil *brazil = context;
    return tube_wiring_is_calling(&brazil->direct_tube.wiring) ? NULL
                                                               : kernel_take_interrupts(brazil->kernel);
}

static void destroy(void *context)
{
    struct brazil *brazil = context;
    tube_destroy(brazil->direct_tube.wiring.tube);
    kernel_destroy(brazil->kernel);
    arm_memory_destroy(brazil->address_space);
    free(brazil);
}

const struct os_error *brazil_os_map_ram(struct mos *mos, struct arm_memory *memory, uint32_t *size)
{
    if (*size == 0)
        *size = BRAZIL_LARGEST_RAM;
    if (*size < BRAZIL_SMALLEST_RAM || *size > BRAZIL_LARGEST_RAM || (*size & (*size - 1)))
        return mos_error(mos, 0, "Brazil's RAM is 256K, 512K, 1M, 2M or 4M");
    arm_memory_map_ram(memory, 0, *size);
    arm_memory_map_repeats(memory, *size, BRAZIL_TUBE);
    return NULL;
}

static void set_memory_limits(struct kernel *kernel, uint32_t ram_size)
{
    kernel->default_handlers[HANDLER_APPLICATION_END].address = ram_size;
    kernel->default_handlers[HANDLER_MEMORY_LIMIT].address = ram_size - FILE_BUFFER_SIZE;
    kernel_reset_handlers(kernel, 1 << HANDLER_APPLICATION_END | 1 << HANDLER_MEMORY_LIMIT);
    kernel->buffering = true;
}

const struct os_error *brazil_os_create(struct mos *mos, enum arm_model model, enum arm_engine engine,
                                        uint32_t ram_size, struct kernel **kernel)
{
    struct brazil *brazil = calloc(1, sizeof *brazil);
    if (!brazil)
        return &error_no_host_memory;
    brazil->mos = mos;
    mos->client = (struct mos_client){brazil,
                                      .start = programs_start,
                                      .run = run,
                                      .command = supervisor_command,
                                      .prompt = prompt,
                                      .interrupt = take_interrupts,
                                      .abandon = endings_abandon,
                                      .destroy = destroy};
    brazil->address_space = arm_memory_create();
    if (!brazil->address_space)
        return &error_no_host_memory;
    const struct os_error *error = brazil_os_map_ram(mos, brazil->address_space, &ram_size);
    if (error)
        return error;
    struct kernel_os os = {brazil,
                           .other_swi = other_swi,
                           .fail = fail,
                           .interrupt = interrupts_deliver,
                           .callback = take_callback,
                           .default_handler = endings_default_handler};
    *kernel = brazil->kernel = kernel_create(mos, brazil->address_space, model, engine, &layout, &os);
    if (!brazil->kernel)
        return &error_no_host_memory;
    mos->client.memory = brazil->kernel->memory;
    brazil->ram_size = ram_size;
    brazil->monitor = (struct monitor){.kernel = brazil->kernel,
                                       .dialect = &supervisor_dialect,
                                       .scratch = OUT_OF_LINE_SCRATCH,
                                       .user_start = BRAZIL_USER_RAM};
    brazil->kernel->memc = FIRST_MEMC;
    set_memory_limits(brazil->kernel, ram_size);
    kernel_add_swis(brazil->kernel, &brazil_stream_swis);
    direct_tube_attach(&brazil->direct_tube, brazil->kernel);
    programs_install(brazil);
    interrupts_install(brazil);
    supervisor_install(brazil);
    return NULL;
}
