/* Turns decoded instructions into the text that the Supervisor or the Debugger module would show. */
#include "cpu/arm/disassemble.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/bytes.h"
#include "cpu/arm/decode.h"
#include "cpu/arm/names.h"
#include "cpu/arm/remarks.h"
#include "cpu/fpa/decode.h"

#define UNDEFINED "Undefined instruction"

enum { OPERAND_COLUMN = 8, COMMENT_COLUMN = 27, NAME_SIZE = 80 };
enum { FPA_ARITHMETIC = 1, FPA_MULTIPLE = 2 }; /* its two coprocessor numbers */

/* As Executive 1.00 and the Debugger of RISC OS 3.10 write them. */
static const struct style {
    bool pads_registers;     /* to three columns, and sets no column for comments */
    bool abbreviates;        /* ADR, PC-relative addresses and ranges of registers */
    bool remarks;            /* see remarks.h */
    bool shows_encoding;     /* a rotation that was not needed, and an FPA word that means nothing */
    uint32_t last_explained; /* the largest constant that is also given in decimal */
    uint8_t last_character;  /* the same, as a character */
} styles[] = {
    [ARM_SYNTAX_SUPERVISOR] = {.pads_registers = true, .last_explained = 0x1FFF, .last_character = '~'},
    [ARM_SYNTAX_DEBUGGER] = {.abbreviates = true,
                             .remarks = true,
                             .shows_encoding = true,
                             .last_explained = 0x1FFF,
                             .last_character = UINT8_MAX},
    [ARM_SYNTAX_TRACE] = {.abbreviates = true, .last_explained = UINT32_MAX, .last_character = '~'},
};

struct line {
    const struct arm_disassembler *how;
    const struct style *style;
    const struct arm_instruction *in;
    uint32_t address;
    char *text;
    int length;
};

static PRINTF_LIKE(2, 3) void put(struct line *line, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    int added = vsnprintf(line->text + line->length, ARM_DISASSEMBLY_SIZE - line->length, format, arguments);
    va_end(arguments);
    line->length = MIN_OF(line->length + added, ARM_DISASSEMBLY_SIZE - 1);
}

static void start_comment(struct line *line)
{
    if (line->style->pads_registers)
        put(line, " ;");
    else
        put(line, "%*s; ", MAX_OF(COMMENT_COLUMN - line->length, 2), "");
}

static void put_mnemonic(struct line *line, const char *name, const char *suffix)
{
    put(line, "%s%s%s", name, arm_condition_suffix(line->in->condition), suffix);
    put(line, "%*s", MAX_OF(OPERAND_COLUMN - line->length, 1), "");
}

static void put_register(struct line *line, unsigned n, const char *then)
{
    int width = line->style->pads_registers && *then ? 2 : 1;
    if (n == ARM_PC)
        put(line, "P%-*s%s", width, "C", then);
    else
        put(line, "R%-*u%s", width, n, then);
}

static void put_address(struct line *line, uint32_t address)
{
    char name[NAME_SIZE];
    put(line, "&%08X", address);
    if (line->how->symbol && line->how->symbol(line->how->context, address, name, sizeof name))
        put(line, " <%s>", name);
}

static void put_immediate(struct line *line)
{
    const struct style *style = line->style;
    uint32_t value = line->in->value;
    if (style->shows_encoding && value <= UINT8_MAX && line->in->amount != 0) {
        uint8_t unrotated = (uint8_t)line->in->word;
        put(line, unrotated ? "#&%02X,ROR #%u" : "#%u,ROR #%u", unrotated, line->in->amount);
        return;
    }
    if (value < 10) {
        put(line, "#%u", value);
        return;
    }
    put(line, "#&%0*X", value <= 0xFF ? 2 : value <= 0xFFFF ? 4 : 8, value);
    if (value > style->last_explained)
        return;
    start_comment(line);
    if (value >= ' ' && value <= style->last_character && value != '\177')
        put(line, "=\"%c\"", (char)value);
    else
        put(line, "=%d", (int32_t)value);
}

static void put_shifted_register(struct line *line, const char *then)
{
    const struct arm_instruction *in = line->in;
    if (in->operand == ARM_OPERAND_REGISTER) {
        put_register(line, in->rm, then);
        return;
    }
    put_register(line, in->rm, ",");
    put(line, "%s", arm_shift_names[in->shift]);
    if (in->operand == ARM_OPERAND_SHIFTED_BY_RS) {
        put(line, " ");
        put_register(line, in->rs, "");
    } else if (in->shift != ARM_RRX) {
        put(line, " #%u", in->amount);
    }
    put(line, "%s", then);
}

static void put_second_operand(struct line *line)
{
    if (line->in->operand == ARM_OPERAND_IMMEDIATE)
        put_immediate(line);
    else
        put_shifted_register(line, "");
}

static void put_pc_relative(struct line *line, bool up)
{
    uint32_t pc = line->address + ARM_PIPELINE;
    put_address(line, (up ? pc + line->in->value : pc - line->in->value) % ARM_ADDRESS_SPACE);
}

static void data_operation(struct line *line)
{
    const struct arm_instruction *in = line->in;
    if ((in->opcode == ARM_ADD || in->opcode == ARM_SUB) && in->rn == ARM_PC && !in->set_flags &&
        in->operand == ARM_OPERAND_IMMEDIATE && line->style->abbreviates) {
        put_mnemonic(line, "ADR", "");
        put_register(line, in->rd, ",");
        put_pc_relative(line, in->opcode == ARM_ADD);
        return;
    }
    if (arm_is_comparison(in->opcode)) {
        put_mnemonic(line, arm_opcode_names[in->opcode], in->rd == ARM_PC ? "P" : "");
    } else {
        put_mnemonic(line, arm_opcode_names[in->opcode], in->set_flags ? "S" : "");
        put_register(line, in->rd, ",");
    }
    if (!arm_is_move(in->opcode))
        put_register(line, in->rn, ",");
    put_second_operand(line);
}

static void multiply(struct line *line)
{
    const struct arm_instruction *in = line->in;
    put_mnemonic(line, in->accumulate ? "MLA" : "MUL", in->set_flags ? "S" : "");
    put_register(line, in->rd, ",");
    put_register(line, in->rm, ",");
    put_register(line, in->rs, in->accumulate ? "," : "");
    if (in->accumulate)
        put_register(line, in->rn, "");
}

static void long_multiply(struct line *line)
{
    static const char names[2][2][6] = {{"UMULL", "UMLAL"}, {"SMULL", "SMLAL"}};
    const struct arm_instruction *in = line->in;
    put_mnemonic(line, names[in->is_signed][in->accumulate], in->set_flags ? "S" : "");
    put_register(line, in->rn, ",");
    put_register(line, in->rd, ",");
    put_register(line, in->rm, ",");
    put_register(line, in->rs, "");
}

static void transfer(struct line *line)
{
    const struct arm_instruction *in = line->in;
    char suffix[4];
    snprintf(suffix, sizeof suffix, "%s%s%s", in->is_signed ? "S" : "",
             in->size == 1   ? "B"
             : in->size == 2 ? "H"
                             : "",
             in->translate ? "T" : "");
    put_mnemonic(line, in->load ? "LDR" : "STR", suffix);
    put_register(line, in->rd, ",");
    if (in->rn == ARM_PC && in->operand == ARM_OPERAND_IMMEDIATE && !in->write_back &&
        line->style->abbreviates) {
        put_pc_relative(line, in->up);
        return;
    }
    const char *sign = in->up ? "" : "-", *end = !in->pre_indexed ? "" : in->write_back ? "]!" : "]";
    put(line, "[");
    put_register(line, in->rn, in->pre_indexed ? "," : "],");
    if (in->operand == ARM_OPERAND_IMMEDIATE) {
        put(line, "#%s%u%s", sign, in->value, end);
    } else {
        put(line, "%s", sign);
        put_shifted_register(line, end);
    }
}

/* Runs of three or more registers are shown as ranges. */
static void put_register_list(struct line *line, uint32_t list)
{
    put(line, "{%s", list ? "" : "}");
    while (list) {
        unsigned first = __builtin_ctz(list), last = first;
        while (line->style->abbreviates && last < ARM_PC && list >> (last + 1) & 1)
            last++;
        if (last - first >= 2)
            put_register(line, first, "-");
        else
            last = first;
        list &= ~1u << last;
        put_register(line, last, list ? "," : "}");
    }
}

static void block_transfer(struct line *line)
{
    static const char orders[2][2][3] = {{"DA", "DB"}, {"IA", "IB"}};
    const struct arm_instruction *in = line->in;
    put_mnemonic(line, in->load ? "LDM" : "STM", orders[in->up][in->pre_indexed]);
    put_register(line, in->rn, in->write_back ? "!," : ",");
    put_register_list(line, in->value);
    put(line, "%s", in->set_flags ? "^" : "");
}

static void swap(struct line *line)
{
    put_mnemonic(line, "SWP", line->in->size == 1 ? "B" : "");
    put_register(line, line->in->rd, ",");
    put_register(line, line->in->rm, ",[");
    put_register(line, line->in->rn, "]");
}

static void branch(struct line *line)
{
    put_mnemonic(line, line->in->link ? "BL" : "B", "");
    put_address(line, arm_branch_target(line->in, line->address));
}

static void swi(struct line *line)
{
    char name[NAME_SIZE];
    put_mnemonic(line, "SWI", "");
    if (line->how->swi_name && line->how->swi_name(line->how->context, line->in->value, name, sizeof name))
        put(line, "%s", name);
    else
        put(line, "&%X", line->in->value);
}

static void psr_transfer(struct line *line)
{
    const struct arm_instruction *in = line->in;
    const char *psr = in->saved_psr ? "SPSR" : "CPSR";
    if (in->kind == ARM_KIND_READ_PSR) {
        put_mnemonic(line, "MRS", "");
        put_register(line, in->rd, ",");
        put(line, "%s", psr);
        return;
    }
    put_mnemonic(line, "MSR", "");
    put(line, "%s_", psr);
    for (unsigned field = 0; field < 4; field++)
        if (in->rn >> field & 1)
            put(line, "%c", "cxsf"[field]);
    put(line, ",");
    put_second_operand(line);
}

static void coprocessor_transfer(struct line *line)
{
    const struct arm_instruction *in = line->in;
    bool pre_indexed = in->word >> 24 & 1, up = in->word >> 23 & 1, write_back = in->word >> 21 & 1;
    put_mnemonic(line, in->word >> 20 & 1 ? "LDC" : "STC", in->word >> 22 & 1 ? "L" : "");
    put(line, "CP%u,C%u,[", in->rs, in->rd);
    put_register(line, in->rn, pre_indexed ? "," : "],");
    put(line, "#%s%u%s", up ? "" : "-", 4 * (in->word & 0xFF), !pre_indexed ? "" : write_back ? "]!" : "]");
}

static void coprocessor(struct line *line)
{
    const struct arm_instruction *in = line->in;
    if (fpa_disassemble(in->word, line->address, line->text, ARM_DISASSEMBLY_SIZE)) {
        line->length = (int)strlen(line->text);
        return;
    }
    if (!(in->word >> 25 & 1)) {
        coprocessor_transfer(line);
        return;
    }
    if (line->style->shows_encoding && (in->rs == FPA_ARITHMETIC || in->rs == FPA_MULTIPLE)) {
        put(line, UNDEFINED);
        return;
    }
    if (in->word >> 4 & 1) {
        put_mnemonic(line, in->word >> 20 & 1 ? "MRC" : "MCR", "");
        put(line, "CP%u,%u,", in->rs, in->word >> 21 & 7);
        put_register(line, in->rd, ",");
    } else {
        put_mnemonic(line, "CDP", "");
        put(line, "CP%u,%u,C%u,", in->rs, in->word >> 20 & 15, in->rd);
    }
    put(line, "C%u,C%u", in->rn, in->rm);
    if (in->word >> 5 & 7)
        put(line, ",%u", in->word >> 5 & 7);
}

static void put_remark(struct line *line, const char *remark)
{
    if (!remark)
        return;
    start_comment(line);
    put(line, "%s", remark);
}

void arm_disassemble(const struct arm_disassembler *how, uint32_t address, uint32_t word,
                     char text[ARM_DISASSEMBLY_SIZE])
{
    struct arm_instruction instruction;
    arm_decode(word, how->model, &instruction);
    /* RISC OS 3's Debugger ignores bits 5 and 6 of a multiply. */
    if (how->syntax == ARM_SYNTAX_DEBUGGER && instruction.kind == ARM_KIND_UNDEFINED &&
        (word & 0x0FC00090) == 0x90)
        arm_decode(word & ~0x60u, how->model, &instruction);
    struct line line = {
        .how = how, .style = &styles[how->syntax], .in = &instruction, .address = address, .text = text};
    switch (instruction.kind) {
    case ARM_KIND_NOTHING:
    case ARM_KIND_DATA: data_operation(&line); break;
    case ARM_KIND_MULTIPLY: multiply(&line); break;
    case ARM_KIND_LONG_MULTIPLY: long_multiply(&line); break;
    case ARM_KIND_TRANSFER: transfer(&line); break;
    case ARM_KIND_BLOCK: block_transfer(&line); break;
    case ARM_KIND_SWAP: swap(&line); break;
    case ARM_KIND_BRANCH: branch(&line); break;
    case ARM_KIND_SWI: swi(&line); break;
    case ARM_KIND_READ_PSR:
    case ARM_KIND_WRITE_PSR: psr_transfer(&line); break;
    case ARM_KIND_COPROCESSOR: coprocessor(&line); break;
    default: put(&line, UNDEFINED); break;
    }
    if (line.style->remarks && strcmp(text, UNDEFINED) != 0) {
        put_remark(&line, arm_remark(&instruction));
        put_remark(&line, arm_warning(&instruction, how->previous));
    }
}
