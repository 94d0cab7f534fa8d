package qtpfile

// MaxCoupledCells bounds a transport with coupling, which is written as a full
// matrix with a row and a column for each cell.
const MaxCoupledCells = 5000
