/*
 * The assemblers, with an evaluator that knows only numbers, strings and variables of one letter. The
 * expected code, listings and errors are those of BASIC V 1.16 and BASIC IV, for all that those accept.
 */
#include "support/unit.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/bytes.h"
#include "basic/assembler/assembler.h"
#include "cpu/arm/disassemble.h"
#include "cpu/m6502/m6502.h"
#include "formats/basic/tokenise.h"

enum { ORIGIN = 0x8000, BUFFER = 0x100 };

struct rig {
    struct assembler assembler;
    int32_t variables[128];
    uint8_t memory[256];
    char listing[512];
};

static const struct os_error *evaluate(void *context, const uint8_t **at, enum assembler_operand operand,
                                       struct assembler_value *value)
{
    static const struct os_error unknown = {26, "Unknown or missing variable"};
    const struct rig *rig = context;
    (void)operand;
    char *text = (char *)*at + strspn((const char *)*at, " ");
    *value = (struct assembler_value){.type = ASSEMBLER_INTEGER};
    if (*text == '"') {
        value->type = ASSEMBLER_STRING;
        value->length = strcspn(++text, "\"");
        memcpy(value->string, text, value->length);
        text += value->length + 1;
    } else if (*text == '&' || (text[0] == '-' && text[1] == '&')) {
        bool negative = *text == '-';
        uint32_t size = (uint32_t)strtoul(text + 1 + negative, &text, 16);
        value->integer = (int32_t)(negative ? -size : size);
    } else if (isdigit(*text) || *text == '-') {
        value->type = ASSEMBLER_REAL;
        value->real = strtod(text, &text);
    } else if (islower(*text) && !isalpha(text[1])) {
        value->integer = rig->variables[(uint8_t)*text++];
    } else {
        return &unknown;
    }
    *at = (const uint8_t *)text;
    return NULL;
}

static bool has_variable(void *context, const uint8_t *name, size_t length)
{
    (void)context;
    return length == 1 && islower(*name);
}

static int32_t get_integer(void *context, char letter)
{
    return ((struct rig *)context)->variables[(uint8_t)letter];
}

static void set_integer(void *context, char letter, int32_t value)
{
    ((struct rig *)context)->variables[(uint8_t)letter] = value;
}

static const struct os_error *set_label(void *context, const uint8_t **at, int32_t address)
{
    set_integer(context, (char)*(*at)++, address);
    return NULL;
}

static const struct os_error *store(void *context, uint32_t address, const uint8_t *bytes, size_t count)
{
    struct rig *rig = context;
    assert_in_range(address, BUFFER, BUFFER + sizeof rig->memory - count);
    memcpy(rig->memory + (address - BUFFER), bytes, count);
    return NULL;
}

static const struct os_error *print_line(void *context, const uint8_t *text, size_t length)
{
    struct rig *rig = context;
    size_t used = strlen(rig->listing);
    snprintf(rig->listing + used, sizeof rig->listing - used, "%.*s\n", (int)length, text);
    return NULL;
}

static const struct os_error *swi_number(void *context, const char *name, uint32_t *number)
{
    (void)context;
    *number = (uint32_t)strlen(name);
    return NULL;
}

static const struct os_error *assemble(struct rig *rig, enum basic_dialect dialect, const char *text)
{
    static const struct assembler_host host = {
        .evaluate = evaluate,
        .set_label = set_label,
        .has_variable = has_variable,
        .get_integer = get_integer,
        .set_integer = set_integer,
        .store = store,
        .print_line = print_line,
        .swi_number = swi_number,
    };
    *rig = (struct rig){
        .assembler = {.dialect = dialect, .host = &host, .context = rig, .opt = OPT_DEFAULT | OPT_OFFSET},
        .variables = {['P'] = ORIGIN, ['O'] = BUFFER, ['L'] = BUFFER + 4, ['r'] = 2},
    };
    struct basic_tokenised line;
    assert_true(basic_tokenise_expression(dialect, (const uint8_t *)text, strlen(text), &line));
    for (const uint8_t *at = line.text, *end = at + line.length; at <= end; at++) {
        const struct os_error *error = assembler_statement(&rig->assembler, &at, end);
        if (error)
            return error;
    }
    return NULL;
}

/* The error, or the code: words on the ARM if it is whole ones, and otherwise bytes. */
static void check(enum basic_dialect dialect, const char *const cases[][2], size_t count)
{
    for (size_t i = 0; i < count; i++) {
        struct rig rig;
        char got[128] = "";
        const struct os_error *error = assemble(&rig, dialect, cases[i][0]);
        size_t size = error ? 0 : (size_t)rig.variables['O'] - BUFFER;
        bool words = dialect == BASIC_V && size % 4 == 0;
        for (size_t at = 0; at < size; at += words ? 4 : 1)
            snprintf(got + strlen(got), sizeof got - strlen(got), "%s%0*X", at ? " " : "", words ? 8 : 2,
                     words ? load_le32(rig.memory + at) : rig.memory[at]);
        if (strcmp(error ? error->text : got, cases[i][1]) != 0)
            fail_msg("%s: %s, not %s", cases[i][0], error ? error->text : got, cases[i][1]);
    }
}

static void arm_code_and_errors(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"MOV R0,#&3F0", "E3A00E3F"},
        {"MOVEQS r,3", "01B02003"},
        {"movr0,pc", "E1A0000F"},
        {"ORRS R0,R1,R2,ASL#3", "E1910182"},
        {"ANDLO R0,R1,R2,LSR #32", "30010022"},
        {"TEQP PC,#0", "E33FF000"},
        {"LDRT R0,[R1]", "E5B10000"},
        {"LDR R0, [ R1 , - R2 , LSL # 2 ] !", "E7310102"},
        {"STMEQFD R0 ! , { 3-r } ^", "0960000C"},
        {"BLE &8040:BLEQ &8040:BL&8041", "DA00000E 0B00000D EB00000D"},
        {"ADR R0,&8000", "E24F0008"},
        {"SWI \"abc\":SWI -1", "EF000003 EFFFFFFF"},
        {"EQUB 1:.a MOV R0,R0:DCD a", "00000001 E1A00000 00008001"},
        {"=\"ab\":DCB 1:EQUW 2 ;note:EQUS \":\"", "61 62 01 02 00 3A"},
        {"MOV R0,#257", "Bad immediate constant"},
        {"OPT 4:LDR R0,[R1,#4096]", "E5910000"},
        {"LDR R0,[R1,#4096]", "Bad address offset"},
        {"OPT 4:MOV 16,R0", "Bad register"},
        {"MOV R0,R1,ROR #0", "Bad shift"},
        {"LDR R0,[R1,R2,LSL R3]", "Bad shift"},
        {"MUL R0,R0,R1", "Duplicate register in multiply"},
        {"MOVE R0,R0", "No such mnemonic"},
        {"EQUX 1", "No such suffix on EQU"},
        {"LDR R0,[R1]!", "Syntax error"},
        {"ADD R0,R1", "Missing ,"},
        {"STMFD R0,{R1 R2}", "Missing }"},
        {"EQUS 1", "Type mismatch: string needed"},
        {"OPT 12:EQUD 1", "00000001"},
        {"OPT 12:EQUD 1:EQUB 1", "Assembler limit reached"},
        /* A register may be a variable whose name is a later suffix. */
        {"LDRh,[R1]", "E5910000"},
    };
    check(BASIC_V, cases, COUNT_OF(cases));
}

/* The words are GNU as's. */
static void later_arm_code(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"MOV PC,LR:STMFD SP!,{LR}:NOP", "E1A0F00E E92D4000 E1A00000"},
        {"LDREQSH R0,[R1,#-18]!", "017101F2"},
        {"MSR CPSR_flg,#&F0000000:MSR CPSR,R1", "E328F20F E129F001"},
        {"ADRL R1,&9239", "E28F1031 E2811C12"},
        {"CMFEQ F0,#0.5:CMFE F0,F1", "0E90F11E EED0F111"},
        {"SFMFD F4,4,[R13]!:LFMFD F4,4,[R13]!", "ED2D420C ECBD420C"},
        {"MCR CP15,0,R0,C1,C0", "EE010F10"},
        {"EQUFS 1.5:DCFD 1.5:EQUFE 1.5", "3FC00000 3FF80000 00000000 00003FFF C0000000 00000000"},
        {"EQUF 1.5", "00 00 00 40 81"},
    };
    check(BASIC_V, cases, COUNT_OF(cases));
}

static void m6502_code_and_errors(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"LDA 1,Y:lda 1 , x", "B9 01 00 B5 01"},
        {"ORA #1:AND (1):EOR (1),Y", "09 01 32 01 51 01"},
        {"ASLA:INA:DEC A:CLR 1", "0A 1A 3A 64 01"},
        {"NOP anything:CPX 1,X", "EA E4 01"},
        {"BNE &8081:BRA &7F84", "D0 7F 80 80"},
        {"OPT 4:BNE &8082", "D0 00"},
        {"BNE &8082", "Out of range"},
        {"LDA #-1", "Byte"},
        {"STX 256,Y", "Byte"},
        {"LDX 1,X", "Index"},
        {"LDA (1),X", "Index"},
        {"WAI", "Syntax error"},
        {"DCB 1", "Syntax error"},
    };
    check(BASIC_IV, cases, COUNT_OF(cases));
}

static void listings(void **state)
{
    (void)state;
    struct rig rig;
    assert_null(assemble(&rig, BASIC_V, ".a ANDEQ R0,R0,R1 ; x:EQUS \"abcde\": .b EQUW 3"));
    assert_string_equal(rig.listing, "00008000 00000001 .a        ANDEQ R0,R0,R1 ; x\n"
                                     "00008004                    EQUS \"abcde\"\n"
                                     "00008009 0003               .b EQUW 3\n");
    assert_null(assemble(&rig, BASIC_IV, " .a LDA #1:EQUS \"abcd\""));
    assert_string_equal(rig.listing, "8000 A9 01    .a        LDA #1\n"
                                     "8002 61 62 63 \n"
                                     "     64                 EQUS \"abcd\"\n");
}

static void disassemble(uint32_t word, char text[ARM_DISASSEMBLY_SIZE])
{
    arm_disassemble(&(struct arm_disassembler){.syntax = ARM_SYNTAX_TRACE, .model = ARM_MODEL_ARM}, ORIGIN,
                    word, text);
    text[strcspn(text, ";")] = '\0';
}

/* The disassembler writes some things that the assembler has no words for. */
static bool can_be_assembled(uint32_t word, const char *text)
{
    bool multiplies = strncmp(text, "MUL", 3) == 0 || strncmp(text, "MLA", 3) == 0;
    bool wraps = strncmp(text, "ADR", 3) == 0 && (word & 0xF00) != 0;
    return !(multiplies && (word >> 16 & 15) == (word & 15)) && !wraps && !strstr(text, "Undefined") &&
           !strstr(text, "{}") && !strstr(text, "#-0") && !strstr(text, "_,");
}

static void arm_disassembly_assembles_again(void **state)
{
    (void)state;
    uint64_t seed = 1;
    for (int i = 0; i < 40000; i++) {
        /* Multiplies, halfwords and the FPA are a small share of all words. */
        uint32_t word = random_word(&seed);
        word = i % 4 == 0 ? (word & 0xF1FFFFFF) | 0x90 : i % 4 == 1 ? (word & 0xF3FFF3FF) | 0x0C000000 : word;
        char first[ARM_DISASSEMBLY_SIZE], second[ARM_DISASSEMBLY_SIZE];
        disassemble(word, first);
        if (!can_be_assembled(word, first))
            continue;
        struct rig rig;
        const struct os_error *error = assemble(&rig, BASIC_V, first);
        disassemble(load_le32(rig.memory), second);
        if (error || strcmp(first, second) != 0)
            fail_msg("%08X, %s: %s", word, first, error ? error->text : second);
    }
}

static void m6502_disassembly_assembles_again(void **state)
{
    (void)state;
    uint8_t *memory = calloc(1, 0x10000);
    unsigned assembled = 0;
    for (unsigned opcode = 0; opcode < 256; opcode++) {
        store_le24(memory + ORIGIN, opcode | 0x123400);
        char text[M6502_DISASSEMBLY_SIZE];
        unsigned length = m6502_disassemble(&(struct m6502){.memory = memory}, ORIGIN, text);
        struct rig rig;
        if ((strncmp(text, "NOP", 3) == 0 && opcode != 0xEA) || assemble(&rig, BASIC_IV, text))
            continue;
        assert_int_equal(rig.variables['P'], ORIGIN + length);
        assert_memory_equal(rig.memory, memory + ORIGIN, length);
        assembled++;
    }
    assert_int_equal(assembled, 178); /* the 65C12's opcodes */
    free(memory);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(arm_code_and_errors),
        cmocka_unit_test(later_arm_code),
        cmocka_unit_test(m6502_code_and_errors),
        cmocka_unit_test(listings),
        cmocka_unit_test(arm_disassembly_assembles_again),
        cmocka_unit_test(m6502_disassembly_assembles_again),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
