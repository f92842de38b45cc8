package org.fovea.metric;

import org.fovea.models.file.Parameters;
import org.fovea.models.network.Committee;
import org.fovea.models.regression.Linear;
import org.fovea.models.regression.Regressor;
import org.fovea.models.regression.Svr;
import org.fovea.text.Names;

/** A kind of regressor. */
public enum Learner {
  SVR,
  /** The metric's own neural network. */
  NETWORK,
  PLSR;

  Regressor load(Parameters parameters) {
    return switch (this) {
      case SVR -> Svr.load(parameters);
      case NETWORK -> Committee.load(parameters);
      case PLSR -> Linear.load(parameters);
    };
  }

  @Override
  public String toString() {
    return Names.of(this);
  }
}
