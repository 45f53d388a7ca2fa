#include "mos/io/master_calls.h"

#include "base/bytes.h"
#include "mos/calls.h"
#include "mos/io/private.h"

/* OSBYTE 22 raises the count, and 23 lowers it. */
static const struct os_error *count_polling(void *context, struct osbyte *call)
{
    enum { INCREMENT = 0x16, VARIABLE_POLLING_SEMAPHORE = 0xB3 };
    *mos_variable(context, VARIABLE_POLLING_SEMAPHORE) += call->a == INCREMENT ? 1 : -1;
    return NULL;
}

/* In: X is 0 for the 1 MHz bus, or else the cartridges. Nothing is on either, so only the latch changes. */
static const struct os_error *select_bus(void *context, struct osbyte *call)
{
    enum { ACCCON = 0xFE34, INTERNAL_BUS = 0x20 };
    uint8_t latch = io_read(context, ACCCON);
    io_write(context, ACCCON, call->x ? latch | INTERNAL_BUS : latch & ~INTERNAL_BUS);
    return NULL;
}

/* In: XY is code in the I/O processor. It is an error if its header says that it cannot be entered. */
static const struct os_error *check_processor(void *context, struct osbyte *call)
{
    static const struct os_error not_a_language = {0, "This is not a language"};
    static const struct os_error wrong_processor = {0, "I cannot run this code"};
    uint8_t bytes[2 * (UINT8_MAX + 1)];
    for (size_t i = 0; i < sizeof bytes; i++)
        bytes[i] = ((struct mos *)context)->memory[(uint16_t)((call->y << 8 | call->x) + i)];
    struct rom_header header;
    if (!rom_header_read(bytes, sizeof bytes, &header))
        return NULL;
    if (!(header.type & ROM_IS_LANGUAGE))
        return &not_a_language;
    unsigned processor = header.type & ROM_PROCESSOR_MASK;
    return processor == ROM_FOR_TURBO_6502 || processor > ROM_LAST_6502 ? &wrong_processor : NULL;
}

static const struct osbyte_entry osbytes[] = {
    {0x16, "Increment ROM polling semaphore", count_polling},
    {0x17, "Decrement ROM polling semaphore", count_polling},
    {0x6B, "Select external or internal bus", select_bus},
    {0xA4, "Check processor type", check_processor},
};

void master_calls_add(struct mos *mos)
{
    /* &60 is the terminal's flow control, &9E and &9F are speech; the rest are other machines' or ROMs'. */
    static const uint8_t reserved[] = {0x18, 0x60, 0x6E, 0x6F, 0x73, 0x74, 0x9E, 0x9F, 0xA3};
    enum { VARIABLE_START_UP_MESSAGE = 0xD7, VARIABLE_KEYPAD_SHIFT = 0xFE };
    *mos_variable(mos, VARIABLE_START_UP_MESSAGE) = 0x81;
    *mos_variable(mos, VARIABLE_KEYPAD_SHIFT) = 0x0F; /* Shift makes no difference */
    mos_add_osbytes(mos, osbytes, COUNT_OF(osbytes), mos);
    mos_reserve_osbytes(mos, reserved, COUNT_OF(reserved));
}
