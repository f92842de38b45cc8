# shellcheck shell=sh
# Sets $classes to an archive of the classes that Fovea starts with, or to nothing. Java maps such an
# archive instead of reading the jars ("class data sharing"). It suits one JVM and one build, so it is
# made here and kept in the cache. That takes seconds, so it waits for the second run: a container
# that runs Fovea once never pays for it. Whatever fails here costs only the faster start.

classes_folder() {
  usual=${HOME:+$HOME/.cache}
  [ "$(uname)" != Darwin ] || usual=${HOME:+$HOME/Library/Caches}
  usual=${XDG_CACHE_HOME:-$usual}
  cache=${FOVEA_CACHE:-${usual:+$usual/fovea}}
  [ -n "$cache" ] && echo "$cache/classes/$(echo "$home $java" | cksum | cut -d' ' -f1)"
}

# The list comes from scoring one picture, which leaves the GPUs alone.
make_classes() {
  CUDA_VISIBLE_DEVICES='' "$java" "@$home/lib/jvm.options" "-XX:DumpLoadedClassList=$1/list" \
    -jar "$home/lib/fovea.jar" score "$home/lib/rehearsal.jpg" &&
    "$java" "@$home/lib/jvm.options" -Xshare:dump "-XX:SharedClassListFile=$1/list" \
      "-XX:SharedArchiveFile=$1/draft" -cp "$home/lib/fovea.jar" &&
    cksum <"$1/draft" >"$1/../sum" &&
    mv "$1/draft" "$1/../archive"
}

# Java trusts an archive whose header is sound, and crashes if the rest is cut short or damaged.
classes_are_whole() {
  sum=$(cksum <"$1/archive") && [ "$sum" = "$(cat "$1/sum")" ]
}

classes=
if [ "${FOVEA_CLASSES:-}" != off ] && folder=$(classes_folder); then
  # shellcheck disable=SC2012 # Only the sum is used.
  build=$folder/$(ls -lLi "$(command -v "$java")" "$home/lib/fovea.jar" | cksum | cut -d' ' -f1)
  if [ ! -d "$build" ]; then
    # What the folder holds is for an earlier build.
    { rm -rf "$folder" && mkdir -p "$build"; } 2>/dev/null || true
  elif mkdir "$build/tried" 2>/dev/null; then
    make_classes "$build/tried" </dev/null >/dev/null 2>&1 || true
  fi
  if classes_are_whole "$build" 2>/dev/null; then
    classes=$build/archive
  elif [ -f "$build/archive" ]; then
    # The next run makes it again.
    rm -rf "$build/archive" "$build/tried" 2>/dev/null || true
  fi
fi
