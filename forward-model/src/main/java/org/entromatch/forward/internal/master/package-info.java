/**
 * The master equation of a process on a finite set of states that sizes itself. It may use closure, compile, dynamics,
 * expression, network, observation, ode, stochastic, and the modules below.
 */
package org.entromatch.forward.internal.master;
