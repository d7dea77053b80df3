-- progs/primes.while
for n = 2, io.read("n") do
  local d = 2
  while d * d <= n and n % d ~= 0 do d = d + 1 end
  if d * d > n then io.write(n, "\n") end
end
