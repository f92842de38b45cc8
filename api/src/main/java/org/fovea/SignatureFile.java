package org.fovea;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import org.fovea.files.IoErrors;
import org.fovea.files.Text;
import org.fovea.text.Names;
import org.fovea.text.Numbers;

/** The file of a {@link VideoSignature}; docs/video.md has the format. */
final class SignatureFile {
  private static final String MAGIC = "fovea-video-signature";

  private static final int DECIMALS = 6;

  /** Weeks of video; anything larger is some other file. */
  private static final long MAX_BYTES = 1L << 30;

  private static final Pattern HEADER =
      Pattern.compile(
          MAGIC
              + " [12] predictor=(\\w+) sparsity=(\\d{1,2}) saliency=(\\w+) share=([\\d.]+) size=([1-9]\\d{0,4})x([1-9]\\d{0,4})");
  private static final Pattern LINE =
      Pattern.compile(
          "(\\d{1,9}\\.\\d{6})\\s+(\\d{1,2}\\.\\d{6})(?:\\s+(\\p{XDigit}{"
              + 2 * Gist.BYTES
              + "}))?");

  private SignatureFile() {}

  static String text(VideoSignature signature) {
    List<Gist> gists = signature.gists();
    StringBuilder text =
        new StringBuilder(
            header(
                gists.isEmpty() ? 1 : 2,
                signature.options(),
                signature.width(),
                signature.height()));
    for (int i = 0; i < signature.times().length; i++) {
      text.append(Numbers.rounded(signature.times()[i], DECIMALS).toPlainString())
          .append(' ')
          .append(Numbers.rounded(signature.values()[i], DECIMALS).toPlainString())
          .append(gists.isEmpty() ? "\n" : " " + gists.get(i) + "\n");
    }
    return text.toString();
  }

  private static String header(int version, FsiOptions options, int width, int height) {
    return MAGIC
        + " "
        + version
        + " predictor="
        + options.predictor()
        + " sparsity="
        + options.sparsity()
        + " saliency="
        + options.saliency()
        + " share="
        + Numbers.plain(options.salientShare())
        + " size="
        + width
        + "x"
        + height
        + "\n";
  }

  static boolean isFile(Path file) {
    if (!Files.isRegularFile(file)) {
      return false;
    }
    try (InputStream in = Files.newInputStream(file)) {
      return Text.decode(in.readNBytes(128)).strip().startsWith(MAGIC);
    } catch (IOException e) {
      return false;
    }
  }

  /** Throws {@link FoveaException} if the file is missing, damaged or from a newer release. */
  static VideoSignature read(Path file) {
    try {
      if (Files.size(file) > MAX_BYTES) {
        throw new IOException("it is not a video's signature file");
      }
      return parseLines(Text.decode(Files.readAllBytes(file)));
    } catch (IOException e) {
      throw new FoveaException("cannot use the signatures " + file + ": " + IoErrors.cause(e), e);
    }
  }

  static VideoSignature parse(String text) {
    try {
      return parseLines(text);
    } catch (IOException e) {
      throw new FoveaException("cannot use the signatures: " + e.getMessage(), e);
    }
  }

  private static VideoSignature parseLines(String text) throws IOException {
    List<String> lines = text.lines().map(String::strip).toList();
    int first = (int) lines.stream().takeWhile(String::isEmpty).count();
    Matcher header = header(first < lines.size() ? lines.get(first) : "");
    DoubleStream.Builder times = DoubleStream.builder();
    DoubleStream.Builder values = DoubleStream.builder();
    boolean withGists = header.group().startsWith(MAGIC + " 2");
    List<Gist> gists = new ArrayList<>();
    double last = 0;
    for (int i = first + 1; i < lines.size(); i++) {
      Matcher line = LINE.matcher(lines.get(i));
      if (line.matches()
          && withGists == (line.group(3) != null)
          && Double.parseDouble(line.group(1)) >= last) {
        last = Double.parseDouble(line.group(1));
        times.add(last);
        values.add(Double.parseDouble(line.group(2)));
        if (withGists) {
          gists.add(new Gist(HexFormat.of().parseHex(line.group(3))));
        }
      } else if (!lines.get(i).isEmpty()) {
        throw new IOException(
            "line "
                + (i + 1)
                + " is not a later time and a signature, each with six decimals"
                + (withGists ? ", and a gist" : ""));
      }
    }
    double[] all = times.build().toArray();
    if (all.length == 0) {
      throw new IOException("it holds no frame");
    }
    try {
      FsiOptions options =
          new FsiOptions(
              Names.parse(Predictor.class, header.group(1)),
              Integer.parseInt(header.group(2)),
              Names.parse(FsiOptions.Saliency.class, header.group(3)),
              Double.parseDouble(header.group(4)));
      return new VideoSignature(
          options,
          Integer.parseInt(header.group(5)),
          Integer.parseInt(header.group(6)),
          all,
          values.build().toArray(),
          List.copyOf(gists));
    } catch (FoveaException | IllegalArgumentException e) {
      throw new IOException("its first line is damaged: " + e.getMessage(), e);
    }
  }

  private static Matcher header(String line) throws IOException {
    Matcher header = HEADER.matcher(line.replaceAll("\\s+", " "));
    if (header.matches()) {
      return header;
    }
    if (!line.startsWith(MAGIC)) {
      throw new IOException("it is not a video's signature file");
    }
    throw new IOException(
        line.matches(MAGIC + " ([3-9]|\\d\\d).*")
            ? "it is from a newer Fovea"
            : "its first line is damaged");
  }
}
