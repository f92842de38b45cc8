// A stand-in for nvJPEG, held to the rules of NVIDIA's manual. It decodes with libjpeg's
// floating-point IDCT, which differs from the host's as another decoder's would. Only device 0 has a
// hardware decoder. A file is read, and its planes are written, only when the stream gets that far.
#include <csetjmp>
#include <cstdio>
#include <map>
#include <memory>
#include <vector>

#include <jpeglib.h>

#include "machine.h"

using namespace standin;

namespace {

enum Status { SUCCESS, NOT_INITIALIZED, INVALID_PARAMETER, BAD_JPEG, NOT_SUPPORTED, EXECUTION_FAILED = 6, ARCH_MISMATCH };
enum Backend { DEFAULT, HYBRID, GPU_HYBRID, HARDWARE };
enum Kind { HANDLE, STATE, DECODER, STREAM, PARAMETERS, PINNED, DEVICE };
enum Phase { IDLE, ON_HOST, ON_DEVICE };
constexpr int YUV = 1;

struct File {
  const unsigned char* bytes;
  size_t length;
};

struct Image {
  unsigned char* channel[4];
  size_t pitch[4];
};

struct Header {
  bool sound, progressive, arithmetic;
  int width, height, components, across, down;
};

// Any of the library's objects; each kind uses a few of the fields.
struct Object {
  Kind kind;
  int device;
  Object* owner;
  int backend = DEFAULT;
  int children = 0;
  int format = -1;
  int batch = 0;
  Phase phase = IDLE;
  Object* pinned = nullptr;
  Object* buffer = nullptr;
  File file = {};
  Header header = {};
  bool whole = false;
  std::shared_ptr<bool> inFlight = std::make_shared<bool>(false);
};

std::map<Object*, std::unique_ptr<Object>> objects;

Status refuse(const std::string& why) {
  std::fprintf(stderr, "stand-in driver: %s\n", why.c_str());
  return INVALID_PARAMETER;
}

#define REQUIRE(condition) \
  if (!(condition)) return refuse(std::string(__func__) + " needs " #condition)
#define ENTER                                                   \
  const Call call = enterLibrary("nvjpeg", __func__);           \
  if (call.injected) return static_cast<Status>(call.injected); \
  if (call.device < 0) return EXECUTION_FAILED
#define IS(object, wanted) (objects.count(object) && object->kind == wanted && object->device == call.device)

Status make(Object** made, Kind kind, int device, Object* owner, int backend = DEFAULT) {
  *made = new Object{kind, device, owner, backend};
  objects[*made].reset(*made);
  if (owner) {
    owner->children++;
  }
  countObjects(1);
  return SUCCESS;
}

Status destroy(const char* name, Object* object, Kind kind) {
  const Call call = enterLibrary("nvjpeg", name);
  if (call.device < 0) {
    return EXECUTION_FAILED;
  }
  REQUIRE(IS(object, kind) && object->children == 0 && !*object->inFlight);
  if (object->owner) {
    object->owner->children--;
  }
  objects.erase(object);
  countObjects(-1);
  return SUCCESS;
}

// Reads the header, and with an image the planes too.
Header read(File file, const Image* image = nullptr, int error = 0) {
  struct Errors : jpeg_error_mgr {
    std::jmp_buf jump;
  } errors;
  jpeg_decompress_struct in;
  std::vector<unsigned char> row(4 << 16);
  in.err = jpeg_std_error(&errors);
  errors.error_exit = [](j_common_ptr own) { std::longjmp(static_cast<Errors*>(own->err)->jump, 1); };
  errors.output_message = [](j_common_ptr) {};
  jpeg_create_decompress(&in);
  if (setjmp(errors.jump)) {
    jpeg_destroy_decompress(&in);
    return {};
  }
  jpeg_mem_src(&in, file.bytes, file.length);
  jpeg_read_header(&in, TRUE);
  const Header header = {true, !!in.progressive_mode, !!in.arith_code, static_cast<int>(in.image_width),
                         static_cast<int>(in.image_height), in.num_components, in.max_h_samp_factor, in.max_v_samp_factor};
  if (image) {
    in.out_color_space = in.jpeg_color_space;
    in.dct_method = JDCT_FLOAT;
    in.do_fancy_upsampling = in.do_block_smoothing = FALSE;
    jpeg_start_decompress(&in);
    for (int y = 0; y < header.height; y++) {
      unsigned char* samples = row.data();
      jpeg_read_scanlines(&in, &samples, 1);
      for (int plane = 0; plane < header.components; plane++) {
        const int across = plane ? header.across : 1;
        unsigned char* out = image->channel[plane] + y / (plane ? header.down : 1) * image->pitch[plane];
        for (int x = 0; x < header.width; x += across) {
          out[x / across] = samples[x * header.components + plane] + error;
        }
        markWritten(reinterpret_cast<uintptr_t>(out), (header.width + across - 1) / across);
      }
    }
  }
  jpeg_destroy_decompress(&in);
  return header;
}

bool supports(int backend, const Header& header) {
  return header.sound && !header.arithmetic && (header.components == 1 || header.components == 3) &&
         (backend < GPU_HYBRID || !header.progressive) && (backend != HARDWARE || header.across <= 2);
}

bool fits(const Image& image, const Header& header, int device) {
  for (int plane = 0; plane < header.components; plane++) {
    const size_t width = plane ? (header.width + header.across - 1) / header.across : header.width;
    const size_t rows = plane ? (header.height + header.down - 1) / header.down : header.height;
    if (image.pitch[plane] < width || !isAllocated(reinterpret_cast<uintptr_t>(image.channel[plane]), rows * image.pitch[plane], device)) {
      return false;
    }
  }
  return true;
}

// The objects are in use until the stream has done this.
Status queue(const Call& call, void* stream, std::vector<Object*> users, std::vector<File> files, std::vector<Image> images) {
  std::vector<std::string> copies;
  for (size_t i = 0; i < files.size(); i++) {
    REQUIRE(fits(images[i], read(files[i]), call.device));
    copies.emplace_back(reinterpret_cast<const char*>(files[i].bytes), call.skips ? 0 : files[i].length);
  }
  const auto inFlight = std::make_shared<bool>(true);
  for (Object* user : users) {
    user->inFlight = inFlight;
  }
  REQUIRE(enqueue(stream, [=, error = call.broken ? 9 : 0, skips = call.skips] {
    *inFlight = false;
    for (size_t i = 0; i < files.size() && !skips; i++) {
      if (std::memcmp(copies[i].data(), files[i].bytes, files[i].length) != 0) {
        return "a JPEG changed while it was being decoded";
      }
      read(files[i], &images[i], error);
    }
    return "";
  }));
  return SUCCESS;
}

}  // namespace

#define MAKER(name, kind)                                                   \
  Status name(Object* handle, Object** made) {                              \
    ENTER;                                                                  \
    REQUIRE(IS(handle, HANDLE));                                            \
    return make(made, kind, call.device, handle, handle->backend);          \
  }
#define BUFFER_MAKER(name, kind)                                \
  Status name(Object* handle, void* allocator, Object** made) { \
    ENTER;                                                      \
    REQUIRE(IS(handle, HANDLE) && !allocator);                  \
    return make(made, kind, call.device, handle);               \
  }
#define DESTROYER(name, kind) \
  Status name(Object* object) { return destroy(#name, object, kind); }
#define PADDING(name)                   \
  Status name(size_t, Object* handle) { \
    ENTER;                              \
    REQUIRE(IS(handle, HANDLE));        \
    return SUCCESS;                     \
  }

#pragma GCC visibility push(default)
extern "C" {

MAKER(nvjpegJpegStateCreate, STATE)
MAKER(nvjpegJpegStreamCreate, STREAM)
MAKER(nvjpegDecodeParamsCreate, PARAMETERS)
BUFFER_MAKER(nvjpegBufferPinnedCreate, PINNED)
BUFFER_MAKER(nvjpegBufferDeviceCreate, DEVICE)
DESTROYER(nvjpegDestroy, HANDLE)
DESTROYER(nvjpegJpegStateDestroy, STATE)
DESTROYER(nvjpegDecoderDestroy, DECODER)
DESTROYER(nvjpegJpegStreamDestroy, STREAM)
DESTROYER(nvjpegDecodeParamsDestroy, PARAMETERS)
DESTROYER(nvjpegBufferPinnedDestroy, PINNED)
DESTROYER(nvjpegBufferDeviceDestroy, DEVICE)
PADDING(nvjpegSetDeviceMemoryPadding)
PADDING(nvjpegSetPinnedMemoryPadding)

Status nvjpegCreateEx(int backend, void* deviceAllocator, void* pinnedAllocator, unsigned flags, Object** handle) {
  ENTER;
  REQUIRE(backend <= HARDWARE && !deviceAllocator && !pinnedAllocator && flags == 0);
  return backend == HARDWARE && call.device != 0 ? ARCH_MISMATCH : make(handle, HANDLE, call.device, nullptr, backend);
}

Status nvjpegDecoderCreate(Object* handle, int backend, Object** decoder) {
  ENTER;
  REQUIRE(IS(handle, HANDLE) && backend < HARDWARE);
  return make(decoder, DECODER, call.device, handle, backend);
}

Status nvjpegDecoderStateCreate(Object* handle, Object* decoder, Object** state) {
  ENTER;
  REQUIRE(IS(handle, HANDLE) && IS(decoder, DECODER) && decoder->owner == handle);
  return make(state, STATE, call.device, decoder);
}

Status nvjpegDecodeParamsSetOutputFormat(Object* parameters, int format) {
  ENTER;
  REQUIRE(IS(parameters, PARAMETERS));
  parameters->format = format;
  return SUCCESS;
}

Status nvjpegJpegStreamParseHeader(Object* handle, const unsigned char* bytes, size_t length, Object* stream) {
  ENTER;
  REQUIRE(IS(handle, HANDLE) && IS(stream, STREAM) && stream->owner == handle && !*stream->inFlight);
  stream->header = read({bytes, length});
  stream->whole = false;
  return stream->header.sound ? SUCCESS : BAD_JPEG;
}

Status nvjpegJpegStreamParse(Object* handle, const unsigned char* bytes, size_t length, int, int, Object* stream) {
  ENTER;
  REQUIRE(IS(handle, HANDLE) && IS(stream, STREAM) && stream->owner == handle && !*stream->inFlight);
  stream->header = read(stream->file = {bytes, length});
  stream->whole = stream->header.sound;
  return stream->whole ? SUCCESS : BAD_JPEG;
}

Status nvjpegDecoderJpegSupported(Object* decoder, Object* stream, Object* parameters, int* refusal) {
  ENTER;
  REQUIRE(IS(decoder, DECODER) && IS(stream, STREAM) && IS(parameters, PARAMETERS));
  *refusal = !supports(decoder->backend, stream->header);
  return SUCCESS;
}

Status nvjpegDecodeBatchedSupported(Object* handle, Object* stream, int* refusal) {
  ENTER;
  REQUIRE(IS(handle, HANDLE) && IS(stream, STREAM));
  *refusal = !supports(handle->backend, stream->header);
  return SUCCESS;
}

Status nvjpegStateAttachPinnedBuffer(Object* state, Object* pinned) {
  ENTER;
  REQUIRE(IS(state, STATE) && IS(pinned, PINNED));
  state->pinned = pinned;
  return SUCCESS;
}

Status nvjpegStateAttachDeviceBuffer(Object* state, Object* buffer) {
  ENTER;
  REQUIRE(IS(state, STATE) && IS(buffer, DEVICE));
  state->buffer = buffer;
  return SUCCESS;
}

Status nvjpegDecodeJpegHost(Object* handle, Object* decoder, Object* state, Object* parameters, Object* stream) {
  ENTER;
  REQUIRE(IS(handle, HANDLE) && IS(decoder, DECODER) && IS(state, STATE) && state->owner == decoder);
  REQUIRE(IS(parameters, PARAMETERS) && parameters->format == YUV && IS(stream, STREAM) && stream->whole);
  REQUIRE(IS(state->pinned, PINNED) && !*state->pinned->inFlight && !*state->inFlight);
  state->phase = supports(decoder->backend, stream->header) ? ON_HOST : IDLE;
  state->file = stream->file;
  return state->phase == ON_HOST ? SUCCESS : NOT_SUPPORTED;
}

Status nvjpegDecodeJpegTransferToDevice(Object* handle, Object* decoder, Object* state, Object* stream, void* cudaStream) {
  ENTER;
  REQUIRE(IS(handle, HANDLE) && IS(state, STATE) && state->owner == decoder && state->phase == ON_HOST);
  REQUIRE(IS(stream, STREAM) && stream->file.bytes == state->file.bytes && IS(state->buffer, DEVICE));
  state->phase = ON_DEVICE;
  return queue(call, cudaStream, {state, state->pinned, stream}, {}, {});
}

Status nvjpegDecodeJpegDevice(Object* handle, Object* decoder, Object* state, Image* image, void* cudaStream) {
  ENTER;
  REQUIRE(IS(handle, HANDLE) && IS(state, STATE) && state->owner == decoder && state->phase == ON_DEVICE);
  state->phase = IDLE;
  return queue(call, cudaStream, {state, state->buffer}, {state->file}, {*image});
}

Status nvjpegDecodeBatchedInitialize(Object* handle, Object* state, int batch, int threads, int format) {
  ENTER;
  REQUIRE(IS(handle, HANDLE) && IS(state, STATE) && state->owner == handle && !*state->inFlight);
  REQUIRE(batch > 0 && threads > 0 && format == YUV);
  state->batch = batch;
  return SUCCESS;
}

// One file that the back end does not take fails the whole batch, which must then be initialised again.
Status nvjpegDecodeBatched(Object* handle, Object* state, const unsigned char* const* bytes, const size_t* lengths,
                           Image* images, void* cudaStream) {
  ENTER;
  REQUIRE(IS(handle, HANDLE) && IS(state, STATE) && state->owner == handle && state->batch > 0 && !*state->inFlight);
  std::vector<File> files;
  for (int i = 0; i < state->batch; i++) {
    files.push_back({bytes[i], lengths[i]});
    if (!supports(handle->backend, read(files.back()))) {
      state->batch = 0;
      return NOT_SUPPORTED;
    }
  }
  return queue(call, cudaStream, {state}, files, {images, images + state->batch});
}

}  // extern "C"
#pragma GCC visibility pop
