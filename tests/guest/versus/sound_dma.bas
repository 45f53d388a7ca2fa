PROCbegin
REM Acorn's programs VIDC and MEMC, and claims their interrupt, which never comes. Its workspace must be there.
SYS "Sound_Configure"
IF FNacorns("SoundDMA") THEN PROCmove_chips:PROCpatch(&EF02004B,&E3500000):PROCpatch(&EF02004C,&E3500000):PROCstart ELSE *RMReInit SoundDMA
PROClog
FOR round%=1 TO 1500
  CASE RND(7) OF
  WHEN 1,2:r%()=0:r%(0)=RND(11)-1:r%(1)=FNany("0|208|RND(600)|RND(5000)"):r%(2)=FNany("0|48|RND(60)|RND(300)|-1"):PROCcall("Sound_Configure","xxx--xxx")
  WHEN 3,4:PROCswi("Sound_Stereo",RND(10)-1,FNany("-128|-128|127|-127|128|RND(300)-150"),2,3,"xxxx")
  WHEN 5:PROCswi(FNword("Sound_Enable|Sound_Speaker"),RND(5)-2,1,2,3,"xxxx")
  WHEN 6:PROCcommand(FNword("Audio|Speaker")+" "+FNword("On|OFF|of.|o.|off.|Onn|1|On On|Sideways|"))
  WHEN 7:PROCcommand("Stereo "+FNword("1|2|8|0|9|&3|x|2x|+1")+" "+FNword("0|127|-127|+9|128|-128|-&10|x|5x|1 1|"))
  ENDCASE
NEXT
PROCcommand("RMKill SoundDMA")
PROCend
