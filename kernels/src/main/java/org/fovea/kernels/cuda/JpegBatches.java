package org.fovea.kernels.cuda;

import static org.bytedeco.cuda.global.cudart.CUDA_SUCCESS;
import static org.bytedeco.cuda.global.cudart.CU_EVENT_BLOCKING_SYNC;
import static org.bytedeco.cuda.global.cudart.CU_EVENT_DISABLE_TIMING;
import static org.bytedeco.cuda.global.cudart.cuEventCreate;
import static org.bytedeco.cuda.global.cudart.cuEventDestroy;
import static org.bytedeco.cuda.global.cudart.cuEventQuery;
import static org.bytedeco.cuda.global.cudart.cuEventRecord;
import static org.bytedeco.cuda.global.cudart.cuEventSynchronize;
import static org.bytedeco.cuda.global.cudart.cuStreamWaitEvent;
import static org.bytedeco.cuda.global.nvjpeg.NVJPEG_BACKEND_HARDWARE;
import static org.bytedeco.cuda.global.nvjpeg.NVJPEG_FLAGS_DEFAULT;
import static org.bytedeco.cuda.global.nvjpeg.NVJPEG_OUTPUT_YUV;
import static org.bytedeco.cuda.global.nvjpeg.NVJPEG_STATUS_SUCCESS;
import static org.bytedeco.cuda.global.nvjpeg.nvjpegCreateEx;
import static org.bytedeco.cuda.global.nvjpeg.nvjpegDecodeBatched;
import static org.bytedeco.cuda.global.nvjpeg.nvjpegDecodeBatchedInitialize;
import static org.bytedeco.cuda.global.nvjpeg.nvjpegDecodeBatchedSupported;
import static org.bytedeco.cuda.global.nvjpeg.nvjpegDestroy;
import static org.bytedeco.cuda.global.nvjpeg.nvjpegJpegStateCreate;
import static org.bytedeco.cuda.global.nvjpeg.nvjpegJpegStateDestroy;
import static org.bytedeco.cuda.global.nvjpeg.nvjpegJpegStreamCreate;
import static org.bytedeco.cuda.global.nvjpeg.nvjpegJpegStreamDestroy;
import static org.bytedeco.cuda.global.nvjpeg.nvjpegJpegStreamParseHeader;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Stream;
import org.bytedeco.cuda.cudart.CUevent_st;
import org.bytedeco.cuda.cudart.CUstream_st;
import org.bytedeco.cuda.nvjpeg.nvjpegHandle;
import org.bytedeco.cuda.nvjpeg.nvjpegImage_t;
import org.bytedeco.cuda.nvjpeg.nvjpegJpegState;
import org.bytedeco.cuda.nvjpeg.nvjpegJpegStream;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.PointerPointer;
import org.bytedeco.javacpp.SizeTPointer;

/**
 * The hardware decoder, which is fast only on batches. Whichever worker finds it free submits all
 * the files that are waiting, and makes their streams wait for them. So a lone file starts at once,
 * and batches form just when the decoder is the bottleneck. Thread-safe.
 */
final class JpegBatches implements AutoCloseable {
  private static final int LARGEST = 64;

  /** One batch is submitted while the last is decoded. */
  private static final int IN_FLIGHT = 2;

  /** What one batch needs, and the event that marks its end. */
  private record Slot(nvjpegJpegState state, CUevent_st done) {}

  /** Its fields change only under the lock. */
  private static final class Request {
    final BytePointer file;
    final DevicePlanes planes;
    final CUstream_st stream;
    boolean taken;
    boolean queued;

    Request(BytePointer file, DevicePlanes planes, CUstream_st stream) {
      this.file = file;
      this.planes = planes;
      this.stream = stream;
    }
  }

  private final nvjpegHandle handle = new nvjpegHandle();
  private final nvjpegJpegStream header = new nvjpegJpegStream();
  private final Deque<Slot> slots = new ArrayDeque<>();
  private final Queue<Request> waiting = new ConcurrentLinkedQueue<>();

  private JpegBatches() {}

  /** Empty on a card with no such decoder. */
  static Optional<JpegBatches> open() {
    JpegBatches batches = new JpegBatches();
    if (nvjpegCreateEx(NVJPEG_BACKEND_HARDWARE, null, null, NVJPEG_FLAGS_DEFAULT, batches.handle)
        != NVJPEG_STATUS_SUCCESS) {
      return Optional.empty();
    }
    boolean ready = nvjpegJpegStreamCreate(batches.handle, batches.header) == NVJPEG_STATUS_SUCCESS;
    while (ready && batches.slots.size() < IN_FLIGHT) {
      Slot slot = new Slot(new nvjpegJpegState(), new CUevent_st());
      batches.slots.add(slot);
      ready =
          nvjpegJpegStateCreate(batches.handle, slot.state) == NVJPEG_STATUS_SUCCESS
              && cuEventCreate(slot.done, CU_EVENT_BLOCKING_SYNC | CU_EVENT_DISABLE_TIMING)
                  == CUDA_SUCCESS;
    }
    if (!ready) {
      batches.close();
    }
    return Optional.of(batches).filter(any -> !batches.slots.isEmpty());
  }

  /** Whether the file was queued. If not, it or another file of its batch was refused. */
  boolean decode(BytePointer file, DevicePlanes planes, CudaStream stream) {
    if (!takes(file)) {
      return false;
    }
    Request own = new Request(file, planes, stream.forQueueing());
    waiting.add(own);
    synchronized (slots) {
      try {
        while (!own.taken) {
          submit(own.stream);
        }
      } finally {
        waiting.remove(own);
      }
      return own.queued;
    }
  }

  private boolean takes(BytePointer file) {
    int[] refusal = {1};
    synchronized (header) {
      return nvjpegJpegStreamParseHeader(handle, file, file.limit(), header)
              == NVJPEG_STATUS_SUCCESS
          && nvjpegDecodeBatchedSupported(handle, header, refusal) == NVJPEG_STATUS_SUCCESS
          && refusal[0] == 0;
    }
  }

  private void submit(CUstream_st stream) {
    Slot slot = slots.remove();
    slots.add(slot);
    if (cuEventQuery(slot.done) != CUDA_SUCCESS) {
      Driver.check(cuEventSynchronize(slot.done), "cuEventSynchronize");
    }
    List<Request> batch =
        Stream.generate(waiting::poll).limit(LARGEST).takeWhile(Objects::nonNull).toList();
    batch.forEach(request -> request.taken = true);
    boolean queued = queue(batch, slot.state, stream);
    // Even a batch that failed may have begun to write.
    Driver.check(cuEventRecord(slot.done, stream), "cuEventRecord");
    for (Request request : batch) {
      Driver.check(cuStreamWaitEvent(request.stream, slot.done, 0), "cuStreamWaitEvent");
      request.queued = queued;
    }
  }

  private boolean queue(List<Request> batch, nvjpegJpegState state, CUstream_st stream) {
    int count = batch.size();
    try (PointerPointer<BytePointer> files = new PointerPointer<>(count);
        SizeTPointer lengths = new SizeTPointer(count);
        nvjpegImage_t images = new nvjpegImage_t(count)) {
      for (int i = 0; i < count; i++) {
        files.put(i, batch.get(i).file);
        lengths.put(i, batch.get(i).file.limit());
        batch.get(i).planes.describe(images.getPointer(i));
      }
      return nvjpegDecodeBatchedInitialize(handle, state, count, 1, NVJPEG_OUTPUT_YUV)
              == NVJPEG_STATUS_SUCCESS
          && nvjpegDecodeBatched(handle, state, files, lengths, images, stream)
              == NVJPEG_STATUS_SUCCESS;
    }
  }

  @Override
  public void close() {
    for (Slot slot : slots) {
      if (!slot.state.isNull()) {
        nvjpegJpegStateDestroy(slot.state);
      }
      if (!slot.done.isNull()) {
        cuEventDestroy(slot.done);
      }
    }
    slots.clear();
    if (!header.isNull()) {
      nvjpegJpegStreamDestroy(header);
    }
    nvjpegDestroy(handle);
  }
}
