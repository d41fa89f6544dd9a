-- Approximates one output bit of a few rounds of the cipher Simon32/64, as a function
-- of the 32 bits of plaintext, by the best polynomials of degree 1, 2 and 3 that can be found.
-- Usage: glrepl simon.lua [ROUNDS]
local rounds = tonumber(arg[1] or 3)
assert(rounds and rounds % 1 == 0 and rounds >= 1 and rounds <= 32, "ROUNDS is an integer from 1 to 32")

local band, bxor, rshift = bit.band, bit.bxor, bit.rshift

-- Rotates a 16-bit word to the left.
local function rotate(word, by) return band(rshift(word * 0x10001, 16 - by), 0xffff) end

local function round_keys(key)
  local z = "1111101000100101011000011100110"
  local k = {key[4], key[3], key[2], key[1]}
  for i = 5, 32 do
    local mixed = bxor(rotate(k[i - 1], 13), k[i - 3])
    k[i] = bxor(0xfffc, tonumber(z:sub(i - 4, i - 4)), k[i - 4], mixed, rotate(mixed, 15))
  end
  return k
end

local function encrypt(left, right, keys, count)
  for i = 1, count do
    local twice = left * 0x10001 -- two copies, so that a shift is a rotation
    local mixed = bxor(band(rshift(twice, 15), rshift(twice, 8)), rshift(twice, 14))
    left, right = bxor(right, band(mixed, 0xffff), keys[i]), left
  end
  return left, right
end

-- The designers' test vector, for all 32 rounds.
local keys = round_keys{0x1918, 0x1110, 0x0908, 0x0100}
assert(("%04x %04x"):format(encrypt(0x6565, 0x6877, keys, 32)) == "c69b e9bb")

-- x1..x16 are the left word and x17..x32 the right, lowest bit first. The value is taken
-- modulo 2, so it is the lowest bit of the left word.
local word = gl.vector.to_word
local f = gl.oracle.new{n = 32, parallel = true, fn = function(x)
  return (encrypt(word(x, 1, 16), word(x, 17, 16), keys, rounds))
end}

print(("Simon32/64, %d rounds. Correlation is |E (-1)^(f + P)|, twice the bias."):format(rounds))
local r = gl.decode(f, {degree = 3, seed = 1})
assert(rounds > 2 or r.correlation == 1, "up to two rounds, the bit is a cubic")
for _, best in ipairs(r.by_degree or {}) do
  print(("degree %d: correlation %.3f, in [%.3f, %.3f]\n  P = %s"):format(
    best.degree, best.correlation, best.interval[1], best.interval[2], tostring(best.poly)))
end
print(r.found and ("%d queries"):format(r.queries) or r.message)
