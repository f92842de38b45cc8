// Runs each thread of a block on a stack of its own, switching at barriers and shuffles.
#include <sys/mman.h>
#include <ucontext.h>

#include <map>

#include "machine.h"

namespace standin {

Position position;

namespace {

constexpr unsigned MAX_THREADS = 1024;
constexpr unsigned WARP = 32;
// The odd size keeps the tops of the stacks out of one cache set.
constexpr size_t STACK_BYTES = 64 * 1024 + 320;

enum class State { READY, AT_BARRIER, AT_WARP, DONE };

struct Thread {
  void* context[5];
  bool started;
  State state;
  Dim3 index;
  int line;
  unsigned given;
  unsigned source;
  unsigned taken;
  bool fences;
};

Thread threads[MAX_THREADS];
uint64_t fences[MAX_THREADS / WARP];
void* scheduler[5];
char* const stacks = static_cast<char*>(
    mmap(nullptr, MAX_THREADS * STACK_BYTES, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0));

struct {
  const Kernel* kernel;
  const char* arguments;
  Dim3 grid, block, index;
  std::string fault;
} launch;

std::map<std::string, Kernel>& registry() {
  static std::map<std::string, Kernel> kernels;
  return kernels;
}

// swapcontext makes a system call each time, so it only starts a stack; these builtins switch.
// Other threads run inside these calls, so the compiler must assume nothing about what they write.
[[noreturn, gnu::noipa]] void jump(void** context) { __builtin_longjmp(context, 1); }

[[gnu::noipa]] void pause(State state) {
  Thread& self = threads[position.thread];
  self.state = state;
  if (!__builtin_setjmp(self.context)) {
    jump(scheduler);
  }
}

void threadMain() {
  while (true) {
    launch.kernel->run(launch.arguments);
    pause(State::DONE);
  }
}

[[gnu::noipa]] void start(unsigned thread) {
  static ucontext_t context;
  getcontext(&context);
  context.uc_stack = {stacks + thread * STACK_BYTES, 0, STACK_BYTES};
  makecontext(&context, threadMain, 0);
  threads[thread].started = true;
  setcontext(&context);
}

[[gnu::noipa]] void resume(unsigned thread) {
  position.thread = thread;
  position.fence = fences[thread / WARP];
  if (!__builtin_setjmp(scheduler)) {
    threads[thread].started ? jump(threads[thread].context) : start(thread);
  }
}

// Runs a warp until each of its threads has ended or stands at a block barrier.
void runWarp(unsigned first, unsigned end) {
  while (true) {
    unsigned waiting = 0;
    for (unsigned thread = first; thread < end && launch.fault.empty(); thread++) {
      if (threads[thread].state == State::READY) {
        resume(thread);
      }
      waiting += threads[thread].state == State::AT_WARP;
    }
    if (waiting == 0 || !launch.fault.empty()) {
      return;
    }
    if (waiting != WARP) {
      launch.fault = "a shuffle or __syncwarp was not reached by the whole warp";
      return;
    }
    fences[first / WARP] += threads[first].fences;
    for (unsigned thread = first; thread < end; thread++) {
      threads[thread].taken = threads[first + threads[thread].source].given;
      threads[thread].state = State::READY;
    }
  }
}

void runBlock(unsigned count) {
  position.blockStart = position.phase + 1;
  for (unsigned waiting = count; waiting != 0 && launch.fault.empty();) {
    position.phase++;
    for (unsigned thread = 0; thread < count; thread++) {
      threads[thread].state = State::READY;
    }
    for (unsigned first = 0; first < count; first += WARP) {
      runWarp(first, std::min(count, first + WARP));
    }
    waiting = 0;
    unsigned together = 0;
    for (unsigned thread = 0; thread < count; thread++) {
      waiting += threads[thread].state == State::AT_BARRIER;
      together += threads[thread].state == State::AT_BARRIER && threads[thread].line == threads[0].line;
    }
    if (waiting != 0 && together != count && launch.fault.empty()) {
      launch.fault = "a __syncthreads was not reached by the whole block";
    }
  }
}

}  // namespace

std::string execute(const Kernel& kernel, Dim3 grid, Dim3 block, const char* arguments) {
  launch = {&kernel, arguments, grid, block, {}, ""};
  const unsigned count = block.x * block.y * block.z;
  for (unsigned thread = 0; thread < count; thread++) {
    threads[thread].index = {thread % block.x, thread / block.x % block.y, thread / block.x / block.y};
  }
  position.running = true;
  position.launchStart = position.phase + 1;
  // Backwards, since a GPU promises no order among blocks.
  for (size_t i = size_t{grid.x} * grid.y * grid.z; i-- > 0 && launch.fault.empty();) {
    launch.index = {unsigned(i % grid.x), unsigned(i / grid.x % grid.y), unsigned(i / grid.x / grid.y)};
    runBlock(count);
  }
  position.running = false;
  for (unsigned thread = 0; thread < count && !launch.fault.empty(); thread++) {
    threads[thread].started = false;
  }
  return launch.fault;
}

void fault(const std::string& what) {
  launch.fault = what + " (block " + std::to_string(launch.index.x) + "," + std::to_string(launch.index.y) +
                 ", thread " + std::to_string(position.thread) + ")";
  jump(scheduler);
}

bool isThreadStack(uintptr_t address) {
  return address - reinterpret_cast<uintptr_t>(stacks + position.thread * STACK_BYTES) < STACK_BYTES;
}

void blockBarrier(int line) {
  threads[position.thread].line = line;
  pause(State::AT_BARRIER);
}

unsigned exchange(unsigned mask, unsigned value, unsigned lane, bool relative, bool fence) {
  if (mask != ~0u) {
    fault("the stand-in knows only full-warp masks");
  }
  Thread& self = threads[position.thread];
  self.given = value;
  self.source = (relative ? position.thread ^ lane : lane) % WARP;
  self.fences = fence;
  pause(State::AT_WARP);
  return self.taken;
}

Dim3 threadIndex() { return threads[position.thread].index; }
Dim3 blockIndex() { return launch.index; }
Dim3 blockSize() { return launch.block; }
Dim3 gridSize() { return launch.grid; }

void registerKernel(const char* name, Kernel kernel) { registry()[name] = kernel; }

const Kernel* findKernel(const std::string& name) {
  const auto found = registry().find(name);
  return found == registry().end() ? nullptr : &found->second;
}

}  // namespace standin
