# shellcheck shell=bash disable=SC2154
# WaveSynth's files and instances, and real voices from the corpus.
# shellcheck source=tests/support/wav.sh
source "$TESTS/support/wav.sh"

# square_table FILE [PAGE [NEXT]]: a square wave, held at full level and released over 0.1 s.
square_table() {
    assemble_arm "$1" <<END
        .ascii  "!WT:Square\0\0\0\0\0\0"
        .word   512, 8, 8, 8, 8, 8, 8, 8, 8, 9, 0, 0
        .word   0xFF + (1000 << 9), ${2:-1} + (${3:-8} << 16)
        .word   0x80 + (3 << 9), 1 + (10 << 16)
        .balign 256, 0
        .fill   128, 1, 0xFE
        .fill   128, 1, 0xFF
END
}

test_a_wavetable_replaces_the_beep() {
    square_table Square
    run --os riscos --deterministic --audio s.wav -c 'RMReInit WaveSynth Square' -c Voices -c 'Sound 1 -15 53 10'
    expect_stdout_has '1          1   WaveSynth-Square'
    measure s.wav 0 0.5 258.45
    expect_between 78 "$purity" 84 # a square wave's fundamental has 8/pi^2 of its energy
    measure s.wav 0.55 9
    expect_between 1 "$left" 1000
    expect_between 0.58 "$end" 0.62
}

test_an_instance_adds_a_voice_and_takes_it_away() {
    square_table Square
    assemble_arm add,ff8 0x8000 <<'END'
        .include "sound.inc"
        text    r1, "WaveSynth%Two Square Carre"
        mov     r0, #14
        swi     0x1E                    @ OS_Module
        sys     Sound_InstallVoice, 2, 10
        line    r2
        line    r3
        oscli   "RMKill WaveSynth%Two"
        sys     Sound_InstallVoice, 0, 10
        hex     r0
        sys     Sound_InstallVoice, 0, 1
        line    r0
        exit
END
    run add,ff8
    expect_stdout $'WaveSynth-Square\nCarre\n 00000000\nWaveSynth-Beep'
}

test_bad_wavetables_are_refused() {
    square_table Good
    square_table Page 2
    square_table Chain 1 64
    head -c 300 Good >Short
    echo text >Text
    : >Empty
    while IFS='|' read -r file message; do
        run --os riscos -c "RMReInit WaveSynth $file"
        expect_status 1
        expect_stderr_has "$file"
        expect_stderr_has "$message"
    done <<'END'
Page|a wave lies outside it
Chain|a segment lies outside it
Short|not a multiple of 256
Text|does not start with !WT:
Empty|does not start with !WT:
Absent|not found
END
}

test_acorns_organ_and_brass() {
    need_corpus riscos/Organ01 riscos/Brass15
    for table in Organ01:Organ:258.45 Brass15:Brass15:775.3; do
        cp "$BRAZIL_CORPUS/riscos/${table%%:*}" .
        run --os riscos --deterministic --audio t.wav -c "RMReInit WaveSynth ${table%%:*}" -c Voices -c 'Sound 1 -15 53 10'
        expect_stdout_has "WaveSynth-$(cut -d: -f2 <<<"$table")"
        expect_tone t.wav 0.1 0.5 "${table##*:}" 5
        expect_between 1000 "$left" 20000
    done
}

test_the_applause_module_plays() {
    need_corpus riscos/Applause,ffa
    run --module "$BRAZIL_CORPUS/riscos/Applause,ffa" --deterministic --audio a.wav -c 'ChannelVoice 1 Applause' -c 'Sound 1 -15 53 100'
    expect_status 0
    measure a.wav 0 9
    expect_between 500 "$left" 20000
    expect_between 0.5 "$end" 9
}
