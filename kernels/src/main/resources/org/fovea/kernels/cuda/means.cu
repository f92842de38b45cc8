// Means over a whole plane. Each block adds up its part in a fixed tree and writes one partial sum,
// and the host adds those in order: there is no floating-point atomic, so results repeat to the bit.

constexpr int WARP = 32;
constexpr int WARPS = 8;
constexpr int THREADS = WARP * WARPS;

// The sum over the block, in thread 0.
static __device__ float blockSum(float value, float* warpSums) {
  const int thread = threadIdx.y * blockDim.x + threadIdx.x;
#pragma unroll
  for (int distance = WARP / 2; distance > 0; distance /= 2) {
    value += __shfl_xor_sync(~0u, value, distance);
  }
  if (thread % WARP == 0) {
    warpSums[thread / WARP] = value;
  }
  __syncthreads();
  float sum = 0;
  for (int warp = 0; thread == 0 && warp < WARPS; warp++) {
    sum += warpSums[warp];
  }
  return sum;
}

// Writes every block's sum of magnitudes, and then every block's sum of squares.
extern "C" __global__ void __launch_bounds__(THREADS)
moments(const float* __restrict__ in, float* __restrict__ partials, int count) {
  __shared__ float warpSums[2][WARPS];
  float magnitudes = 0;
  float squares = 0;
  for (int i = blockIdx.x * THREADS + threadIdx.x; i < count; i += gridDim.x * THREADS) {
    const float value = in[i];
    magnitudes += fabsf(value);
    squares = fmaf(value, value, squares);
  }
  magnitudes = blockSum(magnitudes, warpSums[0]);
  squares = blockSum(squares, warpSums[1]);
  if (threadIdx.x == 0) {
    partials[blockIdx.x] = magnitudes;
    partials[gridDim.x + blockIdx.x] = squares;
  }
}

constexpr int MAX_WINDOW = 11;
constexpr int BLURRED_X = WARP + MAX_WINDOW - 1;
constexpr int BLURRED_Y = WARPS + MAX_WINDOW - 1;
constexpr int CELLS_X = BLURRED_X + MAX_WINDOW - 1;
constexpr int CELLS_Y = BLURRED_Y + MAX_WINDOW - 1;

struct Window {
  int size;
  float taps[MAX_WINDOW];
};

static __device__ float filter(const float* first, int stride, const Window& window) {
  float sum = 0;
#pragma unroll
  for (int t = 0; t < MAX_WINDOW; t++) {
    if (t < window.size) {
      sum = fmaf(first[t * stride], window.taps[t], sum);
    }
  }
  return sum;
}

// Structural degradation from gray to partial sums in one launch: the 2x2 means, their blur and the
// five local moments never leave shared memory. A block takes 32x8 positions.
extern "C" __global__ void __launch_bounds__(THREADS)
degradation(const float* __restrict__ gray, float* __restrict__ partials, int width, int height,
            float stabiliser, Window window) {
  __shared__ float cells[CELLS_Y][CELLS_X];
  __shared__ float columns[BLURRED_Y][CELLS_X];
  __shared__ float blurred[BLURRED_Y][BLURRED_X];
  __shared__ float local[5][WARPS][BLURRED_X];
  __shared__ float warpSums[WARPS];
  const int lost = window.size - 1;
  const int left = blockIdx.x * WARP;
  const int top = blockIdx.y * WARPS;
  const int row = threadIdx.y;

  for (int y = row; y < WARPS + 2 * lost; y += WARPS) {
    const float* upper = gray + min(2 * (top + y), height - 1) * width;
    const float* lower = gray + min(2 * (top + y) + 1, height - 1) * width;
    for (int x = threadIdx.x; x < WARP + 2 * lost; x += WARP) {
      const int even = min(2 * (left + x), width - 1);
      const int odd = min(2 * (left + x) + 1, width - 1);
      // Centring on 128 leaves more bits for the variances.
      cells[y][x] = (upper[even] + upper[odd] + lower[even] + lower[odd]) * 0.25f - 128;
    }
  }
  __syncthreads();
  for (int y = row; y < WARPS + lost; y += WARPS) {
    for (int x = threadIdx.x; x < WARP + 2 * lost; x += WARP) {
      columns[y][x] = filter(&cells[y][x], CELLS_X, window);
    }
  }
  __syncthreads();
  for (int y = row; y < WARPS + lost; y += WARPS) {
    for (int x = threadIdx.x; x < WARP + lost; x += WARP) {
      blurred[y][x] = filter(&columns[y][x], 1, window);
    }
  }
  __syncthreads();
  for (int x = threadIdx.x; x < WARP + lost; x += WARP) {
    float sums[5] = {};
#pragma unroll
    for (int t = 0; t < MAX_WINDOW; t++) {
      if (t < window.size) {
        const float u = cells[row + t + lost / 2][x + lost / 2];
        const float v = blurred[row + t][x];
        sums[0] = fmaf(u, window.taps[t], sums[0]);
        sums[1] = fmaf(v, window.taps[t], sums[1]);
        sums[2] = fmaf(u * u, window.taps[t], sums[2]);
        sums[3] = fmaf(v * v, window.taps[t], sums[3]);
        sums[4] = fmaf(u * v, window.taps[t], sums[4]);
      }
    }
#pragma unroll
    for (int moment = 0; moment < 5; moment++) {
      local[moment][row][x] = sums[moment];
    }
  }
  __syncthreads();

  const int x = threadIdx.x;
  float similarity = 0;
  if (left + x < (width + 1) / 2 - 2 * lost && top + row < (height + 1) / 2 - 2 * lost) {
    const float u = filter(&local[0][row][x], 1, window);
    const float v = filter(&local[1][row][x], 1, window);
    const float uu = fmaxf(0, fmaf(-u, u, filter(&local[2][row][x], 1, window)));
    const float vv = fmaxf(0, fmaf(-v, v, filter(&local[3][row][x], 1, window)));
    const float uv = fmaf(-u, v, filter(&local[4][row][x], 1, window));
    similarity = (2 * uv + stabiliser) / (2 * sqrtf(uu * vv) + stabiliser);
  }
  similarity = blockSum(similarity, warpSums);
  if (x == 0 && row == 0) {
    partials[blockIdx.y * gridDim.x + blockIdx.x] = similarity;
  }
}
