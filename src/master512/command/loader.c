/* Loading .COM and .EXE files. As in MS-DOS, the signature decides which it is, and not the name. */
#include "base/bytes.h"
#include "formats/dos_executable.h"
#include "master512/command/private.h"

/* All that can be loaded lies within this much of a file; overlays and debugging records may follow it. */
enum { LONGEST_IMAGE = 2 * I80186_ADDRESS_SPACE };

/* As much as there is, between those bounds. */
static const struct os_error *allocate(struct dos *dos, uint32_t least, uint32_t most,
                                       struct dos_image *image)
{
    uint16_t size = (uint16_t)MIN_OF(MAX_OF(most, least), UINT16_MAX);
    const struct os_error *error = dos_allocate(dos, &size, &image->psp);
    if (error == dos_error(DOS_NOT_ENOUGH_MEMORY) && size >= least)
        error = dos_allocate(dos, &size, &image->psp);
    image->top = image->psp + size;
    image->data = image->psp;
    return error;
}

static const struct os_error *load_com(struct dos *dos, const struct buffer *file, struct dos_image *image)
{
    enum { RETURN_ADDRESS_SIZE = 2 };
    if (file->length > I80186_SEGMENT_SIZE - PSP_SIZE - RETURN_ADDRESS_SIZE)
        return dos_error(DOS_BAD_FORMAT);
    uint32_t least = paragraphs_in((uint32_t)(PSP_SIZE + file->length + RETURN_ADDRESS_SIZE));
    const struct os_error *error = allocate(dos, least, UINT16_MAX, image);
    if (error)
        return error;
    uint16_t psp = image->psp;
    uint16_t stack = MIN_OF((image->top - psp) * PARAGRAPH, I80186_SEGMENT_SIZE) - RETURN_ADDRESS_SIZE;
    poke_bytes(dos->cpu, segment_start(psp), PSP_SIZE, file->data, file->length);
    poke_word(dos->cpu, segment_start(psp), stack, 0);
    image->origin = psp;
    image->registers = (struct registers){
        .cs = psp, .ip = PSP_SIZE, .ss = psp, .sp = stack, .ds = psp, .es = psp, .cx = 0xFF, .si = PSP_SIZE};
    return NULL;
}

static void place_exe(struct dos *dos, const struct buffer *file, const struct dos_executable *exe,
                      uint16_t segment, uint16_t relocation)
{
    poke_bytes(dos->cpu, segment_start(segment), 0, file->data + exe->image_offset, exe->stored_size);
    for (size_t i = 0; i < exe->relocation_count; i++) {
        uint32_t place = load_le32(file->data + exe->relocations_offset + 4 * i) + segment_start(segment);
        poke_word(dos->cpu, place, 0, peek_word(dos->cpu, place, 0) + relocation);
    }
}

/* One that asks for no more memory at all is loaded at the top of all that there is. */
static const struct os_error *load_exe(struct dos *dos, const struct buffer *file, struct dos_image *image)
{
    struct dos_executable exe;
    if (!dos_executable_read(file->data, file->length, &exe))
        return dos_error(DOS_BAD_FORMAT);
    image->is_bound = dos_executable_system(file->data, file->length) == FOR_DOS_AND_OS_2;
    bool goes_high = exe.least_extra == 0 && exe.most_extra == 0;
    uint32_t size = paragraphs_in(exe.paged_size), base = PSP_PARAGRAPHS + size;
    const struct os_error *error =
        allocate(dos, base + exe.least_extra, goes_high ? UINT16_MAX : base + exe.most_extra, image);
    if (error)
        return error;
    uint16_t psp = image->psp, segment = goes_high ? image->top - size : psp + (uint32_t)PSP_PARAGRAPHS;
    place_exe(dos, file, &exe, segment, segment);
    image->origin = segment;
    image->registers = (struct registers){
        .cs = segment + exe.cs, .ip = exe.ip, .ss = segment + exe.ss, .sp = exe.sp, .ds = psp, .es = psp};
    return NULL;
}

static const struct os_error *load(struct dos *dos, const struct dos_object *object,
                                   const struct buffer *file, struct dos_image *image)
{
    if (file->length == 0)
        return dos_error(DOS_BAD_FORMAT);
    if (dos_executable_has_signature(file->data, file->length))
        return load_exe(dos, file, image);
    if (!dos_has_extension(object, "CMD"))
        return load_com(dos, file, image);
    const struct os_error *error = dos_load_cpm_program(dos, file, image);
    image->origin = image->registers.cs;
    return error;
}

const struct os_error *dos_load_program(struct dos *dos, const struct dos_object *object,
                                        struct dos_image *image)
{
    struct buffer file = {0};
    *image = (struct dos_image){0};
    const struct os_error *error = dos_load(&dos->files, object, LONGEST_IMAGE, &file);
    if (!error)
        error = load(dos, object, &file, image);
    buffer_free(&file);
    return error;
}

const struct os_error *dos_load_overlay(struct dos *dos, const struct dos_object *object, uint16_t segment,
                                        uint16_t relocation)
{
    struct buffer file = {0};
    struct dos_executable exe;
    const struct os_error *error = dos_load(&dos->files, object, LONGEST_IMAGE, &file);
    if (!error && !dos_executable_has_signature(file.data, file.length))
        poke_bytes(dos->cpu, segment_start(segment), 0, file.data, file.length);
    else if (!error && dos_executable_read(file.data, file.length, &exe))
        place_exe(dos, &file, &exe, segment, relocation);
    else if (!error)
        error = dos_error(DOS_BAD_FORMAT);
    buffer_free(&file);
    return error;
}
