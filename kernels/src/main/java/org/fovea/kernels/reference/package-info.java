/** The kernels as plain loops in double precision: slow, easy to read, and the oracle in tests. */
package org.fovea.kernels.reference;
