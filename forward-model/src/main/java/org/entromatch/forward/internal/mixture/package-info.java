/**
 * A distribution carried through time as a mixture of Gaussians. It may use closure, compile, dynamics, expression,
 * network, ode, and the modules below.
 */
package org.entromatch.forward.internal.mixture;
