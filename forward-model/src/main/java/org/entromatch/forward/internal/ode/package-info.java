/** Integrators and their adjoints. It may use compile, expression, and the modules below. */
package org.entromatch.forward.internal.ode;
