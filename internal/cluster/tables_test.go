package cluster

import "testing"

func TestATableTravelsOnce(t *testing.T) {
	t.Parallel()
	site := newSite(t)
	site.worker().await("serving")
	site.sameAtHome("table.star", 6)
	// One object is the instance.
	if objects := must(site.streams().blobs.List(t.Context())); len(objects) != 2 {
		t.Errorf("the server has %d objects", len(objects))
	}
}
