package rational

import (
	"bytes"
	"encoding/json"
	"errors"
	"math/big"
)

// sharedJSON is the stored form of a vector whose denominator is written once.
type sharedJSON struct {
	Denominator Rat   `json:"denominator"`
	Numerators  []Rat `json:"numerators"`
}

// MarshalJSON writes a list of exact strings or, for a vector made by OverBig,
// an object with "denominator" and "numerators".
func (v Vector) MarshalJSON() ([]byte, error) {
	if v.bigDen == nil {
		return json.Marshal(v.Rats())
	}
	shared := sharedJSON{FromBigInt(v.bigDen), make([]Rat, len(v.bigs))}
	for i, num := range v.bigs {
		shared.Numerators[i] = FromBigInt(num)
	}
	return json.Marshal(shared)
}

// UnmarshalJSON reads either form that MarshalJSON writes.
func (v *Vector) UnmarshalJSON(data []byte) error {
	if !bytes.HasPrefix(data, []byte("{")) {
		var values []Rat
		err := json.Unmarshal(data, &values)
		*v = VectorOf(values...)
		return err
	}
	var shared sharedJSON
	if err := json.Unmarshal(data, &shared); err != nil {
		return err
	}
	if !shared.Denominator.IsInt() || shared.Denominator.Sign() <= 0 {
		return errors.New("a shared denominator must be a positive integer")
	}
	nums := make([]*big.Int, len(shared.Numerators))
	for i, r := range shared.Numerators {
		if !r.IsInt() {
			return errors.New("a numerator must be an integer")
		}
		nums[i], _ = r.Fraction()
	}
	den, _ := shared.Denominator.Fraction()
	*v = OverBig(nums, den)
	return nil
}

// IsZero reports whether the vector is empty, for encoding/json's omitzero.
func (v Vector) IsZero() bool { return v.Len() == 0 }
