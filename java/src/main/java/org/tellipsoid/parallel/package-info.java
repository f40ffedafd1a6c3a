/** Internal: threads whose number changes no result. */
@NullMarked
package org.tellipsoid.parallel;

import org.jspecify.annotations.NullMarked;
