// Filters that keep every second output: halving, and the detail bands of one CDF 9/7 level.
// A block makes 32x8 outputs from a shared tile, down the columns first and then along the rows.

constexpr int BLOCK_X = 32;
constexpr int BLOCK_Y = 8;
constexpr int THREADS = BLOCK_X * BLOCK_Y;
constexpr int MARGIN = 4;
constexpr int TILE_X = 2 * BLOCK_X + 2 * MARGIN;
constexpr int TILE_Y = 2 * BLOCK_Y + 2 * MARGIN;
constexpr int CELL = 4;

template <int N>
struct Taps {
  float at[N];
};

// Folds an index into a line. The edge sample is repeated (mirror) or not (reflect).
static __device__ int fold(int i, int length, int repeat) {
  if (i >= 0 && i < length) {
    return i;
  }
  const int period = 2 * length - 2 + 2 * repeat;
  const int folded = (i % period + period) % period;
  return folded < length ? folded : period - repeat - folded;
}

// Even columns go to the left half of a tile row and odd ones to the right, so that the stride of
// two in the second pass causes no bank conflicts.
static __device__ int slot(int x) { return (x & 1) * (TILE_X / 2) + (x >> 1); }

static __device__ void load(float (*tile)[TILE_X], const float* in, int pitch, int width, int height,
                            int repeat) {
  for (int i = threadIdx.y * BLOCK_X + threadIdx.x; i < TILE_X * TILE_Y; i += THREADS) {
    const int x = fold(2 * BLOCK_X * blockIdx.x + i % TILE_X - MARGIN, width, repeat);
    const int y = fold(2 * BLOCK_Y * blockIdx.y + i / TILE_X - MARGIN, height, repeat);
    tile[i / TILE_X][slot(i % TILE_X)] = in[y * pitch + x];
  }
}

// In both passes, output i takes the taps from input 2i + first on.
template <int N>
static __device__ void filterColumns(const float (*tile)[TILE_X], const Taps<N>& taps, int first,
                                     float (*out)[TILE_X]) {
  for (int x = threadIdx.x; x < TILE_X; x += BLOCK_X) {
    float sum = 0;
#pragma unroll
    for (int t = 0; t < N; t++) {
      sum = fmaf(tile[2 * threadIdx.y + MARGIN + first + t][x], taps.at[t], sum);
    }
    out[threadIdx.y][x] = sum;
  }
}

template <int N>
static __device__ float filterRow(const float (*rows)[TILE_X], const Taps<N>& taps, int first) {
  float sum = 0;
#pragma unroll
  for (int t = 0; t < N; t++) {
    sum = fmaf(rows[threadIdx.y][slot(2 * threadIdx.x + MARGIN + first + t)], taps.at[t], sum);
  }
  return sum;
}

extern "C" __global__ void __launch_bounds__(THREADS)
halve(const float* __restrict__ in, float* __restrict__ out, int width, int height, Taps<8> taps) {
  __shared__ float tile[TILE_Y][TILE_X];
  __shared__ float rows[BLOCK_Y][TILE_X];
  load(tile, in, width, width, height, 1);
  __syncthreads();
  filterColumns(tile, taps, -3, rows);
  __syncthreads();
  const int x = blockIdx.x * BLOCK_X + threadIdx.x;
  const int y = blockIdx.y * BLOCK_Y + threadIdx.y;
  const int outWidth = (width + 1) / 2;
  if (x < outWidth && y < (height + 1) / 2) {
    out[y * outWidth + x] = filterRow(rows, taps, -3);
  }
}

// Writes three maps of 4x4 cell energies, one after another: x, y and xy.
extern "C" __global__ void __launch_bounds__(THREADS)
wavelet_energies(const float* __restrict__ in, float* __restrict__ energies, int width, int height,
                 Taps<9> low, Taps<7> high) {
  __shared__ float tile[TILE_Y][TILE_X];
  __shared__ float lows[BLOCK_Y][TILE_X];
  __shared__ float highs[BLOCK_Y][TILE_X];
  __shared__ float details[3][BLOCK_Y][BLOCK_X + 1];
  load(tile, in, width, width & ~1, height & ~1, 0);
  __syncthreads();
  filterColumns(tile, low, -4, lows);
  filterColumns(tile, high, -2, highs);
  __syncthreads();
  details[0][threadIdx.y][threadIdx.x] = filterRow(lows, high, -2);
  details[1][threadIdx.y][threadIdx.x] = filterRow(highs, low, -4);
  details[2][threadIdx.y][threadIdx.x] = filterRow(highs, high, -2);
  __syncthreads();

  constexpr int ACROSS = BLOCK_X / CELL;
  constexpr int DOWN = BLOCK_Y / CELL;
  const int band = threadIdx.y;
  const int cellX = threadIdx.x % ACROSS;
  const int cellY = threadIdx.x / ACROSS;
  const int columns = width / (2 * CELL);
  const int rows = height / (2 * CELL);
  const int column = blockIdx.x * ACROSS + cellX;
  const int row = blockIdx.y * DOWN + cellY;
  if (band < 3 && cellY < DOWN && column < columns && row < rows) {
    float sum = 0;
#pragma unroll
    for (int i = 0; i < CELL * CELL; i++) {
      const float detail = details[band][cellY * CELL + i / CELL][cellX * CELL + i % CELL];
      sum = fmaf(detail, detail, sum);
    }
    energies[(band * rows + row) * columns + column] = sum;
  }
}
