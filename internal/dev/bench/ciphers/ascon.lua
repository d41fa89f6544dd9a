-- Ascon's permutation, all 12 rounds, on 64-bit words.
local band, bxor, bnot, ror = bit64.band, bit64.bxor, bit64.bnot, bit64.ror

local function permute(a, b, c, d, e)
  for i = 0, 11 do
    a, c, e = bxor(a, e), bxor(c, b, 0xf0 - 15 * i), bxor(e, d)
    a, b, c, d, e = bxor(a, band(bnot(b), c)), bxor(b, band(bnot(c), d)), bxor(c, band(bnot(d), e)),
      bxor(d, band(bnot(e), a)), bxor(e, band(bnot(a), b))
    a, b, c, d = bxor(a, e), bxor(b, a), bnot(c), bxor(d, c)
    a, b, c = bxor(a, ror(a, 19), ror(a, 28)), bxor(b, ror(b, 61), ror(b, 39)), bxor(c, ror(c, 1), ror(c, 6))
    d, e = bxor(d, ror(d, 10), ror(d, 17)), bxor(e, ror(e, 7), ror(e, 41))
  end
  return a
end
local zero = bit64.new(0)
assert(bit64.tohex(permute(bit64.join(0x00400c00, 0x100), zero, zero, zero, zero)) == "ee9398aadb67f03d") -- as in Ascon-Hash

local pack = bit64.pack
return {
  n = 320,
  fn = function(x) return permute(pack(x, 1, 64), pack(x, 65, 128), pack(x, 129, 192), pack(x, 193, 256), pack(x, 257, 320)) end,
  query = function(i) return tonumber(band(permute(bit64.new(i), zero, zero, zero, zero), 1)) end,
}
