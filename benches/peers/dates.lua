-- dates.while
local year, month, day, weekday, fridays = 1900, 1, 1, 0, 0
for _ = 1, io.read("n") do
  local length
  if month == 2 then
    if year % 4 == 0 and year % 100 ~= 0 or year % 400 == 0 then length = 29 else length = 28 end
  elseif month == 4 or month == 6 or month == 9 or month == 11 then length = 30
  else length = 31 end
  if day == 13 and weekday == 4 then fridays = fridays + 1 end
  weekday = (weekday + 1) % 7
  day = day + 1
  if day > length then
    day, month = 1, month + 1
    if month > 12 then month, year = 1, year + 1 end
  end
end
print(year)
print(fridays)
