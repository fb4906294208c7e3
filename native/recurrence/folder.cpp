#include "recurrence/folder.hpp"

#include <algorithm>
#include <bit>
#include <optional>
#include <utility>

namespace coleman {
namespace {

// A tile and its halves should stay in the second-level cache. But the last levels of a tile leave lanes empty, so
// wide matrices do better with a long tile that does not fit.
constexpr size_t kUsefulTile = 256;
constexpr size_t kTileWords = size_t{1} << 15;

size_t tileFor(const BatchLayout& layout, Word longestRun) {
  const size_t fitting = std::max(std::bit_floor(kTileWords / (layout.entries() * layout.limbs())), kUsefulTile);
  return std::max<size_t>(std::min<Word>(fitting, std::bit_ceil(longestRun)), Folder::kShortestTile);
}

}  // namespace

size_t Folder::words(const BatchLayout& layout, Word longestRun, size_t threads) {
  const size_t tile = tileFor(layout, longestRun);
  const size_t m = layout.shapeWithScale().m;
  return threads * (layout.wordsFor(tile) + layout.wordsFor(tile / 2) + layout.wordsFor(kShortestTile) +
                    (kPairScratch + (m + 1) * m * layout.limbs()) * kMaxLanes);
}

Folder::Folder(const LaneRing& lanes, Shape shape, Word longestRun, Team& team)
    : lanes_(lanes),
      shape_(shape),
      layout_(shape, lanes.limbs()),
      team_(team),
      tile_(tileFor(layout_, longestRun)),
      wordsPerWorker_(words(layout_, longestRun, 1)),
      buffer_(wordsPerWorker_ * team.size()) {}

Folder::Scratch Folder::scratchOf(size_t worker) const {
  Word* next = buffer_.data() + worker * wordsPerWorker_;
  const auto batch = [&](size_t count) {
    return Strip{std::exchange(next, next + layout_.wordsFor(count)), strideFor(count)};
  };
  return {batch(tile_), batch(tile_ / 2), batch(kShortestTile), next};
}

Folder::Steps Folder::stepsAfter(const Recurrence& recurrence, Word origin) const {
  const Block first = recurrence.at(origin + 1);
  Steps steps;
  for (size_t e = 0; e < entriesOf(shape_); ++e) {
    steps.push_back(lanes_.progression(first.entries()[e], recurrence.linear.entries()[e]));
  }
  steps.push_back(lanes_.progression(lanes_.ring().one(), lanes_.ring().zero()));
  return steps;
}

Strip Folder::writeSteps(const Steps& steps, Word first, size_t count, const Scratch& scratch) const {
  for (size_t e = 0; e < steps.size(); ++e) lanes_.fill(layout_.entry(scratch.tile, e), steps[e], first, count);
  return scratch.tile;
}

void Folder::foldTile(Strip out, Strip in, size_t count, const Scratch& scratch) const {
  Strip target = scratch.spare;
  for (Strip other = scratch.tile; count > 1; count -= count / 2) {
    team_.monitor().check();
    lanes_.kernels().multiplyPairs(lanes_.modulus(), layout_.shapeWithScale(), target, in, count / 2, scratch.operands);
    if (count % 2 != 0) layout_.copyOne(target + count / 2, in + (count - 1));
    in = target;
    std::swap(target, other);
  }
  layout_.copyOne(out, in);
}

Block Folder::read(Strip matrix) const {
  Block result(lanes_.ring(), shape_);
  for (size_t e = 0; e < entriesOf(shape_); ++e) result.entries()[e] = lanes_.get(layout_.entry(matrix, e));
  const Residue scale = lanes_.get(layout_.scale(matrix));
  if (scale != lanes_.ring().one()) result *= scale;
  return result;
}

template <class Source>
Block Folder::foldRun(Interval run, const Source& source, const Scratch& scratch) const {
  size_t partials = 0;
  for (Word first = run.begin; first < run.end; first += tile_) {
    const size_t count = std::min<Word>(tile_, run.end - first);
    foldTile(scratch.partials + partials++, source(first, count, scratch), count, scratch);
    if (partials == kShortestTile || first + count == run.end) {
      foldTile(scratch.partials, scratch.partials, std::exchange(partials, 1), scratch);
    }
  }
  return read(scratch.partials);
}

// Long runs are cut into parts, a few for each thread.
template <class Source>
std::vector<Block> Folder::foldRuns(std::span<const Interval> runs, const Source& source) {
  Word total = 0;
  for (const Interval& run : runs) total += run.length();
  const Word longest = divideUp(total, (team_.size() == 1 ? 1 : 2 * team_.size()) * tile_) * tile_;
  std::vector<Interval> parts;
  for (const Interval& run : runs) {
    for (Word at = run.begin; at < run.end; at += longest) parts.push_back({at, std::min(at + longest, run.end)});
  }
  std::vector<std::optional<Block>> products(parts.size());
  team_.forEach(parts.size(),
                [&](size_t i, size_t worker) { products[i] = foldRun(parts[i], source, scratchOf(worker)); });
  std::vector<Block> result;
  auto next = products.begin();
  for (const Interval& run : runs) {
    Block product = std::move(**next++);
    for (Word at = run.begin + longest; at < run.end; at += longest) product = product * **next++;
    result.push_back(std::move(product));
  }
  return result;
}

std::vector<Block> Folder::ofSteps(const Recurrence& recurrence, std::span<const Interval> intervals,
                                   double stepSeconds) {
  const Word origin = intervals.front().begin;
  require(intervals.back().end - origin <= Word{1} << 50, Cause::Limit, "There are too many single steps.");
  const Steps steps = stepsAfter(recurrence, origin);
  return foldRuns(intervals, [&](Word first, size_t count, const Scratch& scratch) {
    team_.monitor().advance(stepSeconds * static_cast<double>(count));
    return writeSteps(steps, first - origin, count, scratch);
  });
}

std::vector<Block> Folder::ofBatch(Strip batch, std::span<const Interval> runs) {
  return foldRuns(runs, [&](Word first, size_t, const Scratch&) { return batch + first; });
}

void Folder::squareOfSteps(Strip out, const Recurrence& recurrence, Word origin, size_t count) {
  const Steps steps = stepsAfter(recurrence, origin);
  team_.forEach(divideUp(count, kMaxLanes), [&](size_t line, size_t worker) {
    const Scratch scratch = scratchOf(worker);
    for (size_t j = line * kMaxLanes; j < std::min(count, (line + 1) * kMaxLanes); ++j) {
      foldTile(out + j, writeSteps(steps, j * count, count, scratch), count, scratch);
    }
  });
}

void Folder::pairs(Strip out, Strip in, size_t count) {
  const size_t part = std::clamp(std::bit_floor(count / (2 * team_.size())), kMaxLanes, 4 * tile_);
  team_.forEach(divideUp(count, part), [&](size_t i, size_t worker) {
    lanes_.kernels().multiplyPairs(lanes_.modulus(), layout_.shapeWithScale(), out + i * part, in + 2 * i * part,
                                   std::min(part, count - i * part), scratchOf(worker).operands);
  });
}

}  // namespace coleman
