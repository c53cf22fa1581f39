//go:build !purego

package lp

import "golang.org/x/sys/cpu"

var hasAVX2 = cpu.X86.HasAVX2 && cpu.X86.HasFMA

//go:noescape
func addScaledAVX2(target []float64, factor float64, source []float64) float64

// addScaled is addScaledPortable, four numbers at a time where the processor
// can. Updating the inverse is the simplex's largest cost.
func addScaled(target []float64, factor float64, source []float64) float64 {
	whole := len(target) &^ 7
	if !hasAVX2 || whole == 0 {
		return addScaledPortable(target, factor, source)
	}
	return addScaledAVX2(target[:whole], factor, source[:whole]) + addScaledPortable(target[whole:], factor, source[whole:])
}
