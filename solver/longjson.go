package solver

import (
	"bytes"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"strconv"

	"luciola/internal/base/tabletext"
)

// A splicedJSON is JSON whose long texts are kept apart until it is written. Package json
// would check and copy them again at each level of nesting, which takes seconds for a large table.
type splicedJSON struct {
	// around has the JSON before, between and after the texts.
	around [][]byte
	texts  []string
}

// splice returns the JSON of what holder makes of a pipeline.
func splice[T any](p Pipeline, holder func(Pipeline) T) (splicedJSON, error) {
	mark := rand.Text()
	var long []string
	marked, _ := p.MapFunctions(func(f *Function) (*Function, error) { // which never fails
		if f == nil {
			return f, nil
		}
		code, err := f.code()
		if len(code.Text) >= tabletext.Long {
			// The number tells which text is meant, since JSON has a step's arguments in another order.
			long = append(long, code.Text)
			code.Text = mark + strconv.Itoa(len(long)-1) + mark
		}
		return &Function{Name: f.Name, Source: func() (Code, error) { return code, err }}, nil
	})
	data, err := json.Marshal(holder(marked))
	var s splicedJSON
	for i, part := range bytes.Split(data, []byte(mark)) {
		if i%2 == 0 {
			s.around = append(s.around, part)
		} else {
			number, _ := strconv.Atoi(string(part))
			s.texts = append(s.texts, long[number])
		}
	}
	return s, cause(err)
}

func (s splicedJSON) bytes() []byte {
	size := 0
	for _, text := range s.texts {
		size += len(text) + len(text)/32 // with room for the escapes
	}
	buffer := bytes.NewBuffer(make([]byte, 0, size+len(s.around[0])))
	for i, text := range s.texts {
		buffer.Write(s.around[i])
		tabletext.WriteJSON(buffer, text)
	}
	buffer.Write(s.around[len(s.texts)])
	return buffer.Bytes()
}

// digest returns the SHA-256 of the JSON, in hexadecimal.
func (s splicedJSON) digest() string {
	digest := sha256.New()
	for i, text := range s.texts {
		digest.Write(s.around[i])
		tabletext.DigestJSON(digest, text)
	}
	digest.Write(s.around[len(s.texts)])
	return hex.EncodeToString(digest.Sum(nil))
}

func stepsOf(p Pipeline) []Step { return append([]Step{}, p...) }

// Digest returns the SHA-256 of the pipeline's JSON, in hexadecimal. It fails with
// ErrCompiled if the pipeline holds compiled functions.
func (p Pipeline) Digest() (string, error) {
	data, err := splice(p, stepsOf)
	if err != nil {
		return "", err
	}
	return data.digest(), nil
}
