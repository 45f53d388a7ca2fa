PROCbegin
DIM code% 255,store% 255,block% 63
FOR p%=0 TO 2 STEP 2:P%=code%
[OPT p%
.wake STMFD R13!,{R1-R3,R12,R14}:MOV R1,R8:MOV R2,R12:MOV R12,#ASC"W":B noted
.agree STMFD R13!,{R1-R3,R12,R14}:MOV R1,R8:MOV R2,R12:MOV R12,#ASC"O"
.noted MOV R3,#0:BL note:LDMFD R13!,{R1-R3,R12,R14}:BICS PC,R14,#1<<28
.refuse ADR R0,mine:ORRS PC,R14,#1<<28
.mine EQUD 77:EQUS "Mine":EQUB 0:ALIGN
.via STMFD R13!,{R14}:MOV R9,R4:TEQP PC,R5,LSL #28:SWI "XOS_CallAVector"
MOVCC R4,#0:MOVCS R4,#1:ADR R5,out:STMIA R5,{R0-R4}:LDMFD R13!,{PC}^
.out EQUD 0:EQUD 0:EQUD 0:EQUD 0:EQUD 0
]:NEXT
PROCrestart("BufferManager"):PROCwait(2):PROClog
*FX 14 0
*FX 14 1
FOR round%=1 TO 3000
  h%=FNany("20|20|256|256|256|257")
  CASE FNword("make|drop|link|flags|level|in|in|in|in|in|out|out|out|out|out|count|info") OF
  WHEN "make":PROCmake
  WHEN "drop":IF RND(3)=1 THEN PROCswi(FNword("Buffer_Deregister|Buffer_UnlinkDevice"),h%,1,2,3,"xxxx")
  WHEN "link":r%()=h%,FNany("0|wake|wake"),FNany("0|agree|agree|agree|refuse"),RND(9),RND(9),0,0,0:PROCcall("Buffer_LinkDevice","xxxxx")
  WHEN "flags":PROCswi("Buffer_ModifyFlags",h%,FNany("0|1|2|4|8|14|14"),FNany("-1|-2|NOT 14"),3,"xxxx")
  WHEN "level":PROCswi("Buffer_Threshold",h%,RND(12)-2,2,3,"xxxx")
  WHEN "in":PROCtransfer("InsV",&14,0)
  WHEN "out":PROCtransfer("RemV",&15,FNany("0|0|0|1"))
  WHEN "count":IF FNexists THEN PROCvector("CnpV",&16,FNany("0|2|2|1"),h%,0)
  WHEN "info":PROCswi("Buffer_GetInfo",h% OR FNany("0|1<<31"),1,2,3,"xxxxxxxx")
  ENDCASE
NEXT
FOR h%=20 TO 300:SYS "XBuffer_UnlinkDevice",h%:SYS "XBuffer_Deregister",h%:NEXT
PROCswi("Buffer_Create",0,0,-1,3,"xxxx"):PROCswi("Buffer_Create",0,-5,-1,3,"xxxx")
PROCswi("Buffer_Create",&FF,300,30,3,"xxxx"):PROCswi("Buffer_Create",0,9,30,3,"xxxx")
PROCswi("Buffer_GetInfo",30,1,2,3,"x--xxxx"):PROCvector("CnpV",&16,2,30,0)
FOR i%=1 TO 3
  PROCswi("OS_Byte",138,30,i%,3,"xx"):PROCswi("OS_Byte",FNany("145|21"),30,0,3,"x")
  PROCswi("Buffer_GetInfo",30,1,2,3,"x--xxxx")
NEXT
FOR i%=1 TO 3
  PROCswi("Buffer_LinkDevice",30,0,EVAL(MID$("0     refuseagree",6*i%-5,6)),3,"xxxx")
  IF i%<3 THEN PROCswi("Buffer_Remove",30,1,2,3,"xxxx"):PROCcommand("RMKill BufferManager"):SYS "Buffer_UnlinkDevice",30
NEXT
PROCswi("Buffer_Remove",30,1,2,3,"xxxx"):PROCswi("Buffer_Remove",30,1,2,3,"xxxx")
PROCcommand("RMKill BufferManager")
PROCend

DEF FNexists:LOCAL f%:SYS "XBuffer_GetInfo",h% TO ;f%:=(f% AND 1)=0

DEF PROCmake
LOCAL at%
at%=store%+(h% AND 5)*32
IF h%=256 THEN h%=FNany("256|-1"):IF h%=-1 THEN h%=256:IF NOT FNexists THEN h%=-1
PROCswi("Buffer_Register",RND(32)-1,at%,at%+RND(14)-1,h%,"xxxx")
ENDPROC

DEF PROCtransfer(name$,vector%,flags%)
LOCAL i%
IF NOT FNexists THEN ENDPROC
FOR i%=0 TO 15:block%?i%=RND:NEXT
IF RND(2)=1 THEN PROCvector(name$,vector%,flags%,h%,0) ELSE PROCvector(name$,vector%,flags%,h% OR 1<<31,RND(9)-1)
ENDPROC

DEF PROCvector(name$,E%,F%,B%,D%)
A%=RND(255):C%=block%:CALL via:calls%+=1
PRINT name$;" ";F%;" ";~A%;" ";~B%;" ";D%;" ->";
REM InsV may corrupt R2, and CnpV R0 and the flags.
IF E%=&14 AND B%>0 THEN out!8=0
IF E%=&16 THEN out!16=0:!out=0
PRINT " ";~!out;" ";~out!4;" ";~out!8;" ";~out!12;" ";out!16;" ";FNsum(block%,16);
PROClog
ENDPROC
