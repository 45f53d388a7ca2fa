# shellcheck shell=bash
# The 6502 second processor, the I/O processor's own, paged ROMs and opcode &07.
# shellcheck source=tests/support/m6502.sh
source "$TESTS/support/m6502.sh"

test_example_program() {
    cp "$PROJECT/examples/6502/hello.s" .
    cl65 -t none --start-addr 0x800 -o hello hello.s
    run --cpu 6502 --trace calls,instructions hello
    expect_stdout $'Hello from the 6502\n123456789'
    expect_status 9
    expect_stderr_has "0800  A200    LDX #&00"
    expect_stderr_has "OSWRCH(A=&48"
}

test_files_and_line_input() {
    assemble_6502 program <<'END'
        lda #0
        xy block
        jsr OSWORD
        lda #$80
        xy $3000
        jsr OSFIND
        tay
        lda #'x'
        jsr OSBPUT
        lda #0
        jmp OSFIND
block:  .byte 0, $30, 20, 32, 126
END
    run --cpu 6502 program <<<" made of this"
    expect_status 0
    expect_equal "$(cat made)" x
    run --cpu 6502 program <<<'"in quotes" too'
    expect_equal "$(cat 'in quotes')" x
}

test_errors_reach_brkv_or_the_host() {
    assemble_6502 program <<'END'
        lda $202
        sta $70
        lda $203
        sta $71
        xy handler
        stx $202
        sty $203
        xy command
        jsr OSCLI
handler:
        lda ($FD)
        jsr hex
        lda $70
        sta $202
        lda $71
        sta $203
        .byte 0, 77, "Mine", 0
command:
        .byte "nosuch", 13
END
    run --cpu 6502 program
    expect_stdout FE
    expect_stderr "brazil: Mine (error &4D)"
    expect_status 1
}

test_escape_and_events() {
    assemble_6502 program <<'END'
        osbyte $7D, 0
        lda $FF
        jsr hex
        osbyte $7E, 0
        lda $FF
        jsr hex
        xy event
        stx $220
        sty $221
        osbyte 14, 4
:       lda $70
        beq :-
        jmp hex
event:  sta $70
        rts
END
    run --cpu 6502 --deterministic program
    expect_stdout 800004
}

test_device_settings_are_recorded() {
    assemble_6502 program <<'END'
        ldy #$E3
        osbyte $9C, 8
        txa
        jsr hex
        ldy #$FF
        osbyte $C0, 0
        txa
        jsr hex
        osbyte $11, 3
        ldy #$FF
        osbyte $BC, 0
        txa
        jmp hex
END
    run --cpu 6502 program
    expect_stdout 524A03
}

test_halts_and_loops_end() {
    assemble_6502 halt <<<"stp"
    run --cpu 6502 halt
    expect_stderr_has "halted, on an STP at &0800"
    expect_status 1
    assemble_6502 spin <<<"bra *"
    run --cpu 6502 --timeout 0.05 spin
    expect_status 124
    head -c 65000 /dev/zero >big
    run --cpu 6502 big
    expect_status 2
}

test_language_is_copied_to_its_address() {
    assemble_6502 language.rom 0xB800 <<'END'
        jmp start
        .byte 0, 0, 0, $62, 13, 1, "Lang", 0, "(C)", 0
        .dword $B800
start:  jsr hex
        osbyte $84, 0
        tya
        jsr hex
        jsr OSNEWL
        rts
END
    run --cpu 6502 --rom language.rom <<<"basic"
    expect_equal "$(grep -c 01B8 "$SCRATCH/stdout")" 2
    run --rom language.rom basic
    expect_stdout_has 01B8
    run --cpu arm --rom language.rom basic
    expect_stderr_has "Lang is not ARM code"
}

test_roms_that_cannot_be_used() {
    echo "just some text, and no header" >text.rom
    head -c 20000 /dev/zero >big.rom
    for pair in "text.rom:has no paged ROM's header" "big.rom:bigger than" "absent.rom:No such file"; do
        run --rom "${pair%%:*}" time
        expect_status 2
        expect_stderr_has "${pair%%:*}"
        expect_stderr_has "${pair#*:}"
    done
}

test_start_up_calls() {
    assemble_6502 test.rom 0x8000 <<'END'
        service_rom
service:
        pha
        jsr hex
        tya
        jsr hex
        lda #' '
        jsr OSWRCH
        pla
        cmp #$21
        bne :+
        iny
:       cmp #$27
        beq *
        rts
END
    run --rom test.rom --timeout 60 time
    expect_stdout '24DC 21C0 23C1 22C1 010E 020E FEFF 27FF '
    expect_stderr_has 'The ROM Test does not finish starting'
    expect_status 1
}

test_service_calls() {
    assemble_6502 test.rom 0x8000 <<'END'
        service_rom
service:
        cmp #2
        bne :+
        iny                     ; a page of private work space
:       cmp #4
        beq command
        cmp #7
        beq byte
        cmp #8
        beq word
        rts
command:
        clc
        jsr GSINIT
:       jsr GSREAD
        bcc :-
        sec
        jsr GSINIT
:       jsr GSREAD
        bcs claim
        jsr hex
        bra :-
byte:   lda $F0
        jsr hex
        bra claim
word:   ldy #2
        lda #$5A
        sta ($F0),y
claim:  lda #0
        rts
END
    run --rom test.rom -c 'anything "a |M|!|@""" rest' -c 'fx 100,18' -c 'fx 163,241' -c roms
    expect_stdout_has "61200D802212F1ROM F Test"
    brazil_program program <<'END'
        mov     r0, #0x90
        adr     r1, block
        swi     Word
        ldr     r4, block
        osbyte  0x83
        hex     r4, r2
        swi     Exit
block:  .byte   4, 4, 0, 0
END
    run --rom test.rom program
    expect_stdout " 005A0404 0000000F"
}

test_io_processor_program_claims_a_vector() {
    assemble_6502 shout 0x900 <<'END'
        lda $20E
        sta pass + 1
        lda $20F
        sta pass + 2
        xy write
        stx $20E
        sty $20F
        rts
write:  cmp #'a'
        bcc pass
        and #$DF
pass:   jmp $FFFF
END
    echo "shout FF0900 FF0900" >shout.inf
    for cpu in arm 6502; do
        run --cpu "$cpu" --deterministic -c time -c shout -c time
        expect_stdout $'Fri,06 Jun 1986.12:00:00\nFRI,06 JUN 1986.12:00:00'
    done
}

test_io_processor_program_sees_the_file_calls() {
    assemble_6502 spy 0x900 <<'END'
        ldx #11
:       lda $212,x
        sta old,x
        lda new,x
        sta $212,x
        dex
        bpl :-
        rts
        .macro spy letter, number
        pha
        lda #letter
        jsr OSWRCH
        pla
        jmp (old + 2 * number)
        .endmacro
file:   spy 'F', 0
args:   spy 'A', 1
bget:   spy 'G', 2
bput:   eor #$20
        spy 'P', 3
gbpb:   spy 'M', 4
find:   spy 'O', 5
new:    .word file, args, bget, bput, gbpb, find
old:    .res 12
END
    echo "spy FF0900 FF0900" >spy.inf
    brazil_program program <<'END'
        text    r1, "made"
        mov     r0, #0x80
        swi     Open
        and     r6, r0, #0xFF
        mov     r1, r6
        mov     r0, #'x'
        swi     BPut
        mov     r0, #1
        mov     r2, #0
        swi     Args
        swi     BGet
        swi     WriteC
        mov     r0, #3
        mov     r2, #SPARE
        mov     r3, #5
        mov     r4, #0
        swi     Multiple
        mov     r7, r3
        mov     r0, #0
        mov     r1, r6
        swi     Open
        text    r1, "made"
        mov     r0, #5
        swi     File
        hex     r7, r4
        swi     Exit
END
    run -c spy program
    expect_stdout "OPAGXMOF 00000004 00000001"
    expect_equal "$(cat made)" X
}

test_io_processor_program_sends_code_through_the_tube() {
    assemble_6502 sender 0x900 <<'END'
:       bit $FEE0               ; as a filing system does at the start, for the banner
        bpl :-
        lda $FEE1
        bne :-
        lda #$C5
        jsr $406
        lda #$C6                ; refused: another has the Tube
        jsr $406
        lda #0
        rol
        jsr hex
        lda #1
        jsr start
        ldx #0
:       lda code,x
        sta $FEE5
        inx
        cpx #5
        bne :-
        lda #0
        jsr start
        lda $FEE5
        jsr hex
        lda #4
start:  xy address
        jmp $406
address:
        .dword $3000
code:   lda #'!'
        jmp OSWRCH
END
    echo "sender FF0900 FF0900" >sender.inf
    run --cpu 6502 --timeout 20 sender
    expect_stdout '00A9!'
}

test_rom_claims_an_extended_vector_and_slots_are_ram() {
    assemble_6502 test.rom 0x8000 <<'END'
        service_rom
service:
        cmp #1
        bne :+
        lda #<user
        sta $D9F
        lda #>user
        sta $DA0
        stx $DA1
        stz $200
        lda #$FF
        sta $201
        lda #1
:       rts
user:   txa
        sta $8000               ; lost: this is ROM
        ora $8000
        ora #$40
        jmp hex
END
    assemble_6502 slots 0x900 <<'END'
        lda #3
        sta $FE30
        sta $8000
        stz $FE30
        lda $8000
        jsr hex
        lda #3
        sta $FE30
        lda $8000
        jsr hex
        lda $F4                 ; which the hardware leaves alone
        jsr hex
        ldx #2
        jmp ($200)
END
    echo "slots FFFF0900 FFFF0900" >slots.inf
    run --rom test.rom -c 'code 1' slots
    expect_stdout 4100030F42
}

# A ROM that, for any command, issues the SWI whose control block is given, and then shows the flags and the
# eight bytes at &A80.
make_swi_rom() {
    assemble_6502 swi.rom 0x8000 <<END
        service_rom
service:
        cmp #4
        beq :+
        rts
:       ldx #40
:       lda block,x
        sta \$A00,x
        dex
        bpl :-
        xy \$A00
        .byte 7
        php
        pla
        and #\$40
        jsr hex
        lda \$A00 + 13
        jsr hex
        ldx #0
:       lda \$A80,x
        jsr hex
        inx
        cpx #8
        bne :-
        lda #0
        rts
block:  $1
        .res 32
END
}

test_opcode_07() {
    # OS_ConvertHex4 of &BEEF into &A80, whose end comes back in R1.
    make_swi_rom $'.byte $D2, 0, 0, 2, 2, 2, 0, 0, 0\n.dword $BEEF, $A80, 8'
    for options in "--cpu 6502" "--os brazil" "--os riscos"; do
        # shellcheck disable=SC2086
        run $options --rom swi.rom anything
        expect_stdout 00844245454600000000
    done
    # The same, with one register to come back.
    make_swi_rom $'.byte $D2, 0, 0, 1, 2, 2, 0, 0, 0\n.dword $BEEF, $A80, 8'
    run --rom swi.rom anything
    expect_stdout 00804245454600000000
}

test_opcode_07_runs_commands_and_loads_modules() {
    echo text >f
    for options in "--cpu 6502" "--os brazil" "--os riscos"; do
        make_swi_rom $'.byte 5, 0, 0, 0, 1, 0, 0, 0, 0\n.dword $A0D\n.byte "Type f", 0'
        # shellcheck disable=SC2086
        run $options --rom swi.rom anything
        expect_stdout $'text\n00540000000000000000'
    done
    # OS_Module 1, which reads the file by RISC OS's own calls.
    make_swi_rom $'.byte $1E, 0, 0, 0, 2, 0, 0, 0, 0\n.dword 1, $A11\n.byte "absent.^.m", 0'
    run --cpu 6502 --rom swi.rom anything
    expect_stderr_has "Not found"
    head -c 28 /dev/zero >m
    run --cpu 6502 --rom swi.rom anything
    expect_status 0
}

test_opcode_07_errors() {
    make_swi_rom $'.byte $D2, 0, 2, 0, 2, 0, $80, $0A, 6\n.dword $BEEF, $A80, 1'
    run --rom swi.rom anything
    expect_stdout 408000E4427566000000
    make_swi_rom $'.byte $D2, 0, 0, 0, 2, 0, $80, $0A, 6\n.dword $BEEF, $A80, 1'
    run --rom swi.rom anything
    expect_stdout ""
    expect_stderr "brazil: Buffer overflow (error &E4)"
}

test_opcode_07_is_no_swi_in_main_memory() {
    assemble_6502 host 0x900 <<'END'
        xy block
        lda #'A'
        .byte 7
        nop
        jmp OSWRCH
block:  .byte $42, 1, 0, 0, 0, 0, 0, 0, 0
END
    echo "host FFFF0900 FFFF0900" >host.inf
    run host
    expect_stdout A
    cp host second
    echo "second 900 900" >second.inf
    run --cpu 6502 second
    expect_stdout A
}

test_real_basics() {
    need_corpus basic2.rom basic4.rom
    for rom in basic2 basic4; do
        run --cpu 6502 --rom "$BRAZIL_CORPUS/$rom.rom" <<<'PRINT 6*7, ~HIMEM'
        expect_stdout_has "42      8000"
    done
}

test_example_rom_compresses_through_opcode_07() {
    cp "$PROJECT/examples/6502/squash_rom.s" .
    cl65 -t none --start-addr 0x8000 -o squash.rom squash_rom.s
    local text=abababababababababababab expected
    expected=$(printf %s $text | compress -fc -b 12 | od -An -v -tx1 | tr -d ' \n' | tr a-f A-F)
    for cpu in 6502 80186; do
        run --cpu $cpu --rom squash.rom squash $text
        expect_stdout "$expected"
    done
    for os in brazil riscos; do
        run --os $os --rom squash.rom < <(printf 'help\nroms\nsquash %s\n' $text)
        expect_stdout_has "SQUASH <text>"
        expect_stdout_has "ROM F S"
        expect_stdout_has "$expected"
    done
}

test_a_turbo_header_brings_256k() {
    assemble_6502 program 0x8000 <<'END'
        jmp start
        .byte 0, 0, 0, $41, 10, 0, "T", 0, "(C)", 0
start:  osbyte $83, 0
        jsr hex
        osbyte $84, 0
        jsr hex
        lda #$FF                ; &2FFFF, and with Y, &30000
        sta $70
        sta $71
        lda #2
        sta $371
        ldy #1
        lda #$5A
        sta ($70),y
        lda 0
        jsr hex
        stz $70
        stz $71
        inc $371
        lda ($70)
        jsr hex
        lda #0
        xy save
        jsr $FFDD               ; OSFILE
        stz $FEF0
        lda ($70)
        jmp hex
save:   .word name
        .dword 0, 0, $30000, $30001
name:   .byte "far", 13
END
    run --cpu 6502 program
    expect_stdout 0104005A00
    expect_equal "$(cat far)" Z
    run --cpu 6502 --ram 64K program
    expect_stderr_has "needs the Turbo"
}
