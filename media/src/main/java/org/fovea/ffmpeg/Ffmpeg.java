package org.fovea.ffmpeg;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.bytedeco.ffmpeg.global.avutil.AV_LOG_QUIET;
import static org.bytedeco.ffmpeg.global.avutil.av_log_set_level;
import static org.bytedeco.ffmpeg.global.avutil.av_strerror;

import org.fovea.pixels.Natives;

/** Loads FFmpeg quietly, and puts its error codes into words. */
final class Ffmpeg {
  static {
    Natives.start();
    av_log_set_level(AV_LOG_QUIET);
  }

  private Ffmpeg() {}

  /** Makes sure that the class is initialised. */
  static void load() {}

  static String describe(int code) {
    byte[] text = new byte[128];
    av_strerror(code, text, text.length);
    return new String(text, UTF_8).split("\0", 2)[0];
  }
}
