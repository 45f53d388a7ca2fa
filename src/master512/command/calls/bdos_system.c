/* INT E0h, CP/M-86's calls, under Digital Research's names: the console, memory and ending. */
#include "base/bytes.h"
#include "master512/command/calls/calls.h"

/* --- The console */

static const struct os_error *read_key(struct dos *dos, bool echo, uint16_t *result)
{
    uint8_t key = 0;
    const struct os_error *error = dos_read_key(dos, echo, &key);
    *result = key;
    return error;
}

static const struct os_error *c_read(struct dos *dos, uint32_t parameter, uint16_t *result)
{
    (void)parameter;
    const struct os_error *error = read_key(dos, true, result);
    return !error && *result == CTRL_C && dos->console.uses_keyboard ? &dos_break : error;
}

static const struct os_error *print(struct dos *dos, const void *text, size_t length)
{
    const struct os_error *error = dos_console_check_break(dos);
    if (error)
        return error;
    return dos_print(dos, text, length);
}

static const struct os_error *c_write(struct dos *dos, uint32_t character, uint16_t *result)
{
    *result = 0;
    return print(dos, &(uint8_t){(uint8_t)character}, 1);
}

/* CP/M's tools stop at any key, so a pipe's bytes, which are for later, are not shown to be waiting. */
static const struct os_error *c_stat(struct dos *dos, uint32_t parameter, uint16_t *result)
{
    bool ready = false;
    (void)parameter;
    const struct os_error *error = dos_has_key(dos, &ready);
    *result = ready && (dos->console.uses_keyboard || dos->work == dos->process.cpm_polled_at);
    dos->process.cpm_polled_at = dos->work;
    return error;
}

static const struct os_error *c_rawio(struct dos *dos, uint32_t parameter, uint16_t *result)
{
    enum { WAIT = 0xFD, STATUS, READ_IF_READY };
    uint8_t action = (uint8_t)parameter;
    if (action < WAIT)
        return dos_print(dos, &action, 1);
    if (action == WAIT)
        return read_key(dos, false, result);
    const struct os_error *error = c_stat(dos, 0, result);
    if (error || !*result)
        return error;
    *result = UINT8_MAX;
    return action == READ_IF_READY ? read_key(dos, false, result) : NULL;
}

static const struct os_error *c_writestr(struct dos *dos, uint32_t text, uint16_t *result)
{
    *result = 0;
    return print(dos, dos->block,
                 peek_until(dos->cpu, text, dos->process.cpm_delimiter, dos->block, sizeof dos->block));
}

static const struct os_error *c_readstr(struct dos *dos, uint32_t buffer, uint16_t *result)
{
    *result = 0;
    return dos_fill_line_buffer(dos, buffer, false);
}

enum { ASKS = 0xFFFF }; /* in DX, for the present value */

static const struct os_error *c_delimit(struct dos *dos, uint32_t parameter, uint16_t *result)
{
    if ((uint16_t)parameter != ASKS)
        dos->process.cpm_delimiter = (uint8_t)parameter;
    *result = dos->process.cpm_delimiter;
    return NULL;
}

/* The block has the text's far address, and its length. */
static const struct os_error *c_writeblk(struct dos *dos, uint32_t block, uint16_t *result)
{
    size_t length = peek_word(dos->cpu, block, 4);
    *result = 0;
    peek_bytes(dos->cpu, peek_long(dos->cpu, block, 0), 0, dos->block, length);
    return print(dos, dos->block, length);
}

/* The block has a function of the BIOS, and its CX and DX. Only the console's are ours. */
static const struct os_error *s_bios(struct dos *dos, uint32_t block, uint16_t *result)
{
    enum { WARM_BOOT = 1, CONSOLE_STATUS, CONSOLE_INPUT, CONSOLE_OUTPUT, STATUS_ONLY = 0xFE };
    switch (peek_byte(dos->cpu, block, 0)) {
    case WARM_BOOT: return dos_terminate(dos, 0);
    case CONSOLE_STATUS: return c_rawio(dos, STATUS_ONLY, result);
    case CONSOLE_INPUT: return read_key(dos, false, result);
    case CONSOLE_OUTPUT: return dos_print(dos, &(uint8_t){peek_byte(dos->cpu, block, 1)}, 1);
    default: break;
    }
    const struct os_error *error = dos_plus_pass_on(dos, VECTOR_BDOS);
    *result = (uint16_t)dos->cpu->r[X86_AX];
    return error;
}

/* --- Memory */

static const struct os_error *allocate(struct dos *dos, uint32_t block, bool will_take_less)
{
    uint16_t size = peek_word(dos->cpu, block, MCB_LENGTH), segment;
    const struct os_error *error = dos_allocate(dos, &size, &segment);
    if (error && will_take_less && size > 0)
        error = dos_allocate(dos, &size, &segment);
    if (error)
        return error;
    poke_word(dos->cpu, block, MCB_BASE, segment);
    poke_word(dos->cpu, block, MCB_LENGTH, size);
    poke_byte(dos->cpu, block, MCB_EXTENSION, 0);
    return NULL;
}

static const struct os_error *mc_max(struct dos *dos, uint32_t block, uint16_t *result)
{
    *result = 0;
    return allocate(dos, block, true);
}

/* Programs ask for what MC_MAX has just given them, since CP/M-86 1.1's only looked. */
static const struct os_error *mc_alloc(struct dos *dos, uint32_t block, uint16_t *result)
{
    uint16_t base = peek_word(dos->cpu, block, MCB_BASE), size = peek_word(dos->cpu, block, MCB_LENGTH);
    *result = 0;
    if (!allocate(dos, block, false))
        return NULL;
    return dos_resize(dos, base, &size);
}

static const struct os_error *mc_free(struct dos *dos, uint32_t block, uint16_t *result)
{
    *result = 0;
    return dos_free(dos, peek_word(dos->cpu, block, MCB_BASE));
}

/* Memory at a chosen address, and loading without running, would reach into what DOS Plus has given us. */
const struct os_error *bdos_refuse(struct dos *dos, uint32_t parameter, uint16_t *result)
{
    (void)parameter;
    *result = UINT16_MAX;
    trace_line(&dos->mos->trace, TRACE_CALLS, "CP/M's call %u is not implemented",
               low_byte(dos->cpu, X86_CX));
    return NULL;
}

/* --- Ending */

const struct os_error *dos_terminate_plainly(struct dos *dos)
{
    uint16_t code = dos->process.cpm_code;
    dos->process.cpm_code = 0;
    return dos_terminate(dos, code && !(uint8_t)code ? STATUS_ERROR : (uint8_t)code);
}

static const struct os_error *p_termcpm(struct dos *dos, uint32_t parameter, uint16_t *result)
{
    (void)parameter;
    *result = 0;
    return dos_terminate_plainly(dos);
}

static const struct os_error *p_code(struct dos *dos, uint32_t parameter, uint16_t *result)
{
    if ((uint16_t)parameter != ASKS)
        dos->process.cpm_code = (uint16_t)parameter;
    *result = dos->process.cpm_code;
    return NULL;
}

/* The next command is at the DMA address. */
static const struct os_error *p_chain(struct dos *dos, uint32_t parameter, uint16_t *result)
{
    char *command = dos->process.chained;
    command[peek_until(dos->cpu, dos->process.transfer, '\0', (uint8_t *)command, LONGEST_TAIL)] = '\0';
    return p_termcpm(dos, parameter, result);
}

const struct bdos_call bdos_system_calls[] = {
    {0, "P_TERMCPM", p_termcpm},
    {1, "C_READ", c_read},
    {2, "C_WRITE", c_write, SHOWS_CHARACTER},
    {6, "C_RAWIO", c_rawio, SHOWS_CHARACTER},
    {9, "C_WRITESTR", c_writestr, SHOWS_TEXT},
    {10, "C_READSTR", c_readstr, SHOWS_LINE_READ},
    {11, "C_STAT", c_stat},
    {47, "P_CHAIN", p_chain},
    {50, "S_BIOS", s_bios},
    {53, "MC_MAX", mc_max},
    {54, "MC_ABSMAX", bdos_refuse},
    {55, "MC_ALLOC", mc_alloc},
    {56, "MC_ABSALLOC", bdos_refuse},
    {57, "MC_FREE", mc_free},
    {58, "MC_ALLFREE", bdos_refuse},
    {59, "P_LOAD", bdos_refuse},
    {108, "P_CODE", p_code},
    {110, "C_DELIMIT", c_delimit},
    {111, "C_WRITEBLK", c_writeblk},
    {143, "P_TERM", p_termcpm},
    {0},
};
