# shellcheck shell=bash disable=SC2016
# --printer, under every system.
# shellcheck source=tests/support/dos.sh
source "$TESTS/support/dos.sh"

# print_from_basic [OPTION...]: runs standard input as BASIC, with the printer's output in ../paper.
print_from_basic() {
    cat >t.bas
    run --timeout 20 --printer "$SCRATCH/paper" "$@" t.bas </dev/null
    expect_status 0
}

expect_paper() { expect_bytes "$1" "$SCRATCH/paper"; }

test_a_listing_is_a_text_file() {
    for options in '--cpu 6502' '--os brazil' '--os riscos'; do
        echo 'old contents, which are longer than the new' >"$SCRATCH/paper"
        # shellcheck disable=SC2086
        run --timeout 20 --printer "$SCRATCH/paper" $options BASIC <<<$'10 PRINT 1\n20 END\nVDU 2\nLIST\nVDU 3\nPRINT 2'
        expect_status 0
        expect_equal "$(cat "$SCRATCH/paper")" $'>LIST\n   10 PRINT 1\n   20 END\n>VDU 3'
    done
}

test_escape_sequences_and_bit_images_survive() {
    print_from_basic <<'END'
VDU 1,88
VDU 2,1,27,1,75,1,2,1,0,1,13,1,10:PRINT "a";:COLOUR 1:PRINT "b":VDU 3
*FX 3,10
VDU 27,65,13,27,42,1,2,0,13,13:PRINT "c"
*FX 6,0
PRINT "d";CHR$0
*IGNORE
VDU 0
*FX 5,0
PRINT "sunk"
*FX 5,2
*FX 3,0
*FX 138,3,101
PRINT ;ADVAL(-4)
END
    expect_paper '\033K\002\000\r\nab\n\033A\r\033*\001\002\000\r\rc\nd\n\r\000e'
    expect_stdout $'ab\n63'
}

test_a_user_printer_routine_gets_the_bytes() {
    print_from_basic --cpu 6502 <<'END'
DIM code% 80,b% 8
FOR pass%=4 TO 6 STEP 2:P%=&900:O%=code%
[OPT pass%
CMP #0:BEQ take:CMP #1:BNE done:CLC:RTS
.take LDA #145:LDX #3:JSR &FFF4:BCS empty
TYA:LDX &A00:STA &A01,X:INC &A00
.done RTS
.empty LDA #123:LDX #3:JMP &FFF4
]:NEXT
FOR i%=0 TO P%-&901:PROCpoke(&900+i%,code%?i%):NEXT
PROCpoke(&A00,0):PROCpoke(&222,0):PROCpoke(&223,9)
*FX 5,3
*FX 3,10
PRINT STRING$(70,"x");"y";
*FX 5,1
PRINT "z";
*FX 3,0
PRINT ;FNpeek(&A00);CHR$FNpeek(&A47):END
DEF PROCpoke(a%,v%):!b%=a%:b%?4=v%:A%=6:X%=b%:Y%=b% DIV 256:CALL &FFF1:ENDPROC
DEF FNpeek(a%):!b%=a%:A%=5:X%=b%:Y%=b% DIV 256:CALL &FFF1:=b%?4
END
    expect_stdout 71y
    expect_paper z
}

test_risc_os_has_a_device_a_swi_and_variables() {
    print_from_basic --os riscos <<'END'
SYS "OS_PrintChar",13 TO ;f%:PRINT ;f% AND 2
h%=OPENOUT "printer:":BPUT#h%,"device":CLOSE#h%
*Echo redirected { > printer: }
*Set PrinterType$5 kept
*FX 5,5
VDU 2:PRINT "to a file":VDU 3
*Set PrinterType$5 second
VDU 2,1,65:CLOSE#0:h%=OPENOUT "other":VDU 1,66,3:CLOSE#h%
*Set PrinterType$5 nowhere.kept
ON ERROR PRINT "refused":END
VDU 2,65
END
    expect_paper '\rdevice\nredirected\n\r'
    expect_bytes 'to a file\r' kept
    expect_equal "$(cat second other)" B
    expect_stdout $'0\nto a file\nrefused'
}

test_pipes_and_failures() {
    echo 'PRINT "screen":VDU 2,21:PRINT "paper":VDU 6,3:PRINT "again"' >t.bas
    run --printer /dev/stdout t.bas
    expect_stdout $'screen\npaper\nagain'
    mkfifo "$SCRATCH/pipe"
    cat "$SCRATCH/pipe" >"$SCRATCH/paper" &
    run --timeout 20 --printer "$SCRATCH/pipe" t.bas
    wait
    expect_paper 'paper\n'
    run --timeout 0.2 --printer "$SCRATCH/pipe" t.bas
    expect_status 124
    run --printer /dev/full t.bas
    expect_status 1
    expect_stderr_has "Cannot write the printer's output to /dev/full: No space left"
    run --printer nowhere/paper t.bas
    expect_status 2
    expect_stderr_has 'nowhere/paper: No such file'
    run --printer "$SCRATCH/paper" -c 'FX 1'
    expect_paper ''
}

test_dos_plus_prints() {
    need_corpus dosplus.adl
    DOS_DISC=$BRAZIL_CORPUS/dosplus.adl
    dos_program "$SCRATCH/test.com" <<'END'
        mov ah, 5
        mov dl, 'a'
        int 21h
        mov ah, 40h
        mov bx, 4
        mov cx, 6
        mov dx, bytes
        int 21h
        mov ax, 'c'
        xor dx, dx
        int 17h
        mov ax, 4C00h
        int 21h
bytes:  db 'b', 13, 10, 27, 0, 200
END
    run_dos --printer "$SCRATCH/paper" "$SCRATCH/test.com" </dev/null
    expect_status 0
    expect_paper 'ab\r\n\033\000\310c'
    printf 'echo one>prn\r\necho two>lpt1\r\n' >"$SCRATCH/test.bat"
    run_dos --printer "$SCRATCH/paper" "$SCRATCH/test.bat" </dev/null
    expect_paper 'one\r\ntwo\r\n'
}
