package eval

func plotFamilies() []Family { return nil }
