// Signed numbers, names, and three operators that begin alike.
digit     [0-9]
sign      [+-]
exponent  [eE]{sign}?{digit}+
fraction  {digit}+\.{digit}*|\.{digit}+
%%
";"                                                 SCO
"+"                                                 ADD
"+="                                                AAS
"++"                                                AAA
[a-zA-Z][a-zA-Z0-9]*                                ID
{sign}?{digit}+                                     NUM
{sign}?({fraction}{exponent}?|{digit}+{exponent})   FLO
