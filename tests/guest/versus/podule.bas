PROCbegin
DIM block% 4095
REM Ours holds the cards, and so cannot be killed. Acorn's runs beside it, with another SWI chunk and other
REM first letters to its names. Its search for extension ROMs is given no addresses, as ours are not on the bus.
first$="P"
IF FNacorns("Podule") THEN
  first$="Q":image%!28=&402C0:PROCpatch(&E3AF8301,&E3A0850D)
  FOR i%=0 TO 12:PROCpatch(&EF060280+i%,&EF0602C0+i%):PROCpatch(&7F060280+i%,&7F0602C0+i%):NEXT
  FOR i%=0 TO &AE0:IF image%!i%=&75646F50 AND (i%<&F0 OR i%>&200) THEN image%?i%=ASC"Q"
  NEXT
  PROCstart
ENDIF
FOR round%=1 TO 1200
  s%=FNany("0|0|0|0|1|2|3|4|-1|-2"):FOR i%=0 TO 60 STEP 4:block%!i%=RND:NEXT
  CASE RND(12) OF
  WHEN 1:PROCcard("ReadID",0,1,2,s%,"xxxx")
  WHEN 2:PROCcard("ReadHeader",0,1,block%,s%,"xxxx")
  WHEN 3,4:PROCcard("EnumerateChunks"+FNword("|WithInfo"),RND(10)-2,1,2,s%,"xxxx--x"):PROCnames
  WHEN 5:PROCcard("ReadChunk",FNany("-1|0|1|2|3|5|6"),1,block%,s%,"xxxx")
  WHEN 6:PROCcard("ReadBytes",FNany("RND(99)|&7F0|&F7F0"),RND(40),block%,s%,"xxxx")
  WHEN 7:PROCcard("WriteBytes",FNany("&200+RND(99)|&F7F0"),RND(40),block%,s%,"xxxx")
  WHEN 8:PROCcard("CallLoader",0,RND(99),2,FNsection,"xxxx")
  WHEN 9:PROCcard("ReadID",0,1,2,s%,""):PROCcard("RawRead",RND(200),RND(40)-1,block%,s%,"xxxx")
  WHEN 10:PROCcard("RawWrite",FNany("&C00|&900"),1,block%,s%,"xxxx"):PROCcard("ReadID",0,1,2,s%,"")
  WHEN 11:PROCcard("HardwareAddress"+FNword("|es"),0,1,2,FNsection,"xxxx")
  WHEN 12:PROCcommands
  ENDCASE
NEXT
PROCcard("ReturnNumber",0,1,2,3,"xxxx")
PROCend

DEF FNsection=FNany("s%|s%|&33C0000|&33C4000|&3240000|&3248000|&3000000|&33C0070")

DEF PROCcard(name$,a%,b%,c%,d%,shown$)
LOCAL flags%
PRINT name$;" ";~a%;" ";~b%;" ";~c%;" ";~d%;
SYS "X"+first$+"odule_"+name$,a%,b%,c%,d%,0,0,6 TO r%(0),r%(1),r%(2),r%(3),r%(4),r%(5),r%(6);flags%
PRINT " ";FNsum(block%,64);
REM Acorn's forgets to look up the text of this one.
IF flags% AND 1 THEN IF !r%(0)=&506 THEN flags%=0:shown$="":PRINT " error in loader";
PROCresults(flags%,shown$)
ENDPROC

DEF PROCnames
IF NOT failed% AND r%(2)=&81 THEN PRINT FNstring(r%(4));"/";FNstring(r%(5))
ENDPROC

DEF PROCcommands
LOCAL line$,flags%,size%
SYS "OS_File",10,"in",&FFD,,block%,block%+20:SYS "OS_File",6,"out"
CASE RND(3) OF
WHEN 1:line$="s"+FNword("||| 1")
WHEN 2:line$="Load "+FNword("0|0|1|2|3|4|x")+" "+FNword("in 300|in 310|in x|in 1 2|")
WHEN 3:line$="Save "+FNword("0|0|1|2|3|4|x")+" out "+FNword("10|40 7F0|0|x|1 2 3|")
ENDCASE
PRINT "*Podule";line$:SYS "XOS_CLI",first$+"odule"+line$ TO r%(0);flags%:PROCresults(flags%,"")
IF failed% OR LEFT$(line$,4)<>"Save" THEN ENDPROC
SYS "OS_File",16,"out",block%,0 TO ,,,,size%:PRINT FNsum(block%,size%)
ENDPROC
