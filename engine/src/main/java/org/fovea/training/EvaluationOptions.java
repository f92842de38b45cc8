package org.fovea.training;

import java.util.Optional;
import java.util.function.Consumer;
import org.fovea.FoveaException;
import org.fovea.models.statistics.Logistic;

/** How to evaluate. Each {@code with} method returns a changed copy. */
public final class EvaluationOptions {
  private Optional<Protocol> protocol = Optional.empty();
  private Logistic logistic = Logistic.FIVE;
  private TrainingOptions training = TrainingOptions.defaults();

  private EvaluationOptions() {}

  /** Ten random splits if anything is trained, and otherwise all the images at once. */
  public static EvaluationOptions defaults() {
    return new EvaluationOptions();
  }

  /** Chooses how the set is divided between training and testing. */
  public EvaluationOptions withProtocol(Protocol choice) {
    return changed(copy -> copy.protocol = Optional.of(choice));
  }

  /** Gives the curve that is fitted before PLCC and RMSE 4 parameters, or the usual 5. */
  public EvaluationOptions withLogistic(int parameters) {
    if (parameters != 4 && parameters != 5) {
      throw new FoveaException("--logistic is 4 or 5");
    }
    return changed(copy -> copy.logistic = parameters == 4 ? Logistic.FOUR : Logistic.FIVE);
  }

  /**
   * Sets up the metrics that are trained; each takes the options that it has. The seed also fixes
   * the splits.
   */
  public EvaluationOptions withTraining(TrainingOptions options) {
    if (options.holdout() > 0 || options.degraded() > 0 || !options.notes().isEmpty()) {
      throw new FoveaException(
          "a holdout, degraded pictures and card lines are for training a model, not for evaluation");
    }
    return changed(copy -> copy.training = options);
  }

  Optional<Protocol> protocol() {
    return protocol;
  }

  Logistic logistic() {
    return logistic;
  }

  TrainingOptions training() {
    return training;
  }

  private EvaluationOptions changed(Consumer<EvaluationOptions> change) {
    EvaluationOptions copy = new EvaluationOptions();
    copy.protocol = protocol;
    copy.logistic = logistic;
    copy.training = training;
    change.accept(copy);
    return copy;
  }
}
