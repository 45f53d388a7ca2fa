/* Making RISC OS, and how it joins the kernel to the MOS. */
#include "riscos/private.h"

#include <stdlib.h>

#include "base/bytes.h"
#include "fs/fs.h"
#include "mos/calendar.h"
#include "mos/console/console.h"
#include "riscos/console/dialect.h"
#include "riscos/console/screen.h"
#include "riscos/files/module_fs/module_fs.h"
#include "riscos/files/mounts.h"
#include "riscos/manager/user_modules.h"
#include "riscos/programs/programs.h"
#include "riscos/sprites/sprites.h"
#include "riscos/text/dates.h"
#include "riscos/text/variables.h"

static const struct kernel_layout layout = {
    .rom = RISCOS_ROM,
    .rom_size = RISCOS_ROM_SIZE,
    .svc_stack = RISCOS_SVC_STACK + RISCOS_SVC_STACK_SIZE,
    .irq_stack = IRQ_STACK_TOP,
    .error_buffer = DEFAULT_ERROR_BUFFER,
    .register_dump = REGISTER_DUMP,
    .command = COMMAND_STRING,
    .command_size = COMMAND_STRING_SIZE,
    .start_time = START_TIME,
};

static const struct swi_table *const swi_tables[] = {
    &riscos_area_swis,     &riscos_console_swis,     &riscos_conversion_swis,
    &riscos_dispatch_swis, &riscos_environment_swis, &riscos_interrupt_swis,
    &riscos_memory_swis,   &riscos_module_swis,      &riscos_sort_swis,
    &riscos_system_swis,   &riscos_text_swis,        &riscos_variable_swis,
    &riscos_vector_swis,   &riscos_filter_swis,      &riscos_physical_memory_swis,
    &riscos_screen_swis,
};

int64_t riscos_time(const struct riscos *riscos)
{
    return mos_date(riscos->mos) / MICROSECONDS_PER_CENTISECOND + FS_CENTISECONDS_TO_1970;
}

int32_t riscos_zone(const struct riscos *riscos)
{
    return clock_zone_offset(&riscos->mos->clock);
}

/* --- As the MOS's client */

static const struct os_error *run(void *context)
{
    struct riscos *riscos = context;
    const struct os_error *error = kernel_run_program(riscos->kernel, NULL, NULL);
    programs_forget_application(riscos);
    return error == &os_diverted ? NULL : error;
}

static void prompt(void *context, bool banner)
{
    struct riscos *riscos = context;
    if (banner)
        mos_printf(riscos->mos, "RISC OS %uK\n\n", riscos->settings.ram_size / 1024);
    prompt_serve(riscos);
    mos_stop(riscos->mos, STATUS_OK);
}

static const struct os_error *take_interrupts(void *context)
{
    struct riscos *riscos = context;
    return kernel_take_interrupts(riscos->kernel);
}

static const struct os_error *abandon(void *context)
{
    struct riscos *riscos = context;
    return riscos->prompts > 0 ? kernel_end_program(riscos->kernel, &error_escape) : NULL;
}

static void destroy(void *context)
{
    riscos_destroy(context);
}

/* --- Making it */

static bool name_swi(void *context, uint32_t number, char *name, size_t size)
{
    return riscos_swi_name(context, number, name, size);
}

static bool create_kernel(struct riscos *riscos)
{
    const struct riscos_settings *settings = &riscos->settings;
    struct arm_memory *memory = riscos->address_space = arm_memory_create();
    if (!memory)
        return false;
    uint32_t end = RISCOS_APPLICATION + settings->ram_size;
    arm_memory_map_ram(memory, 0, end);
    arm_memory_map_ram(memory, RISCOS_SVC_STACK, RISCOS_SVC_STACK_SIZE + RISCOS_WORKSPACE_SIZE);
    arm_memory_map_ram(memory, RISCOS_RMA, RISCOS_RMA_SIZE);
    /* Old linkers' C modules, such as SparkFS, read the word &8000 below themselves, which was always RMA. */
    arm_memory_map_rom(memory, RISCOS_RMA - RISCOS_APPLICATION, RISCOS_APPLICATION);
    struct kernel_os os = {riscos,
                           .swi_flags = SWI_X,
                           .other_swi = dispatch_other_swi,
                           .fail = failures_deliver,
                           .interrupt = interrupts_serve,
                           .callback = interrupts_take_callbacks,
                           .default_handler = failures_default_handler,
                           .swi_name = name_swi};
    struct kernel *kernel = riscos->kernel =
        kernel_create(riscos->mos, memory, settings->model, settings->engine, &layout, &os);
    if (!kernel)
        return false;
    kernel->default_handlers[HANDLER_MEMORY_LIMIT].address = end;
    kernel->default_handlers[HANDLER_APPLICATION_END].address = end;
    kernel->default_handlers[HANDLER_ACTIVE_OBJECT].address = RISCOS_ROM;
    kernel_reset_handlers(kernel, UINT32_MAX);
    for (size_t i = 0; i < COUNT_OF(swi_tables); i++)
        kernel_add_swis(kernel, swi_tables[i]);
    return true;
}

const struct os_error *riscos_create(struct mos *mos, const struct riscos_settings *settings,
                                     struct riscos **made)
{
    uint32_t ram_size = settings->ram_size ? settings->ram_size : RISCOS_USUAL_RAM;
    *made = NULL;
    if (ram_size < RISCOS_SMALLEST_RAM || ram_size > RISCOS_LARGEST_RAM)
        return mos_error(mos, 0, "RISC OS's application space is from %dK to %dK", RISCOS_SMALLEST_RAM / 1024,
                         RISCOS_LARGEST_RAM / 1024);
    struct riscos *riscos = *made = calloc(1, sizeof *riscos);
    if (!riscos)
        return &error_no_host_memory;
    riscos->mos = mos;
    riscos->settings = *settings;
    riscos->settings.ram_size = align_up(ram_size, RISCOS_PAGE_SIZE);
    riscos->return_code_limit = UINT32_MAX;
    if (!settings->guest_of_another)
        mos->client = (struct mos_client){riscos,
                                          .start = programs_start_host_file,
                                          .run = run,
                                          .prompt = prompt,
                                          .interrupt = take_interrupts,
                                          .abandon = abandon,
                                          .destroy = destroy};
    if (!create_kernel(riscos) || !vectors_create(riscos) || !interrupts_create(riscos) ||
        !system_variables_create(riscos) || !modules_create(riscos) || !screen_create(riscos))
        return &error_no_host_memory;
    programs_add_traps(riscos);
    cli_install(riscos);
    if (!settings->guest_of_another) {
        mos->client.memory = riscos->kernel->memory;
        riscos_set_console_dialect(mos);
        riscos_attach_printer(riscos);
    }
    const struct os_error *error = mount_scrap(mos);
    if (!error)
        error = system_modules_mount(riscos);
    if (error)
        return error;
    return modules_start(riscos);
}

void riscos_destroy(struct riscos *riscos)
{
    if (!riscos)
        return;
    module_fs_destroy(riscos);
    modules_destroy(riscos);
    variables_destroy(riscos->variables);
    screen_destroy(riscos);
    sprites_destroy(riscos);
    areas_destroy(riscos);
    interrupts_destroy(riscos);
    vectors_destroy(riscos);
    kernel_destroy(riscos->kernel);
    if (riscos->address_space)
        arm_memory_destroy(riscos->address_space);
    free(riscos);
}
