/* The SWIs for writing text, the keyboard and the mouse. */
#include "riscos/private.h"

#include <ctype.h>

#include "base/bytes.h"
#include "mos/console/console.h"
#include "mos/timers.h"
#include "mos/vdu/surface.h"

#define ECHO_ONLY_KEPT 0x80000000U
#define ECHO_AS_R4 0x40000000U

/* WriteN. In: R0 bytes, R1 how many. */
static const struct os_error *swi_write_n(struct kernel *kernel, struct arm *cpu)
{
    const struct os_error *error = NULL;
    for (uint32_t address = cpu->r[0], left = cpu->r[1], count; left > 0 && !error;
         left -= count, address += count) {
        uint8_t bytes[1024];
        count = MIN_OF(left, (uint32_t)sizeof bytes);
        error = guest_read(&kernel->memory, address, bytes, count);
        if (!error)
            error = console_write(kernel->mos, bytes, count);
        if (!error && left > count)
            error = mos_poll_host(kernel->mos);
    }
    return error;
}

static const struct os_error *read_line(struct kernel *kernel, struct arm *cpu, uint32_t buffer,
                                        uint32_t flags)
{
    uint8_t text[TEXT_SIZE];
    struct line_input line = {
        .text = text,
        .longest = MIN_OF(cpu->r[1], sizeof text - 1),
        .lowest = (uint8_t)MIN_OF(cpu->r[2], UINT8_MAX),
        .highest = (uint8_t)MIN_OF(cpu->r[3], UINT8_MAX),
        .echo_only_kept = flags & ECHO_ONLY_KEPT,
        .echo_as = flags & ECHO_AS_R4 ? (uint8_t)cpu->r[4] : 0,
    };
    const struct os_error *error = guest_check(&kernel->memory, buffer, 1);
    if (!error)
        error = mos_read_line(kernel->mos, &line);
    if (!error && !line.escape)
        error = guest_write(&kernel->memory, buffer, text, line.length + 1);
    if (error)
        return error;
    cpu->r[1] = (uint32_t)line.length;
    arm_set_carry(cpu, line.escape);
    return NULL;
}

/* ReadLine. In: R0 buffer and flags, R1 longest line, R2 and R3 the characters to keep. Out: R1 length, C. */
const struct os_error *default_read_line(struct kernel *kernel, struct arm *cpu)
{
    return read_line(kernel, cpu, cpu->r[0] & ~(ECHO_ONLY_KEPT | ECHO_AS_R4), cpu->r[0]);
}

/* ReadLine32. The same, with the flags in R4. */
static const struct os_error *swi_read_line_32(struct kernel *kernel, struct arm *cpu)
{
    return read_line(kernel, cpu, cpu->r[0], cpu->r[4]);
}

/* Confirm. Out: R0 a key in lower case, Z set if it is 'y', C set for Escape. */
static const struct os_error *swi_confirm(struct kernel *kernel, struct arm *cpu)
{
    uint8_t key;
    bool escape;
    const struct os_error *error = mos_osrdch(kernel->mos, &key, &escape);
    if (error)
        return error;
    cpu->r[0] = (uint32_t)tolower(key);
    arm_set_flag(cpu, ARM_Z, cpu->r[0] == 'y');
    arm_set_carry(cpu, escape);
    return NULL;
}

/* Mouse. Out: R0 x, R1 y, R2 buttons, R3 time. */
const struct os_error *default_mouse(struct kernel *kernel, struct arm *cpu)
{
    struct mouse mouse = console_read_mouse(kernel->mos);
    struct point origin = vdu_origin(console_vdu(kernel->mos));
    cpu->r[0] = (uint32_t)mouse.x - (uint32_t)origin.x;
    cpu->r[1] = (uint32_t)mouse.y - (uint32_t)origin.y;
    cpu->r[2] = mouse.buttons;
    cpu->r[3] = mouse.time;
    return NULL;
}

static const struct swi rows[] = {
    {0x46, "WriteN", swi_write_n, "0s 1d", "Writes a counted string."},
    {0x59, "Confirm", swi_confirm, "> 0c C", "Reads a yes or a no."},
    {0x7D, "ReadLine32", swi_read_line_32, "0x 1d 2c 3c 4x > 1d C", "Reads a line."},
};

const struct swi_table riscos_console_swis = {rows, COUNT_OF(rows)};
