package main

import (
	"fmt"
	"strings"
	"time"
)

const rowLayout = "%-50s %16s %16s %9s  %s"

func printHeading(s suite) {
	fmt.Printf("\n== %s: %s\n", s.name, s.about)
}

func printRow(label, ours, other, ratio, target string) {
	fmt.Println(strings.TrimRight(fmt.Sprintf(rowLayout, label, ours, other, ratio, target), " "))
}

// printColumns heads the rows that compare with the named peer.
func printColumns(peer string) { printRow("", "qtp", peer, "ratio", "target") }

// ratio prints two times, and whether ours is at most the target times the
// other. A target of 0 is none.
func (b *bench) ratio(label string, ours, other measurement, target float64) {
	ratio := ours.wall.Seconds() / other.wall.Seconds()
	verdict := ""
	if target > 0 {
		verdict = b.verdict("at most "+ratioText(target), !ours.timedOut && ours.exit == 0 && ratio <= target)
	}
	printRow(label, ours.String(), other.String(), ratioText(ratio), verdict)
}

// figure prints any other value beside its target, such as "at least 92".
func (b *bench) figure(label, value, target string, met bool) {
	printRow(label, value, "", "", b.verdict(target, met))
}

// within prints a time beside its limit.
func (b *bench) within(label string, ours measurement, limit time.Duration) {
	b.figure(label, ours.String(), "within "+timeText(limit), !ours.timedOut && ours.exit == 0 && ours.wall <= limit)
}

func (b *bench) verdict(target string, met bool) string {
	if met {
		b.met++
		return target + ": met"
	}
	b.missed++
	return target + ": MISSED"
}

func (m measurement) String() string {
	switch {
	case m.timedOut:
		return "over " + timeText(m.wall)
	case m.exit != 0:
		return fmt.Sprintf("exit status %d", m.exit)
	case m.peak > 0:
		return timeText(m.wall) + ", " + memoryText(m.peak)
	}
	return timeText(m.wall)
}

func timeText(d time.Duration) string {
	if d < time.Second-time.Millisecond {
		return fmt.Sprintf("%.3g ms", d.Seconds()*1e3)
	}
	return fmt.Sprintf("%.3g s", d.Seconds())
}

func memoryText(bytes int64) string { return fmt.Sprintf("%d MB", bytes/1e6) }

func ratioText(ratio float64) string {
	switch {
	case ratio > 0 && ratio <= 0.1:
		return fmt.Sprintf("1/%.0f", 1/ratio)
	case ratio >= 100:
		return fmt.Sprintf("%.0f", ratio)
	}
	return fmt.Sprintf("%.3g", ratio)
}
