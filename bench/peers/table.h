// A balanced transport in hundredths, as writeWhole in ../linear.go writes it.
#pragma once

#include <fstream>
#include <stdexcept>
#include <vector>

struct Cell {
  long linear, square, lower, upper;  // upper is -1 where there is none
};

struct Table {
  int rows, columns;
  std::vector<long> amounts;  // the supplies, then the demands
  std::vector<Cell> cells;    // row by row

  explicit Table(const char* path) {
    std::ifstream in(path);
    if (!(in >> rows >> columns)) throw std::runtime_error("cannot read the sizes");
    amounts.resize(rows + columns);
    cells.resize(static_cast<size_t>(rows) * columns);
    for (long& amount : amounts) in >> amount;
    for (Cell& c : cells) in >> c.linear >> c.square >> c.lower >> c.upper;
    if (!in) throw std::runtime_error("cannot read the table");
  }
};
