REM Text at the graphics cursor, in shapes of its own, since the two fonts differ.
FOR c%=97 TO 122:VDU 23,c%,c%,102,60,c%*3,126,c%*5,24,0:NEXT
FOR frame%=1 TO 20
  FOR i%=1 TO 1000
    x%=i%*317 MOD 1280:y%=i%*191 MOD 960:GCOL i%+frame% AND 63
    VDU 5:MOVE x%,y%:PRINT "the quick brown fox";:VDU 4
  NEXT
  PROClook
NEXT
