/**
 * Solves the moment equations through a protocol, forwards and in reverse. It may use closure, compile, expression,
 * network, observation, ode, and the modules below.
 */
package org.entromatch.forward.internal.dynamics;
