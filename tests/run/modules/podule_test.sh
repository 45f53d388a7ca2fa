# shellcheck shell=bash
# Expansion cards and extension ROMs.

# make_card FILE [PAGE_BITS LATCH [INSTRUCTIONS]]: the last are what its first module does to start.
make_card() {
    assemble_arm "$1" 0 <<END
        .equ    PAGE_BITS, ${2:-11}
        .equ    LATCH, ${3:-0x3000}
        .macro  ABSENT_HARDWARE
        ${4:-mov r0, #0x3F00000; ldr r0, [r0]}
        .endm
        .include "card.s"
END
}

# make_extension FILE [ERROR]: ERROR is added to the checksum.
make_extension() {
    assemble_arm "$1" 0 <<END
        .word   0x87000300, 0, 0, 0, 0x4F5, 28, 0, 0x4D4F52
        .word   48, 0x87000300 + 0x4F5 + 28 + 0x4D4F52 + 48 + ${2:-0}
        .ascii  "ExtnROM0"
END
}

program() {
    {
        echo '.include "sys.inc"; .include "riscos.inc"; mov sp, #SPARE'
        echo 'chunk Podule_, 0x40280, ReadID, ReadHeader, EnumerateChunks, ReadChunk, ReadBytes, WriteBytes, CallLoader, RawRead, RawWrite, HardwareAddress, EnumerateChunksWithInfo, HardwareAddresses, ReturnNumber'
        cat
    } | assemble_arm program,ff8 0x8000
}

# Prints each chunk of a section: its size and type, and any module's title and help.
lister() {
    program <<END
        mov     r0, #0
1:      mov     r3, #$1
        swi     Podule_EnumerateChunksWithInfo
        movs    r7, r0
        swieq   Exit
        hex     r1, r2
        teq     r2, #0x81
        bne     2f
        print   r4
        print   r5
2:      mov     r0, r7
        b       1b
END
}

test_cards_are_listed_and_their_modules_start() {
    make_card paged
    make_extension extension
    printf '\x40' >simple
    run --podule paged --podule extension --podule simple -c Podules -c 'RMEnsure Driver 1.23'
    expect_status 0
    expect_stdout <<'END'
4
Podule 0: Test card
Podule 1: Simple podule &8
Podule 2: No installed podule
Podule 3: No installed podule
Extension ROM 1: ROM
END
    expect_stderr_has 'paged: the module in chunk 2 did not start: Internal error: abort on data transfer'
}

test_the_paging_is_learnt_from_the_loader() {
    lister 0
    for geometry in '11 0x3000' '9 0x2000' '10 0x1000'; do
        # shellcheck disable=SC2086
        make_card paged $geometry
        run --podule paged program,ff8
        expect_stdout $'4\n 00000078 00000080\n 0000000A 000000F5\n 0000002C 00000081\nBroken\n\n 00000044 00000081\nDriver\nDriver1.23\n 00000000 000000F0'
    done
}

test_a_module_that_waits_for_its_hardware_is_given_up() {
    make_card paged 11 0x3000 'b .'
    run --podule paged -c 'Echo alive'
    expect_stdout $'4\nalive'
    expect_stderr_has 'chunk 2 did not start'
}

test_the_swis() {
    make_card paged
    make_extension extension
    printf '\x40' >simple
    program <<'END'
        .macro  show offset=0
        mov     r0, #SPARE
        ldr     r0, [r0, #\offset]
        hex     r0
        .endm
        .macro  failure
        ldr     r0, [r0]
        hex     r0
        .endm
        swi     Podule_ReturnNumber
        hex     r0, r1
        sys     Podule_ReadID
        hex     r0
        sys     Podule_ReadHeader, 0, 0, SPARE, 1
        show
        sys     Podule_EnumerateChunks, 3, 0, 0, 1
        print   r4
        sys     Podule_ReadChunk, 1, 0, SPARE, 1
        show    4
        sys     Podule_WriteBytes, 0xFFE, 4, SPARE, 1
        sys     Podule_ReadBytes, 0xFFE, 4, SPARE + 8, 1
        show    8
        sys     Podule_RawWrite, 0xC00, 1, one, 1
        sys     Podule_RawRead, 0, 4, SPARE, 1
        show
        sys     Podule_RawRead, 40, 4, SPARE, -2
        show
        sys     Podule_CallLoader, 0, 2, 3, 1
        hex     r0, r1
        sys     Podule_HardwareAddress, 0, 0, 0, 0x3244000
        mov     r5, r3
        sys     Podule_HardwareAddresses, 0, 0, 0, 0
        hex     r5, r0, r1
        sys     X + Podule_ReadID, 0, 0, 0, -1
        failure
        sys     X + Podule_ReadID, 0, 0, 0, 2
        failure
        sys     X + Podule_ReadHeader, 0, 0, SPARE, 0
        failure
        sys     X + Podule_ReadBytes, 0, 1, SPARE, -2
        failure
        sys     X + Podule_ReadBytes, 0x10000, 1, SPARE, 1
        failure
        sys     X + Podule_ReadChunk, 5, 0, SPARE, 1
        failure
        exit
one:    .word   1
END
    run --podule simple --podule paged --podule extension program,ff8
    expect_stdout <<'END'
4
 00000004 00000001
 00000040
 34000300
Driver
 72616320
 74736554
 00002C81
 6E747845
 00000005 033C4074
 033C4074 033C0000 033C0070
 00000500
 00000502
 00000503
 00000505
 00000506
 00000507
END
}

test_files_go_to_and_from_the_code_space() {
    make_card paged
    cp paged before
    printf 'sixteen bytes...' >in
    run --podule paged -c 'PoduleLoad 0 in 7F8' -c 'PoduleSave 0 out 10 &7F8'
    expect_status 0
    cmp in out,ffd
    cmp paged before
}

test_bad_roms_are_refused() {
    make_card paged
    make_extension sum 1
    make_extension whole
    head -c 40 whole >clipped
    head -c 60 paged >short
    : >empty
    printf '\xFF\xFF' >blank
    assemble_arm loop 0 <<<'.word 0x300, 0, 0, 0; .fill 3000, 4, 0xF0'
    assemble_arm spinner 0 <<<'.word 0x300, 0, 0, 0, 0x1080, 28, 0; b .; b .; b .; b .'
    assemble_arm aborter 0 <<<'.word 0x300, 0, 0, 0, 0x1080, 28, 0; mov r0, #0x3F00000; ldr r0, [r0]; b .; b .'
    while IFS='|' read -r file message; do
        run --podule "$file" -c 'Echo ran'
        expect_status 2
        expect_stderr_has "$file"
        expect_stderr_has "$message"
    done <<'END'
sum|checksum is wrong
clipped|does not end with ExtnROM0
short|outside the ROM
empty|no identity
blank|no identity
loop|has no end
spinner|did not return
aborter|abort on data transfer
absent|No such file
END
}

test_real_roms() {
    need_corpus podules/EtherI16 podules/Omega100 podules/arcrom_ext
    local roms=$BRAZIL_CORPUS/podules
    while IFS='|' read -r rom section description title; do
        lister "$section"
        run --podule "$roms/$rom" -c Podules program,ff8
        expect_status 0
        expect_stdout_has "$description"
        expect_stdout_has "$title"
    done <<'END'
EtherI16|0|10BaseT Ethernet Card 16k buffer|IPConfig
Omega100|0|EtherLan 500 interface|DoBootP
arcrom_ext|-2|Extension ROM 1|RPCEmuHostFSFiler
END
}
