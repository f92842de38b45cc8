/**
 * The fast CPU algorithms. Their inner loops sit behind {@link org.fovea.kernels.cpu.Loops}, in
 * scalar form here and in SIMD form in the vector package.
 */
package org.fovea.kernels.cpu;
