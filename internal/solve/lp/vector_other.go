//go:build !amd64 || purego

package lp

func addScaled(target []float64, factor float64, source []float64) float64 {
	return addScaledPortable(target, factor, source)
}
