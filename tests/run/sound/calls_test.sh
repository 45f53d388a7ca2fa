# shellcheck shell=bash disable=SC2154
# The Sound system's SWIs, and voices and handlers written in ARM code.
# shellcheck source=tests/support/wav.sh
source "$TESTS/support/wav.sh"

run_program() {
    { echo '.include "sound.inc"'; cat; } | assemble_arm program,ff8 0x8000
    run --deterministic --timeout 20 --audio out.wav program,ff8
}

test_configuration_and_switches() {
    run_program <<'END'
        sys     Sound_Configure, 3
        hex     r0, r1, r2
        sys     Sound_Configure, 99, 9999, 1
        hex     r0, r1, r2
        sys     Sound_Configure, 2
        hex     r0, r1, r2
        sys     Sound_Stereo, 3, -64
        .irp    channel, 1, 7, 9
        sys     Sound_Stereo, \channel, -128
        hex     r0, r1
        .endr
        .irp    call, Sound_Enable, Sound_Speaker
        sys     \call, 1
        mov     r5, r0
        sys     \call
        hex     r5, r0
        .endr
        exit
END
    expect_stdout <<'END'
 00000001 000000D0 00000030
 00000004 000000D0 00000030
 00000008 000001FF 00000018
 00000001 00000000
 00000007 FFFFFFC0
 00000009 FFFFFF80
 00000002 00000001
 00000002 00000001
END
}

test_logarithms_pitches_and_control_blocks() {
    run_program <<'END'
        sys     Sound_SoundLog, 0x7FFFFFFF
        mov     r5, r0
        sys     Sound_SoundLog, -0x80000
        hex     r5, r0
        sys     Sound_Volume, 111
        mov     r5, r0
        sys     Sound_LogScale, 0xFF
        hex     r5, r0
        sys     Sound_Configure
        ldr     r0, [r3, #8]
        ldrb    r5, [r0, #0xFFF]
        ldr     r0, [r3, #12]
        ldrb    r0, [r0, #0x41]
        hex     r5, r0
        sys     Sound_Pitch, 0x4000
        mov     r5, r0, lsr #20
        sys     Sound_Pitch, 0x8123
        mov     r6, r0
        sys     Sound_Tuning
        hex     r5, r6, r0
        sys     Sound_Enable, 1
        sys     Sound_ControlPacked, 0x01700001, 0x00034000
        .irp    offset, 0, 4, 12, 256
        sys     Sound_ReadControlBlock, 1, \offset
        hex     r0, r2
        .endr
        sys     Sound_WriteControlBlock, 8, 252, 0x1234
        sys     Sound_WriteControlBlock, 8, 252, 0
        hex     r2
        exit
END
    expect_stdout <<'END'
 000000FE 00000003
 0000007F 000000DF
 000000DE 00000021
 00000032 00008123 00006AB0
 00000001 43000170
 00000001 0000032D
 00000001 0000000F
 00000000 00000000
 00001234
END
}

test_channels_are_interleaved_and_share_the_level() {
    run_program <<'END'
        sys     Sound_Configure, 2
        sys     Sound_AttachVoice, 2, 1
        sys     Sound_Stereo, 1, -127
        sys     Sound_Stereo, 2, 127
        sys     Sound_Control, 1, -15, 53, 10
        sys     Sound_Control, 2, -15, 89, 20
        exit
END
    measure out.wav 0 0.5 258.45
    expect_between 45 "$purity" 55
    expect_between 10000 "$left" 12000
    expect_tone out.wav 0.52 1 434.9
    expect_equal "$left" 0
}

# Each entry notes its letter and the processor's mode. The wave is a square one.
readonly SQUARE_VOICE='
square: voice   Square, fill, update, gate_on, gate_off, instantiate, free
        .macro  note letter
        stmfd   sp!, {r0-r2}
        ldr     r1, log_end
        mov     r0, #\letter
        strb    r0, [r1], #1
        mov     r0, #3
        and     r0, r0, pc
        add     r0, r0, #0x30
        strb    r0, [r1], #1
        str     r1, log_end
        ldmfd   sp!, {r0-r2}
        .endm
instantiate:
        note    0x49                    @ I
        cmp     r0, #7
        moveq   r0, #0                  @ refuses channel 8
        ldmfd   sp!, {pc}
free:   note    0x46                    @ F
        ldmfd   sp!, {pc}
gate_off:
        note    0x51                    @ Q
        mov     r0, #2
        ldmfd   sp!, {pc}
update: note    0x55                    @ U
        b       fill
gate_on:
        note    0x47                    @ G
        adr     r0, given
        stmia   r0, {r7, r8, r11}
fill:   ldrb    r0, [r9]
        teq     r0, #0                  @ a note that was gated off is then gated on, in silence
        moveq   r0, #2
        ldmeqfd sp!, {pc}
        ldmib   r9, {r2-r4}
1:      add     r2, r2, r2, lsl #16
        mov     r0, #0xFE
        orr     r0, r0, r2, lsr #31
        strb    r0, [r12], r11
        cmp     r12, r10
        blt     1b
        subs    r4, r4, #1
        stmib   r9, {r2-r4}
        movgt   r0, #8
        movle   r0, #2
        ldmfd   sp!, {pc}
given:  .word   0, 0, 0
log_end: .word  log
log:    .space  64
'

test_a_voice_generator_is_called_through_every_entry() {
    run_program <<END
        sys     Sound_Configure, 2
        sys     Sound_InstallVoice, square
        hex     r1
        text    r1, Square
        mov     r0, #2
        swi     Sound_AttachNamedVoice
        sys     Sound_Control, 2, 0x17F, 0x4000, 255
        pause   50
        sys     Sound_Control, 2, 0x1FF, 0x5000, 255
        pause   50
        sys     Sound_Control, 2, 0x100
        pause   10
        sys     X + Sound_AttachVoice, 8, 10
        addvs   r0, r0, #4
        line    r0
        sys     Sound_RemoveVoice, 0, 10
        line    r0
        ldr     r5, =log
        line    r5
        ldr     r0, =given
        ldmia   r0, {r1-r3}
        hex     r1, r2, r3
        exit
        .ltorg
$SQUARE_VOICE
END
    expect_stdout <<'END'
 0000000A
Bad sound voice
Square
I3G2U2Q2G2I3F3
 00000001 00000030 00000002
END
    expect_tone out.wav 0.02 0.48 258.45 75
    expect_tone out.wav 0.54 0.98 517.2 75
    expect_silence out.wav 1.06 9
}

test_slots_and_local_names() {
    run_program <<END
        sys     Sound_InstallVoice, square, 1
        line    r0
        hex     r1
        sys     Sound_RemoveVoice, 0, 1
        sys     Sound_InstallVoice, square, 1
        sys     Sound_InstallVoice, 0, 1
        line    r0
        sys     Sound_InstallVoice, 1, 32, square, 0
        text    r3, Quadrat
        mov     r0, #3
        mov     r2, #0
        swi     Sound_InstallVoice
        sys     Sound_InstallVoice, 2, 32
        line    r2
        line    r3
        mov     r5, #0
2:      sys     Sound_InstallVoice, square
        teq     r1, #0
        addne   r5, r5, #1
        bne     2b
        hex     r5
        sys     Sound_AttachVoice, 1, 32
        hex     r1
        sys     Sound_Control, 1, -15, 53, 10
        exit
        .ltorg
$SQUARE_VOICE
END
    expect_stdout $'WaveSynth-Beep\n 00000000\nSquare\nSquare\nQuadrat\n 00000016\n 00000001'
    expect_tone out.wav 0 0.5 258.45 75
}

test_bad_slots_and_channels_are_errors_and_bad_notes_are_ignored() {
    run_program <<END
        .irp    call, "InstallVoice, square, 33", "InstallVoice, 1, 0, 0x3F00000", "RemoveVoice", "AttachVoice, 9, 1", "AttachNamedVoice, 9"
        sys     X + Sound_\\call
        ldrvs   r0, [r0]
        hex     r0
        .endr
        sys     Sound_RemoveVoice, 0, 11
        line    r0
        sys     Sound_Enable, 1
        .irp    note, "9, -15, 53", "1, 0x27F, 53", "1, 5, 53", "1, 0x180, 53", "1, 0x1C0, 53"
        sys     Sound_Control, \\note, 1
        sys     Sound_ReadControlBlock, 1, 0
        hex     r2
        .endr
        exit
        .ltorg
$SQUARE_VOICE
END
    expect_stdout <<'END'
 00020008
 000000FC
 00020008
 00020001
 00020001
NullVoice
 03000100
 03000100
 03000100
 A3000100
 23000140
END
}

# run_bad_voice INSTRUCTION [AFTERWARDS]
run_bad_voice() {
    run_program <<END
        sys     Sound_InstallVoice, bad
        sys     Sound_AttachVoice, 1, 10
        sys     Sound_Control, 1, -15, 53, 10
        ${2:-}
        exit
bad:    voice   Bad, fill, fill, fill, fill, done, done
fill:   mov     r0, #0x3F00000
        $1
done:   ldmfd   sp!, {pc}
END
    expect_status 1
}

test_a_voice_that_aborts_or_never_returns_is_an_error() {
    for afterwards in '' 'pause 10'; do
        run_bad_voice 'str r0, [r0]' "$afterwards"
        expect_stderr_has 'bort on data transfer'
        run_bad_voice 'b .' "$afterwards"
        expect_stderr_has 'Voice Bad'
    done
}

test_replacement_handlers() {
    run_program <<'END'
        sys     Sound_Configure, 0, 0, 0, handler, scheduler
        ldr     r5, =old
        stmia   r5, {r3, r4}
        sys     Sound_QSchedule, 20, 0, 0x017F0001, 0x000A4000
        pause   80
        ldmia   r5, {r3, r4}
        mov     r0, #0
        mov     r1, #0
        mov     r2, #0
        swi     Sound_Configure
        ldr     r0, =handler
        sub     r3, r3, r0
        hex     r3
        exit
old:    .word   0, 0
handler: .word  fill, 0, 0, 0
scheduler: .word schedule
schedule:                               @ runs the old one twice, and so doubles the tempo
        stmfd   sp!, {lr}
        ldr     r0, old + 4
        .rept   2
        mov     lr, pc
        ldr     pc, [r0]
        .endr
        ldmfd   sp!, {pc}
fill:   stmfd   sp!, {lr}               @ runs the old one, then halves the level
        tst     lr, #1 << 27            @ or leaves silence, if it was entered with interrupts on
        ldmeqfd sp!, {pc}
        ldr     r0, old
        mov     lr, pc
        ldr     pc, [r0]
1:      ldrb    r0, [r12]
        subs    r0, r0, #32
        movmi   r0, #0
        strb    r0, [r12], #1
        cmp     r12, r10
        blt     1b
        ldmfd   sp!, {pc}
END
    expect_stdout ' 00000000'
    measure out.wav 0 9
    expect_between 0.08 "$onset" 0.10
    expect_tone out.wav 0.1 0.6 258.45
    expect_between 5200 "$left" 5900
}

test_the_scheduler_counts_bars_and_issues_swis() {
    run_program <<'END'
        sys     0x1F, 0x10, event       @ OS_Claim of EventV
        osbyte  14, 12
        sys     Sound_QInit
        sys     Sound_QTempo, 0x2000
        mov     r5, r0
        sys     Sound_QBeat, 80
        pause   50
        sys     Sound_QBeat
        cmp     r0, #16
        rsbhss  r0, r0, #24
        movhs   r6, #1                  @ about 20 beats into the second bar
        movlo   r6, #0
        sys     Sound_QBeat, -1
        ldr     r1, bars
        hex     r5, r6, r0, r1
        sys     Sound_QSchedule, 60, 0, 0x017F0001, 0x00044000
        sys     Sound_QSchedule, -1, 0xF000000 + Sound_Stereo, 1, 127
        sys     Sound_QFree
        hex     r0
        sys     0x20, 0x10, event       @ OS_Release
        exit
event:  teq     r0, #12
        stmeqfd sp!, {r0}
        ldreq   r0, bars
        addeq   r0, r0, #1
        streq   r0, bars
        ldmeqfd sp!, {r0}
        movs    pc, lr
bars:   .word   0
END
    expect_stdout $' 00001000 00000001 00000050 00000001\n 0000006D'
    measure out.wav 0 9
    expect_between 0.68 "$onset" 0.72
    expect_equal "$left" 0
}

test_the_queue_fills_and_its_private_calls_work() {
    run_program <<'END'
        sys     Sound_Enable, 1
        sys     Sound_QSchedule, -2, 0xF000000 + Sound_Volume, 99
        sys     Sound_QRemove
        hex     r0, r1, r2
        sys     Sound_QInterface
        mov     r5, r1
        mvn     r0, #1
        ldr     r1, =0xF000000 + Sound_Volume
        mov     r2, #77
        mov     lr, pc
        mov     pc, r5
        sys     Sound_QSDispatch
        sys     Sound_Volume
        hex     r0
        mvn     r5, #0
1:      add     r5, r5, #1
        sys     Sound_QSchedule, 1000
        teq     r0, #0
        beq     1b
        hex     r0, r5
        exit
END
    expect_stdout $' 00000000 0F040180 00000063\n 0000004D\n FFFFFFFF 000001BA'
}

test_each_part_announces_its_death_and_its_start() {
    assemble_arm watcher,ffa 0 <<'END'
        .word   0, 0, 0, service, title, title, 0
title:  .asciz  "Watcher"
service:
        teq     r1, #0x54
        movnes  pc, lr
        stmfd   sp!, {r0, lr}
        add     r0, r0, #0x30
        swi     0x20000
        ldmfd   sp!, {r0, pc}^
END
    run --module watcher,ffa -c 'RMReInit SoundDMA' -c 'RMReInit SoundChannels' -c 'RMReInit SoundScheduler'
    expect_stdout 103254
}
