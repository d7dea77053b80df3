option(X): { None } | X { Some $1 }
%inline ioption(X): { None } | X { Some $1 }
boption(X): { false } | X { true }
loption(X): { [] } | X { $1 }

%inline pair(X, Y): X Y { ($1, $2) }
%inline separated_pair(X, S, Y): X S Y { ($1, $3) }
%inline preceded(L, X): L X { $2 }
%inline terminated(X, R): X R { $1 }
%inline delimited(L, X, R): L X R { $2 }

list(X): { [] } | X list(X) { $1 :: $2 }
nonempty_list(X): X { [$1] } | X nonempty_list(X) { $1 :: $2 }
%inline separated_list(S, X): loption(separated_nonempty_list(S, X)) { $1 }
separated_nonempty_list(S, X): X { [$1] } | X S separated_nonempty_list(S, X) { $1 :: $3 }

%inline rev(X): X { List.rev $1 }
%inline flatten(X): X { List.flatten $1 }
%inline append(X, Y): X Y { $1 @ $2 }
%inline endrule(X): X { $1 }
%inline anonymous(X): X { $1 }
midrule(X): X { $1 }
embedded(X): X { $1 }
