package presets

// Strongest names the preset that finds the shortest tours, which solving defaults to.
func Strongest() string { return memetic.Name }
