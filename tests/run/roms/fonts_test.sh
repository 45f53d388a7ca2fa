# shellcheck shell=bash disable=SC2016
# The user's Font Manager, and the fonts that come with it.
# shellcheck source=tests/support/roms.sh
source "$TESTS/support/roms.sh"

# A Font Manager whose *FontInstall prints its tail, and whose SWIs print their offsets as letters from A.
toy_font_manager() {
    assemble_arm "$1" 0 <<'END'
base:   .word   0, 0, 0, 0, title - base, help - base, table - base, 0x40080, call - base, 0, 0
title:  .asciz  "FontManager"
help:   .asciz  "Font Manager\t3.00 (01 Jan 2000)"
        .balign 4, 0
table:  .asciz  "FontInstall"
        .word   echo - base, 0x10001, 0, 0, 0
echo:   stmfd   sp!, {lr}
        swi     0x20002
        swi     0x20003
        ldmfd   sp!, {pc}^
call:   stmfd   sp!, {r0, lr}
        add     r0, r11, #'A'
        swi     0x20000
        ldmfd   sp!, {r0, pc}^
END
}

test_the_first_call_brings_the_manager_and_the_fonts() {
    use_shelf
    toy_font_manager "$SHELF/manager"
    small_module "$SHELF/more" ROMFonts 0.16 0
    mkdir -p "$SHELF/old/!fonts/Plain"
    echo outline >"$SHELF/old/!fonts/Plain/Outlines"
    cat >fonts.bas <<'END'
SYS "Font_FindFont":PRINT
*ROMFonts_Say
*Type Fonts1:$.Plain.Outlines
SYS "ColourTrans_SetFontColours":MODE 13:SYS "ColourTrans_SetFontColours":SYS "ColourTrans_ReturnFontColours"
SYS "OS_ChangeDynamicArea",4,8192:SYS "OS_ReadDynamicArea",4 TO ,size%:PRINT " ";size%
*Delete Fonts1:$.Plain.Outlines
END
    run --timeout 20 --trace files fonts.bas
    expect_stderr_has "ROMFonts is taken from $SHELF/more"
    # ] and \ are ReadFontMax and SetFontMax; S, T, L and c set the colours; &80 is the cache's change.
    expect_stdout $']\\Fonts1:$.\nB\nROMFonts 0.16\noutline\nScTcLTS\x80 8192'
    expect_error 'fonts.bas:6: Disc protected'
}

test_vdu_23_26_brings_the_manager() {
    use_shelf
    toy_font_manager "$SHELF/manager"
    echo 'VDU 23,26|' >fonts.bas
    run --timeout 20 --trace files fonts.bas
    expect_stderr_has "FontManager is taken from $SHELF/manager"
}

test_the_error_says_what_is_wanted() {
    use_shelf
    echo 'SYS "Font_FindFont"' >fonts.bas
    run --timeout 20 fonts.bas
    expect_error "Put a RISC OS ROM image, or the module FontManager and a !Fonts directory, in $SHELF"
}

# How many pixels the text has changed in each mode, and a bit for each colour that they have.
paint_with_acorns() {
    cat >paint.bas <<'END'
FOR i%=1 TO 2:READ mode%:MODE mode%
FOR c%=0 TO 15:IF mode%=27 THEN COLOUR c%,17*c%,17*c%,17*c%
NEXT
SYS "Font_FindFont",,"Trinity.Medium",320,320 TO font%
SYS "ColourTrans_SetFontColours",font%,0,-256,14
IF i%=1 THEN SYS "Font_Paint",font%,"Hello",16,8,8 ELSE MOVE 8,8:PLOT 208,0,0:PRINT "Hello"
lit%=0:shades%=0
FOR y%=0 TO 60 STEP 2:FOR x%=0 TO 140 STEP 2:c%=POINT(x%,y%)
IF c% THEN lit%+=1:shades%=shades% OR 1<<(c% AND 15)
NEXT:NEXT:PRINT ;lit%;" ";~shades%
NEXT
DATA 27,28
END
    run --timeout 60 paint.bas
    expect_status 0
    expect_stdout $'457 FFFC\n418 8420'
}

test_the_fonts_of_risc_os_310() {
    need_corpus riscos/riscos310.rom
    BRAZIL_PATH=$BRAZIL_CORPUS/riscos/riscos310.rom paint_with_acorns
}

test_the_font_modules_of_risc_os_371() {
    local names=(riscos/modules/OS_Core/{Fonts,ROMFonts,Super}",ffa")
    need_corpus "${names[@]}"
    use_shelf
    for name in "${names[@]}"; do cp "$BRAZIL_CORPUS/$name" "$SHELF"; done
    paint_with_acorns
}
