# shellcheck shell=bash disable=SC2016
# The commands and calls that a Master's MOS, DFS and ADFS add.
# shellcheck source=tests/support/m6502.sh
source "$TESTS/support/m6502.sh"

# disc IMAGE FILE...: an image with those files, each of which holds its own name.
disc() {
    mkdir "$SCRATCH/$1.files"
    for name in "${@:2}"; do echo "$name" >"$SCRATCH/$1.files/$name"; done
    "$BRAZIL" --pack "$1" "$SCRATCH/$1.files"
}

test_backup_and_form_erase_only_when_told_to() {
    disc a.ssd ONE
    disc b.dsd TWO
    cp b.dsd before
    run --disc a.ssd --disc b.dsd,rw -c 'BACKUP 0 1' -c 'FORM 80 1' <<<'NN'
    run --disc a.ssd --disc b.dsd,rw -c 'BACKUP 0 1' </dev/null
    run --disc a.ssd --disc b.dsd -c ENABLE -c 'BACKUP 0 1'
    expect_stderr_has 'Disc read only'
    run --disc b.dsd,rw -c ENABLE -c 'FORM 80 1'
    expect_stderr_has 'Drive 1 is empty'
    cmp before b.dsd
    run --disc a.ssd --disc b.dsd,rw -c 'BAC. 0 3' <<<Y
    run --disc b.dsd -c 'TYPE :2.ONE' -c 'TYPE TWO'
    expect_stdout $'ONE\nTWO'
    run --disc b.dsd,rw -c ENABLE -c 'FORM40 0' -c MAP -c 'MAP 2' -c 'VERIFY 0 2'
    expect_stdout <<'END'
Formatting drive 0
Address :  Length
  002   :   18E
Address :  Length
  003   :   31D
Verifying drive 0
Verifying drive 2
END
    run --disc b.dsd -c 'TYPE :2.ONE' -c 'TYPE TWO'
    expect_stdout ONE
    expect_stderr_has 'Not found'
    run -c ENABLE -c 'FORM 80 0'
    expect_stderr_has 'not a disc image'
}

test_commands_reach_across_filing_systems() {
    disc a.ssd ONE
    disc b.adl TWO GONE ZED
    run --disc a.ssd --disc b.adl,rw -c 'MOVE ONE -ADFS-Copy' -c '-ADFS-TYPE Copy' -c 'TYPE ONE' \
        -c '-ADFS-DELETE GONE' -c '-ADFS-FX 109' -c MAP -c BYE
    expect_stdout <<'END'
ONE
ONE
Address :  Length
000007  :  000001
00000B  :  0009F5
END
    run --disc a.ssd --disc b.adl -c 'FX 143,18,8' -c LEX
    expect_stdout_has 'Copy       WR'
    printf 'FX 1\nTYPE ONE\n' >Tool
    run --disc a.ssd -c NET -c LIBFS -c DISC -c Tool
    expect_stdout ONE
}

test_a_file_comes_before_a_command_that_older_machines_lack() {
    for name in MAP X MOVE; do echo "TYPE $name" >$name; done
    run -c MAP
    expect_stdout 'TYPE MAP'
    run -c x
    expect_stdout 'TYPE X'
    run -c MOV.
    expect_stderr_has 'Syntax: *MOVE'
}

test_calls_describe_the_disc() {
    disc a.ssd ONE
    cat >t.bas <<'END'
DIM b% 9
PRINT ~FNword(&7E),~FNword(&71);:c%=FNword(&7D):OSCLI "DELETE ONE":PRINT ~FNword(&71),FNword(&7D)-c%:END
DEF FNword(A%):!b%=0:X%=b%:Y%=b% DIV 256:CALL &FFF1:=!b%
END
    run --cpu 6502 --disc a.ssd,rw t.bas
    expect_stdout '     32000     31D00     31E00         1'
}

test_sideways_ram_has_pseudo_addresses_and_calls() {
    printf 'across banks' >Data
    cat >t.bas <<'END'
DIM b% 20,t% 20
*SRDATA W
*SRD. X
*SRLOAD Data 3FEA
?b%=&40:b%!1=t%:b%!5=12:b%!8=&3FEA:PROCword(&42):t%?12=13:PRINT $t%
*SRROM X
$t%="Out":OSCLI "SRWRITE "+STR$~t%+"+4 9000 Y":OSCLI "SRREAD FFFF0A00+4 9000 6"
?b%=0:b%!1=&A00:b%?3=&11:b%!4=&8010:b%!6=6:PROCword(&43)
*TYPE Out
*SRSAVE Bad 3FEA+C
DEF PROCword(A%):X%=b%:Y%=b% DIV 256:CALL &FFF1:ENDPROC
END
    run --cpu 6502 t.bas
    expect_stdout $'across banks\n banks'
    expect_stderr_has 'Illegal address'
}

# A ROM that answers any command with its first letter.
make_greedy_rom() {
    assemble_6502 rom 0x8000 <<'END'
        service_rom
service:
        cmp #4
        bne :+
        lda ($F2),y
        jsr OSWRCH
        lda #0
:       rts
END
}

test_roms_come_between_the_mos_and_the_filing_system() {
    make_greedy_rom
    run --rom rom -c 'FX 1' -c 'SH.' -c DISC -c VERIFY -c 'W.' -c DIR
    expect_stdout VWD
    run -c 'SRLOAD rom 8000 W I' -c Hello -c 'SRDATA W'
    expect_stdout H
    expect_stderr_has 'RAM occupied'
}

test_a_rom_is_unplugged_from_the_next_run() {
    make_greedy_rom
    run --cmos cmos --rom rom -c 'UNPLUG 15' -c Hello
    expect_stdout H
    run --cmos cmos --rom rom -c ROMS -c 'INSERT &F' -c Hello
    expect_stdout_has 'ROM F Test unplugged'
    expect_stderr_has 'Bad command'
    run --cmos cmos --rom rom -c Hello
    expect_stdout H
}

test_exec_and_spool_use_the_mos_vectors() {
    assemble_6502 hook 0x900 <<'END'
        ldx #3
:       lda $216,x
        sta old,x
        lda new,x
        sta $216,x
        dex
        bpl :-
        rts
get:    jsr old_get
        bcs :+
        cmp #'?'
        bne clear
        lda #'a'
clear:  clc
:       rts
old_get:
        jmp (old)
put:    and #$DF
        jmp (old + 2)
new:    .word get, put
old:    .word 0, 0
END
    printf 'quiet' >a
    printf 'SPOOL log\r\nTYPE ?\nSPOOL\r' >keys
    run -c 'LOAD hook FFFF0900' -c 'GOIO 900' -c 'EXEC keys'
    expect_status 0
    expect_equal "$(head -c 5 log)" QUIET
}

test_exec_and_spool_use_risc_os_vectors() {
    printf 'ab\r\ncd\r\n' >keys
    cat >t.bas <<'END'
DIM P% 99
[OPT 0:.n EQUD 0:.get STMFD R13!,{R0}:LDR R0,n:ADD R0,R0,#1:STR R0,n:LDMFD R13!,{R0}:MOVS PC,R14
.put BIC R0,R0,#32:MOVS PC,R14:]
SYS "OS_Claim",10,get:SYS "OS_Claim",11,put
*Exec keys
INPUT ""a$,""b$
*Spool log
PRINT a$;b$;
*Spool
SYS "OS_Release",10,get:SYS "OS_Release",11,put
PRINT ;!n
END
    run --os riscos t.bas </dev/null
    expect_stdout_has abcd7
    expect_equal "$(cat log*)" ABCD
}
