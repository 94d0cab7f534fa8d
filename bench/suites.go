package main

// suites lists them in the order in which they run.
func suites() []suite {
	return []suite{
		linearSuite(),
		netlibSuite(),
		marosMeszarosSuite(),
		productsSuite(),
		startSuite(),
	}
}
