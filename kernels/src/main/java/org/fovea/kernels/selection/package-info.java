/** Finds the back ends that can run here, and checks them before they are trusted. */
package org.fovea.kernels.selection;
