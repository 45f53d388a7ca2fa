# shellcheck shell=bash
# ColourTrans. The numbers are those of Acorn's 1.65, but that it does not notice a VDU 19.

test_calls_and_commands() {
    run --timeout 20 "$TESTS/guest/basic/colour_trans.bas"
    expect_stdout <<'END'
nearest 15 2 B 44
gcol D
opposite 2D E
thousands 4104
table FF771500
gcols FF3F0D00
wide 1F0000 7FFF03FF
transferred 40607
inverse 2E4B3233
2
hsv 104898 DB98 8000
rgb 9EB3 C321 60B2
cie A0A2 974B 199A
cmyk 0 5000 6DCC 8000
dither 1 0 1 0 0 1 0 0 1 0 1 0 0 0 0 1
dither 1 2 0 1
dither 6 16 C1 6
basic 48
ramp A 9 FFFFFFF8
after VDU 19 2
palette 0 11111100 FF00
sprite 10202
in sprite 3
calibrated 2F4F5F00
errors A06 A05 A00 19
END
    expect_equal "$(cat settings*)" 'ColourTransMapSize &2 &2 &2
ColourTransMap &7F7FFF &0 &7F007FFF &0 &7F7F00FF &0
ColourTransLoadings &3 &A &1'
}

test_a_claimant_of_colourv_sees_each_call() {
    cat >claim.bas <<'END'
DIM code% 40:P%=code%
[OPT 2:TEQ R8,#4:MOVNES PC,R14:MOV R0,#77:LDMFD R13!,{PC}:]
SYS "OS_Claim",&22,code%
SYS "ColourTrans_ReturnColourNumber",-1 TO a%:SYS "ColourTrans_ReturnGCOL",-1 TO b%
SYS "OS_Release",&22,code%
PRINT ;a%;" ";b%
END
    run --timeout 20 claim.bas
    expect_stdout '77 1'
}

test_a_calibration_cannot_call_itself() {
    cat >loop.bas <<'END'
DIM t% 276:!t%=0:t%!4=0:t%!8=-256:t%!12=&40753:t%!16=1
SYS "ColourTrans_SetCalibration",t%
SYS "ColourTrans_ReturnGCOL",0
END
    run --timeout 20 loop.bas
    expect_status 1
    expect_stderr_has 'loop.bas:3: Bad calibration table'
}
