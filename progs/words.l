/* Words and numbers, with comments that nest. */
%option noyywrap
%x COMMENT
%{
static int depth;
%}
%%
if              return IF;
[a-z]+          return WORD;
[0-9]+          { yylval = atoi(yytext); return NUM; }
[-+]            return yytext[0];
[ \n]           ;
"(*"            { depth = 1; BEGIN(COMMENT); }
<COMMENT>{
  "(*"          depth++;
  "*)"          if (--depth == 0) BEGIN(INITIAL);
  .|\n          ;
}
