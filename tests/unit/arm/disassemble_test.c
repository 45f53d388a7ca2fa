/* The disassembler's three styles. */
#include <stdio.h>
#include <string.h>

#include "base/bytes.h"
#include "cpu/arm/disassemble.h"
#include "support/unit.h"

enum { ADDRESS = 0x2000 };

struct example {
    uint32_t word;
    const char *text;
};

static bool name_three(void *context, uint32_t number, char *text, size_t size)
{
    return number == 3 && snprintf(text, size, "%s", (const char *)context) > 0;
}

static bool name_start(void *context, uint32_t address, char *text, size_t size)
{
    return address == ADDRESS && name_three(context, 3, text, size);
}

static void expect(const struct arm_disassembler *how, const struct example *examples, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        char text[ARM_DISASSEMBLY_SIZE];
        arm_disassemble(how, ADDRESS, examples[i].word, text);
        assert_string_equal(text, examples[i].text);
    }
}

static void the_supervisor_pads_registers(void **state)
{
    (void)state;
    static const struct example examples[] = {
        {0xE3A00041, "MOV     R0 ,#&41 ;=\"A\""}, {0xE92D4211, "STMDB   R13!,{R0 ,R4 ,R9 ,R14}"},
        {0x1AFFFFFE, "BNE     &00002000"},        {0xE5B21104, "LDR     R1 ,[R2 ,#260]!"},
        {0xE1B0F00E, "MOVS    PC ,R14"},          {0xE0810312, "ADD     R0 ,R1 ,R2 ,LSL R3"},
        {0xE0000291, "Undefined instruction"},    {0xE28F0004, "ADD     R0 ,PC ,#4"},
        {0xE51F100C, "LDR     R1 ,[PC ,#-12]"},   {0xE8900007, "LDMIA   R0 ,{R0 ,R1 ,R2 }"},
        {0xE3A00A02, "MOV     R0 ,#&2000"},
    };
    expect(&(struct arm_disassembler){ARM_SYNTAX_SUPERVISOR, ARM_MODEL_ARM1}, examples, COUNT_OF(examples));
}

static void the_debugger_shows_every_kind(void **state)
{
    (void)state;
    static const struct example examples[] = {
        {0x00000028, "ANDEQ   R0,R0,R8,LSR #32"},
        {0xE1A00061, "MOV     R0,R1,RRX"},
        {0xE3A00C01, "MOV     R0,#&0100          ; =256"},
        {0xE33FF003, "TEQP    PC,#3"},
        {0xE28F0004, "ADR     R0,&0000200C"},
        {0xE51F100C, "LDR     R1,&00001FFC"},
        {0x06710082, "LDREQBT R0,[R1],-R2,LSL #1"},
        {0xE15100F2, "LDRSH   R0,[R1,#-2]"},
        {0xE8FD80F3, "LDMIA   R13!,{R0,R1,R4-R7,PC}^"},
        {0xE0303291, "MLAS    R0,R1,R2,R3"},
        {0xE0E10392, "SMLAL   R0,R1,R2,R3"},
        {0xE1410092, "SWPB    R0,R2,[R1]         ; ARM3 or later"},
        {0xE14F0000, "MRS     R0,SPSR"},
        {0xE129F001, "MSR     CPSR_cf,R1"},
        {0xEE131F10, "MRC     CP15,0,R1,C3,C0    ; ARM3 Cacheable"},
        {0xEE212743, "CDP     CP7,2,C2,C1,C3,2"},
        {0xED712702, "LDCL    CP7,C2,[R1,#-8]!"},
        {0xEE010182, "ADFD    F0,F1,F2"},
        {0xE3A00A02, "MOV     R0,#&2000"},
        {0xE3A000E4, "MOV     R0,#&E4            ; =\"\xE4\""},
        {0xE3A00F01, "MOV     R0,#&01,ROR #30"},
        {0xE3A00100, "MOV     R0,#0,ROR #2"},
        {0xE890E000, "LDMIA   R0,{R13-PC}"},
        {0xEE858260, "Undefined instruction"},
        {0xEE090F10, "MCR     CP15,0,R0,C9,C0    ; ARM3 - Bad reg"},
        {0xEC040100, "STFS    F0,[R4],#-0"},
        {0xEF000003, "SWI     name"},
        {0xEF020003, "SWI     &20003"},
        {0xEBFFFFFE, "BL      &00002000 <name>"},
    };
    char name[] = "name";
    struct arm_disassembler how = {ARM_SYNTAX_DEBUGGER, ARM_MODEL_ARM, name_three, name_start, name};
    expect(&how, examples, COUNT_OF(examples));
}

static void the_debugger_warns_of_unwise_code(void **state)
{
    (void)state;
    static const struct {
        uint32_t previous;
        struct example example;
    } pairs[] = {
        {0, {0xF1A00000, "MOVNV   R0,R0              ; *** Use of NV"}},
        {0, {0xF3A0000A, "MOVNV   R0,#&0A            ; =10  ; *** Use of NV"}},
        {0, {0xE8F30003, "LDMIA   R3!,{R0,R1}^       ; *** ! and ^"}},
        {0, {0xE0000190, "MUL     R0,R0,R1           ; *** Rd=Rm or Rd=R15"}},
        {0, {0xE00F0190, "MUL     PC,R0,R1           ; *** Rd=Rm or Rd=R15"}},
        {0xE33FF000, {0xE1A00008, "MOV     R0,R8              ; *** Not R8-R14"}},
        {0xE33FF000, {0xE1A00007, "MOV     R0,R7"}},
        {0xE8D00100, {0xE59D0000, "LDR     R0,[R13,#0]        ; *** Not R8-R14"}},
        {0xE8D08100, {0xE59D0000, "LDR     R0,[R13,#0]"}},
        {0xEE010182, {0xEF000000, "SWI     &0                 ; *** SWI after CDP"}},
        {0xEE131F10, {0xEF000000, "SWI     &0"}},
    };
    for (size_t i = 0; i < COUNT_OF(pairs); i++)
        expect(
            &(struct arm_disassembler){ARM_SYNTAX_DEBUGGER, ARM_MODEL_ARM3, .previous = &pairs[i].previous},
            &pairs[i].example, 1);
}

static void a_trace_has_no_quirks(void **state)
{
    (void)state;
    static const struct example examples[] = {
        {0xF3A00F01, "MOVNV   R0,#4"},
        {0xE3A000E4, "MOV     R0,#&E4            ; =228"},
        {0xE3A00A02, "MOV     R0,#&2000          ; =8192"},
    };
    expect(&(struct arm_disassembler){ARM_SYNTAX_TRACE, ARM_MODEL_ARM}, examples, COUNT_OF(examples));
}

static void any_word_has_text_that_fits(void **state)
{
    (void)state;
    uint64_t seed = 1;
    for (int i = 0; i < 20000; i++) {
        char text[ARM_DISASSEMBLY_SIZE];
        struct arm_disassembler how = {random_below(&seed, 3), random_below(&seed, 4)};
        arm_disassemble(&how, ADDRESS, random_word(&seed), text);
        assert_in_range(strlen(text), 3, 72);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_supervisor_pads_registers),     cmocka_unit_test(the_debugger_shows_every_kind),
        cmocka_unit_test(the_debugger_warns_of_unwise_code), cmocka_unit_test(a_trace_has_no_quirks),
        cmocka_unit_test(any_word_has_text_that_fits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
