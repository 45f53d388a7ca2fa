/* WrchV and RdchV, and the redirection of a command's input and output, which lies beneath them. */
#include "riscos/private.h"

#include "mos/console/console.h"
#include "mos/files/files.h"

static const struct os_error *write_through_vector(void *context, uint8_t byte)
{
    return vector_call_with(context, WRCH_V, &(struct swi_registers){{byte}});
}

static const struct os_error *read_through_vector(void *context, uint8_t *byte, bool *escape)
{
    struct swi_registers registers = {0};
    const struct os_error *error = vector_call_with(context, RDCH_V, &registers);
    *byte = (uint8_t)registers.r[0];
    *escape = registers.flags & ARM_C;
    return error;
}

/* These two save a SWI for each byte, while there is no claimant to see it. */
static const struct os_error *put_byte(void *context, uint8_t handle, uint8_t byte)
{
    struct riscos *riscos = context;
    if (!vector_is_claimed(riscos, BPUT_V))
        return mos_bput(riscos->mos, handle, byte);
    return vector_call_with(riscos, BPUT_V, &(struct swi_registers){.r = {byte, handle}});
}

static const struct os_error *get_byte(void *context, uint8_t handle, uint8_t *byte, size_t *got)
{
    struct riscos *riscos = context;
    if (!vector_is_claimed(riscos, BGET_V))
        return files_read(riscos->mos, handle, byte, 1, got);
    struct swi_registers registers = {.r[1] = handle};
    const struct os_error *error = vector_call_with(riscos, BGET_V, &registers);
    *byte = (uint8_t)registers.r[0];
    *got = registers.flags & ARM_C ? 0 : 1;
    return error;
}

static const struct os_error *close_file(void *context, uint8_t handle)
{
    return vector_call_with(context, FIND_V, &(struct swi_registers){.r[1] = handle});
}

static void update_file_vectors(struct riscos *riscos)
{
    console_set_stream_vectors(riscos->mos,
                               (struct stream_vectors){
                                   .context = riscos,
                                   .get = vector_is_claimed(riscos, BGET_V) ? get_byte : NULL,
                                   .put = vector_is_claimed(riscos, BPUT_V) ? put_byte : NULL,
                                   .close = vector_is_claimed(riscos, FIND_V) ? close_file : NULL,
                               });
}

/*
 * The console takes a short cut while its vectors are its own. If another has claimed them since, we stay.
 * Beside another system, only a redirection takes the console, since that ends with its command.
 */
void streams_update(struct riscos *riscos)
{
    struct mos_vectors *vectors = &riscos->mos->vectors;
    bool owns_console = !riscos->settings.guest_of_another;
    if (owns_console)
        update_file_vectors(riscos);
    bool wanted = riscos->redirected_output || (owns_console && vector_is_claimed(riscos, WRCH_V));
    if (wanted && !riscos->mos_wrch.call) {
        riscos->mos_wrch = vectors->wrch;
        vectors->wrch = (struct wrch_vector){write_through_vector, riscos};
    } else if (!wanted && vectors->wrch.call == write_through_vector) {
        vectors->wrch = riscos->mos_wrch;
        riscos->mos_wrch.call = NULL;
    }
    wanted = riscos->redirected_input || (owns_console && vector_is_claimed(riscos, RDCH_V));
    if (wanted && !riscos->mos_rdch.call) {
        riscos->mos_rdch = vectors->rdch;
        vectors->rdch = (struct rdch_vector){read_through_vector, riscos};
    } else if (!wanted && vectors->rdch.call == read_through_vector) {
        vectors->rdch = riscos->mos_rdch;
        riscos->mos_rdch.call = NULL;
    }
}

/* A redirection ends at its first failure, so that the error can be shown. */
static const struct os_error *end_redirection(struct riscos *riscos, uint8_t *handle,
                                              const struct os_error *error)
{
    *handle = 0;
    streams_update(riscos);
    return error;
}

const struct os_error *default_wrch(struct kernel *kernel, struct arm *cpu)
{
    struct riscos *riscos = riscos_of(kernel);
    struct wrch_vector below = riscos->mos_wrch.call ? riscos->mos_wrch : kernel->mos->vectors.wrch;
    if (!riscos->redirected_output)
        return below.call(below.context, (uint8_t)cpu->r[0]);
    const struct os_error *error = put_byte(riscos, riscos->redirected_output, (uint8_t)cpu->r[0]);
    return error ? end_redirection(riscos, &riscos->redirected_output, error) : NULL;
}

static const struct os_error *read_redirected(struct riscos *riscos, uint8_t *byte)
{
    static const struct os_error end_of_file = {FS_ERROR_END_OF_FILE, "End of file"};
    size_t got;
    const struct os_error *error = get_byte(riscos, riscos->redirected_input, byte, &got);
    if (!error && got == 0)
        error = &end_of_file;
    return error ? end_redirection(riscos, &riscos->redirected_input, error) : NULL;
}

const struct os_error *default_rdch(struct kernel *kernel, struct arm *cpu)
{
    struct riscos *riscos = riscos_of(kernel);
    struct rdch_vector below = riscos->mos_rdch.call ? riscos->mos_rdch : kernel->mos->vectors.rdch;
    uint8_t byte = 0;
    bool escape = false;
    const struct os_error *error =
        riscos->redirected_input ? read_redirected(riscos, &byte) : below.call(below.context, &byte, &escape);
    if (error)
        return error;
    cpu->r[0] = byte;
    arm_set_carry(cpu, escape);
    return NULL;
}
