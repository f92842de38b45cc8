// Makes pictures of packed 0xRRGGBB pixels on the device: from planes of YUV, and from each other.

constexpr int WARP = 32;
constexpr int THREADS = 256;

// As in YuvMatrix: factors with 16 fractional bits.
struct Matrix {
  int black;
  int neutral;
  int luma;
  int redFromV;
  int greenFromU;
  int greenFromV;
  int blueFromU;
};

static __device__ int held(int index, int length) { return index < 0 ? 0 : min(index, length - 1); }

static __device__ int sample(const unsigned char* plane, int pitch, int x, int y, int deep) {
  const unsigned char* row = plane + static_cast<size_t>(y) * pitch;
  return deep ? reinterpret_cast<const unsigned short*>(row)[x] : row[x];
}

// Yuv.toPixels is the same arithmetic, and explains it. A gray picture has no u or v. The grid
// covers the upright picture, and the size is that of the stored one.
extern "C" __global__ void __launch_bounds__(THREADS)
from_yuv(const unsigned char* __restrict__ luma, const unsigned char* __restrict__ u,
         const unsigned char* __restrict__ v, unsigned* __restrict__ pixels, int lumaPitch, int chromaPitch, int width,
         int height, int across, int down, int deep, int transpose, int flipX, int flipY, Matrix m) {
  const int shownWidth = transpose ? height : width;
  const int shownHeight = transpose ? width : height;
  const int column = blockIdx.x * blockDim.x + threadIdx.x;
  const int row = blockIdx.y * blockDim.y + threadIdx.y;
  if (column >= shownWidth || row >= shownHeight) {
    return;
  }
  const int flippedX = flipX ? shownWidth - 1 - column : column;
  const int flippedY = flipY ? shownHeight - 1 - row : row;
  const int x = transpose ? flippedY : flippedX;
  const int y = transpose ? flippedX : flippedY;

  const bool smooth = across <= 2 && down <= 2;
  const bool smoothX = smooth && across == 2;
  const bool smoothY = smooth && down == 2;
  const int nearX = x / across;
  const int nearY = y / down;
  const int farX = smoothX ? held(nearX + 2 * (x & 1) - 1, (width + 1) / 2) : nearX;
  const int farY = smoothY ? held(nearY + 2 * (y & 1) - 1, (height + 1) / 2) : nearY;
  const int bias = smoothX && smoothY ? 8 - (x & 1) : 4 + 4 * ((smoothX ? x : y) & 1);
  const auto chroma = [&](const unsigned char* plane) {
    const auto at = [&](int i, int j) { return sample(plane, chromaPitch, i, j, deep); };
    return ((9 * at(nearX, nearY) + 3 * (at(farX, nearY) + at(nearX, farY)) + at(farX, farY) + bias) >> 4) - m.neutral;
  };
  const int blue = u ? chroma(u) : 0;
  const int red = u ? chroma(v) : 0;
  const int gray = (sample(luma, lumaPitch, x, y, deep) - m.black) * m.luma + (1 << 15);
  const auto level = [&](int colour) { return held((gray + colour) >> 16, 256); };
  pixels[row * shownWidth + column] =
      level(m.redFromV * red) << 16 | level(m.greenFromU * blue + m.greenFromV * red) << 8 | level(m.blueFromU * blue);
}

// One term of an output, as Taps writes it.
struct Tap {
  int source;
  float weight;
};

// Scales, crops or samples a picture.
extern "C" __global__ void __launch_bounds__(THREADS)
resample(const unsigned* __restrict__ in, unsigned* __restrict__ out, const Tap* __restrict__ across,
         const Tap* __restrict__ down, int pitch, int width, int height, int spanX, int spanY) {
  const int x = blockIdx.x * blockDim.x + threadIdx.x;
  const int y = blockIdx.y * blockDim.y + threadIdx.y;
  if (x >= width || y >= height) {
    return;
  }
  float red = 0;
  float green = 0;
  float blue = 0;
  for (int j = 0; j < spanY; j++) {
    const Tap row = down[y * spanY + j];
    for (int i = 0; i < spanX; i++) {
      const Tap column = across[x * spanX + i];
      const unsigned pixel = in[row.source * pitch + column.source];
      const float weight = row.weight * column.weight;
      red += weight * (pixel >> 16 & 255);
      green += weight * (pixel >> 8 & 255);
      blue += weight * (pixel & 255);
    }
  }
  const auto level = [](float sum) { return held(static_cast<int>(rintf(sum)), 256); };
  out[y * width + x] = level(red) << 16 | level(green) << 8 | level(blue);
}

// Counts the warps that meet a pixel unlike the first.
extern "C" __global__ void __launch_bounds__(THREADS)
variety(const unsigned* __restrict__ pixels, int* found, int count) {
  const unsigned first = pixels[0];
  int differs = 0;
  for (int i = blockIdx.x * THREADS + threadIdx.x; i < count && !differs; i += gridDim.x * THREADS) {
    differs = (pixels[i] ^ first) << 8 != 0;
  }
#pragma unroll
  for (int distance = WARP / 2; distance > 0; distance /= 2) {
    differs |= __shfl_xor_sync(~0u, differs, distance);
  }
  if (differs && threadIdx.x % WARP == 0) {
    atomicAdd(found, 1);
  }
}
