// Between packed 0xRRGGBB pixels and planes. A thread takes one pixel, so all access is coalesced.

constexpr int THREADS = 256;

// The weights are FixedGray's: 44 fractional bits, which is exact for every colour.
extern "C" __global__ void __launch_bounds__(THREADS)
gray(const unsigned* __restrict__ pixels, float* __restrict__ out, long long red, long long green,
     long long blue, int count) {
  const int i = blockIdx.x * THREADS + threadIdx.x;
  if (i < count) {
    const unsigned pixel = pixels[i];
    const long long sum = red * (pixel >> 16 & 255) + green * (pixel >> 8 & 255) + blue * (pixel & 255);
    out[i] = static_cast<int>((sum + (1LL << 43)) >> 44);
  }
}

extern "C" __global__ void __launch_bounds__(THREADS)
channel(const unsigned* __restrict__ pixels, float* __restrict__ out, float red, float green,
        float blue, int count) {
  const int i = blockIdx.x * THREADS + threadIdx.x;
  if (i < count) {
    const unsigned pixel = pixels[i];
    out[i] = red * (pixel >> 16 & 255) + green * (pixel >> 8 & 255) + blue * (pixel & 255);
  }
}

static __device__ unsigned level(float sample) {
  return static_cast<unsigned>(fminf(fmaxf(roundf(sample), 0.0f), 255.0f));
}

extern "C" __global__ void __launch_bounds__(THREADS)
pack(const float* __restrict__ red, const float* __restrict__ green, const float* __restrict__ blue,
     unsigned* __restrict__ pixels, int count) {
  const int i = blockIdx.x * THREADS + threadIdx.x;
  if (i < count) {
    pixels[i] = level(red[i]) << 16 | level(green[i]) << 8 | level(blue[i]);
  }
}
