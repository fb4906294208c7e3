// Interval products for callers who have plain square matrices and any intervals.
#pragma once

#include <vector>

#include "recurrence/products.hpp"

namespace coleman {

using DenseMatrix = std::vector<std::vector<Natural>>;

struct DenseJob {
  Natural p;
  size_t precision;
  DenseMatrix constant;
  DenseMatrix linear;
  std::vector<Interval> intervals;  // below 2^62; they may be empty, overlap, and come in any order
};

Estimate estimateDense(const DenseJob& job, const Resources& resources);

std::vector<DenseMatrix> denseProducts(const DenseJob& job, const Resources& resources, Team& team);

}  // namespace coleman
