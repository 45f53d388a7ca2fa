#include "formats/elf.h"

#include <stdlib.h>
#include <string.h>

#include "base/bytes.h"
#include "cpu/arm/memory.h"

/* The offsets and values of the ELF specification, for 32-bit files. */
enum { EI_CLASS = 4, EI_DATA = 5, E_TYPE = 16, E_MACHINE = 18, E_ENTRY = 24, E_PHOFF = 28, E_SHOFF = 32 };
enum {
    E_PHNUM = 44,
    E_SHNUM = 48,
    HEADER_SIZE = 52,
    ELFCLASS32 = 1,
    ELFDATA2LSB = 1,
    ET_EXEC = 2,
    EM_ARM = 40
};
enum { P_TYPE = 0, P_OFFSET = 4, P_ADDRESS = 12, P_FILESZ = 16, P_MEMSZ = 20, SEGMENT_SIZE = 32 };
enum { PT_LOAD = 1, PT_INTERP = 3 };
enum {
    SH_TYPE = 4,
    SH_ADDR = 12,
    SH_OFFSET = 16,
    SH_SIZE = 20,
    SH_LINK = 24,
    SECTION_SIZE = 40,
    SHT_SYMTAB = 2
};
enum { ST_NAME = 0, ST_VALUE = 4, ST_SIZE = 8, ST_INFO = 12, ST_SHNDX = 14, SYMBOL_SIZE = 16, STT_FUNC = 2 };

enum { MOST_SEGMENTS = 64 };

struct file {
    const uint8_t *bytes;
    size_t length;
};

/* NULL unless all of it is within the file. */
static const uint8_t *part(const struct file *file, uint32_t offset, uint64_t length)
{
    return offset + length <= file->length ? file->bytes + offset : NULL;
}

static bool is_loaded(const uint8_t *segment)
{
    return load_le32(segment + P_TYPE) == PT_LOAD && load_le32(segment + P_MEMSZ) > 0;
}

bool elf_needs_shared_libs(const uint8_t *file, size_t length)
{
    static const char loader[] = "ld-riscos";
    const struct file whole = {file, length};
    unsigned count = length >= HEADER_SIZE ? load_le16(file + E_PHNUM) : 0;
    for (unsigned i = 0; i < MIN_OF(count, MOST_SEGMENTS); i++) {
        const uint8_t *segment = part(&whole, load_le32(file + E_PHOFF) + i * SEGMENT_SIZE, SEGMENT_SIZE);
        if (!segment || load_le32(segment + P_TYPE) != PT_INTERP)
            continue;
        uint32_t size = load_le32(segment + P_FILESZ);
        const char *name = (const char *)part(&whole, load_le32(segment + P_OFFSET), size);
        return name && memchr(name, '\0', size) && strstr(name, loader);
    }
    return false;
}

static const char *read_segments(const struct file *file, struct elf_image *image)
{
    unsigned count = load_le16(file->bytes + E_PHNUM);
    const uint8_t *segments = part(file, load_le32(file->bytes + E_PHOFF), count * SEGMENT_SIZE);
    if (!segments)
        return "is cut short";
    if (count > MOST_SEGMENTS)
        return "has more than 64 segments";
    uint64_t lowest = UINT32_MAX, highest = 0;
    for (const uint8_t *segment = segments; segment < segments + count * SEGMENT_SIZE;
         segment += SEGMENT_SIZE) {
        if (load_le32(segment + P_TYPE) == PT_INTERP)
            return elf_needs_shared_libs(file->bytes, file->length)
                       ? "is linked dynamically, for RISC OS: give --os riscos"
                       : "is linked dynamically, for another operating system";
        if (is_loaded(segment)) {
            uint64_t address = load_le32(segment + P_ADDRESS);
            lowest = MIN_OF(lowest, address);
            highest = MAX_OF(highest, address + load_le32(segment + P_MEMSZ));
        }
    }
    if (highest == 0)
        return "has nothing to load";
    if (highest > ARM_ADDRESS_SPACE)
        return "is linked for addresses beyond the 26-bit ARM's 64M";
    if (!buffer_resize(&image->memory, highest - lowest))
        return "needs more memory than the host has";
    image->load = (uint32_t)lowest;
    for (const uint8_t *segment = segments; segment < segments + count * SEGMENT_SIZE;
         segment += SEGMENT_SIZE) {
        uint32_t length = MIN_OF(load_le32(segment + P_FILESZ), load_le32(segment + P_MEMSZ));
        if (!is_loaded(segment) || length == 0)
            continue;
        const uint8_t *contents = part(file, load_le32(segment + P_OFFSET), length);
        if (!contents)
            return "is cut short";
        memcpy(image->memory.data + (load_le32(segment + P_ADDRESS) - lowest), contents, length);
    }
    return NULL;
}

/* Names are shown on the host's terminal, so they are kept to printable ASCII. */
static char *copy_names(const uint8_t *strings, uint32_t size)
{
    char *names = calloc((size_t)size + 1, 1);
    for (uint32_t i = 0; names && i < size; i++)
        names[i] = strings[i] == '\0' || (strings[i] >= ' ' && strings[i] <= '~') ? (char)strings[i] : '?';
    return names;
}

/* A label with no size, as an assembler leaves it, reaches to the end of its section. */
static void add_symbol(struct symbols *symbols, const uint8_t *entry, const uint8_t *section)
{
    const char *name = symbols->names + load_le32(entry + ST_NAME);
    uint32_t address = load_le32(entry + ST_VALUE), size = load_le32(entry + ST_SIZE);
    uint32_t end = size ? address + size : load_le32(section + SH_ADDR) + load_le32(section + SH_SIZE);
    /* Names that start with $ only mark where code and data alternate. */
    if (*name && *name != '$' && entry[ST_INFO] % 16 <= STT_FUNC && address < end)
        symbols->list[symbols->count++] = (struct symbol){address, end, entry[ST_INFO] / 16 != 0, name};
}

/* A program runs as well without its symbols, so a damaged table is passed over. */
static void read_symbols(const struct file *file, struct symbols *symbols)
{
    unsigned count = load_le16(file->bytes + E_SHNUM), index = 0;
    const uint8_t *sections = part(file, load_le32(file->bytes + E_SHOFF), count * SECTION_SIZE);
    while (sections && index < count && load_le32(sections + index * SECTION_SIZE + SH_TYPE) != SHT_SYMTAB)
        index++;
    if (!sections || index == count)
        return;
    const uint8_t *table = sections + index * SECTION_SIZE;
    if (load_le32(table + SH_LINK) >= count)
        return;
    const uint8_t *string_table = sections + load_le32(table + SH_LINK) * SECTION_SIZE;
    uint32_t entry_count = load_le32(table + SH_SIZE) / SYMBOL_SIZE, size = load_le32(string_table + SH_SIZE);
    const uint8_t *entries = part(file, load_le32(table + SH_OFFSET), entry_count * SYMBOL_SIZE);
    const uint8_t *strings = part(file, load_le32(string_table + SH_OFFSET), size);
    if (!entries || !strings || entry_count == 0)
        return;
    symbols->names = copy_names(strings, size);
    symbols->list = calloc(entry_count, sizeof *symbols->list);
    for (uint32_t i = 0; i < entry_count && symbols->names && symbols->list; i++) {
        const uint8_t *entry = entries + i * SYMBOL_SIZE;
        unsigned section = load_le16(entry + ST_SHNDX);
        if (section > 0 && section < count && load_le32(entry + ST_NAME) < size)
            add_symbol(symbols, entry, sections + section * SECTION_SIZE);
    }
    symbols_sort(symbols);
}

const char *elf_read(const uint8_t *file, size_t length, struct elf_image *image)
{
    *image = (struct elf_image){0};
    if (length < HEADER_SIZE)
        return "is cut short";
    if (file[EI_CLASS] != ELFCLASS32 || file[EI_DATA] != ELFDATA2LSB || load_le16(file + E_MACHINE) != EM_ARM)
        return "is an ELF file for another processor";
    if (load_le16(file + E_TYPE) != ET_EXEC)
        return "is an ELF file, but not a linked program";
    image->entry = load_le32(file + E_ENTRY);
    if (image->entry % 4 != 0)
        return "starts in Thumb code, which these processors lack";
    const char *objection = read_segments(&(struct file){file, length}, image);
    if (!objection)
        read_symbols(&(struct file){file, length}, &image->symbols);
    return objection;
}

void elf_release(struct elf_image *image)
{
    buffer_free(&image->memory);
    symbols_free(&image->symbols);
}
