// Pools maps of tiles into a few numbers, so that the maps stay on the device. A block takes one
// summary. Sums are joined in a fixed order and atomics add only integers, so results repeat exactly.

constexpr int WARP = 32;
constexpr int WARPS = 8;
constexpr int THREADS = WARP * WARPS;
constexpr unsigned ALL = ~0u;

// As in TileStatistic, TileFormula and TileSummary.
constexpr int STATISTICS = 13;
constexpr int MAX_DEPTH = 6;
constexpr int MAX_BANDS = 8;
constexpr int BINS = THREADS;
enum Operation { STATISTIC, CONSTANT, ABS, SQRT, LOG2, ADD, SUBTRACT, MULTIPLY, DIVIDE, MIN, MAX };
enum Kind { MEAN, DEVIATION, CENTRE_EXCESS, BANDS };

// PoolingProgram writes a Summary for each block, and then all their steps.
struct Summary {
  int kind;
  int firstStep;
  int endStep;
  int output;
  int bands;
  int percents[MAX_BANDS + 1];
};

struct Step {
  int operation;
  float value;
};

// The sum over the block, in every thread.
static __device__ double blockSum(double value) {
  __shared__ double parts[THREADS];
  __shared__ double sums[WARPS];
  parts[threadIdx.x] = value;
  __syncthreads();
  if (threadIdx.x < WARPS) {
    double sum = 0;
    for (int i = threadIdx.x; i < THREADS; i += WARPS) {
      sum += parts[i];
    }
    sums[threadIdx.x] = sum;
  }
  __syncthreads();
  double total = 0;
  for (int i = 0; i < WARPS; i++) {
    total += sums[i];
  }
  return total;
}

// The largest over the block, in every thread.
static __device__ float blockMax(float value, float* warps) {
#pragma unroll
  for (int distance = WARP / 2; distance > 0; distance /= 2) {
    value = fmaxf(value, __shfl_xor_sync(ALL, value, distance));
  }
  if (threadIdx.x % WARP == 0) {
    warps[threadIdx.x / WARP] = value;
  }
  __syncthreads();
  for (int warp = 0; warp < WARPS; warp++) {
    value = fmaxf(value, warps[warp]);
  }
  return value;
}

// All threads take the same steps, so none diverges. The top of a thread's stack is in a register,
// and the rest in shared memory, since registers cannot be indexed.
static __device__ float evaluate(const Step* step, const Step* end, const float* first, const float* second,
                                 const float* third, int count) {
  __shared__ float stack[MAX_DEPTH][THREADS];
  int depth = 0;
  float top = 0;
  for (; step < end; step++) {
    const int operation = step->operation;
    if (operation <= CONSTANT) {
      stack[depth++][threadIdx.x] = top;
      top = step->value;
      if (operation == STATISTIC) {
        const int number = static_cast<int>(top);
        const float* grid = number < STATISTICS ? first : number < 2 * STATISTICS ? second : third;
        top = grid[number % STATISTICS * count];
      }
    } else if (operation <= LOG2) {
      top = operation == ABS    ? fabsf(top)
            : operation == SQRT ? sqrtf(top)
                                : (__float_as_int(top) - __float_as_int(1.0f)) * 0x1p-23f;
    } else {
      const float under = stack[--depth][threadIdx.x];
      top = operation == ADD        ? under + top
            : operation == SUBTRACT ? under - top
            : operation == MULTIPLY ? under * top
            : operation == DIVIDE   ? under / top
            : operation == MIN      ? fminf(under, top)
                                    : fmaxf(under, top);
    }
  }
  return top;
}

static __device__ double centre(const float* map, int columns, int rows) {
  double sum = 0;
  double weights = 0;
  for (int i = threadIdx.x; i < columns * rows; i += THREADS) {
    const double x = i % columns + 0.5;
    const double y = i / columns + 0.5;
    const double root = x * (columns - x) * y * (rows - y);
    sum += root * root * map[i];
    weights += root * root;
  }
  sum = blockSum(sum);
  return sum / blockSum(weights);
}

// A value is added to its bin as its place in the histogram, in fixed point.
static __device__ void bands(const float* map, int count, const Summary& summary, float minSpan, double* out) {
  constexpr float UNIT = 0x1p24f;
  __shared__ float warps[2][WARPS];
  __shared__ int counts[BINS];
  __shared__ unsigned long long places[BINS];
  counts[threadIdx.x] = 0;
  places[threadIdx.x] = 0;
  float low = 0x1p127f;
  float high = -low;
  for (int i = threadIdx.x; i < count; i += THREADS) {
    low = fminf(low, map[i]);
    high = fmaxf(high, map[i]);
  }
  low = -blockMax(-low, warps[0]);
  high = blockMax(high, warps[1]);
  const float scale = (BINS - 1) / fmaxf(high - low, minSpan);
  for (int i = threadIdx.x; i < count; i += THREADS) {
    // A formula that overflows must not reach outside the bins.
    const float place = fminf((map[i] - low) * scale, BINS - 1);
    atomicAdd(&counts[static_cast<int>(place)], 1);
    atomicAdd(&places[static_cast<int>(place)], static_cast<unsigned long long>(place * UNIT));
  }
  __syncthreads();
  if (static_cast<int>(threadIdx.x) < summary.bands) {
    const double start = summary.percents[threadIdx.x] * 0.01 * count;
    const double end = summary.percents[threadIdx.x + 1] * 0.01 * count;
    double sum = 0;
    for (int bin = 0, below = 0; bin < BINS && below < end; below += counts[bin++]) {
      const double inside = fmin(end, 1.0 * below + counts[bin]) - fmax(start, 1.0 * below);
      sum += inside > 0 ? inside * places[bin] / counts[bin] : 0;
    }
    out[threadIdx.x] = low + sum / (end - start) / UNIT / scale;
  }
}

// Each block has room for one map in maps, and a thread reads back only what it wrote there.
extern "C" __global__ void __launch_bounds__(THREADS)
pool(const Summary* __restrict__ summaries, const float* first, const float* second, const float* third,
     float* __restrict__ maps, double* __restrict__ results, int columns, int rows, float minSpan) {
  const Summary& summary = summaries[blockIdx.x];
  const Step* steps = reinterpret_cast<const Step*>(summaries + gridDim.x);
  const int count = columns * rows;
  float* map = maps + static_cast<long long>(blockIdx.x) * count;
  double sum = 0;
  for (int i = threadIdx.x; i < count; i += THREADS) {
    map[i] = evaluate(steps + summary.firstStep, steps + summary.endStep, first + i, second + i, third + i, count);
    sum += map[i];
  }
  if (summary.kind == BANDS) {
    bands(map, count, summary, minSpan, results + summary.output);
    return;
  }
  double result = blockSum(sum) / count;
  if (summary.kind == CENTRE_EXCESS) {
    result = centre(map, columns, rows) - result;
  } else if (summary.kind == DEVIATION) {
    double squares = 0;
    for (int i = threadIdx.x; i < count; i += THREADS) {
      squares += (map[i] - result) * (map[i] - result);
    }
    result = sqrt(blockSum(squares) / count);
  }
  if (threadIdx.x == 0) {
    results[summary.output] = result;
  }
}

// The mean square of a patch of 2x2 cells, as WaveletEnergies.meanSquares gives it.
static __device__ float patch(const float* cells, int columns, int i) {
  const float* at = cells + i / (columns - 1) * columns + i % (columns - 1);
  return (at[0] + at[1] + at[columns] + at[columns + 1]) / 64;
}

static __device__ double squaredLogEnergy(float meanSquare) {
  const double energy = log10(1.0 + meanSquare);
  return energy * energy;
}

// The RMS log-energy of the wanted number of sharpest patches; a block takes one wavelet band. No
// energy is negative, so their bits sort as they do, and the least that counts is found byte by byte.
extern "C" __global__ void __launch_bounds__(THREADS)
sharpest(const float* __restrict__ energies, double* __restrict__ results, int columns, int rows, int wanted) {
  __shared__ int counts[BINS];
  __shared__ int digit;
  __shared__ int tied;
  const float* cells = energies + blockIdx.x * columns * rows;
  const int patches = (columns - 1) * (rows - 1);
  unsigned least = 0;
  int left = wanted;
  for (int shift = 24; shift >= 0; shift -= 8) {
    counts[threadIdx.x] = 0;
    __syncthreads();
    for (int i = threadIdx.x; i < patches; i += THREADS) {
      const unsigned bits = __float_as_int(patch(cells, columns, i));
      if ((bits ^ least) >> shift < BINS) {
        atomicAdd(&counts[bits >> shift & (BINS - 1)], 1);
      }
    }
    __syncthreads();
    if (threadIdx.x == 0) {
      int bin = BINS - 1;
      for (; counts[bin] < left; bin--) {
        left -= counts[bin];
      }
      digit = bin;
      tied = left;
    }
    __syncthreads();
    least |= static_cast<unsigned>(digit) << shift;
  }
  double sum = 0;
  for (int i = threadIdx.x; i < patches; i += THREADS) {
    const float value = patch(cells, columns, i);
    sum += value > __int_as_float(least) ? squaredLogEnergy(value) : 0;
  }
  sum = blockSum(sum);
  if (threadIdx.x == 0) {
    results[blockIdx.x] = sqrt((sum + tied * squaredLogEnergy(__int_as_float(least))) / wanted);
  }
}
