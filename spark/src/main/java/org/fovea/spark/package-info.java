/**
 * Fovea as Spark functions. Start at {@link org.fovea.spark.FoveaSpark}. What is public here keeps
 * working in later releases.
 */
package org.fovea.spark;
