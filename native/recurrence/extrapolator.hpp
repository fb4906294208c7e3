#pragma once

#include <vector>

#include "ntt/convolver.hpp"
#include "recurrence/batch.hpp"
#include "runtime/buffer.hpp"

namespace coleman {

// Given f(0), ..., f(k - 1) and the coefficient c of x^k of a matrix polynomial f of degree at most k, yields the
// next values, k at a time. For even k, Lagrange's formula is
//
//     f(x) = binom(x, k) * (k! c + the sum over j < k of u[j] f(j) / (x - j)),    u[j] = -k (-1)^j binom(k - 1, j).
//
// The sum is a middle product, and the binomial becomes the scale of the batch. To reach f(tk - 1), the integers up
// to tk must be units.
class Extrapolator {
 public:
  // The sizes of the work space, in words, for k up to maxLength.
  struct Sizes {
    Sizes(const BatchLayout& layout, size_t shiftedEntries, size_t primes, size_t maxLength, size_t threads);
    size_t total() const;

    size_t twiddles;
    size_t kernel;
    size_t reciprocals;
    size_t weights;
    size_t scratch;
    size_t products;
    size_t batch;
    size_t spectra;
  };

  // The entries that need transforms: all but those that Recurrence::ratios gives.
  static size_t shiftedEntries(Shape shape, bool hasRatios) { return entriesOf(shape) - (hasRatios ? shape.n : 0); }

  Extrapolator(const LaneRing& lanes, const Backend& backend, Shape shape, bool hasRatios, size_t maxLength,
               Team& team);

  // Room for the values of length k, apart from the room for those of length 2k.
  Strip batchFor(size_t k) const;

  // Takes over batchFor(k), for k a power of two from kMinTransform on. `ratios` is as in Recurrence, for f.
  void load(size_t k, const Block& leading, std::vector<Residue> ratios);

  // Writes the next k values to batchFor(k).
  void next();

 private:
  Word* take(size_t words);
  size_t spectrumWords() const { return 2 * k_ * convolver_.primes(); }
  size_t chunk() const;
  Strip scratchOf(size_t worker) const;
  Strip shiftedEntry(size_t index) const;
  Residue slideReciprocals();
  Residue runningQuotients(Strip out, Residue initial, const Residue& start, const Residue& step);
  void convolveAll();

  const LaneRing& lanes_;
  Shape shape_;
  BatchLayout layout_;
  size_t shifted_;
  size_t maxLength_;
  Team& team_;
  Sizes sizes_;
  Buffer buffer_;
  size_t taken_ = 0;
  Convolver convolver_;
  Word* kernel_;
  Strip reciprocals_;  // of the 2k integers up to reached_
  Strip weights_;
  Word* scratch_;
  Word* products_;
  Word* batch_;
  Word* spectra_;

  size_t k_ = 0;
  Word reached_ = 0;
  Word position_ = 0;  // the next x
  Residue binomial_;   // binom(position_, k)
  std::vector<Residue> ratios_;
  std::vector<LaneRing::Constant> offsets_;
};

}  // namespace coleman
