/** Lists a machine's devices, and checks and times each: the work of {@code fovea devices}. */
package org.fovea.checkup;
