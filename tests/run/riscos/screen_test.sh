# shellcheck shell=bash disable=SC2016
# RISC OS's screen: its memory, modes of any size, colours, the vectors that extend it, and the pointer.
# shellcheck source=tests/support/riscos.sh
source "$TESTS/support/riscos.sh"

# basic [OPTION...]: runs standard input, with FNv(n) for a VDU variable and FNm(mode, n) for a mode's.
basic() {
    {
        echo 'DIM v% 255,b% 255,code% 1023'
        cat
        echo 'END
DEF FNv(n%):v%!0=n%:v%!4=-1:SYS "OS_ReadVduVariables",v%,v%+8:=v%!8
DEF FNm(m%,n%):LOCAL r%,f%:SYS "OS_ReadModeVariable",m%,n% TO ,,r%;f%:IF f% AND 2 THEN =-9 ELSE =r%
DEF FNs(x%,y%,d%):b%!0=1:b%!4=x%:b%!8=y%:b%!12=d%:b%!16=-1:b%!20=-1:=b%
DEF PROCp(s$):out$+=s$+" ":ENDPROC
DEF PROCx(n%):PROCp(STR$~n%):ENDPROC
DEF PROCd(n%):PROCp(STR$n%):ENDPROC
DEF PROCe(e%,f%):IF f% AND 1 THEN SYS "OS_Write0",e%+4:PRINT ELSE PRINT "no error"
ENDPROC
DEF PROCshow:VDU 4:PRINT LEFT$(out$):out$="":ENDPROC'
    } | sed '1s/$/:out$=""/' >t,fd1
    run "$@" t,fd1 </dev/null
}

# The screenshot is the same as that of the BASIC on standard input.
expect_picture() {
    basic --screenshot wanted.png
    expect_status 0
    cmp shot.png wanted.png
}

test_the_screen_is_memory_at_its_usual_address() {
    basic <<'END'
MODE 13:GCOL 0,3 TINT 0:POINT 4,1023
PROCx(FNv(148)):PROCx(FNv(149)):PROCd(FNv(150) DIV 1024):PROCx(!&1FD8000)
?&1FD8002=255:PROCd(POINT(8,1023)):PROCx(!&2000000)
?&2000003=1:PROCx(!&1FD8000)
SYS "OS_Byte",112,2:PROCx(FNv(148)):CLS:POINT 0,1023:PROCx(!&1FEC000)
SYS "OS_Byte",112,3:PROCx(FNv(148))
SYS "OS_ReadDynamicArea",2 TO a%,s%:PROCx(a%):PROCx(s%)
PROCshow
MODE 2:GCOL 0,5:POINT 8,1023:PROCx(!&1FD8000):PROCshow
END
    expect_stdout <<'END'
1FD8000 1FD8000 160 1400 63 FF1400 1FF1400 1FEC000 14 1FEC000 1FD8000 28000
5500
END
}

test_machine_code_stores_to_the_screen_without_asking() {
    riscos_program fill,ff8 <<'END'
        swi     0x116
        swi     0x10D           @ MODE 13
        mov     r0, #0x2000000
        sub     r1, r0, #0x28000
        ldr     r2, =0x17171717
        mov     r3, #0x2800
1:      str     r2, [r1], #4    @ the top half in red,
        subs    r3, r3, #1
        bne     1b
        add     r0, r0, #0xA000
        ldr     r2, =0x8B8B8B8B
        mov     r3, #0x2800
2:      str     r2, [r0], #4    @ and the rest in blue, through the second mapping
        subs    r3, r3, #1
        bne     2b
        exit
END
    run_on_both_engines --screenshot shot.png fill,ff8
    expect_picture <<'END'
MODE 13:SYS "OS_SetColour",0,&17:RECTANGLE FILL 0,512,1279,511
SYS "OS_SetColour",0,&8B:RECTANGLE FILL 0,0,1279,511
END
}

test_a_program_for_a_machine_with_more_screen_memory() {
    basic <<<'MODE 15:?&1FB0001=255:PROCd(POINT(2,1023)):PROCd(FNv(150) DIV 1024):PROCshow'
    expect_stdout '63 320'
    basic <<<'MODE 15:SYS "OS_ReadDynamicArea",2:SYS "OS_Byte",112,2:PROCx(FNv(148)):PROCshow'
    expect_stdout 1FD8000
    basic <<<'MODE 15:a%=FNv(148):a%?-1=255'
    expect_status 1
}

test_the_area_grows_and_shrinks() {
    basic --cmos cmos <<'END'
MODE 13:?FNv(148)=255
SYS "OS_ChangeDynamicArea",2,160*1024 TO ,n%:PROCx(n%):PROCx(FNv(148)):PROCx(?&1FB0000):PROCx(?&2000000)
SYS "OS_Byte",112,4:PROCx(FNv(148))
SYS "XOS_ChangeDynamicArea",2,-1000000 TO ,n%;f%:PROCx(n%):PROCd(f% AND 1):PROCx(FNv(148)):PROCd(POINT(0,1023))
MODE 21:PROCd(FNv(150) DIV 1024)
*ChangeDynamicArea -ScreenSize 1M
PROCd(FNv(150) DIV 1024)
SYS "XOS_ChangeDynamicArea",2,64<<20 TO ,n%;f%:PROCd(n%):PROCd(f% AND 1):PROCshow
*Configure ScreenSize 480K
*Status ScreenSize
END
    expect_stdout $'28000 1FB0000 FF FF 1FEC000 3C000 1 1FEC000 63 320 1024 0 1\nScreenSize   480K'
    basic --cmos cmos <<<'PROCx(FNv(148)):PROCshow'
    expect_stdout 1F88000
}

test_a_program_that_checks_the_size_gets_480k_unless_one_was_chosen() {
    local check='DIM q% 11:!q%=148:q%!4=150:q%!8=-1:SYS "OS_ReadVduVariables",q%,q%:PROCx(!q%):PROCd(q%!4 DIV 1024):PROCshow'
    basic <<<"$check"
    expect_stdout '1F88000 480'
    basic -c 'Configure ScreenSize 160K' <<<"$check"
    expect_stdout '1FD8000 160'
    basic <<<"?&1FD8000=0:$check"
    expect_stdout '1FD8000 160'
}

test_the_numbered_modes_end_at_49() {
    basic <<<'FOR m%=49 TO 50:SYS "OS_ReadModeVariable",m%,0 TO ;f%:PROCd(f% AND 2):NEXT:PROCshow'
    expect_stdout '0 2'
}

test_banks_that_no_longer_fit_are_forgotten() {
    basic <<'END'
MODE 13:SYS "OS_Byte",112,3:GCOL 128+5:CLG:SYS "OS_Byte",112,1:CLS
SYS "OS_ChangeDynamicArea",2,-80*1024:PROCx(!FNv(148)):PROCshow
END
    expect_stdout 0
}

test_a_large_screen_leaves_the_sound_system_alone() {
    basic <<'END'
SYS "Sound_Configure" TO ,,,handler%:was%=!handler%
MODE 800,600,32:COLOUR 191:CLS:PROCx(FNv(148)):PROCx(!FNv(148)):PROCd(!handler%=was%):PROCshow
END
    expect_stdout '1856000 CCCCCC -1'
}

test_a_large_screen_is_mapped_twice_while_there_is_room() {
    basic <<'END'
MODE 640,480,32:a%=FNv(148):a%!FNv(150)=&123456:PROCx(!a%):PROCx(POINT(0,959))
SYS "OS_ChangeDynamicArea",2,4<<20:a%=FNv(148):PROCx(a%!FNv(150))
SYS "OS_ChangeDynamicArea",2,4<<20:PROCx(!FNv(148)):PROCx(FNv(148)+FNv(150))
SYS "OS_ChangeDynamicArea",2,-8<<20:a%=FNv(148):PROCx(a%!FNv(150)):PROCshow
END
    expect_stdout '123456 123456 123456 123456 1C00000 123456'
}

test_the_sizes_of_other_areas_are_kept() {
    basic <<'END'
*Configure SpriteSize 62K
*Configure FontSize 3
*Status SpriteSize
SYS "OS_Byte",161,134 TO ,,n%:PRINT ;n%
SYS "XOS_CLI","Configure RMASize 1M" TO e%;f%:PROCe(e%,f%)
END
    expect_stdout $'SpriteSize   64K\n3\nCMOS RAM holds a size for RMASize of up to 1020K: see *ChangeDynamicArea'
}

test_the_desktops_mode_and_colours() {
    basic <<'END'
SYS "Wimp_SetMode",12:SYS "OS_ReadPalette",11,16 TO ,,c%:PROCd(MODE):PROCx(c% AND &F0F0F000)
SYS "Wimp_ReadPalette",,b%:PROCx(!b%):PROCx(b%!44)
SYS "Wimp_SetMode",FNs(64,64,3):SYS "Wimp_ReadPalette",,b%:PROCd(FNv(11)):PROCx(!b%):PROCshow
END
    expect_stdout '12 D000 FFFFFF00 DD0B 63 FFFFFFFF'
}

test_a_huge_mode_is_stretched_less_in_a_screenshot() {
    basic --screenshot shot.png <<<'MODE "X1032 Y4096 C2 EX0 EY3"'
    expect_status 0
    [ "$(od -An -tx1 -j16 -N8 shot.png | tr -d ' ')" = 0000040800004000 ] || fail "It is not 1032 by 16384"
}

test_banks_and_hardware_scrolling() {
    basic --screenshot shot.png <<'END'
MODE 12:FOR n%=1 TO 7:SYS "OS_Byte",112,n%:COLOUR 128+n%:CLS:NEXT
FOR n%=1 TO 7:SYS "OS_Byte",112,n%:PROCd(POINT(9,9)):NEXT
?b%=3:b%!1=FNv(150)-320*128:SYS "OS_Word",22,b%
PROCd(FNv(149)-&2000000):PROCd(POINT(0,1023)):PROCd(POINT(0,0))
GCOL 0,4:RECTANGLE FILL 0,0,8,1023:PROCx(!(&2000000-FNv(150))):COLOUR 1:COLOUR 129:VDU 31,9,29:PROCshow
END
    expect_stdout '1 2 3 4 5 6 7 -40960 7 1 11144444'
    expect_picture <<<'MODE 12:GCOL 129:CLG:RECTANGLE FILL 0,512,1279,511:GCOL 4:RECTANGLE FILL 0,0,8,1023'
}

test_modes_by_selector_string_and_size() {
    basic <<'END'
MODE FNs(648,200,4):FOR n%=0 TO 12:PROCd(FNv(n%)):NEXT:PROCd(!(MODE+4)):PROCshow
MODE "x1024,Y768 C256 EX0 ey0 F75":PROCx(FNv(0)):PROCd(FNv(3)):PROCd(FNv(4)):PROCd(FNv(5)):PROCd(!(MODE+16))
MODE 1920,1080,32:PROCd(FNv(3)):PROCd(FNv(6)):?(FNv(148)+FNv(7)-4)=9:PROCd(POINT(3838,0))
MODE 320,256,6,50:PROCd(FNv(3)):*WimpMode 28
PROCd(MODE):PROCshow
w%=6<<27 OR 45<<14 OR 90<<1 OR 1
PROCd(FNm(w%,9)):PROCd(FNm(w%,4)):PROCd(FNm(w%,5)):PROCd(FNm(w%,11)):PROCd(FNm(FNs(100,100,0),6))
PROCd(FNm(3,3)):PROCd(FNm(6,6)):PROCd(FNm(11,7)):PROCd(FNm(13,8)):PROCd(FNm(99,0))
SYS "OS_CheckModeValid",FNs(4096,4096,5) TO a%:PROCd(a%)
SYS "OS_CheckModeValid",FNs(4097,8,0) TO a%:PROCd(a%)
SYS "OS_ScreenMode",2,,1,b%,,,b%,40 TO ,a%,n%:PROCd(a%):PROCd(n%):PROCd(b%!8):PROCd(b%!16):PROCshow
SYS "XOS_ScreenMode",0,FNs(4096,4096,5) TO e%;f%:PROCe(e%,f%)
SYS "XOS_ScreenMode",0,FNs(7,100,0) TO e%;f%:PROCe(e%,f%)
SYS "XOS_ScreenMode",0,FNs(64,64,6) TO e%;f%:PROCe(e%,f%)
!b%=3:SYS "XOS_ScreenMode",0,b% TO e%;f%:PROCe(e%,f%)
SYS "XOS_CLI","WimpMode X640 C256" TO e%;f%:PROCe(e%,f%)
PRINT ;MODE
END
    expect_stdout <<'END'
0 80 24 65535 1 2 1296 259200 0 4 4 647 199 648
80 255 0 0 75 -1 7680 9 63 28
5 1 2 -9 16 1 80 40960 6 -9 -2 -1 0 -1 320 1
Not enough memory to change to this screen mode
Screen mode not available
Bad pixel depth
Illegal flags in mode selector
Bad mode string: it should be like X640 Y480 C256, with C2, 4, 16, 256, 32K or 16M
28
END
}

test_acorns_basic_takes_selectors_and_strings() {
    need_corpus riscos/BASIC,ffa
    basic --module "$BRAZIL_CORPUS/riscos/BASIC,ffa" <<'END'
MODE FNs(800,600,5):PROCd(FNv(11)):MODE "X320 Y480 C32K":PROCd(FNv(9)):PROCd(!(MODE+8)):PROCshow
END
    expect_stdout_has '799 4 480'
}

test_true_colour_and_full_palettes() {
    basic <<'END'
MODE 64,64,16:GCOL 0,3 TINT 192:POINT 0,0:PROCx(POINT(0,0))
MODE 13:VDU 19,1,16,255,255,255:SYS "OS_ReadPalette",&11,16 TO ,,c%:PROCx(c%)
MODE "X64 Y64 C256":VDU 19,1,16,1,2,3:SYS "OS_ReadPalette",1,16 TO ,,c%:PROCx(c%)
SYS "OS_ReadPalette",&11,16 TO ,,c%:PROCx(c%)
MODE "X64 Y64 G256":SYS "OS_ReadPalette",77,16 TO ,,c%:PROCx(c%)
MODE 640,480,32:SYS "OS_SetColour",0,&123456:RECTANGLE FILL 0,900,40,60
SYS "OS_SetColour",3,&FF:POINT 0,900:PROCx(POINT(0,900))
SYS "OS_SetColour",&80,b% TO a%:PROCx(a%):PROCx(b%!28)
VDU 31,0,8:FOR n%=1 TO 300:SYS "OS_SetColour",&50,n%:VDU 9,127,9:NEXT:PROCx(POINT(0,830))
PROCshow
END
    expect_stdout '18DF 7030F010 3020110 11119910 4D4D4D10 1234A9 23 FF 1'
    basic --screenshot shot.png <<<'MODE 64,64,32:SYS "OS_SetColour",16,&123456:CLG'
    expect_picture <<<'MODE 64,64,8:VDU 19,0,16,&56,&34,&12'
    basic --screenshot shot.png <<<'MODE 64,64,16:SYS "OS_SetColour",16,31<<10 OR 16:CLG'
    expect_picture <<<'MODE 64,64,1:VDU 19,0,16,&84,0,255'
}

test_patterns_labels_and_the_changed_box() {
    basic <<'END'
MODE 13:s%=FNv(148):b%!0=&04030201:FOR n%=4 TO 28 STEP 4:b%!n%=&05000500:NEXT
SYS "OS_SetColour",&20,b%:RECTANGLE FILL 0,1000,60,23:PROCx(!s%):PROCx(s%!320)
SYS "OS_SetColour",0,9:RECTANGLE FILL 0,1000,60,23
SYS "OS_SetColour",&28,b%:RECTANGLE FILL 0,1000,60,23:PROCx(s%!320)
SYS "OS_SetECFOrigin",4,-4:SYS "OS_SetColour",&20,b%:RECTANGLE FILL 0,1000,60,23:PROCx(s%!320)
MODE 13:SYS "OS_ChangedBox",1:SYS "OS_ChangedBox",2 TO on%,c%:PROCd(on%)
VDU 23,65,255,0,0,0,0,0,0,1,5,23,17,7,6,16;24;0;:MOVE 40,400:VDU 65
PROCd(c%!4):PROCd(c%!8):PROCd(c%!12):PROCd(c%!16):PROCd(FNv(138)):PROCd(FNv(163))
PROCd(POINT(100,392)):PROCd(POINT(100,388)):PROCd(POINT(96,316)):PROCd(POINT(92,316))
VDU 23,16,12,0|65:PROCd(FNv(138)):PROCd(FNv(139)):VDU 4,23,16,0,0|
SYS "OS_ChangedBox",2:VDU 31,2,0,32:PROCd(c%!4):PROCd(c%!16):PROCshow
END
    expect_stdout 'AA 4030201 5000500 5090509 3020104 1 10 77 25 100 104 24 63 0 63 0 104 496 16 255'
}

test_code_can_draw_with_the_kernels_pens_and_extend_its_vectors() {
    basic <<'END'
MODE 13:s%=FNv(148):pens%=FNv(171):line%=FNv(166)
SYS "OS_SetColour",3,&5A:PROCx(!pens%):PROCx(pens%!4):PROCx(pens%!64)
FOR pass%=0 TO 2 STEP 2:P%=code%:[OPT pass%
.draw STMFD R13!,{R14}:MOV R14,PC:MOV PC,R4:LDMFD R13!,{PC}
.note STMFD R13!,{R1}:LDRB R1,[R1,#1]:STMIA R12,{R0,R1}:LDMFD R13!,{R1,PC}
.keep STR R0,[R12]:LDMFD R13!,{PC}
.invert TEQ R4,#2:MVNEQ R2,R2:MOVS PC,R14
]:NEXT
A%=2:B%=255:C%=-5:D%=1:E%=line%:CALL draw:PROCx(!s%)
A%=1:C%=1:D%=pens%+128:CALL draw:PROCx(!s%)
SYS "OS_Claim",&19,note,b%:PLOT &F5,7,9:PROCx(!b%):PROCd(b%!4):PROCd(FNv(138))
SYS "OS_Claim",&17,note,b%:VDU 23,30,4|:PROCd(!b%):PROCd(b%!4)
SYS "OS_Claim",&1B,keep,b%:SYS "OS_Byte",3,32:VDU 88:SYS "OS_Byte",3,0:PROCd(!b%)
MODE 12:SYS "OS_Claim",&23,invert,0:VDU 19,3,16,255,0,15:SYS "OS_ReadPalette",3,16 TO ,,c%:PROCx(c%)
SYS "OS_CallAVector",0,17<<24 OR 4,b%,0,7,,,,,&23 TO ,,,,r%:PROCd(r%):PROCx(b%!4):PROCshow
END
    expect_stdout '0 5A5A5A5A FFFFFFFF 5A5A5A 5A005A F5 7 7 30 4 88 F0FF0010 0 FF00'
}

test_modules_hear_of_modes_alter_them_and_add_their_own() {
    basic <<'END'
FOR pass%=4 TO 6 STEP 2:P%=0:O%=code%:[OPT pass%
EQUD 0:EQUD 0:EQUD 0:EQUD service:EQUD title:EQUD title:EQUD 0
.title EQUS "Watch":EQUB 0:ALIGN
.log EQUD b%
.list EQUD 0:EQUD 9:EQUD 11:EQUD 351:EQUD 12:EQUD 279:EQUD 6:EQUD 192:EQUD 7:EQUD 65536:EQUD -1
.service TEQ R1,#&50:TEQEQ R2,#98:ADREQ R4,list:MOVEQ R1,#0
TEQ R1,#&4D:TEQEQ R2,#4:MOVEQ R2,#12
TEQ R1,#&4D:TEQEQ R2,#5:MOVEQ R0,#0:MOVEQ R1,#0
TEQ R1,#&46:LDREQ R12,log:STREQ R2,[R12]:MOV PC,R14
]:NEXT
SYS "OS_Module",11,code%,P%
MODE 9:PROCd(!b%):MODE 4:PROCd(!b%):MODE 5:PROCd(MODE)
PROCd(FNm(98,11)):PROCd(FNm(99,11)):MODE 98+128:PROCd(MODE):PROCd(FNv(2)):PROCx(FNv(148))
POINT 0,1112:PROCd(?(FNv(148)+192)):PROCshow
END
    expect_stdout '9 12 12 351 -9 98 34 1FE8000 7'
}

test_vertical_sync_has_the_modes_rate() {
    basic --deterministic <<'END'
FOR m%=1 TO 3:IF m%=3 THEN MODE "X64 Y64 C2 F75" ELSE MODE 14*m%-1
WAIT:TIME=0:FOR n%=1 TO 300:WAIT:NEXT:PROCd((TIME+2) DIV 10):NEXT
P%=code%:[OPT 0:.count TEQ R0,#4:LDREQ R1,[R12]:ADDEQ R1,R1,#1:STREQ R1,[R12]:MOVS PC,R14:]
SYS "OS_Claim",16,count,b%:SYS "OS_Byte",14,4:WAIT:!b%=0:FOR n%=1 TO 90:WAIT:NEXT:PROCd(!b%)
SYS "OS_Byte",176,9,0:WAIT:WAIT:SYS "OS_Byte",176,0,255 TO ,n%:PROCd(n%):PROCshow
END
    expect_stdout '60 50 40 90 7'
}

test_the_ticker_is_called_in_irq_mode() {
    basic --deterministic <<'END'
P%=code%:[OPT 0:.tick STR R14,[R12]:MOVS PC,R14:]
SYS "OS_Claim",&1C,tick,b%:WAIT:WAIT:PROCx(!b% AND &8000003):PROCshow
END
    expect_stdout 8000002
}

test_the_mouse_is_placed_and_bounded_and_the_pointer_selected() {
    basic <<'END'
MODE 12:ORIGIN 100,100:MOUSE TO 400,300:MOUSE x%,y%,z%:PROCd(x%):PROCd(y%)
MOUSE RECTANGLE 0,0,200,350:MOUSE TO 900,0:?b%=4:SYS "OS_Word",21,b%:PROCx(b%!1)
*Pointer
SYS "OS_Byte",106,&82 TO ,old%:PROCd(old%):POINT TO 1,2:?b%=6:SYS "OS_Word",21,b%:PROCx(b%!1)
MODE 12:SYS "OS_Byte",106,0 TO ,old%:PROCd(old%):MOUSE x%,y%,z%:PROCd(x%):PROCshow
END
    expect_stdout '400 300 12C00C8 1 20001 0 500'
}

test_lander_draws_its_landscape() {
    need_corpus 'found/zip/23/!Lander.zip'
    run --timeout 2 --screenshot shot.png "$BRAZIL_CORPUS/found/zip/23/!Lander.zip" </dev/null
    expect_status 124
    expect_stdout_has 'Lander Demo'
    [ "$(wc -c <shot.png)" -gt 3500 ] || fail "the picture is too plain to be a landscape"
}
