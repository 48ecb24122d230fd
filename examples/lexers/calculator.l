%{
#include "calculator.tab.h"
%}
%option noyywrap caseless
%x COMMENT

DIGIT   [[:digit:]]
NAME    [[:alpha:]_][[:alnum:]_]*

%%
"/*"            BEGIN(COMMENT);
<COMMENT>{
    "*/"        BEGIN(INITIAL);
    .|\n        ;
}
let             |
var             return LET;
{NAME}/" "*"("  return FUNCTION;
{NAME}          return NAME;
{DIGIT}+        {
                    yylval = atoi(yytext);
                    return NUMBER;
                }
[-+*/=();]      return yytext[0];
[ \t\n]+        /* skipped */
%%
