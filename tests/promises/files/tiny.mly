/* The grammar of Tiny. It keeps the dangling else, as its one conflict. */

%token <string> NAME STRING
%token <int> NUMBER
%token INT IF ELSE WHILE RETURN
%token LPAREN RPAREN LBRACE RBRACE SEMI COMMA EOF
%token ASSIGN EQUAL LESS PLUS MINUS TIMES

%right ASSIGN
%nonassoc EQUAL LESS
%left PLUS MINUS
%left TIMES

%start program
%type <unit> program

%%

program: funcs EOF { () }

funcs: { () } | funcs INT NAME LPAREN params RPAREN block { () }

params: { () } | names { () }
names: INT NAME { () } | names COMMA INT NAME { () }

block: LBRACE stmts RBRACE { () }
stmts: { () } | stmts stmt { () }

stmt:
  | block { () }
  | expr SEMI { () }
  | INT NAME SEMI { () }
  | RETURN expr SEMI { () }
  | WHILE LPAREN expr RPAREN stmt { () }
  | IF LPAREN expr RPAREN stmt { () }
  | IF LPAREN expr RPAREN stmt ELSE stmt { () }

expr:
  | NUMBER { () } | STRING { () } | NAME { () }
  | NAME ASSIGN expr { () }
  | NAME LPAREN args RPAREN { () }
  | LPAREN expr RPAREN { () }
  | expr EQUAL expr { () } | expr LESS expr { () }
  | expr PLUS expr { () } | expr MINUS expr { () } | expr TIMES expr { () }

args: { () } | exprs { () }
exprs: expr { () } | exprs COMMA expr { () }
