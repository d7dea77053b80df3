%token <float> NUMBER
%token PLUS MINUS TIMES POWER OPEN CLOSE EOF

%left PLUS MINUS
%left TIMES
%nonassoc NEGATE
%right POWER

%start answer
%type <float> answer

%%

answer: sum EOF { $1 }

sum:
  | NUMBER                 { $1 }
  | OPEN sum CLOSE         { $2 }
  | sum PLUS sum           { $1 +. $3 }
  | sum MINUS sum          { $1 -. $3 }
  | sum TIMES sum          { $1 *. $3 }
  | sum POWER sum          { $1 ** $3 }
  | MINUS sum %prec NEGATE { -. $2 }
