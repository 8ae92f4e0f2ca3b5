/**
 * Priors as they are written, and as densities on unconstrained space. It may use expression, and the modules below.
 */
package org.entromatch.forward.internal.prior;
