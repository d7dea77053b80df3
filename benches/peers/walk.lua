-- walk.while
local seed, x, y, crossings = 1, 0, 0, 0
for _ = 1, io.read("n") do
  seed = (seed * 1366 + 150889) % 714025
  local way = seed * 4 // 714025
  if way == 0 then x = x + 1
  elseif way == 1 then x = x - 1
  elseif way == 2 then y = y + 1
  else y = y - 1 end
  if x == 0 or y == 0 then crossings = crossings + 1 end
end
print(x)
print(y)
print(crossings)
