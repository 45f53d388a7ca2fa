@ Roman: a module with one SWI. Roman_Value takes a numeral at R0, and returns its value there.
        .equ    XSysLog_LogMessage, 0x6C880
        .equ    V_FLAG, 1 << 28

base:   .word   0, 0, 0, 0, title - base, help - base, 0
        .word   0xC0100, value - base, names - base, 0

value:  stmfd   sp!, {r1-r5, lr}
        mov     r1, r0
        adr     r0, title
        mov     r2, #200
        swi     XSysLog_LogMessage
        mov     r0, #0                  @ the total
        mov     r5, #0                  @ the last letter's value
next:   ldrb    r2, [r1], #1
        cmp     r2, #' '
        ldmlofd sp!, {r1-r5, pc}^
        adr     r3, letters
find:   ldmia   r3!, {r4, lr}
        cmp     r4, #0
        beq     refuse
        cmp     r4, r2
        bne     find
        add     r0, r0, lr
        cmp     r5, lr
        sublo   r0, r0, r5, lsl #1      @ as in IV
        mov     r5, lr
        b       next
refuse: adr     r0, error
        ldmfd   sp!, {r1-r5, lr}
        orrs    pc, lr, #V_FLAG

letters:
        .word   'I', 1, 'V', 5, 'X', 10, 'L', 50, 'C', 100, 'D', 500, 'M', 1000, 0, 0
error:  .word   1
        .asciz  "Bad numeral"
        .balign 4, 0
title:  .asciz  "Roman"
help:   .asciz  "Roman\t\t1.00"
names:  .asciz  "Roman", "Value", ""
        .balign 4, 0
