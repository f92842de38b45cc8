// The simulated GPU, as the driver sees it. The driver's lock guards all of it.
#pragma once

#include <cstdint>
#include <functional>
#include <mutex>
#include <string>

#include "device.h"

namespace standin {

// executor.cpp: runs a grid, a block at a time. Returns what went wrong, or "".
std::string execute(const Kernel& kernel, Dim3 grid, Dim3 block, const char* arguments);
const Kernel* findKernel(const std::string& name);
bool isThreadStack(uintptr_t address);
[[noreturn]] void fault(const std::string& what);

// Where the running thread is, as far as ordering goes. Each number only ever grows.
struct Position {
  bool running;
  unsigned thread;
  uint64_t launchStart;  // The phase in which this launch began.
  uint64_t blockStart;   // The phase in which this block began.
  uint64_t phase;        // Goes up at each block barrier.
  uint64_t fence;        // Goes up at each __syncwarp of the thread's warp.
};
extern Position position;

// memory.cpp: device memory, with a record of what is allocated, where, and whether it was written.
uintptr_t allocate(size_t bytes, int device);
void release(uintptr_t address, size_t bytes);
bool isAllocated(uintptr_t address, size_t bytes, int device);
bool isWritten(uintptr_t address, size_t bytes);
void markWritten(uintptr_t address, size_t bytes);
extern int runningDevice;
// Adds to the high bits of each word that this work writes, as a miscompiled kernel might.
void corruptWritesOf(const std::function<void()>& work);

// driver.cpp: what a library on top of the driver sees of it.
struct Call {
  std::unique_lock<std::mutex> guard;
  int injected;  // The code that STANDIN_FAIL has for this call, or 0.
  int device;    // That of the thread's context; -1 if it has none, or if the device is lost.
  bool broken;   // Whether STANDIN_BREAK names the library on this device.
  bool skips;    // Whether kernels are being skipped.
};
Call enterLibrary(const char* library, const char* call);
// Puts work off until a stream is synchronised. False if the stream is not of the thread's context.
bool enqueue(void* stream, std::function<std::string()> work);
// Counts the objects that a library has made in the thread's context, which must not outlive it.
void countObjects(int more);

// cubin.cpp: what ptxas recorded of a kernel.
struct Compiled {
  bool found;
  size_t argumentBytes;
  size_t sharedBytes;
  unsigned maxThreads;
};
// The size of an image, and its architecture; 0 if it is no cubin.
size_t cubinSize(const void* image);
int cubinArchitecture(const void* image);
Compiled cubinKernel(const std::string& image, const std::string& name);

}  // namespace standin
