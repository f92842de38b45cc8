// Autoregressive prediction: an 8x8 least-squares problem for each pixel, solved in the registers
// of one thread. ScalarArLoops explains the algebra, which is the same here.
//
// Single precision does for nearly every pixel, which matters on cards whose double rate is 1/64.
// The few others are marked NaN by ar_predict, and solved in double by ar_refine. That is a kernel
// of its own, so that its registers do not lower the occupancy of the first.

constexpr int BLOCK_X = 32;
constexpr int BLOCK_Y = 8;
constexpr int THREADS = BLOCK_X * BLOCK_Y;
constexpr int ORDER = 8;
constexpr int WINDOW = 7;
constexpr int PRODUCTS = 13;

// Window sums are needed one pixel beyond the block, and the pixels under them 3 + 2 further.
constexpr int SUMS_Y = BLOCK_Y + 2;
constexpr int SUMS_X = BLOCK_X + 2;
constexpr int COLUMNS = SUMS_X + WINDOW - 1;
constexpr int TILE_X = COLUMNS + 4 + 1;  // Odd pitches spread a column over all banks.
constexpr int TILE_Y = SUMS_Y + WINDOW - 1 + 2;
constexpr int TILE_LEFT = 6;
constexpr int TILE_TOP = 4;

// See ArBounds.
struct Limits {
  float maxCondition;
  float surelyGood;
  float surelyBad;
  float maxSpread;
  float hopeless;
};

// The normal equations of one pixel (lower triangle only) and its own neighbours: whole numbers
// under 2^24, and so exact.
struct System {
  float g[ORDER][ORDER];
  float b[ORDER];
  float n[ORDER];
};

static __device__ constexpr int down(int neighbour) { return (neighbour + neighbour / 4) / 3 - 1; }
static __device__ constexpr int across(int neighbour) { return (neighbour + neighbour / 4) % 3 - 1; }

static __device__ int mirror(int i, int length) {
  while (i < 0 || i >= length) {
    i = i < 0 ? -1 - i : 2 * length - 1 - i;
  }
  return i;
}

static __device__ float magnitude(float value) { return fabsf(value); }
static __device__ double magnitude(double value) { return fabs(value); }

// Row i of the unit lower triangle m, times a vector.
template <typename T>
static __device__ __forceinline__ T rowTimes(const T (&m)[ORDER][ORDER], int i, const T (&vector)[ORDER]) {
  T sum = vector[i];
#pragma unroll
  for (int k = 0; k < ORDER; k++) {
    if (k < i) {
      sum += m[i][k] * vector[k];
    }
  }
  return sum;
}

// Factors the system of differences from neighbour 0 as M' D^-1 M, leaving -1/|D| on the diagonal.
// Returns the trace of the differences' matrix.
template <typename T>
static __device__ __forceinline__ T factor(const System& s, T (&m)[ORDER][ORDER]) {
  T spread = 0;
  m[0][0] = -1 / static_cast<T>(s.g[0][0]);
#pragma unroll
  for (int i = 1; i < ORDER; i++) {
    T w[ORDER] = {s.g[i][0] - s.g[0][0]};
#pragma unroll
    for (int j = 1; j <= i; j++) {
      w[j] = s.g[i][j] - s.g[i][0] - (s.g[j][0] - s.g[0][0]);
    }
    spread += w[i];
#pragma unroll
    for (int j = i - 1; j >= 0; j--) {
      w[j] = rowTimes(m, j, w);
      m[i][j] = w[j] * m[j][j];
    }
    m[i][i] = -1 / magnitude(rowTimes(m, i, w));
#pragma unroll
    for (int j = 0; j < i; j++) {
#pragma unroll
      for (int k = j + 1; k < i; k++) {
        m[i][j] += m[i][k] * m[k][j];
      }
    }
  }
  return spread;
}

template <typename T>
static __device__ __forceinline__ T predict(const System& s, const T (&m)[ORDER][ORDER]) {
  T n[ORDER] = {s.n[0]};
  T b[ORDER] = {s.b[0] - s.g[0][0]};
  T sum = n[0] * b[0] * m[0][0];
#pragma unroll
  for (int i = 1; i < ORDER; i++) {
    n[i] = s.n[i] - s.n[0];
    b[i] = s.b[i] - s.b[0] - (s.g[i][0] - s.g[0][0]);
    sum += rowTimes(m, i, n) * rowTimes(m, i, b) * m[i][i];
  }
  return n[0] - sum;
}

// Takes the factors back to the basis of neighbours, and returns the trace of G^-1.
template <typename T>
static __device__ __forceinline__ T toNeighbourBasis(T (&m)[ORDER][ORDER]) {
  T trace = m[0][0];
#pragma unroll
  for (int i = 1; i < ORDER; i++) {
    T squares = 1;
    m[i][0] -= 1;
#pragma unroll
    for (int j = 1; j < i; j++) {
      m[i][0] -= m[i][j];
      squares += m[i][j] * m[i][j];
    }
    trace += (squares + m[i][0] * m[i][0]) * m[i][i];
  }
  return -trace;
}

// The 1-norm of a symmetric matrix, given the entries of its lower triangle.
template <typename T, typename Entry>
static __device__ __forceinline__ T norm(Entry entry) {
  T sums[ORDER] = {};
#pragma unroll
  for (int i = 0; i < ORDER; i++) {
#pragma unroll
    for (int j = 0; j <= i; j++) {
      const T size = magnitude(entry(i, j));
      sums[i] += size;
      sums[j] += i == j ? 0 : size;
    }
  }
  T largest = sums[0];
#pragma unroll
  for (int i = 1; i < ORDER; i++) {
    largest = sums[i] > largest ? sums[i] : largest;
  }
  return largest;
}

// The prediction; in single precision, NaN where that is not enough.
template <typename T>
static __device__ __forceinline__ float solve(const System& s, const Limits& limits) {
  const T size = norm<T>([&](int i, int j) { return static_cast<T>(s.g[i][j]); });
  float mean = 0;
  float diagonal = 0;
#pragma unroll
  for (int i = 0; i < ORDER; i++) {
    mean += s.n[i] * (1.0f / ORDER);
    diagonal = fmaxf(diagonal, s.g[i][i]);
  }
  T m[ORDER][ORDER];
  const T spread = factor(s, m);
  const T fitted = predict(s, m);
  const T trace = toNeighbourBasis(m);
  T condition = trace * diagonal * ORDER;
  if (condition > limits.surelyGood && condition <= limits.surelyBad) {
    condition = size * norm<T>([&](int i, int j) {
                  T entry = i == j ? m[i][i] : m[i][i] * m[i][j];
#pragma unroll
                  for (int k = 0; k < ORDER; k++) {
                    if (k > i) {
                      entry += m[k][i] * m[k][k] * m[k][j];
                    }
                  }
                  return entry;
                });
  }
  if (sizeof(T) == sizeof(float) && trace * spread > limits.maxSpread && condition <= limits.hopeless) {
    return __int_as_float(0x7FC00000);
  }
  return condition <= limits.maxCondition ? static_cast<float>(fitted) : mean;
}

__shared__ float tile[TILE_Y][TILE_X];
__shared__ float sums[PRODUCTS][SUMS_Y][COLUMNS + 1];

// A block first builds, in shared memory, the window sums of all 13 products of the picture with a
// shifted copy. Product 5 * dy + dx pairs a pixel with the one dy rows and dx columns on.
template <typename T>
static __device__ __forceinline__ void predict(const float* __restrict__ gray, float* __restrict__ out, int width,
                                               int height, const Limits& limits, bool wanted) {
  const int thread = threadIdx.y * BLOCK_X + threadIdx.x;
  const int left = blockIdx.x * BLOCK_X;
  const int top = blockIdx.y * BLOCK_Y;
  for (int i = thread; i < TILE_X * TILE_Y; i += THREADS) {
    const int row = mirror(top + i / TILE_X - TILE_TOP, height);
    tile[i / TILE_X][i % TILE_X] = gray[row * width + mirror(left + i % TILE_X - TILE_LEFT, width)];
  }
  __syncthreads();

  const auto product = [&](int p, int y, int x) {
    const int dy = (p + 2) / 5;
    return tile[y][x + 2] * tile[y + dy][x + 2 + p - 5 * dy];
  };
  for (int task = thread; task < PRODUCTS * COLUMNS; task += THREADS) {
    const int p = task / COLUMNS;
    const int x = task % COLUMNS;
    float terms[SUMS_Y + WINDOW - 1];
    float sum = 0;
#pragma unroll
    for (int y = 0; y < SUMS_Y + WINDOW - 1; y++) {
      terms[y] = product(p, y, x);
      sum += terms[y];
      if (y >= WINDOW - 1) {
        sums[p][y - WINDOW + 1][x] = sum;
        sum -= terms[y - WINDOW + 1];
      }
    }
  }
  __syncthreads();
  // Along each row in place: a column's sum is read before its place is taken.
  if (thread < PRODUCTS * SUMS_Y) {
    const int p = thread / SUMS_Y;
    const int y = thread % SUMS_Y;
    float* row = sums[p][y];
    float sum = row[0] + row[1] + row[2] + row[3] + row[4] + row[5];
    for (int x = 0; x < SUMS_X; x++) {
      sum += row[x + WINDOW - 1];
      const float oldest = row[x];
      row[x] = sum - product(p, y + WINDOW / 2, x + WINDOW / 2);
      sum -= oldest;
    }
  }
  __syncthreads();

  const int x = threadIdx.x;
  const int y = threadIdx.y;
  if (!wanted) {
    return;
  }
  System s;
#pragma unroll
  for (int i = 0; i < ORDER; i++) {
    const int shift = 5 * down(i) + across(i);
    s.n[i] = tile[y + TILE_TOP + down(i)][x + TILE_LEFT + across(i)];
    s.b[i] = shift < 0 ? sums[-shift][y + 1 + down(i)][x + 1 + across(i)] : sums[shift][y + 1][x + 1];
#pragma unroll
    for (int j = 0; j <= i; j++) {
      s.g[i][j] = sums[shift - 5 * down(j) - across(j)][y + 1 + down(j)][x + 1 + across(j)];
    }
  }
  out[(top + y) * width + left + x] = solve<T>(s, limits);
}

extern "C" __global__ void __launch_bounds__(THREADS, 2)
ar_predict(const float* __restrict__ gray, float* __restrict__ out, int width, int height, Limits limits) {
  const int x = blockIdx.x * BLOCK_X + threadIdx.x;
  const int y = blockIdx.y * BLOCK_Y + threadIdx.y;
  predict<float>(gray, out, width, height, limits, x < width && y < height);
}

// A block with no marked pixel ends at once. In any other, all threads build the sums together.
extern "C" __global__ void __launch_bounds__(THREADS)
ar_refine(const float* __restrict__ gray, float* __restrict__ out, int width, int height, Limits limits) {
  __shared__ int marks;
  const int x = blockIdx.x * BLOCK_X + threadIdx.x;
  const int y = blockIdx.y * BLOCK_Y + threadIdx.y;
  const bool marked = x < width && y < height && isnan(out[y * width + x]);
  if (threadIdx.x == 0 && threadIdx.y == 0) {
    marks = 0;
  }
  __syncthreads();
  if (marked) {
    atomicAdd(&marks, 1);
  }
  __syncthreads();
  if (marks > 0) {
    predict<double>(gray, out, width, height, limits, marked);
  }
}
