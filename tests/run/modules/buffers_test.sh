# shellcheck shell=bash
# The Buffer Manager.

readonly PRELUDE='
        .include "sys.inc"
        .include "riscos.inc"
        chunk   Buffer_, 0x42940, Create, Remove, Register, Deregister, ModifyFlags, LinkDevice, UnlinkDevice, GetInfo, Threshold
        .equ    BLOCK, 0x80000000
        .equ    InsV, 0x14
        .equ    RemV, 0x15
        .equ    CnpV, 0x16
@ Calls a vector with those flags, and leaves C in R5.
        .macro  via vector, flags, a, b, c=0, d=0
        ldr     r0, =\a
        ldr     r1, =\b
        ldr     r2, =\c
        ldr     r3, =\d
        mov     r9, #\vector
        teqp    pc, #\flags << 28
        swi     X + 0x34
        movcc   r5, #0
        movcs   r5, #1
        .endm
        mov     sp, #SPARE
'

run_program() {
    { echo "$PRELUDE"; cat; } | assemble_arm program,ff8 0x8000
    run program,ff8
}

test_bytes_and_blocks_go_round_the_ring() {
    run_program <<'END'
        sys     Buffer_Register, 0, SPARE, SPARE + 6, 20
        via     InsV, 0, 0x41, 20
        osbyte  138, 20, 0x42
        via     RemV, 1, 0, 20
        hex     r2, r5
        via     RemV, 0, 0, 20
        via     InsV, 0, 0, BLOCK + 20, letters, 6
        hex     r3, r5
        via     CnpV, 0, 0, 20
        hex     r1, r2
        sys     Buffer_GetInfo, 20
        hex     r0, r1, r2, r3, r4, r5, r6
        via     RemV, 1, 0, BLOCK + 20, SPARE + 64, 2
        hex     r3, r5
        via     RemV, 0, 0, BLOCK + 20, SPARE + 66, 9
        hex     r3, r5
        ldr     r4, =SPARE + 64
        print   r4
        via     InsV, 0, 0x41, 20
        via     CnpV, 1, 0, 20
        via     CnpV, 2, 0, 20
        hex     r1
        via     InsV, 0, 0, BLOCK + 0, letters, 2
        swi     ReadC
        hex     r0
        sys     Buffer_Deregister, 20
        via     InsV, 0, 0x41, 20
        hex     r5
        exit
letters: .ascii "cdefgh"
END
    expect_stdout <<'END'
 00000041 00000000
 00000002 00000001
 00000005 00000000
 00000001 00030000 00030006 00000000 00000001 00000000 00000005
 00000000 00000000
 00000004 00000001
BcBcdef
 00000005
 00000063
 00000001
END
}

test_devices_events_and_upcalls_are_told() {
    run_program <<'END'
        sys     Claim, 0x10, event
        sys     Claim, UpCallV, upcall
        osbyte  14, 0
        osbyte  14, 1
        sys     Buffer_Create, 14, 5, -1
        hex     r0
        sys     Buffer_LinkDevice, 256, wake, 0, 0x77, 0x6B
        sys     Buffer_Threshold, 256, 2
        .rept   5
        swi     WriteI + 0x2B
        via     InsV, 0, 0, 256
        .endr
        .rept   4
        swi     WriteI + 0x2D
        via     RemV, 0, 0, 256
        .endr
        swi     NewLine
        sys     Buffer_ModifyFlags, 256, 0, ~1
        hex     r1, r2
        sys     Buffer_Threshold, 256, -1
        hex     r1
        exit
        .equ    UpCallV, 0x1D
wake:   mov     r1, lr
        mov     r0, r8
        swi     X + WriteC
        mov     r0, r12
        swi     X + WriteC
        movs    pc, r1
event:
upcall: stmfd   sp!, {r0, lr}
        teq     r1, #256
        addeq   r0, r0, #0x30
        swieq   X + WriteC
        ldmfd   sp!, {r0, pc}^
END
    expect_stdout $' 00000100\n+wk++8++1--9--0\n 0000000F 0000000E\n 00000002'
}

test_an_owner_may_refuse_to_let_go() {
    run_program <<'END'
        .macro  try call:vararg
        sys     X + \call
        bvc     .Lfine\@
        print   r0, 4
.Lfine\@:
        .endm
        try     Buffer_Create, 0, 0, -1
        try     Buffer_Create, 0, 16, 99
        try     Buffer_Create, 0, 16, 99
        try     Buffer_LinkDevice, 99, 0, 0
        try     Buffer_Remove, 99
        try     Buffer_UnlinkDevice, 99
        try     Buffer_LinkDevice, 99, 0, owner
        try     Buffer_LinkDevice, 99, 0, 0
        try     Module, 4, name
        mov     r0, #0
        str     r0, refusing
        try     Buffer_Remove, 99
        try     Buffer_GetInfo, 99
        try     Module, 4, name
        exit
owner:  ldr     r0, refusing
        teq     r0, #0
        moveqs  pc, lr
        adr     r0, refusing
        orrs    pc, lr, #0x10000000
refusing:
        .word   1
        .asciz  "Mine"
name:   .asciz  "BufferManager"
END
    expect_stdout <<'END'
Buffer too small
Buffer handle already in use
Unable to detach current owner of this buffer
Mine
Buffer manager in use
Buffer not known
END
}

test_it_announces_its_start() {
    assemble_arm watcher,ffa 0 <<'END'
        .word   0, 0, 0, service, title, title, 0
title:  .asciz  "Watcher"
service:
        teq     r1, #0x6F
        movnes  pc, lr
        stmfd   sp!, {r0-r2, lr}
        mov     r0, #0
        mov     r2, #'!'
        swi     0x62940                 @ XBuffer_Create, which gives that handle back
        swivc   0x20000
        ldmfd   sp!, {r0-r2, pc}^
END
    run --module watcher,ffa -c 'RMReInit BufferManager'
    expect_stdout '!'
}
