#pragma once

#include <span>
#include <vector>

#include "recurrence/batch.hpp"
#include "runtime/buffer.hpp"
#include "runtime/team.hpp"

namespace coleman {

// Multiplies runs of matrices together, on all lanes and threads: neighbours in pairs, one tile at a time.
class Folder {
 public:
  static size_t words(const BatchLayout& layout, Word longestRun, size_t threads);

  // No run will be longer than `longestRun`.
  Folder(const LaneRing& lanes, Shape shape, Word longestRun, Team& team);

  // The products of M over intervals that are not empty, in order, and within 2^50 steps of each other.
  // Each step advances the monitor by `stepSeconds`.
  std::vector<Block> ofSteps(const Recurrence& recurrence, std::span<const Interval> intervals, double stepSeconds);

  // The products of batch[begin], ..., batch[end - 1].
  std::vector<Block> ofBatch(Strip batch, std::span<const Interval> runs);

  // out[j] = the product of M over the j-th run of `count` steps after `origin`, for j < count <= kShortestTile.
  void squareOfSteps(Strip out, const Recurrence& recurrence, Word origin, size_t count);

  // out[j] = in[2j] * in[2j + 1], for j < count, a multiple of kMaxLanes.
  void pairs(Strip out, Strip in, size_t count);

  static constexpr size_t kShortestTile = 32;

 private:
  struct Scratch {
    Strip tile;
    Strip spare;
    Strip partials;
    Word* operands;
  };
  using Steps = std::vector<LaneRing::Progression>;

  Scratch scratchOf(size_t worker) const;
  Steps stepsAfter(const Recurrence& recurrence, Word origin) const;
  Strip writeSteps(const Steps& steps, Word first, size_t count, const Scratch& scratch) const;
  void foldTile(Strip out, Strip in, size_t count, const Scratch& scratch) const;
  Block read(Strip matrix) const;

  template <class Source>
  Block foldRun(Interval run, const Source& source, const Scratch& scratch) const;
  template <class Source>
  std::vector<Block> foldRuns(std::span<const Interval> runs, const Source& source);

  const LaneRing& lanes_;
  Shape shape_;
  BatchLayout layout_;
  Team& team_;
  size_t tile_;
  size_t wordsPerWorker_;
  Buffer buffer_;
};

}  // namespace coleman
