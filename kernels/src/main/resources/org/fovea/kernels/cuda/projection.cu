// The responses of 16x16 colour blocks to 128 filters: a tiled matrix product whose result is
// reduced on the spot. A thread block takes 32 picture blocks, and a thread 4 of them by 4 filters.

constexpr int WARP = 32;
constexpr int WARPS = 8;
constexpr int THREADS = WARP * WARPS;
constexpr int SIDE = 16;
constexpr int FILTERS = 128;
constexpr int SHARE = 4;
constexpr int GROUP = WARPS * SHARE;

// Each thread block writes 128 sums of responses and 128 of their squares. The weights are
// BlockBasis.centredColumns.
extern "C" __global__ void __launch_bounds__(THREADS)
project(const unsigned* __restrict__ pixels, const float* __restrict__ weights,
        double* __restrict__ partials, int width, int height) {
  __shared__ float samples[3][GROUP][SIDE];
  __shared__ float filters[SIDE][FILTERS];
  __shared__ double totals[2][WARPS][FILTERS];
  const int lane = threadIdx.x;
  const int warp = threadIdx.y;
  const int thread = warp * WARP + lane;
  const int columns = width / SIDE;
  const int blocks = columns * (height / SIDE);

  float responses[SHARE][SHARE] = {};
  for (int y = 0; y < SIDE; y++) {
    for (int i = thread; i < GROUP * SIDE; i += THREADS) {
      const int block = blockIdx.x * GROUP + i / SIDE;
      const unsigned* corner = pixels + (block / columns * width + block % columns) * SIDE;
      const unsigned pixel = block < blocks ? corner[y * width + i % SIDE] : 0;
      // The filters ignore a constant, so one sample is taken off all to keep the sums small.
      const int offset = block < blocks ? *corner >> 8 & 255 : 0;
#pragma unroll
      for (int channel = 0; channel < 3; channel++) {
        samples[channel][i / SIDE][i % SIDE] = static_cast<int>(pixel >> (16 - 8 * channel) & 255) - offset;
      }
    }
    for (int channel = 0; channel < 3; channel++) {
      for (int i = thread; i < SIDE * FILTERS; i += THREADS) {
        filters[i / FILTERS][i % FILTERS] = weights[(channel * SIDE + y) * SIDE * FILTERS + i];
      }
      __syncthreads();
#pragma unroll
      for (int x = 0; x < SIDE; x++) {
#pragma unroll
        for (int b = 0; b < SHARE; b++) {
#pragma unroll
          for (int f = 0; f < SHARE; f++) {
            responses[b][f] =
                fmaf(samples[channel][warp * SHARE + b][x], filters[x][f * WARP + lane], responses[b][f]);
          }
        }
      }
      __syncthreads();
    }
  }

#pragma unroll
  for (int f = 0; f < SHARE; f++) {
    double sum = 0;
    double squares = 0;
#pragma unroll
    for (int b = 0; b < SHARE; b++) {
      sum += responses[b][f];
      squares += static_cast<double>(responses[b][f]) * responses[b][f];
    }
    totals[0][warp][f * WARP + lane] = sum;
    totals[1][warp][f * WARP + lane] = squares;
  }
  __syncthreads();
  double total = 0;
  for (int w = 0; w < WARPS; w++) {
    total += totals[thread / FILTERS][w][thread % FILTERS];
  }
  partials[blockIdx.x * THREADS + thread] = total;
}

// One block adds up the thread blocks' sums, in order.
extern "C" __global__ void __launch_bounds__(THREADS)
project_total(const double* __restrict__ partials, double* __restrict__ totals, int parts) {
  double total = 0;
  for (int part = 0; part < parts; part++) {
    total += partials[part * THREADS + threadIdx.x];
  }
  totals[threadIdx.x] = total;
}
