package bulk

import "syscall"

func preferHugePages(block []byte) {
	// It is only advice: a kernel that refuses it leaves ordinary pages.
	_ = syscall.Madvise(block, syscall.MADV_HUGEPAGE)
}
