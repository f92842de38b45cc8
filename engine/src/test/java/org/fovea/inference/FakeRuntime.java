package org.fovea.inference;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import org.fovea.EngineOptions;
import org.fovea.models.ModelException;
import org.fovea.models.onnx.ExecutionProvider;
import org.fovea.models.onnx.NetworkRuntime;
import org.fovea.models.onnx.OnnxLoader;
import org.fovea.models.onnx.Patch;
import org.fovea.models.onnx.PixelGraph;
import org.fovea.models.onnx.Session;

/** Has GPUs, whose sessions run on the CPU, and records or disturbs what they are given. */
public final class FakeRuntime implements NetworkRuntime {
  /** A batch that a GPU is about to run. */
  public record Batch(int device, List<Patch> patches) {}

  /** The batches that the GPUs have finished, with the floats that each sent back. */
  public record Done(int device, int size, int floats) {}

  public final List<Done> done = new CopyOnWriteArrayList<>();
  public final List<ExecutionProvider.Cuda> open = new CopyOnWriteArrayList<>();
  public volatile Consumer<Batch> beforeRun = batch -> {};
  public volatile IntPredicate isWrong = device -> false;
  public volatile Optional<String> obstacle = Optional.empty();
  public volatile Optional<String> cudaObstacle = Optional.empty();

  private final Session.Loader cpu;

  FakeRuntime(Session.Loader cpu) {
    this.cpu = cpu;
  }

  /** One that runs the real graphs, on ONNX Runtime's CPU provider. */
  public static FakeRuntime overCpuProvider() {
    return new FakeRuntime(new OnnxLoader(EngineOptions.defaults().cache(), Optional.empty()));
  }

  @Override
  public Session load(PixelGraph graph, ExecutionProvider provider) {
    obstacle.ifPresent(
        cause -> {
          throw new ModelException(cause);
        });
    if (!(provider instanceof ExecutionProvider.Cuda gpu)) {
      return cpu.load(graph, provider);
    }
    Session session = cpu.load(graph, new ExecutionProvider.Cpu(1));
    open.add(gpu);
    return new Session() {
      @Override
      public List<float[][]> run(List<Patch> patches) {
        beforeRun.accept(new Batch(gpu.device(), patches));
        List<float[][]> outputs = session.run(patches);
        if (isWrong.test(gpu.device())) {
          outputs.get(outputs.size() - 1)[0][0] += 1000;
        }
        int floats = outputs.stream().flatMap(Arrays::stream).mapToInt(each -> each.length).sum();
        done.add(new Done(gpu.device(), patches.size(), floats));
        return outputs;
      }

      @Override
      public void close() {
        open.remove(gpu);
        session.close();
      }
    };
  }

  @Override
  public Optional<String> obstacle() {
    return obstacle;
  }

  @Override
  public Optional<String> cudaObstacle() {
    return obstacle.or(() -> cudaObstacle);
  }

  @Override
  public String version() {
    return "a fake";
  }
}
