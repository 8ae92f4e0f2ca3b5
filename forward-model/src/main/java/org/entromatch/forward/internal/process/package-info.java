/**
 * The engine that moves many paths at once, by jumps, leaps or diffusion. It may use closure, compile, dynamics,
 * expression, network, observation, and the modules below.
 */
package org.entromatch.forward.internal.process;
