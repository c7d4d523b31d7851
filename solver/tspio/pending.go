package tspio

import "luciola/solver/tsp"

func (s *source) readWorkbook([]byte) (*tsp.Instance, error) {
	return nil, s.errorf(whole, "only TSPLIB files can be read")
}

func (s *source) readText(text string) (*tsp.Instance, error) {
	if _, err := s.transcode(text); err != nil {
		return nil, err
	}
	return nil, s.errorf(whole, "only TSPLIB files can be read")
}

func (s *source) listedTour(string, *tsp.Instance) (itinerary, error) {
	return itinerary{}, s.errorf(whole, "only TSPLIB files can be read")
}
