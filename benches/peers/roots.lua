-- roots.while
local total = 0
for n = 1, io.read("n") do
  local low, high = 0, 46340
  while high - low > 1 do
    local middle = (low + high) // 2
    if middle * middle <= n then low = middle else high = middle end
  end
  total = total + low
end
print(total)
