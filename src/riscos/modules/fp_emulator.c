/* FPEmulator: attaches the FPA, and turns its traps into errors. */
#include "riscos/modules/fp_emulator.h"

#include "base/bytes.h"
#include "cpu/fpa/coprocessor.h"
#include "riscos/guest.h"

enum { VERSION = 408 }; /* that of RISC OS 3.7; the stubs of today ask for 4.03 */

/* A context is the registers as STFE stores them, and then the FPSR. Callers treat it as opaque. */
enum { CONTEXT_FPSR = FPA_REGISTERS * FPA_EXTENDED_WORDS, CONTEXT_WORDS };

struct emulator {
    struct fpa fpa;
    uint32_t context;     /* the last that was activated or deactivated, or 0 */
    uint32_t own_context; /* in the RMA, once it is asked for */
};

static bool is_attached(const struct arm *cpu, const struct emulator *emulator)
{
    return cpu->coprocessor.fpa == &emulator->fpa;
}

static void detach(struct arm *cpu, const struct emulator *emulator)
{
    if (is_attached(cpu, emulator))
        arm_set_coprocessor(cpu, (struct arm_coprocessor){0});
}

/* The error handler is given the address after the instruction, as for a SWI that fails. */
static const struct os_error *take_trap(void *context)
{
    struct arm *cpu = context;
    cpu->r[ARM_PC] = (cpu->r[ARM_PC] + 4) & ARM_PC_MASK;
    return cpu->coprocessor.fpa->trap;
}

static const struct os_error *initialise(struct module_instance *instance, const char *arguments)
{
    (void)arguments;
    struct kernel *kernel = instance->riscos->kernel;
    struct emulator *emulator = instance->state;
    fpa_reset(&emulator->fpa);
    arm_set_coprocessor(kernel->cpu, fpa_coprocessor(&emulator->fpa));
    kernel->coprocessor_trap = take_trap;
    kernel->coprocessor_context = kernel->cpu;
    return NULL;
}

static const struct os_error *finalise(struct module_instance *instance)
{
    struct emulator *emulator = instance->state;
    detach(instance->riscos->kernel->cpu, emulator);
    if (emulator->own_context)
        riscos_rma_free(instance->riscos, emulator->own_context);
    emulator->context = emulator->own_context = 0;
    return NULL;
}

static void destroy(struct module_instance *instance)
{
    struct emulator *emulator = instance->state;
    fpa_free(&emulator->fpa);
}

/* Version. Out: R0 the version times 100. The PRM says BCD, but Acorn's 4.08 gives decimal 408. */
static const struct os_error *swi_version(struct kernel *kernel, struct arm *cpu)
{
    (void)kernel;
    cpu->r[0] = VERSION;
    return NULL;
}

/* DeactivateContext. Out: R0 the context, which is up to date in memory; or 0 if none is active. */
static const struct os_error *swi_deactivate_context(struct kernel *kernel, struct arm *cpu)
{
    struct emulator *emulator = module_state(kernel);
    cpu->r[0] = 0;
    if (!is_attached(cpu, emulator))
        return NULL;
    uint32_t words[CONTEXT_WORDS] = {[CONTEXT_FPSR] = emulator->fpa.fpsr};
    for (unsigned reg = 0; reg < FPA_REGISTERS; reg++)
        fpa_save_register(&emulator->fpa, reg, words + reg * FPA_EXTENDED_WORDS);
    if (!emulator->context) {
        const struct os_error *error =
            riscos_rma_claim(riscos_of(kernel), sizeof words, &emulator->own_context);
        if (error)
            return error;
        emulator->context = emulator->own_context;
    }
    cpu->r[0] = emulator->context;
    return write_words(kernel, emulator->context, words, CONTEXT_WORDS);
}

/* ActivateContext. In: R0 a context, or 0 to make the floating point instructions undefined. */
static const struct os_error *swi_activate_context(struct kernel *kernel, struct arm *cpu)
{
    struct emulator *emulator = module_state(kernel);
    if (cpu->r[0] == 0) {
        detach(cpu, emulator);
        return NULL;
    }
    uint32_t words[CONTEXT_WORDS];
    const struct os_error *error = read_words(kernel, cpu->r[0], words, CONTEXT_WORDS);
    if (error)
        return error;
    for (unsigned reg = 0; reg < FPA_REGISTERS; reg++)
        fpa_restore_register(&emulator->fpa, reg, words + reg * FPA_EXTENDED_WORDS);
    fpa_set_fpsr(&emulator->fpa, words[CONTEXT_FPSR]);
    emulator->context = cpu->r[0];
    if (!is_attached(cpu, emulator))
        arm_set_coprocessor(cpu, fpa_coprocessor(&emulator->fpa));
    return NULL;
}

static const struct swi swis[] = {
    {0x40480, "Version", swi_version, "> 0x", "Reads the version of the floating point emulator."},
    {0x40481, "DeactivateContext", swi_deactivate_context, "> 0x",
     "Puts the floating point state in memory."},
    {0x40482, "ActivateContext", swi_activate_context, "0x", "Takes the floating point state from memory."},
};

const struct builtin_module fp_emulator_module = {
    .title = "FPEmulator",
    .version = VERSION,
    .swi_chunk = 0x40480,
    .swis = {swis, COUNT_OF(swis)},
    .state_size = sizeof(struct emulator),
    .eager = true,
    .initialise = initialise,
    .finalise = finalise,
    .destroy = destroy,
};
