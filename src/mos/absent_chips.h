/* The chips that are not emulated. A guest that uses one will hang or look wrong, so the user is told. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

struct mos;

enum bus { BUS_BBC_MICRO, BUS_ARCHIMEDES, BUS_PC_PORTS };

enum { MOST_ABSENT_CHIPS = 32 };

struct absent_chips {
    uint16_t reads[MOST_ABSENT_CHIPS];
    uint32_t named; /* a bit for each that the user has been told of */
};

/* Such as "the BBC Micro's system VIA"; NULL if nothing was there. */
const char *absent_chip_at(enum bus bus, uint32_t address);

/* A chip is named once in a run: at the first write, or after enough reads to be polling. */
void absent_chip_read(struct mos *mos, enum bus bus, uint32_t address);
void absent_chip_write(struct mos *mos, enum bus bus, uint32_t address);

/* The BBC Micro's three pages of devices: FRED, JIM and SHEILA. */
enum { BBC_DEVICES = 0xFC00, BBC_DEVICES_SIZE = 0x300 };
