package tsp

// Oliver30 returns the 30 cities of Oliver, Smith and Holland (1987) under
// Euc2D. The literature mostly measures them by the Euclidean metric.
func Oliver30() *Instance {
	in, err := FromPoints([]Point{
		{54, 67}, {54, 62}, {37, 84}, {41, 94}, {2, 99}, {7, 64}, {25, 62}, {22, 60}, {18, 54}, {4, 50},
		{13, 40}, {18, 40}, {24, 42}, {25, 38}, {44, 35}, {41, 26}, {45, 21}, {58, 35}, {62, 32}, {82, 7},
		{91, 38}, {83, 46}, {71, 44}, {64, 60}, {68, 58}, {83, 69}, {87, 76}, {74, 78}, {71, 71}, {58, 69},
	}, Euc2D)
	if err != nil {
		panic(err)
	}
	return in.WithName("oliver30")
}
