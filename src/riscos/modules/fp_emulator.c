/* FPEmulator: attaches the FPA, and turns its traps into errors. */
#include "riscos/modules/fp_emulator.h"

#include "base/bytes.h"
#include "cpu/fpa/coprocessor.h"

enum { VERSION = 408 }; /* that of RISC OS 3.7; the stubs of today ask for 4.03 */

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
    fpa_reset(instance->state);
    arm_set_coprocessor(kernel->cpu, fpa_coprocessor(instance->state));
    kernel->coprocessor_trap = take_trap;
    kernel->coprocessor_context = kernel->cpu;
    return NULL;
}

static const struct os_error *finalise(struct module_instance *instance)
{
    struct arm *cpu = instance->riscos->kernel->cpu;
    if (cpu->coprocessor.fpa == instance->state)
        arm_set_coprocessor(cpu, (struct arm_coprocessor){0});
    return NULL;
}

static void destroy(struct module_instance *instance)
{
    fpa_free(instance->state);
}

/* Version. Out: R0 the version times 100. The PRM says BCD, but Acorn's 4.08 gives decimal 408. */
static const struct os_error *swi_version(struct kernel *kernel, struct arm *cpu)
{
    (void)kernel;
    cpu->r[0] = VERSION;
    return NULL;
}

static const struct swi swis[] = {
    {0x40480, "Version", swi_version, "> 0x", "Reads the version of the floating point emulator."},
};

const struct builtin_module fp_emulator_module = {
    .title = "FPEmulator",
    .version = VERSION,
    .swi_chunk = 0x40480,
    .swis = {swis, COUNT_OF(swis)},
    .state_size = sizeof(struct fpa),
    .eager = true,
    .initialise = initialise,
    .finalise = finalise,
    .destroy = destroy,
};
