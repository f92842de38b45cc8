// Mean-subtracted, contrast-normalised coefficients, 32x8 to a block. Variance is taken about the
// mean of each column and then pooled, because E[g^2] - E[g]^2 cancels badly in single precision.

constexpr int BLOCK_X = 32;
constexpr int BLOCK_Y = 8;
constexpr int THREADS = BLOCK_X * BLOCK_Y;
constexpr int WINDOW = 7;
constexpr int RADIUS = WINDOW / 2;
constexpr int TILE_X = BLOCK_X + 2 * RADIUS;
constexpr int TILE_Y = BLOCK_Y + 2 * RADIUS;

struct Gaussian {
  float at[WINDOW];
};

extern "C" __global__ void __launch_bounds__(THREADS)
mscn(const float* __restrict__ in, float* __restrict__ out, int width, int height, float deadZone,
     Gaussian taps) {
  __shared__ float tile[TILE_Y][TILE_X];
  __shared__ float means[BLOCK_Y][TILE_X];
  __shared__ float variances[BLOCK_Y][TILE_X];
  const int left = blockIdx.x * BLOCK_X;
  const int top = blockIdx.y * BLOCK_Y;
  for (int i = threadIdx.y * BLOCK_X + threadIdx.x; i < TILE_X * TILE_Y; i += THREADS) {
    const int x = left + i % TILE_X - RADIUS;
    const int y = top + i / TILE_X - RADIUS;
    tile[i / TILE_X][i % TILE_X] = x >= 0 && x < width && y >= 0 && y < height ? in[y * width + x] : 0;
  }
  __syncthreads();

  const int row = threadIdx.y;
  for (int x = threadIdx.x; x < TILE_X; x += BLOCK_X) {
    float mean = 0;
#pragma unroll
    for (int t = 0; t < WINDOW; t++) {
      mean = fmaf(tile[row + t][x], taps.at[t], mean);
    }
    float variance = 0;
#pragma unroll
    for (int t = 0; t < WINDOW; t++) {
      const float offset = tile[row + t][x] - mean;
      variance = fmaf(offset * offset, taps.at[t], variance);
    }
    means[row][x] = mean;
    variances[row][x] = variance;
  }
  __syncthreads();

  const int column = threadIdx.x;
  if (left + column < width && top + row < height) {
    float mean = 0;
#pragma unroll
    for (int t = 0; t < WINDOW; t++) {
      mean = fmaf(means[row][column + t], taps.at[t], mean);
    }
    float variance = 0;
#pragma unroll
    for (int t = 0; t < WINDOW; t++) {
      const float spread = means[row][column + t] - mean;
      variance = fmaf(fmaf(spread, spread, variances[row][column + t]), taps.at[t], variance);
    }
    const float offset = tile[row + RADIUS][column + RADIUS] - mean;
    out[(top + row) * width + left + column] =
        fabsf(offset) < deadZone ? 0 : offset / (sqrtf(variance) + 1);
  }
}
