// Tile statistics. A warp walks down 32 columns, so each load is one coalesced
// row; a thread keeps its column's sums in registers, and shuffles join the columns in a fixed order.

constexpr int WARP = 32;
constexpr int WARPS = 8;
constexpr int THREADS = WARP * WARPS;
constexpr unsigned ALL = ~0u;

// The order of TileStatistic.
enum Statistic {
  MEAN, STEP_X, STEP_Y, STEP_FALLING, STEP_RISING, BEND_X, BEND_Y, VARIATION, NOISE, STILLNESS,
  PEAK, MAX, MIN, STATISTICS
};

// Three neighbouring samples of a row.
struct Span {
  float left;
  float centre;
  float right;

  __device__ float bend() const { return left + right - (centre + centre); }
};

static __device__ Span span(const float* centre) { return {centre[-1], centre[0], centre[1]}; }

// A warp takes one row of 2 or 4 tiles.
extern "C" __global__ void __launch_bounds__(THREADS)
tiles(const float* __restrict__ in, float* __restrict__ maps, int width, int side, int columns, int rows) {
  const int row = blockIdx.y * WARPS + threadIdx.y;
  if (row >= rows) {
    return;
  }
  // Lanes past the last tile repeat its last column, so that they can take part in the shuffles.
  const int x = blockIdx.x * WARP + threadIdx.x;
  const float* top = in + (1 + row * side) * width + 1 + min(x, columns * side - 1);
  Span up = span(top - width);
  Span here = span(top);
  float s[STATISTICS] = {};
  s[MAX] = s[MIN] = here.centre;
  for (int y = 1; y <= side; y++) {
    const Span down = span(top + y * width);
    const float squared[] = {here.right - here.centre, down.centre - here.centre, down.right - here.centre,
                             down.left - here.centre,  here.bend(),
                             up.centre + down.centre - (here.centre + here.centre)};
#pragma unroll
    for (int i = STEP_X; i <= BEND_Y; i++) {
      s[i] = fmaf(squared[i - STEP_X], squared[i - STEP_X], s[i]);
    }
    const float variation = fabsf(squared[0]) + fabsf(squared[1]);
    s[MEAN] += here.centre;
    s[VARIATION] += variation;
    s[NOISE] += fabsf(up.bend() + down.bend() - 2 * here.bend());
    s[STILLNESS] += fmaxf(0, 1 - variation);
    s[PEAK] = fmaxf(s[PEAK], variation);
    s[MAX] = fmaxf(s[MAX], here.centre);
    s[MIN] = fminf(s[MIN], here.centre);
    up = here;
    here = down;
  }
#pragma unroll
  for (int i = 0; i < STATISTICS; i++) {
    for (int distance = 1; distance < side; distance *= 2) {
      const float other = __shfl_xor_sync(ALL, s[i], distance);
      s[i] = i < PEAK ? s[i] + other : i == MIN ? fminf(s[i], other) : fmaxf(s[i], other);
    }
    if (x % side == 0 && x < columns * side) {
      maps[(i * rows + row) * columns + x / side] = i < PEAK ? s[i] / (side * side) : s[i];
    }
  }
}

