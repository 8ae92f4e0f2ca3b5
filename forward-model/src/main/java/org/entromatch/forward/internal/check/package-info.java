/**
 * Holds Gaussian approximations against stochastic simulation. It may use dynamics, network, stability, stochastic, and
 * the modules below.
 */
package org.entromatch.forward.internal.check;
