// Batch-OMP, a warp to a patch; BatchOmp has the same algorithm in Java. Lane l owns atoms l,
// l + 32, ..., and holds their correlations and their part of the orthogonalised basis in
// registers. Lane k also keeps step k: its atom, its weight and its row of the triangular factor.

constexpr int WARP = 32;
constexpr int WARPS = 4;
constexpr int THREADS = WARP * WARPS;
constexpr int SIDE = 8;
constexpr int SAMPLES = SIDE * SIDE;
constexpr int FREQUENCIES = 12;
constexpr int ATOMS = FREQUENCIES * FREQUENCIES;
constexpr int SLOTS = (ATOMS + WARP - 1) / WARP;
constexpr unsigned ALL = ~0u;

// See Dictionary. The tables are in device memory.
struct Dictionary {
  const float* axis;
  const float* gram;
  const float* atoms;
  int sparsity;
  float minCorrelation;
  float minPivot;
  float tie;
};

// One atom's entry of an array that is spread over the lanes.
static __device__ __forceinline__ float entry(const float (&spread)[SLOTS], int atom) {
  float own = 0;
#pragma unroll
  for (int slot = 0; slot < SLOTS; slot++) {
    // A select here is compiled to an indexed load, which would put the array in local memory.
    own = fmaf(spread[slot], slot == atom / WARP, own);
  }
  return __shfl_sync(ALL, own, atom % WARP);
}

// The separable transform of the patch less its mean, which goes to atom 0 alone.
static __device__ __forceinline__ void correlate(const float* corner, int width, const float* axis,
                                                 float (&correlations)[SLOTS]) {
  __shared__ float patches[WARPS][SAMPLES];
  __shared__ float halves[WARPS][SIDE * FREQUENCIES];
  const int lane = threadIdx.x;
  float* patch = patches[threadIdx.y];
  float* rows = halves[threadIdx.y];
  const float upper = corner[lane / SIDE * width + lane % SIDE];
  const float lower = corner[(lane / SIDE + SIDE / 2) * width + lane % SIDE];
  float sum = upper + lower;
#pragma unroll
  for (int distance = WARP / 2; distance > 0; distance /= 2) {
    sum += __shfl_xor_sync(ALL, sum, distance);
  }
  patch[lane] = upper - sum / SAMPLES;
  patch[lane + WARP] = lower - sum / SAMPLES;
  __syncwarp();
  for (int i = lane; i < SIDE * FREQUENCIES; i += WARP) {
    float across = 0;
#pragma unroll
    for (int x = 0; x < SIDE; x++) {
      across = fmaf(axis[x * FREQUENCIES + i % FREQUENCIES], patch[i / FREQUENCIES * SIDE + x], across);
    }
    rows[i] = across;
  }
  __syncwarp();
#pragma unroll
  for (int slot = 0; slot < SLOTS; slot++) {
    const int atom = slot * WARP + lane;
    float total = 0;
    if (atom < ATOMS) {
#pragma unroll
      for (int y = 0; y < SIDE; y++) {
        total = fmaf(rows[y * FREQUENCIES + atom % FREQUENCIES], axis[y * FREQUENCIES + atom / FREQUENCIES], total);
      }
    }
    correlations[slot] = atom == 0 ? sum / SIDE : total;
  }
}

// The first atom tied for the largest correlation, or -1 if all are negligible.
static __device__ __forceinline__ int strongest(const float (&correlations)[SLOTS], const Dictionary& d) {
  float largest = 0;
#pragma unroll
  for (int slot = 0; slot < SLOTS; slot++) {
    largest = fmaxf(largest, fabsf(correlations[slot]));
  }
#pragma unroll
  for (int distance = WARP / 2; distance > 0; distance /= 2) {
    largest = fmaxf(largest, __shfl_xor_sync(ALL, largest, distance));
  }
  int first = ATOMS;
#pragma unroll
  for (int slot = SLOTS - 1; slot >= 0; slot--) {
    first = fabsf(correlations[slot]) >= largest * d.tie ? slot * WARP + threadIdx.x : first;
  }
#pragma unroll
  for (int distance = WARP / 2; distance > 0; distance /= 2) {
    first = min(first, __shfl_xor_sync(ALL, first, distance));
  }
  return largest < d.minCorrelation ? -1 : first;
}

// Every branch below is uniform over the warp.
template <int MOST>
static __device__ __forceinline__ void pursue(const float* gray, float* patches, int width, int height,
                                              const Dictionary& d) {
  const int lane = threadIdx.x;
  const int columns = (width + SIDE - 1) / SIDE;
  const int patch = blockIdx.x * WARPS + threadIdx.y;
  if (patch >= columns * ((height + SIDE - 1) / SIDE)) {
    return;
  }
  const int left = min(patch % columns * SIDE, width - SIDE);
  const int top = min(patch / columns * SIDE, height - SIDE);
  float correlations[SLOTS];
  correlate(gray + top * width + left, width, d.axis, correlations);

  float basis[MOST][SLOTS];
  float ownRow[MOST] = {};
  int ownAtom = 0;
  float ownScale = 0;
  float ownWeight = 0;
  int count = 0;
#pragma unroll
  for (int step = 0; step < MOST; step++) {
    const int atom = count == step && step < d.sparsity ? strongest(correlations, d) : -1;
    if (atom < 0) {
      continue;
    }
    float pivot = 1;
#pragma unroll
    for (int slot = 0; slot < SLOTS; slot++) {
      basis[step][slot] = slot * WARP + lane < ATOMS ? d.gram[atom * ATOMS + slot * WARP + lane] : 0;
    }
#pragma unroll
    for (int j = 0; j < step; j++) {
      const float overlap = entry(basis[j], atom);
      ownRow[step] = lane == j ? overlap : ownRow[step];
      pivot = fmaf(-overlap, overlap, pivot);
#pragma unroll
      for (int slot = 0; slot < SLOTS; slot++) {
        basis[step][slot] = fmaf(basis[j][slot], -overlap, basis[step][slot]);
      }
    }
    if (pivot < d.minPivot) {
      continue;
    }
    const float scale = 1 / sqrtf(pivot);
    const float gain = entry(correlations, atom) * scale;
#pragma unroll
    for (int slot = 0; slot < SLOTS; slot++) {
      basis[step][slot] *= scale;
      correlations[slot] = fmaf(basis[step][slot], -gain, correlations[slot]);
    }
    if (lane == step) {
      ownAtom = atom;
      ownScale = scale;
      ownWeight = gain;
    }
    count++;
  }

  // Back-substitution, adding each atom to the patch as its weight becomes known.
  float upper = 0;
  float lower = 0;
#pragma unroll
  for (int step = MOST - 1; step >= 0; step--) {
    if (step < count) {
      const float weight = __shfl_sync(ALL, ownWeight * ownScale, step);
      const float* samples = d.atoms + __shfl_sync(ALL, ownAtom, step) * SAMPLES;
      ownWeight = fmaf(-ownRow[step], weight, ownWeight);
      upper = fmaf(samples[lane], weight, upper);
      lower = fmaf(samples[lane + WARP], weight, lower);
    }
  }
  patches[patch * SAMPLES + lane] = upper;
  patches[patch * SAMPLES + lane + WARP] = lower;
}

// The usual sparsity has a kernel of its own, with a third of the registers.
extern "C" __global__ void __launch_bounds__(THREADS)
omp_6(const float* __restrict__ gray, float* __restrict__ patches, int width, int height, Dictionary d) {
  pursue<6>(gray, patches, width, height, d);
}

extern "C" __global__ void __launch_bounds__(THREADS)
omp_20(const float* __restrict__ gray, float* __restrict__ patches, int width, int height, Dictionary d) {
  pursue<20>(gray, patches, width, height, d);
}

// Lays the patches out as a plane, averaging where the last row and column overlap the others.
extern "C" __global__ void __launch_bounds__(256)
omp_assemble(const float* __restrict__ patches, float* __restrict__ out, int width, int height) {
  const int pixel = blockIdx.x * blockDim.x + threadIdx.x;
  if (pixel >= width * height) {
    return;
  }
  const int x = pixel % width;
  const int y = pixel / width;
  const int columns = (width + SIDE - 1) / SIDE;
  const int lastColumn = x >= width - SIDE ? columns - 1 : x / SIDE;
  const int lastRow = y >= height - SIDE ? (height - 1) / SIDE : y / SIDE;
  float sum = 0;
  int covers = 0;
  for (int row = y / SIDE; row <= lastRow; row++) {
    for (int column = x / SIDE; column <= lastColumn; column++) {
      const int inside = (y - min(row * SIDE, height - SIDE)) * SIDE + x - min(column * SIDE, width - SIDE);
      sum += patches[(row * columns + column) * SAMPLES + inside];
      covers++;
    }
  }
  out[pixel] = sum / covers;
}
