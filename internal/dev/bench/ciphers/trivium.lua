-- Trivium's first output bit, after all 1152 clocks, as a function of the IV. The key is zero.
local band, bxor = bit.band, bit.bxor
local first, last = 112, 111 + 1152

-- Entry t of each list is the bit that enters that register at time t.
local a, b, c = {}, {}, {}
for t = 1, last do a[t], b[t], c[t] = 0, 0, 0 end
c[1], c[2], c[3] = 1, 1, 1

local function run()
  for t = first, last do
    a[t] = bxor(c[t - 66], c[t - 111], band(c[t - 109], c[t - 110]), a[t - 69])
    b[t] = bxor(a[t - 66], a[t - 93], band(a[t - 91], a[t - 92]), b[t - 78])
    c[t] = bxor(b[t - 69], b[t - 84], band(b[t - 82], b[t - 83]), c[t - 87])
  end
end

local function output(t) return bxor(a[t - 65], a[t - 92], b[t - 68], b[t - 83], c[t - 65], c[t - 110]) end

run()
local stream = 0
for i = 0, 15 do stream = stream + output(last + i) * 2 ^ i end
assert(stream == 0xe0fb) -- the key stream of the zero IV starts FB E0

return {
  n = 80,
  fn = function(x)
    for i = 1, 80 do b[first - i] = x[i] end
    run()
    return output(last)
  end,
  query = function(i)
    b[first - 1] = band(i, 1)
    run()
    return output(last)
  end,
}
