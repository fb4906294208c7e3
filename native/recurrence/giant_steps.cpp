#include "recurrence/giant_steps.hpp"

#include <algorithm>

#include "recurrence/extrapolator.hpp"

namespace coleman {
namespace {

// Yields the giant steps k at a time. Those of length l are the values at 0, 1, ... of a polynomial of degree l,
// so l of them and the leading coefficient give all the others, and products of neighbours double l.
class GiantStepStream {
 public:
  GiantStepStream(const Recurrence& recurrence, Word origin, size_t k, const CostModel& model, const Backend& backend,
                  Team& team)
      : recurrence_(recurrence),
        origin_(origin),
        k_(k),
        model_(model),
        monitor_(team.monitor()),
        lanes_(recurrence.linear.ring(), recurrence.linear.shape().m + 1, backend.lanes),
        folder_(lanes_, recurrence.linear.shape(), k, team),
        extrapolator_(lanes_, backend, recurrence.linear.shape(), !recurrence.ratios.empty(), k, team),
        linearPower_(recurrence.linear) {}

  // Moves to the next k giant steps. When the extrapolation would need a multiple of p, it starts afresh.
  void advance() {
    const Word sinceStart = batches_ % (model_.lastUnit() / k_);
    if (sinceStart == 0) {
      start(origin_ + batches_ * k_ * k_);
    } else {
      if (sinceStart == 1) load(k_);
      extend(k_);
    }
    ++batches_;
  }

  std::vector<Block> products(std::span<const Interval> runs) {
    return folder_.ofBatch(extrapolator_.batchFor(k_), runs);
  }

 private:
  void start(Word origin) {
    linearPower_ = recurrence_.linear;
    for (size_t length = 1; length < kMinTransform; length *= 2) linearPower_ = linearPower_ * linearPower_;
    folder_.squareOfSteps(extrapolator_.batchFor(kMinTransform), recurrence_, origin, kMinTransform);
    for (size_t length = kMinTransform; length < k_; length *= 2) {
      const Strip values = extrapolator_.batchFor(length);
      const Strip doubled = extrapolator_.batchFor(2 * length);
      folder_.pairs(doubled, values, length / 2);
      load(length);
      for (size_t quarter = 1; quarter < 4; ++quarter) {
        extend(length);
        folder_.pairs(doubled + quarter * length / 2, values, length / 2);
      }
      linearPower_ = linearPower_ * linearPower_;
    }
  }

  void load(size_t length) {
    Block leading = linearPower_;
    leading *= lanes_.ring().word(length).pow(length);
    std::vector<Residue> ratios;
    ratios.reserve(recurrence_.ratios.size());
    for (const Residue& ratio : recurrence_.ratios) ratios.push_back(ratio.pow(length));
    extrapolator_.load(length, leading, std::move(ratios));
    monitor_.advance(model_.loadSeconds(length, k_));
  }

  void extend(size_t length) {
    extrapolator_.next();
    monitor_.advance(model_.nextSeconds(length, k_));
  }

  const Recurrence& recurrence_;
  Word origin_;
  size_t k_;
  const CostModel& model_;
  Monitor& monitor_;
  LaneRing lanes_;
  Folder folder_;
  Extrapolator extrapolator_;
  Block linearPower_;  // to the current length
  Word batches_ = 0;
};

static_assert(kMinTransform <= Folder::kShortestTile);

}  // namespace

std::vector<Block> multiplyGiantSteps(const Recurrence& recurrence, Word origin, size_t k,
                                      std::span<const Interval> runs, const CostModel& model, const Backend& backend,
                                      Team& team) {
  std::vector<Block> result;
  if (runs.empty()) return result;
  GiantStepStream stream(recurrence, origin, k, model, backend, team);
  size_t open = 0;  // the first run that is not finished
  for (Word first = 0; first < runs.back().end; first += k) {
    stream.advance();
    while (runs[open].end <= first) ++open;
    std::vector<Interval> parts;
    for (size_t i = open; i < runs.size() && runs[i].begin < first + k; ++i) {
      parts.push_back({std::max(runs[i].begin, first) - first, std::min<Word>(runs[i].end - first, k)});
    }
    size_t index = open;
    for (Block& part : stream.products(parts)) {
      if (index++ < result.size()) {
        result.back() = result.back() * part;
      } else {
        result.push_back(std::move(part));
      }
    }
  }
  return result;
}

}  // namespace coleman
