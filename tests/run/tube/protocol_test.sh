# shellcheck shell=bash
# The Tube's protocol, with a client ROM of our own; and Acorn's ROMs.
# shellcheck source=tests/support/i80186.sh
source "$TESTS/support/i80186.sh"

# run_client [INPUT]: standard input is the client's script.
run_client() {
    { echo '%include "tube_client.inc"'; cat; echo end_rom; } >"$SCRATCH/client.asm"
    nasm -I "$TESTS/guest/" -o "$SCRATCH/client.rom" "$SCRATCH/client.asm"
    run --cpu 80186 --timeout 20 --deterministic --client-rom "$SCRATCH/client.rom" < <(printf '%b' "${1:-}")
}

# expect_replies LINE...: what was heard after the start-up.
expect_replies() {
    expect_status 0
    expect_stdout "$(printf '%s\n' 7F "$@")"
}

test_keyboard_commands() {
    run_client 'Qab1cd\n' <<'END'
        say 0
        hear 2
        say 0Ah, 'z', 'a', 3, 7, 0
        hear 5
END
    expect_replies 0051 7F6162630D
}

test_osbyte_and_osword() {
    run_client <<'END'
        say 4, 1, 0
        hear 1
        say 6, 42h, 0, 0F1h, 6, 0, 0FFh, 0F1h
        hear 6
        say 8, 6, 5, 99h, 0, 0, 20h, 0, 0
        say 8, 5, 2, 20h, 0, 5
        hear 5
END
    expect_replies 03 004900004942 9900002000
}

test_open_files() {
    run_client <<'END'
%macro with_handle 0
%%wait: in al, R2 - 2
        test al, 40h
        jz %%wait
        mov al, bh
        out R2, al
%endmacro
        say 12h, 80h, "file", 13
        mov dx, R2
        call get
        mov bh, al
        say 10h
        with_handle
        say 'x'
        hear 1
        say 6, 'y'              ; a fast BPUT, which has no reply
        with_handle
        say 9Dh, 0Ch
        with_handle
        say 0, 0, 0, 1, 1, 0Ch
        with_handle
        say 0, 0, 0, 0, 2
        hear 10
%rep 2
        say 0Eh
        with_handle
        hear 2
%endrep
        say 16h, 0, 0, 0, 0, 0, 0, 0, 5, 0, 0, 20h, 0
        with_handle
        say 3
        hear 12
        mov dx, R2
        call get
        hear 2
        say 12h, 0
        with_handle
        hear 1
        print [2001h]
END
    expect_replies 7F 00000000010000000002 0079 80FE '[1][5]000000020000000300002002' 8000 7F y
}

test_a_file_crosses_in_pages_and_then_bytes() {
    seq 200 >original
    run_client <<'END'
        say 2, "LOAD original 2000", 13
        hear 1
        say 14h, 0, 0, 22h, 0B4h, 0, 0, 20h, 0, 0, 0, 0, 2, 0, 0, 0, 1, "copy of it", 13, 0
        hear 13
END
    expect_replies '[7][7][1][5]7F' '[6][6][0][5]0100000003000002B400000002'
    cmp original copy
}

test_pairs_cross_both_ways() {
    run_client <<'END'
        mov word [2000h], 'ab'
        mov word [2002h], 'cd'
        mov byte [2004h], 'e'
        say 8, 0FAh, 13, 2, 0, 5, 0, 0, 20h, 0, 0, 0, 30h, 0, 1, 13, 0
        say 8, 0FAh, 13, 3, 0, 6, 0, 0, 21h, 0, 0, 0, 30h, 0, 1, 13, 1
        hear 1
        mov si, 2100h
        mov cx, 5
        mov dx, R1
        rep outsb
END
    expect_replies '[2][0][5][3][5]0D' abcde
}

test_running_a_file_sends_its_entry_point() {
    printf code >program
    echo 'program 00002000 12345678' >program.inf
    run_client <<'END'
        say 2, "program", 13
        hear 1
        mov al, [ADDRESS + 1]
        call hex
END
    expect_replies '[1][4][5]80' 56
}

test_errors_escape_and_events_interrupt() {
    run_client <<'END'
        mov word [AFTER_ERROR], next
        say 2, "nosuch", 13
        hear 1
next:   say 4, 0, 7Dh
        hear 1
        say 4, 0, 7Eh
        hear 1
        say 4, 4, 14
        hear 1
        hlt
END
    expect_replies '!FEBad command' 'eC0 00' 'e80 FF' 00 'e000004 '
}

test_a_broken_protocol_is_reported() {
    local script message
    while IFS='=' read -r script message; do
        run_client <<<"${script//;/$'\n'}"
        expect_status 1
        expect_stderr_has "$message"
    done <<'END'
say 3=&03 is not a command
hear 1=it waits for the host, while the host waits for it
say 4,1;hear 1=it waits for the host, while the host waits for it
cli;say 2,"SAVE f 0+1",13;jmp $=it does not answer a transfer of type 0
a: say 4,1,0;jmp a=it does not read what the host sends through R2
say 2;a: say "long";jmp a=a string of over 4095 characters
cli;hlt=Processor halted
END
}

test_roms_that_are_wrong() {
    head -c 16384 /dev/zero | tr '\0' '\377' >blank
    head -c 2048 /dev/zero >small
    for choice in '80186 blank' '80186 small' 'arm blank' 'arm small' '6502 blank' '6502 small'; do
        run --cpu "${choice% *}" --client-rom "${choice#* }"
        expect_status 2
        expect_stderr_has "${choice#* } is not a client ROM for the"
    done
    head -c 16384 /dev/zero >zeros
    run --cpu 80186 --client-rom zeros -c CAT
    expect_stderr_has 'zeros does not start as a client ROM for this processor'
}

test_commands_are_typed_at_each_real_rom() {
    need_corpus ARMeval_100.rom BIOS.rom 6502Intern.rom
    seq 300 >original
    for choice in 'arm ARMeval_100' '80186 BIOS' '6502 6502Intern'; do
        local options=(--cpu "${choice% *}" --client-rom "$BRAZIL_CORPUS/${choice#* }.rom")
        run "${options[@]}" -c 'LOAD original 8000' -c 'SAVE copy 8000+444' -c 'TYPE original'
        expect_status 0
        expect_stdout "$(seq 300)"
        cmp original copy
        rm copy
        run "${options[@]}" -c nosuch -c 'EXIT 3'
        expect_status 1
        expect_stderr_has 'Bad command'
    done
}

test_a_program_runs_under_the_real_80186_rom() {
    need_corpus BIOS.rom
    assemble_80186 d <<<$'show 1234h\nret'
    run --cpu 80186 --client-rom "$BRAZIL_CORPUS/BIOS.rom" d
    expect_status 0
    expect_stdout 1234
}

test_errors_that_a_real_rom_reports_give_status_1() {
    need_corpus ARMeval_100.rom BIOS.rom 6502Intern.rom
    local cpu rom code message
    while read -r cpu rom code message; do
        printf '%b' "$code" >program
        run --cpu "$cpu" --client-rom "$BRAZIL_CORPUS/$rom.rom" ./program </dev/null
        expect_status 1
        expect_stderr_has "brazil: $message"
    done <<'END'
arm ARMeval_100 \xff\xff\xff\xe7 Undefined instruction at
80186 BIOS \xcd\x4f\x05Oops\x00 Oops (error &5)
6502 6502Intern \x00\x05Oops\x00 Oops (error &5)
END
    run --client-rom "$BRAZIL_CORPUS/ARMeval_100.rom" -c ShowRegs
    expect_status 0
}
