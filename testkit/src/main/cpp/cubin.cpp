// Reads from NVRTC's real output what a driver would check a launch against.
#include <elf.h>

#include <algorithm>

#include "machine.h"

namespace standin {

namespace {

// A record of .nv.info is a format byte, an attribute byte, and 16 bits of value or of length.
constexpr unsigned char SIZED_FORMAT = 4;
constexpr unsigned char MAX_THREADS = 0x05;
constexpr unsigned char PARAMETER_BYTES = 0x19;

template <typename T>
T read(const char* at) {
  T value;
  std::memcpy(&value, at, sizeof(T));
  return value;
}

void readAttributes(const char* at, const char* end, Compiled& kernel) {
  while (at < end) {
    const uint16_t value = read<uint16_t>(at + 2);
    if (at[1] == PARAMETER_BYTES) {
      kernel.argumentBytes = value;
    } else if (at[1] == MAX_THREADS) {
      kernel.maxThreads = read<uint32_t>(at + 4) * read<uint32_t>(at + 8) * read<uint32_t>(at + 12);
    }
    at += 4 + (at[0] == SIZED_FORMAT ? value : 0);
  }
}

}  // namespace

size_t cubinSize(const void* image) {
  const auto header = read<Elf64_Ehdr>(static_cast<const char*>(image));
  if (std::memcmp(header.e_ident, ELFMAG, SELFMAG) != 0 || header.e_machine != EM_CUDA) {
    return 0;
  }
  return std::max(header.e_shoff + header.e_shnum * sizeof(Elf64_Shdr),
                  header.e_phoff + header.e_phnum * sizeof(Elf64_Phdr));
}

int cubinArchitecture(const void* image) {
  const auto header = read<Elf64_Ehdr>(static_cast<const char*>(image));
  return header.e_flags >> (header.e_ident[EI_ABIVERSION] >= 8 ? 8 : 0) & 0xFF;
}

Compiled cubinKernel(const std::string& image, const std::string& name) {
  const char* start = image.data();
  const auto header = read<Elf64_Ehdr>(start);
  const auto section = [&](unsigned i) { return read<Elf64_Shdr>(start + header.e_shoff + i * sizeof(Elf64_Shdr)); };
  Compiled kernel = {false, 0, 0, 1024};
  for (unsigned i = 0; i < header.e_shnum; i++) {
    const Elf64_Shdr entry = section(i);
    const std::string title = start + section(header.e_shstrndx).sh_offset + entry.sh_name;
    if (title == ".text." + name) {
      kernel.found = true;
    } else if (title == ".nv.shared." + name) {
      kernel.sharedBytes = entry.sh_size;
    } else if (title == ".nv.info." + name) {
      readAttributes(start + entry.sh_offset, start + entry.sh_offset + entry.sh_size, kernel);
    }
  }
  return kernel;
}

}  // namespace standin
