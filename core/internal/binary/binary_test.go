package binary

import "testing"

func TestCorrectsOneFlip(t *testing.T) {
	const cubic = 0x7f80808080808080
	got, err := DecodeBits(t.Context(), []uint64{cubic ^ 32}, 6, 3, Settings{})
	if err != nil || got.Codeword[0] != cubic {
		t.Fatal(got, err)
	}
}
