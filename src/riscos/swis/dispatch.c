/* SWIs that have no row in the kernel, and SWIs called from host code or by number. */
#include "riscos/private.h"

#include <string.h>

#include "base/bytes.h"
#include "riscos/manager/manager.h"
#include "riscos/manager/user_modules.h"

enum { SWI_CALL_A_SWI = 0x6F, SWI_CALL_A_SWI_R12 = 0x71, CALL_FLAGS = ARM_N | ARM_Z | ARM_C };

struct guest_call call_from_registers(const struct arm *cpu, uint32_t address)
{
    struct guest_call call = {address, (cpu->psr & (ARM_FLAGS_MASK | ARM_I | ARM_F)) | ARM_SVC};
    memcpy(call.r, cpu->r, SWI_REGISTERS * sizeof cpu->r[0]);
    return call;
}

void call_to_registers(struct arm *cpu, const struct guest_call *call)
{
    memcpy(cpu->r, call->r, SWI_REGISTERS * sizeof cpu->r[0]);
    cpu->psr = (cpu->psr & ~ARM_FLAGS_MASK) | (call->psr & CALL_FLAGS);
}

const struct os_error *dispatch_with(struct riscos *riscos, uint32_t number, struct swi_registers *registers,
                                     const struct os_error *(*serve)(struct riscos *riscos, uint32_t number))
{
    struct arm *cpu = riscos->kernel->cpu;
    uint32_t saved[SWI_REGISTERS], r15 = arm_r15(cpu);
    memcpy(saved, cpu->r, sizeof saved);
    memcpy(cpu->r, registers->r, sizeof saved);
    cpu->psr = (cpu->psr & ~ARM_FLAGS_MASK) | (registers->flags & ARM_FLAGS_MASK);
    const struct os_error *error = serve(riscos, number);
    if (error == &os_diverted)
        return error;
    memcpy(registers->r, cpu->r, sizeof saved);
    registers->flags = cpu->psr & CALL_FLAGS;
    memcpy(cpu->r, saved, sizeof saved);
    arm_set_r15(cpu, r15);
    return error;
}

static const struct os_error *serve_swi(struct riscos *riscos, uint32_t number)
{
    return kernel_swi(riscos->kernel, number);
}

const struct os_error *riscos_swi(struct riscos *riscos, uint32_t number, struct swi_registers *registers)
{
    return dispatch_with(riscos, (number & SWI_NUMBER_MASK) | SWI_X, registers, serve_swi);
}

/* --- Calls that nothing serves */

const struct os_error *riscos_unimplemented(struct mos *mos, const char *name)
{
    return mos_error(mos, ERROR_UNIMPLEMENTED, "SWI %s is not implemented", name);
}

const struct os_error *riscos_swi_unimplemented(struct kernel *kernel, struct arm *cpu, uint32_t number)
{
    (void)cpu;
    char name[SWI_NAME_SIZE] = "";
    riscos_swi_name(riscos_of(kernel), number, name, sizeof name);
    return riscos_unimplemented(kernel->mos, name);
}

/* UKSWIV. In: R11 the SWI's number. */
const struct os_error *default_unknown_swi(struct kernel *kernel, struct arm *cpu)
{
    uint32_t number = cpu->r[11];
    char name[SWI_NAME_SIZE];
    trace_line(&kernel->mos->trace, TRACE_CALLS, "SWI &%X is unknown", number);
    if (riscos_swi_name(riscos_of(kernel), number, name, sizeof name))
        return mos_error(kernel->mos, ERROR_UNKNOWN_SWI, "SWI &%08X (%s) not known", number, name);
    return mos_error(kernel->mos, ERROR_UNKNOWN_SWI, "SWI &%08X not known", number);
}

static const struct os_error *offer_unknown_swi(struct riscos *riscos, uint32_t number)
{
    struct arm *cpu = riscos->kernel->cpu;
    uint32_t callers_r11 = cpu->r[11];
    cpu->r[11] = number;
    const struct os_error *error = vector_call(riscos, UNKNOWN_SWI_V);
    if (error != &os_diverted)
        cpu->r[11] = callers_r11;
    return error;
}

const struct os_error *riscos_swi_nothing(struct kernel *kernel, struct arm *cpu)
{
    (void)kernel;
    (void)cpu;
    return NULL;
}

const struct os_error *dispatch_other_swi(void *context, uint32_t number)
{
    struct riscos *riscos = context;
    uint32_t plain = number & ~SWI_X;
    struct module *module = module_of_swi(riscos, plain);
    if (module)
        return module_serve_swi(module, number);
    if (!kernel_has_default(riscos->kernel, HANDLER_UNUSED_SWI))
        return kernel_enter_unused_swi_handler(riscos->kernel, plain);
    const struct os_error *error =
        vector_is_claimed(riscos, UNKNOWN_SWI_V) ? NULL : user_module_supply_swi(riscos, plain);
    if (error)
        return error;
    module = module_of_swi(riscos, plain);
    return module ? module_serve_swi(module, number) : offer_unknown_swi(riscos, plain);
}

/* --- Calling by number. The X bit that counts is the one in the register. */

static const struct os_error *call_by_number(struct kernel *kernel, uint32_t number)
{
    static const struct os_error calls_itself = {ERROR_UNKNOWN_SWI, "OS_CallASWI cannot call itself"};
    number &= SWI_NUMBER_MASK;
    bool is_self = (number & ~SWI_X) == SWI_CALL_A_SWI || (number & ~SWI_X) == SWI_CALL_A_SWI_R12;
    const struct os_error *error = is_self ? &calls_itself : kernel_swi(kernel, number);
    if (!error || error == &os_diverted)
        return error;
    failures_deliver(riscos_of(kernel), number, error);
    return &os_diverted;
}

static const struct os_error *swi_call_a_swi(struct kernel *kernel, struct arm *cpu)
{
    return call_by_number(kernel, cpu->r[10]);
}

static const struct os_error *swi_call_a_swi_r12(struct kernel *kernel, struct arm *cpu)
{
    return call_by_number(kernel, cpu->r[12]);
}

/* --- Names */

/* SWINumberToString. In: R0 number, R1 buffer, R2 its size. Out: R2 the length, with the NUL. */
static const struct os_error *swi_number_to_string(struct kernel *kernel, struct arm *cpu)
{
    struct text text;
    char name[SWI_NAME_SIZE];
    bool decoded;
    text_clear(&text);
    const struct os_error *error = module_decode_number(riscos_of(kernel), cpu->r[0], &text, &decoded);
    if (error)
        return error;
    if (!decoded && riscos_swi_name(riscos_of(kernel), cpu->r[0], name, sizeof name))
        text_add(&text, name);
    else if (!decoded)
        text_printf(&text, "%s%s", cpu->r[0] & SWI_X ? "X" : "",
                    (cpu->r[0] & ~SWI_X) < KERNEL_LOW_SWIS ? "OS_Undefined" : "User");
    error = write_text(kernel, cpu->r[1], cpu->r[2], &text);
    if (!error)
        cpu->r[2] = (uint32_t)text.length + 1;
    return error;
}

const struct os_error error_unknown_swi_name = {ERROR_UNKNOWN_SWI, "SWI name not known"};

const struct os_error *riscos_look_up_swi(struct riscos *riscos, const char *name, uint32_t *number)
{
    if (riscos_swi_number(riscos, name, number))
        return NULL;
    bool decoded;
    const struct os_error *error = module_decode_name(riscos, name, number, &decoded);
    if (error)
        return error;
    return decoded ? NULL : &error_unknown_swi_name;
}

/* SWINumberFromString. In: R1 name. Out: R0 number. */
static const struct os_error *swi_number_from_string(struct kernel *kernel, struct arm *cpu)
{
    struct text name;
    const struct os_error *error = read_text(kernel, cpu->r[1], END_AT_CONTROL, &name);
    if (error)
        return error;
    name.chars[strcspn(name.chars, " ")] = '\0';
    uint32_t number;
    error = riscos_look_up_swi(riscos_of(kernel), name.chars, &number);
    if (!error)
        cpu->r[0] = number;
    return error;
}

static const struct swi rows[] = {
    {0x38, "SWINumberToString", swi_number_to_string, "0x > 1s", "Gives a SWI's name."},
    {0x39, "SWINumberFromString", swi_number_from_string, "1s > 0x", "Gives a SWI's number."},
    {SWI_CALL_A_SWI, "CallASWI", swi_call_a_swi, "10x", "Calls the SWI whose number is in R10."},
    {SWI_CALL_A_SWI_R12, "CallASWIR12", swi_call_a_swi_r12, "12x", "Calls the SWI whose number is in R12."},
};

const struct swi_table riscos_dispatch_swis = {rows, COUNT_OF(rows)};
