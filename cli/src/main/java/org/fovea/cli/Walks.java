package org.fovea.cli;

import java.util.Collections;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.function.Function;

/** Lazy iteration. A stream's {@code flatMap} would gather a whole folder before it gave a file. */
final class Walks {
  private Walks() {}

  /** What each item expands to, in order. No item is taken before it is needed. */
  static <A, B> Iterable<B> expand(Iterable<A> items, Function<A, Iterable<B>> expansion) {
    return () ->
        new Iterator<>() {
          private final Iterator<A> outer = items.iterator();
          private Iterator<B> inner = Collections.emptyIterator();

          @Override
          public boolean hasNext() {
            while (!inner.hasNext() && outer.hasNext()) {
              inner = expansion.apply(outer.next()).iterator();
            }
            return inner.hasNext();
          }

          @Override
          public B next() {
            if (!hasNext()) {
              throw new NoSuchElementException();
            }
            return inner.next();
          }
        };
  }
}
