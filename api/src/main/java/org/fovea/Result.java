package org.fovea;

import java.util.Optional;
import java.util.Set;
import org.fovea.duplicates.PerceptualHash;

/**
 * One measurement of one picture.
 *
 * @param <T> what was measured: a score, a set of features or a map
 * @param path the file, or the name given to other input
 * @param metric what measured it
 * @param value present only when the status is {@link Status#OK}
 * @param status what became of the input
 * @param error the file and the cause, or empty if all went well
 * @param width of the upright picture; 0 if unknown
 * @param height of the upright picture; 0 if unknown
 * @param backend what did the arithmetic
 * @param model the {@link Model#id}, or for FSI its options
 * @param view the screen that the picture was scaled to fit, if any
 * @param retryable whether reading failed in a way that says nothing of the content and may pass:
 *     an I/O error, a timeout, an interruption, or whatever else a stream threw. The status is then
 *     {@link Status#UNREADABLE}. It is false for a file that is missing, forbidden or damaged.
 * @param explanation present when {@link ScoreOptions#withExplain} asked for it
 * @param hash present when {@link ScoreOptions#withHash} asked for it; "" if nothing was scored
 */
public record Result<T>(
    String path,
    Metric metric,
    Optional<T> value,
    Status status,
    String error,
    int width,
    int height,
    String backend,
    String model,
    Optional<View> view,
    boolean retryable,
    Optional<Explanation> explanation,
    Optional<String> hash) {

  /** Begins a result that has the status {@link Status#OK}, and nothing else yet. */
  public static Builder builder(String path, Metric metric, String model) {
    return new Builder(path, metric, model);
  }

  /** Begins a result with all that this one has but its value. */
  public Builder toBuilder() {
    return builder(path, metric, model)
        .status(status, error)
        .size(width, height)
        .backend(backend)
        .view(view)
        .retryable(retryable)
        .explanation(explanation)
        .hash(hash);
  }

  /** The causes of the {@link #explanation}. There are none if the picture was not scored. */
  public Optional<Set<Cause>> causes() {
    return explanation.map(Explanation::causes);
  }

  /** The value, for callers who would rather have a bad input throw {@link FoveaException}. */
  public T orThrow() {
    return value.orElseThrow(() -> new FoveaException(error));
  }

  /** Sets a result's components by name. */
  public static final class Builder {
    private final String path;
    private final Metric metric;
    private final String model;
    private Status status = Status.OK;
    private String error = "";
    private int width;
    private int height;
    private String backend = "";
    private Optional<View> view = Optional.empty();
    private boolean retryable;
    private Optional<Explanation> explanation = Optional.empty();
    private Optional<String> hash = Optional.empty();

    private Builder(String path, Metric metric, String model) {
      this.path = path;
      this.metric = metric;
      this.model = model;
    }

    /** Sets the status and the error. */
    public Builder status(Status status, String error) {
      this.status = status;
      this.error = error;
      return this;
    }

    /** Sets the width and the height. */
    public Builder size(int width, int height) {
      this.width = width;
      this.height = height;
      return this;
    }

    /** See {@link Result#backend}. */
    public Builder backend(String backend) {
      this.backend = backend;
      return this;
    }

    /** See {@link Result#view}. */
    public Builder view(Optional<View> view) {
      this.view = view;
      return this;
    }

    /** See {@link Result#retryable}. */
    public Builder retryable(boolean retryable) {
      this.retryable = retryable;
      return this;
    }

    /** See {@link Result#explanation}. */
    public Builder explanation(Optional<Explanation> explanation) {
      this.explanation = explanation;
      return this;
    }

    /** See {@link Result#hash}. */
    public Builder hash(Optional<String> hash) {
      this.hash = hash;
      return this;
    }

    /** The result, with this value. With one, a hash that is not Fovea's is an illegal argument. */
    public <T> Result<T> build(Optional<T> value) {
      value.flatMap(any -> hash).ifPresent(PerceptualHash::parse);
      return new Result<>(
          path,
          metric,
          value,
          status,
          error,
          width,
          height,
          backend,
          model,
          view,
          retryable,
          explanation,
          hash);
    }
  }
}
