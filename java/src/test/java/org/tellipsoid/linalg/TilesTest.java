package org.tellipsoid.linalg;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.Test;

class TilesTest {
  /** HotSpot's FreqInlineSize, in bytes. */
  private static final int LONGEST_INLINED = 325;

  @Test
  void theKernelIsTooLongToInline() {
    var listing = new StringWriter();
    var out = new PrintWriter(listing);
    String classFile = Tiles.class.getResource("Tiles.class").toString();
    ToolProvider.findFirst("javap").orElseThrow().run(out, out, "-c", "-p", classFile);

    var end = Pattern.compile("(?s)void addTile\\(.*?(\\d+): return").matcher(listing.toString());
    assertTrue(end.find(), listing::toString);
    assertTrue(Integer.parseInt(end.group(1)) > LONGEST_INLINED, end.group(1));
  }
}
