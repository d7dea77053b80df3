/* The grammar of Tiny. It keeps the dangling else, as its one conflict. */

%{ open Tiny_tree %}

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
%type <Tiny_tree.func list> program

%%

program: funcs EOF { $1 }

funcs: { [] } | funcs INT NAME LPAREN params RPAREN block { $1 @ [Func ($3, $5, $7)] }

params: { [] } | names { $1 }
names: INT NAME { [$2] } | names COMMA INT NAME { $1 @ [$4] }

block: LBRACE stmts RBRACE { Block $2 }
stmts: { [] } | stmts stmt { $1 @ [$2] }

stmt:
  | block                                  { $1 }
  | expr SEMI                              { Do $1 }
  | INT NAME SEMI                          { Local $2 }
  | RETURN expr SEMI                       { Return $2 }
  | WHILE LPAREN expr RPAREN stmt          { While ($3, $5) }
  | IF LPAREN expr RPAREN stmt             { If ($3, $5, Block []) }
  | IF LPAREN expr RPAREN stmt ELSE stmt   { If ($3, $5, $7) }

expr:
  | NUMBER                  { Lit $1 }
  | STRING                  { Text $1 }
  | NAME                    { Var $1 }
  | NAME ASSIGN expr        { Set ($1, $3) }
  | NAME LPAREN args RPAREN { Call ($1, $3) }
  | LPAREN expr RPAREN      { $2 }
  | expr EQUAL expr         { Equal ($1, $3) }
  | expr LESS expr          { Less ($1, $3) }
  | expr PLUS expr          { Add ($1, $3) }
  | expr MINUS expr         { Sub ($1, $3) }
  | expr TIMES expr         { Mul ($1, $3) }

args: { [] } | exprs { $1 }
exprs: expr { [$1] } | exprs COMMA expr { $1 @ [$3] }
