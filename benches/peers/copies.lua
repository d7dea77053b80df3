-- copies.while
local size, last = io.read("n"), 0
for x = 1, size do
  for y = 1, size do
    for z = 1, size do last = z end
  end
end
print(last)
