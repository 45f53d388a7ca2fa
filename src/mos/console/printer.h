/* The printer: its buffer, and what empties it. */
#pragma once

#include "mos/mos.h"

/* --printer. The file is emptied only once the guest runs. An error names it. */
const struct os_error *printer_connect(struct mos *mos, const char *path);

/* Writes what is left. Gives an error if any of the output was lost, now or earlier. */
const struct os_error *printer_finish(struct mos *mos);

/* As VDU 1 does, but whether or not the printer is enabled. `*was_sent` is false if the buffer is full. */
const struct os_error *printer_try_byte(struct mos *mos, uint8_t byte, bool *was_sent);

/* The same, but it waits for room. */
const struct os_error *printer_send(struct mos *mos, const uint8_t *bytes, size_t length);

/* The values are UPTV's. */
enum printer_reason {
    PRINTER_POLL = 0,     /* each centisecond, while the driver is awake */
    PRINTER_WAKE = 1,     /* there is a byte in the buffer */
    PRINTER_ENABLE = 2,   /* VDU 2 */
    PRINTER_DISABLE = 3,  /* VDU 3, or the end of a file that is sent to the printer */
    PRINTER_SELECTED = 5, /* *FX 5 */
};

struct printer_call {
    enum printer_reason reason;
    uint8_t type;     /* of *FX 5 */
    uint32_t *handle; /* kept between calls, for a driver that prints to one of the guest's files */
    /* Out, for PRINTER_WAKE. A driver that is awake is polled, and not woken again, until OSBYTE 123. */
    enum { DRIVER_DECLINED, DRIVER_DORMANT, DRIVER_AWAKE } state;
};

/* A driver takes bytes from the buffer for itself. What every driver declines goes to --printer's file. */
struct printer_driver {
    const struct os_error *(*call)(void *context, struct printer_call *call); /* may be NULL */
    void *context;
};

/* To add a driver, keep the old value and pass it the calls that are not yours. */
struct printer_driver *printer_driver(struct mos *mos);

/* For a driver. `*byte` is -1 if the buffer is empty. */
const struct os_error *printer_take_byte(struct mos *mos, int *byte);

/* A file has been closed, and its handle may be given to another. */
void printer_forget_handle(struct mos *mos, uint8_t handle);

/* Tells the driver that a document has ended, and writes what the file is owed. */
const struct os_error *printer_end_document(struct mos *mos);
