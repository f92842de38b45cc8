// Finds a picture's plain borders, and makes the networks' view of what is inside them. Borders,
// NetworkView and AreaShrink explain the rules, and give the same pixels. The box that is left
// stays on the device, so that the host need not wait between the steps.

constexpr int WARP = 32;
constexpr int WARPS = 8;
constexpr int THREADS = WARP * WARPS;
constexpr unsigned ALL = ~0u;

// As in Borders.
constexpr double PLAIN = 2;
constexpr double RINGING = 12;
constexpr int BLOCK = 16;
constexpr int STRAY = 32;
constexpr int THINNEST = 2;
constexpr double LEAST_KEPT = 0.2;
constexpr int SMALLEST_SIDE = 16;
constexpr int SAMPLES = 256;

// As in NetworkView, Pictures and AreaShrink.
constexpr int SIDE = 224;
constexpr int FRAGMENTS = 4;
constexpr int FRAGMENT = 48;
constexpr int PHASE = 2;
constexpr int VIEWING_LIMIT = 2250000;
constexpr double VIEWING_PIXELS = 1920 * 1080;
constexpr int UNIT_BITS = 11;

struct Box {
  int left;
  int top;
  int width;
  int height;
};

// How far a row's or a column's samples lie from the colour of the first.
struct Line {
  int sum;
  int most;
};

template <typename Join>
static __device__ int overWarp(int value, Join join) {
#pragma unroll
  for (int distance = WARP / 2; distance > 0; distance /= 2) {
    value = join(value, __shfl_xor_sync(ALL, value, distance));
  }
  return value;
}

static __device__ int stepAlong(int length) { return length / SAMPLES | 1; }

static __device__ int samplesAlong(int length) { return (length + stepAlong(length) - 1) / stepAlong(length); }

// A warp measures one line of the box, which is the whole picture if there is none yet.
extern "C" __global__ void __launch_bounds__(THREADS)
border_lines(const unsigned* __restrict__ pixels, const Box* __restrict__ earlier, Line* __restrict__ lines, int width,
             int height, int rows) {
  const Box box = earlier ? *earlier : Box{0, 0, width, height};
  const int line = blockIdx.x * WARPS + threadIdx.y;
  if (line >= (rows ? box.height : box.width)) {
    return;
  }
  const int length = rows ? box.width : box.height;
  const int samples = samplesAlong(length);
  const int stride = stepAlong(length) * (rows ? 1 : width);
  const unsigned* first = pixels + box.top * width + box.left;
  const unsigned* own = first + line * (rows ? width : 1);
  const auto add = [](int a, int b) { return a + b; };
  const auto larger = [](int a, int b) { return a > b ? a : b; };
  int colour[3] = {};
  for (int i = threadIdx.x; i < samples; i += WARP) {
    const unsigned pixel = first[i * stride];
#pragma unroll
    for (int channel = 0; channel < 3; channel++) {
      colour[channel] += pixel >> 8 * channel & 255;
    }
  }
#pragma unroll
  for (int channel = 0; channel < 3; channel++) {
    colour[channel] = (overWarp(colour[channel], add) + samples / 2) / samples;
  }
  int sum = 0;
  int most = 0;
  for (int i = threadIdx.x; i < samples; i += WARP) {
    const unsigned pixel = own[i * stride];
#pragma unroll
    for (int channel = 0; channel < 3; channel++) {
      const int off = static_cast<int>(pixel >> 8 * channel & 255) - colour[channel];
      sum += larger(off, -off);
      most = larger(most, larger(off, -off));
    }
  }
  const Line whole = {overWarp(sum, add), overWarp(most, larger)};
  if (threadIdx.x == 0) {
    lines[line] = whole;
  }
}

// The lines of a box, counted inward from one side. The lanes of a warp use it together.
struct Edge {
  const Line* lines;
  int count;
  int samples;
  bool reversed;

  __device__ Line at(int line) const { return lines[reversed ? count - 1 - line : line]; }

  __device__ double distance(int line) const { return at(line).sum / (3.0 * samples); }

  __device__ int border() const {
    int own = threadIdx.x;
    while (own < count - 1 && at(own).most <= STRAY && distance(own) <= PLAIN) {
      own += WARP;
    }
    const int plain = min(count - 1, overWarp(own, [](int a, int b) { return min(a, b); }));
    for (int line = plain; plain > 0 && line < min(count - 1, plain + BLOCK); line++) {
      if (distance(line) > RINGING) {
        return distance(line) > 3 * distance(line - 1) ? line : plain;
      }
    }
    return plain;
  }

  __device__ bool endsAt(int line) const {
    return line + THINNEST < count / 2 && distance(line - THINNEST) <= PLAIN * 2 && distance(line + THINNEST) > RINGING;
  }
};

// One warp reads the lines from both ends, and as a rule stops at the first.
extern "C" __global__ void __launch_bounds__(WARP)
border_cut(const Line* __restrict__ lines, const Box* earlier, Box* inside, int width, int height, int rows) {
  const Box box = earlier ? *earlier : Box{0, 0, width, height};
  const int count = rows ? box.height : box.width;
  const int samples = samplesAlong(rows ? box.width : box.height);
  const Edge start = {lines, count, samples, false};
  const Edge end = {lines, count, samples, true};
  int first = start.border();
  int last = end.border();
  const int thinner = min(first, last);
  const int wider = first + last - thinner;
  if (thinner >= THINNEST && wider - thinner > BLOCK) {
    first = last = start.endsAt(wider) && end.endsAt(wider) ? wider : thinner;
  }
  const int kept = count - first - last;
  if (threadIdx.x == 0) {
    *inside = thinner < THINNEST || kept < SMALLEST_SIDE || kept < LEAST_KEPT * count
                  ? box
                  : rows ? Box{box.left, box.top + first, box.width, kept} : Box{box.left + first, box.top, kept, box.height};
  }
}

// The old samples under one new one, along one axis. Places are in units of 1/side of a sample.
struct Cover {
  int origin;
  int length;
  int side;
  int index;

  __device__ long long left() const { return static_cast<long long>(index) * length; }

  __device__ int first() const { return static_cast<int>(left() / side); }

  // The weight of all samples up to this one.
  __device__ int upTo(int sample) const {
    const long long covered = (sample + 1LL) * side - left();
    return covered >= length ? 1 << UNIT_BITS : static_cast<int>((covered << UNIT_BITS) / length);
  }
};

// For a place in the mosaic of fragments, along a side of this length.
static __device__ Cover fragmentCover(int place, int length, double scale) {
  const long long scaled = llround(length * scale);
  const long long shown = scaled > SIDE ? scaled : SIDE;
  const long long start = (((place / FRAGMENT + 1) * shown / (FRAGMENTS + 1) - FRAGMENT / 2) & ~7) + PHASE;
  return {static_cast<int>(start * length / shown), static_cast<int>((1LL * FRAGMENT * length + shown / 2) / shown), FRAGMENT,
          place % FRAGMENT};
}

static __device__ int mirror(int index, int length) {
  if (index < length) {
    return index;
  }
  const int folded = index % (2 * length);
  return folded < length ? folded : 2 * length - 1 - folded;
}

// A thread makes one pixel of the view. What lies beside the mosaic is black.
extern "C" __global__ void __launch_bounds__(THREADS)
network_view(const unsigned* __restrict__ pixels, const Box* __restrict__ inside, unsigned* __restrict__ view, int pitch) {
  const int x = blockIdx.x * WARP + threadIdx.x;
  const int y = blockIdx.y * WARPS + threadIdx.y;
  const Box box = *inside;
  const int width = box.width > SIDE ? box.width : SIDE;
  const int height = box.height > SIDE ? box.height : SIDE;
  const double scale = width * height <= VIEWING_LIMIT ? 1 : sqrt(VIEWING_PIXELS / (width * height));
  int red = 1 << (2 * UNIT_BITS - 1);
  int green = red;
  int blue = red;
  if (y < SIDE || x < FRAGMENTS * FRAGMENT) {
    const Cover across = y < SIDE ? Cover{0, width, SIDE, x} : fragmentCover(x, width, scale);
    const Cover down = y < SIDE ? Cover{0, height, SIDE, y} : fragmentCover(y - SIDE, height, scale);
    const int firstColumn = across.first();
    for (int row = down.first(), above = 0; above < 1 << UNIT_BITS; row++) {
      const int rowWeight = down.upTo(row) - above;
      above += rowWeight;
      const unsigned* line = pixels + (box.top + mirror(down.origin + row, box.height)) * pitch + box.left;
      for (int column = firstColumn, before = 0; before < 1 << UNIT_BITS; column++) {
        const int weight = across.upTo(column) - before;
        before += weight;
        const unsigned pixel = line[mirror(across.origin + column, box.width)];
        red += rowWeight * weight * (pixel >> 16 & 255);
        green += rowWeight * weight * (pixel >> 8 & 255);
        blue += rowWeight * weight * (pixel & 255);
      }
    }
  }
  view[y * SIDE + x] = red >> 2 * UNIT_BITS << 16 | green >> 2 * UNIT_BITS << 8 | blue >> 2 * UNIT_BITS;
}
