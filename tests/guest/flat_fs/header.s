@ FlatFS's header, its information blocks, and the veneers that lead to flat_fs.c.
        .section .header, "ax"
        .global base, flat_block, tap_block, image_block
base:   .word   0, init - base, final - base, service - base, title - base, help - base, commands - base
        .word   0xC0080, call_swi - base, 0, decode - base

@ The C function is given R0 to R11 and returns 0, 1 to set C, or an error.
        .macro  veneer name, function, kind=0
\name:  stmfd   sp!, {r0-r11, lr}
        mov     r0, sp
        mov     r1, #\kind
        bl      \function
        b       leave
        .endm
leave:  cmp     r0, #1
        strhi   r0, [sp]
        ldmfd   sp!, {r0-r11, lr}
        bic     lr, lr, #3 << 28
        orreq   lr, lr, #1 << 29
        orrhi   lr, lr, #1 << 28
        movs    pc, lr

        veneer  init, initialise
        veneer  final, finalise
        veneer  call_swi, serve_swi
        veneer  decode, decode_swi
        veneer  select, select_flat
        veneer  census, count_objects
        veneer  explain, explain_census
        veneer  redeclare, declare
service:
        cmp     r1, #0x40
        beq     redeclare
        movs    pc, lr

        .macro  entries prefix, kind
        .set    number, 0
        .irp    entry, open, get, put, args, close, file, func
        veneer  \prefix\entry, serve_entry, (\kind * 8 + number)
        .set    number, number + 1
        .endr
        .endm
        entries flat_, 0
        entries image_, 1
        entries tap_, 2

@ Special fields, the image extensions and its own *FileInfo, as number 200.
flat_block:
        .word   flat_name - base, flat_name - base, flat_open - base, flat_get - base, flat_put - base
        .word   flat_args - base, flat_close - base, flat_file - base, 1 << 31 | 5 << 23 | 200, flat_func - base, 0
@ Null names, opening anything, and loading and saving by opening, as number 201.
tap_block:
        .word   tap_name - base, tap_name - base, tap_open - base, tap_get - base, tap_put - base
        .word   tap_args - base, tap_close - base, tap_file - base, 3 << 28 | 3 << 19 | 201, 0, 0
image_block:
        .word   0, 0x0F1, image_open - base, image_get - base, image_put - base
        .word   image_args - base, image_close - base, image_file - base, image_func - base

commands:
        .asciz  "Flat"
        .balign 4, 0
        .word   select - base, 0, 0, 0
        .asciz  "Census"
        .balign 4, 0
        .word   census - base, 1 << 31 | 1 << 29, 0, explain - base
        .word   0
title:  .asciz  "FlatFS"
help:   .asciz  "FlatFS\t\t1.00 (01 Jan 2000)"
flat_name:
        .asciz  "Flat"
tap_name:
        .asciz  "Tap"
        .balign 4, 0
