-- Simon32/64, all 32 rounds.
local band, bor, bxor, lshift, rshift = bit.band, bit.bor, bit.bxor, bit.lshift, bit.rshift

local function rol(w, by) return band(bor(lshift(w, by), rshift(w, 16 - by)), 0xffff) end

local z, keys = "1111101000100101011000011100110", {0x0100, 0x0908, 0x1110, 0x1918}
for i = 5, 32 do
  local mixed = bxor(rol(keys[i - 1], 13), keys[i - 3])
  keys[i] = bxor(0xfffc, tonumber(z:sub(i - 4, i - 4)), keys[i - 4], mixed, rol(mixed, 15))
end

local function encrypt(left, right)
  for i = 1, 32 do
    left, right = bxor(right, band(rol(left, 1), rol(left, 8)), rol(left, 2), keys[i]), left
  end
  return left, right
end
assert(("%04x %04x"):format(encrypt(0x6565, 0x6877)) == "c69b e9bb")

return {
  n = 32,
  fn = function(x) return (encrypt(bit.pack(x, 1, 16), bit.pack(x, 17, 32))) end,
  query = function(i) return (encrypt(band(i, 0xffff), rshift(i, 16))) end,
}
