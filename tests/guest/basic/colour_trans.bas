REM Prints what ColourTrans answers.
DIM b% 2100,s% 40,code% 16
PRINT "nearest";:FOR i%=1 TO 4:READ c%:SYS "ColourTrans_ReturnColourNumberForMode",c%,13,0 TO n%
PRINT " ";~n%;:NEXT:PRINT
DATA &0000FF00,&22222200,&80402000,&11883300
SYS "ColourTrans_ReturnGCOLForMode",&0000FF00,13,0 TO n%:PRINT "gcol ";~n%
SYS "ColourTrans_ReturnOppColourNumberForMode",&33333300,13,0 TO n%:PRINT "opposite ";~n%;" ";
SYS "ColourTrans_ReturnOppColourNumberForMode",&0000FF00,12,0 TO n%:PRINT ;~n%
SYS "ColourTrans_ReturnColourNumberForMode",&80402000,&281680B5,0 TO n%:PRINT "thousands ";~n%

SYS "ColourTrans_SelectTable",1,0,13,0,b%:PROCwords("table",1)
SYS "ColourTrans_SelectGCOLTable",1,0,13,0,b%:PROCwords("gcols",1)
SYS "ColourTrans_GenerateTable",1,0,&281680B5,0,b%,16:PROCwords("wide",2)
P%=code%:[OPT 2:EOR R0,R0,R12:MOVS PC,R14:]
SYS "ColourTrans_GenerateTable",1,0,12,0,b%,4,&FFFFFF00,code%:PROCwords("transferred",1)
SYS "ColourTrans_ReadPalette",1,0,s%,16
SYS "ColourTrans_SelectTable",&281680B5,-1,1,s%,b%:PROCwords("inverse",1):PRINT ;?(b%!4+&3FF)

SYS "ColourTrans_ConvertRGBToHSV",&8000,&3000,&1234 TO !b%,b%!4,b%!8:PROCwords("hsv",3)
SYS "ColourTrans_ConvertHSVToRGB",&523456,&8123,&C321 TO !b%,b%!4,b%!8:PROCwords("rgb",3)
SYS "ColourTrans_ConvertRGBToCIE",&10000,&8000,0 TO !b%,b%!4,b%!8:PROCwords("cie",3)
SYS "ColourTrans_ConvertRGBToCMYK",&8000,&3000,&1234 TO !b%,b%!4,b%!8,b%!12:PROCwords("cmyk",4)

MODE 0:PROCdither(&60606000,4):MODE 12:PROCdither(&00408000,2):MODE 13:PROCdither(&20408000,2)
GCOL 255,0,0:RECTANGLE FILL 0,0,9,9:GCOL 128,0,0,255:CLG:PRINT "basic ";POINT(0,0)

MODE 12:FOR i%=0 TO 15:b%!(4*i%)=i%*&111111<<8:NEXT:SYS "ColourTrans_WritePalette",-1,-1,b%
SYS "ColourTrans_ReturnFontColours",1,&AAAAAA00,&11111100,14 TO ,!b%,b%!4,b%!8:PROCwords("ramp",3)
VDU 19,2,16,255,0,0:SYS "ColourTrans_ReturnGCOL",&0000EE00 TO n%:PRINT "after VDU 19 ";n%
SYS "ColourTrans_ReadPalette",-1,-1,b%,64:PROCwords("palette",3)

DIM area% 400:!area%=400:area%!8=16:SYS "OS_SpriteOp",&109,area%:SYS "OS_SpriteOp",&10F,area%,"s",0,1,1,1
FOR i%=0 TO 3:b%!(4*i%)=(3-i%)*&5500:NEXT:SYS "ColourTrans_WritePalette",area%,"s",b%
SYS "ColourTrans_SelectTable",area%,"s",-1,-1,b%:PROCwords("sprite",1)
SYS "OS_SpriteOp",&13C,area%,"s":SYS "ColourTrans_ReturnGCOL",0 TO n%:SYS "OS_SpriteOp",&13C,area%,0
PRINT "in sprite ";n%

*ColourTransMapSize 2 2 2
*ColourTransMap &007F7FFF 0 &7F007FFF 0
*ColourTransMap &7F7F00FF 0
SYS "ColourTrans_ConvertDeviceColour",,&80402000 TO ,,!b%:PROCwords("calibrated",1)
*ColourTransLoadings 3 10 1
h%=OPENOUT"settings":SYS "OS_ServiceCall",,&5C,h%:CLOSE#h%

SYS "XColourTrans_ReadPalette",1,0,b%,15 TO e%:PRINT "errors ";~!e%;" ";
SYS "XColourTrans_GenerateTable",1,0,12,0,b%,32 TO e%:PRINT ;~!e%;" ";
!b%=1:SYS "XColourTrans_SetCalibration",b% TO e%:PRINT ;~!e%;" ";
SYS "XColourTrans_ReturnGCOLForMode",0,99 TO e%:PRINT ;~!e%
END

DEF PROCwords(title$,count%)
PRINT title$;:FOR i%=0 TO count%-1:PRINT " ";~b%!(4*i%);:NEXT:PRINT
ENDPROC

DEF PROCdither(colour%,side%)
SYS "ColourTrans_SetGCOL",colour%,,,&100:RECTANGLE FILL 0,0,1279,1023
SYS "OS_ReadModeVariable",-1,4 TO ,,eig%
PRINT TAB(0,9);"dither";:FOR y%=0 TO side%-1:FOR x%=0 TO side%-1
PRINT " ";~POINT(x%<<eig%,1023-4*y%)+TINT(x%<<eig%,1023-4*y%);:NEXT:NEXT:PRINT
ENDPROC
