/**
 * The host side of the CUDA back end, on the driver API. The kernels are the {@code .cu} resources
 * of this package, compiled at run time by NVRTC.
 */
package org.fovea.kernels.cuda;
