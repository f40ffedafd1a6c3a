/** Internal: the vectorised kernels and the factorisations built on them. */
@NullMarked
package org.tellipsoid.linalg;

import org.jspecify.annotations.NullMarked;
