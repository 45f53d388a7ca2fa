/* Errors: the blocks that guests see, the way to the error handler, and what the default handlers do. */
#include "riscos/private.h"

#include <string.h>

#include "base/bytes.h"
#include "riscos/files/files.h"

/* The other exceptions follow the first, in the order of their handlers. */
#define ERROR_UNDEFINED_INSTRUCTION 0x80000000U
#define ERROR_BRANCH_THROUGH_ZERO 0x80000005U

uint32_t riscos_error_block(struct riscos *riscos, const struct os_error *error)
{
    if (error == &riscos->guest_error.error)
        return riscos->guest_error_block;
    uint8_t block[ERROR_BLOCK_SIZE] = {0};
    store_le32(block, error->number);
    memcpy(block + 4, error->text, MIN_OF(strlen(error->text), ERROR_TEXT_SIZE - 1));
    uint32_t address = FIRST_ERROR_BLOCK + riscos->next_error_block++ % ERROR_BLOCKS * ERROR_BLOCK_SIZE;
    guest_write(&riscos->kernel->memory, address, block, sizeof block);
    return address;
}

const struct os_error *riscos_guest_error(struct riscos *riscos, uint32_t block)
{
    enum { ERROR_INVALID_BLOCK = 0x418 };
    const struct guest_memory *memory = &riscos->kernel->memory;
    uint32_t number;
    char text[ERROR_TEXT_SIZE] = "";
    if (block == 0 || guest_read_word(memory, block, &number))
        return mos_error(riscos->mos, ERROR_INVALID_BLOCK, "Invalid error block at &%08X", block);
    guest_read_string(memory, block + 4, END_AT_NUL, text, sizeof text);
    riscos->guest_error_block = block;
    return error_format(&riscos->guest_error, number, "%s", text);
}

const struct os_error *riscos_call(struct riscos *riscos, struct guest_call *call)
{
    const struct os_error *error = kernel_call(riscos->kernel, call);
    return !error && (call->psr & ARM_V) ? riscos_guest_error(riscos, call->r[0]) : error;
}

const struct os_error *riscos_raise(struct riscos *riscos, const struct os_error *error)
{
    struct kernel *kernel = riscos->kernel;
    /* The claimants' own calls may use the buffer that the error is in. */
    struct error_buffer kept;
    error = error_format(&kept, error->number, "%s", error->text);
    struct swi_registers vector = {{riscos_error_block(riscos, error)}},
                         service = {{vector.r[0], SERVICE_ERROR}};
    if (riscos_service(riscos, service.r) == &os_diverted ||
        vector_call_with(riscos, ERROR_V, &vector) == &os_diverted)
        return &os_diverted;
    fs_control_restore_system(riscos);
    kernel_enter_error_handler(kernel, error);
    kernel->cpu->r[0] = kernel->handlers[HANDLER_ERROR].workspace;
    return &os_diverted;
}

void failures_deliver(void *context, uint32_t number, const struct os_error *error)
{
    struct riscos *riscos = context;
    struct kernel *kernel = riscos->kernel;
    if (!(number & SWI_X)) {
        riscos_raise(riscos, error);
        return;
    }
    kernel->cpu->r[0] = riscos_error_block(riscos, error);
    arm_set_overflow(kernel->cpu, true);
    if (kernel->callback_wanted)
        interrupts_take_callbacks(riscos);
}

static const struct os_error *raise_exception(struct riscos *riscos, uint32_t number, const char *what,
                                              bool is_transfer)
{
    struct arm *cpu = riscos->kernel->cpu;
    uint32_t address = cpu->r[ARM_PC] = (cpu->r[ARM_LR] - (is_transfer ? 8 : 4)) & ARM_PC_MASK;
    /* Unused memory is zeros, which run as instructions that do nothing. */
    const char *hint =
        address == RISCOS_RMA + RISCOS_RMA_SIZE ? ", the end of the RMA: is a module truncated?" : "";
    const struct os_error *error =
        mos_error(riscos->mos, number, "Internal error: %s at &%08X%s", what, address, hint);
    if (guess_trap_is_endless(&riscos->mos->guesses, &riscos->traps, address, is_transfer))
        kernel_reset_handlers(riscos->kernel, 1 << HANDLER_ERROR);
    return riscos_raise(riscos, error);
}

static const struct os_error *raise_break_point(struct riscos *riscos)
{
    const struct kernel *kernel = riscos->kernel;
    uint32_t r15 = 0;
    guest_read_word(&kernel->memory, kernel->handlers[HANDLER_BREAK_POINT].buffer + 4 * ARM_PC, &r15);
    return riscos_raise(riscos,
                        mos_error(riscos->mos, 0, "Stopped at break point at &%08X", r15 & ARM_PC_MASK));
}

static const struct os_error *end_by_error(struct riscos *riscos)
{
    const struct os_error *error = kernel_buffered_error(riscos->kernel);
    if (error->number >= ERROR_UNDEFINED_INSTRUCTION && error->number <= ERROR_BRANCH_THROUGH_ZERO &&
        riscos->prompts == 0)
        kernel_explain_crash(riscos->kernel,
                             HANDLER_UNDEFINED + (error->number - ERROR_UNDEFINED_INSTRUCTION));
    return kernel_end_program(riscos->kernel, error);
}

const struct os_error *failures_default_handler(void *context, enum handler_number handler)
{
    struct riscos *riscos = context;
    uint32_t number = ERROR_UNDEFINED_INSTRUCTION + handler - HANDLER_UNDEFINED;
    switch (handler) {
    case HANDLER_UNDEFINED: return raise_exception(riscos, number, "undefined instruction", false);
    case HANDLER_PREFETCH_ABORT: return raise_exception(riscos, number, "abort on instruction fetch", false);
    case HANDLER_DATA_ABORT: return raise_exception(riscos, number, "abort on data transfer", true);
    case HANDLER_ADDRESS_EXCEPTION: return raise_exception(riscos, number, "address exception", true);
    case HANDLER_OTHER_EXCEPTIONS:
        return raise_exception(riscos, ERROR_BRANCH_THROUGH_ZERO, "branch through zero", false);
    case HANDLER_BREAK_POINT: return raise_break_point(riscos);
    case HANDLER_ERROR: return end_by_error(riscos);
    case HANDLER_EXIT: return kernel_end_program(riscos->kernel, NULL);
    default: return NULL;
    }
}
