PROCbegin
REM Acorn's wants an A4. Its two tests of the machine are skipped, its chips' registers are RAM,
REM and the battery's controller answers each call with the address that was asked for.
IF FNacorns("Portable") THEN
  PROCmove_chips:PROCpatch(&1A000041,&E3500000):PROCpatch(&1A000039,&E3500000)
  PROCpatch(&EF02004B,&E35F0000):PROCpatch(&EF02004C,&E35F0000):PROCpatch(&EF020240,&E35F0000):PROCpatch(&E3310003,&E3310000)
  PROCstart
ENDIF
SYS "Portable_Control",0,0:!log%=0
FOR round%=1 TO 600
  !objections=FNany("0|0|1|8|&4009")
  CASE RND(6) OF
  WHEN 1:PROCswi("Portable_Speed",FNany("0|1|RND"),FNany("0|-1|RND"),2,3,"xxxx")
  WHEN 2:PROCswi("Portable_"+FNword("Read|Write")+"BMUVariable",FNany("RND(14)-2|99"),1,2,3,"x-xx")
  WHEN 3:PROCswi("Portable_CommandBMU",FNany("0|5|-1"),1,2,3,"xxxx")
  OTHERWISE:PROCswi("Portable_Control",RND AND RND,FNany("0|-1|RND"),2,3,"xxxx")
  ENDCASE
NEXT
PROCend
