// A stand-in for libcuda.so.1, for tests: the calls that Fovea makes, held to the rules of NVIDIA's
// driver API, on two simulated devices. Work on a stream is put off until the stream is
// synchronised, so a missing synchronisation gives wrong results every time.
//
// STANDIN_FAIL=call:n:code makes the nth such call, and all later ones, return the code.
// STANDIN_BREAK=kernel:device makes that kernel's results wrong on that device, or on both for -1.
//   The kernel "nvjpeg" is that library's decoder.
// STANDIN_REAL_NVJPEG=1 leaves NVIDIA's own nvJPEG in place, which can do nothing with this driver.
// STANDIN_REPORT=file receives, at exit, the launches on each device and the objects leaked.
// A test in the same process has the native methods of StandInDriver, at the end of this file.
#include <dlfcn.h>

#include <cstdio>
#include <cstdlib>
#include <functional>
#include <list>
#include <map>
#include <memory>
#include <mutex>
#include <set>
#include <utility>
#include <vector>

#include "machine.h"

using namespace standin;

namespace {

enum Result {
  SUCCESS = 0,
  INVALID_VALUE = 1,
  OUT_OF_MEMORY = 2,
  NOT_INITIALIZED = 3,
  NO_DEVICE = 100,
  INVALID_DEVICE = 101,
  INVALID_IMAGE = 200,
  INVALID_CONTEXT = 201,
  NO_BINARY_FOR_GPU = 209,
  INVALID_HANDLE = 400,
  NOT_FOUND = 500,
  NOT_READY = 600,
  ILLEGAL_ADDRESS = 700,
  LAUNCH_OUT_OF_RESOURCES = 701,
  LAUNCH_FAILED = 719,
};

constexpr int DEVICES = 2;
constexpr size_t MEMORY_BYTES = size_t{2} << 30;
constexpr size_t MAX_SHARED_BYTES = 48 << 10;

struct Function {
  std::string name;
  Compiled compiled;
  const Kernel* kernel;
};

struct Module {
  std::string image;
  std::list<Function> functions;
};

struct Stream {
  std::list<std::function<std::string()>> work;

  // Runs its work while a condition holds. Returns what went wrong, or "".
  std::string runWhile(const std::function<bool()>& condition) {
    std::string fault;
    while (fault.empty() && !work.empty() && condition()) {
      const auto next = std::move(work.front());
      work.pop_front();
      fault = next();
    }
    return fault;
  }
};

// Its latest record, which a copy keeps.
struct Event {
  Stream* stream = nullptr;
  std::shared_ptr<bool> pending = std::make_shared<bool>(false);
  bool sleeps = false;

  std::string await() const {
    return *pending ? stream->runWhile([&] { return *pending; }) : "";
  }
};

// The order of StandInDriver.Traffic.
enum Counter { CALLS, LAUNCHES, WAITS, SPINNING_WAITS, UPLOADED_BYTES, DOWNLOADS, DOWNLOADED_BYTES, COUNTERS };

// What outlives a device's context.
struct Device {
  long counts[COUNTERS];
  long lostAtCall;  // From this call on, every one fails; 0 for never.
  std::string brokenKernel;
};

struct Context {
  int device;
  int architecture;
  int references = 0;
  Result stuck = SUCCESS;  // A fault on the device spoils its context for good.
  size_t usedBytes = 0;
  bool sleeps = false;
  std::map<uintptr_t, size_t> allocations = {};
  std::map<char*, size_t> pinned = {};
  std::set<Stream*> streams = {};
  std::set<Module*> modules = {};
  std::set<Function*> functions = {};
  std::set<Event*> events = {};
  long libraryObjects = 0;
};

std::mutex lock;
bool initialised;
bool skipsKernels;
// By their size. They come again while kernels are skipped, so that the host works on real values.
std::map<size_t, std::string> lastDownloads;
long leaked;
Context contexts[DEVICES] = {{0, 86}, {1, 75}};
Device devices[DEVICES];
thread_local Context* current;

Result refuse(Result code, const std::string& why) {
  std::fprintf(stderr, "stand-in driver: %s\n", why.c_str());
  return code;
}

Result injected(const char* call) {
  static long calls;
  char name[64];
  long first;
  int code;
  const char* plan = std::getenv("STANDIN_FAIL");
  const bool planned = plan && std::sscanf(plan, "%63[^:]:%ld:%d", name, &first, &code) == 3;
  if (!planned || std::strncmp(call, name, std::strlen(name)) != 0 || ++calls < first) {
    return SUCCESS;
  }
  if (code == LAUNCH_FAILED && current) {
    current->stuck = LAUNCH_FAILED;
  }
  return static_cast<Result>(code);
}

// Counts a call to a device, and says whether the device has been lost by now.
bool isLost(int device) {
  const long call = ++devices[device].counts[CALLS];
  if (devices[device].lostAtCall != 0 && call >= devices[device].lostAtCall) {
    contexts[device].stuck = LAUNCH_FAILED;
    return true;
  }
  return false;
}

bool isBroken(const std::string& kernel, int device) {
  const char* plan = std::getenv("STANDIN_BREAK");
  return kernel == devices[device].brokenKernel ||
         (plan && (plan == kernel + ":-1" || plan == kernel + ":" + std::to_string(device)));
}

void count(Counter counter, long amount = 1) { devices[current->device].counts[counter] += amount; }

#define REQUIRE(condition, code) \
  if (!(condition)) return refuse(code, std::string(__func__) + " needs " #condition)
#define ENTER                                    \
  const std::lock_guard<std::mutex> guard(lock); \
  if (const Result code = injected(__func__)) return code
#define ENTER_DRIVER \
  ENTER;             \
  REQUIRE(initialised, NOT_INITIALIZED)
#define ENTER_DEVICE(device)                                \
  ENTER_DRIVER;                                             \
  REQUIRE(device >= 0 && device < DEVICES, INVALID_DEVICE); \
  if (isLost(device)) return LAUNCH_FAILED
#define ENTER_CONTEXT                                           \
  ENTER;                                                        \
  REQUIRE(current && current->references > 0, INVALID_CONTEXT); \
  if (isLost(current->device) || current->stuck) return current->stuck
#define ENTER_STREAM(stream) \
  ENTER_CONTEXT;             \
  REQUIRE(current->streams.count(stream), INVALID_HANDLE)

bool isPinned(const void* host, size_t bytes) {
  char* start = static_cast<char*>(const_cast<void*>(host));
  auto block = current->pinned.upper_bound(start);
  return block != current->pinned.begin() && (--block, start + bytes <= block->first + block->second);
}

long liveObjects(const Context& context) {
  return context.allocations.size() + context.pinned.size() + context.streams.size() + context.modules.size() +
         context.events.size() + context.libraryObjects;
}

long leaks() { return leaked + contexts[0].references + contexts[1].references; }

struct Report {
  ~Report() {
    const char* path = std::getenv("STANDIN_REPORT");
    if (FILE* file = path ? std::fopen(path, "w") : nullptr) {
      std::fprintf(file, "%ld %ld %ld\n", devices[0].counts[LAUNCHES], devices[1].counts[LAUNCHES], leaks());
      std::fclose(file);
    }
  }
} report;

}  // namespace

namespace standin {

Call enterLibrary(const char* library, const char* call) {
  std::unique_lock<std::mutex> guard(lock);
  const bool usable = current && current->references > 0 && !isLost(current->device) && !current->stuck;
  return {std::move(guard), injected(call), usable ? current->device : -1, usable && isBroken(library, current->device),
          skipsKernels};
}

bool enqueue(void* handle, std::function<std::string()> work) {
  Stream* stream = static_cast<Stream*>(handle);
  return current->streams.count(stream) && (stream->work.push_back(std::move(work)), true);
}

void countObjects(int more) { current->libraryObjects += more; }

}  // namespace standin

#pragma GCC visibility push(default)
extern "C" {

Result cuInit(unsigned flags) {
  ENTER;
  REQUIRE(flags == 0, INVALID_VALUE);
  initialised = true;
  // Global symbols come first, so the bindings then find nvjpeg.cpp's in place of NVIDIA's.
  if (!std::getenv("STANDIN_REAL_NVJPEG")) {
    dlopen("libcuda.so.1", RTLD_LAZY | RTLD_NOLOAD | RTLD_GLOBAL);
  }
  return SUCCESS;
}

Result cuGetErrorName(Result code, const char** name) {
  static const std::map<Result, const char*> names = {
#define NAME(code) {code, "CUDA_ERROR_" #code}
      NAME(INVALID_VALUE),     NAME(OUT_OF_MEMORY),  NAME(NOT_INITIALIZED), NAME(NO_DEVICE),
      NAME(INVALID_DEVICE),    NAME(INVALID_IMAGE),  NAME(INVALID_CONTEXT), NAME(NO_BINARY_FOR_GPU),
      NAME(INVALID_HANDLE),    NAME(NOT_FOUND),      NAME(ILLEGAL_ADDRESS), NAME(LAUNCH_FAILED),
      NAME(LAUNCH_OUT_OF_RESOURCES)};
  *name = names.count(code) ? names.at(code) : nullptr;
  return *name ? SUCCESS : INVALID_VALUE;
}

Result cuDriverGetVersion(int* version) {
  *version = 12090;
  return SUCCESS;
}

Result cuDeviceGetCount(int* count) {
  ENTER_DRIVER;
  *count = DEVICES;
  return SUCCESS;
}

Result cuDeviceGet(int* device, int ordinal) {
  ENTER_DEVICE(ordinal);
  *device = ordinal;
  return SUCCESS;
}

Result cuDeviceGetName(char* name, int length, int device) {
  ENTER_DEVICE(device);
  std::snprintf(name, length, "CPU stand-in for tests");
  return SUCCESS;
}

Result cuDeviceGetAttribute(int* value, int attribute, int device) {
  ENTER_DEVICE(device);
  constexpr int MAJOR = 75;
  constexpr int MINOR = 76;
  REQUIRE(attribute == MAJOR || attribute == MINOR, INVALID_VALUE);
  *value = attribute == MAJOR ? contexts[device].architecture / 10 : contexts[device].architecture % 10;
  return SUCCESS;
}

Result cuDevicePrimaryCtxRetain(Context** context, int device) {
  ENTER_DEVICE(device);
  *context = &contexts[device];
  contexts[device].references++;
  return SUCCESS;
}

Result cuDevicePrimaryCtxSetFlags_v2(int device, unsigned flags) {
  ENTER_DEVICE(device);
  constexpr unsigned SCHEDULING = 7;
  constexpr unsigned BLOCKING_SYNC = 4;
  contexts[device].sleeps = (flags & SCHEDULING) == BLOCKING_SYNC;
  return SUCCESS;
}

// Letting go of a context works on a lost device too.
Result cuDevicePrimaryCtxRelease_v2(int device) {
  ENTER_DRIVER;
  REQUIRE(device >= 0 && device < DEVICES, INVALID_DEVICE);
  Context& context = contexts[device];
  REQUIRE(context.references > 0, INVALID_CONTEXT);
  if (--context.references == 0) {
    // Nothing can be freed in a spoilt context, so only a sound one can leak.
    leaked += context.stuck ? 0 : liveObjects(context);
    for (const auto& [address, bytes] : context.allocations) {
      release(address, bytes);
    }
    for (const auto& [host, bytes] : context.pinned) {
      std::free(host);
    }
    context = {device, context.architecture};
  }
  return SUCCESS;
}

Result cuCtxSetCurrent(Context* context) {
  ENTER_DRIVER;
  REQUIRE(!context || (context >= contexts && context < contexts + DEVICES), INVALID_CONTEXT);
  current = context;
  return context && isLost(context->device) ? LAUNCH_FAILED : SUCCESS;
}

Result cuMemGetInfo_v2(size_t* free, size_t* total) {
  ENTER_CONTEXT;
  *free = MEMORY_BYTES - current->usedBytes;
  *total = MEMORY_BYTES;
  return SUCCESS;
}

Result cuMemAlloc_v2(uintptr_t* address, size_t bytes) {
  ENTER_CONTEXT;
  REQUIRE(bytes > 0, INVALID_VALUE);
  if (bytes > MEMORY_BYTES - current->usedBytes || !(*address = allocate(bytes, current->device))) {
    return OUT_OF_MEMORY;
  }
  current->allocations[*address] = bytes;
  current->usedBytes += bytes;
  return SUCCESS;
}

Result cuMemFree_v2(uintptr_t address) {
  ENTER_CONTEXT;
  REQUIRE(current->allocations.count(address), INVALID_VALUE);
  release(address, current->allocations[address]);
  current->usedBytes -= current->allocations[address];
  current->allocations.erase(address);
  return SUCCESS;
}

Result cuMemHostAlloc(char** host, size_t bytes, unsigned flags) {
  ENTER_CONTEXT;
  REQUIRE(bytes > 0 && flags == 0, INVALID_VALUE);
  *host = static_cast<char*>(std::memset(std::malloc(bytes), 0xFF, bytes));
  current->pinned[*host] = bytes;
  return SUCCESS;
}

Result cuMemFreeHost(char* host) {
  ENTER_CONTEXT;
  REQUIRE(current->pinned.erase(host), INVALID_VALUE);
  std::free(host);
  return SUCCESS;
}

Result cuStreamCreate(Stream** stream, unsigned flags) {
  ENTER_CONTEXT;
  REQUIRE(flags <= 1, INVALID_VALUE);
  current->streams.insert(*stream = new Stream);
  return SUCCESS;
}

Result cuStreamSynchronize(Stream* stream) {
  ENTER_STREAM(stream);
  count(WAITS);
  count(SPINNING_WAITS, !current->sleeps);
  runningDevice = current->device;
  const std::string fault = stream->runWhile([] { return true; });
  return fault.empty() ? SUCCESS : current->stuck = refuse(ILLEGAL_ADDRESS, fault);
}

Result cuEventCreate(Event** event, unsigned flags) {
  ENTER_CONTEXT;
  REQUIRE(flags <= 3, INVALID_VALUE);
  current->events.insert(*event = new Event);
  (*event)->sleeps = flags & 1;
  return SUCCESS;
}

Result cuEventRecord(Event* event, Stream* stream) {
  ENTER_STREAM(stream);
  REQUIRE(current->events.count(event), INVALID_HANDLE);
  event->stream = stream;
  stream->work.push_back([pending = event->pending = std::make_shared<bool>(true)] {
    *pending = false;
    return "";
  });
  return SUCCESS;
}

Result cuEventQuery(Event* event) {
  ENTER_CONTEXT;
  REQUIRE(current->events.count(event), INVALID_HANDLE);
  return *event->pending ? NOT_READY : SUCCESS;
}

Result cuEventSynchronize(Event* event) {
  ENTER_CONTEXT;
  REQUIRE(current->events.count(event), INVALID_HANDLE);
  count(WAITS);
  count(SPINNING_WAITS, !event->sleeps);
  runningDevice = current->device;
  const std::string fault = event->await();
  return fault.empty() ? SUCCESS : current->stuck = refuse(ILLEGAL_ADDRESS, fault);
}

Result cuStreamWaitEvent(Stream* stream, Event* event, unsigned flags) {
  ENTER_STREAM(stream);
  REQUIRE(current->events.count(event) && flags == 0, INVALID_HANDLE);
  stream->work.push_back([recorded = *event] { return recorded.await(); });
  return SUCCESS;
}

Result cuEventDestroy_v2(Event* event) {
  ENTER_CONTEXT;
  REQUIRE(current->events.erase(event), INVALID_HANDLE);
  delete event;
  return SUCCESS;
}

Result cuStreamDestroy_v2(Stream* stream) {
  ENTER_STREAM(stream);
  REQUIRE(stream->work.empty(), INVALID_VALUE);
  current->streams.erase(stream);
  delete stream;
  return SUCCESS;
}

// A driver also takes pageable memory here, but then copies synchronously, which Fovea must not.
Result cuMemcpyHtoDAsync_v2(uintptr_t device, const void* host, size_t bytes, Stream* stream) {
  ENTER_STREAM(stream);
  REQUIRE(isAllocated(device, bytes, current->device) && isPinned(host, bytes), INVALID_VALUE);
  count(UPLOADED_BYTES, bytes);
  stream->work.push_back([=] {
    if (!isAllocated(device, bytes, runningDevice)) {
      return "a copy to memory that was freed meanwhile";
    }
    if (!skipsKernels) {
      std::memcpy(reinterpret_cast<void*>(device), host, bytes);
      markWritten(device, bytes);
    }
    return "";
  });
  return SUCCESS;
}

Result cuMemcpyDtoHAsync_v2(void* host, uintptr_t device, size_t bytes, Stream* stream) {
  ENTER_STREAM(stream);
  REQUIRE(isAllocated(device, bytes, current->device) && isPinned(host, bytes), INVALID_VALUE);
  count(DOWNLOADS);
  count(DOWNLOADED_BYTES, bytes);
  stream->work.push_back([=] {
    std::string& earlier = lastDownloads[bytes];
    std::memcpy(host, skipsKernels && !earlier.empty() ? earlier.data() : reinterpret_cast<char*>(device), bytes);
    if (!skipsKernels) {
      earlier.assign(static_cast<char*>(host), bytes);
    }
    return skipsKernels || isWritten(device, bytes) ? "" : "a copy of device memory that was never written";
  });
  return SUCCESS;
}

Result cuMemsetD32Async(uintptr_t device, unsigned value, size_t count, Stream* stream) {
  ENTER_STREAM(stream);
  REQUIRE(device % 4 == 0 && isAllocated(device, 4 * count, current->device), INVALID_VALUE);
  stream->work.push_back([=] {
    std::fill_n(reinterpret_cast<unsigned*>(device), count, value);
    markWritten(device, 4 * count);
    return "";
  });
  return SUCCESS;
}

Result cuModuleLoadData(Module** module, const void* image) {
  ENTER_CONTEXT;
  REQUIRE(cubinSize(image) > 0, INVALID_IMAGE);
  const int built = cubinArchitecture(image);
  REQUIRE(built / 10 == current->architecture / 10 && built <= current->architecture, NO_BINARY_FOR_GPU);
  current->modules.insert(*module = new Module{std::string(static_cast<const char*>(image), cubinSize(image)), {}});
  return SUCCESS;
}

Result cuModuleGetFunction(Function** function, Module* module, const char* name) {
  ENTER_CONTEXT;
  REQUIRE(current->modules.count(module), INVALID_HANDLE);
  const Compiled compiled = cubinKernel(module->image, name);
  const Kernel* kernel = findKernel(name);
  REQUIRE(compiled.found && kernel, NOT_FOUND);
  REQUIRE(compiled.argumentBytes == kernel->argumentBytes, INVALID_IMAGE);
  current->functions.insert(*function = &module->functions.emplace_back(Function{name, compiled, kernel}));
  return SUCCESS;
}

Result cuModuleUnload(Module* module) {
  ENTER_CONTEXT;
  REQUIRE(current->modules.erase(module), INVALID_HANDLE);
  for (Function& function : module->functions) {
    current->functions.erase(&function);
  }
  delete module;
  return SUCCESS;
}

// Arguments must come in one buffer, since only that form tells the driver their size.
Result cuLaunchKernel(Function* function, unsigned gridX, unsigned gridY, unsigned gridZ, unsigned blockX,
                      unsigned blockY, unsigned blockZ, unsigned sharedBytes, Stream* stream,
                      void** parameters, uintptr_t* extra) {
  ENTER_STREAM(stream);
  REQUIRE(current->functions.count(function), INVALID_HANDLE);
  REQUIRE(gridX >= 1 && gridX < 1u << 31 && gridY >= 1 && gridY <= 65535 && gridZ >= 1 && gridZ <= 65535,
          INVALID_VALUE);
  const size_t threads = size_t{blockX} * blockY * blockZ;
  REQUIRE(threads >= 1 && threads <= 1024 && blockZ <= 64, INVALID_VALUE);
  REQUIRE(threads <= function->compiled.maxThreads, LAUNCH_OUT_OF_RESOURCES);
  REQUIRE(function->compiled.sharedBytes + sharedBytes <= MAX_SHARED_BYTES, INVALID_VALUE);
  REQUIRE(!parameters && extra && extra[0] == 1 && extra[2] == 2 && extra[4] == 0, INVALID_VALUE);
  const size_t bytes = *reinterpret_cast<size_t*>(extra[3]);
  REQUIRE(bytes == function->compiled.argumentBytes, LAUNCH_OUT_OF_RESOURCES);
  count(LAUNCHES);
  if (skipsKernels) {
    return SUCCESS;
  }
  stream->work.push_back([=, launched = *function, arguments = std::string(reinterpret_cast<char*>(extra[1]), bytes)] {
    std::string fault;
    const auto run = [&] {
      fault = execute(*launched.kernel, {gridX, gridY, gridZ}, {blockX, blockY, blockZ}, arguments.data());
    };
    isBroken(launched.name, runningDevice) ? corruptWritesOf(run) : run();
    return fault.empty() ? fault : launched.name + ": " + fault;
  });
  return SUCCESS;
}

// These take only numbers from Java, and so need no JNI header.
#define NATIVE(name, ...) Java_org_fovea_testkit_StandInDriver_##name(void*, void*, ##__VA_ARGS__)

long NATIVE(count, int device, int counter) {
  const std::lock_guard<std::mutex> guard(lock);
  return devices[device].counts[counter];
}

long NATIVE(leaks) {
  const std::lock_guard<std::mutex> guard(lock);
  return leaks();
}

void NATIVE(lose, int device, long call) {
  const std::lock_guard<std::mutex> guard(lock);
  devices[device].lostAtCall = devices[device].counts[CALLS] + call;
}

void NATIVE(appendToBrokenKernel, int device, char16_t letter) {
  const std::lock_guard<std::mutex> guard(lock);
  devices[device].brokenKernel += static_cast<char>(letter);
}

void NATIVE(skipKernels) {
  const std::lock_guard<std::mutex> guard(lock);
  skipsKernels = true;
}

void NATIVE(mend) {
  const std::lock_guard<std::mutex> guard(lock);
  skipsKernels = false;
  lastDownloads.clear();
  for (int device = 0; device < DEVICES; device++) {
    devices[device].lostAtCall = 0;
    devices[device].brokenKernel.clear();
    contexts[device].stuck = contexts[device].references == 0 ? SUCCESS : contexts[device].stuck;
  }
}

void NATIVE(setDevice, int device) { current = &contexts[device]; }

}  // extern "C"
#pragma GCC visibility pop
