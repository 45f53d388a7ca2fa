/* FPA instructions as text. */
#include "cpu/fpa/decode.h"

#include <stdio.h>
#include <stdlib.h>

#include "cpu/arm/names.h"

enum { PC = 15, PIPELINE_BYTES = 8, ADDRESS_MASK = 0x03FFFFFF, OPERANDS_SIZE = 40 };

// clang-format off
const char *const fpa_mnemonics[] = {
    "ADF", "MUF", "SUF", "RSF", "DVF", "RDF", "POW", "RPW",
    "RMF", "FML", "FDV", "FRD", "POL",
    "MVF", "MNF", "ABS", "RND", "SQT", "LOG", "LGN", "EXP",
    "SIN", "COS", "TAN", "ASN", "ACS", "ATN", "URD", "NRM",
    "FLT", "FIX", "WFS", "RFS", "WFC", "RFC",
    "CMF", "CNF", "CMFE", "CNFE",
    "STF", "LDF", "SFM", "LFM",
};
static const char *const arm_registers[] = {
    "R0", "R1", "R2", "R3", "R4", "R5", "R6", "R7", "R8", "R9", "R10", "R11", "R12", "R13", "R14", "PC",
};
// clang-format on
static const char *const last_operands[2][8] = {
    {"F0", "F1", "F2", "F3", "F4", "F5", "F6", "F7"},
    {"#0.0", "#1.0", "#2.0", "#3.0", "#4.0", "#5.0", "#0.5", "#10.0"},
};

static const char *precision_suffix(const struct fpa_instruction *instruction)
{
    static const char *const letters[] = {"S", "D", "E", "P"};
    enum fpa_operation operation = instruction->operation;
    bool shown = operation <= FPA_FLT || operation == FPA_STF || operation == FPA_LDF;
    return shown ? letters[instruction->precision] : "";
}

static const char *rounding_suffix(const struct fpa_instruction *instruction)
{
    static const char *const letters[] = {"", "P", "M", "Z"};
    return instruction->operation <= FPA_FIX ? letters[instruction->rounding] : "";
}

static void format_address(const struct fpa_instruction *instruction, uint32_t address, char *text,
                           size_t size)
{
    const char *base = arm_registers[instruction->arm_register];
    const char *sign = instruction->up ? "" : "-";
    int distance = abs(instruction->offset);
    if (!instruction->pre_indexed)
        snprintf(text, size, "[%s],#%s%d", base, sign, distance);
    else if (instruction->arm_register == PC && !instruction->write_back)
        snprintf(text, size, "&%08X", (address + PIPELINE_BYTES + instruction->offset) & ADDRESS_MASK);
    else
        snprintf(text, size, "[%s,#%s%d]%s", base, sign, distance, instruction->write_back ? "!" : "");
}

static void format_operands(const struct fpa_instruction *instruction, uint32_t address, char *text,
                            size_t size)
{
    enum fpa_operation operation = instruction->operation;
    const char *last = last_operands[instruction->constant][instruction->fm];
    const char *rd = arm_registers[instruction->arm_register];
    if (fpa_is_dyadic(operation)) {
        snprintf(text, size, "F%d,F%d,%s", instruction->fd, instruction->fn, last);
    } else if (operation <= FPA_FLT) {
        snprintf(text, size, "F%d,%s", instruction->fd, operation == FPA_FLT ? rd : last);
    } else if (operation == FPA_FIX) {
        snprintf(text, size, "%s,%s", rd, last);
    } else if (operation <= FPA_RFC) {
        snprintf(text, size, "%s", rd);
    } else if (operation <= FPA_CNFE) {
        snprintf(text, size, "F%d,%s", instruction->fn, last);
    } else {
        int used = operation <= FPA_LDF
                       ? snprintf(text, size, "F%d,", instruction->fd)
                       : snprintf(text, size, "F%d,%d,", instruction->fd, instruction->count);
        format_address(instruction, address, text + used, size - (size_t)used);
    }
}

bool fpa_disassemble(uint32_t word, uint32_t address, char *text, size_t size)
{
    struct fpa_instruction instruction;
    if (!fpa_decode(word, &instruction))
        return false;
    char mnemonic[sizeof "CMFEEQDZ"];
    char operands[OPERANDS_SIZE];
    snprintf(mnemonic, sizeof mnemonic, "%s%s%s%s", fpa_mnemonics[instruction.operation],
             arm_condition_suffix(word >> 28), precision_suffix(&instruction), rounding_suffix(&instruction));
    format_operands(&instruction, address, operands, sizeof operands);
    snprintf(text, size, "%-7s %s", mnemonic, operands);
    return true;
}
