/** Runs networks on 8-bit pixels with ONNX Runtime, and edits their graphs. */
package org.fovea.models.onnx;
