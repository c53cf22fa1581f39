//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// The twins of the loops in kernel.go. A cell is one register of AVX-512, or two of AVX2.

// Both forms of extend keep the earlier row in R8, the row in R9, the level in R10, and the links in R11.
// SI is the arrival in hand, and CX counts those that are left.

// FIRST_LINK puts the offset of the arrival's cell in DX, its first link in DI and their end in BX.
#define FIRST_LINK \
	MOVLQSX arrival_node(SI), DX  \
	MOVLQSX arrival_first(SI), DI \
	MOVLQSX arrival_end(SI), BX   \
	SHLQ    $6, DX                \
	IMULQ   $link__size, DI       \
	IMULQ   $link__size, BX       \
	ADDQ    R11, DI               \
	ADDQ    R11, BX

// SKIP_IF_CLOSED jumps unless the level is from open to open + span.
#define SKIP_IF_CLOSED(open, span, target) \
	MOVL R10, AX  \
	SUBW open, AX \
	CMPW AX, span \
	JHI  target

// func extendAVX512(earlier, row *cell, level int32, arrivals []arrival, links []link) bool
TEXT ·extendAVX512(SB), NOSPLIT, $0-73
	MOVQ         earlier+0(FP), R8
	MOVQ         row+8(FP), R9
	MOVL         level+16(FP), R10
	MOVQ         arrivals_base+24(FP), SI
	MOVQ         arrivals_len+32(FP), CX
	MOVQ         links_base+48(FP), R11
	MOVL         $const_barred, AX
	VPBROADCASTD AX, Z5
	KXORW        K2, K2, K2 // the sets that were lowered
	JMP          more

arrival:
	FIRST_LINK
	VMOVDQU32 (R8)(DX*1), Z4
	VMOVDQA32 Z4, Z0
	SKIP_IF_CLOSED(arrival_open(SI), arrival_span(SI), store)
	CMPQ      DI, BX
	JEQ       store

link:
	SKIP_IF_CLOSED(link_open(DI), link_span(DI), next)
	MOVLQSX     link_offset(DI), AX
	SHLQ        $6, AX
	VPMOVZXBD   link_sets(DI), Z1
	VPTESTNMD   Z5, Z1, K1
	VPERMD      (R9)(AX*1), Z1, Z1
	VPADDD.BCST link_cost(DI), Z1, Z1
	VPMINSD     Z1, Z0, K1, Z0

next:
	ADDQ     $link__size, DI
	CMPQ     DI, BX
	JNE      link
	VPCMPGTD Z0, Z4, K3
	KORW     K3, K2, K2

store:
	VMOVDQU32 Z0, (R9)(DX*1)
	ADDQ      $arrival__size, SI

more:
	DECQ     CX
	JGE      arrival
	KORTESTW K2, K2
	SETNE    ret+72(FP)
	VZEROUPPER
	RET

// LOWER_HALF lowers eight sets by the source's cell in Y2 and Y3, and the cost in Y6.
// Bit 3 of a link's set says which of the two holds it, and bit 4 that it is barred.
#define LOWER_HALF(sets, own) \
	VPMOVZXBD sets, Y7         \
	VPERMD    Y2, Y7, Y8       \
	VPERMD    Y3, Y7, Y9       \
	VPSLLD    $28, Y7, Y10     \
	VBLENDVPS Y10, Y9, Y8, Y8  \
	VPADDD    Y6, Y8, Y8       \
	VPSLLD    $27, Y7, Y10     \
	VBLENDVPS Y10, Y12, Y8, Y8 \
	VPMINSD   Y8, own, own

// func extendAVX2(earlier, row *cell, level int32, arrivals []arrival, links []link) bool
TEXT ·extendAVX2(SB), NOSPLIT, $0-73
	MOVQ     earlier+0(FP), R8
	MOVQ     row+8(FP), R9
	MOVL     level+16(FP), R10
	MOVQ     arrivals_base+24(FP), SI
	MOVQ     arrivals_len+32(FP), CX
	MOVQ     links_base+48(FP), R11
	VPXOR    Y11, Y11, Y11 // the bits that changed
	VPCMPEQD Y12, Y12, Y12
	VPSRLD   $1, Y12, Y12  // the highest cost
	JMP      more

arrival:
	FIRST_LINK
	VMOVDQU (R8)(DX*1), Y0
	VMOVDQU 32(R8)(DX*1), Y1
	SKIP_IF_CLOSED(arrival_open(SI), arrival_span(SI), store)
	CMPQ    DI, BX
	JEQ     store

link:
	SKIP_IF_CLOSED(link_open(DI), link_span(DI), next)
	MOVLQSX      link_offset(DI), AX
	SHLQ         $6, AX
	VMOVDQU      (R9)(AX*1), Y2
	VMOVDQU      32(R9)(AX*1), Y3
	VPBROADCASTD link_cost(DI), Y6
	LOWER_HALF(link_sets(DI), Y0)
	LOWER_HALF((link_sets+8)(DI), Y1)

next:
	ADDQ  $link__size, DI
	CMPQ  DI, BX
	JNE   link
	VPXOR (R8)(DX*1), Y0, Y4
	VPXOR 32(R8)(DX*1), Y1, Y5
	VPOR  Y4, Y5, Y4
	VPOR  Y4, Y11, Y11

store:
	VMOVDQU Y0, (R9)(DX*1)
	VMOVDQU Y1, 32(R9)(DX*1)
	ADDQ    $arrival__size, SI

more:
	DECQ   CX
	JGE    arrival
	VPTEST Y11, Y11
	SETNE  ret+72(FP)
	VZEROUPPER
	RET

// JOIN_HALF joins eight sets with their complements, which the other half of the cell has in reverse.
#define JOIN_HALF(half, other) \
	VPERMD    other(R9)(AX*1), Y6, Y0 \
	VPADDD    half(R8)(AX*1), Y0, Y0  \
	VMOVDQU   half(DI)(AX*1), Y1      \
	VMOVDQU   half(SI)(AX*1), Y3      \
	VPCMPGTD  Y0, Y1, Y2              \
	VPMINSD   Y0, Y1, Y1              \
	VBLENDVPS Y2, Y7, Y3, Y3          \
	VMOVDQU   Y1, half(DI)(AX*1)      \
	VMOVDQU   Y3, half(SI)(AX*1)

// func joinAVX2(costs, levels, there, home []cell, level int32)
// There is at least one node.
TEXT ·joinAVX2(SB), NOSPLIT, $0-100
	MOVQ         costs_base+0(FP), DI
	MOVQ         costs_len+8(FP), CX
	MOVQ         levels_base+24(FP), SI
	MOVQ         there_base+48(FP), R8
	MOVQ         home_base+72(FP), R9
	MOVL         level+96(FP), AX
	VMOVD        AX, X7
	VPBROADCASTD X7, Y7
	MOVQ         $0x0001020304050607, AX
	VMOVQ        AX, X6
	VPMOVZXBD    X6, Y6
	XORL         AX, AX

node:
	JOIN_HALF(0, 32)
	JOIN_HALF(32, 0)
	ADDQ $64, AX
	DECQ CX
	JNZ  node
	VZEROUPPER
	RET

// func leastSumAVX2(a, b []int32) int32
// The lists have at least eight costs. The last eight come first, so that they may overlap the others.
TEXT ·leastSumAVX2(SB), NOSPLIT, $0-52
	MOVQ    a_base+0(FP), SI
	MOVQ    a_len+8(FP), CX
	MOVQ    b_base+24(FP), DI
	SUBQ    $8, CX
	VMOVDQU (SI)(CX*4), Y0
	VPADDD  (DI)(CX*4), Y0, Y0
	VMOVDQU (SI), Y1
	VPADDD  (DI), Y1, Y1
	JMP     more

sixteen:
	VMOVDQU (SI)(CX*4), Y2
	VMOVDQU 32(SI)(CX*4), Y3
	VPADDD  (DI)(CX*4), Y2, Y2
	VPADDD  32(DI)(CX*4), Y3, Y3
	VPMINSD Y2, Y0, Y0
	VPMINSD Y3, Y1, Y1

more:
	SUBQ $16, CX
	JGE  sixteen
	ADDQ $8, CX
	JLE  reduce

	// From 9 to 15 costs are left, of which the first eight are done.
	VMOVDQU (SI)(CX*4), Y2
	VPADDD  (DI)(CX*4), Y2, Y2
	VPMINSD Y2, Y0, Y0

reduce:
	VPMINSD      Y1, Y0, Y0
	VEXTRACTI128 $1, Y0, X1
	VPMINSD      X1, X0, X0
	VPSHUFD      $0x4e, X0, X1
	VPMINSD      X1, X0, X0
	VPSHUFD      $0xb1, X0, X1
	VPMINSD      X1, X0, X0
	VMOVD        X0, AX
	MOVL         AX, ret+48(FP)
	VZEROUPPER
	RET
