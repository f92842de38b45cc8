// Each block counts into its own shared histogram, and adds that to the total once. The counts are
// integers, so the order of the atomics does not show in the result.

constexpr int THREADS = 256;
constexpr int ZERO_BIN = 255;
constexpr int RESIDUAL_BINS = 2 * ZERO_BIN + 1;
constexpr int PRODUCT_BINS = 20;
constexpr int PRODUCTS = 5;

static __device__ void clear(int* bins, int count) {
  for (int i = threadIdx.x; i < count; i += THREADS) {
    bins[i] = 0;
  }
  __syncthreads();
}

static __device__ void publish(const int* bins, int count, int* total) {
  __syncthreads();
  for (int i = threadIdx.x; i < count; i += THREADS) {
    if (bins[i] != 0) {
      atomicAdd(&total[i], bins[i]);
    }
  }
}

// With floors set, a residual goes to the bin below, given slack; otherwise to the nearest.
// Unless chosen is null, it has a bit for each pixel, and only those whose bit is set are counted.
extern "C" __global__ void __launch_bounds__(THREADS)
residual_histogram(const float* __restrict__ gray, const float* __restrict__ prediction, int* total,
                   const unsigned* __restrict__ chosen, int count, int floors, float slack) {
  __shared__ int bins[RESIDUAL_BINS];
  clear(bins, RESIDUAL_BINS);
  for (int i = blockIdx.x * THREADS + threadIdx.x; i < count; i += gridDim.x * THREADS) {
    if (chosen != nullptr && !(chosen[i / 32] >> i % 32 & 1)) {
      continue;
    }
    const float residual = gray[i] - prediction[i];
    const float whole = floors ? floorf(residual + slack) : roundf(residual);
    atomicAdd(&bins[ZERO_BIN + static_cast<int>(fminf(fmaxf(whole, -ZERO_BIN), ZERO_BIN))], 1);
  }
  publish(bins, RESIDUAL_BINS, total);
}

static __device__ void tally(int* bins, int product, float value) {
  const int bin = static_cast<int>(ceilf(value * (PRODUCT_BINS / 4))) + PRODUCT_BINS / 2 - 1;
  if (bin >= 0 && bin < PRODUCT_BINS) {
    atomicAdd(&bins[product * PRODUCT_BINS + bin], 1);
  }
}

// The five histograms are in the order of the Neighbour enum.
extern "C" __global__ void __launch_bounds__(THREADS)
neighbour_histograms(const float* __restrict__ z, int* total, int width, int height) {
  __shared__ int bins[PRODUCTS * PRODUCT_BINS];
  clear(bins, PRODUCTS * PRODUCT_BINS);
  for (int i = blockIdx.x * THREADS + threadIdx.x; i < width * height; i += gridDim.x * THREADS) {
    const int x = i % width;
    const bool right = x + 1 < width;
    const bool below = i < width * (height - 1);
    const float here = z[i];
    tally(bins, 0, here);
    if (right) {
      tally(bins, 1, here * z[i + 1]);
    }
    if (below) {
      tally(bins, 2, here * z[i + width]);
    }
    if (below && right) {
      tally(bins, 3, here * z[i + width + 1]);
    }
    if (below && x > 0) {
      tally(bins, 4, here * z[i + width - 1]);
    }
  }
  publish(bins, PRODUCTS * PRODUCT_BINS, total);
}
