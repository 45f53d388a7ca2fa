# shellcheck shell=bash disable=SC2016
# The A* prompt and its commands.

# Prints "A" and leaves, from &2000.
POKE_PROGRAM=(-c 'memorya 2000 E3A00041' -c 'memorya 2004 EF000000' -c 'memorya 2008 EF000011')

test_banner_and_errors_at_the_prompt() {
    run --ram 1M <<<"nosuch"
    expect_status 0
    expect_stdout $'Acorn ARM Second Processor 1024K\n\nA*\n\nBad command (254)\nA*'
    expect_stderr ""
}

test_commands_have_no_abbreviations_and_are_not_for_oscli() {
    run -c "memo. 0"
    expect_status 1
    brazil_program program <<<'oscli "showregs"'
    run program
    expect_stderr_has "Bad command"
}

test_memory_ranges() {
    run -c 'initstore 44434241' -c 'memory 2000 +20' -c 'memory b 2001 2002' -c 'memory 3000 -20 +10'
    expect_stdout <<'END'
Store initialised to &44434241
Address  :     3 2 1 0     7 6 5 4     B A 9 8     F E D C :    ASCII Data

00002000 :    44434241    44434241    44434241    44434241 : ABCDABCDABCDABCD
00002010 :    44434241    44434241    44434241    44434241 : ABCDABCDABCDABCD
Address  : 00 01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 0E 0F :    ASCII Data

00002001 : 42 43 44 41 42 43 44 41 42 43 44 41 42 43 44 41 : BCDABCDABCDABCDA
Address  :     3 2 1 0     7 6 5 4     B A 9 8     F E D C :    ASCII Data

00002FE0 :    44434241    44434241    44434241    44434241 : ABCDABCDABCDABCD
END
    run -c 'memory 1000'
    expect_equal "$(wc -l <"$SCRATCH/stdout")" 18
    run -c 'memory 2000000'
    expect_stderr_has "Bad address"
    run -c 'memory'
    expect_stderr_has "Syntax: *Memory [B] <address>"
}

test_memory_a_asks_for_values() {
    run -c 'memorya 2000' -c 'memorya b 2009' -c 'memory 2000 +10' < <(printf '11\n\n33\n-\n-\n22\n\nq\n17F\n.\n')
    sed -i 's/ $//' "$SCRATCH/stdout"
    expect_stdout <<'END'
00002000 : 00000000;
         . 00000011
00002004 : 00000000;
00002008 : 00000000;
         . 00000033
0000200C : 00000000;
00002008 : 00000033;
00002004 : 00000000;
         . 00000022
00002008 : 00000033;
0000200C : 00000000;
00002009 : 00;
         . 7F
0000200A : 00;
Address  :     3 2 1 0     7 6 5 4     B A 9 8     F E D C :    ASCII Data

00002000 :    00000011    00000022    00007F33    00000000 : ...."...3.......
END
}

test_registers_are_addresses_and_pc_is_8_below_r15() {
    run -c 'memorya E78 60002003' -c 'memorya E7C 80002010' -c 'memoryi r14 +4' -c 'memoryi pc +4'
    expect_stdout_has '00002000 : 00000000'
    expect_stdout_has '00002008 : 00000000'
}

test_go_s_command_line() {
    brazil_program program <<<'swi GetEnv; swi Write0; swi Exit'
    run -c 'load program 1000' -c 'go ; a  b'
    expect_stdout "GO a  b"
}

test_a_line_that_is_not_understood_goes_to_the_mos() {
    brazil_program memory <<<'say "the file"; swi Exit'
    run -c 'memory please'
    expect_stdout "the file"
}

test_remarks_at_the_prompt_have_no_error_number() {
    run < <(printf 'breakclr 2000\nbreakset 2000\nbreakset 2000\nbreakclr\nnbreakclr 2000\nmemoryi 2000 +4\nmemorya 2000\n\033')
    expect_equal "$(sed '1,2d; /^A\*$/d; /^$/d; s/ $//' "$SCRATCH/stdout")" "There is no breakpoint there
Resetting breakpoint at same place
Clear all breakpoints? [Y/<anything>]
00002000 : 00000000   ANDEQ   R0 ,R0 ,R0
00002000 : 00000000;
Escape"
    run -c 'breakclr 2000'
    expect_status 1
    run <<<$'memorya 2000 E3A0F000\ngo 2000'
    expect_stdout_has $'Entering Supervisor because of branch through 0\nRegister dump'
}

test_transfer_asks_and_reports() {
    mkdir -p a/sub b
    echo 1 >a/one
    head -c 9000 /dev/zero >a/two
    "$BRAZIL" --pack "$SCRATCH/d.ssd" b
    run --disc "$SCRATCH/d.ssd" -c 'transfer net`dir@$.a net`dir@$.b' -c 'transfer net`dir@$.a net`dir@$.a *' \
        <<<$'one\n\ntwo\nthree\n'
    sed -i 's/ $//' "$SCRATCH/stdout"
    expect_stdout <<'END'
Filename to copy
New Name or RETURN
File one copied from net`dir $.a to net`dir $.b, 2 bytes
Filename to copy
New Name or RETURN
File two copied from net`dir $.a to net`dir $.b as three, 8K bytes
Filename to copy
Transfer all files from net`dir $.a to net`dir $.a
File one copied from net`dir $.a to net`dir $.a, 2 bytes
sub is a directory
File two copied from net`dir $.a to net`dir $.a, 8K bytes
END
    cmp a/one b/one
    cmp a/two b/three
    # The disc is the current filing system again.
    run --disc "$SCRATCH/d.ssd" -c 'transfer net`dir@$.a net`dir@$.b one' -c 'info one'
    expect_stderr_has "Not found"
}

test_results_of_file_calls_as_the_rom_gives_them() {
    echo >f
    brazil_program program <<'END'
        .irp    mode, 0xC0, 0x40
        text    r1, "f"
        mov     r0, #\mode
        swi     Open
        mov     r1, r0
        mov     r0, #4
        mov     r2, #SPARE
        mov     r3, #1
        swi     Multiple
        hex     r0
        swi     BGet
        mov     r0, #0
        tst     r1, #0x100
        swine   BGet
        swi     Open
        .endr
END
    run program
    expect_stdout $' 00000000\n 00000004'
    expect_stderr_has "End of file on fast channel"
}

test_memory_i_pages() {
    run -c 'memoryi 2000' < <(printf ' \n')
    expect_equal "$(grep -c ' : 00000000 ' "$SCRATCH/stdout")" 48
    run "${POKE_PROGRAM[@]}" -c 'memoryi 2004 +8'
    expect_stdout_has "00002004 : EF000000   SWI     WriteC"
}

test_break_points() {
    run --deterministic "${POKE_PROGRAM[@]}" -c 'breakset 2004' -i \
        < <(printf 'go 2000\nmemorya e40 42\ncontinue\nNcontinue\nYbreaklist\nbreakclr\nymemoryi r15 +4\nbreakclr 2004\n')
    expect_stdout_has "Stopped at break point at 00002004"
    expect_stdout_has "R0  = 00000041"
    expect_equal "$(grep -c 'out of line execute' "$SCRATCH/stdout")" 2
    expect_equal "$(grep -cx B "$SCRATCH/stdout")" 1
    expect_stdout_has "Finished after 0.00 sec."
    expect_stdout_has "00002004    EF000000"
    expect_stdout_has "00002004 : EF000000"
    expect_stdout_has "There is no breakpoint there"
}

test_break_point_limits() {
    run -c 'breakset 3000000'
    expect_stderr_has "Bad breakpoint"
    run < <(for n in {10..26}; do echo "breakset ${n}00"; done)
    expect_equal "$(grep -c 'No room' "$SCRATCH/stdout")" 1
}

test_help_comes_from_the_tables() {
    run -c help
    expect_stdout_has "  Supervisor"
    run -c 'h. super.'
    for name in BreakClr BreakList BreakSet Buff NoBuff Continue InitStore Memory MemoryA MemoryI Quit ShowRegs \
        Transfer; do
        expect_stdout_has "  $name "
    done
    run -c 'help fx'
    expect_stdout_has "Makes an OSBYTE call."
}

test_prompt_is_not_spooled() {
    run < <(printf 'spool log\ntime\nspool\n')
    grep -q time log || fail "the typing was not spooled"
    if grep -qF 'A*' log; then fail "the prompt was spooled"; fi
}
