/* The ARM under GDB. */
#include <stdlib.h>

#include "frontend/gdb/private.h"

enum { CPSR = 16, REGISTER_COUNT = 17, NOWHERE = 1 };

/* GDB knows the PSR only in its 32-bit form, with I and F this much lower. */
enum { INTERRUPT_BITS_SHIFT = 20 };

struct gdb_arm {
    struct gdb gdb;
    struct arm_watcher {
        struct kernel_watcher watcher;
        struct gdb_arm *own;
    } stepper;
    uint32_t faulted_at; /* the instruction whose trap GDB has just been shown */
    bool in_call;        /* the last instruction was served by host code */
};

#define REGISTER(name) "<reg name=\"" name "\" bitsize=\"32\"/>"

/* clang-format off */
static const char description[] =
    "<target version=\"1.0\"><architecture>armv4</architecture><osabi>none</osabi>"
    "<feature name=\"org.gnu.gdb.arm.core\">"
    REGISTER("r0") REGISTER("r1") REGISTER("r2") REGISTER("r3") REGISTER("r4") REGISTER("r5") REGISTER("r6")
    REGISTER("r7") REGISTER("r8") REGISTER("r9") REGISTER("r10") REGISTER("r11") REGISTER("r12")
    "<reg name=\"sp\" bitsize=\"32\" type=\"data_ptr\"/>" REGISTER("lr")
    "<reg name=\"pc\" bitsize=\"32\" type=\"code_ptr\"/>" REGISTER("cpsr")
    "</feature></target>";
/* clang-format on */

static struct arm *cpu_of(const struct gdb *gdb)
{
    return ((const struct gdb_arm *)gdb)->stepper.watcher.kernel->cpu;
}

static uint32_t get_register(const struct gdb *gdb, unsigned n)
{
    const struct arm *cpu = cpu_of(gdb);
    if (n != CPSR)
        return cpu->r[n];
    return (cpu->psr & (ARM_FLAGS_MASK | ARM_MODE_MASK)) |
           (cpu->psr & (ARM_I | ARM_F)) >> INTERRUPT_BITS_SHIFT;
}

static void set_register(struct gdb *gdb, unsigned n, uint32_t value)
{
    struct arm *cpu = cpu_of(gdb);
    if (n == CPSR)
        arm_set_psr(cpu, (value & (ARM_FLAGS_MASK | ARM_MODE_MASK)) |
                             (value << INTERRUPT_BITS_SHIFT & (ARM_I | ARM_F)));
    else
        cpu->r[n] = n == ARM_PC ? value & ARM_PC_MASK : value;
}

/* --- Running */

/* So that each call and trap comes back here first. */
static enum arm_stop run_without_service(struct arm *cpu)
{
    struct arm_service service = cpu->service;
    cpu->service = (struct arm_service){0};
    enum arm_stop result = arm_run(cpu);
    cpu->service = service;
    return result;
}

/* Each of the kernel's vectors is the same branch, to the trap at the same offset. */
static bool has_own_vector(const struct kernel *kernel, enum arm_exception exception)
{
    uint32_t address = 4 * exception, word;
    guest_read_word(&kernel->memory, address, &word);
    return word != kernel->swi_vector;
}

/* A trap is shown only if nothing of the guest's will take it: floating point, for one, runs on traps. */
static enum gdb_signal signal_for(const struct kernel *kernel, enum arm_stop stop)
{
    const struct arm *cpu = kernel->cpu;
    switch (stop) {
    case ARM_STOP_UNDEFINED:
        return kernel_in_rom(kernel, cpu->r[ARM_PC]) || has_own_vector(kernel, ARM_EXCEPTION_UNDEFINED)
                   ? 0
                   : SIGNAL_ILLEGAL;
    case ARM_STOP_PREFETCH_ABORT:
    case ARM_STOP_DATA_ABORT:
    case ARM_STOP_ADDRESS_EXCEPTION: return SIGNAL_SEGMENTATION;
    default: return 0;
    }
}

static void stop_before_instruction(struct gdb_arm *own, const struct kernel *kernel)
{
    struct gdb *gdb = &own->gdb;
    uint32_t address = kernel->cpu->r[ARM_PC];
    const struct stop_point *changed = own->in_call ? stop_points_changed(&gdb->points) : NULL;
    own->in_call = false;
    if (gdb->action == GDB_STAY)
        gdb_start(gdb);
    else if (changed)
        gdb_stop(gdb, SIGNAL_TRAP, changed);
    else if (!gdb->resuming && gdb_is_running(gdb) &&
             (stop_points_break_at(&gdb->points, address) ||
              (gdb->action == GDB_STEP && !kernel_in_rom(kernel, address))))
        gdb_stop(gdb, SIGNAL_TRAP, NULL);
}

static enum arm_stop step(struct kernel_watcher *watcher)
{
    struct gdb_arm *own = ((struct arm_watcher *)watcher)->own;
    struct gdb *gdb = &own->gdb;
    struct arm *cpu = watcher->kernel->cpu;
    stop_before_instruction(own, watcher->kernel);
    if (gdb->link.mos->stopped)
        return ARM_STOP_NONE;

    bool stepping = gdb->action == GDB_STEP || gdb->points.count > 0 || watcher->inner;
    bool retrying = gdb->resuming && own->faulted_at == cpu->r[ARM_PC];
    gdb->resuming = false;
    enum arm_stop result = stepping || retrying ? kernel_step(watcher) : run_without_service(cpu);
    if (!gdb_is_running(gdb))
        return result;
    const struct arm_access *access = &cpu->access;
    const struct stop_point *touched =
        stepping && result == ARM_STOP_NONE
            ? stop_points_touched(&gdb->points, access->address, access->length, access->read,
                                  access->written)
            : NULL;
    enum gdb_signal signal = signal_for(watcher->kernel, result);
    own->faulted_at = NOWHERE;
    if (touched) {
        gdb_stop(gdb, SIGNAL_TRAP, touched);
    } else if (signal && !retrying) {
        /* The instruction is tried again, in case it has been put right; if not, the guest gets the trap. */
        own->faulted_at = cpu->r[ARM_PC];
        gdb_stop(gdb, signal, NULL);
        return ARM_STOP_NONE;
    } else if (result == ARM_STOP_SWI || result == ARM_STOP_UNDEFINED) {
        stop_points_changed(&gdb->points);
        own->in_call = true;
    }
    return result;
}

struct gdb *gdb_create_for_arm(struct kernel *kernel)
{
    static const struct gdb_processor processor = {
        .description = description,
        .features = "",
        .preparation = "set arm apcs32 off",
        .sees_reads = true,
        .is_expected_to_stop_before_access = true,
        .register_count = REGISTER_COUNT,
        .get_register = get_register,
        .set_register = set_register,
    };
    struct gdb_arm *own = calloc(1, sizeof *own);
    if (!own)
        return NULL;
    own->gdb.processor = &processor;
    own->gdb.points.memory = kernel->memory;
    own->faulted_at = NOWHERE;
    own->stepper.own = own;
    kernel_watch(kernel, &own->stepper.watcher, step);
    return &own->gdb;
}
