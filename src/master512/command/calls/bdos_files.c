/* INT E0h, CP/M-86's calls, under Digital Research's names: files, which are made of records of 128 bytes. */
#include <string.h>

#include "base/bytes.h"
#include "fs/foreign/fat_layout.h"
#include "master512/command/calls/calls.h"

enum { FCB_READ_ONLY = 9, FCB_EXTENT = 12, FCB_MODULE = 14, FCB_RECORD_COUNT = 15, ENTRY_SIZE = 32 };
enum { RECORD = 128, RECORDS_PER_EXTENT = 128, EXTENTS_PER_MODULE = 32, MODULES = 64, ATTRIBUTE = 0x80 };
enum { END_OF_FILE = 1, DISC_FULL = 2 };

static uint32_t records_in(uint32_t length)
{
    return length / RECORD + (length % RECORD != 0);
}

static uint32_t current_record(const struct i80186 *cpu, uint32_t fcb)
{
    uint32_t extent = peek_byte(cpu, fcb, FCB_MODULE) % MODULES * EXTENTS_PER_MODULE +
                      peek_byte(cpu, fcb, FCB_EXTENT) % EXTENTS_PER_MODULE;
    return extent * RECORDS_PER_EXTENT + peek_byte(cpu, fcb, FCB_RECORD);
}

static void set_current_record(struct i80186 *cpu, uint32_t fcb, uint32_t record)
{
    uint32_t extent = record / RECORDS_PER_EXTENT;
    poke_byte(cpu, fcb, FCB_RECORD, record % RECORDS_PER_EXTENT);
    poke_byte(cpu, fcb, FCB_EXTENT, extent % EXTENTS_PER_MODULE);
    poke_byte(cpu, fcb, FCB_MODULE, (uint8_t)(extent / EXTENTS_PER_MODULE));
}

static void set_random_record(struct i80186 *cpu, uint32_t fcb, uint32_t record)
{
    poke_word(cpu, fcb, FCB_RANDOM, (uint16_t)record);
    poke_byte(cpu, fcb, FCB_RANDOM + 2, (uint8_t)(record >> 16));
}

static uint32_t random_record(const struct i80186 *cpu, uint32_t fcb)
{
    return peek_long(cpu, fcb, FCB_RANDOM) & 0xFFFFFF;
}

/* --- Drives */

static const struct os_error *drv_allreset(struct dos *dos, uint32_t parameter, uint16_t *result)
{
    (void)parameter;
    *result = 0;
    dos->process.transfer = far_address(dos->process.transfer >> 16, PSP_TAIL);
    return NULL;
}

static const struct os_error *drv_set(struct dos *dos, uint32_t parameter, uint16_t *result)
{
    uint8_t drive = (uint8_t)parameter;
    *result = 0;
    if (!dos_has_drive(&dos->files, drive))
        return dos_error(DOS_INVALID_DRIVE);
    dos->files.drive = drive;
    return NULL;
}

static const struct os_error *drv_get(struct dos *dos, uint32_t parameter, uint16_t *result)
{
    (void)parameter;
    *result = (uint16_t)dos->files.drive;
    return NULL;
}

static const struct os_error *drv_loginvec(struct dos *dos, uint32_t parameter, uint16_t *result)
{
    (void)parameter;
    for (unsigned drive = 0; drive < 16; drive++)
        *result |= (dos->files.drives[drive].volume != NULL) << drive;
    return NULL;
}

/* Out: the count of free records, in three bytes at the DMA address. */
static const struct os_error *drv_space(struct dos *dos, uint32_t parameter, uint16_t *result)
{
    struct volume_space space = {0};
    uint8_t records[3];
    const struct os_error *error = dos_drive_space(&dos->files, (uint8_t)parameter, &space);
    store_le24(records, (uint32_t)(space.free / RECORD));
    poke_bytes(dos->cpu, dos->process.transfer, 0, records, sizeof records);
    *result = 0;
    return error;
}

/* For calls that concern a disc's buffers or a file's locks, which these drives do not have. */
static const struct os_error *needs_nothing(struct dos *dos, uint32_t parameter, uint16_t *result)
{
    (void)dos, (void)parameter;
    *result = 0;
    return NULL;
}

/* --- Settings */

static const struct os_error *f_dmaoff(struct dos *dos, uint32_t parameter, uint16_t *result)
{
    *result = 0;
    dos->process.transfer = far_address(dos->process.transfer >> 16, parameter);
    return NULL;
}

static const struct os_error *f_dmaseg(struct dos *dos, uint32_t parameter, uint16_t *result)
{
    *result = 0;
    dos->process.transfer = far_address((uint16_t)parameter, dos->process.transfer);
    return NULL;
}

static const struct os_error *f_dmaget(struct dos *dos, uint32_t parameter, uint16_t *result)
{
    (void)parameter;
    dos->cpu->segment[X86_ES] = dos->process.transfer >> 16;
    *result = (uint16_t)dos->process.transfer;
    return NULL;
}

/* How many records each read or write moves. */
static const struct os_error *f_multisec(struct dos *dos, uint32_t parameter, uint16_t *result)
{
    enum { MOST_RECORDS = 128 };
    *result = 0;
    if ((uint8_t)parameter == 0 || (uint8_t)parameter > MOST_RECORDS)
        return dos_error(DOS_INVALID_FUNCTION);
    dos->process.cpm_records = (uint8_t)parameter;
    return NULL;
}

/* --- Whole files */

static const struct os_error *open_or_make(struct dos *dos, uint32_t fcb, bool make, uint16_t *result)
{
    struct dos_file *file;
    const struct os_error *error = fcb_open(dos, fcb, make, &file);
    if (error)
        return error;
    uint32_t records = file ? records_in(file->contents->length) : 0;
    uint32_t before = peek_byte(dos->cpu, fcb, FCB_EXTENT) % EXTENTS_PER_MODULE * RECORDS_PER_EXTENT;
    poke_byte(dos->cpu, fcb, FCB_MODULE, 0);
    poke_byte(dos->cpu, fcb, FCB_RECORD_COUNT,
              (uint8_t)MIN_OF(records - MIN_OF(before, records), RECORDS_PER_EXTENT));
    *result = before > 0 && before >= records && !make ? UINT8_MAX : 0;
    return NULL;
}

static const struct os_error *f_open(struct dos *dos, uint32_t fcb, uint16_t *result)
{
    return open_or_make(dos, fcb, false, result);
}

static const struct os_error *f_make(struct dos *dos, uint32_t fcb, uint16_t *result)
{
    return open_or_make(dos, fcb, true, result);
}

static const struct os_error *f_close(struct dos *dos, uint32_t fcb, uint16_t *result)
{
    *result = 0;
    return fcb_close(dos, fcb);
}

/* With the attribute in the name's fifth letter, it is only the file's passwords that go. */
static const struct os_error *f_delete(struct dos *dos, uint32_t fcb, uint16_t *result)
{
    enum { ONLY_PASSWORDS = 5 };
    *result = 0;
    return peek_byte(dos->cpu, fcb, ONLY_PASSWORDS) & ATTRIBUTE ? NULL : fcb_delete(dos, fcb);
}

static const struct os_error *f_rename(struct dos *dos, uint32_t fcb, uint16_t *result)
{
    *result = 0;
    return fcb_rename(dos, fcb);
}

static const struct os_error *find_file(struct dos *dos, uint32_t fcb, struct dos_object *object)
{
    char name[FCB_PATH_SIZE];
    fcb_name(dos, fcb, name);
    return dos_resolve_file(&dos->files, name, object);
}

static const struct os_error *f_attrib(struct dos *dos, uint32_t fcb, uint16_t *result)
{
    struct dos_object object;
    *result = 0;
    const struct os_error *error = find_file(dos, fcb, &object);
    if (error)
        return error;
    return dos_set_read_only(&dos->files, &object, peek_byte(dos->cpu, fcb, FCB_READ_ONLY) & ATTRIBUTE);
}

static const struct os_error *f_size(struct dos *dos, uint32_t fcb, uint16_t *result)
{
    struct dos_object object;
    *result = 0;
    const struct os_error *error = find_file(dos, fcb, &object);
    set_random_record(dos->cpu, fcb, error ? 0 : records_in(object.info.length));
    return error;
}

static const struct os_error *f_truncate(struct dos *dos, uint32_t fcb, uint16_t *result)
{
    *result = 0;
    const struct os_error *error = fcb_write(dos, fcb, (random_record(dos->cpu, fcb) + 1ULL) * RECORD, 0);
    if (error)
        return error;
    return fcb_close(dos, fcb);
}

/* Out: a record of the directory at the DMA address, whose first entry is the file's last extent. */
static const struct os_error *give_match(struct dos *dos, const struct dos_match *match,
                                         const struct os_error *error)
{
    uint8_t record[RECORD];
    if (error)
        return error;
    uint32_t records = records_in(match->entry.length),
             extent = records ? (records - 1) / RECORDS_PER_EXTENT : 0;
    memset(record, FAT_DELETED, sizeof record);
    memset(record, 0, ENTRY_SIZE);
    memcpy(record + FCB_NAME, match->entry.name, sizeof match->entry.name);
    record[FCB_READ_ONLY] |= match->entry.attributes & FAT_READ_ONLY ? ATTRIBUTE : 0;
    record[FCB_EXTENT] = dos->process.cpm_wants_extents ? extent % EXTENTS_PER_MODULE : 0;
    record[FCB_RECORD_COUNT] = (uint8_t)(records - extent * RECORDS_PER_EXTENT);
    poke_bytes(dos->cpu, dos->process.transfer, 0, record, sizeof record);
    dos->process.cpm_search = match->search;
    return NULL;
}

/* A question mark for the drive asks for everything. */
static const struct os_error *f_sfirst(struct dos *dos, uint32_t fcb, uint16_t *result)
{
    char pattern[FCB_PATH_SIZE] = "*.*";
    struct dos_match match;
    bool wants_all = peek_byte(dos->cpu, fcb, FCB_DRIVE) == '?';
    if (!wants_all)
        fcb_name(dos, fcb, pattern);
    *result = 0;
    dos->process.cpm_search = 0;
    dos->process.cpm_wants_extents = wants_all || peek_byte(dos->cpu, fcb, FCB_EXTENT) == '?';
    return give_match(dos, &match, dos_search_first(&dos->files, pattern, 0, &match));
}

static const struct os_error *f_snext(struct dos *dos, uint32_t parameter, uint16_t *result)
{
    struct dos_match match = {.search = dos->process.cpm_search};
    (void)parameter;
    *result = 0;
    return give_match(dos, &match, dos_search_next(&dos->files, &match));
}

/* --- Records. After a failure, the result's high byte says how many were moved. */

/* Text ends with Ctrl-Z, so that pads a last record that is short. */
static const struct os_error *read_records(struct dos *dos, uint32_t fcb, uint32_t first, uint32_t *count,
                                           uint16_t *result)
{
    size_t length = (size_t)dos->process.cpm_records * RECORD;
    const struct os_error *error = fcb_read(dos, fcb, (uint64_t)first * RECORD, &length);
    *count = records_in((uint32_t)length);
    memset(dos->block + length, CTRL_Z, (size_t)*count * RECORD - length);
    poke_bytes(dos->cpu, dos->process.transfer, 0, dos->block, (size_t)*count * RECORD);
    *result = *count < dos->process.cpm_records ? (uint16_t)(*count << 8 | END_OF_FILE) : 0;
    return error;
}

static const struct os_error *write_records(struct dos *dos, uint32_t fcb, uint32_t first, uint32_t *count,
                                            uint16_t *result)
{
    size_t length = (size_t)dos->process.cpm_records * RECORD;
    peek_bytes(dos->cpu, dos->process.transfer, 0, dos->block, length);
    const struct os_error *error = fcb_write(dos, fcb, (uint64_t)first * RECORD, length);
    *count = error ? 0 : dos->process.cpm_records;
    *result = error ? DISC_FULL : 0;
    return unless_dos_error(error);
}

static const struct os_error *sequential(struct dos *dos, uint32_t fcb, uint16_t *result)
{
    enum { F_READ = 20 };
    uint32_t record = current_record(dos->cpu, fcb), count;
    const struct os_error *error = (low_byte(dos->cpu, X86_CX) == F_READ ? read_records : write_records)(
        dos, fcb, record, &count, result);
    set_current_record(dos->cpu, fcb, record + count);
    return error;
}

static const struct os_error *at_random(struct dos *dos, uint32_t fcb, uint16_t *result)
{
    enum { F_READRAND = 33 };
    uint32_t record = random_record(dos->cpu, fcb), count;
    set_current_record(dos->cpu, fcb, record);
    return (low_byte(dos->cpu, X86_CX) == F_READRAND ? read_records : write_records)(dos, fcb, record, &count,
                                                                                     result);
}

static const struct os_error *f_randrec(struct dos *dos, uint32_t fcb, uint16_t *result)
{
    *result = 0;
    set_random_record(dos->cpu, fcb, current_record(dos->cpu, fcb));
    return NULL;
}

const struct bdos_call bdos_file_calls[] = {
    {13, "DRV_ALLRESET", drv_allreset},
    {14, "DRV_SET", drv_set},
    {15, "F_OPEN", f_open, SHOWS_FCB},
    {16, "F_CLOSE", f_close, SHOWS_FCB},
    {17, "F_SFIRST", f_sfirst, SHOWS_FCB},
    {18, "F_SNEXT", f_snext},
    {19, "F_DELETE", f_delete, SHOWS_FCB},
    {20, "F_READ", sequential, SHOWS_FCB},
    {21, "F_WRITE", sequential, SHOWS_FCB},
    {22, "F_MAKE", f_make, SHOWS_FCB},
    {23, "F_RENAME", f_rename, SHOWS_FCB},
    {24, "DRV_LOGINVEC", drv_loginvec},
    {25, "DRV_GET", drv_get},
    {26, "F_DMAOFF", f_dmaoff},
    {30, "F_ATTRIB", f_attrib, SHOWS_FCB},
    {33, "F_READRAND", at_random, SHOWS_FCB},
    {34, "F_WRITERAND", at_random, SHOWS_FCB},
    {35, "F_SIZE", f_size, SHOWS_FCB},
    {36, "F_RANDREC", f_randrec, SHOWS_FCB},
    {37, "DRV_RESET", needs_nothing},
    {40, "F_WRITEZF", at_random, SHOWS_FCB},
    {42, "F_LOCK", needs_nothing},
    {43, "F_UNLOCK", needs_nothing},
    {44, "F_MULTISEC", f_multisec},
    {46, "DRV_SPACE", drv_space},
    {48, "DRV_FLUSH", needs_nothing},
    {51, "F_DMASEG", f_dmaseg},
    {52, "F_DMAGET", f_dmaget},
    {99, "F_TRUNCATE", f_truncate, SHOWS_FCB},
    {0},
};
