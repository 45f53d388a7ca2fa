# shellcheck shell=bash disable=SC2016
# What a paged ROM can do through opcode &07, beside each processor. The protocol is in m6502_test.sh.
# shellcheck source=tests/support/m6502.sh
source "$TESTS/support/m6502.sh"

MACHINES=("--cpu 6502" "--os brazil" "--cpu 80186")

# swi_rom: its command *Z issues the SWIs of standard input. Each is `swi NUMBER, ADDRESS_BITS, R0, ...`; a string
# stands for its address, and `last + N` for what the SWI before returned in RN.
swi_rom() {
    { cat <<'END' && cat && echo $'lda #0\nrts'; } | assemble_6502 swi.rom 0x8000
block = $A00
buffer = $B00
last = $FFFF0000
        .macro argument n, value
        .local text, after
        .if .blank({value})
        .elseif .match(.left(1, {value}), "")
        jmp after
text:   .byte value, 0
after:  argument n, text
        .elseif .xmatch(.left(1, {value}), last)
        .repeat 4, i
        lda block + 9 + 4 * ((value) - last) + i
        sta block + 9 + 4 * n + i
        .endrepeat
        .else
        .repeat 4, i
        lda #<((value) >> (8 * i))
        sta block + 9 + 4 * n + i
        .endrepeat
        .endif
        .endmacro
        .macro swi number, addresses, r0, r1, r2, r3, r4, r5, r6
        argument 6, r6
        argument 5, r5
        argument 4, r4
        argument 3, r3
        argument 2, r2
        argument 1, r1
        argument 0, r0
        lda #<number
        sta block
        lda #>number
        sta block + 1
        lda #^number
        sta block + 2
        lda #8
        sta block + 3
        lda #addresses
        sta block + 4
        stz block + 5
        xy block
        .byte 7
        .endmacro
        .macro star line
        swi 5, 1, line
        .endmacro
        .macro show
        swi 2, 1, buffer
        swi 3, 0
        .endmacro
        service_rom
service:
        cmp #4
        bne leave
        lda ($F2),y
        cmp #'z'
        beq ours
        lda #4
leave:  rts
ours:
END
}

on_each_machine() {
    local expected
    expected=$(cat)
    for options in "${MACHINES[@]}"; do
        # shellcheck disable=SC2086
        run --timeout 20 --deterministic $options --rom swi.rom "$@"
        expect_stdout "$expected"
        expect_stderr ""
    done
}

test_commands_are_risc_os_s() {
    printf 'Echo obeyed %%0\nSet Seen yes\n' >script,feb
    printf '!' >typed
    assemble_arm reader,ffc 0 <<<'swi 0x20004; swi 0x20000; swi 0x20003; mov pc, lr'
    swi_rom <<'END'
        star "Eval 6*7"
        star "Set Alias$Greet Echo hello %0"
        star "If 1 Then Greet world"
        star "script it"
        star "Echo <Seen> { > kept }"
        star "reader { < typed > copy }"
        star "Echo then"
        star "Type kept"
        star "Type copy"
END
    on_each_machine -c z <<'END'
Result is an integer, value : 42
hello world
obeyed it
then
yes
!
END
}

test_arm_programs_run_and_return() {
    assemble_arm program,ff8 0x8000 <<<'swi 0x100 + 0x41; swi 3; swi 0x11'
    assemble_arm utility,ffc 0 <<<'swi 0x20100 + 0x42; swi 0x20003; mov pc, lr'
    swi_rom <<'END'
        star "program"
        star "Run utility"
        swi $29, 2, 4, "program"
        star "Echo back"
END
    on_each_machine -c z <<<$'A\nB\nA\nback'
}

test_other_commands_and_programs_are_the_mos_s() {
    assemble_6502 host 0x900 <<<$'lda #\'H\'\njsr OSWRCH\njmp OSNEWL'
    echo "host FFFF0900 FFFF0900" >host.inf
    swi_rom <<<$'star "host"\nstar "Echo back"\nstar "nosuch"'
    run --timeout 20 --cpu 6502 --rom swi.rom -c z
    expect_stdout $'H\nback'
    expect_stderr_has "Bad command"
    echo 'PRINT "from BASIC"' >basic_text,fd1
    swi_rom <<<'star "basic_text"'
    run --timeout 20 --cpu 6502 --rom swi.rom -c z </dev/null
    expect_stderr_has "is not a program for the 6502's RAM"
    swi_rom <<<'star "BASIC -quit basic_text"'
    run --timeout 20 --cpu 6502 --rom swi.rom -c z </dev/null
    expect_stdout "from BASIC"
    swi_rom <<<'star "nosuch"'
    # OSCLI is the MOS's again afterwards, even after an error.
    run --timeout 20 --cpu 6502 --rom swi.rom <<<$'z\nEval 1'
    expect_equal "$(grep -c 'Bad command' "$SCRATCH/stdout")" 2
}

test_a_module_s_commands_while_it_starts_are_risc_os_s() {
    assemble_arm module,ffa 0 <<'END'
        .word   0, 1f, 0, 0, 2f, 2f, 0
1:      mov     r4, lr
        adr     r0, 3f
        swi     0x20005
        mov     pc, r4
2:      .asciz  "Setter"
        .balign 4, 0
3:      .asciz  "Set Started yes"
END
    swi_rom <<<'star "Echo <Started>"'
    on_each_machine --module module,ffa -c z <<<yes
}

test_files_variables_dates_and_sprites() {
    swi_rom <<'END'
        swi 8, $32, 10, "saved", $FFD, 0, $8009, $800E          ; OS_File: the ROM's title
        swi 8, $06, 255, "saved", buffer, 0
        show
        swi $0D, 2, $40, "saved"                                ; OS_Find, OS_GBPB
        swi $0C, 4, 3, last + 0, buffer + 4, 3, 1
        swi $0D, 0, 0, last + 1
        stz buffer + 7
        show
        swi $0C, $46, 9, "@", buffer, 1, 0, 99, "sav*"
        show
        swi $29, 6, 37, "saved", buffer, 0, 0, 99               ; OS_FSControl
        show
        swi $24, 3, "Name", "<65>b", 5, 0, 0                    ; OS_SetVarVal, OS_ReadVarVal
        swi $23, 3, "Name", buffer, 99, 0, 3
        stz buffer + 2
        show
        lda #3                                                  ; OS_Word 14, OS_ConvertDateAndTime
        sta buffer + 128
        swi 7, 2, 14, buffer + 128
        swi $C1, $0B, buffer + 128, buffer, 99, "%CE%YR-%MN-%DY"
        show
        lda #4                                                  ; OS_SpriteOp, on an area of 1K
        sta $2001
        lda #16
        sta $2008
        swi $2E, 2, $109, $2000
        swi $2E, 6, $10F, $2000, "dot", 0, 8, 4, 1
        swi $2E, 6, $10C, $2000, "dots"
        swi $2E, 6, $10D, $2000, buffer, 13, 1
        show
        star "Info dots"
END
    on_each_machine -c z <<'END'
Test
Testest
saved
HostFS::Host.$.saved
Ab
1986-06-06
dot
dots         WR/     Sprite    12:00:00 06-Jun-1986        72 bytes
END
}
