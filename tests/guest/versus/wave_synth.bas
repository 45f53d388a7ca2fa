PROCbegin
PROCsound_rig
DIM table% 1023
SYS "Sound_Configure",2
IF FNacorns("WaveSynth") THEN PROCstart
FOR file%=1 TO 25
  PROCmake_table:PROCcommand("RMReInit WaveSynth table"+FNword("| Local| Two words"))
  PROCswi("Sound_InstallVoice",2,1,2,3,"xxss"):SYS "Sound_AttachVoice",1,1:SYS "Sound_AttachVoice",2,1
  SYS "Sound_Volume",FNany("127|127|100")
  FOR round%=1 TO 60
    IF round%<3 THEN PROCswi("Sound_Control",round%,&17F,FNpitch,RND(3),"")
    IF RND(6)=1 THEN PROCswi("Sound_Control",RND(2),FNany("0|-15|&150|&17F|&1E0|&1FF"),FNpitch,FNany("0|1|2|255"),"")
    PROCfill(2,208)
  NEXT
NEXT
PROCcommand("RMKill WaveSynth"):PROCswi("Sound_InstallVoice",0,1,2,3,"sx")
PROCend

DEF FNpitch=FNany("RND(255)|&1000+RND(&6FFF)")

REM Segments 8 to 17 sound the note, 18 and 19 release it, and 20 is the end.
DEF PROCmake_table
LOCAL i%,next%
FOR i%=0 TO 1020 STEP 4:table%!i%=RND AND i%>255:NEXT
$table%="!WT:Seeded":table%?10=0:table%!16=1024:table%!52=18
FOR i%=0 TO 7:table%!(20+4*i%)=7+RND(6):NEXT
FOR i%=8 TO 19
  table%!(8*i%)=FNany("0|255|127|128|RND(255)|RND(255)") OR FNany("0|0|256") OR FNany("0|0|1|RND(9)")<<9
  IF i%<17 THEN next%=FNany("i%+1|i%+1|7+RND(10)") ELSE next%=i%+1
  table%!(8*i%+4)=RND(3) OR next%<<16
NEXT
SYS "OS_File",10,"table",&FFD,,table%,table%+1024
ENDPROC
