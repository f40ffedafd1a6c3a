/** The methods that rank genes, and their results. */
@NullMarked
package org.tellipsoid.method;

import org.jspecify.annotations.NullMarked;
