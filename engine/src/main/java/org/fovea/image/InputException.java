package org.fovea.image;

import java.io.IOException;
import org.fovea.Result;
import org.fovea.Status;
import org.fovea.kernels.DeviceMemoryException;
import org.fovea.models.file.IoErrors;

/** One input cannot be measured. It becomes that input's result, and the batch goes on. */
public final class InputException extends Exception {
  private static final long serialVersionUID = 1L;

  private final Status status;
  private final int width;
  private final int height;

  public InputException(Status status, String cause, int width, int height) {
    super(cause);
    this.status = status;
    this.width = width;
    this.height = height;
  }

  public static InputException unreadable(String cause) {
    return new InputException(Status.UNREADABLE, cause, 0, 0);
  }

  public static InputException unreadable(IOException e) {
    return unreadable(IoErrors.cause(e));
  }

  public static InputException of(DeviceMemoryException e) {
    return new InputException(Status.TOO_LARGE, String.valueOf(e.getMessage()), 0, 0);
  }

  /** The problem that a result without a value reports. */
  public static InputException of(Result<?> failed) {
    return new InputException(
        failed.status(),
        failed.error().substring((failed.path() + ": ").length()),
        failed.width(),
        failed.height());
  }

  public static InputException outOfMemory() {
    return new InputException(Status.TOO_LARGE, "it does not fit in Java's heap; raise -Xmx", 0, 0);
  }

  public Status status() {
    return status;
  }

  public int width() {
    return width;
  }

  public int height() {
    return height;
  }

  /** The error as users see it. */
  public String about(String name) {
    return name + ": " + getMessage();
  }
}
