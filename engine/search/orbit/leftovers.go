package orbit

import (
	"context"
	"math"
	"slices"
	"sync"

	"dnacode/engine/search/scan"
	"dnacode/engine/search/symmetry"
)

// A fibre of fewer than 64 words leaves part of each of the sieve's tables unwritten. What stands there
// changes no candidate, but it changes the sieve's count of work, and so at times the course of a search.
// Released recipes were made with what earlier trials had left there. So that they hold on any number of
// threads, such a trial is given just what it would find if all had run in turn, on the same memory.

// unwritten marks a place in the tables that a trial has not filled. Only words too long for a short fibre have this value.
const unwritten = math.MaxUint32

// shortTablesLength returns the most places that the tables of a short fibre take. Its group has at least 2^(n−5) flips.
func shortTablesLength(n int) int { return (scan.Block + 1) * (1 + symmetry.MaxOrder>>max(0, n-5)) }

// tableLog follows what the trials of one search write to the start of their tables.
type tableLog struct {
	mutex   sync.Mutex
	settled []uint32      // the tables after all trials that have ended
	running []*tableTrace // those of the others, in order
}

// tableTrace is one trial's part of a log.
type tableTrace struct {
	log     *tableLog
	written []uint32
	ready   chan struct{} // closed once written is set
}

// open returns the trace of the next trial.
func (l *tableLog) open() *tableTrace {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	trace := &tableTrace{log: l, ready: make(chan struct{})}
	l.running = append(l.running, trace)
	return trace
}

// settle takes in the oldest trace, whose trial has ended.
func (l *tableLog) settle() {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	written := l.running[0].written
	l.settled = append(l.settled, make([]uint32, max(0, len(written)-len(l.settled)))...)
	overlay(l.settled, written)
	l.running = slices.Delete(l.running, 0, 1)
}

// record notes a trial's tables. A trial has one group, so only the first call counts.
func (t *tableTrace) record(tables []uint32) {
	if t.written == nil {
		t.written = slices.Clone(tables)
		close(t.ready)
	}
}

// complete fills the unwritten places of tables. It waits until each earlier trial has made its own.
func (t *tableTrace) complete(ctx context.Context, tables []uint32) {
	left := make([]uint32, len(tables))
	t.log.mutex.Lock()
	copy(left, t.log.settled)
	earlier := slices.Clone(t.log.running[:slices.Index(t.log.running, t)])
	t.log.mutex.Unlock()
	for _, trace := range earlier {
		select {
		case <-trace.ready:
			overlay(left, trace.written)
		case <-ctx.Done():
		}
	}
	overlay(left, tables)
	copy(tables, left)
}

// overlay copies the written places of upper, as far as lower reaches.
func overlay(lower, upper []uint32) {
	for i, value := range upper[:min(len(lower), len(upper))] {
		if value != unwritten {
			lower[i] = value
		}
	}
}
