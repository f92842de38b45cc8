package org.fovea.server;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.List;
import org.fovea.FoveaException;

/**
 * Takes over SIGTERM and SIGINT. A shutdown hook would not do: ONNX Runtime's own hook runs at the
 * same time, and frees the networks under the requests that are being finished.
 */
final class StopSignals {
  private StopSignals() {}

  /** Runs the action, on a new thread, each time that the process is asked to stop. */
  static void onEach(Runnable action) {
    // The JDK keeps sun.misc.Signal for this use, but javac warns of it in a way that nothing
    // suppresses.
    try {
      Class<?> signal = Class.forName("sun.misc.Signal");
      Class<?> handler = Class.forName("sun.misc.SignalHandler");
      MethodHandle run =
          MethodHandles.lookup()
              .findVirtual(Runnable.class, "run", MethodType.methodType(void.class));
      Object proxy =
          MethodHandleProxies.asInterfaceInstance(
              handler, MethodHandles.dropArguments(run.bindTo(action), 0, signal));
      Method handle = signal.getMethod("handle", signal, handler);
      for (String name : List.of("TERM", "INT")) {
        handle.invoke(null, signal.getConstructor(String.class).newInstance(name), proxy);
      }
    } catch (InvocationTargetException e) {
      throw new FoveaException("cannot handle signals; run Java without -Xrs", e);
    } catch (ReflectiveOperationException e) {
      throw new FoveaException("cannot handle signals; this Java lacks jdk.unsupported", e);
    }
  }
}
