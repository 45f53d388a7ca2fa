REM Filled triangles of middling size.
FOR frame%=1 TO 20
  FOR i%=1 TO 2000
    x%=i%*317 MOD 1280:y%=i%*191 MOD 960:GCOL i%+frame% AND 63
    MOVE x%,y%:MOVE BY 300,i% MOD 200:PLOT 81,-200,150
  NEXT
  PROClook
NEXT
