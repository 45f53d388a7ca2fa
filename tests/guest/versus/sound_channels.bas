PROCbegin
PROCsound_rig
DIM code% 1023,name% 63
FOR p%=0 TO 2 STEP 2:P%=code%
[OPT p%
.one B fill:B update:B gate_on:B gate_off:B attach:B free:LDMFD R13!,{PC}:EQUD 32:EQUS "One":EQUB 0
.two B fill:B update:B gate_on:B gate_off:B fussy:B free:LDMFD R13!,{PC}:EQUD 32:EQUS "Two":EQUB 0
.fussy TEQ R0,#2:MOVEQ R0,#9:LDMEQFD R13!,{PC}
.attach STMFD R13!,{R1-R3,R12}:MOV R12,#ASC"I":B connect
.free STMFD R13!,{R1-R3,R12}:MOV R12,#ASC"F"
.connect MOV R1,#0:MOV R2,#0:MOV R3,#0:BL note:LDMFD R13!,{R1-R3,R12,PC}
.gate_off MOV R4,#ASC"Q":B common
.gate_on MOV R4,#ASC"G":B common
.update MOV R4,#ASC"U":B common
.fill MOV R4,#ASC"f"
.common MOV R0,R7:LDR R1,[R9]:SUB R2,R10,R12:ORR R3,R11,R8,LSL #8:MOV R5,R12:MOV R12,R4:BL note
.samples STRB R4,[R5],R11:CMP R5,R10:BLT samples
LDR R0,[R9,#12]:SUBS R0,R0,#1:STR R0,[R9,#12]:MOVGT R0,#8:MOVLE R0,#2:LDMFD R13!,{PC}
]:NEXT
*RMKill WaveSynth
*RMKill StringLib
*RMKill Percussion
PROCrestart("SoundChannels"):PROClog
SYS "Sound_Configure" TO ,,,header%
FOR round%=1 TO 4000
  c%=FNany("1|1|2|3|4|RND(10)-1"):s%=FNany("1|2|3|RND(5)-1|RND(5)-1|31|33")
  CASE FNword("tables|pitch|slots|attach|note|note|note|fill|fill|fill|block|command") OF
  WHEN "tables":PROCtables
  WHEN "pitch":IF RND(6)=1 THEN PROCswi("Sound_Tuning",FNany("0|&6AB0|RND"),1,2,3,"xxxx") ELSE PROCpitch(RND(&9000))
  WHEN "slots":PROCslots
  WHEN "attach":PROCattach
  WHEN "note":PROCnote
  WHEN "fill":PROCfill(4,16)
  WHEN "block":PROCswi(FNword("Sound_ReadControlBlock|Sound_WriteControlBlock"),c%,FNany("8|64|65|252|254|255|256|-1"),RND,3,"xxxx")
  WHEN "command":PROCcommands
  ENDCASE
NEXT
FOR i%=1 TO 33:PROCswi("Sound_InstallVoice",one,0,2,3,"xxxx"):NEXT
PROCcommand("Voices"):PROCcommand("RMKill SoundChannels")
PROCend

REM The last bit of Acorn's table is sometimes one too high.
DEF PROCpitch(pitch%)
PROCswi("Sound_Pitch",pitch%,1,2,3,"-xxx"):PRINT ~r%(0)>>>8
ENDPROC

DEF PROCtables
CASE RND(8) OF
WHEN 1:PROCswi("Sound_Volume",FNany("0|127|128|RND"),1,2,3,"xxxx"):PRINT FNsum(header%!8,8192);" ";FNsum(header%!12,256)
WHEN 2,3:PROCswi("Sound_LogScale",RND,1,2,3,"xxxx")
OTHERWISE:PROCswi("Sound_SoundLog",RND>>RND(14)-1,1,2,3,"xxxx")
ENDCASE
ENDPROC

REM With slot 0, Acorn's takes reasons 2 and 3 for the addresses of voices.
DEF PROCslots
LOCAL v%
v%=FNany("one|two"):$name%=FNword("Eins|Zwei und")
CASE RND(7) OF
WHEN 1:PROCswi("Sound_InstallVoice",v%,s%,2,3,"-xxx"):IF NOT failed% THEN PRINT r%(0)=v%
WHEN 2:PROCswi("Sound_InstallVoice",1,s%,v%,FNany("0|name%"),"-xxx"):IF NOT failed% THEN PRINT r%(0)=1
WHEN 3:PROCswi("Sound_InstallVoice",0,s%,2,3,"sxxx")
WHEN 4:IF s% THEN PROCswi("Sound_InstallVoice",2,s%,2,3,"xxss")
WHEN 5:IF s% THEN PROCswi("Sound_InstallVoice",3,s%,0,FNany("0|name%"),"xxxx")
WHEN 6:PROCswi("Sound_RemoveVoice",0,s%,2,3,"sxxx")
WHEN 7:PROCswi("Sound_RemoveVoice",0,3+RND(5),2,3,"sxxx")
ENDCASE
ENDPROC

DEF PROCattach
$name%=FNword("One|Two|one|  Two|One more|On")
IF RND(2)=1 THEN PROCswi("Sound_AttachVoice",c%,s%,2,3,"xxxx") ELSE PROCswi("Sound_AttachNamedVoice",c%,name%,2,3,"xxxx")
ENDPROC

DEF PROCnote
LOCAL a%,p%,d%
a%=FNany("0|-RND(15)|-RND(300)|RND(20)|&100|&180|255+RND(256)|255+RND(256)|RND"):c%+=FNany("0|0|0|16")
p%=FNany("RND(256)-1|RND(&8000)|RND(&8000)|RND(&20000)"):d%=FNany("0|1|1|2|255|&1FF|RND")
IF RND(2)=1 THEN PROCswi("Sound_Control",c%,a%,p%,d%,"xxxx") ELSE PROCswi("Sound_ControlPacked",a%<<16 OR c%,d%<<16 OR p% AND &FFFF,2,3,"xxxx")
PROCblocks(4):PRINT
ENDPROC

DEF PROCcommands
CASE RND(6) OF
WHEN 1:PROCcommand("Voices"+FNword("||| 1"))
WHEN 2:PROCcommand("Volume "+FNword("0|1|127|128|&40|x|9x|1 1|"))
WHEN 3:PROCcommand("Tuning "+FNword("0|0|-0|64|+64|-&100|16383|16384|-16384|x|1 1|"))
WHEN 4:PROCcommand("ChannelVoice "+FNword("1|2|3|0|9|x")+" "+FNword("0|1|2|33|One|Two|Three|1x|1 1|"))
OTHERWISE:PROCcommand("Sound "+FNword("1|2|3|4|0|9|x")+" "+FNword("0|&FFF1|&17F|&1C0|&1017F|5|x")+" "+FNword("53|&4000|&18123")+" "+FNword("0|1|255|70000|1x|1 1|"))
ENDCASE
ENDPROC
