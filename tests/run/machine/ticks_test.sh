# shellcheck shell=bash
# Under --deterministic each event falls on its own tick, whenever its timer was started and whatever runs.
# shellcheck source=tests/support/i80186.sh
source "$TESTS/support/i80186.sh"

# Each routine notes the time. They start at many phases of a budget, and wait in BASIC, in machine code, in
# INKEY and in one long SWI. Only a time that is wrong is printed.
write_timers() {
    cat >timers,fd1 <<'END'
DIM code% 255,log% 255,block% 7,work% 32767,big% 999999:checks%=0:gap%=0
FOR p%=0 TO 2 STEP 2:P%=code%
[OPT p%
.at EQUD 0
.event TEQ R0,R12:MOVNES PC,R14
.note STMFD R13!,{R0,R1,R8,R14}:MOV R8,PC:ORR R0,R8,#3:TEQP R0,#0:MOV R0,R0:STMFD R13!,{R14}
SWI "XOS_ReadMonotonicTime":LDR R1,at:STR R0,[R1],#4:STR R1,at
LDMFD R13!,{R14}:TEQP R8,#0:MOV R0,R0:LDMFD R13!,{R0,R1,R8,PC}^
.spin SUBS R0,R0,#1:BGT spin:MOV PC,R14
]:NEXT
SYS "OS_Byte",14,9:SYS "OS_Claim",&10,event,4:SYS "OS_Claim",&10,event,5
FOR wait%=1 TO 4:FOR kind%=1 TO 5:FOR phase%=0 TO 2
  A%=23456*phase%+7777*kind%:CALL spin:!at=log%:!log%=-1
  SYS "OS_ReadMonotonicTime" TO before%
  CASE kind% OF
  WHEN 1:SYS "OS_CallAfter",2,note:first%=2:count%=1
  WHEN 2:SYS "OS_CallEvery",1,note:first%=2:gap%=2:count%=3
  WHEN 3:SYS "OS_Claim",&1C,note:first%=1:gap%=1:count%=6
  WHEN 4:!block%=-3:block%!4=-1:SYS "OS_Word",4,block%:SYS "OS_Byte",14,5:first%=3:count%=1
  WHEN 5:SYS "OS_Byte",14,4:first%=2-before% MOD 2:gap%=2:count%=3
  ENDCASE
  SYS "OS_ReadMonotonicTime" TO after%
  CASE wait% OF
  WHEN 1:t%=TIME+8:REPEAT UNTIL TIME>=t%
  WHEN 2:A%=160000:CALL spin
  WHEN 3:t%=INKEY(8)
  WHEN 4:SYS "Squash_Compress",0,work%,big%,320000,big%+500000,500000
  ENDCASE
  SYS "OS_RemoveTickerEvent",note:SYS "XOS_Release",&1C,note:SYS "OS_Byte",13,4:SYS "OS_Byte",13,5
  FOR i%=0 TO count%-1
    IF before%=after% THEN checks%+=1:IF log%!(4*i%)<>before%+first%+gap%*i% THEN PRINT wait%,kind%,i%,log%!(4*i%)-before%
  NEXT
NEXT:NEXT:NEXT
SYS "OS_Release",&10,event,4:SYS "OS_Release",&10,event,5
PRINT "checked ";checks%>140
END
}

test_risc_os_timers_on_both_engines() {
    write_timers
    run_on_both_engines --deterministic --timeout 60 timers,fd1
    expect_stdout 'checked -1'
}

test_risc_os_timers_under_acorns_basic() {
    need_corpus riscos/BASIC,ffa
    write_timers
    run_on_both_engines --deterministic --timeout 60 --module "$BRAZIL_CORPUS/riscos/BASIC,ffa" -c 'BASIC -quit timers'
    expect_stdout $'Program renumbered\nchecked -1'
}

# Prints the sum of the ticks by which eight events were late.
write_interval_timer() {
    brazil_program program <<'END'
        no_change
        adr     r3, event
        swi     Control
        mov     sp, #SPARE
        mov     r7, #0
        mov     r8, #8
1:      mov     r0, r8, lsl #12
2:      subs    r0, r0, #1
        bne     2b
        mov     r9, #0
        mov     r0, #4
        adr     r1, soon
        swi     Word
        osbyte  14, 5
3:      cmp     r9, #0
        beq     3b
        mov     r0, #3
        adr     r1, seen
        swi     Word
        ldr     r0, seen
        add     r7, r7, r0
        osbyte  13, 5
        subs    r8, r8, #1
        bne     1b
        hex     r7
        swi     Exit
event:  mov     r9, #1
        mov     pc, lr
soon:   .word   -2, -1
seen:   .word   0, 0
END
}

test_the_interval_timer_under_brazil() {
    write_interval_timer
    run_on_both_engines --deterministic --timeout 20 program
    expect_stdout ' 00000000'
}

test_the_interval_timer_across_the_tube() {
    need_corpus ARMeval_100.rom
    write_interval_timer
    run --deterministic --timeout 20 --client-rom "$BRAZIL_CORPUS/ARMeval_100.rom" program </dev/null
    expect_equal "$(head -1 "$SCRATCH/stdout")" ' 00000000'
}

test_the_interval_timer_on_the_6502() {
    cat >timer,fd1 <<'END'
DIM code% 63,block% 4,seen% 4
FOR p%=0 TO 2 STEP 2:P%=code%
[OPT p%
.event PHP:PHA:PHX:PHY:LDA #3:LDX #seen% MOD 256:LDY #seen% DIV 256:JSR &FFF1:PLY:PLX:PLA:PLP:RTS
.spin SEI:NOP:CLI:DEX:BNE spin:DEY:BNE spin:RTS
]:NEXT
?&220=event:?&221=event DIV 256
FOR round%=1 TO 12
  Y%=7*round%:CALL spin:!seen%=-1:!block%=-2:block%?4=255:A%=4:X%=block%:Y%=X% DIV 256:CALL &FFF1
  *FX 14 5
  IF round% MOD 2 THEN Y%=0:CALL spin ELSE t%=TIME+4:REPEAT UNTIL TIME>=t%
  *FX 13 5
  PRINT ;!seen%;
NEXT
END
    run --cpu 6502 --deterministic --timeout 20 timer,fd1 </dev/null
    expect_stdout 000000000000
}

test_time_in_basic_misses_no_centisecond() {
    echo 's%=0:FOR i%=1 TO 40:t%=TIME:REPEAT u%=TIME:UNTIL u%<>t%:s%=s%+u%-t%:NEXT:PRINT ;s%' >time,fd1
    for cpu in arm 6502; do
        run --cpu "$cpu" --deterministic --timeout 20 time,fd1 </dev/null
        expect_stdout 40
    done
}

count_notes() {
    od -An -v -td2 -w16 -j44 "$1" | awk '$1 > 200 || $1 < -200 { if (!n || NR - last > 75) n++; last = NR } END { print n + 0 }'
}

test_short_notes_are_all_heard() {
    echo 'FOR i=1 TO 8:SOUND &11,-15,100,20:t=TIME+2:REPEAT UNTIL TIME>=t:SOUND &11,0,100,0:t=TIME+9+i:REPEAT UNTIL TIME>=t:NEXT' >notes,fd1
    for machine in '--os riscos' '--os brazil' '--cpu 6502'; do
        # shellcheck disable=SC2086
        run $machine --deterministic --timeout 20 --audio out.wav notes,fd1 </dev/null
        expect_equal "$machine $(count_notes out.wav)" "$machine 8"
    done
}

test_short_notes_are_all_heard_on_the_80186() {
    assemble_80186 notes <<'END'
        mov     dx, 8
again:  mov     bx, on
        mov     si, 2
        call    play
        mov     bx, off
        mov     si, dx
        add     si, 9
        call    play
        dec     dx
        jnz     again
        retf
play:   mov     al, 7
        int     OSWORD
pause:  mov     cx, 40000
        loop    $
        dec     si
        jnz     pause
        ret
on:     dw      11h, -15, 100, 20
off:    dw      11h, 0, 100, 0
END
    run_80186 --deterministic --audio out.wav ./notes </dev/null
    expect_equal "$(count_notes out.wav)" 8
}
