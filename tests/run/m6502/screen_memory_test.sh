# shellcheck shell=bash disable=SC2016
# The BBC Micro's screen memory, as programs reach it.
# shellcheck source=tests/support/m6502.sh
source "$TESTS/support/m6502.sh"

# picture NAME ARGUMENT...: runs brazil, and keeps the screen in NAME.png.
picture() {
    run --screenshot "$SCRATCH/$1.png" "${@:2}" </dev/null
    expect_status 0
    expect_stderr ""
}

expect_same_pictures() { cmp -s "$SCRATCH/$1.png" "$SCRATCH/$2.png" || fail "$1 and $2 look different"; }

# disc_of FILE ADDRESS COMMAND: a disc for a BBC Micro with no Tube, which boots with that command.
disc_of() {
    mkdir files
    cp "$1" files/P
    echo "P $2 $2" >files/P.inf
    printf '%s\r' "$3" >'files/!BOOT'
    echo '$ 0 0 0 0 OPT=3' >'files/$.inf'
    "$BRAZIL" --pack disc.ssd files
}

test_a_picture_is_saved_and_loaded() {
    echo 'MODE 1:PRINT "Text":GCOL 0,1:MOVE 600,500:PLOT 153,200,0:OSCLI "SAVE PIC FFFF3000+5000"' >draw.bas
    echo 'MODE 1:OSCLI "LOAD PIC"' >load.bas
    echo 'MODE 129:OSCLI "LOAD PIC FFFE3000":OSCLI "SAVE MAIN FFFF3000+5000"' >shadow.bas
    for program in draw load shadow; do
        picture $program --cpu 6502 $program.bas
    done
    expect_same_pictures draw load
    expect_same_pictures draw shadow
    cmp -s MAIN <(head -c 20480 /dev/zero) || fail "The main RAM has changed"
}

test_oswords_5_and_6() {
    cat >t.bas <<'END'
DIM B% 4:X%=B%:Y%=B% DIV 256:MODE 7:PRINT "A"
!B%=&7C00:A%=5:CALL &FFF1:C%=B%?4
!B%=&7C28:B%?4=66:A%=6:CALL &FFF1
A%=135:D%=USR &FFF4 DIV 256 AND 255:PRINT ;C%;" ";D%
END
    run --cpu 6502 t.bas </dev/null
    expect_stdout_has "65 66"
}

test_osrdsc_and_oswrsc_cross_the_tube() {
    cat >t.bas <<'END'
MODE 2:GCOL 0,5:PLOT 69,0,1023
?&F6=0:?&F7=&30:B%=USR &FFB9 AND 255
?&D6=0:?&D7=&30:Y%=1:A%=&3F:CALL &FFB3
P%=POINT(0,1019):PRINT ;~B%;" ";P%
END
    run --cpu 6502 t.bas </dev/null
    expect_stdout "22 7"
}

test_machine_code_sees_each_change() {
    assemble_6502 code 0x2000 <<'END'
        lda #12
        jsr OSWRCH
        ldx #0
next:   txa
        ora #'0'
        jsr OSWRCH
        lda $7C00,x             ; what was just printed,
        sta $7C28,x             ; on the next row
        inx
        cpx #4
        bne next
        lda #$7C
        sta $F7
        sta $D7
        lda #$2B
        sta $F6
        sta $D6
        jsr $FFB9               ; OSRDSC
        ldy #1
        jsr $FFB3               ; OSWRSC
        jmp $FFE0
END
    disc_of code 2000 '*RUN P'
    picture stored disc.ssd
    echo 'MODE 7:PRINT "0123":PRINT "01233"' >printed.bas
    picture printed --cpu 6502 printed.bas
    expect_same_pictures stored printed
}

test_basic_pokes_the_screen_and_the_chips() {
    echo '10 MODE 132:?&FE34=?&FE34 OR 4:?&FE34=?&FE34 AND 3:MODE 4:PLOT 69,0,1023:?&5801=?&5800
20 FOR I%=8 TO 15:?&FE21=I%*16+(1 EOR 7):NEXT:?&FE00=13:?&FE01=0:I%=GET' >text.bas
    "$BRAZIL" --cpu 6502 --tokenise text.bas program
    disc_of program FFFF1900 'CHAIN "P"'
    picture poked disc.ssd
    echo 'MODE 4:VDU 19,1,1;0;:MOVE 0,1023:DRAW 0,1019' >drawn.bas
    picture drawn --cpu 6502 drawn.bas
    expect_same_pictures poked drawn
}

test_printing_spares_a_program_until_a_mode_is_chosen() {
    assemble_6502 utility 0x3000 <<'END'
        ldx #0
next:   lda text,x
        jsr OSWRCH
        inx
        cpx #6
        bne next
        rts
text:   .byte 12, "Whole"
END
    echo "utility FFFF3000 FFFF3000" >utility.inf
    run --cpu 6502 -c utility </dev/null
    expect_stdout_has Whole
}

test_a_routine_sees_what_an_earlier_one_printed() {
    assemble_6502 print 0x2000 <<<'lda #$41
        jmp OSWRCH'
    assemble_6502 peek 0x2000 <<<'lda $7C00
        jmp hex'
    for name in print peek; do
        echo "$name FFFF2000 FFFF2000" >$name.inf
    done
    echo 'MODE 7:OSCLI "SAVE LOOK FFFF7C00+1":OSCLI "RUN print":OSCLI "RUN peek"' >t.bas
    run --cpu 6502 t.bas </dev/null
    expect_stdout_has A41
}

test_dos_plus_draws_in_a_graphics_mode() {
    need_corpus dosplus.adl
    cat >cga.asm <<'END'
        mov ax, 6
        int 10h
        push 0B800h
        pop es
        mov byte [es:2001h], 0F0h       ; in the second line
        mov bx, 50                      ; for DOS Plus to notice
delay:  loop delay
        dec bx
        jnz delay
        ret
END
    nasm -o cga.com cga.asm
    picture dos --deterministic --timeout 60 --disc "$BRAZIL_CORPUS/dosplus.adl" cga.com
    echo 'MODE 3:VDU 23,0,9,7|:DIM B% 4:!B%=&4009:B%?4=&F0:X%=B%:Y%=B% DIV 256:A%=6:CALL &FFF1' >stored.bas
    picture stored --cpu 6502 stored.bas
    expect_same_pictures dos stored
}
