package org.tellipsoid.method;

/** The two questions that the adaptive method and the screen answer for each gene. */
public enum Effect {
  /** Does it differ by more than the genes that vary with it predict? This is no proof of cause. */
  DIRECT,
  /** Does it differ, by whatever route? This is limma's moderated test. */
  TOTAL
}
