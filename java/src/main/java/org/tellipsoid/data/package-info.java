/** The inputs of an analysis: the expression matrix and the design. */
@NullMarked
package org.tellipsoid.data;

import org.jspecify.annotations.NullMarked;
