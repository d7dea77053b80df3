-- digits.while
local count = 0
for n = 1, io.read("n") do
  local rest, sum = n, 0
  while rest > 0 do
    sum = sum + rest % 10
    rest = rest // 10
  end
  if n % sum == 0 then count = count + 1 end
end
print(count)
