/* The rules of src/lang/while.tokens for flex. Prints the number of tokens that are kept. */
%option noyywrap noinput nounput
%{
static long kept;
%}
%%
while|if|then|else|do|for|to|upto|true|false|read|write|skip|break  kept++;
[A-Za-z][A-Za-z0-9_]*                           kept++;
":="|"+="|"-="|"*="|"=="|"!="|"<="|">="|"&&"|"||"|[-<>=+*/%]  kept++;
0|[1-9][0-9]*                                   kept++;
\"([^"\\\n]|\\[nt"\\])*\"                       kept++;
";"                                             kept++;
[()]                                            kept++;
[{}]                                            kept++;
[ \t\r\n]+                                      ;
"//"[^\n]*|"/*"([^*]|\*+[^*/])*\*+"/"           ;
.                                               return 1;
%%
int main(int count, char **arguments) {
    yyin = fopen(arguments[count - 1], "r");
    int failed = yylex();
    printf("%ld\n", kept);
    return failed;
}
