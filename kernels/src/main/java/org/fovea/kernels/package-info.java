/** Pixel arithmetic behind one interface. Internal: only {@code org.fovea} is promised to users. */
package org.fovea.kernels;
