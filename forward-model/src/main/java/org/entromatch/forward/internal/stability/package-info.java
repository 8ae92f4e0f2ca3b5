/** The search for fixed points. It may use closure, compile, dynamics, expression, network, and the modules below. */
package org.entromatch.forward.internal.stability;
