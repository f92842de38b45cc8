/**
 * Training and evaluation. Read ratings into a {@link org.fovea.training.RatedSet}, and give them
 * to {@link org.fovea.training.Trainer} or {@link org.fovea.training.Evaluator}.
 *
 * <p>What is public in this package keeps working in later releases.
 */
package org.fovea.training;
