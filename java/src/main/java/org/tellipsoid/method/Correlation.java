package org.tellipsoid.method;

/** How the correlation between genes is estimated. */
public enum Correlation {
  /** From the residuals of all samples together, as in the paper's algorithm. */
  POOLED,
  /** (n₂C⁽¹⁾ + n₁C⁽²⁾) / n, the paper's Observation 2. For two groups with no covariates. */
  GROUPWISE
}
