/**
 * Regressors, the model file and neural backbones. This package and those under it are internal:
 * only {@code org.fovea} is promised to users.
 */
package org.fovea.models;
