package org.fovea.models.file;

import java.util.SortedMap;
import java.util.TreeMap;
import org.fovea.models.ModelException;

/** Named arrays of numbers: all that a trained model consists of. */
public final class Parameters {
  private final SortedMap<String, float[]> arrays;
  private final String prefix;

  public Parameters() {
    this(new TreeMap<>(), "");
  }

  private Parameters(SortedMap<String, float[]> arrays, String prefix) {
    this.arrays = arrays;
    this.prefix = prefix;
  }

  /** A view for one part of a model, whose names cannot clash with another part's. */
  public Parameters part(String name) {
    return new Parameters(arrays, prefix + name + "/");
  }

  public void put(String name, float... values) {
    arrays.put(prefix + name, values);
  }

  public boolean has(String name) {
    return arrays.containsKey(prefix + name);
  }

  public float[] get(String name) {
    float[] values = arrays.get(prefix + name);
    if (values == null) {
      throw new ModelException("it lacks the array " + prefix + name);
    }
    return values;
  }

  public float scalar(String name) {
    return get(name)[0];
  }

  SortedMap<String, float[]> all() {
    return arrays;
  }
}
