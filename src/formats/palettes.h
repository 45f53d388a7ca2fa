/* The colours that Acorn's screens start with, which are also those of a sprite with no palette: &RRGGBB. */
#pragma once

#include <stdint.h>

enum { ARCHIMEDES_PALETTE_SIZE = 16 };

/* Which of the BBC Micro's 16 colours a pixel of up to four bits starts as; and that colour, before it
 * flashes. */
unsigned default_physical_colour(unsigned depth, unsigned pixel);
uint32_t physical_colour_rgb(unsigned physical);

/* With 256 colours, the low four bits of a pixel choose an entry, whose top bits the others replace. */
uint32_t archimedes_rgb(uint32_t entry, unsigned pixel);

/* For a pixel of up to eight bits. */
uint32_t default_rgb(unsigned depth, unsigned pixel);

/* For one of up to four. */
uint32_t desktop_rgb(unsigned depth, unsigned pixel);
