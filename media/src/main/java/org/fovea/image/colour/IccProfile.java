package org.fovea.image.colour;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** Reads an embedded colour profile (ICC.1). As in viewers, one that is broken is ignored. */
public final class IccProfile {
  /** Larger ones are taken for broken; a printer's has a few megabytes. */
  public static final int MAX_BYTES = 32 << 20;

  private static final int HEADER = 128;
  private static final int KEPT = 32;
  private static final int KEPT_BYTES = 1 << 16;

  /** A collection's pictures share a few profiles, so each is worked out once. */
  private static final Map<ByteBuffer, ColourSpace> KNOWN = new ConcurrentHashMap<>();

  private final ByteBuffer bytes;
  private final Map<String, Integer> tags = new HashMap<>();

  private IccProfile(byte[] profile) {
    bytes = ByteBuffer.wrap(profile);
    for (int i = 0; i < bytes.getInt(HEADER); i++) {
      tags.put(code(HEADER + 4 + 12 * i), bytes.getInt(HEADER + 8 + 12 * i));
    }
  }

  /** The space of a picture with these channels and this profile, which may be empty. */
  public static ColourSpace space(byte[] profile, Channels channels) {
    if (!describes(profile, channels)) {
      return ColourSpace.PLAIN;
    }
    ByteBuffer key = ByteBuffer.wrap(profile);
    ColourSpace known = KNOWN.get(key);
    if (known != null) {
      return known;
    }
    Optional<ColourSpace> simple;
    try {
      simple = new IccProfile(profile).matrixSpace(channels);
    } catch (IndexOutOfBoundsException | IllegalArgumentException e) {
      return ColourSpace.PLAIN;
    }
    if (simple.isPresent() && profile.length <= KEPT_BYTES) {
      if (KNOWN.size() >= KEPT) {
        KNOWN.clear();
      }
      KNOWN.put(key, simple.get());
    }
    return simple.orElseGet(() -> TableSpace.of(profile, channels));
  }

  /** For decoders that give RGB whatever was coded: converts by an RGB or a gray profile. */
  public static void apply(byte[] profile, int[] pixels) {
    boolean gray = describes(profile, Channels.GRAY);
    for (int i = 0; gray && i < pixels.length; i++) {
      gray = ((pixels[i] ^ pixels[i] >> 8) & 0xFFFF) == 0;
    }
    Channels channels = gray ? Channels.GRAY : Channels.RGB;
    space(profile, channels).convert(channels, pixels);
  }

  /** Whether {@link #apply} would change no pixels. */
  public static boolean leavesAlone(byte[] profile) {
    return space(profile, describes(profile, Channels.GRAY) ? Channels.GRAY : Channels.RGB)
        .equals(ColourSpace.PLAIN);
  }

  private static boolean describes(byte[] profile, Channels channels) {
    return profile.length > HEADER
        && new String(profile, 36, 4, ISO_8859_1).equals("acsp")
        && new String(profile, 16, 4, ISO_8859_1).strip().equals(channels.name());
  }

  /** Empty if the profile needs its tables. */
  private Optional<ColourSpace> matrixSpace(Channels channels) {
    boolean tables = tags.containsKey("A2B0");
    if (!code(20).equals("XYZ ") || channels == Channels.CMYK) {
      return Optional.empty();
    }
    if (channels == Channels.GRAY) {
      return tables ? Optional.empty() : Optional.of(MatrixSpace.of(Primaries.SRGB, curve("kTRC")));
    }
    if (!tags.containsKey("rXYZ")) {
      return Optional.empty();
    }
    double[] toXyz = new double[9];
    List<Curve> curves = new ArrayList<>();
    for (int column = 0; column < 3; column++) {
      char colour = "rgb".charAt(column);
      curves.add(curve(colour + "TRC"));
      for (int row = 0; row < 3; row++) {
        toXyz[3 * row + column] = fixed(tag(colour + "XYZ") + 8 + 4 * row);
      }
    }
    if (Math.abs(toXyz[3] + toXyz[4] + toXyz[5] - 1) > 0.1) {
      throw new IllegalArgumentException("the primaries do not add up to white");
    }
    return Optional.of(MatrixSpace.of(new Primaries(toXyz), curves))
        .filter(space -> !tables || space.equals(ColourSpace.PLAIN));
  }

  private Curve curve(String name) {
    int at = tag(name);
    Curve curve =
        switch (code(at)) {
          case "curv" -> sampled(at + 12, bytes.getInt(at + 8));
          case "para" -> parametric(at + 12, bytes.getChar(at + 8));
          default -> throw new IllegalArgumentException("no curve");
        };
    if (!(Math.abs(curve.light(1) - curve.light(0)) > 0.5)) {
      throw new IllegalArgumentException("the curve does not span black and white");
    }
    return curve;
  }

  private Curve sampled(int at, int count) {
    if (count < 2) {
      return Curve.power(count == 0 ? 1 : bytes.getChar(at) / 256.0);
    }
    return v -> {
      double place = v * (count - 1);
      int below = Math.min((int) place, count - 2);
      int low = bytes.getChar(at + 2 * below);
      return (low + (place - below) * (bytes.getChar(at + 2 * below + 2) - low)) / 65535;
    };
  }

  /** The five functions of section 10.18, with its letters. */
  private Curve parametric(int at, int type) {
    double g = fixed(at);
    if (type == 0) {
      return Curve.power(g);
    }
    double a = fixed(at + 4);
    double b = fixed(at + 8);
    double c = type >= 2 ? fixed(at + 12) : 0;
    if (type <= 2) {
      return v -> Math.pow(Math.max(0, a * v + b), g) + c;
    }
    double d = fixed(at + 16);
    double e = type == 4 ? fixed(at + 20) : 0;
    double f = type == 4 ? fixed(at + 24) : 0;
    return v -> v >= d ? Math.pow(Math.max(0, a * v + b), g) + e : c * v + f;
  }

  private int tag(String name) {
    Integer at = tags.get(name);
    if (at == null) {
      throw new IllegalArgumentException("no " + name);
    }
    return at;
  }

  private double fixed(int at) {
    return bytes.getInt(at) / 65536.0;
  }

  private String code(int at) {
    return new String(bytes.array(), at, 4, ISO_8859_1);
  }
}
