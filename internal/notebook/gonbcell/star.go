package gonbcell

// readStar reads a %%star cell. The caller executes that as any other Starlark, unless it has an Obstacle.
func (r *reader) readStar(c *Cell, stored storedOutputs) (err error) {
	c.Obstacle = r.lost
	if c.Obstacle != "" {
		c.Kept, err = stored.keep(stored.visible)
		return err
	}
	c.Saved = stored.visible
	return nil
}
