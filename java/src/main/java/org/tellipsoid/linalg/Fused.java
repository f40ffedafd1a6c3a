package org.tellipsoid.linalg;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;

/** A multiplication and an addition, as one instruction if the processor has it. */
final class Fused {
  /** Without the instruction, {@code Math.fma} falls back on BigDecimal. */
  private static final boolean IN_HARDWARE = jvmUsesFma();

  private Fused() {}

  /** ab + c. */
  static double multiplyAdd(double a, double b, double c) {
    return IN_HARDWARE ? Math.fma(a, b, c) : a * b + c;
  }

  private static boolean jvmUsesFma() {
    try {
      var jvm = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
      return jvm != null && Boolean.parseBoolean(jvm.getVMOption("UseFMA").getValue());
    } catch (IllegalArgumentException | SecurityException | LinkageError e) {
      // Only HotSpot has the option, and only its management module can tell.
      return false;
    }
  }
}
