#include "recurrence/dense.hpp"

#include <algorithm>
#include <bit>

namespace coleman {
namespace {

constexpr Word kMirror = Word{1} << 62;

// The block form that the zeros allow. One with its zeros above the diagonal, as in Best's Theorem 5.2, is
// transposed; that reverses products, so the steps are numbered backwards from kMirror.
struct Form {
  Shape shape;
  bool transposed;
};

Form formOf(const DenseJob& job) {
  const size_t size = job.constant.size();
  const auto diagonalRows = [&](bool transposed) {
    size_t count = 0;
    for (size_t i = size - 1; i > 0; --i, ++count) {
      for (size_t j = 0; j < size; ++j) {
        const auto [row, column] = transposed ? std::pair(j, i) : std::pair(i, j);
        if (i != j && bitLength(job.constant[row][column]) + bitLength(job.linear[row][column]) != 0) return count;
      }
    }
    return count;
  };
  const size_t upper = diagonalRows(false);
  const size_t n = std::max(upper, diagonalRows(true));
  return {{size - n, n, n}, n > upper};
}

// Calls visit(entry of the block, row, column in the dense matrix).
template <class AnyBlock, class Visit>
void forEntries(AnyBlock& block, const Form& form, const Visit& visit) {
  for (size_t i = 0; i < form.shape.m; ++i) {
    for (size_t j = 0; j < block.width(); ++j) visit(block.at(i, j), form.transposed ? j : i, form.transposed ? i : j);
  }
  for (size_t j = 0; j < form.shape.n; ++j) visit(block.scalar(j), form.shape.m + j, form.shape.m + j);
}

Recurrence recurrenceOf(const DenseJob& job, const Form& form, const Ring& ring) {
  const auto read = [&](const DenseMatrix& matrix) {
    Block block(ring, form.shape);
    forEntries(block, form, [&](Residue& entry, size_t i, size_t j) { entry = ring.natural(matrix[i][j]); });
    return block;
  };
  Recurrence recurrence{read(job.constant), read(job.linear), {}};
  if (form.transposed) {
    recurrence.constant = recurrence.at(kMirror + 1);
    recurrence.linear *= -ring.one();
  }
  return recurrence;
}

Interval oriented(Interval interval, const Form& form) {
  return form.transposed ? Interval{kMirror - interval.end, kMirror - interval.begin} : interval;
}

// The intervals cut at each other's ends.
std::vector<Interval> segmentsOf(const DenseJob& job, const Form& form) {
  std::vector<std::pair<Word, int>> events;
  for (const Interval& given : job.intervals) {
    events.emplace_back(oriented(given, form).begin, 1);
    events.emplace_back(oriented(given, form).end, -1);
  }
  std::ranges::sort(events);
  std::vector<Interval> segments;
  int depth = 0;
  for (size_t i = 0; i + 1 < events.size(); ++i) {
    depth += events[i].second;
    if (depth > 0 && events[i].first < events[i + 1].first) segments.push_back({events[i].first, events[i + 1].first});
  }
  return segments;
}

// Groups of segments that are done in one run: cut at the widest gap if that is clearly cheaper. Of equal gaps the
// middle one is taken, and the depth is bounded.
Estimate group(std::span<const Interval> segments, const CostModel& model, const Resources& resources,
               std::vector<std::span<const Interval>>& groups, size_t depth = 0) {
  const auto span = static_cast<double>(segments.back().end - segments.front().begin);
  const Estimate together = planProducts(model, span, segments.size(), resources).estimate;
  const auto gap = [&](size_t i) { return segments[i].begin - segments[i - 1].end; };
  size_t cut = segments.size() / 2;
  double covered = static_cast<double>(segments.front().length());
  for (size_t i = 1; i < segments.size(); ++i) {
    covered += static_cast<double>(segments[i].length());
    if (depth < 32 && gap(i) / 2 > gap(cut)) cut = i;
  }
  if (cut > 0 && covered < span / 2) {
    const size_t before = groups.size();
    const Estimate left = group(segments.first(cut), model, resources, groups, depth + 1);
    const Estimate right = group(segments.subspan(cut), model, resources, groups, depth + 1);
    const Estimate apart{left.seconds + right.seconds, std::max(left.bytes, right.bytes)};
    if (apart.seconds < together.seconds) return apart;
    groups.resize(before);
  }
  groups.push_back(segments);
  return together;
}

// Products of any consecutive ones of some matrices, each in logarithmically many multiplications.
class ProductTree {
 public:
  explicit ProductTree(std::vector<Block> leaves) : levels_{std::move(leaves)} {
    while (levels_.back().size() > 1) {
      std::vector<Block> level;
      for (size_t i = 0; i + 1 < levels_.back().size(); i += 2)
        level.push_back(levels_.back()[i] * levels_.back()[i + 1]);
      levels_.push_back(std::move(level));
    }
  }

  Block product(size_t first, size_t last, Block result) const {
    while (first < last) {
      const size_t level = std::min<size_t>(std::countr_zero(first), std::bit_width(last - first) - 1);
      result = result * levels_[level][first >> level];
      first += size_t{1} << level;
    }
    return result;
  }

 private:
  std::vector<std::vector<Block>> levels_;
};

struct Layout {
  Layout(const DenseJob& job, const Resources& given)
      : form(formOf(job)), segments(segmentsOf(job, form)), resources(given) {
    const CostModel model(job.p, job.precision, form.shape, false, *given.backend);
    const CostModel dense(job.p, job.precision, {job.constant.size(), 0, 0}, false, *given.backend);
    const auto intervals = static_cast<double>(job.intervals.size());
    const double held =
        2 * static_cast<double>(segments.size() + 2) * model.blockBytes() + 2 * intervals * dense.blockBytes();
    resources.memoryLimit -= held;
    if (!segments.empty()) estimate = group(segments, model, resources, groups);
    estimate.seconds += intervals * static_cast<double>(std::bit_width(segments.size()) + 2) * model.blockSeconds();
    estimate.bytes += held;
  }

  Form form;
  std::vector<Interval> segments;
  Resources resources;
  std::vector<std::span<const Interval>> groups;
  Estimate estimate;
};

}  // namespace

Estimate estimateDense(const DenseJob& job, const Resources& resources) { return Layout(job, resources).estimate; }

std::vector<DenseMatrix> denseProducts(const DenseJob& job, const Resources& resources, Team& team) {
  const Layout layout(job, resources);
  const Ring ring(job.p, job.precision, team.monitor());
  const Recurrence recurrence = recurrenceOf(job, layout.form, ring);
  std::vector<Block> leaves;
  for (const std::span<const Interval> segments : layout.groups) {
    std::ranges::move(intervalProducts(recurrence, segments, layout.resources, team), std::back_inserter(leaves));
  }
  const ProductTree tree(std::move(leaves));
  const auto indexOf = [&](Word x) {
    return static_cast<size_t>(std::ranges::lower_bound(layout.segments, x, {}, &Interval::begin) -
                               layout.segments.begin());
  };
  std::vector<DenseMatrix> result;
  for (const Interval& given : job.intervals) {
    const Interval interval = oriented(given, layout.form);
    const Block product =
        tree.product(indexOf(interval.begin), indexOf(interval.end), Block::identity(ring, layout.form.shape));
    DenseMatrix& matrix = result.emplace_back(product.width(), std::vector<Natural>(product.width()));
    forEntries(product, layout.form, [&](const Residue& entry, size_t i, size_t j) { matrix[i][j] = entry.lift(); });
  }
  return result;
}

}  // namespace coleman
