/** Runs the metrics' networks: one patch at a time on the CPU, and in batches on GPUs. */
package org.fovea.inference;
