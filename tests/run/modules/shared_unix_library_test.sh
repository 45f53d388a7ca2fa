# shellcheck shell=bash
# SharedUnixLibrary's processes, and GCC's ELF files.
# shellcheck source=tests/support/riscos.sh
source "$TESTS/support/riscos.sh"

# client FILE: a program that starts with its process in R4 and its command line in R6.
client() {
    {
        cat <<'END'
        .equ    MALLOC, 8; .equ EXIT, 16; .equ ID, 20; .equ PARENT, 24; .equ DESCRIPTORS, 64
        .equ    STATUS, 96; .equ CHILDREN, 100; .equ FORK, 108; .equ EXEC, 116; .equ WIMP_SLOT, 120
        .macro  call function, first=0, second=0, third=0
        ldr     r0, [r4, #ID]
        ldr     r1, =\first
        ldr     r2, =\second
        ldr     r3, =\third
        mov     lr, pc
        ldr     pc, [r4, #\function]
        .endm
        .macro  exec command
        call    MALLOC, 64
        mov     r1, r0
        text    r2, "\command"
        ldmia   r2, {r5-r12}
        stmia   r1, {r5-r12}
        ldr     r0, [r4, #ID]
        mov     r2, #0x10000
        mov     r3, #0x20000
        ldr     pc, [r4, #EXEC]
        .endm
        .equ    process, 0xA000
        .equ    variable, 0xA004
        swi     GetEnv
        mov     r6, r0
        mov     r0, #107
        swi     0x55C84         @ Initialise
        mov     r4, r0
END
        cat
    } | riscos_program "$1"
}

test_a_process_has_memory_and_an_exit_status() {
    client prog,ff8 <<'END'
        swi     0x55C83         @ Count
        hex     r0
        call    MALLOC, 0x7000000
        hex     r0
        call    WIMP_SLOT, 0x28000
        hex     r0
        call    EXIT, 7
END
    run prog,ff8
    expect_stdout $' 00000001\n 00000000\n 00028000'
    expect_status 7
}

# parent HEAP_END STACK: its child, on standard input, first changes a variable and a register. It prints both,
# the child's status, and whether the child and its own process are where UnixLib looks for them.
parent() {
    client parent,ff8 <<END
        call    MALLOC, 256 * 12
        str     r0, [r4, #DESCRIPTORS]
        mov     r7, #1
        mov     r8, #process
        str     r7, [r8, #4]
        call    FORK, process, $1, $2
        teq     r0, #0
        bne     back
        ldr     r4, [r8]
        mov     r7, #2
        str     r7, [r8, #4]
$(cat)
back:   ldr     r5, [r8, #4]
        ldr     r6, [r0, #STATUS]
        ldr     r9, [r4, #CHILDREN]
        sub     r9, r9, r0
        ldr     r10, [r8]
        sub     r10, r10, r4
        hex     r5, r7, r6, r9, r10
        call    EXIT, 3
END
    run --timeout 20 parent,ff8 </dev/null
    expect_status 3
}

test_fork_keeps_the_parents_memory_and_vfork_shares_it() {
    parent 0x10000 0x20000 <<<'call EXIT, 0'
    expect_stdout ' 00000001 00000001 00080000 00000000 00000000'
    parent 0 0 <<<'call EXIT, 0'
    expect_stdout ' 00000002 00000001 00080000 00000000 00000000'
}

test_exec_runs_any_command_and_returns_to_the_parent() {
    riscos_program plain,ff8 <<<'mov r0, #0xA000; str r0, [r0, #4]; exit 9'
    parent 0 0 <<<'exec plain'
    expect_stdout ' 00000002 00000001 00080009 00000000 00000000'
    parent 0x10000 0x20000 <<<'exec "Echo hello"'
    expect_stdout $'hello\n 00000001 00000001 00080000 00000000 00000000'
    parent 0 0 <<<'exec nothing'
    expect_stdout ' 00000002 00000001 00080001 00000000 00000000'
    expect_stderr "File 'nothing' not found"
}

test_a_child_with_unixlib_takes_the_process_over() {
    client child,ff8 <<'END'
        print   r6
        ldr     r0, =0x10B00    @ killed by a signal
        str     r0, [r4, #STATUS]
        call    EXIT, 1
END
    parent 0 0 <<<'exec "child a"'
    expect_stdout $'child a\n 00000002 00000001 00090B00 00000000 00000000'
    client middle,ff8 <<<'exec "child b"'
    parent 0 0 <<<'exec middle'
    expect_stdout $'child b\n 00000002 00000001 00090B00 00000000 00000000'
    echo 'child c' >script,feb
    parent 0 0 <<<'exec script'
    expect_stdout_has '2>stderr: c'
    expect_stdout_has ' 00080001 '
}

test_fork_fails_at_the_limit_and_every_parent_still_wakes() {
    client prog,ff8 <<'END'
        mov     r8, #process
        mov     r7, #0
1:      add     r7, r7, #1
        call    FORK, process
        teq     r0, #0
        ldreq   r4, [r8]
        beq     1b
        cmn     r0, #1
        teqne   r7, #1
        bne     2f
        hex     r7
2:      call    EXIT, 5
END
    run --timeout 20 prog,ff8
    expect_stdout $' 00000040\n 00000001'
    expect_status 5
}

test_programs_that_never_leave_do_not_use_up_the_processes() {
    client prog,ff8 <<<'exit'
    printf 'prog\n%.0s' {1..100} >script,feb
    run script,feb
    expect_status 0
}

test_a_program_that_execs_itself_for_ever_is_stopped() {
    client again,ff8 <<<'exec again'
    run --timeout 20 again,ff8
    expect_status 1
}

test_arguments_are_escaped_for_unixlib_to_read_them_as_typed() {
    client prog,ff8 <<<'print r6; exit; .asciz "SharedUnixLibrary"'
    run prog,ff8 's/\(a\)/"/' '>x' '' $'two\nlines' "it's" '"quoted"' plain
    expect_stdout_has '2>stderr: s/\\(a\\)/\x22/ ">x" "" two\x0Alines "it'\''s" \x22quoted\x22 plain'
    commands 'prog "a\b" >out'
    expect_stdout_has '2>stderr: "a\b" >out'
}

# The program asks for each name in the file "names", and prints the length of what it finds, or -1.
test_a_host_path_among_the_arguments_means_the_hosts_file() {
    client prog,ff8 <<'END'
        text    r1, "names"
        mov     r0, #255
        mov     r2, #0xB000
        mov     r3, #0
        swi     0x08            @ OS_File
        mov     r7, #0xB000
1:      mov     r0, #17
        mov     r1, r7
        swi     X + 0x08
        teq     r0, #1
        mvnne   r4, #0
        hex     r4
2:      ldrb    r0, [r7], #1
        teq     r0, #10
        bne     2b
        ldrb    r0, [r7]
        teq     r0, #0
        bne     1b
        exit
END
    mkdir -p src/deep both
    printf 1 >main.c
    printf 22 >src/x.h
    printf 333 >src/deep/leaf
    printf 4444 >both/one
    printf 55555 >both.one
    printf 666666 >script.sed
    printf 7777777 >untyped.c
    printf '%s\n' main.c src.h.x src/deep.leaf both.one script.sed "$PWD/main.c" untyped.c src/deep/..x/h >names
    run prog,ff8 main.c ./src/x.h src/deep both.one -fscript.sed "$PWD/main.c" src/deep/..
    expect_equal "$(xargs <"$SCRATCH/stdout")" '00000001 00000002 00000003 00000004 00000006 00000001 FFFFFFFF 00000002'
    echo main.c >src/names
    run --root src prog,ff8 main.c
    expect_stdout ' FFFFFFFF'
}

test_rawstdin_keeps_line_ends_can_go_back_and_is_no_file_once_open() {
    cat >read,fd1 <<'END'
DIM b% 99:h%=OPENIN"rawstdin:"
SYS "OS_GBPB",4,h%,b%,4:PRINT ;~!b%
PTR#h%=1:PRINT ;BGET#h%;" ";PTR#h%
SYS "XOS_Args",1,h%,5 TO ;flags%:PRINT ;flags% AND 1
SYS "OS_Args",7,h%,b%,,,99:SYS "OS_File",17,b% TO kind%:PRINT ;kind%
END
    run read,fd1 < <(printf 'a\r\n\r')
    expect_stdout $'D0A0D61\n13 2\n1\n0'
}

test_the_dynamic_linkers_failure_is_not_a_success() {
    riscos_program prog,ff8 <<<'ldr r1, 1f; mov r2, #0; swi 0x11; 1: .ascii "ABEX"; .word 0; .asciz "Dynamic Linker error"'
    run prog,ff8
    expect_status 1
}

test_a_dynamic_elf_file_goes_to_its_run_action() {
    arm-none-eabi-as -o tool.o <<<'swi 0x11; .section .interp, "a"; .asciz "ld-riscos/so/1"'
    arm-none-eabi-ld -e 0x8000 -o tool,e1f tool.o
    run tool,e1f
    expect_error "needs GCCSDK's !SharedLibs"
    # shellcheck disable=SC2016 # RISC OS's variable
    run -c 'Set Alias$@RunType_E1F Echo loader %*0' -c 'tool one' tool,e1f two
    expect_stdout $'loader tool one\nloader tool two'
}

test_risc_os_opens_wc_is_a_unix_filter() {
    need_corpus extra/rool-wc,ff8
    printf 'one two\r\n' >main.c
    run "$BRAZIL_CORPUS/extra/rool-wc,ff8" - main.c < <(cat main.c)
    expect_equal "$(xargs <"$SCRATCH/stdout")" '1 2 9 - 1 2 9 main.c 2 4 18 total'
}
