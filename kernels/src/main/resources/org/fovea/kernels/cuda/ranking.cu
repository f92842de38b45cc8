// Finds the kth largest of many floats, by a radix selection: one launch of rank_counts for each of
// a key's four bytes. The counts stay on the device, and each block works out what they mean.

constexpr int THREADS = 256;
constexpr int BINS = THREADS;
constexpr int GROUP = 16;
constexpr int PASSES = 4;

// An integer that sorts as the float does.
static __device__ unsigned keyOf(float value) {
  const unsigned bits = __float_as_int(value);
  return bits >> 31 ? ~bits : bits | 1u << 31;
}

// The leading bytes of the kth largest key, and that key's rank among those that start so.
struct Rank {
  unsigned prefix;
  int left;
};

// For all threads of a block together.
static __device__ Rank narrow(const int* counts, int passes, int wanted) {
  __shared__ int own[BINS];
  __shared__ int groups[BINS / GROUP];
  __shared__ int digit;
  __shared__ int left;
  const int bin = threadIdx.x;
  Rank rank = {0, wanted};
  for (int pass = 0; pass < passes; pass++) {
    own[bin] = counts[pass * BINS + bin];
    __syncthreads();
    int above = 0;
    for (int i = bin + 1; i % GROUP != 0; i++) {
      above += own[i];
    }
    const int count = own[bin];
    if (bin % GROUP == 0) {
      groups[bin / GROUP] = above + count;
    }
    if (bin == 0) {
      digit = 0;
      left = 0;
    }
    __syncthreads();
    for (int group = bin / GROUP + 1; group < BINS / GROUP; group++) {
      above += groups[group];
    }
    if (above < rank.left && rank.left <= above + count) {
      digit = bin;
      left = rank.left - above;
    }
    __syncthreads();
    rank = {rank.prefix | static_cast<unsigned>(digit) << (24 - 8 * pass), left};
  }
  return rank;
}

// Counts one more byte of the keys that are still in question. Each row of blocks takes one plane.
extern "C" __global__ void __launch_bounds__(THREADS)
rank_counts(const float* __restrict__ planes, int* allCounts, int count, int wanted, int pass) {
  __shared__ int bins[BINS];
  const float* values = planes + blockIdx.y * count;
  int* counts = allCounts + blockIdx.y * PASSES * BINS;
  const unsigned prefix = narrow(counts, pass, wanted).prefix;
  const int shift = 24 - 8 * pass;
  bins[threadIdx.x] = 0;
  __syncthreads();
  for (int i = blockIdx.x * THREADS + threadIdx.x; i < count; i += gridDim.x * THREADS) {
    const unsigned rest = (keyOf(values[i]) ^ prefix) >> shift;
    if (rest < BINS) {
      atomicAdd(&bins[rest], 1);
    }
  }
  __syncthreads();
  if (bins[threadIdx.x] > 0) {
    atomicAdd(&counts[pass * BINS + threadIdx.x], bins[threadIdx.x]);
  }
}

// A bit for each value that is at least the kth largest. A thread fills one word.
extern "C" __global__ void __launch_bounds__(THREADS)
rank_mask(const float* __restrict__ values, const int* __restrict__ counts, unsigned* __restrict__ mask, int count,
          int wanted) {
  const unsigned least = narrow(counts, PASSES, wanted).prefix;
  const int first = 32 * (blockIdx.x * THREADS + threadIdx.x);
  if (first < count) {
    unsigned bits = 0;
    for (int bit = 0; bit < min(32, count - first); bit++) {
      bits |= (keyOf(values[first + bit]) >= least ? 1u : 0u) << bit;
    }
    mask[first / 32] = bits;
  }
}

// The mean square of each patch of 2x2 cells, as WaveletEnergies.meanSquares gives it.
extern "C" __global__ void __launch_bounds__(THREADS)
patch_energies(const float* __restrict__ cells, float* __restrict__ patches, int columns, int rows) {
  const int count = (columns - 1) * (rows - 1);
  const int i = blockIdx.x * THREADS + threadIdx.x;
  if (i < count) {
    const float* at = cells + (blockIdx.y * rows + i / (columns - 1)) * columns + i % (columns - 1);
    patches[blockIdx.y * count + i] = (at[0] + at[1] + at[columns] + at[columns + 1]) / 64;
  }
}

static __device__ double squaredLogEnergy(float meanSquare) {
  const double energy = log10(1.0 + meanSquare);
  return energy * energy;
}

// Each block's share of the sum of squared log-energies, over the wanted number of sharpest patches.
extern "C" __global__ void __launch_bounds__(THREADS)
sharpest(const float* __restrict__ planes, const int* __restrict__ counts, double* __restrict__ sums, int count,
         int wanted) {
  __shared__ double parts[THREADS];
  const float* values = planes + blockIdx.y * count;
  const Rank rank = narrow(counts + blockIdx.y * PASSES * BINS, PASSES, wanted);
  // No energy is negative, so its key is its bits under a leading one.
  const float least = __int_as_float(rank.prefix << 1 >> 1);
  const int first = blockIdx.x * THREADS + threadIdx.x;
  double sum = first == 0 ? rank.left * squaredLogEnergy(least) : 0;
  for (int i = first; i < count; i += gridDim.x * THREADS) {
    sum += values[i] > least ? squaredLogEnergy(values[i]) : 0;
  }
  parts[threadIdx.x] = sum;
  for (unsigned half = THREADS / 2; half > 0; half /= 2) {
    __syncthreads();
    if (threadIdx.x < half) {
      parts[threadIdx.x] += parts[threadIdx.x + half];
    }
  }
  if (threadIdx.x == 0) {
    sums[blockIdx.y * gridDim.x + blockIdx.x] = parts[0];
  }
}
