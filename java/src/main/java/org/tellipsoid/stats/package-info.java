/** Internal: linear models over blocks of genes, and the statistics built on them. */
@NullMarked
package org.tellipsoid.stats;

import org.jspecify.annotations.NullMarked;
