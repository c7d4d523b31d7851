package tabletext

import (
	"bufio"
	"encoding"
	"encoding/json"
	"hash"
	"io"
	"strings"
)

// unescaped has bytes that package json writes as they are.
var unescaped = setOf(numberBytes + "()[]{}=_abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ")

// WriteJSON writes what json.Marshal makes of a text, without the quotes around it. Writes to w must not fail.
func WriteJSON(w io.StringWriter, text string) {
	for text != "" {
		plain := unescaped.span(text)
		_, _ = w.WriteString(text[:plain])
		text = text[plain:]
		// What lies up to the next digit has whole characters, and no part of a table's bulk.
		end := strings.IndexAny(text, "0123456789")
		if end < 0 {
			end = len(text)
		}
		quoted, _ := json.Marshal(text[:end]) // a string always has a JSON form
		_, _ = w.WriteString(string(quoted[1 : len(quoted)-1]))
		text = text[end:]
	}
}

// A digestStep is a text, and the state of the digest that is about to read it.
type digestStep struct{ state, text string }

var digested recent[digestStep, []byte]

// DigestJSON is WriteJSON for a digest from package sha256.
func DigestJSON(digest hash.Hash, text string) {
	state := func() []byte {
		data, _ := digest.(encoding.BinaryMarshaler).MarshalBinary() // it writes to memory
		return data
	}
	after := digested.get(digestStep{string(state()), text}, func() []byte {
		buffer := bufio.NewWriterSize(digest, 32<<10)
		WriteJSON(buffer, text)
		_ = buffer.Flush()
		return state()
	})
	_ = digest.(encoding.BinaryUnmarshaler).UnmarshalBinary(after) // The state is one of its own kind.
}
