-- PRESENT-80 with the zero key, all 31 rounds, on two halves. One lookup does a nibble's S-box and permutation.
local band, bor, bxor, lshift, rshift = bit.band, bit.bor, bit.bxor, bit.lshift, bit.rshift
local S = {[0] = 0xc, 5, 6, 0xb, 9, 0, 0xa, 0xd, 3, 0xe, 0xf, 8, 4, 7, 1, 2}

-- Bit j of nibble i goes to bit i + 16j.
local to_low, to_high = {}, {}
for v = 0, 15 do
  to_low[v] = bor(band(S[v], 1), lshift(band(S[v], 2), 15))
  to_high[v] = bor(rshift(band(S[v], 4), 2), lshift(band(S[v], 8), 13))
end

local key_low, key_high, key = {}, {}, {}
for i = 0, 79 do key[i] = 0 end
local function bits(first, count)
  local w = 0
  for i = count - 1, 0, -1 do w = bor(lshift(w, 1), key[first + i]) end
  return w
end
for r = 1, 32 do
  key_low[r], key_high[r] = bits(16, 32), bits(48, 32)
  local turned = {}
  for i = 0, 79 do turned[(i + 61) % 80] = key[i] end
  key = turned
  local top = S[bits(76, 4)]
  for i = 0, 3 do key[76 + i] = band(rshift(top, i), 1) end
  for i = 0, 4 do key[15 + i] = bxor(key[15 + i], band(rshift(r, i), 1)) end
end

local function encrypt(low, high)
  for r = 1, 31 do
    local a, b = bxor(low, key_low[r]), bxor(high, key_high[r])
    low, high = 0, 0
    for i = 0, 7 do
      local u, v = band(rshift(a, 4 * i), 15), band(rshift(b, 4 * i), 15)
      low = bor(low, lshift(to_low[u], i), lshift(to_low[v], i + 8))
      high = bor(high, lshift(to_high[u], i), lshift(to_high[v], i + 8))
    end
  end
  return bxor(low, key_low[32]), bxor(high, key_high[32])
end
local low, high = encrypt(0, 0)
assert(bit.tohex(high) .. bit.tohex(low) == "5579c1387b228445")

return {
  n = 64,
  fn = function(x) return (encrypt(bit.pack(x, 1, 32), bit.pack(x, 33, 64))) end,
  query = function(i) return (encrypt(i, bit.bnot(i))) end,
}
