-- progs/collatz.while. WHILE's integers wrap at 32 bits, and Lua's do not, but below 100,000 none gets that far.
local limit, best, most = io.read("n"), 1, 0
for start = 1, limit do
  local n, steps = start, 0
  while n > 1 do
    if n % 2 == 0 then n = n // 2 else n = 3 * n + 1 end
    steps = steps + 1
  end
  if steps > most then best, most = start, steps end
end
print(best .. " takes " .. most .. " steps")
