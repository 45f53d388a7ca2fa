@ A module that is a client, with statics of its own for each instance. *Greet counts its calls, and the module
@ can be run as an application. It is linked at 0, and relocates itself.
        .include "vectors.inc"

header: .word   start, initialise, finish, 0, title, 0, commands
title:  .asciz  "Greeter"
        .align
commands:
        .asciz  "Greet"
        .align
        .word   greet, 0, 0, 0, 0

@ Sets SL for a call into the library, from the private word at R12.
        .macro  use_statics
        mov     sl, sp, lsr #20
        mov     sl, sl, lsl #20
        ldr     r2, [r12]
        ldmib   r2, {r2, r3}
        stmia   sl, {r2, r3}
        add     sl, sl, #540
        mov     fp, #0
        .endm

initialise:
        stmfd   sp!, {r7-r11, lr}
        adr     r0, header
        adrl    r1, addresses
        ldr     r2, [r1], #4            @ where they were last relocated to
        str     r0, [r1, #-4]
        sub     r0, r0, r2
        adrl    r3, addresses_end
1:      ldr     r2, [r1]
        cmp     r2, #0x54               @ a number, not an address
        addgt   r2, r2, r0
        str     r2, [r1], #4
        cmp     r1, r3
        blo     1b

        adrl    r3, statics_bounds
        ldmia   r3, {r4, r5}
        sub     r3, r5, r4
        add     r3, r3, #12
        mov     r0, #6
        swi     0x1E                    @ OS_Module: claim
        str     r2, [r12]
        mov     r9, r2
        adrl    r0, chunks
        add     r1, r2, #12
        add     r2, r2, r3
        add     r3, r4, #4              @ all but the count is zeros
        mov     r6, #4 << 16
        .ifdef  APCS_32
        swi     0x80684
        .else
        swi     0x80682                 @ SharedCLibrary_LibInitModule
        .endif
        add     r7, r1, #20
        ldmia   r7, {r7, r8}
        stmib   r9, {r7, r8}
        adrl    r0, init_block
        bl      call_moduleinit
        bl      _clib_initialise
        adr     r0, farewell
        bl      atexit
        ldmfd   sp!, {r7-r11, pc}^

call_moduleinit:
        stmfd   sp!, {lr}
        b       _kernel_moduleinit

finish: stmfd   sp!, {r7-r11, lr}
        use_statics
        mov     r0, r12
        bl      _clib_finalisemodule
        ldmfd   sp!, {r7-r11, pc}^

greet:  stmfd   sp!, {r7-r11, lr}
        use_statics
        ldr     r4, statics_bounds
        ldr     r5, [r4, r3]!
        add     r5, r5, #1
        str     r5, [r4]
        mov     r0, #100
        bl      malloc
        mov     r4, r0
        adr     r0, greeting
        mov     r1, r5
        mov     r2, r4, lsr #24         @ 2 in the RMA
        bl      printf
        mov     r0, r4
        bl      free
        ldmfd   sp!, {r7-r11, pc}^

welcome:
        adr     r0, title
        b       puts

farewell:
        adr     r0, goodbye
        b       puts

start:  adrl    r0, init_block
        mov     r8, r12
        mvn     r12, #0
        mov     r6, #4096
        b       _kernel_entermodule

c_initialise:
        stmfd   sp!, {lr}
        bl      _clib_initialise
        adr     r0, run
        ldmfd   sp!, {pc}^

run:    bl      _kernel_command_string
        adr     r1, main
        b       _main

main:   stmfd   sp!, {r0, lr}
        mov     r0, #100
        bl      malloc
        mov     r2, r0, lsr #24         @ 0 in application space
        ldr     r1, [sp]
        adr     r0, running
        bl      printf
        mov     r0, #0
        ldmfd   sp!, {r1, pc}^

greeting:
        .asciz  "Greeting %d from area %d\n"
running:
        .asciz  "Running with %d words in area %d\n"
goodbye:
        .asciz  "Goodbye"
c_name: .asciz  "C"
        .align

addresses:
        .word   0
statics_bounds:
        .word   count, statics_end
chunks: .word   1, kernel_vector, library_vector, kernel_statics, library_statics
        .word   2, library_vector, library_vector_end, library_statics, statics_end
        .word   -1
init_block:
        .word   0, language, languages_end
language:
        .ifdef  CONSTRUCTORS
        .word   0x54, 0, 0, c_name, c_initialise
        .space  12 * 4
        .word   constructors, destructors, destructors, addresses_end
languages_end:
constructors:
        .word   welcome
destructors:
        .word   welcome, farewell
        .else
        .word   24, 0, 0, c_name, c_initialise, 0
languages_end:
        .endif
addresses_end:

kernel_vector:
        kernel_entries
library_vector:
        library_entries
library_vector_end:

count:  .word   10
kernel_statics:
        .space  KERNEL_STATICS
library_statics:
        .space  LIBRARY_STATICS
statics_end:
