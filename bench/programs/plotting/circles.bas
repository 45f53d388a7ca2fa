REM Circles, filled and not.
FOR frame%=1 TO 20
  FOR i%=1 TO 1000
    x%=i%*317 MOD 1280:y%=i%*191 MOD 960:GCOL i%+frame% AND 63
    CIRCLE FILL x%,y%,i% MOD 150:CIRCLE 1279-x%,y%,i% MOD 300
  NEXT
  PROClook
NEXT
