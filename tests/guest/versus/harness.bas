REM What the scripts in this folder share; tests/support/versus.sh appends it to one. A script makes seeded
REM calls to a module, and prints all that a program could see of them. It must print the same with Acorn's.
DEF PROCbegin
LOCAL p%,w%
DIM r%(7),log% &4003,spy% 511,image% &FFFF
!log%=0:w%=RND(-1):calls%=0
ON ERROR PRINT REPORT$;" at line ";ERL:QUIT 1
FOR p%=0 TO 2 STEP 2:P%=spy%
[OPT p%
EQUD 0:EQUD 0:EQUD 0:EQUD service-spy%:EQUD title-spy%:EQUD title-spy%:EQUD 0
.title EQUS "Spy":EQUB 0
.service LDR PC,to_service
.to_service EQUD on_service
.logged EQUD log%
; Adds the letter in R12, and R0 to R3, to the log.
.note STMFD R13!,{R4,R5,R14}:LDR R4,logged:LDR R5,[R4]:CMP R5,#&3F00:ADDLO R5,R5,#20:STR R5,[R4]
ADD R4,R4,R5:STMDA R4,{R0-R3,R12}:LDMFD R13!,{R4,R5,PC}^
.on_service MOV R12,#ASC"S"
TEQ R1,#&54:TEQNE R1,#&7A:TEQNE R1,#&7B:BEQ with_r0
TEQ R1,#&6F:TEQNE R1,#&8A:MOVNES PC,R14
STMFD R13!,{R0-R3,R14}:MOV R0,#0:TEQ R1,#&8A:MOVNE R2,#0:MOVNE R3,#0:BL note:LDMFD R13!,{R0-R3,R14}
TEQ R1,#&8A:LDREQ R12,objections:BICEQ R3,R3,R12:MOVS PC,R14
.objections EQUD 0
.with_r0 STMFD R13!,{R0-R3,R14}:SWI "XOS_ReadMonotonicTime":LDR R2,epoch:SUB R2,R0,R2:LDR R0,[R13]
LDR R3,timed:AND R2,R2,R3:MOV R3,#0:BL note:LDMFD R13!,{R0-R3,PC}^
.epoch EQUD 0
.timed EQUD 0
.on_event STMFD R13!,{R2,R3,R14}:TEQ R0,#1:MOVNE R2,#0:MOV R3,#0:MOV R12,#ASC"E"
TEQ R0,#11:BLNE note:LDMFD R13!,{R2,R3,PC}^
.on_upcall STMFD R13!,{R3,R14}:MOV R3,#0:MOV R12,#ASC"U":TEQ R0,#8:TEQNE R0,#9:BLEQ note:LDMFD R13!,{R3,PC}^
]:NEXT
SYS "OS_Module",11,spy%,note-spy%
SYS "OS_Claim",&10,on_event:SYS "OS_Claim",&1D,on_upcall
REM Scripts print the addresses of their blocks, which must not depend on the size of this file.
DIM w% -1:DIM w% &40000-w%
ENDPROC

DEF PROCend
SYS "OS_Release",&10,on_event:SYS "OS_Release",&1D,on_upcall:*RMKill Spy
PRINT ;calls%;" calls"
END

REM Reads Acorn's module of that name, if the test has supplied it, for PROCpatch and PROCstart.
DEF FNacorns(name$)
LOCAL found%
SYS "OS_File",17,"Acorn."+name$ TO found%,,,,length%
IF found% THEN SYS "OS_File",16,"Acorn."+name$,image%,0
=found%<>0

DEF PROCpatch(old%,new%)
LOCAL i%
FOR i%=0 TO length%-4 STEP 4
  IF image%!i%=old% THEN image%!i%=new%
NEXT
ENDPROC

DEF PROCstart:SYS "OS_Module",11,image%,length%:ENDPROC

DEF PROCrestart(name$)
IF FNacorns(name$) THEN PROCstart ELSE OSCLI "RMReInit "+name$
ENDPROC

REM Moves the addresses of chips down to RAM that nothing uses: constants of MOV and ORR, and whole words.
DEF PROCmove_chips
LOCAL i%,word%,turn%,address%
FOR i%=0 TO length%-4 STEP 4
  word%=image%!i%:turn%=word%>>7 AND 30:address%=(word% AND 255)<<(32-turn%)
  IF (word% AND &FD00000)=&3800000 AND address%>=&3000000 AND address%<&3800000 THEN image%!i%=word% AND NOT &FFF OR &700 OR (address%-&2C00000)>>18
  IF (word%>=&3010000 AND word%<&3030000) OR word%=&3350054 THEN image%!i%=word%-&2C00000
NEXT
ENDPROC

REM `shown$` has a letter for each register that is compared: x for a number, s for a string, - for neither.
DEF PROCswi(name$,a%,b%,c%,d%,shown$)
r%()=a%,b%,c%,d%,&44,&55,&66,&77:PROCcall(name$,shown$)
ENDPROC

REM The same, with the registers in r%(). They are left there, and failed% says whether there was an error.
DEF PROCcall(name$,shown$)
LOCAL i%,flags%
PRINT name$;
FOR i%=0 TO 3:PRINT " ";~r%(i%);:NEXT
SYS "X"+name$,r%(0),r%(1),r%(2),r%(3),r%(4),r%(5),r%(6),r%(7) TO r%(0),r%(1),r%(2),r%(3),r%(4),r%(5),r%(6),r%(7);flags%
PROCresults(flags%,shown$)
ENDPROC

DEF PROCcommand(line$)
LOCAL flags%
PRINT "*";line$
SYS "XOS_CLI",line$ TO r%(0);flags%
PROCresults(flags%,"")
ENDPROC

REM Each module words its own syntax messages.
DEF PROCresults(flags%,shown$)
LOCAL i%
calls%+=1:failed%=(flags% AND 1)=1
PRINT " ->";
IF failed% THEN
  PRINT " error ";~!r%(0);:IF !r%(0)<>&DC THEN PRINT " ";FNstring(r%(0)+4);
ELSE
  FOR i%=0 TO LEN(shown$)-1
    IF MID$(shown$,i%+1,1)="x" THEN PRINT " ";~r%(i%);
    IF MID$(shown$,i%+1,1)="s" THEN PRINT " '";FNstring(r%(i%));"'";
  NEXT
ENDIF
PROClog
ENDPROC

REM Ends the line with the service calls, events, UpCalls and other notes since the last.
DEF PROClog
LOCAL i%
WHILE i%<!log%
  PRINT " ";CHR$(log%!(i%+20));"(";~log%!(i%+4);" ";~log%!(i%+8);" ";~log%!(i%+12);" ";~log%!(i%+16);")";
  i%+=20
ENDWHILE
!log%=0:PRINT
ENDPROC

REM Ends just after a tick, so that the calls that follow all come before the next.
DEF PROCwait(ticks%)
LOCAL then%,now%
SYS "OS_ReadMonotonicTime" TO then%
IF ticks%>2 THEN SYS "OS_Byte",129,(ticks%-2) MOD 256,(ticks%-2) DIV 256
REPEAT SYS "OS_ReadMonotonicTime" TO now%:UNTIL now%>=then%+ticks%
ENDPROC

DEF FNstring(at%)
LOCAL s$
IF at%=0 THEN ="null"
WHILE ?at%>=9 AND ?at%<>13:s$+=CHR$(?at%):at%+=1:ENDWHILE
=s$

DEF FNsum(at%,bytes%)
LOCAL crc%
SYS "OS_CRC",0,at%,at%+bytes%,1 TO crc%
=STR$~crc%

REM One of the alternatives, which | separates.
DEF FNword(list$)
LOCAL at%,count%,word$
REPEAT
  at%=INSTR(list$+"|","|"):count%+=1
  IF (RND AND &FFFF) MOD count%=0 THEN word$=LEFT$(list$,at%-1)
  list$=MID$(list$,at%+1)
UNTIL list$=""
=word$

DEF FNany(list$)=EVAL(FNword(list$))
