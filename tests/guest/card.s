@ An expansion card's ROM: a description, a Loader, and a code space that holds two modules.
@ Set PAGE_BITS and LATCH first. The code space starts at the second page.
        .arch   armv2
        .macro  entry type, from, to, base
        .word   \type + ((\to - \from) << 8), \from - \base
        .endm

card:   .byte   0, 3, 0, 0x34, 0x12, 0, 0, 0
        .word   0, 0
        entry   0x80, loader, loader_end, card
        entry   0xF5, description, description_end, card
        .word   0
description:
        .asciz  "Test card"
description_end:
        .balign 4, 0

loader: b       read
        b       write
        b       reset
        add     r0, r1, r2              @ Podule_CallLoader
        mov     r1, r11
        bics    pc, lr, #0x10000000
reset:  stmfd   sp!, {r0, r1, lr}
        mov     r1, #0
        sub     r1, r1, #1 << PAGE_BITS
        bl      read
        ldmfd   sp!, {r0, r1, pc}^
read:   mov     r3, lr
        bl      locate
        ldrb    r0, [r10, r2, lsl #2]
        bics    pc, r3, #0x10000000
write:  mov     r3, lr
        bl      locate
        strb    r0, [r10, r2, lsl #2]
        bics    pc, r3, #0x10000000
locate: add     r2, r1, #1 << PAGE_BITS
        cmp     r2, #0x10000
        movhs   r0, #0
        orrhss  pc, r3, #0x10000000
        bic     r10, r11, #0xFF
        mov     r2, r2, ror #PAGE_BITS
        add     r10, r10, #LATCH
        strb    r2, [r10], #0
        sub     r10, r10, #LATCH
        mov     r2, r2, lsr #32 - PAGE_BITS
        mov     pc, lr
loader_end:

        .org    1 << PAGE_BITS
code:   entry   0x81, broken, broken_end, code
        entry   0x81, driver, driver_end, code
        entry   0xF0, linked, linked, code
        .word   0
linked: entry   0xF1, serial, serial_end, code
        .word   0
serial: .ascii  "S/N 0042"
serial_end:

broken: .word   0, 1f - broken, 0, 0, 2f - broken, 0, 0
1:      ABSENT_HARDWARE
2:      .asciz  "Broken"
        .balign 4, 0
broken_end:

        .org    (3 << PAGE_BITS) - 20   @ so that it spans two pages
driver: .word   0, 1f - driver, 0, 0, 2f - driver, 3f - driver, 0
1:      mov     r3, lr
        ldrb    r0, [r11, #12]          @ its own card's product code
        swi     0x20000
        swi     0x20003
        bics    pc, r3, #0x10000000
2:      .asciz  "Driver"
3:      .asciz  "Driver\t1.23"
        .balign 4, 0
driver_end:
