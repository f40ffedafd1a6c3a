package org.tellipsoid.method;

import java.util.List;
import org.tellipsoid.linalg.Values;
import org.tellipsoid.model.Contrast;
import org.tellipsoid.stats.GeneFits;
import org.tellipsoid.stats.Rotation;

/** A test along the axes of its own coordinates y, which no coding of the design changes. */
record Turned(int index, Contrast contrast, List<Values> coordinates) {
  static Turned of(Analysis.Test test) {
    GeneFits fits = test.fits();
    Rotation rotation = Rotation.toAxesOf(fits.contrasts());
    return new Turned(
        test.index(), rotation.apply(fits.contrast()), rotation.apply(fits.contrasts()));
  }
}
