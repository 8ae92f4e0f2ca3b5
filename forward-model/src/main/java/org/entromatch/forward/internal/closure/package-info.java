/**
 * Each method's rule for averaging over a Gaussian. It may use expression, network, observation, and the modules below.
 */
package org.entromatch.forward.internal.closure;
