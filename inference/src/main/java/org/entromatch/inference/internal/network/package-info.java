/** Infers the wiring of a gene network. It may use folder, work, and the modules below. */
package org.entromatch.inference.internal.network;
