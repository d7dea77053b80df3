-- gcds.while
local size, total = io.read("n"), 0
for x = 1, size do
  for y = 1, size do
    local a, b = x, y
    while b ~= 0 do a, b = b, a % b end
    total = total + a
  end
end
print(total)
