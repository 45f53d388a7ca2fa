@ Stubs that link a program built by GCC to SharedCLibrary. With APCS_32 defined they ask for the later chunks.
        .include "vectors.inc"

        .section .text.start, "ax"
        .global _start
_start: swi     0x10                    @ OS_GetEnv
        mov     r2, r1
        ldr     r0, =chunks
        ldr     r1, =_end
        mvn     r3, #0
        mov     r4, #0
        mvn     r5, #0
        mov     r6, #32 << 16           @ GCC makes no stack checks, so the root chunk is a large one
        .ifdef  APCS_32
        swi     0x80683
        .else
        swi     0x80681
        .endif
        teq     r6, #6                  @ as the real stubs that have _swix insist
        swine   0x2B                    @ OS_GenerateError
        mov     r4, r0
        adr     r0, init_block
        mov     r3, #0
        b       _kernel_init

init_block:
        .word   _start, languages_start, languages_end

        .section .languages, "a"
1:      .word   2f - 1b, c_code_start, c_code_end, c_name, initialise, 0
        .word   TrapHandler, UncaughtTrapHandler, EventHandler, UnhandledEventHandler
        .ifdef  APCS_32
        .space  7 * 4
        .word   constructors_start, destructors_start, destructors_start, destructors_end
        .endif
2:

        .text
initialise:
        stmfd   sp!, {lr}
        bl      _clib_initialise
        adr     r0, run
        ldmfd   sp!, {pc}^

run:    bl      _kernel_command_string
        ldr     r1, =main
        b       _main

@ real f0(void), and void load_f0_f1(real, real): GCC knows nothing of the FPA.
        .global f0, load_f0_f1
f0:     .word   0xED2D8102              @ STFD F0,[SP,#-8]!
        ldmfd   sp!, {r0, r1}
        mov     pc, lr
load_f0_f1:
        stmfd   sp!, {r0-r3}
        .word   0xECBD8102              @ LDFD F0,[SP],#8
        .word   0xECBD9102              @ LDFD F1,[SP],#8
        mov     pc, lr

c_name: .asciz  "C"
        .align

chunks: .word   1, kernel_vector, library_vector, kernel_statics, __errno
        .word   2, library_vector, library_vector_end, __errno, __errno + LIBRARY_STATICS
        .ifdef  APCS_32
        .word   4, long_long_vector, c99_vector, 0, 0
        .word   5, c99_vector, atomic_vector, 0, 0
        .word   6, atomic_vector, math_vector, 0, 0
        .word   7, math_vector, complex_vector, 0, 0
        .word   8, complex_vector, extra_vector, 0, 0
        .word   9, extra_vector, extra_vector_end, 0, 0
        .endif
        .word   -1

        .section .vectors, "ax"
kernel_vector:
        kernel_entries
library_vector:
        library_entries
        entries _swi, _swix, entry_185
library_vector_end:
        .ifdef  APCS_32
long_long_vector:
        long_long_entries
c99_vector:
        c99_entries
atomic_vector:
        atomic_entries
math_vector:
        math_entries
complex_vector:
        complex_entries
extra_vector:
        extra_entries
extra_vector_end:
        .endif

        .bss
        .global __errno, __iob, __ctype, __huge_val, _interrupts_off
kernel_statics:
        .space  KERNEL_STATICS
__errno:
        .space  LIBRARY_STATICS
        .equ    __iob, __errno + 0x4
        .equ    _interrupts_off, __errno + 0x284
        .equ    __ctype, __errno + 0x290
        .equ    __huge_val, __errno + 0x390
