// Solves a quadratic transport with CGAL's exact QP solver and prints the cost.
#include <CGAL/Gmpq.h>
#include <CGAL/Gmpz.h>
#include <CGAL/QP_functions.h>
#include <CGAL/QP_models.h>

#include <cstdio>

#include "table.h"

int main(int argc, char** argv) {
  if (argc != 2) return 2;
  const Table table(argv[1]);

  // With y = 100x and coefficients in hundredths, 10^6 times a cell's cost is
  // 100 linear y + square y^2. The last demand follows from the others.
  const int scale = 100, equations = table.rows + table.columns - 1;
  CGAL::Quadratic_program<int> program(CGAL::EQUAL, true, 0, false, 0);
  for (int row = 0; row < equations; row++) program.set_b(row, table.amounts[row]);
  for (int k = 0; k < static_cast<int>(table.cells.size()); k++) {
    const Cell& cell = table.cells[k];
    program.set_a(k, k / table.columns, 1);
    if (const int demand = table.rows + k % table.columns; demand < equations) program.set_a(k, demand, 1);
    program.set_l(k, true, cell.lower);
    program.set_u(k, cell.upper >= 0, cell.upper);
    program.set_c(k, scale * cell.linear);
    program.set_d(k, k, 2 * cell.square);
  }

  const auto solution = CGAL::solve_quadratic_program(program, CGAL::Gmpz());
  if (!solution.is_optimal()) return 1;
  // The numerator and the denominator are each too long for a double.
  const CGAL::Gmpq cost(solution.objective_value_numerator(), solution.objective_value_denominator());
  std::printf("%.17g\n", cost.to_double() / (scale * scale * scale));
}
