// Package memory refuses work that cannot fit in the memory at hand, since Go
// cannot recover from running out of it.
package memory

import (
	"context"
	"fmt"
	"math"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"strconv"
	"strings"
	"time"
)

// small is the size below which asking the system would cost more than it saves.
const small = 32 << 20

// Check returns an error if what, which needs about so many more bytes, would
// pass the limit on the address space, that of the control group, or the
// machine's free memory and swap. Only Linux tells these; elsewhere it allows all.
func Check(what string, bytes int64) error {
	if bytes < small || bytes <= available() {
		return nil
	}
	debug.FreeOSMemory()
	const megabyte = 1e6
	if free := available(); bytes > free {
		return fmt.Errorf("%s needs about %d MB of memory, and only %d MB are at hand", what, bytes/megabyte, max(free, 0)/megabyte)
	}
	return nil
}

func available() int64 {
	var heap runtime.MemStats
	runtime.ReadMemStats(&heap)
	free := int64(math.MaxInt64)
	if limit, ok := figure("/proc/self/limits", "Max address space"); ok {
		// The heap grows by whole arenas, and each thread needs a stack.
		const margin = 32 << 20
		mapped, _ := figure("/proc/self/status", "VmSize:")
		free = limit - mapped<<10 + int64(heap.HeapIdle) - margin
	}
	idle := int64(heap.HeapIdle - heap.HeapReleased)
	if unused, ok := figure("/proc/meminfo", "MemAvailable:"); ok {
		swap, _ := figure("/proc/meminfo", "SwapFree:")
		free = min(free, (unused+swap)<<10+idle)
	}
	for _, dir := range controlGroups() {
		if limit, ok := figure(dir+"/memory.max", ""); ok {
			used, _ := figure(dir+"/memory.stat", "anon ")
			free = min(free, limit-used+idle)
		}
	}
	return free
}

// controlGroups returns the folders of the process's control group and of those above it.
func controlGroups() []string {
	data, _ := os.ReadFile("/proc/self/cgroup")
	_, path, _ := strings.Cut(string(data), "0::")
	path, _, _ = strings.Cut(path, "\n")
	dirs := []string{"/sys/fs/cgroup"}
	for name := range strings.FieldsFuncSeq(path, func(c rune) bool { return c == '/' }) {
		dirs = append(dirs, dirs[len(dirs)-1]+"/"+name)
	}
	return dirs
}

// figure returns the number that follows a label at the start of a line of a file.
func figure(path, label string) (int64, bool) {
	data, _ := os.ReadFile(path)
	_, rest, _ := strings.Cut("\n"+string(data), "\n"+label)
	for word := range strings.FieldsSeq(rest) {
		v, err := strconv.ParseInt(word, 10, 64)
		return v, err == nil
	}
	return 0, false
}

// Watch guards against work that grows by many small steps, until ctx ends. It
// makes the collector keep within the memory at hand, and calls stop if that
// runs out all the same.
func Watch(ctx context.Context, stop func(error)) {
	const (
		period  = 20 * time.Millisecond
		reserve = 128 << 20 // for the work to wind up in
	)
	ticker := time.NewTicker(period)
	defer ticker.Stop()
	mapped := []metrics.Sample{{Name: "/memory/classes/total:bytes"}}
	ceiling := debug.SetMemoryLimit(-1)
	for checked := int64(2 * small); ; {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
		}
		metrics.Read(mapped)
		used := int64(mapped[0].Value.Uint64())
		if used < checked+small/2 {
			continue
		}
		if checked = used; Check("", reserve) != nil {
			stop(fmt.Errorf("out of memory: the work has taken %d MB, and no more is at hand", used/1e6))
			return
		}
		if free := available(); free < math.MaxInt64 {
			debug.SetMemoryLimit(min(ceiling, used+free/2))
		}
	}
}
