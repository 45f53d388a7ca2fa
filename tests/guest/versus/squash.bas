PROCbegin
DIM work% &7FFF,plain% 150000,packed% 230000,back% 150000
PROCrestart("Squash")
FOR i%=1 TO 20:PROCswi(FNword("Squash_Compress|Squash_Decompress"),FNany("8|8|8|9|12|24"),FNany("0|1|7|100001|-1"),2,3,"-xxx"):NEXT
FOR round%=1 TO 120
  size%=FNany("1|2|3|9|255|700|2000|9000"):IF round% MOD 30=0 THEN size%=150000
  PROCfill(FNany("&1010101|&3000000|&F0F0F0F|-1"))
  r%()=0,work%,plain%,size%,packed%,230000,6,7:PROCcall("Squash_Compress","xxxxxxxx")
  whole%=r%(4)-packed%:PRINT FNsum(packed%,whole%)
  r%()=FNany("0|4"),work%,packed%,whole%,back%,150000,6,7:PROCcall("Squash_Decompress","xxxxxxxx"):PRINT FNsum(back%,size%)
  made%=FNin_pieces("Squash_Compress",plain%,size%,packed%)
  made%=FNin_pieces("Squash_Decompress",packed%,made%,back%)
NEXT
FOR i%=1 TO 60
  !packed%=FNany("&8C9D1F|&8C9D1F|&909D1F|&8D9D1F"):packed%?3=65:packed%!4=FNany("&FFFFFF84|&10C84"):FOR j%=0 TO 255 STEP 4:work%!j%=0:NEXT
  r%()=FNany("0|0|16|32"),FNany("work%|work%|work%|&3F00000"),packed%,8,FNany("back%|back%|back%|&3F00000"),99,6,7
  PROCcall(FNword("Squash_Compress|Squash_Decompress"),"xxxxxxxx")
NEXT
PROCend

REM The kind of data changes as it goes, as it does in files.
DEF PROCfill(kinds%)
LOCAL i%
FOR i%=0 TO size%-1 STEP 4:plain%!i%=(RND AND kinds%) EOR (i%>>14)*&1010101:NEXT
ENDPROC

REM How much each call takes and gives is the module's own affair, so only the whole is compared.
DEF FNin_pieces(name$,from%,left%,to%)
LOCAL at%,flags%,status%,offered%,rest%,step%
at%=to%:step%=left% DIV 7+20
REPEAT
  offered%=step%:IF offered%>=left% THEN offered%=left% ELSE flags%=flags% OR 2
  SYS name$,flags%,work%,from%,offered%,at%,step% TO status%,,from%,rest%,at%
  left%-=offered%-rest%:flags%=1
UNTIL status%=0 OR (status%=1 AND offered%=0)
calls%+=1:PRINT name$;" in pieces -> ";status%;" ";at%-to%;" ";FNsum(to%,at%-to%)
=at%-to%
