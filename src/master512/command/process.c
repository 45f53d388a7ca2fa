/* Processes: starting a program, waiting for it, and ending it. */
#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "base/bytes.h"
#include "fs/names.h"
#include "guesses/dos.h"
#include "master512/command/calls/calls.h"
#include "master512/command/shell/shell.h"
#include "master512/debuggee.h"
#include "master512/firmware.h"

enum { LARGEST_ENVIRONMENT = 32 * KILOBYTE, KEPT_VECTORS = 3, DOS_3_30 = 30 << 8 | 3, DEEPEST = 64 };

bool dos_has_extension(const struct dos_object *object, const char *extension)
{
    uint8_t packed[DOS_PACKED_SIZE];
    dos_name_of(path_leaf(object->path), packed);
    return memcmp(packed + DOS_STEM_SIZE, extension, DOS_PACKED_SIZE - DOS_STEM_SIZE) == 0;
}

/* --- What a program is given */

/* A path fills no FCB, and what is left of it is passed over. */
void dos_parse_arguments(const char *tail, struct dos_arguments *arguments)
{
    size_t length = strnlen(tail, LONGEST_TAIL);
    arguments->tail[0] = (uint8_t)length;
    memcpy(arguments->tail + 1, tail, length);
    arguments->tail[1 + length] = '\r';
    for (size_t i = 0; i < COUNT_OF(arguments->fcbs); i++) {
        tail += dos_name_parse(tail, PARSE_AFTER_SEPARATOR, arguments->fcbs[i]);
        tail += strcspn(tail, SHELL_SEPARATORS);
    }
}

const struct os_error *dos_read_environment(struct dos *dos, uint16_t segment, struct buffer *environment)
{
    size_t length = 0;
    peek_bytes(dos->cpu, segment_start(segment), 0, dos->block, LARGEST_ENVIRONMENT);
    while (segment && length < LARGEST_ENVIRONMENT && dos->block[length])
        length += strnlen((const char *)dos->block + length, LARGEST_ENVIRONMENT - length) + 1;
    if (length >= LARGEST_ENVIRONMENT)
        return dos_error(DOS_BAD_ENVIRONMENT);
    return buffer_append(environment, dos->block, length) ? NULL : &error_no_host_memory;
}

/* The program's own name follows the variables, as it does from DOS 3 on. */
static const struct os_error *place_environment(struct dos *dos, const struct dos_object *object,
                                                const struct buffer *variables, uint16_t *segment)
{
    static const uint8_t between[] = {0, 0, 1, 0};
    char name[DOS_PATH_SIZE];
    dos_full_name(object, name);
    if (variables->length >= LARGEST_ENVIRONMENT)
        return dos_error(DOS_BAD_ENVIRONMENT);
    size_t length = variables->length - (variables->length > 0);
    uint16_t size = (uint16_t)paragraphs_in((uint32_t)(length + sizeof between + strlen(name) + 1));
    const struct os_error *error = dos_allocate(dos, &size, segment);
    if (error)
        return error;
    poke_bytes(dos->cpu, segment_start(*segment), 0, variables->data, length);
    poke_bytes(dos->cpu, segment_start(*segment), length, between, sizeof between);
    poke_bytes(dos->cpu, segment_start(*segment), length + sizeof between, name, strlen(name) + 1);
    return NULL;
}

/* CALL 5 is a far call whose offset is also the size of the segment, as CP/M programs expect. */
static void make_cpm_call(struct i80186 *cpu, uint32_t psp)
{
    enum { CALL_FAR = 0x9A, SEGMENT_SIZE = 0xFEF0 };
    uint32_t entry = firmware_entry_address(ENTRY_CPM_CALL);
    uint32_t linear = x86_linear(entry >> 16, entry);
    uint16_t offset = SEGMENT_SIZE + linear % PARAGRAPH;
    poke_byte(cpu, psp, PSP_CPM_CALL, CALL_FAR);
    poke_long(cpu, psp, PSP_CPM_CALL + 1, far_address((linear - offset) / PARAGRAPH, offset));
}

void dos_make_psp(struct dos *dos, uint16_t psp, uint16_t top)
{
    static const uint8_t terminate[] = {0xCD, VECTOR_TERMINATE}, call_dos[] = {0xCD, VECTOR_DOS, 0xCB};
    struct i80186 *cpu = dos->cpu;
    uint32_t at = segment_start(psp);
    clear_bytes(cpu, at, 0, PSP_FIRST_FCB);
    poke_bytes(cpu, at, 0, terminate, sizeof terminate);
    poke_word(cpu, at, PSP_TOP, top);
    make_cpm_call(cpu, at);
    for (unsigned i = 0; i < KEPT_VECTORS; i++)
        poke_long(cpu, at, PSP_VECTORS + 4 * i, peek_vector(cpu, VECTOR_AFTER_EXIT + i));
    poke_word(cpu, at, PSP_PARENT, dos->process.psp);
    for (unsigned handle = 0; handle < USUAL_HANDLES; handle++)
        poke_byte(cpu, at, PSP_HANDLES + handle, UINT8_MAX);
    poke_word(cpu, at, PSP_HANDLE_COUNT, USUAL_HANDLES);
    poke_long(cpu, at, PSP_HANDLE_TABLE, far_address(psp, PSP_HANDLES));
    poke_bytes(cpu, at, PSP_DOS_CALL, call_dos, sizeof call_dos);
}

static uint8_t drive_status(const struct dos *dos, uint8_t number)
{
    return number == 0 || dos_has_drive(&dos->files, number - 1U) ? 0 : UINT8_MAX;
}

/* CP/M gives its tail in capitals, with a NUL after it. */
static void place_arguments(struct dos *dos, const struct dos_arguments *arguments, struct dos_image *image)
{
    uint32_t page = segment_start(image->data);
    unsigned length = MIN_OF(arguments->tail[0], LONGEST_TAIL);
    clear_bytes(dos->cpu, page, PSP_FIRST_FCB, PSP_TAIL - PSP_FIRST_FCB);
    poke_bytes(dos->cpu, page, PSP_FIRST_FCB, arguments->fcbs, sizeof arguments->fcbs);
    poke_bytes(dos->cpu, page, PSP_TAIL, arguments->tail, sizeof arguments->tail);
    for (unsigned i = 1; i <= length + 1 && image->data != image->psp; i++)
        poke_byte(dos->cpu, page, PSP_TAIL + i, i <= length ? (uint8_t)toupper(arguments->tail[i]) : 0);
    image->registers.ax =
        drive_status(dos, arguments->fcbs[1][0]) << 8 | drive_status(dos, arguments->fcbs[0][0]);
}

static void become(struct dos *dos, const struct dos_image *image, uint16_t environment)
{
    struct dos_process *process = &dos->process;
    dos_make_psp(dos, image->psp, image->top);
    poke_word(dos->cpu, segment_start(image->psp), PSP_ENVIRONMENT, environment);
    dos_inherit_handles(dos, image->psp);
    dos_set_owner(dos, image->psp, image->psp);
    dos_set_owner(dos, environment, image->psp);
    process->psp = image->psp;
    process->transfer = far_address(image->data, PSP_TAIL);
    if (!process->version && guess_dos_program_needs_version_3(&dos->mos->guesses, image->is_bound))
        process->version = DOS_3_30;
    process->cpm_code = 0;
    process->cpm_records = 1;
    process->cpm_delimiter = '$';
    dos->console.gave_end = false;
}

/* Ours needs only a PSP, with its handles. */
static bool is_for_shell(const struct dos_object *object)
{
    char name[DOS_PATH_SIZE];
    return dos_has_extension(object, "BAT") || (dos_full_name(object, name) && strcmp(name, SHELL_NAME) == 0);
}

static const struct os_error *make_room_for_shell(struct dos *dos, struct dos_image *image)
{
    uint16_t size = PSP_PARAGRAPHS, psp = 0;
    const struct os_error *error = dos_allocate(dos, &size, &psp);
    *image = (struct dos_image){.psp = psp, .top = psp + size, .data = psp};
    return error;
}

const struct os_error *dos_spawn(struct dos *dos, const struct dos_object *object,
                                 const struct dos_arguments *arguments, struct registers *registers)
{
    uint16_t environment;
    struct dos_image image;
    const struct os_error *error = place_environment(dos, object, arguments->environment, &environment);
    if (error)
        return error;
    error = is_for_shell(object) ? make_room_for_shell(dos, &image) : dos_load_program(dos, object, &image);
    if (error) {
        dos_free(dos, environment);
        return error;
    }
    place_arguments(dos, arguments, &image);
    become(dos, &image, environment);
    if (!is_for_shell(object))
        master512_note_program(dos->board, image.origin);
    *registers = image.registers;
    registers->flags = X86_IF;
    return NULL;
}

/* --- Ending */

static void end_process(struct dos *dos, uint16_t exit)
{
    struct dos_process *process = &dos->process;
    uint32_t psp = segment_start(process->psp);
    uint16_t parent = peek_word(dos->cpu, psp, PSP_PARENT);
    for (unsigned i = 0; i < KEPT_VECTORS; i++)
        poke_vector(dos->cpu, VECTOR_AFTER_EXIT + i, peek_long(dos->cpu, psp, PSP_VECTORS + 4 * i));
    if ((exit & EXIT_RESIDENT) != EXIT_RESIDENT && (parent != process->psp || parent == process->awaited)) {
        dos_close_handles(dos);
        dos_close_fcb_files(dos);
        dos_free_owned(dos, process->psp);
    }
    process->exit = exit;
    process->psp = parent;
}

/* A process that a program has made for itself, as DEBUG does, goes to the address in its PSP. */
const struct os_error *dos_terminate(struct dos *dos, uint16_t exit)
{
    struct i80186 *cpu = dos->cpu;
    bool is_awaited = dos->process.psp == dos->process.awaited;
    end_process(dos, exit);
    if (is_awaited) {
        dos->process.awaited = 0;
        return &os_diverted;
    }
    uint32_t next = peek_vector(cpu, VECTOR_AFTER_EXIT);
    uint32_t stack = peek_long(cpu, segment_start(dos->process.psp), PSP_STACK);
    struct registers registers = registers_of(cpu);
    registers.cs = next >> 16;
    registers.ip = (uint16_t)next;
    registers.ss = stack ? stack >> 16 : registers.ss;
    registers.sp = stack ? (uint16_t)stack : registers.sp;
    registers.flags = X86_IF;
    registers_set(cpu, &registers);
    return &os_diverted;
}

/* --- Running */

const struct os_error *dos_go_deeper(struct dos *dos)
{
    if (dos->process.depth == DEEPEST)
        return mos_error(dos->mos, 0, "Programs and batch files can be nested only %d deep", DEEPEST);
    dos->process.depth++;
    return NULL;
}

static const struct os_error *run_until_exit(struct dos *dos, const struct registers *entry_registers)
{
    registers_set(dos->cpu, entry_registers);
    while (dos->process.awaited) {
        unsigned entry;
        const struct os_error *error = dos_run_to_call(dos, &entry);
        if (error)
            return error;
        error = dos_serve(dos, entry);
        if (dos->mos->stopped || (error && error != &os_diverted))
            return dos->mos->stopped ? &os_diverted : error;
    }
    return NULL;
}

static const struct os_error *run_shell(struct dos *dos, const struct dos_object *object,
                                        const struct dos_arguments *arguments)
{
    char tail[LONGEST_TAIL + 1];
    uint8_t status = 0;
    copy_text(tail, MIN_OF(arguments->tail[0] + 1U, sizeof tail), (const char *)arguments->tail + 1);
    uint16_t psp = dos->process.psp;
    const struct os_error *error = shell_run(dos, dos_has_extension(object, "BAT") ? object : NULL, tail,
                                             arguments->environment, &status);
    dos->process.psp = psp;
    if (!unless_dos_error(error))
        end_process(dos, status);
    return error;
}

static const struct os_error *run_chained(struct dos *dos, const struct buffer *environment)
{
    struct dos_object shell = {.drive = DRIVE_BOOT, .path = "COMMAND/COM"};
    struct dos_arguments arguments = {.environment = environment};
    char tail[sizeof "/C" + sizeof dos->process.chained];
    snprintf(tail, sizeof tail, "/C%s", dos->process.chained);
    dos_parse_arguments(tail, &arguments);
    *dos->process.chained = '\0';
    return dos_execute(dos, &shell, &arguments);
}

const struct os_error *dos_execute(struct dos *dos, const struct dos_object *object,
                                   const struct dos_arguments *arguments)
{
    struct dos_process *process = &dos->process;
    const struct dos_process parent = *process;
    const struct registers caller = registers_of(dos->cpu);
    struct registers child;
    const struct os_error *error = dos_go_deeper(dos);
    poke_vector(dos->cpu, VECTOR_AFTER_EXIT, firmware_entry_address(VECTOR_AFTER_EXIT));
    if (!error)
        error = dos_spawn(dos, object, arguments, &child);
    process->awaited = process->psp;
    if (!error)
        error = is_for_shell(object) ? run_shell(dos, object, arguments) : run_until_exit(dos, &child);
    process->psp = parent.psp;
    if (!error && *process->chained)
        error = run_chained(dos, arguments->environment);
    process->awaited = parent.awaited;
    process->depth = parent.depth;
    process->version = parent.version;
    process->transfer = parent.transfer;
    registers_set(dos->cpu, &caller);
    return error;
}
