REM For the scripts of the Sound system. It is stopped, and they call its handlers as SoundDMA would.
DEF PROCsound_rig
LOCAL p%,code%
DIM code% 127,buffer% 4095
FOR p%=0 TO 2 STEP 2:P%=code%
[OPT p%
.interrupt STMFD R13!,{R14}:SWI "OS_EnterOS":TEQP PC,#&8000002:MOV R9,R0:MOV R12,R1:MOV R10,R2:MOV R11,R3
MOV R8,#48:MOV R6,#0:MOV R14,PC:LDR PC,[R9]
TEQP PC,#0:MOV R0,R0:LDMFD R13!,{PC}
]:NEXT
SYS "Sound_Enable",1
ENDPROC

REM Acorn's leaves a silent channel's samples alone once it has cleared them, so they are cleared here.
DEF PROCfill(D%,each%)
LOCAL A%,B%,C%,i%
SYS "Sound_Configure" TO ,,,A%
B%=buffer%:C%=buffer%+D%*each%
FOR i%=B% TO C%-4 STEP 4:!i%=0:NEXT
CALL interrupt:calls%+=1
PRINT "fill -> ";FNsum(buffer%,D%*each%);:PROCblocks(D%):PROClog
ENDPROC

DEF PROCblocks(channels%)
LOCAL c%,at%,word%
FOR c%=1 TO channels%
  FOR at%=0 TO 12 STEP 4
    IF at%<>8 THEN SYS "Sound_ReadControlBlock",c%,at% TO ,,word%:PRINT " ";~word%;
  NEXT
NEXT
ENDPROC
