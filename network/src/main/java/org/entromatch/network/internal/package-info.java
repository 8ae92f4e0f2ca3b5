/** Infers the wiring of a gene network. It may use the modules below. */
package org.entromatch.network.internal;
