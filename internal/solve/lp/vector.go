package lp

// addScaledPortable adds factor times source to target, and returns the squared
// length of the result.
func addScaledPortable(target []float64, factor float64, source []float64) float64 {
	source = source[:len(target)]
	var even, odd float64
	i := 0
	for ; i+1 < len(target); i += 2 {
		a, b := target[i]+factor*source[i], target[i+1]+factor*source[i+1]
		target[i], target[i+1] = a, b
		even += a * a
		odd += b * b
	}
	if i < len(target) {
		target[i] += factor * source[i]
		even += target[i] * target[i]
	}
	return even + odd
}

func sparseDot(entries []Entry, dense []float64) float64 {
	var even, odd float64
	for len(entries) >= 2 {
		even += float64(entries[0].Value) * dense[entries[0].Index]
		odd += float64(entries[1].Value) * dense[entries[1].Index]
		entries = entries[2:]
	}
	if len(entries) == 1 {
		even += float64(entries[0].Value) * dense[entries[0].Index]
	}
	return even + odd
}

func dot(a, b []float64) float64 {
	var sum float64
	for i, x := range a {
		sum += x * b[i]
	}
	return sum
}
