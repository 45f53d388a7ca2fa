/* The Master 512, with a program that is any bytes, or that sends any to the Tube or DOS Plus's host code. */
#include "support/fuzz.h"

#include "base/buffer.h"
#include "support/fuzz_machine.h"

enum { AS_CODE, TO_TUBE, TO_HOST_CODE, KINDS };
enum { R1 = 0x82, R2 = 0x86, ADDRESS = 0x8000 };

static void append_out(struct buffer *code, uint8_t port, uint8_t value)
{
    enum { MOV_AL = 0xB0, OUT = 0xE6 };
    buffer_append(code, (const uint8_t[]){MOV_AL, value, OUT, port}, 4);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    /* OSWORD 6 points the user vector at the host code, and OSWORD &FC starts the syncs. */
    static const uint8_t host_code_start[] = {8, 6, 5, 0x28, 0, 0, 2, 1, 0, 8, 0xFC, 0, 0xFD, 0xFF, 0, 8};
    if (size < 2)
        return 0;
    struct buffer code = {0};
    unsigned kind = data[0] % KINDS;
    for (size_t i = 0; kind == TO_HOST_CODE && i < sizeof host_code_start; i++)
        append_out(&code, R2, host_code_start[i]);
    for (size_t i = 1; kind != AS_CODE && i + 1 < size; i += 2)
        append_out(&code, data[i] & 0x80 ? R1 + data[i] % 4 * 4 : R2, data[i + 1]);
    if (kind == AS_CODE)
        buffer_append(&code, data + 1, size - 1);
    if (code.length > 0)
        fuzz_machine((const char *const[]){"--cpu", "80186", NULL}, ADDRESS, code.data, code.length, NULL, 0);
    buffer_free(&code);
    return 0;
}
