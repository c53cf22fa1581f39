//go:build !purego

#include "textflag.h"

// func addScaledAVX2(target []float64, factor float64, source []float64) float64
// The length is a multiple of 8 and above 0.
TEXT ·addScaledAVX2(SB), NOSPLIT, $0-64
	MOVQ         target_base+0(FP), DI
	MOVQ         target_len+8(FP), CX
	VBROADCASTSD factor+24(FP), Y0
	MOVQ         source_base+32(FP), SI
	VXORPD       Y1, Y1, Y1 // two running sums of squares
	VXORPD       Y2, Y2, Y2

eight:
	VMOVUPD     (DI), Y3
	VMOVUPD     32(DI), Y4
	VFMADD231PD (SI), Y0, Y3
	VFMADD231PD 32(SI), Y0, Y4
	VMOVUPD     Y3, (DI)
	VMOVUPD     Y4, 32(DI)
	VFMADD231PD Y3, Y3, Y1
	VFMADD231PD Y4, Y4, Y2
	ADDQ        $64, DI
	ADDQ        $64, SI
	SUBQ        $8, CX
	JNZ         eight

	VADDPD       Y2, Y1, Y1
	VEXTRACTF128 $1, Y1, X2
	VADDPD       X2, X1, X1
	VHADDPD      X1, X1, X1
	VZEROUPPER
	MOVSD        X1, ret+56(FP)
	RET
