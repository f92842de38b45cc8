package org.fovea.kernels.cuda;

import static org.bytedeco.cuda.global.nvjpeg.NVJPEG_BACKEND_GPU_HYBRID;
import static org.bytedeco.cuda.global.nvjpeg.NVJPEG_BACKEND_HYBRID;
import static org.bytedeco.cuda.global.nvjpeg.NVJPEG_OUTPUT_YUV;
import static org.bytedeco.cuda.global.nvjpeg.NVJPEG_STATUS_SUCCESS;
import static org.bytedeco.cuda.global.nvjpeg.nvjpegBufferDeviceCreate;
import static org.bytedeco.cuda.global.nvjpeg.nvjpegBufferDeviceDestroy;
import static org.bytedeco.cuda.global.nvjpeg.nvjpegBufferPinnedCreate;
import static org.bytedeco.cuda.global.nvjpeg.nvjpegBufferPinnedDestroy;
import static org.bytedeco.cuda.global.nvjpeg.nvjpegDecodeJpegDevice;
import static org.bytedeco.cuda.global.nvjpeg.nvjpegDecodeJpegHost;
import static org.bytedeco.cuda.global.nvjpeg.nvjpegDecodeJpegTransferToDevice;
import static org.bytedeco.cuda.global.nvjpeg.nvjpegDecodeParamsCreate;
import static org.bytedeco.cuda.global.nvjpeg.nvjpegDecodeParamsDestroy;
import static org.bytedeco.cuda.global.nvjpeg.nvjpegDecodeParamsSetOutputFormat;
import static org.bytedeco.cuda.global.nvjpeg.nvjpegDecoderCreate;
import static org.bytedeco.cuda.global.nvjpeg.nvjpegDecoderDestroy;
import static org.bytedeco.cuda.global.nvjpeg.nvjpegDecoderJpegSupported;
import static org.bytedeco.cuda.global.nvjpeg.nvjpegDecoderStateCreate;
import static org.bytedeco.cuda.global.nvjpeg.nvjpegJpegStateDestroy;
import static org.bytedeco.cuda.global.nvjpeg.nvjpegJpegStreamCreate;
import static org.bytedeco.cuda.global.nvjpeg.nvjpegJpegStreamDestroy;
import static org.bytedeco.cuda.global.nvjpeg.nvjpegJpegStreamParse;
import static org.bytedeco.cuda.global.nvjpeg.nvjpegStateAttachDeviceBuffer;
import static org.bytedeco.cuda.global.nvjpeg.nvjpegStateAttachPinnedBuffer;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.IntSupplier;
import java.util.stream.Stream;
import org.bytedeco.cuda.cudart.CUstream_st;
import org.bytedeco.cuda.nvjpeg.nvjpegBufferDevice;
import org.bytedeco.cuda.nvjpeg.nvjpegBufferPinned;
import org.bytedeco.cuda.nvjpeg.nvjpegDecodeParams;
import org.bytedeco.cuda.nvjpeg.nvjpegHandle;
import org.bytedeco.cuda.nvjpeg.nvjpegImage_t;
import org.bytedeco.cuda.nvjpeg.nvjpegJpegDecoder;
import org.bytedeco.cuda.nvjpeg.nvjpegJpegState;
import org.bytedeco.cuda.nvjpeg.nvjpegJpegStream;
import org.bytedeco.javacpp.BytePointer;

/**
 * nvJPEG's decoupled API for one stream, and the bytes of that stream's file. Each worker does the
 * host's phase of its own file, so no file waits for another.
 */
final class JpegPhases implements AutoCloseable {
  private record Decoder(nvjpegJpegDecoder decoder, nvjpegJpegState state) {}

  private final nvjpegHandle handle;
  private final nvjpegJpegStream parsed = new nvjpegJpegStream();
  private final nvjpegDecodeParams parameters = new nvjpegDecodeParams();
  private final nvjpegBufferPinned pinned = new nvjpegBufferPinned();
  private final nvjpegBufferDevice device = new nvjpegBufferDevice();
  private final List<Decoder> decoders = new ArrayList<>();
  private final Deque<Runnable> cleanUp = new ArrayDeque<>();
  private BytePointer file = new BytePointer(1);

  /** If a part cannot be made, as when memory is short, this takes no file. */
  JpegPhases(nvjpegHandle handle) {
    this.handle = handle;
    boolean ready =
        made(nvjpegJpegStreamCreate(handle, parsed), () -> nvjpegJpegStreamDestroy(parsed))
            && made(
                nvjpegDecodeParamsCreate(handle, parameters),
                () -> nvjpegDecodeParamsDestroy(parameters))
            && nvjpegDecodeParamsSetOutputFormat(parameters, NVJPEG_OUTPUT_YUV)
                == NVJPEG_STATUS_SUCCESS
            && made(
                nvjpegBufferPinnedCreate(handle, null, pinned),
                () -> nvjpegBufferPinnedDestroy(pinned))
            && made(
                nvjpegBufferDeviceCreate(handle, null, device),
                () -> nvjpegBufferDeviceDestroy(device));
    // The first reads the Huffman codes on the GPU, but takes only baseline files.
    for (int backend : List.of(NVJPEG_BACKEND_GPU_HYBRID, NVJPEG_BACKEND_HYBRID)) {
      Decoder own = new Decoder(new nvjpegJpegDecoder(), new nvjpegJpegState());
      if (ready
          && made(
              nvjpegDecoderCreate(handle, backend, own.decoder),
              () -> nvjpegDecoderDestroy(own.decoder))
          && made(
              nvjpegDecoderStateCreate(handle, own.decoder, own.state),
              () -> nvjpegJpegStateDestroy(own.state))) {
        decoders.add(own);
      }
    }
  }

  private boolean made(int status, Runnable destroy) {
    if (status == NVJPEG_STATUS_SUCCESS) {
      cleanUp.push(destroy);
    }
    return status == NVJPEG_STATUS_SUCCESS;
  }

  /** Copies a file to where nvJPEG can read it until the next comes. Its limit is its length. */
  BytePointer hold(List<ByteBuffer> pieces) {
    long length = pieces.stream().mapToLong(ByteBuffer::remaining).sum();
    if (file.capacity() < length) {
      file.close();
      file = new BytePointer(length + length / 4);
    }
    ByteBuffer bytes = file.limit(length).asByteBuffer();
    pieces.forEach(piece -> bytes.put(piece.duplicate()));
    return file;
  }

  /** Queues the file that is held. The stream must be idle. */
  boolean decode(DevicePlanes planes, CudaStream stream) {
    if (decoders.isEmpty()
        || nvjpegJpegStreamParse(handle, file, file.limit(), 0, 0, parsed)
            != NVJPEG_STATUS_SUCCESS) {
      return false;
    }
    return decoders.stream()
        .filter(this::takes)
        .findFirst()
        .filter(own -> run(own, planes, stream.forQueueing()))
        .isPresent();
  }

  private boolean takes(Decoder own) {
    int[] refusal = {1};
    return nvjpegDecoderJpegSupported(own.decoder, parsed, parameters, refusal)
            == NVJPEG_STATUS_SUCCESS
        && refusal[0] == 0;
  }

  private boolean run(Decoder own, DevicePlanes planes, CUstream_st stream) {
    try (nvjpegImage_t image = new nvjpegImage_t()) {
      planes.describe(image);
      return Stream.<IntSupplier>of(
              () -> nvjpegStateAttachPinnedBuffer(own.state, pinned),
              () -> nvjpegDecodeJpegHost(handle, own.decoder, own.state, parameters, parsed),
              () -> nvjpegStateAttachDeviceBuffer(own.state, device),
              () ->
                  nvjpegDecodeJpegTransferToDevice(handle, own.decoder, own.state, parsed, stream),
              () -> nvjpegDecodeJpegDevice(handle, own.decoder, own.state, image, stream))
          .allMatch(phase -> phase.getAsInt() == NVJPEG_STATUS_SUCCESS);
    }
  }

  @Override
  public void close() {
    cleanUp.forEach(Runnable::run);
    file.close();
  }
}
