/**
 * The CPU kernels' inner loops on the Vector API. They are loaded by name, so a JVM without the
 * module never loads them.
 *
 * <p>A vector stays in a register only while the JIT inlines every method that it passes through,
 * and the JIT stops inlining in large methods. So vectors are never fields or array elements, and
 * long computations are cut into methods that share only arrays.
 */
package org.fovea.kernels.vector;
