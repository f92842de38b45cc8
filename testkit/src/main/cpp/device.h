// What CUDA C++ has beyond C++, so that g++ can compile the product's .cu files unchanged.
#pragma once

#include <cmath>
#include <cstddef>
#include <cstring>
#include <tuple>
#include <type_traits>

#define __global__
#define __device__
#define __forceinline__ inline __attribute__((always_inline))
#define __launch_bounds__(...)
// Blocks run one at a time, so one copy serves. The section tells the checker what is shared.
#define __shared__ static __attribute__((section("cuda_shared")))

namespace standin {

struct Dim3 {
  unsigned x, y, z;
};

// These are constant for the life of a device thread, which is all that a caller can see.
[[gnu::const]] Dim3 threadIndex();
[[gnu::const]] Dim3 blockIndex();
[[gnu::const]] Dim3 blockSize();
[[gnu::const]] Dim3 gridSize();

void blockBarrier(int line);
// Waits for the whole warp, and returns the value that another lane gave.
unsigned exchange(unsigned mask, unsigned value, unsigned lane, bool relative, bool fence);
int atomicAddTo(int* address, int value);
unsigned long long atomicAddTo(unsigned long long* address, unsigned long long value);

struct Kernel {
  void (*run)(const char* arguments);
  size_t argumentBytes;
};

void registerKernel(const char* name, Kernel kernel);

template <typename T>
constexpr size_t place(size_t offset) {
  return (offset + alignof(T) - 1) / alignof(T) * alignof(T);
}

template <typename T>
[[gnu::no_sanitize_thread, gnu::noinline]] T take(const char* arguments, size_t& offset) {
  T value;
  offset = place<T>(offset);
  std::memcpy(&value, arguments + offset, sizeof(T));
  offset += sizeof(T);
  return value;
}

// Calls a kernel with arguments packed as the driver packs them: each at its own alignment.
template <auto function, typename... Parameters>
bool describe(const char* name, void (*)(Parameters...)) {
  size_t bytes = 0;
  ((bytes = place<Parameters>(bytes) + sizeof(Parameters)), ...);
  const auto run = [](const char* arguments) {
    size_t offset = 0;
    std::apply(function, std::tuple<Parameters...>{take<Parameters>(arguments, offset)...});
  };
  registerKernel(name, {run, bytes});
  return true;
}

template <typename T>
T shuffle(unsigned mask, T value, unsigned lane, bool relative) {
  return __builtin_bit_cast(T, exchange(mask, __builtin_bit_cast(unsigned, value), lane, relative, false));
}

}  // namespace standin

#define STANDIN_KERNEL(name) static const bool name##_known = standin::describe<name>(#name, name);

#define threadIdx standin::threadIndex()
#define blockIdx standin::blockIndex()
#define blockDim standin::blockSize()
#define gridDim standin::gridSize()
#define __syncthreads() standin::blockBarrier(__LINE__)
#define __syncwarp() standin::exchange(~0u, 0, 0, false, true)
#define __shfl_sync(mask, value, lane) standin::shuffle(mask, value, lane, false)
#define __shfl_xor_sync(mask, value, lanes) standin::shuffle(mask, value, lanes, true)
#define __int_as_float(bits) __builtin_bit_cast(float, bits)
#define __float_as_int(value) __builtin_bit_cast(int, value)
#define atomicAdd standin::atomicAddTo

using std::isnan;

inline int min(int a, int b) { return a < b ? a : b; }
