// Graph-based visual saliency, by Harel, Koch and Perona. Gbvs and GbvsFeatures are the same steps on
// the host. A level of the pyramid has four planes: red, green, blue and intensity.

constexpr int WARP = 32;
constexpr int ROWS = 8;
constexpr int THREADS = WARP * ROWS;
constexpr int FILTERS = 8;
constexpr int RADIUS = 13;
constexpr int WINDOW = 2 * RADIUS + 1;
constexpr int FEATURES = 24;

static __device__ int held(int index, int length) { return index < 0 ? 0 : min(index, length - 1); }

// As Field.faded.
static __device__ float fade(int x, int y, int width, int height, int border) {
  const float steps = min(border, min(width, height) / 2) + 1;
  return fminf(1, (min(x, width - 1 - x) + 1) / steps) * fminf(1, (min(y, height - 1 - y) + 1) / steps);
}

// Halves the level before, or the picture if there is none. Taps that fall outside are left out,
// and dividing last keeps a flat area's whole numbers exact.
extern "C" __global__ void __launch_bounds__(THREADS)
gbvs_reduce(const unsigned* __restrict__ pixels, const float* __restrict__ planes, float* __restrict__ out, int width,
            int height) {
  const int x = blockIdx.x * WARP + threadIdx.x;
  const int y = blockIdx.y * ROWS + threadIdx.y;
  if (x >= width / 2 || y >= height / 2) {
    return;
  }
  const auto tap = [](int i, int place, int length) { return place < 0 || place >= length ? 0 : 0x15AA51 >> 4 * i & 15; };
  float sums[4] = {};
  float total = 0;
  for (int j = 0; j < 6; j++) {
#pragma unroll
    for (int i = 0; i < 6; i++) {
      const int column = 2 * x - 2 + i;
      const int row = 2 * y - 2 + j;
      const float weight = tap(i, column, width) * tap(j, row, height);
      const int at = held(row, height) * width + held(column, width);
      total += weight;
      if (planes) {
#pragma unroll
        for (int plane = 0; plane < 4; plane++) {
          sums[plane] += weight * planes[plane * width * height + at];
        }
      } else {
        const unsigned pixel = pixels[at];
        const float red = pixel >> 16 & 255;
        const float green = pixel >> 8 & 255;
        const float blue = pixel & 255;
        sums[0] += weight * red;
        sums[1] += weight * green;
        sums[2] += weight * blue;
        sums[3] += weight * fmaxf(red, fmaxf(green, blue));
      }
    }
  }
#pragma unroll
  for (int plane = 0; plane < 4; plane++) {
    out[(plane * (height / 2) + y) * (width / 2) + x] = sums[plane] / total;
  }
}

// The even and the odd filter of each orientation, at one place of the window's first half.
struct alignas(16) Gabors {
  float taps[FILTERS];
};

// From linear red, green and blue to the three colour features.
struct Opponents {
  float weights[3][3];
};

// A level's eight features: intensity, four orientations and three colours.
extern "C" __global__ void __launch_bounds__(THREADS, 4)
gbvs_features(const float* __restrict__ planes, float* __restrict__ out, const Gabors* __restrict__ gabors,
              const float* __restrict__ linear, int width, int height, Opponents opponents) {
  constexpr int TILE_X = WARP + 2 * RADIUS;
  constexpr int TILE_Y = ROWS + 2 * RADIUS;
  __shared__ float tile[TILE_Y * TILE_X];
  const int count = width * height;
  const float* intensity = planes + 3 * count;
  const int left = blockIdx.x * WARP;
  const int top = blockIdx.y * ROWS;
  // The filters ignore a constant, so one is taken off: an even field then gives exact zeros.
  for (int i = threadIdx.y * WARP + threadIdx.x; i < TILE_X * TILE_Y; i += THREADS) {
    const int row = held(top + i / TILE_X - RADIUS, height);
    tile[i] = intensity[row * width + held(left + i % TILE_X - RADIUS, width)] - intensity[0];
  }
  __syncthreads();
  const int x = left + threadIdx.x;
  const int y = top + threadIdx.y;
  if (x >= width || y >= height) {
    return;
  }
  // Opposite taps are equal in an even filter and opposed in an odd one, which halves the work.
  const float* centre = tile + (threadIdx.y + RADIUS) * TILE_X + threadIdx.x + RADIUS;
  float sums[FILTERS] = {};
  for (int t = 0; t <= WINDOW * WINDOW / 2; t++) {
    const int offset = (t / WINDOW - RADIUS) * TILE_X + t % WINDOW - RADIUS;
    const float a = centre[offset];
    const float b = centre[-offset];
    const Gabors own = gabors[t];
#pragma unroll
    for (int i = 0; i < FILTERS; i += 2) {
      sums[i] += own.taps[i] * (a + b);
      sums[i + 1] += own.taps[i + 1] * (a - b);
    }
  }
  const int at = y * width + x;
  out[at] = intensity[at];
#pragma unroll
  for (int i = 0; i < FILTERS / 2; i++) {
    out[(1 + i) * count + at] = (fabsf(sums[2 * i]) + fabsf(sums[2 * i + 1])) * fade(x, y, width, height, RADIUS);
  }
  const auto light = [&](int plane) { return linear[held(static_cast<int>(ceilf(planes[plane * count + at])), 257)]; };
  const float red = light(0);
  const float green = light(1);
  const float blue = light(2);
#pragma unroll
  for (int i = 0; i < 3; i++) {
    out[(5 + i) * count + at] = opponents.weights[i][0] * red + opponents.weights[i][1] * green + opponents.weights[i][2] * blue;
  }
}

// One term of an output, as Taps writes it.
struct Tap {
  int source;
  float weight;
};

// Resamples the rows of some planes, and writes them as columns. Twice over, that resizes them.
extern "C" __global__ void __launch_bounds__(THREADS)
filter_rows(const float* __restrict__ in, float* __restrict__ out, const Tap* __restrict__ taps, int width, int rows,
            int outputs, int span) {
  const int i = blockIdx.x * THREADS + threadIdx.x;
  if (i < outputs * rows) {
    const float* row = in + (blockIdx.y * rows + i % rows) * width;
    float sum = 0;
    for (int t = 0; t < span; t++) {
      const Tap tap = taps[i / rows * span + t];
      sum += tap.weight * row[tap.source];
    }
    out[blockIdx.y * outputs * rows + i] = sum;
  }
}

__shared__ float warps[ROWS];

// A value joined over the block, in every thread.
template <typename Join>
static __device__ float overBlock(float value, Join join) {
#pragma unroll
  for (int distance = WARP / 2; distance > 0; distance /= 2) {
    value = join(value, __shfl_xor_sync(~0u, value, distance));
  }
  if (threadIdx.x == 0) {
    warps[threadIdx.y] = value;
  }
  __syncthreads();
  value = warps[0];
  for (int warp = 1; warp < static_cast<int>(blockDim.y); warp++) {
    value = join(value, warps[warp]);
  }
  __syncthreads();
  return value;
}

struct alignas(8) Node {
  float value;
  float share;
};

// Where a random walk over one feature's map gathers, to the power 1.5. The steps follow each other,
// so a block takes a whole map, and a thread four nodes of one column. No edge is stored.
extern "C" __global__ void __launch_bounds__(THREADS, 1)
gbvs_walk(const float* __restrict__ maps, float* __restrict__ out, int width, int height, int steps, float tolerance,
          float falloff) {
  constexpr int OWN = WARP / ROWS;
  __shared__ Node nodes[WARP][WARP];
  const int x = threadIdx.x;
  const int top = OWN * threadIdx.y;
  const int corner = blockIdx.x * width * height;
  const auto add = [](float a, float b) { return a + b; };
  const auto larger = [](float a, float b) { return fmaxf(a, b); };
  float values[OWN];
  float mass[OWN];
  float low = 3e38f;
  float high = -3e38f;
#pragma unroll
  for (int k = 0; k < OWN; k++) {
    values[k] = maps[corner + held(top + k, height) * width + held(x, width)];
    mass[k] = x < width && top + k < height ? 1.0f / (width * height) : 0;
    low = fminf(low, values[k]);
    high = fmaxf(high, values[k]);
  }
  low = -overBlock(-low, larger);
  const float range = overBlock(high, larger) - low;
  float nearness[WARP];
#pragma unroll
  for (int i = 0; i < WARP; i++) {
    nearness[i] = expf(falloff * ((i - x) * (i - x)));
  }
  // The first round spreads a share of 1 from every node, which gives their degrees.
  float degrees[OWN] = {};
  for (int step = 0; step <= steps && range > 1e-6f * fabsf(low); step++) {
#pragma unroll
    for (int k = 0; k < OWN; k++) {
      values[k] = step == 0 ? (values[k] - low) / range : values[k];
      nodes[top + k][x] = {values[k], step == 0 ? 1 : degrees[k] > 0 ? mass[k] / degrees[k] : 0};
    }
    __syncthreads();
    float next[OWN] = {};
    for (int row = 0; row < height; row++) {
      float sums[OWN] = {};
#pragma unroll
      for (int i = 0; i < WARP; i++) {
        if (i < width) {
          const Node other = nodes[row][i];
#pragma unroll
          for (int k = 0; k < OWN; k++) {
            sums[k] += fabsf(values[k] - other.value) * (other.share * nearness[i]);
          }
        }
      }
#pragma unroll
      for (int k = 0; k < OWN; k++) {
        next[k] += sums[k] * expf(falloff * ((row - top - k) * (row - top - k)));
      }
    }
    float change = 0;
#pragma unroll
    for (int k = 0; k < OWN; k++) {
      next[k] = x < width && top + k < height ? next[k] : 0;
      change += (next[k] - mass[k]) * (next[k] - mass[k]);
      degrees[k] = step == 0 ? next[k] : degrees[k];
      mass[k] = step == 0 ? mass[k] : next[k];
    }
    if (sqrtf(overBlock(change, add)) <= tolerance && step > 0) {
      break;
    }
  }
#pragma unroll
  for (int k = 0; k < OWN; k++) {
    if (x < width && top + k < height) {
      out[corner + (top + k) * width + x] = mass[k] * sqrtf(mass[k]);
    }
  }
}

// The sum of all the walks, faded towards the edges. Only its order counts, so it is not rescaled.
extern "C" __global__ void __launch_bounds__(THREADS)
gbvs_sum(const float* __restrict__ walks, float* __restrict__ out, int width, int height, int border) {
  const int i = blockIdx.x * THREADS + threadIdx.x;
  if (i < width * height) {
    float sum = 0;
    for (int feature = 0; feature < FEATURES; feature++) {
      sum += walks[feature * width * height + i];
    }
    out[i] = sum * fade(i % width, i / width, width, height, border);
  }
}
