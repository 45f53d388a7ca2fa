REM Long lines at all angles.
FOR frame%=1 TO 20
  FOR i%=1 TO 5000
    x%=i%*317 MOD 1280:y%=i%*191 MOD 960:GCOL i%+frame% AND 63
    LINE x%,y%,1279-y%,i%*73 MOD 960
  NEXT
  PROClook
NEXT
