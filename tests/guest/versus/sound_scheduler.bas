PROCbegin
PROCsound_rig
DIM code% 255
FOR p%=0 TO 2 STEP 2:P%=code%
[OPT p%
.routine STMFD R13!,{R0,R1,R12,R14}:MOV R0,#3:AND R0,R0,PC:MOV R1,#0:MOV R12,#ASC"R":BL note:LDMFD R13!,{R0,R1,R12,PC}^
.private STMFD R13!,{R14}:SWI "OS_EnterOS":MOV R12,R4:MOV R14,PC:MOV PC,R5
TEQP PC,#0:MOV R0,R0:LDMFD R13!,{PC}
]:NEXT
PROCrestart("SoundScheduler"):PROClog
*FX 14 12
*FX 14 9
FOR round%=1 TO 4000
  CASE FNword("queue|queue|queue|buffer|buffer|buffer|buffer|tempo|beat|other") OF
  WHEN "queue":PROCqueue(FNany("-2|-1|0|1|RND(9)|RND(9)|RND(40)|RND(600)"))
  WHEN "buffer":PROCbuffer
  WHEN "tempo":PROCswi("Sound_QTempo",FNany("0|0|&1000|&800|RND(&4000)|RND(&FFFF)"),1,2,3,"xxxx")
  WHEN "beat":PROCswi("Sound_QBeat",FNany("0|0|0|-1|-2|RND(30)|&10005"),1,2,3,"xxxx")
  WHEN "other":PROCother
  ENDCASE
NEXT
FOR spread%=1 TO 300 STEP 149
  SYS "Sound_QInit"
  FOR i%=1 TO 460:PROCqueue(i% MOD spread%):NEXT
  PROCswi("Sound_QFree",0,1,2,3,"xxxx"):PROCcommand("QSound 1 &17F 53 1 999")
NEXT
PROCcommand("RMKill SoundScheduler"):r%()=0:PROCcall("Sound_Configure","xxx-x")
PROCend

DEF PROCqueue(when%)
CASE RND(3) OF
WHEN 1:PROCswi("Sound_QSchedule",when%,0,&1400001+(RND(60)<<16),RND(&7FFFFF),"xxxx")
WHEN 2:PROCswi("Sound_QSchedule",when%,&F000022,9,RND(99),"xxxx")
WHEN 3:PROCswi("Sound_QSchedule",when%,routine,RND(99),RND(99),"xxxx")
ENDCASE
ENDPROC

DEF PROCbuffer
SYS "Sound_Configure" TO ,,,,A%:B%=A%
IF RND(9)=1 THEN SYS "Sound_QSDispatch" ELSE CALL interrupt
calls%+=1:PRINT "buffer ->";:PROCblocks(1):PROClog
ENDPROC

DEF PROCother
LOCAL queue%,beat%
CASE RND(12) OF
WHEN 1:IF RND(4)=1 THEN PROCswi("Sound_QInit",5,1,2,3,"xxxx")
WHEN 2:PROCswi("Sound_QRemove",RND(4)-1,1,2,3,"x-xx")
WHEN 3,4:SYS "Sound_QInterface" TO E%,queue%,beat%:A%=RND(9)-2:B%=routine:C%=1:D%=2:F%=FNany("queue%|beat%")
  calls%+=1:PRINT "private ";A%;" ";F%=beat%;" -> ";USR private
WHEN 5,6:PROCcommand("Tempo "+FNword("0|&1000|4000|&FFFF|65536|x|1 1|"))
WHEN 7,8:PROCcommand("QSound "+FNword("1|1|1|0|9|x")+" "+FNword("&FFF1|&1017F")+" "+FNword("53|&14000")+" "+FNword("1|70000")+" "+FNword("0|3|20|&FFFFFFFF|x|1 1|"))
OTHERWISE:PROCswi("Sound_QFree",0,1,2,3,"xxxx")
ENDCASE
ENDPROC
