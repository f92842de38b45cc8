package org.fovea.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.InetAddress;
import java.security.MessageDigest;
import java.util.Base64;
import java.util.Optional;
import java.util.regex.Pattern;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.server.Request;
import org.fovea.FoveaException;

/** Who may use a server. */
final class Access {
  private static final Pattern TOKEN = Pattern.compile("[!-~]+");

  /** Names that no one else can point at this machine: localhost, and addresses in figures. */
  private static final Pattern LOCAL_NAME =
      Pattern.compile("(?i)(.+\\.)?localhost\\.?|[\\d.]+|\\[[\\da-f:.]+]");

  private final Optional<String> token;
  private final boolean localOnly;

  private Access(Optional<String> token, boolean localOnly) {
    this.token = token;
    this.localOnly = localOnly;
  }

  /** Programs on this machine, with no token. The server must listen on loopback. */
  static Access local() {
    return new Access(Optional.empty(), true);
  }

  /** Whoever sends this token. */
  static Access token(String token) {
    if (!TOKEN.matcher(token).matches()) {
      throw new FoveaException("a token must be one word of printable ASCII characters");
    }
    return new Access(Optional.of(token), false);
  }

  /** Whoever can reach the server. */
  static Access anyone() {
    return new Access(Optional.empty(), false);
  }

  void requireSafeOn(InetAddress address) {
    if (localOnly && !address.isLoopbackAddress()) {
      throw new FoveaException(
          "other machines can reach "
              + address.getHostAddress()
              + ": give --token-file FILE, or --no-token to let anyone in");
    }
  }

  void check(Request request) throws Refusal {
    HttpFields headers = request.getHeaders();
    if (token.isPresent() && !carries(headers, token.get())) {
      throw new Refusal(
          HttpStatus.UNAUTHORIZED_401,
          "the token is missing or wrong; send the header \"Authorization: Bearer TOKEN\"");
    }
    // A web site can give its own name a loopback address, and then call this server as its own.
    if (localOnly && !LOCAL_NAME.matcher(Request.getServerName(request)).matches()) {
      throw new Refusal(
          HttpStatus.FORBIDDEN_403,
          "call this server localhost; other names need --token-file or --no-token");
    }
    if (request.getMethod().equals("POST") && isFromAnotherSite(headers)) {
      throw new Refusal(HttpStatus.FORBIDDEN_403, "pages of other sites may not upload here");
    }
  }

  /** A browser cannot be given a bearer token for a page, so it sends one as a password. */
  private static boolean carries(HttpFields headers, String token) {
    String[] words =
        Optional.ofNullable(headers.get(HttpHeader.AUTHORIZATION)).orElse("").split(" +", 2);
    String given = "";
    if (words.length == 2 && words[0].equalsIgnoreCase("Bearer")) {
      given = words[1];
    } else if (words.length == 2 && words[0].equalsIgnoreCase("Basic")) {
      given = password(words[1]);
    }
    // Its time depends on the length of its first argument alone.
    return MessageDigest.isEqual(given.getBytes(UTF_8), token.getBytes(UTF_8));
  }

  private static String password(String credentials) {
    try {
      String pair = new String(Base64.getDecoder().decode(credentials), UTF_8);
      return pair.substring(pair.indexOf(':') + 1);
    } catch (IllegalArgumentException notBase64) {
      return "";
    }
  }

  /** Only browsers send these headers, and the first only over TLS or to loopback. */
  private static boolean isFromAnotherSite(HttpFields headers) {
    String site = headers.get("Sec-Fetch-Site");
    if (site != null) {
      return !site.equals("same-origin") && !site.equals("none");
    }
    String origin = headers.get(HttpHeader.ORIGIN);
    return origin != null && !origin.endsWith("://" + headers.get(HttpHeader.HOST));
  }
}
