/* ARM instructions as text. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "cpu/arm/arm.h"

enum { ARM_DISASSEMBLY_SIZE = 128 };

enum arm_syntax {
    ARM_SYNTAX_SUPERVISOR, /* MOV     R0 ,#&41 ;="A" */
    ARM_SYNTAX_DEBUGGER,   /* MOV     R0,#&41            ; ="A", with warnings of unwise code */
    ARM_SYNTAX_TRACE,      /* the Debugger's without its remarks and quirks, in ASCII */
};

struct arm_disassembler {
    enum arm_syntax syntax;
    enum arm_model model;

    /* Each may be NULL, or return false to have the number shown. A SWI's number has all its 24 bits. */
    bool (*swi_name)(void *context, uint32_t number, char *text, size_t size);
    bool (*symbol)(void *context, uint32_t address, char *text, size_t size);
    void *context;

    const uint32_t *previous; /* the instruction before, if it is known: some warnings concern a pair */
};

/* FPA instructions get their own mnemonics, and other coprocessors' the general ones. */
void arm_disassemble(const struct arm_disassembler *how, uint32_t address, uint32_t word,
                     char text[ARM_DISASSEMBLY_SIZE]);
