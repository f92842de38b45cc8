package org.fovea.input;

import java.io.IOException;
import org.fovea.Result;
import org.fovea.Status;

/** One input cannot be measured. It becomes that input's result, and the batch goes on. */
public final class InputException extends Exception {
  private static final long serialVersionUID = 1L;

  private final Status status;
  private final int width;
  private final int height;
  private final boolean retryable;

  public InputException(Status status, String cause, int width, int height) {
    this(status, cause, width, height, false);
  }

  private InputException(Status status, String cause, int width, int height, boolean retryable) {
    super(cause);
    this.retryable = retryable;
    this.status = status;
    this.width = width;
    this.height = height;
  }

  public static InputException unreadable(String cause) {
    return new InputException(Status.UNREADABLE, cause, 0, 0);
  }

  /** Reading failed, which is no fault of the content. */
  public static InputException unreadable(IOException e) {
    return e.getCause() instanceof InputException known
        ? known
        : new InputException(
            Status.UNREADABLE, StreamFailure.cause(e), 0, 0, StreamFailure.mayPass(e));
  }

  /** The same problem, with more words after its cause. */
  public InputException and(String more) {
    return new InputException(status, getMessage() + more, width, height, retryable);
  }

  /** For a stream to throw. {@link #unreadable(IOException)} gives this problem back. */
  public IOException asIoException() {
    return new IOException(getMessage(), this);
  }

  /** The file's bytes are not what its writer can have written. */
  public static InputException damaged(String format, String how) {
    return unreadable("its " + format + " data is damaged: " + how);
  }

  public static InputException cutShort(String format) {
    return unreadable("its " + format + " data is cut short");
  }

  /** The file may be sound, but has a feature that no decoder here is known to read rightly. */
  public static InputException unsupported(String feature) {
    return unreadable("it has " + feature + ", which Fovea does not read");
  }

  /** The file is of another kind, such as "a PDF document". */
  public static InputException foreign(String kind) {
    return unreadable("it is " + kind + ", which Fovea does not read");
  }

  /** A length that a file asks for, if one array can have it. */
  public static int arraySize(long length) throws InputException {
    if (length > Integer.MAX_VALUE - 64) {
      throw new InputException(Status.TOO_LARGE, "one part of it takes over 2 GB", 0, 0);
    }
    return (int) length;
  }

  /** The problem that a result without a value reports. */
  public static InputException of(Result<?> failed) {
    return new InputException(
        failed.status(),
        failed.error().substring((failed.path() + ": ").length()),
        failed.width(),
        failed.height(),
        failed.retryable());
  }

  public static InputException outOfMemory() {
    return outOfMemory(0, 0);
  }

  static InputException outOfMemory(int width, int height) {
    return new InputException(
        Status.TOO_LARGE, "it does not fit in Java's heap; raise -Xmx", width, height);
  }

  /** Gives this problem's status and error to the result of the input with this name. */
  public Result.Builder fail(Result.Builder result, String name) {
    return result.status(status, about(name)).size(width, height).retryable(retryable);
  }

  public Status status() {
    return status;
  }

  /** See {@link Result#retryable}. */
  public boolean retryable() {
    return retryable;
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

  /** Carries one through code that cannot declare it. */
  public static final class Unchecked extends RuntimeException {
    private static final long serialVersionUID = 1L;
    public final InputException problem;

    public Unchecked(InputException problem) {
      super(problem);
      this.problem = problem;
    }
  }
}
