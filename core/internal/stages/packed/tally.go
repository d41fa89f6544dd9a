package packed

// A Tally counts votes for points. The zero value is empty.
type Tally struct {
	// Winner is the first point to have reached the highest count, Top.
	Winner Point
	// Second is the highest count of any other point, and Total all votes.
	Top, Second, Total int

	votes []vote
}

type vote struct {
	point Point
	count int
}

// Add counts a vote for x, in time proportional to the number of candidates.
func (t *Tally) Add(x Point) {
	i := 0
	for i < len(t.votes) && t.votes[i].point != x {
		i++
	}
	if i == len(t.votes) {
		t.votes = append(t.votes, vote{point: x})
	}
	t.votes[i].count++
	t.Total++
	switch count := t.votes[i].count; {
	case count > t.Top:
		t.Winner, t.Top = x, count
	case count > t.Second:
		t.Second = count
	}
}

// Count returns the votes for the points of c.
func (t *Tally) Count(g *Group, c Coset) (count int) {
	for _, v := range t.votes {
		if g.Holds(c, v.point) {
			count += v.count
		}
	}
	return count
}

// Clear reports whether the winner is ahead of every other point by lead
// votes, where a point seen once counts as chance.
func (t *Tally) Clear(lead int) bool {
	return t.Top >= lead && (t.Second <= 1 || t.Top-t.Second >= lead)
}
