package qp

const (
	// fewVariables and fewRows bound the programs that exact pivots solve sooner
	// than a float guess does.
	fewVariables, fewRows = 6, 16
	// maxVertexQuantities bounds the variables and rows for which an optimum that
	// is not unique is worth a linear program to make it a vertex.
	maxVertexQuantities = 500
	// manyQuantities is the size from which a short inexact answer is worth
	// seeking before the exact one.
	manyQuantities = 500
	// maxTableauCells keeps the dense last resort within a few gigabytes.
	maxTableauCells = 50_000_000
)
