package org.fovea.kernels;

/** A picture does not fit in a GPU's memory. The device itself is still sound. */
public final class DeviceMemoryException extends BackendException {
  private static final long serialVersionUID = 1L;

  public DeviceMemoryException(String message) {
    super(message);
  }
}
