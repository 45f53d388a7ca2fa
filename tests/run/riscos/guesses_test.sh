# shellcheck shell=bash disable=SC2016
# The guesses about RISC OS programs: each shows once in a trace, and none loses output.
# shellcheck source=tests/support/riscos.sh
source "$TESTS/support/riscos.sh"

expect_guess_once() {
    expect_equal "$(grep -c "guess: .*$1" "$SCRATCH/stderr")" 1
}

# copier FILE [SETTING]: copies keys to the screen, with a mark after each, as far as a full stop.
copier() {
    riscos_program "$1" <<END
        ${2-}
1:      swi     ReadC
        bcs     2f
        cmp     r0, #'.'
        beq     2f
        swi     WriteC
        mov     r0, #'^'
        swi     WriteC
        b       1b
2:      exit
END
}

test_handlers_make_no_difference_to_what_a_filter_writes() {
    copier plain,ff8
    copier careful,ff8 'handler 7, 2f; handler 3, 2f'
    for input in abc. $'a\tb\1\4\177\351^|D\r\nc\n.' $'a\33b.'; do
        for vdu in text raw; do
            run --vdu $vdu plain,ff8 <<<"$input"
            expect_stdout_has 'a^'
            mv "$SCRATCH/stdout" expected
            run --vdu $vdu careful,ff8 <<<"$input"
            cmp expected "$SCRATCH/stdout" || fail "the output differs for $vdu"
        done
    done
}

test_a_program_that_ignores_ctrl_d_is_stopped() {
    copier careful,ff8 'handler 7, 2f; handler 3, 2f'
    run --trace calls careful,ff8 < <(printf a)
    expect_stdout 'a^^^^^^^^^^^^^^^^^'
    expect_status 0
    expect_guess_once Ctrl-D
}

test_a_redirection_ends_with_ctrl_d_too() {
    riscos_program careful,ff8 <<<'handler 7, 2f; handler 3, 2f; swi ReadC; swi ReadC; hex r0; 2: exit'
    printf a >input
    commands '/careful { < input }' </dev/null
    expect_stdout ' 00000004'
}

test_an_early_unixlib_gets_piped_input_whatever_the_output_is() {
    riscos_program prog,ff8 <<<'oscli "Echo [<Unix$tty>]"; exit'
    run --vdu raw --trace calls prog,ff8 </dev/null
    expect_stdout_has '[stdio:]'
    expect_guess_once 'early UnixLib'
}

# short_image MISSING
short_image() {
    assemble_arm short,ff8 0x8000 <<END
start:  .word   0xE1A00000, 0xE1A00000, 0xE1A00000
        bl      1f
        swi     0x11
        .word   end - start + $1, 0, 0, 0
1:      swi     0x100 + 'x'
        swi     0x11
end:
END
}

test_an_image_may_be_a_little_short() {
    short_image 16
    run --trace calls short,ff8 </dev/null
    expect_stdout x
    expect_guess_once shorter
    short_image 20
    run short,ff8 </dev/null
    expect_error 'is truncated'
}

test_a_later_unixlib_is_known_by_its_module() {
    riscos_program prog,ff8 <<<'mov r0, #110; swi 0x55C84; swi 0x10; swi 0x02; exit'
    run --trace calls prog,ff8 a </dev/null
    expect_stdout 'prog <rawstdin: >stdout: 2>stderr: a'
    expect_guess_once 'this has UnixLib'
}
