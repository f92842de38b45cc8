/**
 * The engine behind HTTP, for {@code fovea serve}. The routes are promised; these classes are not.
 *
 * <p>A request passes {@link org.fovea.server.Access}, is received by {@link
 * org.fovea.server.Upload} without holding a thread, waits in a {@link org.fovea.server.Lane}, and
 * is measured by a {@link org.fovea.server.Job}.
 */
package org.fovea.server;
