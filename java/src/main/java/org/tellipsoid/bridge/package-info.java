/** The entry point from R. */
@NullMarked
package org.tellipsoid.bridge;

import org.jspecify.annotations.NullMarked;
