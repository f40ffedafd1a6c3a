/** Internal: the vectorised kernels and the checked Cholesky factor. */
@NullMarked
package org.tellipsoid.linalg;

import org.jspecify.annotations.NullMarked;
