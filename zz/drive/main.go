package main

import (
	"context"
	"flag"
	"fmt"
	"os"
	"runtime/pprof"
	"syscall"
	"time"

	"github.com/cubicgl/cubicgl/core/lift"
	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/core/run"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/rng"
	"github.com/cubicgl/cubicgl/internal/testfn"
)

func cpu() float64 {
	var r syscall.Rusage
	syscall.Getrusage(0, &r)
	return float64(r.Utime.Nano()+r.Stime.Nano()) / 1e9
}
func main() {
	prof := flag.String("prof", "", "")
	v := flag.Bool("v", false, "")
	find := flag.Bool("find", false, "")
	th := flag.Int("t", 1, "")
	s0 := flag.Int("s", 0, "")
	flag.Parse()
	if *prof != "" {
		f, _ := os.Create(*prof)
		pprof.StartCPUProfile(f)
		defer pprof.StopCPUProfile()
	}
	for _, a := range flag.Args() {
		var p, n, d, trials int
		var what string
		fmt.Sscan(a, &p, &n, &d, &what, &trials)
		ok, wrong, q, qmax, c0, cmax := 0, 0, 0.0, 0.0, cpu(), 0.0
		low := 9.0
		t0 := time.Now()
		for i := *s0; i < *s0+trials; i++ {
			ctx := run.WithThreads(context.Background(), *th)
			c1 := cpu()
			if *v {
				last := ""
				ctx = run.WithProgress(ctx, func(p run.Progress) {
					if p.Stage != last {
						fmt.Printf("   %.2f %v\n", cpu()-c1, p)
					}
					last = p.Stage
				})
			}
			s := field.MustSpace(p, n)
			var rate float64
			var r lift.Result
			var err error
			st := lift.Settings{Degree: d, Seed: uint64(i)}
			if _, e := fmt.Sscan(what, &rate); e == nil {
				P, _ := field.RandomPoly(s, d, rng.New(uint64(i)))
				f, _ := oracle.FromPoly(P).Noisy(rate, uint64(i))
				if *find {
					r, err = lift.Find(ctx, f, st)
				} else {
					r, err = lift.Decode(ctx, f, st)
				}
				if r.Queries != f.Queries() {
					fmt.Println("COUNT")
				}
				if r.Poly != nil && r.Poly.Equal(P) {
					ok++
				} else if r.Poly != nil {
					wrong++
				}
			} else {
				f, e := testfn.New(what, p, n, uint64(i))
				if e != nil {
					panic(e)
				}
				r, err = lift.Find(ctx, f.Oracle, st)
				if r.Correlation > f.Correlation-0.02 {
					ok++
				} else {
					fmt.Printf("  seed %d: %.3f of %.3f %s\n", i, r.Correlation, f.Correlation, r.Message)
				}
			}
			if err != nil || *v {
				fmt.Println("  ", i, err, r.Status, r.Message, r.Correlation, r.Queries)
			}
			low = min(low, r.Correlation)
			q += float64(r.Queries)
			qmax = max(qmax, float64(r.Queries))
			cmax = max(cmax, cpu()-c1)
		}
		T := float64(trials)
		var ru syscall.Rusage
		syscall.Getrusage(0, &ru)
		fmt.Printf("%-22s ok %d wrong %d  q %.0f max %.0f  cpu %.2f max %.2f wall %.2f mincorr %.3f rss %dM\n", a, ok, wrong, q/T, qmax, (cpu()-c0)/T, cmax, time.Since(t0).Seconds()/T, low, ru.Maxrss>>10)
	}
}
