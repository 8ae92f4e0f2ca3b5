/**
 * The search for fixed points. It may use closure, compile, dynamics, expression, network, observation, and the modules
 * below.
 */
package org.entromatch.forward.internal.stability;
