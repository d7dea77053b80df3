-- progs/loops.while
local size, rounds = io.read("n"), 0
for x = 1, size do
  for y = 1, size do
    for z = 1, size do rounds = rounds + 1 end
  end
end
print(rounds)
