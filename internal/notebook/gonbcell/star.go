package gonbcell

// readStar reads a %%star cell. The caller executes that as any other Starlark, unless it has an Obstacle.
func (r *reader) readStar(c *Cell, stored storedOutputs) error {
	c.Obstacle = r.lost
	if c.Obstacle != "" {
		return stored.keepAll(c)
	}
	c.Saved = stored.visible
	return nil
}
