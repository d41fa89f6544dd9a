-- Speck32/64, all 22 rounds.
local band, bor, bxor, lshift, rshift = bit.band, bit.bor, bit.bxor, bit.lshift, bit.rshift

local function rol(w, by) return band(bor(lshift(w, by), rshift(w, 16 - by)), 0xffff) end

local function round(a, b, key)
  a = bxor(band(rol(a, 9) + b, 0xffff), key)
  return a, bxor(rol(b, 2), a)
end

local keys, l = {0x0100}, {0x0908, 0x1110, 0x1918}
for i = 1, 21 do l[i + 3], keys[i + 1] = round(l[i], keys[i], i - 1) end

local function encrypt(a, b)
  for i = 1, 22 do a, b = round(a, b, keys[i]) end
  return a, b
end
assert(("%04x %04x"):format(encrypt(0x6574, 0x694c)) == "a868 42f2")

return {
  n = 32,
  fn = function(x) return (encrypt(bit.pack(x, 1, 16), bit.pack(x, 17, 32))) end,
  query = function(i) return (encrypt(band(i, 0xffff), rshift(i, 16))) end,
}
