# shellcheck shell=bash
# Sprites as a BASIC program uses them.

# basic [OPTION...]: runs the program on standard input, after lines that make the area A% and some helpers.
basic() {
    {
        echo 'DIM A% 40000,B% 1100:!A%=40000:A%!8=16:SYS "OS_SpriteOp",&109,A%:@%=0:op%=&2E:xop%=&2002E'
        cat
        echo 'END'
        echo 'DEF PROCerror(e%,f%):IF f% AND 1 THEN SYS "OS_Write0",e%+4:PRINT " &";~!e% ELSE PRINT "no error"'
        echo 'ENDPROC'
        echo 'DEF FNpixel(n$,x%,y%):LOCAL c%:SYS op%,&129,A%,n$,x%,y% TO ,,,,,c%:=STR$~c%+" "'
    } >test,fd1
    run --deterministic --timeout 20 "$@" test,fd1 </dev/null
    expect_status 0
}

system_sprites() {
    basic "$@" <<'END'
MODE 9:GCOL 1:RECTANGLE FILL 0,0,12,4:GCOL 2:POINT 0,0
MOVE 0,0:MOVE 12,4:*SGet Flag
*SCopy flag other
*SRename other Third
*SFlipX third
*SFlipY third
*SSave all
MOVE 0,0:MOVE 0,0:VDU 23,27,1,7|
*SDelete flag third
*SMerge all
*SList
*SChoose third
GCOL 3,0:PLOT &ED,400,400:PRINT POINT(400,400);POINT(412,404);POINT(416,404)
PLOT &EE,400,400:PRINT POINT(412,404)
VDU 23,27,0,7|:GCOL 0,132:PLOT &EF,800,400:PRINT POINT(800,400);POINT(804,400)
SYS "OS_ReadDynamicArea",3 TO base%,size%:PRINT base%!4;" ";!base%=size%
*SNew
PRINT base%!4
*SLoad all
*SList
END
    expect_stdout <<'END'
7
flag
third
120
13
40
3 -1
0
flag
third
END
    [ -f all,ff9 ] || fail "the file has the wrong type"
}

test_the_system_area_its_commands_and_plot() { system_sprites; }

test_the_system_area_starts_empty_and_grows() {
    basic <<'END'
*SList
MODE 28:MOVE 0,0:MOVE 1279,959:*SGet all
SYS "XOS_ChangeDynamicArea",3,-100000 TO e%;f%:PROCerror(e%,f%)
*SInfo
END
    expect_stdout <<'END'
No system sprites defined
Memory cannot be moved &1C1
System sprites status:
  304 Kbytes system sprites workspace
  4036 byte(s) free
  1 system sprite(s) defined
END
}

test_acorns_modules_can_be_loaded_over_ours() {
    local options=()
    for module in Morris4/Messages OS_Core/{SpriteUtil,SprExtend}; do
        need_corpus "riscos/modules/$module,ffa"
        options+=(--module "$BRAZIL_CORPUS/riscos/modules/$module,ffa")
    done
    system_sprites "${options[@]}"
}

test_output_goes_to_a_sprite_and_keeps_its_settings() {
    basic <<'END'
MODE 12:GCOL 5:ORIGIN 100,100
SYS op%,&10F,A%,"pad",0,8,8,20:SYS op%,&10F,A%,"s",0,32,16,20:SYS op%,&11D,A%,"s"
!B%=0:SYS op%,&13C,A%,"s",B% TO a%,b%,c%,d%
GCOL 3:POINT 2,0:SYS xop%,&119,A%,"s" TO e%;f%
SYS op%,&119,A%,"pad":POINT 4,0
SYS op%,a%,b%,c%,d%:PROCerror(e%,f%)
PRINT ~a%;" ";b%;c%;d%:POINT 0,0:ORIGIN 0,0:PRINT POINT(100,100)
SYS op%,&13C,A%,"s",B%:POINT 6,0:SYS op%,&13D,A%,"s",0:GCOL 0:POINT 2,0:SYS op%,a%,b%,c%,d%
PRINT FNpixel("s",0,0);FNpixel("s",1,0);FNpixel("s",2,0);FNpixel("s",3,0)
SYS op%,&122,A%,"s",0,0,8:PRINT POINT(2,0);POINT(4,0)
!B%=5:SYS xop%,&13C,A%,"s",B% TO e%;f%:PROCerror(e%,f%)
END
    expect_stdout <<'END'
Sprite is current destination &711
23C 001
5
0 3 3 3 
03
Invalid save area &710
END
}

test_translation_tables() {
    basic <<'END'
MODE 13:T32%=&301680B5:T16%=&281680B5:DIM big% 32767
SYS op%,&10F,A%,"four",0,1,1,19:SYS op%,&12A,A%,"four",0,0,2:SYS op%,&125,A%,"four",1
SYS op%,&10F,A%,"deep",0,4,1,T32%:SYS op%,&10F,A%,"half",0,4,1,T16%
FOR i%=0 TO 1:IF i% THEN n$="half" ELSE n$="deep"
SYS op%,&13C,A%,n$,0
!B%=&0F0000:SYS op%,&134,A%,"four",0,0,0,0,B%
B%!4=&1234:B%!8=&56789A:SYS op%,&134,A%,"four",2,0,32,0,B%
SYS op%,&134,A%,"four",4,0,16,0,0
SYS op%,&13C,0,0,1:PRINT FNpixel(n$,0,0);FNpixel(n$,1,0);FNpixel(n$,2,0):NEXT
!B%=&2E4B3233:B%!4=big%:B%!8=!B%:big%?&1234=255:SYS op%,&134,A%,"half",400,400,0,0,B%:PRINT POINT(404,400)
SYS xop%,&134,A%,"half",0,0,0,0,0 TO e%;f%:PROCerror(e%,f%)
END
    expect_stdout <<'END'
3333FF 56789A FFFF 
1CFF 1234 3FF 
63
SpriteExtend: Bad colour translation table &70B
END
}

test_the_screen_is_saved_and_loaded_with_its_mode_and_palette() {
    for mode in 2 12 13 '"X640 Y480 C32K"' '"X800 Y600 C256"' '"X320 Y200 C16M"'; do
        basic --screenshot before.png <<END
MODE $mode:COLOUR 3,16,128,240:GCOL 3:CIRCLE FILL 300,200,150:PRINT "Title":*ScreenSave picture
END
        run --screenshot after.png -c 'Set Shown Yes' picture,ff9
        expect_status 0
        cmp before.png after.png || fail "MODE $mode came back changed"
    done
}

test_a_palette_of_256_colours_is_as_full_as_the_screens() {
    basic <<'END'
MODE 13:SYS op%,&110,A%,"got",1,0,0,12,0 TO ,,s%:PRINT (s%!32-44)/8
SYS op%,&10F,A%,"made",1,4,1,13:SYS op%,&12A,A%,"made",0,0,3,192:SYS op%,&122,A%,"made",0,0,0
PRINT POINT(0,0);" ";TINT(0,0):*ScreenSave small
MODE "X320 Y256 C256":SYS op%,&110,A%,"got",1,0,0,12,0 TO ,,s%:PRINT (s%!32-44)/8
MODE 12:COLOUR 3,16,32,48:*ScreenSave steady
MODE 0:*ScreenLoad steady
SYS "OS_ReadPalette",3,16 TO ,,a%,b%:PRINT ~a%;" ";~b%
END
    expect_stdout $'64\n3 192\n256\n30201010 30201010'
    [ "$(wc -c <small,ff9)" -eq 82488 ] || fail "MODE 13's file is not the size of RISC OS's"
}

test_errors() {
    basic <<'END'
SYS op%,&10F,A%,"s",0,8,8,12:SYS op%,&10F,A%,"t",0,8,8,13
SYS xop%,&128,A%,"missing" TO e%;f%:PROCerror(e%,f%)
SYS xop%,&10F,A%,"big",0,1000,1000,13 TO e%;f%:PROCerror(e%,f%)
SYS xop%,&10F,A%,"big",0,1<<30,1<<30,13 TO e%;f%:PROCerror(e%,f%)
SYS xop%,&10F,A%,"text",0,8,8,7 TO e%;f%:PROCerror(e%,f%)
SYS xop%,&10F,A%,"deep",1,8,8,&301680B5 TO e%;f%:PROCerror(e%,f%)
SYS xop%,&11A,A%,"s","T" TO e%;f%:PROCerror(e%,f%)
SYS xop%,&129,A%,"s",8,0 TO e%;f%:PROCerror(e%,f%)
SYS xop%,&123,A%,"s","t",0 TO e%;f%:PROCerror(e%,f%)
SYS xop%,&10A,A%,"test" TO e%;f%:PROCerror(e%,f%)
SYS xop%,&13F,A%,"s" TO e%;f%:PROCerror(e%,f%)
SYS xop%,12,0,"empty" TO e%;f%:PROCerror(e%,f%)
MODE 7:SYS xop%,&122,A%,"s" TO e%;f%:PROCerror(e%,f%)
END
    expect_stdout <<'END'
Sprite doesn't exist &86
Not enough memory to create sprite &82
Not enough memory to create sprite &82
Invalid sprite mode &708
Mask or Palette operations not supported in this display depth &718
Sprite already exists &707
Invalid row or column &703
SpriteExtend: Can't append sprite &70E
Bad sprite file &700
Bad sprite reason code &709
No sprites &83
Not a graphics mode &81
END
}

test_a_pointer_is_made_of_a_sprite() {
    basic <<'END'
MODE 12:DIM code% 99:FOR pass%=0 TO 2 STEP 2:P%=code%
[OPT pass%:TEQ R0,#21:MOVNES PC,R14:STMFD R13!,{R2,R14}:LDR R2,[R1]:STR R2,[R12]:LDRB R2,[R1,#4]:STR R2,[R12,#4]:LDMFD R13!,{R2,PC}^:]:NEXT
SYS op%,&10F,A%,"p",0,6,5,1:SYS op%,&125,A%,"p",1
SYS "OS_Claim",7,code%,B%:SYS op%,&124,A%,"p",2,3,1,0,0:SYS "OS_Release",7,code%,B%
SYS "OS_Byte",106,0 TO ,shape%:SYS "OS_ReadPalette",2,25 TO ,,colour%
PRINT ~!B%;" ";B%!4;" ";shape%;" ";~colour%>>>8
END
    expect_stdout "5080200 6 2 F0F0"
}

# As SpriteExtend 0.99 does them.
test_joining_widening_and_nearly_parallel_corners() {
    basic <<'END'
FOR way%=0 TO 1:SYS op%,&10F,A%,"s",0,1,1,20:SYS op%,&10F,A%,"t",0,1,1,20:SYS op%,&12A,A%,"s",0,0,1:SYS op%,&12A,A%,"t",0,0,2
SYS op%,&11D,A%,"t":SYS op%,&123,A%,"s","t",way%:SYS op%,&128,A%,"s" TO ,,,w%,h%,m%:PRINT w%;h%;m%;" ";FNpixel("s",0,0);A%!4:NEXT
SYS op%,&10F,A%,"half",0,1,1,&281680B5:SYS op%,&12A,A%,"half",0,0,&7FFF:SYS op%,&10F,A%,"deep",0,2,1,&301680B5
SYS op%,&13C,A%,"deep",0:SYS op%,&134,A%,"half",0,0,0,0,0:SYS op%,&13C,0,0,1:PRINT FNpixel("deep",0,0)
MODE 20:!B%=0:B%!4=1024:B%!8=512:B%!12=1024:B%!16=512:B%!20=0:B%!24=1:B%!28=0
SYS op%,&138,A%,"s",1,0,0,B%,0:PRINT POINT(0,2);POINT(0,0)
B%!24=64:SYS xop%,&138,A%,"s",1,0,0,B%,0 TO e%;f%:PROCerror(e%,f%)
END
    expect_stdout <<'END'
211 1 1
121 2 1
F8F8F8 
12
SpriteExtend can only do linear transformations &715
END
}

test_a_module_adds_a_mode_hears_of_switches_and_claims_the_vector() {
    basic <<'END'
DIM code% 400:FOR pass%=4 TO 6 STEP 2:P%=0:O%=code%:[OPT pass%
EQUD 0:EQUD 0:EQUD 0:EQUD service:EQUD title:EQUD title:EQUD 0
.title EQUS "Modes":EQUB 0:ALIGN
.log EQUD B%
.list EQUD 0:EQUD 9:EQUD 11:EQUD 351:EQUD 12:EQUD 279:EQUD 6:EQUD 192:EQUD 7:EQUD 65536:EQUD -1
.service TEQ R1,#&50:TEQEQ R2,#98:ADREQ R4,list:MOVEQ R1,#0
TEQ R1,#&72:LDREQ R12,log:STMEQIA R12,{R2-R4}:MOV PC,R14
]:NEXT
SYS "OS_Module",11,code%,P%:MODE 98
SYS op%,&10F,A%,"s",0,8,8,98:SYS op%,&13C,A%,"s",0:reason%=!B%:sprite%=B%!8:GCOL 5:POINT 4,0:SYS op%,&13C,0,0,1
SYS op%,&122,A%,"s",400,400,0:PRINT ~reason%;" ";sprite%-A%;" ";POINT(404,400)
P%=code%:[OPT 0:STR R0,[R12]:MOVS PC,R14:]
SYS "OS_Claim",&1F,code%,B%:GCOL 130:SYS op%,&128,A%,"s" TO ,,,w%:PRINT ~!B%;" ";w%;" ";~NOT !&14C4
END
    expect_stdout $'23C 16 5\n128 8 22222222'
}
