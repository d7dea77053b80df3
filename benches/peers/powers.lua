-- powers.while
local passed = 0
for base = 2, io.read("n") do
  for m = 3, 40000 do
    local power, square, e = 1, base % m, m - 1
    while e > 0 do
      if e % 2 == 1 then power = power * square % m end
      square = square * square % m
      e = e // 2
    end
    if power == 1 then passed = passed + 1 end
  end
end
print(passed)
