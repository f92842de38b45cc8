/**
 * Fovea's Java API. Start at {@link org.fovea.Engine}.
 *
 * <p>What is public in this package keeps working in later releases. The packages under it, except
 * {@code org.fovea.spark}, are internal: their classes are public only so that Fovea's own modules
 * can reach them.
 */
package org.fovea;
