package testenv

// Releases names each release whose names, flags and stored files must keep working, oldest first.
// The tests find a release's samples under that name. scripts/check-api.sh lists the commits.
var Releases = []string{"release1", "release2"}
