/* A lexer as a course has them, which flex and whilst both read. */
%option noyywrap noinput nounput
%x COMMENT
%{
enum { KEYWORD = 258, IDENT, OP, NUM, STRING };
static int yylval;
%}
%%
while|if|then|else|do|for|to|upto|true|false|read|write|skip|break  return KEYWORD;
[A-Za-z][A-Za-z0-9_]*                           return IDENT;
":="|"+="|"-="|"*="|"=="|"!="|"<="|">="|"&&"|"||"  return OP;
0|[1-9][0-9]*                                   { yylval = atoi(yytext); return NUM; }
\"([^"\\\n]|\\[nt"\\])*\"                       return STRING;
[-<>=+*/%;(){}]                                 return yytext[0];
[ \t\r\n]+|"//".*                               ;
"/*"                                            BEGIN(COMMENT);
<COMMENT>"*/"                                   BEGIN(INITIAL);
<COMMENT>.|\n                                   ;
%%
int main(int count, char **arguments) {
    long tokens = 0;
    yyin = fopen(arguments[count - 1], "r");
    while (yylex()) tokens++;
    printf("%ld\n", tokens);
}
