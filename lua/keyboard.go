package lua

import (
	"context"
	"regexp"
	"strings"
	"sync/atomic"
	"time"

	"github.com/chzyer/readline"
)

// A keyboard stands between the terminal and readline. It translates the keys
// that readline does not know, and tells pasted text from typing. It hands over
// one byte at a time, so that what is typed ahead stays for io.read.
type keyboard struct {
	stdin *file

	// readline reads no further after Enter or Ctrl-D until it has dealt with
	// them, so others may use these two fields then.
	queue    string // translated, and not yet handed over
	isDelete bool   // the last Ctrl-D in the queue was the key Delete

	lineIsEmpty atomic.Bool
	lastTab     rune // which kind is being completed
}

// Two code points that no text holds carry tabs of other kinds through readline.
const (
	pastedTab = '\uFDD0' // it is text
	hastyTab  = '\uFDD1' // more came with it: it was pasted, or typed ahead
)

// A terminal that is asked to puts these marks round what is pasted.
const (
	markPastes, stopMarkingPastes = "\x1b[?2004h", "\x1b[?2004l"
	pasteStart, pasteEnd          = "\x1b[200~", "\x1b[201~"
)

// fasterThanTyping is a pause between two bytes that no typist achieves.
const fasterThanTyping = 10 * time.Millisecond

const (
	ctrlA, ctrlD, ctrlE             = "\x01", "\x04", "\x05"
	wordLeft, wordRight, deleteWord = "\x1bb", "\x1bf", "\x1bd"
	deleteKey                       = "\x1b[3~"
)

// keys gives readline's names for what tmux, screen, xterm and rxvt send.
var keys = map[string]string{
	"\x1b[1~": ctrlA, "\x1b[7~": ctrlA, "\x1b[4~": ctrlE, "\x1b[8~": ctrlE,
	"\x1b[1;5D": wordLeft, "\x1b[1;3D": wordLeft, "\x1b[5D": wordLeft, "\x1bOd": wordLeft,
	"\x1b[1;5C": wordRight, "\x1b[1;3C": wordRight, "\x1b[5C": wordRight, "\x1bOc": wordRight,
	"\x1b[3;5~": deleteWord, "\x1b[3;3~": deleteWord, "\x1b[3^": deleteWord,
	deleteKey: ctrlD,
	"\x00":    "", // Ctrl-Space, which readline takes for the end of the input
	pasteEnd:  "",
}

func (k *keyboard) Read(dst []byte) (int, error) {
	defer k.stdin.acquire(context.Background())()
	for k.queue == "" {
		key, err := k.readKey()
		if err != nil {
			return 0, err
		}
		translation, known := keys[key]
		switch k.isDelete = key == deleteKey; {
		case known:
			k.queue = translation
		case key == "\t":
			k.queue = string(k.classifyTab())
		case key == pasteStart:
			k.queue = k.readPaste()
		default:
			k.queue = key
		}
	}
	n := copy(dst, k.queue[:1])
	k.queue = k.queue[n:]
	return n, nil
}

var unfinishedKey = regexp.MustCompile(`^\x1b(O|\[[0-9;]*)?$`)

// readKey returns one byte, or a whole escape sequence.
func (k *keyboard) readKey() (key string, err error) {
	for err == nil && (key == "" || unfinishedKey.MatchString(key)) {
		var b byte
		if b, err = k.stdin.reader.ReadByte(); b == readline.CharEsc {
			key = ""
		}
		key += string([]byte{b})
	}
	return key, err
}

var (
	pastedText = strings.NewReplacer("\r\n", "\n", "\r", "\n", "\t", string(pastedTab))
	controls   = regexp.MustCompile(`[\x00-\x09\x0b-\x1f\x7f]`)
)

// readPaste returns the text up to the closing mark, without anything that would act as a key.
func (k *keyboard) readPaste() string {
	var text strings.Builder
	for !strings.HasSuffix(text.String(), pasteEnd) {
		piece, err := k.stdin.reader.ReadString(pasteEnd[len(pasteEnd)-1])
		if text.WriteString(piece); err != nil {
			break // the next read meets it again
		}
	}
	return controls.ReplaceAllString(pastedText.Replace(strings.TrimSuffix(text.String(), pasteEnd)), "")
}

// classifyTab judges by what follows it, for pastes that come without marks.
func (k *keyboard) classifyTab() rune {
	ctx, cancel := context.WithTimeout(context.Background(), fasterThanTyping)
	defer cancel()
	k.stdin.source.ctx = ctx // until the next acquire
	next, err := k.stdin.reader.Peek(1)
	switch {
	case err != nil:
		return readline.CharTab
	case strings.IndexByte("=,- \t", next[0]) >= 0: // it aligns an assignment, a list or a comment
		return pastedTab
	}
	return hastyTab
}

// filter sees each key just before readline acts on it.
func (k *keyboard) filter(key rune) (_ rune, act bool) {
	switch key {
	case readline.CharTab, pastedTab, hastyTab:
		k.lastTab = key
		return readline.CharTab, true
	case readline.CharDelete: // on an empty line, readline would end the input
		return key, !k.isDelete || !k.lineIsEmpty.Load()
	}
	return key, true
}

// OnChange follows the line that is being edited.
func (k *keyboard) OnChange(line []rune, _ int, _ rune) ([]rune, int, bool) {
	k.lineIsEmpty.Store(len(line) == 0)
	return nil, 0, false
}

// continuation matches text whose first token, after any comments, cannot start a statement.
var continuation = regexp.MustCompile(`^(\s|\x{FDD0}|--.*\n)*([+*/%^<>,]|-\s|\.\D|:[^:]|[=~]=|(and|or)\b)`)

// continuesLine reports whether the lines that are waiting go on with the last one.
func (k *keyboard) continuesLine() bool {
	defer k.stdin.acquire(context.Background())()
	if k.queue != "" {
		return continuation.MatchString(k.queue)
	}
	waiting, _ := k.stdin.reader.Peek(k.stdin.reader.Buffered())
	return continuation.MatchString(pastedText.Replace(string(waiting)))
}
