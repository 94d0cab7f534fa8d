package qp

const (
	// fewVariables and fewRows bound the programs that exact pivots solve sooner
	// than a float guess does.
	fewVariables, fewRows = 10, 24
	// maxVertexQuantities bounds the variables and rows for which an optimum that
	// is not unique is worth a linear program to make it a vertex.
	maxVertexQuantities = 500
	// manyQuantities is the size from which a short inexact answer is worth seeking
	// before the exact one, given a gap or a time limit.
	manyQuantities = 500
	// veryManyQuantities is the size from which that is done in case of an interrupt.
	veryManyQuantities = 20_000
	// manyToSubstitute is the number of variables from which penalties are tried
	// before equations are substituted in a Hessian.
	manyToSubstitute = 40
	// maxPenaltyEntries bounds what penalties may add to a Hessian.
	maxPenaltyEntries = 4_000_000
	// maxTableauCells keeps the dense last resort within a few gigabytes.
	maxTableauCells = 50_000_000
)
