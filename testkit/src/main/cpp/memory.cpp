// Device memory, and a check on every load and store that a kernel makes.
//
// The kernels are compiled with -fsanitize=thread but linked without its runtime, so g++ calls the
// hooks below. They find what compute-sanitizer's memcheck, initcheck and racecheck would, and
// also races on device memory, which show on a GPU only now and then.
#include <sys/mman.h>

#include <algorithm>
#include <set>
#include <vector>

#include "machine.h"

extern "C" char __start_cuda_shared[], __stop_cuda_shared[], __ehdr_start[], _end[];

namespace standin {

int runningDevice;

namespace {

// Addresses are never used twice, so a stale pointer always lands on freed memory.
constexpr size_t ARENA_BYTES = size_t{1} << 36;
constexpr size_t GUARD_BYTES = 4096;
constexpr size_t WORD = 4;

// For each word: 0 if it is not allocated, or else its device + 1, and WRITTEN.
constexpr unsigned char WRITTEN = 0x80;

char* reserve(size_t bytes) {
  return static_cast<char*>(
      mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0));
}

const uintptr_t arena = reinterpret_cast<uintptr_t>(reserve(ARENA_BYTES));
unsigned char* const states = reinterpret_cast<unsigned char*>(reserve(ARENA_BYTES / WORD));
size_t used = GUARD_BYTES;

unsigned char* state(uintptr_t address) { return states + (address - arena) / WORD; }
size_t words(size_t bytes) { return (bytes + WORD - 1) / WORD; }

enum class Access { READ, WRITE, ATOMIC };

// The last access of one kind to a shared word. Its thread is WARP_MATES or MANY after several.
struct Touch {
  uint64_t phase;
  uint64_t fence;
  unsigned thread;
  static constexpr unsigned WARP_MATES = 1 << 16;
  static constexpr unsigned MANY = 1 << 17;

  bool inOwnWarp() const { return (thread & ~WARP_MATES) / 32 == position.thread / 32; }

  // Whether nothing orders that access before the running thread's.
  bool isConcurrent() const {
    return phase == position.phase && thread != position.thread && (!inOwnWarp() || fence == position.fence);
  }

  void record() {
    thread = !isConcurrent() ? position.thread : inOwnWarp() ? position.thread | WARP_MATES : MANY;
    phase = position.phase;
    fence = position.fence;
  }
};

struct SharedWord {
  Touch read, write, atomic;
};

const uintptr_t sharedStart = reinterpret_cast<uintptr_t>(__start_cuda_shared);
const size_t sharedBytes = __stop_cuda_shared - __start_cuda_shared;
std::vector<SharedWord> sharedWords(words(sharedBytes));

inline void checkShared(SharedWord& word, Access access) {
  if (word.write.isConcurrent() || (access != Access::READ && word.read.isConcurrent()) ||
      (access != Access::ATOMIC && word.atomic.isConcurrent())) {
    fault("a race on shared memory");
  }
  if (access != Access::WRITE && word.write.phase < position.blockStart) {
    fault("a read of shared memory that this block has not written");
  }
  (access == Access::READ ? word.read : access == Access::WRITE ? word.write : word.atomic).record();
}

// The last write to a word of device memory. It is shared if several threads added atomically.
struct Write {
  uint64_t phase : 52;
  uint64_t thread : 10;
  uint64_t atomic : 1;
  uint64_t shared : 1;

  // Whether nothing orders it before the running thread's access. No barrier joins two blocks.
  bool isConcurrent() const {
    return phase >= position.launchStart &&
           (phase < position.blockStart || (phase == position.phase && (thread != position.thread || shared)));
  }
};

Write* const writes = reinterpret_cast<Write*>(reserve(ARENA_BYTES / WORD * sizeof(Write)));
std::set<uintptr_t>* corrupted;

Write* lastWrite(uintptr_t address) { return writes + (address - arena) / WORD; }

inline void checkOrder(uintptr_t address, Access access) {
  Write& last = *lastWrite(address);
  const bool concurrent = last.isConcurrent();
  if (concurrent && !(last.atomic && access == Access::ATOMIC)) {
    fault("a race on device memory");
  }
  if (access != Access::READ) {
    // Another block's addition stays on record, since this block's barriers do not order it.
    last = {concurrent ? last.phase : position.phase, position.thread, access == Access::ATOMIC, concurrent};
    if (corrupted) {
      corrupted->insert(address / WORD * WORD);
    }
  }
}

inline void checkWord(uintptr_t address, Access access) {
  if (address - sharedStart < sharedBytes) {
    checkShared(sharedWords[(address - sharedStart) / WORD], access);
  } else if (address - arena < ARENA_BYTES) {
    if ((*state(address) & ~WRITTEN) != runningDevice + 1) {
      fault("an access outside this device's allocations");
    }
    if (access != Access::WRITE && !(*state(address) & WRITTEN)) {
      fault("a read of device memory that was never written");
    }
    checkOrder(address, access);
    *state(address) |= WRITTEN;
  } else if (position.running && !isThreadStack(address)) {
    const bool constant = address >= reinterpret_cast<uintptr_t>(__ehdr_start) &&
                          address < reinterpret_cast<uintptr_t>(_end) && access == Access::READ;
    if (!constant) {
      fault("an access to memory that is not the device's");
    }
  }
}

inline void check(const void* pointer, size_t bytes, Access access) {
  for (size_t offset = 0; offset < bytes; offset += WORD) {
    checkWord(reinterpret_cast<uintptr_t>(pointer) + offset, access);
  }
}

}  // namespace

uintptr_t allocate(size_t bytes, int device) {
  const uintptr_t address = arena + used;
  const size_t span = (bytes / GUARD_BYTES + 2) * GUARD_BYTES;
  if (used + span > ARENA_BYTES) {
    return 0;
  }
  used += span;
  // Poison: all ones is NaN as a float or a double.
  std::memset(reinterpret_cast<void*>(address), 0xFF, bytes);
  std::fill_n(state(address), words(bytes), device + 1);
  return address;
}

void release(uintptr_t address, size_t bytes) {
  std::fill_n(state(address), words(bytes), 0);
  madvise(reinterpret_cast<void*>(address), bytes, MADV_DONTNEED);
  madvise(lastWrite(address), words(bytes) * sizeof(Write), MADV_DONTNEED);
}

bool isAllocated(uintptr_t address, size_t bytes, int device) {
  return address - arena < used && bytes <= used - (address - arena) &&
         std::all_of(state(address), state(address) + words(bytes),
                     [&](unsigned char s) { return (s & ~WRITTEN) == device + 1; });
}

bool isWritten(uintptr_t address, size_t bytes) {
  return std::all_of(state(address), state(address) + words(bytes), [](unsigned char s) { return s & WRITTEN; });
}

void markWritten(uintptr_t address, size_t bytes) {
  std::for_each(state(address), state(address) + words(bytes), [](unsigned char& s) { s |= WRITTEN; });
}

void corruptWritesOf(const std::function<void()>& work) {
  std::set<uintptr_t> addresses;
  corrupted = &addresses;
  work();
  corrupted = nullptr;
  for (const uintptr_t address : addresses) {
    *reinterpret_cast<unsigned*>(address) += 1 << 18;
  }
}

int atomicAddTo(int* address, int value) {
  check(address, sizeof(value), Access::ATOMIC);
  return (*address += value) - value;
}

unsigned long long atomicAddTo(unsigned long long* address, unsigned long long value) {
  check(address, sizeof(value), Access::ATOMIC);
  return (*address += value) - value;
}

#define HOOKS(bytes)                                                                          \
  extern "C" void __tsan_read##bytes(void* address) { check(address, bytes, Access::READ); } \
  extern "C" void __tsan_write##bytes(void* address) { check(address, bytes, Access::WRITE); }
HOOKS(1) HOOKS(2) HOOKS(4) HOOKS(8) HOOKS(16)
extern "C" void __tsan_read_range(void* address, size_t bytes) { check(address, bytes, Access::READ); }
extern "C" void __tsan_write_range(void* address, size_t bytes) { check(address, bytes, Access::WRITE); }
extern "C" void __tsan_init() {}

}  // namespace standin
