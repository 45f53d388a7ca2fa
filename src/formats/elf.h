/* ELF executables for the ARM, as today's linkers make them. */
#pragma once

#include "base/buffer.h"
#include "base/error.h"
#include "formats/symbols.h"

struct elf_image {
    uint32_t load, entry;
    struct buffer memory; /* from the lowest segment to the end of the highest */
    struct symbols symbols;
};

/* Returns what is wrong with the file, to follow its name, or NULL. elf_release() undoes it either way. */
const char *elf_read(const uint8_t *file, size_t length, struct elf_image *image);
void elf_release(struct elf_image *image);

/* Whether an ELF file names GCCSDK's dynamic linker, which is in !SharedLibs. */
bool elf_needs_shared_libs(const uint8_t *file, size_t length);
