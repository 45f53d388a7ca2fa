# shellcheck shell=bash
# The kernel's calls, handlers and memory map.

test_output_calls() {
    brazil_program program <<'END'
        mov     r0, #0x100 + 'a' - 1
        add     r0, r0, #1
        swi     WriteC
        swi     WriteI + 'b'
        text    r4, "cde"
        mov     r0, r4
        swi     Write0
        sub     r0, r0, r4
        teqp    pc, #0xF0000000
        swi     NewLine
        mov     r1, pc, lsr #28
        hex     r0, r1
        swi     Exit
END
    run_on_both_engines program
    expect_stdout $'abcde\n 00000004 0000000E'
}

test_read_line_keeps_its_range() {
    brazil_program program <<'END'
        mov     r0, #SPARE
        mov     r1, #3
        mov     r2, #'0'
        mov     r3, #'9'
        swi     ReadLine
        ldr     r0, [r0]
        hex     r0, r1
        swi     Exit
END
    run program <<<"1x2345"
    expect_stdout_has " 0D333231 00000003"
}

test_memory_map() {
    brazil_program program <<'END'
        swi     GetEnv
        mov     r4, #SPARE
        ldr     r5, =0x12345678
        str     r5, [r4]
        add     r4, r4, #0xC00000
        ldr     r5, [r4]
        hex     r1, r5
        swi     Exit
END
    for pair in 256K:0003B000 512K:0007B000 1M:000FB000 2M:001FB000 4M:003FB000; do
        run_on_both_engines --ram "${pair%:*}" program
        expect_stdout " ${pair#*:} 12345678"
    done
}

test_load_addresses_wrap() {
    brazil_program high 0x1D0000 <<'END'
        adr     r0, main - 0x38
        mov     r0, r0, lsr #16
        hex     r0
        swi     Exit
END
    echo "high 1D0000 1D0000" >high.inf
    for pair in 256K:01 1M:0D 4M:1D; do
        run --ram "${pair%:*}" high
        expect_stdout " 000000${pair#*:}"
    done
}

test_uncaught_traps() {
    while IFS='|' read -r code message; do
        assemble_arm program <<<"mov r5, #0x55; $code"
        run_on_both_engines program
        expect_status 1
        expect_stdout ""
        expect_stderr_has "$message"
        expect_stderr_has "R5  = 00000055"
    done <<'END'
.word 0xEE000000|Undefined instruction at 00001008
mov r0, #0x2000000; ldr r0, [r0]|Abort on data fetch at 00001010
mov r0, #0x4000000; str r0, [r0]|Address exception at 00001010
mov pc, #0x2000000|Abort on prefetch at 02000004
mov pc, #0|Branch through 0
swi 0x17|Stopped at break point at 00001004
.word 0xE7F000F0|Undefined instruction at 00001008
END
}

test_error_handler_can_resume() {
    brazil_program program <<'END'
        no_change
        adr     r0, handler
        mov     r1, #SPARE
        swi     Control
        mov     r10, #10
        oscli   "nosuch"
        bvc     .
        hex     r10
        swi     Exit
handler:
        mov     r4, #SPARE
        add     r0, r4, #8
        swi     Write0
        ldmia   r4, {r5, r6}
        mov     r7, pc
        and     r7, r7, #3
        hex     r6, r7
        orrs    pc, r5, #0x10000000
END
    run_on_both_engines program
    expect_stdout $'Bad command 000000FE 00000000\n 0000000A'
}

test_wild_pointers_are_errors() {
    for call in "swi Write0" "swi CLI" "mov r0, #1; swi Word" "mov r0, #5; swi File" "mov r0, #0x40; swi Open" \
        "swi ReadLine" "swi BreakCtrl; swi BreakPt" "swi CallBack; swi SetCallBack; swi IntOn" \
        "mov r0, #0; mov r2, #0; mov r3, #0; swi Control; mov r0, r1, lsl #30; orr r0, r0, #0x2000000; swi CLI"; do
        brazil_program program <<<"mov r0, #0x2000000; mov r1, r0; $call; swi Exit"
        run program <<<"a line"
        expect_status 1
        expect_stderr "brazil: Bad address (error &FC)"
    done
}

test_string_with_no_end() {
    brazil_program program <<<"mov r0, #SPARE; swi CLI"
    run -c "initstore 41414141" program
    expect_status 1
    expect_stderr_has "String too long"
}

test_escape_and_event_handlers() {
    brazil_program program <<'END'
        no_change
        adr     r2, escape
        adr     r3, event
        swi     Control
        mov     r11, #11
        osbyte  0x7D
        hex     r8, r11
        osbyte  0x7E
        hex     r8
        osbyte  14, 5
        mov     r0, #4
        adr     r1, soon
        swi     Word
        mov     r9, #0
1:      cmp     r9, #0
        beq     1b
        hex     r9, r10, r0
        swi     Exit
escape: and     r8, r11, #0x40
        mov     r11, #0
        mov     pc, lr
event:  mov     r9, r0
        mov     r10, pc
        and     r10, r10, #0x0C000003
        ldmfd   sp!, {r0-r2, r11, r12, pc}^
soon:   .word   -3, -1
END
    run_on_both_engines --timeout 20 program
    expect_stdout $' 00000040 0000000B\n 00000000\n 00000005 08000002 00000004'
}

test_event_during_a_wait_asks_for_a_callback() {
    brazil_program program <<'END'
        no_change
        adr     r3, event
        swi     Control
        mov     r0, #SPARE
        adr     r1, called
        swi     CallBack
        osbyte  14, 4
        osbyte  0x13
        say     "back"
        swi     Exit
event:  str     r12, in_kernel
        mov     r12, #1
        mov     pc, lr
called: mov     sp, #SPARE
        osbyte  13, 4
        ldr     r0, in_kernel
        hex     r0
        mov     lr, #SPARE
        ldmia   lr, {r0-r14}^
        mov     r0, r0
        ldr     lr, [lr, #60]
        movs    pc, lr
in_kernel:
        .word   0
END
    run_on_both_engines --deterministic program
    expect_stdout $' FFFFFFFF\nback'
}

test_interrupts_wait_while_disabled() {
    brazil_program program <<'END'
        no_change
        adr     r2, escape
        swi     Control
        mov     r8, #0
        swi     IntOff
        osbyte  0x7D
        mov     r4, r8
        swi     IntOn
        hex     r4, r8
        swi     Exit
escape: mov     r8, #1
        mov     pc, lr
END
    run_on_both_engines program
    expect_stdout " 00000000 00000001"
}

test_third_escape_stops_the_program() {
    brazil_program program <<<'osbyte 0x7D; osbyte 0x7D; say "two"; osbyte 0x7D; say "three"; swi Exit'
    run program
    expect_status 130
    expect_stdout two
    run < <(printf 'program\nmemorya 2000 1\n')
    expect_stdout_has "Interrupted"
    expect_stdout_has "altered to 00000001"
}

test_handler_that_never_returns_leaks_no_calls() {
    brazil_program program <<'END'
        no_change
        adr     r3, event
        swi     Control
        swi     EnterSVC
        mov     r9, sp
        teqp    pc, #2
        mov     r0, r0
        mov     r10, sp
        teqp    pc, #0
        mov     r8, #1000
        osbyte  14, 4
again:  subs    r8, r8, #1
        beq     done
        osbyte  0x13
        b       .
event:  mov     sp, r10
        teqp    pc, #0x08000003
        mov     r0, r0
        mov     sp, r9
        teqp    pc, #0
        b       again
done:   say     "done"
        swi     Exit
END
    run_on_both_engines --deterministic --timeout 20 program
    expect_stdout "done"
}

test_swi_vector_can_be_replaced() {
    brazil_program program <<'END'
        mov     r4, #8
        ldr     r0, [r4]
        add     r0, r0, #4              @ a branch at 8 goes to 16 + 4 * offset
        mov     r0, r0, lsl #8
        mov     r0, r0, lsr #6
        str     r0, old
        adr     r0, counter - 16
        mov     r0, r0, lsr #2
        orr     r0, r0, #0xEA000000
        str     r0, [r4]
        mov     r8, #0
        swi     WriteI + 'a'
        swi     WriteI + 'b'
        mov     r0, r8
        hex     r0
        swi     Exit
counter:
        add     r8, r8, #1
        ldr     pc, old
old:    .word   0
END
    run_on_both_engines program
    expect_stdout "ab 00000002"
}

test_unused_swi_and_memc() {
    brazil_program program <<'END'
        adr     r0, service
        swi     UnusedSWI
        str     r0, old
        mov     r11, #11
        swi     0x54321
        mov     r4, r0
        mov     r0, #0xFF
        mov     r1, #0x3C
        swi     UpdateMEMC
        mov     r1, #0
        swi     UpdateMEMC
        hex     r4, r11, r0
        swi     Mouse
        hex     r2
        swi     Exit
service:
        mov     r0, r11
        ldr     pc, old
old:    .word   0
END
    run_on_both_engines program
    expect_stdout $' 00054321 0000000B 000E033C\n 00000000'
}

test_running_a_program_resets_handlers_but_not_exit() {
    brazil_program parent <<'END'
        no_change
        adr     r0, leaving
        mov     r3, #2
        mov     r4, #SPARE
        swi     SetEnv
        str     r0, old
        oscli   "child"
leaving:
        say     "parent again"
        ldr     pc, old
old:    .word   0
END
    assemble_arm child 0x20000 <<<".word 0xEE000000"
    echo "child 20000 20000" >child.inf
    run parent
    expect_stdout "parent again"
    expect_stderr_has "Undefined instruction at 00020004"
}

test_go_and_gos_from_a_program() {
    brazil_program program <<'END'
        swi     GetEnv
        ldrb    r1, [r0]
        cmp     r1, #'G'
        beq     1f
        oscli   "go 1000; again"
1:      swi     Write0
        swi     NewLine
        oscli   "gos"
END
    run program < <(printf 'nosuch\nquit\nmemory 0\n')
    expect_status 0
    expect_stdout $'GO again\nStarting Supervisor\nA*\n\nBad command (254)\nA*'
}

test_buffered_handles() {
    brazil_program program <<'END'
        mov     r0, #0x80
        text    r1, "data"
        swi     Open
        mov     r1, r0
        mov     r4, r0, lsr #8
        mov     r0, #'x'
        swi     BPut
        mov     r0, #0x7F
        mov     r5, r1
        swi     Byte
        hex     r4, r1
        mov     r0, #0
        mov     r1, r5
        swi     Open
        swi     Exit
END
    run program
    expect_stdout " 00000001 FFFFFFFF"
    expect_equal "$(cat data)" x
    run -c nobuff program
    expect_stdout_has " 00000000 000000FF"
}
