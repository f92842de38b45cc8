package org.fovea.cli;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Options that come with a command's shared flags but do nothing for it. Scripts may still pass
 * them, but its help leaves them out. A command with no use for {@code --backbone} runs no network,
 * so the networks' other options are left out with it.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.METHOD})
@interface Unlisted {
  String[] value();
}
