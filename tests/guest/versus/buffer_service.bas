PROCbegin
DIM code% 255,store% 63,block% 63
FOR p%=0 TO 2 STEP 2:P%=code%
[OPT p%
.wake STMFD R13!,{R1-R3,R12,R14}:MOV R1,R8:MOV R2,R12:MOV R3,#0:MOV R12,#ASC"W":BL note:LDMFD R13!,{R1-R3,R12,PC}^
.via STMFD R13!,{R12,R14}:SWI "OS_EnterOS":MOV R12,R5:MOV R14,PC:MOV PC,R4
MOV R4,PC,LSR #28:ADR R5,out:STMIA R5,{R0-R4}:TEQP PC,#0:MOV R0,R0:LDMFD R13!,{R12,PC}^
.out EQUD 0:EQUD 0:EQUD 0:EQUD 0:EQUD 0
]:NEXT
PROCrestart("BufferManager"):PROCwait(2):PROClog
*FX 14 0
*FX 14 1
PROCswi("Buffer_InternalInfo",40,1,2,3,"")
SYS "Buffer_Register",0,store%,store%+12,40:SYS "Buffer_LinkDevice",40,wake,0,8,9
SYS "Buffer_InternalInfo",40 TO B%,E%,F%
FOR round%=1 TO 800
  CASE FNword("flags|level|info|call|call|call|call|call|call|call|call|call") OF
  WHEN "flags":PROCswi("Buffer_ModifyFlags",40,FNany("2|4|8|14|14"),NOT 14,3,"xxx")
  WHEN "level":PROCswi("Buffer_Threshold",40,RND(12)-1,2,3,"xx")
  WHEN "info":PROCswi("Buffer_GetInfo",40,1,2,3,"xxxxxxx")
  WHEN "call":PROCserve(FNany("0|0|1|1|1|2|3|4|5|6|7|8|9|9|10"))
  ENDCASE
NEXT
SYS "Buffer_UnlinkDevice",40:SYS "Buffer_Deregister",40
PROCend

DEF PROCserve(A%)
LOCAL i%
FOR i%=0 TO 15:block%?i%=RND:NEXT
C%=block%:D%=RND(9)-1
IF A%=0 THEN C%=RND(255)
IF A%=1 AND RND(4)=1 THEN SYS "Buffer_GetInfo",40 TO ,,,i%:C%=store%+i%
CALL via:calls%+=1
PRINT "Reason ";A%;" ";~C%;" ";D%;" ->";
IF A%=10 THEN PRINT " ";out!16 AND 1;" ";~!!out:ENDPROC
REM Only some reasons say anything with C, a byte that is not there has no value, and an event corrupts R0 and R1.
IF A%>5 AND A%<9 THEN out!16=0
IF (A%=2 OR A%=4) AND (out!16 AND 2)>0 THEN out!8=0
PRINT " ";~out!8;" ";out!12;" ";out!16 AND 2;" ";FNsum(block%,16);
PROClog
ENDPROC
