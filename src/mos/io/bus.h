/* The I/O processor's memory and chips, for host code. &FFFExxxx has the screen that is being shown. */
#pragma once

#include "mos/mos.h"

/* The `span` of its memory. NULL if the host has no room. */
uint8_t *io_span(struct mos *mos, uint32_t address, uint32_t *length);

/* Into the RAM that is paged in. */
const struct os_error *io_load(struct mos *mos, uint16_t address, const uint8_t *bytes, size_t length);

/* These reach the chips too. Where there is none, the pages of devices are plain memory. */
uint8_t io_read(struct mos *mos, uint32_t address);
void io_write(struct mos *mos, uint32_t address, uint8_t value);

/* Gives a value to the chip at that address, or tells the user of one that is absent. */
void io_write_chip(struct mos *mos, uint16_t address, uint8_t value);
