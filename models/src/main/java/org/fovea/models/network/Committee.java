package org.fovea.models.network;

import java.util.ArrayList;
import java.util.List;
import org.fovea.models.file.Parameters;
import org.fovea.models.regression.Regressor;
import org.fovea.models.regression.Scaling;
import org.fovea.models.regression.ScoreScale;

/** Networks that vote: the weighted mean of their outputs. All the neural regressors are one. */
public final class Committee implements Regressor {
  private final Scaling scaling;
  private final ScoreScale scale;
  private final List<Network> members;
  private final float[] votes;

  Committee(Scaling scaling, ScoreScale scale, List<Network> members, float... votes) {
    this.scaling = scaling;
    this.scale = scale;
    this.members = List.copyOf(members);
    this.votes = votes.clone();
  }

  @Override
  public double predict(float[] features) {
    float[] input = scaling.apply(features);
    double sum = 0;
    double total = 0;
    for (int i = 0; i < votes.length; i++) {
      sum += votes[i] * members.get(i).predict(input);
      total += votes[i];
    }
    return scale.toScore(sum / total);
  }

  @Override
  public void store(Parameters parameters) {
    scaling.store(parameters);
    scale.store(parameters);
    parameters.put("votes", votes);
    for (int i = 0; i < votes.length; i++) {
      members.get(i).store(parameters.part("member" + i));
    }
  }

  public static Committee load(Parameters parameters) {
    float[] votes = parameters.get("votes");
    List<Network> members = new ArrayList<>();
    for (int i = 0; i < votes.length; i++) {
      members.add(Network.load(parameters.part("member" + i)));
    }
    return new Committee(Scaling.load(parameters), ScoreScale.load(parameters), members, votes);
  }
}
