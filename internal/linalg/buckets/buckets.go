// Package buckets files the rows or columns of a sparse matrix by how many
// entries they have, for the Markowitz choice of pivots.
package buckets

// Lists holds a doubly linked list of items for each count.
type Lists struct {
	first      []int32 // by count; -1 for an empty list
	next, prev []int32 // by item; the prev of a list's first item is -2 - count
}

// Reset empties the lists, for items below items and counts up to maxCount.
func (l *Lists) Reset(items, maxCount int) {
	l.first = l.first[:0]
	for range maxCount + 1 {
		l.first = append(l.first, -1)
	}
	if len(l.next) < items {
		l.next, l.prev = make([]int32, items), make([]int32, items)
	}
}

// Add files an item that is in no list.
func (l *Lists) Add(item int32, count int) {
	head := l.first[count]
	l.next[item], l.prev[item], l.first[count] = head, int32(-2-count), item
	if head >= 0 {
		l.prev[head] = item
	}
}

// Remove takes an item out of its list.
func (l *Lists) Remove(item int32) {
	next, prev := l.next[item], l.prev[item]
	if prev >= 0 {
		l.next[prev] = next
	} else {
		l.first[-2-prev] = next
	}
	if next >= 0 {
		l.prev[next] = prev
	}
}

// Move files an item under a new count.
func (l *Lists) Move(item int32, count int) {
	l.Remove(item)
	l.Add(item, count)
}

// First returns the first item with the count, or -1.
func (l *Lists) First(count int) int32 {
	if count >= len(l.first) {
		return -1
	}
	return l.first[count]
}

// Next returns the next item with the same count, or -1.
func (l *Lists) Next(item int32) int32 { return l.next[item] }
